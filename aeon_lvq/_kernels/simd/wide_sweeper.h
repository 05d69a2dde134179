// Wide vectors for as long as there are pairs to fill them, and narrow ones for the rest.
// Both round alike, so a result does not depend on which it got.
#pragma once

template <class T> class WideSweeper final : public Sweeper {
    static constexpr int W = LANES<T>;
    // Past this many numbers a series, the packed columns would leave the cache.
    static constexpr Index MAX_SIZE = 1 << 16;

public:
    WideSweeper(Metric metric_, Poll poll_)
        : metric(metric_), poll(poll_),
          narrow(dtw_kernels_1()->new_sweeper(metric, sizeof(T) == sizeof(double), poll)) {}

    ~WideSweeper() override {
        delete space;
        delete narrow;
    }

    int lanes() const override { return W; }

    void invalidate() override {
        if (space) space->invalidate();
        narrow->invalidate();
    }

    Index run(const Pair* pairs, Index available, double* distances, Trace* trace) override {
        const int count = smaller<Index>(W, available);
        if (count > W / 2 && sweep_if_faster(pairs, count, distances, trace, {})) return count;
        return narrow->run(pairs, available, distances, trace);
    }

    bool run_in_turns(const Pair* pairs, Turns turns, double* distances) override {
        return sweep_if_faster(pairs, W, distances, nullptr, turns);
    }

    void fill(const Pair& pair, Table table) override { narrow->fill(pair, table); }

private:
    // One wide instruction slows some processors for a while, even if it only clears memory.
    // So the workspace is made here, where a call for a single pair never comes.
    __attribute__((noinline)) bool sweep_if_faster(const Pair* pairs, int count, double* distances, Trace* trace, Turns turns) {
        if (!space) space = new Workspace<T>(metric, poll);
        if (!fills_lanes(pairs, count, trace)) return false;
        sweep<Layout::PairPerLane>(*space, pairs, count, distances, trace, turns);
        if (trace) trace->walk = walk_masks;
        return true;
    }

    // Whether the pairs' tables would fill more than half of the lanes.
    bool fills_lanes(const Pair* pairs, int count, bool record) const {
        if (space->only_diagonal(pairs[0])) return false;
        Index rows = 0, columns = 0, cells = 0;
        for (int k = 0; k < count; ++k) {
            if (!same_lengths(pairs[k], pairs[0]) && space->only_diagonal(pairs[k])) return false;
            rows = larger(rows, pairs[k].rows.length), columns = larger(columns, pairs[k].columns.length);
            cells += pairs[k].rows.length * pairs[k].columns.length;
        }
        if (larger(rows, columns) * metric.channels > MAX_SIZE) return false;
        return cells > W / 2 * rows * columns && !(record && rows * columns > MAX_LANE_TRACE);
    }

    const Metric metric;
    const Poll poll;
    Sweeper* const narrow;
    Workspace<T>* space = nullptr;
};

Sweeper* new_sweeper(Metric metric, bool in_double, Poll poll) {
    if (in_double) return new WideSweeper<double>(metric, poll);
    return new WideSweeper<float>(metric, poll);
}
