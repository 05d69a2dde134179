// instruction sets: baseline avx2
#include "_kernels/simd/target.h"
#include "kernels.h"

namespace lvq {
namespace {
#include "_elastic/kernels/lanes.h"

Products products(const float* a, const float* b, Index n) {
    Floats values = {}, differences = {}, a_leads = {}, b_leads = {};
    for (Index at = 0; at < n - 1; at += SLOTS) {
        const Ints inside = lanes_within(n - 1 - at);
        const Floats x = where(inside, load<float>(a + at)), y = where(inside, load<float>(b + at));
        const Floats dx = where(inside, load<float>(a + at + 1)) - x, dy = where(inside, load<float>(b + at + 1)) - y;
        values = multiply_add(x, y, values);
        differences = multiply_add(dx, dy, differences);
        a_leads = multiply_add(x, dy, a_leads);
        b_leads = multiply_add(y, dx, b_leads);
    }
    return {total(values) + a[n - 1] * b[n - 1], total(differences), total(a_leads), total(b_leads)};
}
}  // namespace

const CovarianceKernels* LVQ_ENTRY(covariance_kernels)() {
    static constexpr CovarianceKernels kernels = {products};
    return &kernels;
}
}  // namespace lvq
