// Arithmetic on rows of floats, which every view uses.
#pragma once

float dot(const float* a, const float* b, Index size) {
    Floats sums[2] = {};
    Index at = 0;
    for (; at + 2 * SLOTS <= size; at += 2 * SLOTS) {
        LVQ_UNROLL for (int k = 0; k < 2; ++k) {
            sums[k] = multiply_add(load<float>(a + at + k * SLOTS), load<float>(b + at + k * SLOTS), sums[k]);
        }
    }
    float sum = total(sums[0] + sums[1]);
    for (; at < size; ++at) sum += a[at] * b[at];
    return sum;
}

// The sum of relevance * gap(at)^2, where `gap` serves vectors and single numbers alike.
template <class Gap> LVQ_INLINE float weighted_squares(const float* relevance, Index size, Gap gap) {
    Floats sums[2] = {};
    Index at = 0;
    for (; at + 2 * SLOTS <= size; at += 2 * SLOTS) {
        LVQ_UNROLL for (int k = 0; k < 2; ++k) {
            const auto fetch = [=](const float* row) { return load<float>(row + at + k * SLOTS); };
            const Floats apart = gap(fetch);
            sums[k] = multiply_add(apart * fetch(relevance), apart, sums[k]);
        }
    }
    float sum = total(sums[0] + sums[1]);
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
