// The views' kernels on each instruction set and on two platforms, with no Python. AVX-512 must give
// AVX2's very bits, and the others nearly its numbers. With an argument, the program writes what the
// baseline computes here; without, it reads that and compares it with its own results.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <random>
#include <vector>

#include "_elastic/frames/kernels.h"
#include "_elastic/views/covariance/kernels.h"
#include "_elastic/views/motif/kernels.h"
#include "_elastic/views/shape/kernels.h"
#include "_kernels/simd/processor.h"

using namespace lvq;
using Numbers = std::vector<float>;

static Numbers results(int level) {
    const SharedKernels& kernels = *shared_kernels(level);
    std::mt19937 random(0);
    const auto noise = [&](Index size) {
        Numbers values(size + SLACK);
        for (float& value : values) value = int(random() % 2001) / 1000.0f - 1;
        return values;
    };
    Numbers all;
    // Gives `write` more room than any kernel needs, and keeps the first `size` numbers.
    const auto keep = [&](Index size, auto write) {
        Numbers out(size + 4096);
        write(out.data());
        all.insert(all.end(), out.begin(), out.begin() + size);
    };

    Numbers taps;
    for (float tap : noise(MAX_MOTIF_GROUPS * MOTIF_GROUP * MOTIF_TAPS)) taps.insert(taps.end(), MOTIF_COPIES, tap);
    const Numbers floors(3, 0.01f), taper(MAX_SEGMENT, 1), filter = noise(3);
    Numbers cosines(MAX_SEGMENT / 2), sines(MAX_SEGMENT / 2);
    for (Index k = 0; k < MAX_SEGMENT / 2; ++k) cosines[k] = std::cos(0.3 + k), sines[k] = std::sin(0.3 + k);

    constexpr Index SEGMENT = 16, BANDS = 3;
    constexpr int REVERSED[] = {0, 4, 2, 6, 1, 5, 3, 7}, EDGES[] = {0, 1, 3, 5, 8};
    Numbers frame_cosines, frame_sines;
    for (Index k = 0; k <= SEGMENT / 2; ++k) {
        frame_cosines.push_back(std::cos(2 * M_PI * k / SEGMENT));
        frame_sines.push_back(-std::sin(2 * M_PI * k / SEGMENT));
    }
    const FramePlan plan = {SEGMENT, taper.data(), frame_cosines.data(), frame_sines.data(), REVERSED, BANDS, EDGES};

    for (Index n : {3, 8, 21, 64, 73, 131, 300}) {
        Numbers x = noise(n), p = noise(n), weights = noise(n), scratch(4 * (n + 2 * SLACK));
        Numbers floor(n + SLACK), ceiling(n + SLACK);
        for (float& weight : weights) weight += 1.5f;
        kernels.envelope(x.data(), n, n / 4, scratch.data(), floor.data(), ceiling.data());
        all.push_back(kernels.lower_bound(p.data(), weights.data(), floor.data(), ceiling.data(), n));
        all.push_back(kernels.dot(p.data(), x.data(), n));
        all.push_back(kernels.distance(p.data(), weights.data(), x.data(), n));
        keep(n, [&](float* out) {
            std::copy_n(x.begin(), n, out);
            kernels.standardise(out, p.data(), weights.data(), n, 2);
        });
        keep(n + 1, [&](float* out) {
            kernels.centre({x.data(), nullptr, n, false}, 0, 0.5, 2, out, out + n);
        });
        keep(16, [&](float* out) { kernels.resize(x.data(), n, out, 16); });
        keep(2 * n, [&](float* out) { shape_kernels(level)->slopes(x.data(), n, filter.data(), 3, scratch.data(), out); });
        keep(5 * (PARTS + 1) * STATISTICS, [&](float* out) {
            kernels.statistics(x.data(), n, 2, scratch.data(), out);
        });
        for (int groups : {1, 2, 3, 4, MAX_MOTIF_GROUPS}) {
            keep(3 * 3 * groups * MOTIF_GROUP, [&](float* out) {
                motif_kernels(level)->motifs(x.data(), n, {taps.data(), groups, 3}, floors.data(), scratch.data(), out);
            });
        }
        for (Index segment : {Index{16}, Index{150}, MAX_SEGMENT}) {
            Index bands = 0;
            for (Index bin = 1; bin <= segment / 2; bin = band_end(bin)) ++bands;
            keep(bands, [&](float* out) {
                motif_kernels(level)->spectrum(x.data(), n, {segment, taper.data(), cosines.data(), sines.data()}, out);
            });
        }

        const Products sums = covariance_kernels(level)->products(x.data(), p.data(), n);
        all.insert(all.end(), {sums.values, sums.differences, sums.a_leads, sums.b_leads});

        const Index frames = 1 + std::max<Index>(n - SEGMENT, 0) / (SEGMENT / 2), stride = frames + MAX_FRAME_LANES;
        Numbers energies(BANDS * stride), room((SEGMENT + 1) * MAX_FRAME_LANES);
        frame_kernels(level)->energies(x.data(), n, frames, plan, room.data(), energies.data(), stride);
        for (Index band = 0; band < BANDS; ++band) {
            float* const row = &energies[band * stride];
            all.insert(all.end(), row, row + frames);
            frame_kernels(level)->logarithms(row, frames, 0.1f, 1e-4f);
            all.insert(all.end(), row, row + frames);
        }
    }
    return all;
}

// A tolerance of 0 asks for the same bits.
static int count_wrong(const char* title, const Numbers& ours, const Numbers& theirs, float tolerance) {
    int wrong = 0;
    for (std::size_t k = 0; k < ours.size(); ++k) {
        if (tolerance) wrong += !(std::fabs(ours[k] - theirs[k]) <= tolerance * (1 + std::fabs(theirs[k])));
        else wrong += std::memcmp(&ours[k], &theirs[k], sizeof(float)) != 0;
    }
    std::fprintf(stderr, "views, %s: %zu numbers compared, %d wrong\n", title, ours.size(), wrong);
    return wrong;
}

int main(int count, char**) {
    const Numbers baseline = results(0);
    int wrong = 0;
    // The baseline has no fused multiply-add, and the spectrum's recurrence magnifies the difference.
    if (processor_level() >= 1) wrong += count_wrong("AVX2 against the baseline", results(1), baseline, 1e-3f);
    if (processor_level() >= 2) wrong += count_wrong("AVX-512 against AVX2", results(2), results(1), 0);
    if (count > 1) {
        for (float value : baseline) std::printf("%.9g\n", value);
    } else {
        Numbers theirs(baseline.size());
        for (float& value : theirs) {
            if (std::scanf("%f", &value) != 1) value = NAN;
        }
        wrong += count_wrong("against the other platform", baseline, theirs, 1e-5f);
    }
    return wrong != 0;
}
