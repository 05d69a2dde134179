// Choosing how to align the next pairs: directly, a pair a lane, or one by one.
#pragma once

// The cost of the diagonal path, for series of `size` numbers in all.
template <class T, class P, class X>
T diagonal_cost(const P* p, const P* relevance, const X* x, Index size) {
    constexpr int W = LANES<T>;
    Vector<T> sums[2] = {};
    Index at = 0;
    for (; at + 2 * W <= size; at += 2 * W) {
        LVQ_UNROLL for (int k = 0; k < 2; ++k) {
            const Vector<T> gap = load<T>(x + at + k * W) - load<T>(p + at + k * W);
            const Vector<T> scaled = relevance ? gap * load<T>(relevance + at + k * W) : gap;
            sums[k] = multiply_add(scaled, gap, sums[k]);
        }
    }
    T sum = total(sums[0] + sums[1]);
    for (; at < size; ++at) {
        const T gap = static_cast<T>(x[at]) - static_cast<T>(p[at]);
        sum += (relevance ? gap * static_cast<T>(relevance[at]) : gap) * gap;
    }
    return sum;
}

template <class T> class VectorSweeper final : public Sweeper {
    static constexpr int W = LANES<T>;

public:
    VectorSweeper(Metric metric, Poll poll) : space(metric, poll) {}

    int lanes() const override { return W; }

    void invalidate() override { space.invalidate(); }

    Index run(const Pair* pairs, Index available, double* distances, Trace* trace) override {
        const bool direct = space.only_diagonal(pairs[0]);
        int count = 1;
        bool alike = true;
        for (; count < smaller<Index>(W, available); ++count) {
            if (same_lengths(pairs[count], pairs[0])) continue;
            if (space.only_diagonal(pairs[count]) != direct) break;
            alike = false;
        }
        if (direct) {
            for (int k = 0; k < count; ++k) distances[k] = along_diagonal(pairs[k]);
            if (trace) *trace = {};
            return count;
        }
        if constexpr (sizeof(T) == sizeof(float)) {
            const Index width = space.width(pairs[0].rows.length, pairs[0].columns.length);
            const bool few = count == 1 || count * Wavefront::effort(width) <= width + 4;
            if (few && !trace && Wavefront::takes(space.metric, pairs[0])) {
                distances[0] = Wavefront(space, pairs[0]).run();
                return 1;
            }
        }
        if ((alike && count == W && !trace) || (count > 1 && lanes_are_faster(pairs, count, trace))) {
            sweep<Layout::PairPerLane>(space, pairs, count, distances, trace);
            return count;
        }
        sweep<Layout::AntiDiagonal>(space, pairs, 1, distances, trace);
        return 1;
    }

    bool run_in_turns(const Pair* pairs, Turns turns, double* distances) override {
        if (space.only_diagonal(pairs[0])) return false;
        sweep<Layout::PairPerLane>(space, pairs, W, distances, nullptr, turns);
        return true;
    }

    void fill(const Pair& pair, Table table) override {
        if constexpr (sizeof(T) == sizeof(double)) {
            constexpr Layout ONE = Layout::AntiDiagonal;
            double distance;
            if (space.metric.channels > 1 || pair.rows.relevance) {
                sweep_as<ONE, Costs::Tabled, Keep::Cells>(space, &pair, 1, &distance, nullptr, &table);
            } else {
                sweep_as<ONE, Costs::Direct, Keep::Cells>(space, &pair, 1, &distance, nullptr, &table);
            }
        }
    }

private:
    double along_diagonal(const Pair& pair) {
        const Index size = pair.rows.length * space.metric.channels;
        T cost = 0;
        with_values(pair.rows, pair.rows.values, [&](auto p) {
            with_values(pair.columns, pair.columns.values, [&](auto x) {
                cost = diagonal_cost<T>(p, static_cast<decltype(p)>(pair.rows.relevance), x, size);
            });
        });
        space.count_work(size + 32);
        return cost <= static_cast<T>(pair.cutoff) ? cost : INFINITY;
    }

    // Compares the steps of one sweep over all the pairs with those of a sweep each.
    bool lanes_are_faster(const Pair* pairs, int count, bool record) const {
        Index rows = 0, widest = 0, columns = 0, fewest_columns = pairs[0].columns.length;
        double apart = 0;
        for (int k = 0; k < count; ++k) {
            const Index m = pairs[k].rows.length, n = pairs[k].columns.length;
            const Index width = space.width(m, n);
            rows = larger(rows, m), widest = larger(widest, width);
            columns = larger(columns, n), fewest_columns = smaller(fewest_columns, n);
            apart += 1.3 * (m / W + 4) * (width + 8 * W);
        }
        if (record && rows * columns > MAX_LANE_TRACE) return false;
        const Index width = smaller(columns, widest + (columns - fewest_columns) / 2);
        return double(rows) * (width + 8) <= apart;
    }

    Workspace<T> space;
};

Sweeper* new_sweeper(Metric metric, bool in_double, Poll poll) {
    if (in_double) return new VectorSweeper<double>(metric, poll);
    return new VectorSweeper<float>(metric, poll);
}
