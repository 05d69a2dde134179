// The sweeps against the plain recurrence, with no Python, so that they can be
// cross-compiled. Whole numbers make every sum, and so every tie, exact.
#include <algorithm>
#include <cstdio>
#include <memory>
#include <random>
#include <vector>

#include "interface.h"
#include "processor.h"

using namespace lvq;
using Cells = std::vector<std::vector<double>>;

static Cells plain(const Pair& pair, const Metric& metric, bool open_start = false) {
    const Index m = pair.rows.length, n = pair.columns.length;
    const auto *p = static_cast<const double*>(pair.rows.values),
               *w = static_cast<const double*>(pair.rows.relevance),
               *x = static_cast<const double*>(pair.columns.values);
    const Index radius = metric.band.window * std::max(m, n);
    const double slack = std::max<double>(radius * (std::min(m, n) - 1), (std::max(m, n) - 1) / 2.0);
    Cells d(m + 1, std::vector<double>(n + 1, INFINITY));
    std::fill_n(d[0].begin(), open_start ? n + 1 : 1, 0);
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

static bool same_path(const Cells& d, double penalty, const Trace& trace, int lane) {
    for (Index i = d.size() - 2, j = d[0].size() - 2; trace.words && i > 0 && j > 0;) {
        const Index row = i % (1 << trace.strip_shift);
        const Index cell = trace.origins[i >> trace.strip_shift] + 4 * (j + row) + 3 - i % 4;
        const Index word = cell / 16 * trace.words_per_vector + (trace.one_pair ? row / 4 : lane) * trace.words_per_lane;
        const double up = d[i][j + 1] + penalty, left = d[i + 1][j] + penalty;
        const unsigned step = d[i][j] <= std::min(up, left) ? 2 : up <= left;
        const unsigned recorded = trace.walk ? __builtin_popcount(trace.words[cell] >> lane & 0x10001)
                                             : trace.words[word] >> (30 - 2 * (cell % 16)) & 3;
        if (recorded != step) return false;
        i -= step != 0, j -= step != 1;
    }
    return true;
}

static bool same_cells(const InstructionSet& set, const Pair& pair, const Metric& metric) {
    const Index m = pair.rows.length, n = pair.columns.length;
    std::vector<double> cells(m * n, INFINITY);
    const std::unique_ptr<Sweeper> sweeper(set.new_sweeper(metric, true, nullptr));
    sweeper->fill({pair.rows, pair.columns, INFINITY}, {cells.data(), 1, 1});
    const Cells d = plain(pair, metric);
    for (Index at = 0; at < m * n; ++at) {
        if (cells[at] != d[at / n + 1][at % n + 1]) return false;
    }
    return true;
}

static bool same_scan(const InstructionSet& set, const Pair& pair, const Metric& metric, bool open_start, Index piece) {
    const Index m = pair.rows.length, n = pair.columns.length;
    const std::unique_ptr<Scanner> scanner(set.new_scanner(pair.rows, metric.channels, open_start, nullptr));
    const Index length = scanner->overlap() + piece;
    std::vector<double> stretch(metric.channels * length), costs(m + n + piece);
    for (Index fed = 0; fed < m - 1 + n; fed += piece) {
        for (Index at = 0; at < metric.channels * length; ++at) {
            const Index j = fed + piece - length + at % length;
            stretch[at] = 0 <= j && j < n ? static_cast<const double*>(pair.columns.values)[at / length * n + j] : 0;
        }
        scanner->advance({stretch.data(), nullptr, length, true}, &costs[fed]);
    }
    const Cells d = plain(pair, metric, open_start);
    return std::equal(d[m].begin() + 1, d[m].end(), costs.begin() + m - 1);
}

// Each pair's rows against the first pair's columns, and then against those of each other pair.
static bool same_in_turns(Sweeper& sweeper, const std::vector<Pair>& pairs, const Metric& metric) {
    const std::size_t lanes = sweeper.lanes(), turns = std::min<std::size_t>(pairs.size(), 3);
    std::vector<Pair> batch;
    std::vector<Series> columns;
    for (std::size_t k = 0; k < lanes; ++k) batch.push_back({pairs[k % pairs.size()].rows, pairs[0].columns, INFINITY});
    for (std::size_t k = 0; k < turns; ++k) columns.push_back(pairs[k].columns);
    std::vector<double> distances(turns * lanes);
    if (!sweeper.run_in_turns(batch.data(), {columns.data() + 1, Index(turns) - 1}, distances.data())) return true;
    for (std::size_t at = 0; at < distances.size(); ++at) {
        if (distances[at] != plain({batch[at % lanes].rows, columns[at / lanes], INFINITY}, metric).back().back()) return false;
    }
    return true;
}

static int count_wrong(const InstructionSet& set) {
    std::mt19937 random(0);
    int compared = 0, wrong = 0;
    for (int round = 0; round < 1500; ++round) {
        const double windows[] = {1, 1, 0, 0.05, 0.12, 0.3};
        const Metric metric = {Index(random() % 2 ? 1 : 3), {windows[random() % 6], -1}, double(random() % 3 == 0)};
        const bool weighted = random() % 3 == 0, equal = random() % 2, record = random() % 2;
        const Index longest = 1 + random() % 70, count = 1 + random() % (2 * MAX_LANES * (round % 4 < 2) + 3);
        Cells arrays;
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
        std::unique_ptr<Sweeper> sweeper(set.new_sweeper(metric, random() % 2, nullptr));
        for (Index done = 0, took; done < count; done += took) {
            double distances[MAX_LANES];
            Trace trace;
            took = sweeper->run(&pairs[done], count - done, distances, record ? &trace : nullptr);
            for (int k = 0; k < took; ++k, ++compared) {
                const Cells d = plain(pairs[done + k], metric);
                const bool within = d.back().back() <= pairs[done + k].cutoff;
                wrong += distances[k] != (within ? d.back().back() : INFINITY) ||
                         (record && within && !same_path(d, metric.penalty, trace, k));
            }
        }
        if (equal && round % 3 == 0) wrong += !same_in_turns(*sweeper, pairs, metric);
        if (metric.penalty > 0) continue;
        wrong += !same_cells(set, pairs[0], metric);
        if (!weighted && metric.band.window == 1) wrong += !same_scan(set, pairs[0], metric, record, 1 + random() % 90);
    }
    std::printf("%s: %d pairs compared, %d wrong\n", set.name, compared, wrong);
    return wrong;
}

int main() {
    int wrong = 0;
    for (int level = 0; level <= processor_level(); ++level) wrong += count_wrong(*dtw_kernels(level));
    return wrong != 0;
}
