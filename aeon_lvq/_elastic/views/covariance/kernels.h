// What Cython sees of the covariance view's vector code.
#pragma once

#include "_elastic/kernels/interface.h"

namespace lvq {

// For two channels a and b, with the differences da and db: the sums of a b, da db, a db and b da.
struct Products {
    float values, differences, a_leads, b_leads;
};

struct CovarianceKernels {
    Products (*products)(const float* a, const float* b, Index n);
};

LVQ_DISPATCH_UP_TO_AVX2(CovarianceKernels, covariance_kernels)

}  // namespace lvq
