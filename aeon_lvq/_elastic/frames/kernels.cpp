// instruction sets: baseline avx2
// Short spectra, with a frame in each lane, so that the FFT needs no shuffles.
#include "_kernels/simd/target.h"
#include "kernels.h"

namespace lvq {
namespace {
#include "_elastic/kernels/lanes.h"

// Each frame less its mean, and tapered. Even points go to `real` and odd ones to `imaginary`,
// in the order that the FFT wants.
void load_frames(const float* x, Index n, Index first, Index frames, const FramePlan& plan, Floats* real, Floats* imaginary) {
    const Index half = plan.segment / 2, points = smaller(n, plan.segment);
    const float* starts[SLOTS];
    for (int lane = 0; lane < SLOTS; ++lane) starts[lane] = x + smaller(first + lane, frames - 1) * half;
    // GCC's sanitizer miscompiles a subscript on a conditional expression.
    Floats* const parts[] = {real, imaginary};
    const auto at = [&](Index t) -> Floats& { return parts[t % 2][plan.reversed[t / 2]]; };
    Floats mean = {};
    for (Index t = 0; t < points; ++t) {
        Floats values;
        LVQ_UNROLL for (int lane = 0; lane < SLOTS; ++lane) values[lane] = starts[lane][t];
        mean += at(t) = values;
    }
    mean *= 1.0f / points;
    for (Index t = 0; t < plan.segment; ++t) at(t) = t < points ? (at(t) - mean) * plan.taper[t] : Floats{};
}

void fft(const FramePlan& plan, Floats* real, Floats* imaginary) {
    const Index size = plan.segment / 2;
    for (Index span = 1; span < size; span *= 2) {
        for (Index k = 0; k < span; ++k) {
            const float c = plan.cosines[k * (size / span)], s = plan.sines[k * (size / span)];
            for (Index a = k, b = k + span; a < size; a += 2 * span, b += 2 * span) {
                const Floats re = real[b] * c - imaginary[b] * s, im = real[b] * s + imaginary[b] * c;
                real[b] = real[a] - re, imaginary[b] = imaginary[a] - im;
                real[a] += re, imaginary[a] += im;
            }
        }
    }
}

// The power at bin k of the real frame, from the spectra of its even and its odd points.
LVQ_INLINE Floats power(const FramePlan& plan, const Floats* real, const Floats* imaginary, Index k) {
    const Index last = plan.segment / 2 - 1, a = k & last, b = -k & last;
    const Floats even_re = real[a] + real[b], even_im = imaginary[a] - imaginary[b];
    const Floats odd_re = imaginary[a] + imaginary[b], odd_im = real[b] - real[a];
    const Floats re = even_re + odd_re * plan.cosines[k] - odd_im * plan.sines[k];
    const Floats im = even_im + odd_re * plan.sines[k] + odd_im * plan.cosines[k];
    return 0.25f * (re * re + im * im);
}

void energies(const float* x, Index n, Index frames, const FramePlan& plan, float* scratch, float* out, Index stride) {
    const auto address = reinterpret_cast<std::uintptr_t>(scratch);
    Floats* const real = reinterpret_cast<Floats*>((address + sizeof(Floats) - 1) & ~(sizeof(Floats) - 1));
    Floats* const imaginary = real + plan.segment / 2;
    for (Index first = 0; first < frames; first += SLOTS) {
        load_frames(x, n, first, frames, plan, real, imaginary);
        fft(plan, real, imaginary);
        // Between two edges, one band rises as the one before falls.
        Floats risen = {};
        for (Index b = 0; b <= plan.bands; ++b) {
            const Index low = plan.edges[b], high = plan.edges[b + 1];
            const float step = 1.0f / (high - low);
            Floats rising = {}, falling = {};
            for (Index k = low; k < high; ++k) {
                const Floats value = power(plan, real, imaginary, k);
                rising += value * ((k - low) * step), falling += value * ((high - k) * step);
            }
            if (b) store(out + (b - 1) * stride + first, risen + falling);
            risen = rising;
        }
    }
}

void logarithms(float* values, Index size, float gain, float floor) {
    for (Index at = 0; at < size; at += SLOTS) store(values + at, logarithm(load<float>(values + at) * gain + floor));
}
}  // namespace

const FrameKernels* LVQ_ENTRY(frame_kernels)() {
    static constexpr FrameKernels kernels = {energies, logarithms};
    return &kernels;
}
}  // namespace lvq
