// The views' baseline kernels on two platforms, with no Python. With an argument, the program
// writes what they compute here; without, it reads that and compares it with its own results.
#include <algorithm>
#include <cmath>
#include <cstdio>
#include <random>
#include <vector>

#include "_elastic/views/motif/kernels.h"
#include "_elastic/views/shape/kernels.h"

using namespace lvq;
using Numbers = std::vector<float>;

static Numbers results() {
    const SharedKernels& kernels = *shared_kernels_0();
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
    for (float tap : noise(MOTIF_GROUP * MOTIF_TAPS)) taps.insert(taps.end(), MOTIF_COPIES, tap);
    const Numbers floors(3, 0.01f), taper(MAX_SEGMENT, 1), filter = noise(3);
    Numbers cosines(MAX_SEGMENT / 2), sines(MAX_SEGMENT / 2);
    for (Index k = 0; k < MAX_SEGMENT / 2; ++k) cosines[k] = std::cos(0.3 + k), sines[k] = std::sin(0.3 + k);

    for (Index n : {3, 8, 21, 64, 131}) {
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
            float level;
            kernels.centre({x.data(), nullptr, n, false}, 0, 0.5, 2, out, &level);
            out[n] = level;
        });
        keep(16, [&](float* out) { kernels.resize(x.data(), n, out, 16); });
        keep(2 * n, [&](float* out) { shape_kernels_0()->slopes(x.data(), n, filter.data(), 3, scratch.data(), out); });
        keep(5 * (PARTS + 1) * STATISTICS, [&](float* out) {
            kernels.statistics(x.data(), n, 2, scratch.data(), out);
        });
        keep(3 * 3 * MOTIF_GROUP, [&](float* out) {
            motif_kernels_0()->motifs(x.data(), n, {taps.data(), 1, 3}, floors.data(), scratch.data(), out);
        });
        keep(8, [&](float* out) {
            motif_kernels_0()->spectrum(x.data(), n, {16, taper.data(), cosines.data(), sines.data()}, out);
        });
    }
    return all;
}

int main(int count, char**) {
    const Numbers ours = results();
    int wrong = 0;
    for (float value : ours) {
        float theirs;
        if (count > 1) std::printf("%.9g\n", value);
        else wrong += std::scanf("%f", &theirs) != 1 || !(std::fabs(value - theirs) <= 1e-5f * (1 + std::fabs(theirs)));
    }
    if (count == 1) std::printf("views: %zu numbers compared, %d wrong\n", ours.size(), wrong);
    return wrong != 0;
}
