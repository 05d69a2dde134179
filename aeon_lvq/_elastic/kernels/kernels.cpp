// instruction sets: baseline avx2 avx512
// AVX-512 has only the arithmetic on long rows, and leaves the rest to AVX2.
#include "_kernels/simd/target.h"
#include "interface.h"

namespace lvq {
namespace {
#include "lanes.h"
#include "numbers.h"
#include "bounds.h"
#if LVQ_VECTOR_BYTES < 64
#include "channel.h"
#include "statistics.h"
#endif
}  // namespace

const SharedKernels* LVQ_ENTRY(shared_kernels)() {
#if LVQ_VECTOR_BYTES == 64
    static const SharedKernels& narrow = *shared_kernels_1();
    static const SharedKernels kernels = {
        dot, distance, standardise, narrow.centre, narrow.resize, narrow.statistics, envelope, lower_bound,
    };
#else
    static constexpr SharedKernels kernels = {
        dot, distance, standardise, centre, resize, statistics, envelope, lower_bound,
    };
#endif
    return &kernels;
}
}  // namespace lvq
