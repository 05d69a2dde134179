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

for folder in simd describe; do
    for source in "$kernels/$folder"/*.cpp; do
        name=$(basename "$source" .cpp)
        flags=()
        [[ $name == avx* ]] && flags+=(/clang:-mavx2 /clang:-mfma)
        [[ $name == avx512 ]] && flags+=(/clang:-mavx512f /clang:-mavx512dq /clang:-mavx512vl)
        clang_cl "${flags[@]}" /Fo"$out/$folder-$name.obj" -- "$source"
    done
    # The linker keeps the first copy of a function, and the baseline's come first. One that
    # only AVX code defines could also be Cython's, and be run on a processor without AVX.
    unsafe=$(comm -23 <(functions "$out/$folder"-avx*.obj) <(functions "$out/$folder-baseline.obj") |
        grep -Ev '^\?avx(2|512)_' || true)
    if [[ $unsafe ]]; then
        printf 'AVX code in %s defines functions outside its nameless namespace:\n%s\n' "$folder" "$unsafe"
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
echo "compiled for Windows:" "$out"/*.obj
