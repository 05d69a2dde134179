// instruction sets: baseline avx2 avx512
#include "_kernels/simd/target.h"
#include "kernels.h"

namespace lvq {
namespace {
#include "_elastic/kernels/lanes.h"

#define FOR_EACH_TAP(t) _Pragma("GCC unroll 9") for (int t = 0; t < MOTIF_TAPS; ++t)

// Responses this close are a tie, so that rounding does not choose the winner.
constexpr float TIE = 1e-5f;

// AVX-512 matches two groups at once, one in each half of a vector, against the same patches.
// Each lane then sums what it does in AVX2, and in the same order.
constexpr int GROUPS_AT_ONCE = SLOTS > MOTIF_COPIES ? 2 : 1;
constexpr int PATCHES_AT_ONCE = SLOTS / GROUPS_AT_ONCE;

// Patches are scaled a tile ahead of their matching, which would otherwise wait for each root.
constexpr Index TILE = 64;

struct alignas(64) Tile {
    float values[MOTIF_TAPS][TILE], norm[TILE], start[TILE], faint[TILE], tie[TILE];
};

struct MotifSums {
    Ints wins;
    Floats strength, likeness;
};

// A patch in each lane: its values lie `gap` apart in z.
LVQ_INLINE void scale_patches(const float* z, Index patches, Index gap, float floor, Tile& tile) {
    for (Index at = 0; at < patches; at += SLOTS) {
        Floats patch[MOTIF_TAPS], mean = {}, energy = broadcast(floor * floor);
        FOR_EACH_TAP(t) mean += patch[t] = load<float>(z + at + t * gap);
        mean *= 1.0f / MOTIF_TAPS;
        FOR_EACH_TAP(t) patch[t] -= mean, energy = multiply_add(patch[t], patch[t], energy);
        // Scaled to about norm 1, a patch's response is its likeness.
        const Floats norm = root(energy), per_norm = 1.0f / norm;
        FOR_EACH_TAP(t) store(tile.values[t] + at, patch[t] * per_norm);
        store(tile.norm + at, norm);
        // The lanes past the last patch respond too weakly to count.
        store(tile.start + at, where(~lanes_within(patches - at), broadcast(-1e20f)));
        store(tile.faint + at, NOISE * per_norm), store(tile.tie + at, TIE * per_norm);
    }
}

LVQ_INLINE Floats load_for_each_group(const float* values) {
#if LVQ_VECTOR_BYTES == 64
    return _mm512_broadcast_f32x8(_mm256_loadu_ps(values));
#else
    return load<float>(values);
#endif
}

// Gives each patch that responds more than faintly to the first of the motifs that tie for it.
LVQ_INLINE void add_winners(const Floats* responses, Floats norm, Floats faint, Floats tie, MotifSums* sums) {
    const auto best_of = [&](int k) { return maximum(responses[k], responses[k + 1]); };
    const Floats top = maximum(maximum(best_of(0), best_of(2)), maximum(best_of(4), best_of(6)));
    const Floats enough = top - tie, strength = top * norm;
#if LVQ_VECTOR_BYTES == 64
    __mmask16 open = _mm512_cmp_ps_mask(top, faint, _CMP_GT_OQ);
    LVQ_UNROLL for (int k = 0; k < MOTIF_GROUP; ++k) {
        const __mmask16 won = _mm512_mask_cmp_ps_mask(open, responses[k], enough, _CMP_GE_OQ);
        open = _kxor_mask16(open, won);
        const __m512i wins = (__m512i)sums[k].wins;
        sums[k].wins = (Ints)_mm512_mask_add_epi32(wins, won, wins, _mm512_set1_epi32(1));
        sums[k].strength = _mm512_mask_add_ps(sums[k].strength, won, sums[k].strength, strength);
        sums[k].likeness = maximum(responses[k], sums[k].likeness);
    }
#else
    Ints open = top > faint;
    LVQ_UNROLL for (int k = 0; k < MOTIF_GROUP; ++k) {
        Ints won = open & (responses[k] >= enough);
        materialise(won);
        open ^= won;
        sums[k].wins -= won;
        sums[k].strength += where(won, strength);
        sums[k].likeness = maximum(responses[k], sums[k].likeness);
    }
#endif
}

LVQ_INLINE void match_tile(const Tile& tile, Index patches, const Motifs& motifs, MotifSums* sums) {
    constexpr int TAP_STRIDE = 2 * MOTIF_COPIES;
    for (Index group = 0; group < motifs.groups; group += GROUPS_AT_ONCE, sums += MOTIF_GROUP) {
        const float* taps = motifs.taps + group / 2 * MOTIF_GROUP * MOTIF_TAPS * TAP_STRIDE + group % 2 * MOTIF_COPIES;
        for (Index at = 0; at < patches; at += PATCHES_AT_ONCE) {
            const auto fetch = [=](const float* row) { return load_for_each_group(row + at); };
            Floats responses[MOTIF_GROUP];
            LVQ_UNROLL for (Floats& response : responses) response = fetch(tile.start);
            // Hoisted out of this loop, the taps would only be copied to the stack.
            __asm__("" : "+r"(taps));
            FOR_EACH_TAP(t) {
                const Floats values = fetch(tile.values[t]);
                LVQ_UNROLL for (int k = 0; k < MOTIF_GROUP; ++k) {
                    responses[k] = multiply_add(load<float>(taps + (k * MOTIF_TAPS + t) * TAP_STRIDE), values, responses[k]);
                    materialise(responses[k]);
                }
            }
            add_winners(responses, fetch(tile.norm), fetch(tile.faint), fetch(tile.tie), sums);
        }
    }
}

// Writes each motif's share of the wins, then each one's strength, then how far each misses its best patch.
void match_level(const float* z, Index patches, Index gap, const Motifs& motifs, float floor, float* out) {
    const Index count = motifs.groups * MOTIF_GROUP;
    MotifSums sums[MAX_MOTIF_GROUPS / GROUPS_AT_ONCE * MOTIF_GROUP];
    for (Index k = 0; k < (motifs.groups + GROUPS_AT_ONCE - 1) / GROUPS_AT_ONCE * MOTIF_GROUP; ++k) {
        sums[k] = {Ints{}, Floats{}, broadcast(-1.0f)};
    }
    for (Index at = 0; at < patches; at += TILE) {
        Tile tile;
        scale_patches(z + at, smaller(TILE, patches - at), gap, floor, tile);
        match_tile(tile, smaller(TILE, patches - at), motifs, sums);
    }
    const float share = patches > 0 ? 1.0f / patches : 0;
    for (Index first = 0; first < count; first += SLOTS) {
        const MotifSums* some = sums + first / GROUPS_AT_ONCE;
        const auto write = [=](Index row, Floats values) {
            if (first + SLOTS <= count) store(out + row * count + first, values);
            else std::memcpy(out + row * count + first, &values, sizeof values / GROUPS_AT_ONCE);
        };
        write(0, root(across([=](int k) { return __builtin_convertvector(some[k].wins, Floats); }, sum_of) * share));
        write(1, root(across([=](int k) { return some[k].strength; }, sum_of) * share));
        write(2, 1.0f - across([=](int k) { return some[k].likeness; }, maximum<Floats>));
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
