// Vectors of LVQ_VECTOR_BYTES bytes, and the few operations that need an intrinsic.
#pragma once

constexpr int SLOTS = LVQ_VECTOR_BYTES / 4;

using Floats = float __attribute__((vector_size(LVQ_VECTOR_BYTES)));
using Doubles = double __attribute__((vector_size(LVQ_VECTOR_BYTES)));
// A lane of doubles takes two equal slots: SSE2 cannot compare 64-bit integers.
using Ints = std::int32_t __attribute__((vector_size(LVQ_VECTOR_BYTES)));
using Words = std::uint32_t __attribute__((vector_size(LVQ_VECTOR_BYTES)));

template <class T> struct VectorOf { using type = Floats; };
template <> struct VectorOf<double> { using type = Doubles; };
template <class T> using Vector = typename VectorOf<T>::type;
template <class T> constexpr int LANES = LVQ_VECTOR_BYTES / sizeof(T);

#define LVQ_INLINE inline __attribute__((always_inline))
#define LVQ_UNROLL _Pragma("GCC unroll 8")

#if defined(__clang__)
#define LVQ_SHUFFLE(a, b, ...) __builtin_shufflevector(a, b, __VA_ARGS__)
#else
#define LVQ_SHUFFLE(a, b, ...) __builtin_shuffle(a, b, Ints{__VA_ARGS__})
#endif

template <class T> LVQ_INLINE T smaller(T a, T b) { return b < a ? b : a; }
template <class T> LVQ_INLINE T larger(T a, T b) { return a < b ? b : a; }

template <class T> LVQ_INLINE Vector<T> broadcast(T value) { return value - Vector<T>{}; }

// Whether a comparison gives a bit for each lane, which can be stored with no more arithmetic.
constexpr bool HAS_MASKS = LVQ_VECTOR_BYTES == 64;

#if LVQ_VECTOR_BYTES == 64
// Bit k of `word` says whether a equals `value` in lane k, and bit 16 + k whether b does.
template <class V> LVQ_INLINE void mark_equal(std::uint32_t* word, V value, V a, V b) {
    // Volatile, or the stores are merged by way of the general registers.
    const auto mark = [=](int half, V other) {
        const __m512i x = (__m512i)value, y = (__m512i)other;
        if constexpr (sizeof(a[0]) == 8) reinterpret_cast<volatile __mmask8*>(word)[2 * half] = _mm512_cmpeq_epi64_mask(x, y);
        else reinterpret_cast<volatile __mmask16*>(word)[half] = _mm512_cmpeq_epi32_mask(x, y);
    };
    mark(0, a), mark(1, b);
}
#else
// Adds 1 << shift to a lane of `counts` for each of a and b that equals `value` there.
template <class V> LVQ_INLINE Words count_equal(Words counts, int shift, V value, V a, V b) {
    const auto equal = [&](V other) {  // true is -1
        if constexpr (sizeof(a[0]) == 8) return (Words)(value == other);
        else return (Words)((Ints)value == (Ints)other);
    };
    return counts - ((equal(a) + equal(b)) << shift);
}
#endif

// Has `value` computed here and now. Left alone, compilers interleave a whole step's
// cells and run out of the sixteen registers of x86.
template <class V> LVQ_INLINE void materialise([[maybe_unused]] V& value) {
#if defined(__x86_64__)
    __asm__ volatile("" : "+v"(value));
#endif
}

#if LVQ_VECTOR_BYTES == 64

// Only what a pair a lane and the elastic views need.
LVQ_INLINE Floats minimum(Floats a, Floats b) { return _mm512_min_ps(a, b); }
LVQ_INLINE Doubles minimum(Doubles a, Doubles b) { return _mm512_min_pd(a, b); }
LVQ_INLINE Floats multiply_add(Floats a, Floats b, Floats c) { return _mm512_fmadd_ps(a, b, c); }
LVQ_INLINE Doubles multiply_add(Doubles a, Doubles b, Doubles c) { return _mm512_fmadd_pd(a, b, c); }
template <class V> LVQ_INLINE V gap(V a, V b, V minus_one) { return multiply_add(b, minus_one, a); }
LVQ_INLINE Floats root(Floats a) { return _mm512_sqrt_ps(a); }
LVQ_INLINE bool any(Ints mask) { return _mm512_movepi32_mask((__m512i)mask); }
template <class V> LVQ_INLINE V select(Ints mask, V yes, V no) {
    return (V)(((Ints)yes & mask) | ((Ints)no & ~mask));
}

#elif LVQ_VECTOR_BYTES == 32

