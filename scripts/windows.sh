#!/usr/bin/env bash
# Cross-compiles the hand-written C++ for Windows, with clang-cl and setup.py's flags.
# MinGW's headers stand in for Microsoft's. Nothing is linked or run, and Cython's output,
# which needs Python's headers for Windows, is not compiled.
# Needs Debian's clang and g++-mingw-w64-x86-64-posix.
set -euo pipefail
kernels=aeon_lvq/_kernels
out=build/windows
rm -rf "$out"
mkdir -p "$out"

library=$(x86_64-w64-mingw32-g++-posix -print-file-name=include/c++)
clang_cl() {
    clang --driver-mode=cl --target=x86_64-pc-windows-msvc /EHsc /Od /c /clang:-std=c++17 \
        /imsvc"$library" /imsvc"$library/x86_64-w64-mingw32" /imsvc/usr/x86_64-w64-mingw32/include \
        /clang:-fgnuc-version=4.2.1 /clang:-fno-ms-compatibility /D__MINGW32__ /D__MINGW64__ "$@"
}
functions() { x86_64-w64-mingw32-nm --defined-only "$@" | awk '$2 == "T" { print $3 }' | sort -u; }

flags=("" "/clang:-mavx2 /clang:-mfma")
flags+=("${flags[1]} /clang:-mavx512f /clang:-mavx512dq /clang:-mavx512vl")
for source in $(find aeon_lvq -name '*.cpp'); do
    name=${source//\//-}
    sets=$(sed -n '1s|^// instruction sets: ||p' "$source" | wc -w)
    for ((level = 0; level < (sets ? sets : 1); ++level)); do
        # shellcheck disable=SC2086
        clang_cl ${flags[level]} /DLVQ_LEVEL=$level /Iaeon_lvq /Fo"$out/$name-$level.obj" -- "$source"
    done
    # The linker keeps the first copy of a function, and the baseline's come first. One that
    # only AVX code defines could also be Cython's, and be run on a processor without AVX.
    unsafe=$(comm -23 <(functions "$out/$name"-?.obj) <(functions "$out/$name-0.obj") |
        grep -Ev '^\?\w+_kernels_[12]@' || true)
    if [[ $unsafe ]]; then
        printf 'AVX code in %s defines functions outside its nameless namespace:\n%s\n' "$source" "$unsafe"
        exit 1
    fi
done

cat > "$out/headers.cpp" << 'END'
#include <_mingw.h>
#define __MINGW_IMPORT extern  // which MinGW leaves undefined for Microsoft's target
#include "shutdown.h"
#include "processor.h"
int level() { return lvq::call_unless_shutting_down(lvq::processor_level); }
END
clang_cl /I"$kernels/simd" /Fo"$out/headers.obj" -- "$out/headers.cpp"
echo "compiled $(find "$out" -name '*.obj' | wc -l) objects for Windows"
