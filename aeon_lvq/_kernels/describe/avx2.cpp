// The views for AVX2 with FMA.
#include "interface.h"

#if defined(__x86_64__)
#define LVQ_VECTOR_BYTES 32
#include "../simd/target.h"

namespace lvq {
namespace {
#include "kernels.h"
}

const ViewKernels* avx2_view_kernels() { return &KERNELS; }
}  // namespace lvq
#else
const lvq::ViewKernels* lvq::avx2_view_kernels() { return nullptr; }
#endif
