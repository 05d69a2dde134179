// instruction sets: baseline avx2
#include "_kernels/simd/target.h"
#include "kernels.h"

namespace lvq {
namespace {
#include "_elastic/kernels/lanes.h"

// The central difference and then the smoothed slope. The ends are continued flat.
void slopes(const float* values, Index m, const float* filter, Index radius, float* scratch, float* out) {
    float* const y = scratch + radius;
    float* const slope = y + m + radius + SLOTS;
    std::memcpy(y, values, m * sizeof(float));
    for (Index k = 1; k <= radius; ++k) y[-k] = y[0];
    for (Index k = 0; k < radius + SLOTS; ++k) y[m + k] = y[m - 1];
    for (Index i = 0; i < m; i += SLOTS) {
        Floats sum = {};
        for (Index k = 1; k <= radius; ++k) {
            const Floats rise = load<float>(y + i + k) - load<float>(y + i - k);
            sum = multiply_add(broadcast(filter[k - 1]), rise, sum);
        }
        store(slope + i, sum);
    }
    for (Index i = 0; i < m; ++i) out[i] = y[i + 1] - y[i - 1];
    std::memcpy(out + m, slope, m * sizeof(float));
}
}  // namespace

const ShapeKernels* LVQ_ENTRY(shape_kernels)() {
    static constexpr ShapeKernels kernels = {slopes};
    return &kernels;
}
}  // namespace lvq
