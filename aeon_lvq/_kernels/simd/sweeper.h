// Choosing how to align the next pairs: directly, a pair a lane, or by anti-diagonals.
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
    // Past this many cells, recording a vector of paths at once wastes memory.
    static constexpr double MAX_LANE_TRACE = 1 << 24;

public:
    VectorSweeper(Metric metric, Poll poll) : space(metric, poll) {}

    int lanes() const override { return W; }

    void forget() override {
        space.rows.forget();
        space.relevance.forget();
        space.columns.forget();
    }

    Index run(const Pair* pairs, Index available, double* distances, Trace* trace) override {
        const bool direct = only_diagonal(pairs[0]);
        int count = 1;
        while (count < smaller<Index>(W, available) && only_diagonal(pairs[count]) == direct) {
            ++count;
        }
        if (direct) {
            for (int k = 0; k < count; ++k) distances[k] = along_diagonal(pairs[k]);
            if (trace) *trace = {};
            return count;
        }
        if (count > 1 && lanes_pay(pairs, count, trace)) {
            sweep<Layout::PairPerLane>(pairs, count, distances, trace);
            return count;
        }
        sweep<Layout::AntiDiagonal>(pairs, 1, distances, trace);
        return 1;
    }

private:
    bool only_diagonal(const Pair& pair) const {
        const Index length = pair.rows.length;
        return length == pair.columns.length &&
               (length == 1 || Band::radius(length, length, space.metric.window) == 0);
    }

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
    bool lanes_pay(const Pair* pairs, int count, bool record) const {
        bool alike = count == W && !record;
        for (int k = 1; k < count; ++k) {
            alike = alike && pairs[k].rows.length == pairs[0].rows.length &&
                    pairs[k].columns.length == pairs[0].columns.length;
        }
        if (alike) return true;
        Index rows = 0, widest = 0, columns = 0, fewest_columns = pairs[0].columns.length;
        double apart = 0;
        for (int k = 0; k < count; ++k) {
            const Index m = pairs[k].rows.length, n = pairs[k].columns.length;
            const Index width = Band::width(m, n, space.metric.window);
            rows = larger(rows, m), widest = larger(widest, width);
            columns = larger(columns, n), fewest_columns = smaller(fewest_columns, n);
            apart += 1.3 * (m / W + 4) * (width + 8 * W);
        }
        if (record && double(rows) * columns > MAX_LANE_TRACE) return false;
        const Index width = smaller(columns, widest + (columns - fewest_columns) / 2);
        return double(rows) * (width + 8) <= apart;
    }

    template <Layout layout>
    void sweep(const Pair* pairs, int count, double* distances, Trace* trace) {
        if (space.metric.penalty > 0) {
            sweep<layout, Costs::Penalised>(pairs, count, distances, trace);
        } else if (space.metric.channels > 1 || pairs[0].rows.relevance) {
            sweep<layout, Costs::Tabled>(pairs, count, distances, trace);
        } else {
            sweep<layout, Costs::Direct>(pairs, count, distances, trace);
        }
    }

    template <Layout layout, Costs costs>
    void sweep(const Pair* pairs, int count, double* distances, Trace* trace) {
        if (trace) Sweep<T, layout, costs, true>(space, pairs, count).run(distances, trace);
        else Sweep<T, layout, costs, false>(space, pairs, count).run(distances, trace);
    }

    Workspace<T> space;
};

Sweeper* new_sweeper(Metric metric, bool in_double, Poll poll) {
    if (in_double) return new VectorSweeper<double>(metric, poll);
    return new VectorSweeper<float>(metric, poll);
}
