// The baseline sweep against the plain recurrence, with no Python, so that it can be
// cross-compiled. Whole numbers make every sum, and so every tie, exact.
#include <algorithm>
#include <cstdio>
#include <memory>
#include <random>
#include <vector>

#include "interface.h"

using namespace lvq;
using Table = std::vector<std::vector<double>>;

static Table plain(const Pair& pair, const Metric& metric) {
    const Index m = pair.rows.length, n = pair.columns.length;
    const auto *p = static_cast<const double*>(pair.rows.values),
               *w = static_cast<const double*>(pair.rows.relevance),
               *x = static_cast<const double*>(pair.columns.values);
    const Index radius = metric.window * std::max(m, n);
    const double slack = std::max<double>(radius * (std::min(m, n) - 1), (std::max(m, n) - 1) / 2.0);
    Table d(m + 1, std::vector<double>(n + 1, INFINITY));
    d[0][0] = 0;
    for (Index i = 0; i < m; ++i) {
        for (Index j = 0; j < n; ++j) {
            if (std::abs(i * (n - 1) - j * (m - 1)) > slack) continue;
            double cost = 0;
            for (Index c = 0; c < metric.channels; ++c) {
                cost += (w ? w[c * m + i] : 1) * std::pow(p[c * m + i] - x[c * n + j], 2);
            }
            d[i + 1][j + 1] = cost + std::min(d[i][j], metric.penalty + std::min(d[i][j + 1], d[i + 1][j]));
        }
    }
    return d;
}

static bool same_path(const Table& d, double penalty, const Trace& trace, int lane) {
    for (Index i = d.size() - 2, j = d[0].size() - 2; trace.words && i > 0 && j > 0;) {
        const Index row = i % (1 << trace.strip_shift);
        const Index cell = trace.origins[i >> trace.strip_shift] + 4 * (j + row) + 3 - i % 4;
        const Index word = cell / 16 * trace.words_per_vector + (trace.one_pair ? row / 4 : lane) * trace.words_per_lane;
        const double up = d[i][j + 1] + penalty, left = d[i + 1][j] + penalty;
        const unsigned step = d[i][j] <= std::min(up, left) ? 2 : up <= left;
        if ((trace.words[word] >> (30 - 2 * (cell % 16)) & 3) != step) return false;
        i -= step != 0, j -= step != 1;
    }
    return true;
}

int main() {
    std::mt19937 random(0);
    int compared = 0, wrong = 0;
    for (int round = 0; round < 1500; ++round) {
        const double windows[] = {1, 1, 0, 0.05, 0.3};
        const Metric metric = {Index(random() % 2 ? 1 : 3), windows[random() % 5], double(random() % 3 == 0)};
        const bool weighted = random() % 3 == 0, equal = random() % 2, record = random() % 2;
        const Index longest = 1 + random() % 70, count = 1 + random() % 9;
        Table arrays;
        auto values = [&](Index length, int least) {
            arrays.emplace_back(length * metric.channels);
            for (double& value : arrays.back()) value = least + int(random() % 6);
            return arrays.back().data();
        };
        std::vector<Pair> pairs;
        for (Index k = 0; k < count; ++k) {
            const Index m = equal ? longest : 1 + random() % longest, n = equal ? longest : 1 + random() % longest;
            const double cutoff = round % 2 ? INFINITY : random() % (8 * longest * metric.channels);
            pairs.push_back({{values(m, -3), weighted ? values(m, 1) : nullptr, m, true}, {values(n, -3), nullptr, n, true}, cutoff});
        }
        std::unique_ptr<Sweeper> sweeper(baseline_instructions()->new_sweeper(metric, random() % 2, nullptr));
        for (Index done = 0, took; done < count; done += took) {
            double distances[MAX_LANES];
            Trace trace;
            took = sweeper->run(&pairs[done], count - done, distances, record ? &trace : nullptr);
            for (int k = 0; k < took; ++k, ++compared) {
                const Table d = plain(pairs[done + k], metric);
                const bool within = d.back().back() <= pairs[done + k].cutoff;
                wrong += distances[k] != (within ? d.back().back() : INFINITY) ||
                         (record && within && !same_path(d, metric.penalty, trace, k));
            }
        }
    }
    std::printf("%s: %d pairs compared, %d wrong\n", baseline_instructions()->name, compared, wrong);
    return wrong != 0;
}