LVQ_INLINE Floats minimum(Floats a, Floats b) { return _mm256_min_ps(a, b); }
LVQ_INLINE Doubles minimum(Doubles a, Doubles b) { return _mm256_min_pd(a, b); }
LVQ_INLINE Floats multiply_add(Floats a, Floats b, Floats c) { return _mm256_fmadd_ps(a, b, c); }
LVQ_INLINE Doubles multiply_add(Doubles a, Doubles b, Doubles c) {
    return _mm256_fmadd_pd(a, b, c);
}
// a - b exactly, on the multiplier's ports: AMD's adders are busy with the minima.
template <class V> LVQ_INLINE V gap(V a, V b, V minus_one) { return multiply_add(b, minus_one, a); }
LVQ_INLINE Floats root(Floats a) { return _mm256_sqrt_ps(a); }
LVQ_INLINE bool any(Ints mask) { return _mm256_movemask_ps((__m256)mask); }
template <class V> LVQ_INLINE V select(Ints mask, V yes, V no) {
    return (V)_mm256_blendv_ps((__m256)no, (__m256)yes, (__m256)mask);
}
// The last lane of `a`, then all but the last of `b`.
template <class V> LVQ_INLINE V shift_in(V a, V b) {
    const __m256i middle = _mm256_permute2x128_si256((__m256i)a, (__m256i)b, 0x21);
    return (V)_mm256_alignr_epi8((__m256i)b, middle, 16 - sizeof(a[0]));
}
// All but the first lane of `a`, then the first of `b`.
LVQ_INLINE Floats shift_out(Floats a, Floats b) {
    const __m256i middle = _mm256_permute2x128_si256((__m256i)a, (__m256i)b, 0x21);
    return (Floats)_mm256_alignr_epi8(middle, (__m256i)a, 4);
}

#else

#if defined(__SSE2__)
LVQ_INLINE Floats minimum(Floats a, Floats b) { return _mm_min_ps(a, b); }
LVQ_INLINE Doubles minimum(Doubles a, Doubles b) { return _mm_min_pd(a, b); }
LVQ_INLINE Floats root(Floats a) { return _mm_sqrt_ps(a); }
LVQ_INLINE bool any(Ints mask) { return _mm_movemask_ps((__m128)mask); }
#elif defined(__aarch64__)
LVQ_INLINE Floats minimum(Floats a, Floats b) { return vminq_f32(a, b); }
LVQ_INLINE Doubles minimum(Doubles a, Doubles b) { return vminq_f64(a, b); }
LVQ_INLINE Floats root(Floats a) { return vsqrtq_f32(a); }
LVQ_INLINE bool any(Ints mask) { return vmaxvq_u32((uint32x4_t)mask); }
#else
template <class V> LVQ_INLINE V minimum(V a, V b) { return smaller(a, b); }
LVQ_INLINE Floats root(Floats a) { return Floats{sqrtf(a[0]), sqrtf(a[1]), sqrtf(a[2]), sqrtf(a[3])}; }
LVQ_INLINE bool any(Ints mask) { return mask[0] | mask[1] | mask[2] | mask[3]; }
#endif

template <class V> LVQ_INLINE V multiply_add(V a, V b, V c) { return a * b + c; }
template <class V> LVQ_INLINE V gap(V a, V b, V) { return a - b; }
template <class V> LVQ_INLINE V select(Ints mask, V yes, V no) {
    return (V)(((Ints)yes & mask) | ((Ints)no & ~mask));
}
LVQ_INLINE Floats shift_in(Floats a, Floats b) { return LVQ_SHUFFLE(a, b, 3, 4, 5, 6); }
LVQ_INLINE Floats shift_out(Floats a, Floats b) { return LVQ_SHUFFLE(a, b, 1, 2, 3, 4); }
LVQ_INLINE Doubles shift_in(Doubles a, Doubles b) {
    return (Doubles)LVQ_SHUFFLE((Ints)a, (Ints)b, 2, 3, 4, 5);
}

#endif

// Calls `act` with `values` as a pointer to the series' own type.
template <class Action> LVQ_INLINE void with_values(const Series& series, const void* values, Action act) {
    if (series.is_double) act(static_cast<const double*>(values));
    else act(static_cast<const float*>(values));
}

// A vector from consecutive numbers of either type.
template <class T, class Stored> LVQ_INLINE Vector<T> load(const Stored* values) {
    typedef Stored Raw __attribute__((vector_size(LANES<T> * sizeof(Stored))));
    Raw raw;
    std::memcpy(&raw, values, sizeof raw);
    return __builtin_convertvector(raw, Vector<T>);
}

template <class V> LVQ_INLINE auto total(V vector) {
    auto sum = vector[0];
    LVQ_UNROLL for (unsigned lane = 1; lane < sizeof vector / sizeof sum; ++lane) {
        sum += vector[lane];
    }
    return sum;
}
