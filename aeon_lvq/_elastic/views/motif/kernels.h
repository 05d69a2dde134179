// What Cython sees of the motif view's vector code: small shapes in a channel, and its spectrum.
#pragma once

#include "_elastic/kernels/interface.h"

namespace lvq {

constexpr int MOTIF_TAPS = 9;
constexpr int MOTIF_GROUP = 8;
constexpr int MAX_MOTIF_GROUPS = 8;
// Each tap is stored this many times over, so that one load fills the lanes.
constexpr int MOTIF_COPIES = 8;
constexpr Index MAX_SEGMENT = 256;

// `taps` is [pair of groups][motif][tap][group of the pair][copy]. Zeros complete the last pair.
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

struct MotifKernels {
    // `floors` has a norm for each level, under which a patch is mostly noise.
    void (*motifs)(const float* x, Index n, const Motifs& motifs, const float* floors, float* scratch, float* out);
    void (*spectrum)(const float* x, Index n, const Spectrum& plan, float* out);
};

LVQ_DISPATCH_UP_TO_AVX512(MotifKernels, motif_kernels)

}  // namespace lvq
