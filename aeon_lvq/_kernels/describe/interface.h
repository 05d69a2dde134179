// What Cython sees of the elastic classifier's views. No vector type crosses this boundary.
#pragma once

#include "../simd/series.h"

namespace lvq {

// How the elastic classifier sees a series; docs/method.md defines each number.
struct Lens {
    Index channels;
    Index length;  // of the shape view
    int lags;      // 1, 2, 4, ... in the texture view; negative for no texture
    const double* offsets;
    const double* scales;
    const float* slope_filter;  // slope_radius weights, for the points 1, 2, ... away
    Index slope_radius;
};

constexpr int TEXTURE_PARTS = 3;
constexpr int TEXTURE_STATISTICS = 8;

struct Describer {
    // Writes (3 * channels, length) numbers to `shape`, and the texture's statistics to
    // `statistics`. `scratch` has room for 3 * (x.length + 2 * length + 32) numbers.
    // Returns the largest scaled magnitude in x.
    double (*describe)(const Lens& lens, Series x, float* scratch, float* shape, float* statistics);
    float (*dot)(const float* a, const float* b, Index size);
};

const Describer* baseline_describer();
const Describer* avx2_describer();  // call only if has_avx2_and_fma()

}  // namespace lvq
