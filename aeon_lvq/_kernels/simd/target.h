// The first include of a file of vector code: its vector width, and the system headers for it.
//
// setup.py compiles such a file once for each instruction set that its first line names, with
// LVQ_LEVEL set and those instructions switched on throughout. The file must not define a function
// that other files may define too, such as a member of std::vector or std::min: the linker keeps
// one copy, and a processor without AVX2 could be given this one. So all vector code lies in a
// nameless namespace, which scripts/windows.sh checks.
#pragma once

#ifndef LVQ_LEVEL
#define LVQ_LEVEL 0
#endif

#if LVQ_LEVEL == 2
#define LVQ_ENTRY(name) name##_2
#elif LVQ_LEVEL == 1
#define LVQ_ENTRY(name) name##_1
#else
#define LVQ_ENTRY(name) name##_0
#endif

#if defined(__x86_64__)
#define LVQ_VECTOR_BYTES (16 << LVQ_LEVEL)
#else
#define LVQ_VECTOR_BYTES 16
#endif

#include <cmath>
#include <cstdint>
#include <cstdlib>
#include <cstring>
#include <new>
#include <utility>

#if LVQ_VECTOR_BYTES == 64
#if !defined(__AVX512F__) || !defined(__AVX512DQ__) || !defined(__AVX512VL__)
#error "compile this file with -mavx512f -mavx512dq -mavx512vl"
#endif
#if !defined(__clang__)
// GCC 12 warns of the undefined vectors in its own intrinsics.
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#pragma GCC diagnostic ignored "-Wuninitialized"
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
