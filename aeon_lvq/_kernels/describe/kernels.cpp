// instruction sets: baseline avx2
#include "../simd/target.h"
#include "interface.h"

namespace lvq {
namespace {
#include "../simd/vector.h"
#include "numbers.h"
#include "channel.h"
#include "shape.h"
#include "texture.h"
#include "motif.h"
}  // namespace

const ViewKernels* LVQ_ENTRY(view_kernels_for)() {
    static constexpr ViewKernels kernels = {
        dot, distance, standardise, centre, resize, slopes, envelope, lower_bound, statistics,
        motifs, spectrum,
    };
    return &kernels;
}
}  // namespace lvq
