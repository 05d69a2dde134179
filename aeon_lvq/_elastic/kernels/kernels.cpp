// instruction sets: baseline avx2
#include "_kernels/simd/target.h"
#include "interface.h"

namespace lvq {
namespace {
#include "lanes.h"
#include "numbers.h"
#include "channel.h"
#include "statistics.h"
#include "bounds.h"
}  // namespace

const SharedKernels* LVQ_ENTRY(shared_kernels)() {
    static constexpr SharedKernels kernels = {
        dot, distance, standardise, centre, resize, statistics, envelope, lower_bound,
    };
    return &kernels;
}
}  // namespace lvq
