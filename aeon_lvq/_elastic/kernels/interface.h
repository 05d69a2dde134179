// What Cython sees of the vector code that the views share. No vector type crosses this boundary.
#pragma once

#include "_kernels/simd/dispatch.h"
#include "_kernels/simd/series.h"

namespace lvq {

// The statistics are taken of this many equal parts of a sequence, and of the whole.
constexpr int PARTS = 3;
constexpr int STATISTICS = 8;
// A channel is followed by room for this many numbers, which may be read and overwritten.
constexpr Index SLACK = 32;

// `scratch` has room for 4 * (size + SLACK) numbers, where size is that of the input.
struct SharedKernels {
    float (*dot)(const float* a, const float* b, Index size);
    float (*distance)(const float* p, const float* relevance, const float* x, Index size);
    void (*standardise)(float* values, const float* means, const float* gains, Index size, float limit);

    // Writes the scaled channel less its level. Returns its largest scaled magnitude.
    double (*centre)(Series x, Index channel, double offset, double scale, float* out, float* level);
    void (*resize)(const float* x, Index n, float* out, Index m);
    void (*statistics)(float* x, Index n, int lags, float* scratch, float* out);

    void (*envelope)(const float* x, Index m, Index radius, float* scratch, float* floor, float* ceiling);
    float (*lower_bound)(const float* p, const float* relevance, const float* floor, const float* ceiling, Index size);
};

LVQ_DISPATCH_UP_TO_AVX512(SharedKernels, shared_kernels)

}  // namespace lvq
