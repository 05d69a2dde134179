// The views for what every processor of the platform has.
#include "interface.h"

#define LVQ_VECTOR_BYTES 16
#include "../simd/target.h"

namespace lvq {
namespace {
#include "kernels.h"
}

const ViewKernels* baseline_view_kernels() { return &KERNELS; }
}  // namespace lvq
