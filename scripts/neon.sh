#!/usr/bin/env bash
# Cross-compiles the vector code for aarch64. Under qemu, it compares the sweep with the plain
# recurrence, and the views with those of this machine.
# Needs Debian's g++-aarch64-linux-gnu and qemu-user.
set -euo pipefail
kernels=aeon_lvq/_kernels
flags=(-std=c++17 -O2 -ffp-contract=off -fno-strict-aliasing)
mkdir -p build

aarch64-linux-gnu-g++ "${flags[@]}" -static -I "$kernels/simd" tests/kernels/compare_sweeps.cpp \
    "$kernels"/simd/*.cpp -o build/compare_sweeps_aarch64
qemu-aarch64 build/compare_sweeps_aarch64

views=(-I "$kernels/describe" tests/kernels/compare_views.cpp)
c++ "${flags[@]}" "${views[@]}" "$kernels/describe/kernels.cpp" -o build/compare_views
aarch64-linux-gnu-g++ "${flags[@]}" -static "${views[@]}" "$kernels"/describe/*.cpp \
    -o build/compare_views_aarch64
build/compare_views write | qemu-aarch64 build/compare_views_aarch64
