// Vector code is compiled once for each instruction set, and each copy defines a table of its
// functions under LVQ_ENTRY(name). These macros declare the copies, and `name(level)` to choose one.
// The level is that of processor.h: 0 for the baseline, 1 for AVX2 and 2 for AVX-512.
#pragma once

#define LVQ_DECLARE_COPIES(Table, name) const Table *name##_0(), *name##_1(), *name##_2();

#if defined(__x86_64__)
#define LVQ_DISPATCH_UP_TO_AVX2(Table, name) \
    LVQ_DECLARE_COPIES(Table, name) \
    static inline const Table* name(int level) { return level ? name##_1() : name##_0(); }
#define LVQ_DISPATCH_UP_TO_AVX512(Table, name) \
    LVQ_DECLARE_COPIES(Table, name) \
    static inline const Table* name(int level) { return level == 2 ? name##_2() : level ? name##_1() : name##_0(); }
#else
#define LVQ_DISPATCH_UP_TO_AVX2(Table, name) \
    LVQ_DECLARE_COPIES(Table, name) \
    static inline const Table* name(int) { return name##_0(); }
#define LVQ_DISPATCH_UP_TO_AVX512 LVQ_DISPATCH_UP_TO_AVX2
#endif
