// The system headers that vector.h needs, for vectors of LVQ_VECTOR_BYTES bytes.
//
// setup.py compiles each avx2.cpp and avx512.cpp with its instructions switched on throughout.
// Such a file must not define a function that other files may define too, such as a member of std::vector or
// std::min: the linker keeps one copy, and a processor without AVX2 could be given this one.
// So all vector code lies in a nameless namespace; scripts/windows.sh holds us to it.
#pragma once

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>

#if LVQ_VECTOR_BYTES == 64
#if !defined(__AVX512F__) || !defined(__AVX512DQ__) || !defined(__AVX512VL__)
#error "compile this file with -mavx512f -mavx512dq -mavx512vl"
#endif
#include <immintrin.h>
#define LVQ_NAME "avx512"
#elif LVQ_VECTOR_BYTES == 32
#if !defined(__AVX2__) || !defined(__FMA__)
#error "compile this file with -mavx2 -mfma"
#endif
#include <immintrin.h>
#define LVQ_NAME "avx2"
#elif defined(__SSE2__)
#include <emmintrin.h>
#define LVQ_NAME "baseline (SSE2)"
#elif defined(__aarch64__)
#include <arm_neon.h>
#define LVQ_NAME "baseline (NEON)"
#else
#define LVQ_NAME "baseline"
#endif
