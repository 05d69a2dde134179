// What Cython sees of the frames' vector code.
#pragma once

#include "_elastic/kernels/interface.h"

namespace lvq {

// The most frames that one vector holds.
constexpr Index MAX_FRAME_LANES = 8;

struct FramePlan {
    Index segment;  // a power of two; frames start every half of it
    const float* taper;
    const float *cosines, *sines;  // of -2 pi k / segment, for k up to segment / 2
    const int* reversed;           // the bit reversal of the numbers below segment / 2
    Index bands;
    const int* edges;  // band b rises from the bin edges[b] to the next, and falls to the one after
};

struct FrameKernels {
    // Writes the energy of band b in frame f to out[b * stride + f], for whole vectors of frames.
    // A frame that x is too short for is filled with zeros. `scratch` holds segment + 1 vectors.
    void (*energies)(const float* x, Index n, Index frames, const FramePlan& plan, float* scratch, float* out, Index stride);
    // In place, log(value * gain + floor), for whole vectors.
    void (*logarithms)(float* values, Index size, float gain, float floor);
};

LVQ_DISPATCH_UP_TO_AVX2(FrameKernels, frame_kernels)

}  // namespace lvq
