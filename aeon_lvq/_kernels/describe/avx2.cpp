// The views for AVX2 with FMA.
#include "interface.h"

#if defined(__x86_64__)
#define LVQ_VECTOR_BYTES 32
#include "../simd/target.h"

namespace lvq {
namespace {
#include "kernels.h"
}

const Describer* avx2_describer() { return &DESCRIBER; }
}  // namespace lvq
#else
const lvq::Describer* lvq::avx2_describer() { return nullptr; }
#endif
