// Operations on the lanes of a vector, for every view. Include it inside a nameless namespace.
#pragma once

#include "_kernels/simd/vector.h"

// Smaller than this, in units of the channel's spread, is rounding noise and has no sign.
constexpr float NOISE = 1e-4f;

LVQ_INLINE void store(float* values, Floats vector) { std::memcpy(values, &vector, sizeof vector); }

// The lanes that hold one of the `left` numbers that remain.
LVQ_INLINE Ints lanes_within(Index left) {
    Ints lane;
    _Pragma("GCC unroll 16") for (int k = 0; k < SLOTS; ++k) lane[k] = k;
    return lane < static_cast<std::int32_t>(left);
}

LVQ_INLINE Floats where(Ints mask, Floats values) { return (Floats)((Ints)values & mask); }

// Compilers make one instruction of this, as `minimum` is.
template <class V> LVQ_INLINE V maximum(V a, V b) { return a > b ? a : b; }

LVQ_INLINE Floats sum_of(Floats a, Floats b) { return a + b; }

// Lane k of the result joins all the lanes of `row(k)`. A tree, which shares its shuffles.
// Each half of a vector of AVX-512 is treated as one of AVX2.
template <class Row, class Join> LVQ_INLINE Floats across(Row row, Join join) {
#if LVQ_VECTOR_BYTES == 64
    const auto pairs = [=](Floats a, Floats b) { return join(_mm512_shuffle_ps(a, b, 0x88), _mm512_shuffle_ps(a, b, 0xdd)); };
    const Floats a = pairs(pairs(row(0), row(1)), pairs(row(2), row(3)));
    const Floats b = pairs(pairs(row(4), row(5)), pairs(row(6), row(7)));
    return join(LVQ_SHUFFLE(a, b, 0, 1, 2, 3, 16, 17, 18, 19, 8, 9, 10, 11, 24, 25, 26, 27),
                LVQ_SHUFFLE(a, b, 4, 5, 6, 7, 20, 21, 22, 23, 12, 13, 14, 15, 28, 29, 30, 31));
#elif LVQ_VECTOR_BYTES == 32
    const auto pairs = [=](Floats a, Floats b) {
        return join(LVQ_SHUFFLE(a, b, 0, 2, 8, 10, 4, 6, 12, 14), LVQ_SHUFFLE(a, b, 1, 3, 9, 11, 5, 7, 13, 15));
    };
    const Floats a = pairs(pairs(row(0), row(1)), pairs(row(2), row(3)));
    const Floats b = pairs(pairs(row(4), row(5)), pairs(row(6), row(7)));
    return join(LVQ_SHUFFLE(a, b, 0, 1, 2, 3, 8, 9, 10, 11), LVQ_SHUFFLE(a, b, 4, 5, 6, 7, 12, 13, 14, 15));
#else
    const auto pairs = [=](Floats a, Floats b) {
        return join(LVQ_SHUFFLE(a, b, 0, 2, 4, 6), LVQ_SHUFFLE(a, b, 1, 3, 5, 7));
    };
    return pairs(pairs(row(0), row(1)), pairs(row(2), row(3)));
#endif
}

// Of positive normal numbers, to a float's precision.
LVQ_INLINE Floats logarithm(Floats values) {
    // The mantissa is brought between sqrt(1/2) and sqrt(2), where the series of atanh is short.
    const Ints exponent = ((Ints)values - 0x3f3504f3) >> 23;
    const Floats mantissa = (Floats)((Words)values - ((Words)exponent << 23));
    const Floats z = (mantissa - 1.0f) / (mantissa + 1.0f), zz = z * z;
    const Floats series = 2.0f + zz * (2.0f / 3 + zz * (2.0f / 5 + zz * (2.0f / 7)));
    return __builtin_convertvector(exponent, Floats) * 0.69314718f + z * series;
}
