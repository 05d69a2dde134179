#!/usr/bin/env bash
# Cross-compiles the vector code for aarch64. Under qemu, it compares the sweep with the plain
# recurrence, and the views with those of this machine, whose instruction sets it also compares.
# Needs Debian's g++-aarch64-linux-gnu and qemu-user.
set -euo pipefail
flags=(-std=c++17 -O2 -ffp-contract=off -fno-strict-aliasing -I aeon_lvq)
mkdir -p build/views

simd=aeon_lvq/_kernels/simd
aarch64-linux-gnu-g++ "${flags[@]}" -static -I "$simd" tests/kernels/compare_sweeps.cpp \
    "$simd"/*.cpp -o build/compare_sweeps_aarch64
qemu-aarch64 build/compare_sweeps_aarch64

mapfile -t views < <(find aeon_lvq/_elastic -name '*.cpp')
sets=("" "-mavx2 -mfma" "-mavx2 -mfma -mavx512f -mavx512dq -mavx512vl")
objects=()
# The baseline first: of a function in several objects, the linker keeps the first copy.
for level in 0 1 2; do
    for source in "${views[@]}"; do
        ((level < $(sed -n '1s|^// instruction sets: ||p' "$source" | wc -w))) || continue
        objects+=("build/views/${source//\//-}-$level.o")
        # shellcheck disable=SC2086
        c++ "${flags[@]}" ${sets[level]} -DLVQ_LEVEL=$level -c "$source" -o "${objects[-1]}"
    done
done
compare=tests/kernels/compare_views.cpp
c++ "${flags[@]}" "$compare" "${objects[@]}" -o build/compare_views
aarch64-linux-gnu-g++ "${flags[@]}" -static "$compare" "${views[@]}" -o build/compare_views_aarch64
build/compare_views write | qemu-aarch64 build/compare_views_aarch64
