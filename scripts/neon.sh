#!/usr/bin/env bash
# Cross-compiles the sweep for aarch64, and compares it with the plain recurrence under qemu.
# Needs Debian's g++-aarch64-linux-gnu and qemu-user.
set -euo pipefail
simd=aeon_lvq/_kernels/simd
mkdir -p build
aarch64-linux-gnu-g++ -std=c++17 -O3 -ffp-contract=off -fno-strict-aliasing -static -I "$simd" \
    tests/kernels/compare_sweeps.cpp "$simd/baseline.cpp" -o build/compare_sweeps_aarch64
qemu-aarch64 build/compare_sweeps_aarch64
