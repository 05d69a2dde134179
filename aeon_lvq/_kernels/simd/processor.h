// What this processor can run. Never include it from a file of vector code.
#pragma once

#if defined(__x86_64__)
#include <cpuid.h>
#endif

namespace lvq {

// 0 for the baseline, 1 for AVX2 with FMA, 2 for those and AVX-512 (F, DQ and VL).
// Asks the processor itself: __builtin_cpu_supports needs a runtime that Windows lacks.
static inline int processor_level() {
#if defined(__x86_64__)
    unsigned a, b, c, d, saved;
    const unsigned basic = bit_FMA | bit_AVX | bit_OSXSAVE;
    if (!__get_cpuid(1, &a, &b, &c, &d) || (c & basic) != basic) return 0;
    // The registers that the operating system saves when it switches threads.
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(d) : "c"(0));
    if ((saved & 0x06) != 0x06 || !__get_cpuid_count(7, 0, &a, &b, &c, &d) || !(b & bit_AVX2)) return 0;
    const unsigned wide = bit_AVX512F | bit_AVX512DQ | bit_AVX512VL;
    return (saved & 0xe0) == 0xe0 && (b & wide) == wide ? 2 : 1;
#else
    return 0;
#endif
}

}  // namespace lvq
