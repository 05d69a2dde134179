// What Cython sees of the shape view's vector code.
#pragma once

#include "_elastic/kernels/interface.h"

namespace lvq {

struct ShapeKernels {
    // `filter` has `radius` weights, at most m + 4, for the points 1, 2, ... away.
    void (*slopes)(const float* values, Index m, const float* filter, Index radius, float* scratch, float* out);
};

LVQ_DISPATCH_UP_TO_AVX2(ShapeKernels, shape_kernels)

}  // namespace lvq
