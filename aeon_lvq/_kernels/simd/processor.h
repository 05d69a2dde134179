// What this processor can run. Never include it from an avx2.cpp.
#pragma once

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace lvq {

// Asks the processor itself: __builtin_cpu_supports needs a runtime that Windows lacks.
static inline bool has_avx2_and_fma() {
#if defined(__x86_64__)
    unsigned a, b, c, d;
    const unsigned needed = bit_FMA | bit_AVX | bit_OSXSAVE;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & needed) != needed) return false;
    __asm__ volatile("xgetbv" : "=a"(a), "=d"(d) : "c"(0));
    const bool system_saves_registers = (a & 6) == 6;
    return system_saves_registers && __get_cpuid_count(7, 0, &a, &b, &c, &d) && b & bit_AVX2;
#else
    return false;
#endif
}

}  // namespace lvq
