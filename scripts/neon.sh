#!/usr/bin/env bash
# Cross-compiles the vector code for aarch64. Under qemu, it compares the sweep with the plain
# recurrence, and the views with those of this machine.
# Needs Debian's g++-aarch64-linux-gnu and qemu-user.
set -euo pipefail
flags=(-std=c++17 -O2 -ffp-contract=off -fno-strict-aliasing -I aeon_lvq)
mkdir -p build

simd=aeon_lvq/_kernels/simd
aarch64-linux-gnu-g++ "${flags[@]}" -static -I "$simd" tests/kernels/compare_sweeps.cpp \
    "$simd"/*.cpp -o build/compare_sweeps_aarch64
qemu-aarch64 build/compare_sweeps_aarch64

mapfile -t views < <(find aeon_lvq/_elastic -name '*.cpp')
views+=(tests/kernels/compare_views.cpp)
c++ "${flags[@]}" "${views[@]}" -o build/compare_views
aarch64-linux-gnu-g++ "${flags[@]}" -static "${views[@]}" -o build/compare_views_aarch64
build/compare_views write | qemu-aarch64 build/compare_views_aarch64
