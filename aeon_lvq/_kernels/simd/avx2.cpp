// The kernels for AVX2 with FMA. Only the code between the pragmas uses them.
#include "interface.h"

#if defined(__x86_64__)
#include <cpuid.h>
#include <immintrin.h>
#define LVQ_NAME "avx2"
#define LVQ_VECTOR_BYTES 32

#if defined(__clang__)
#pragma clang attribute push(__attribute__((target("avx2,fma"))), apply_to = function)
#else
#pragma GCC push_options
#pragma GCC target("avx2,fma")
#endif

namespace lvq {
namespace {
#include "kernels.h"
}
}  // namespace lvq

#if defined(__clang__)
#pragma clang attribute pop
#else
#pragma GCC pop_options
#endif

// Asks the processor itself: __builtin_cpu_supports needs a runtime that Windows lacks.
const lvq::InstructionSet* lvq::avx2_instructions() {
    unsigned a, b, c, d;
    const unsigned needed = bit_FMA | bit_AVX | bit_OSXSAVE;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & needed) != needed) return nullptr;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    const bool system_saves_registers = (a & 6) == 6;
    if (!system_saves_registers || !__get_cpuid_count(7, 0, &a, &b, &c, &d)) return nullptr;
    return b & bit_AVX2 ? &INSTRUCTIONS : nullptr;
}
#else
const lvq::InstructionSet* lvq::avx2_instructions() { return nullptr; }
#endif
