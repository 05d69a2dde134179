// instruction sets: baseline avx2
#include "_kernels/simd/target.h"
#include "kernels.h"

namespace lvq {
namespace {
#include "_elastic/kernels/lanes.h"

// Responses this close are a tie, so that rounding does not choose the winner.
constexpr float TIE = 1e-5f;

struct MotifSums {
    Ints wins;
    Floats strength, likeness;
};

// A patch in each lane: its values lie `gap` apart in z. Writes each motif's share of the
// wins, then each one's strength, then how far each misses its best patch.
void match_level(const float* z, Index patches, Index gap, const Motifs& motifs, float floor, float* out) {
    const Index count = motifs.groups * MOTIF_GROUP;
    MotifSums all_sums[MAX_MOTIF_GROUPS * MOTIF_GROUP];
    for (Index k = 0; k < count; ++k) all_sums[k] = {Ints{}, Floats{}, broadcast(-1.0f)};
    for (Index at = 0; at < patches; at += SLOTS) {
        Floats patch[MOTIF_TAPS], mean = {}, energy = broadcast(floor * floor);
        for (int t = 0; t < MOTIF_TAPS; ++t) mean += patch[t] = load<float>(z + at + t * gap);
        mean *= 1.0f / MOTIF_TAPS;
        for (Floats& value : patch) value -= mean, energy = multiply_add(value, value, energy);
        // Scaled to about norm 1, a patch's response is its likeness.
        const Floats norm = root(energy), per_norm = 1.0f / norm;
        for (Floats& value : patch) value *= per_norm;
        // The lanes past the last patch respond too weakly to count.
        const Floats start = where(~lanes_within(patches - at), broadcast(-1e20f));
        const Floats faint = NOISE * per_norm, tie = TIE * per_norm;

        for (Index first = 0; first < count; first += MOTIF_GROUP) {
            const float* taps = motifs.taps + first * MOTIF_TAPS * MOTIF_COPIES;
            Floats responses[MOTIF_GROUP];
            for (Floats& response : responses) response = start;
            _Pragma("GCC unroll 9") for (int t = 0; t < MOTIF_TAPS; ++t) {
                LVQ_UNROLL for (int k = 0; k < MOTIF_GROUP; ++k) {
                    const Floats tap = load<float>(taps + (k * MOTIF_TAPS + t) * MOTIF_COPIES);
                    responses[k] = multiply_add(tap, patch[t], responses[k]);
                    materialise(responses[k]);
                }
            }
            const auto best_of = [&](int k) { return maximum(responses[k], responses[k + 1]); };
            const Floats top = maximum(maximum(best_of(0), best_of(2)), maximum(best_of(4), best_of(6)));
            const Floats enough = top - tie, strength = top * norm;
            Ints open = top > faint;
            LVQ_UNROLL for (int k = 0; k < MOTIF_GROUP; ++k) {
                MotifSums& sums = all_sums[first + k];
                Ints won = open & (responses[k] >= enough);
                materialise(won);
                open ^= won;
                sums.wins -= won;
                sums.strength += where(won, strength);
                sums.likeness = maximum(responses[k], sums.likeness);
            }
        }
    }
    const float share = patches > 0 ? 1.0f / patches : 0;
    for (Index first = 0; first < count; first += SLOTS) {
        const MotifSums* some = all_sums + first;
        const Floats wins = across([=](int k) { return __builtin_convertvector(some[k].wins, Floats); }, sum_of);
        store(out + first, root(wins * share));
        store(out + count + first, root(across([=](int k) { return some[k].strength; }, sum_of) * share));
        store(out + 2 * count + first, 1.0f - across([=](int k) { return some[k].likeness; }, maximum<Floats>));
    }
}

// Level j holds means over 2^j points; from level 1 on, only every 2^(j-1)-th of them.
void motifs(const float* x, Index n, const Motifs& motifs, const float* floors, float* scratch, float* out) {
    float* z = scratch;
    float* spare = scratch + n + SLACK;
    const float* level = x;
    for (int j = 0; j < motifs.levels; ++j, out += 3 * motifs.groups * MOTIF_GROUP) {
        if (j > 0) {
            const float* __restrict finer = level;
            float* __restrict coarser = z;
            n = j == 1 ? n - 1 : larger<Index>(n - 1, 0) / 2;
            if (j == 1) for (Index i = 0; i < n; ++i) coarser[i] = 0.5f * (finer[i] + finer[i + 1]);
            else for (Index i = 0; i < n; ++i) coarser[i] = 0.5f * (finer[2 * i] + finer[2 * i + 2]);
            store(coarser + n, Floats{});
            level = z, z = spare, spare = coarser;
        }
        const Index gap = j ? 2 : 1;
        match_level(level, n - (MOTIF_TAPS - 1) * gap, gap, motifs, floors[j], out);
    }
}

// Goertzel's recurrence, a frequency in each lane. Adds each one's power.
void add_power(const float* x, Index n, const float* cosines, const float* sines, Index bins, float* power) {
    constexpr int CHAINS = 4;
    for (Index first = 0; first < bins; first += CHAINS * SLOTS) {
        Floats twice[CHAINS], last[CHAINS] = {}, before[CHAINS] = {};
        LVQ_UNROLL for (int k = 0; k < CHAINS; ++k) twice[k] = 2.0f * load<float>(cosines + first + k * SLOTS);
        LVQ_UNROLL for (Index t = 0; t < n; ++t) {
            LVQ_UNROLL for (int k = 0; k < CHAINS; ++k) {
                const Floats next = multiply_add(twice[k], last[k], x[t] - before[k]);
                before[k] = last[k], last[k] = next;
            }
        }
        LVQ_UNROLL for (int k = 0; k < CHAINS; ++k) {
            const Index at = first + k * SLOTS;
            const Floats real = last[k] - 0.5f * twice[k] * before[k], imaginary = load<float>(sines + at) * before[k];
            store(power + at, load<float>(power + at) + real * real + imaginary * imaginary);
        }
    }
}

// Odd frequencies see only the difference of a segment's halves, and even ones their sum.
void spectrum(const float* x, Index n, const Spectrum& plan, float* out) {
    const Index half = plan.segment / 2, segments = 1 + larger<Index>(n - plan.segment, 0) / half;
    float power[2][MAX_SEGMENT / 4] = {}, folded[2][MAX_SEGMENT / 2], padded[MAX_SEGMENT];
    if (n < plan.segment) {
        for (Index t = 0; t < plan.segment; ++t) padded[t] = t < n ? x[t] : 0;
        x = padded;
    }
    for (Index s = 0; s < segments; ++s, x += half) {
        for (Index t = 0; t < half; ++t) {
            const float early = x[t] * plan.taper[t], late = x[half + t] * plan.taper[half + t];
            folded[0][t] = early - late, folded[1][t] = early + late;
        }
        for (int even = 0; even < 2; ++even) {
            const Index at = even * MAX_SEGMENT / 4;
            add_power(folded[even], half, plan.cosines + at, plan.sines + at, (half + 1 - even) / 2, power[even]);
        }
    }
    const float share = 1.0f / (segments * plan.segment);
    for (Index bin = 1; bin <= half;) {
        float sum = 0;
        for (const Index end = smaller(band_end(bin), half + 1); bin < end; ++bin) {
            sum += power[(bin - 1) % 2][(bin - 1) / 2];
        }
        *out++ = logf(sum * share + 1e-6f);
    }
}
}  // namespace

const MotifKernels* LVQ_ENTRY(motif_kernels)() {
    static constexpr MotifKernels kernels = {motifs, spectrum};
    return &kernels;
}
}  // namespace lvq
