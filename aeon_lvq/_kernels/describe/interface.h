// What Cython sees of the elastic classifier's views. No vector type crosses this boundary.
// docs/method.md defines each number.
#pragma once

#include "../simd/dispatch.h"
#include "../simd/series.h"

namespace lvq {

constexpr int TEXTURE_PARTS = 3;
constexpr int TEXTURE_STATISTICS = 8;
// A channel is followed by room for this many numbers, which may be read and overwritten.
constexpr Index SLACK = 32;

constexpr int MOTIF_TAPS = 9;
constexpr int MOTIF_GROUP = 8;
constexpr int MAX_MOTIF_GROUPS = 8;
// Each tap is stored this many times over, so that one load fills the lanes.
constexpr int MOTIF_COPIES = 8;
constexpr Index MAX_SEGMENT = 256;

struct Motifs {
    const float* taps;
    Index groups;
    int levels;
};

// `cosines` and `sines` hold MAX_SEGMENT / 4 odd frequencies, and then as many even ones.
struct Spectrum {
    Index segment;  // even
    const float *taper, *cosines, *sines;
};

// Bands of frequencies widen geometrically.
static constexpr Index band_end(Index first) { return first + 1 + first / 32; }

// `scratch` has room for 4 * (size + SLACK) numbers, where size is that of the input.
struct ViewKernels {
    float (*dot)(const float* a, const float* b, Index size);
    float (*distance)(const float* p, const float* relevance, const float* x, Index size);
    void (*standardise)(float* values, const float* means, const float* gains, Index size, float limit);

    // Writes the scaled channel less its level. Returns its largest scaled magnitude.
    double (*centre)(Series x, Index channel, double offset, double scale, float* out, float* level);
    void (*resize)(const float* x, Index n, float* out, Index m);

    // `filter` has `radius` weights, at most m + 4, for the points 1, 2, ... away.
    void (*slopes)(const float* values, Index m, const float* filter, Index radius, float* scratch, float* out);
    void (*envelope)(const float* x, Index m, Index radius, float* scratch, float* floor, float* ceiling);
    float (*lower_bound)(const float* p, const float* relevance, const float* floor, const float* ceiling, Index size);

    void (*statistics)(float* x, Index n, int lags, float* scratch, float* out);

    // `floors` has a norm for each level, under which a patch is mostly noise.
    void (*motifs)(const float* x, Index n, const Motifs& motifs, const float* floors, float* scratch, float* out);
    void (*spectrum)(const float* x, Index n, const Spectrum& plan, float* out);
};

LVQ_DISPATCH_UP_TO_AVX2(ViewKernels, view_kernels_for)

}  // namespace lvq
