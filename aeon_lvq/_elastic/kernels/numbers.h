// Arithmetic on rows of floats, which every view uses.
#pragma once

// Vectors of running sums. The halves of AVX-512's one are AVX2's two, so that both round alike.
constexpr int SUMS = LVQ_VECTOR_BYTES == 64 ? 1 : 2;

LVQ_INLINE float total_of(const Floats (&sums)[SUMS]) {
#if LVQ_VECTOR_BYTES == 64
    return total(_mm512_castps512_ps256(sums[0]) + _mm512_extractf32x8_ps(sums[0], 1));
#else
    return total(sums[0] + sums[1]);
#endif
}

float dot(const float* a, const float* b, Index size) {
    Floats sums[SUMS] = {};
    Index at = 0;
    for (; at + SUMS * SLOTS <= size; at += SUMS * SLOTS) {
        LVQ_UNROLL for (int k = 0; k < SUMS; ++k) {
            sums[k] = multiply_add(load<float>(a + at + k * SLOTS), load<float>(b + at + k * SLOTS), sums[k]);
        }
    }
    float sum = total_of(sums);
    for (; at < size; ++at) sum += a[at] * b[at];
    return sum;
}

// The sum of relevance * gap(at)^2, where `gap` serves vectors and single numbers alike.
template <class Gap> LVQ_INLINE float weighted_squares(const float* relevance, Index size, Gap gap) {
    Floats sums[SUMS] = {};
    Index at = 0;
    for (; at + SUMS * SLOTS <= size; at += SUMS * SLOTS) {
        LVQ_UNROLL for (int k = 0; k < SUMS; ++k) {
            const auto fetch = [=](const float* row) { return load<float>(row + at + k * SLOTS); };
            const Floats apart = gap(fetch);
            sums[k] = multiply_add(apart * fetch(relevance), apart, sums[k]);
        }
    }
    float sum = total_of(sums);
    for (; at < size; ++at) {
        const float apart = gap([=](const float* row) { return row[at]; });
        sum += apart * relevance[at] * apart;
    }
    return sum;
}

float distance(const float* p, const float* relevance, const float* x, Index size) {
    return weighted_squares(relevance, size, [=](auto fetch) { return fetch(p) - fetch(x); });
}

void standardise(float* __restrict values, const float* means, const float* gains, Index size, float limit) {
    for (Index k = 0; k < size; ++k) {
        values[k] = maximum(smaller((values[k] - means[k]) * gains[k], limit), -limit);
    }
}
