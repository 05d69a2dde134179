// Covering the table with strips: which steps each strip takes, given the band and
// the cutoffs, and where each pair's distance comes out.
#pragma once

struct Interrupted {};

// Memory and settings that outlive one sweep.
template <class T> struct Workspace {
    using V = Vector<T>;

    Workspace(Metric metric_, Poll poll_)
        : metric(metric_), poll(poll_), rows(metric.channels, 0), relevance(metric.channels, 1),
          columns(metric.channels, INFINITY) {}

    void count_work(Index operations) {
        if ((work += operations) < (1 << 25)) return;
        work = 0;
        if (poll && poll()) throw Interrupted{};
    }

    const Metric metric;
    const Poll poll;
    Index work = 0;
    Side<T> rows, relevance, columns;
    Scratch<V> edge;
    Scratch<Words> words;
    Scratch<Index> origins;
};

template <class T, Layout layout, Costs costs, bool record> class Sweep {
    using V = Vector<T>;
    using Rows = Strip<T, layout, costs, record>;
    static constexpr int W = LANES<T>, DEPTH = Rows::DEPTH, HEIGHT = Rows::HEIGHT;
    static constexpr bool ONE_PAIR = Rows::ONE_PAIR;
    static constexpr std::int32_t FAR = 1 << 30;
    static constexpr Index MAX_TRACE_BYTES = Index{1} << 31;

    // A strip's steps are [first, last); those in [clear, unclear) need no mask.
    struct Steps {
        Index first, last, clear, unclear;
    };

public:
    Sweep(Workspace<T>& workspace, const Pair* pairs_, int count_)
        : space(workspace), pairs(pairs_), count(count_), window(space.metric.window) {
        for (int k = 0; k < count; ++k) {
            row_count = larger(row_count, pairs[k].rows.length);
            column_count = larger(column_count, pairs[k].columns.length);
            same_shape = same_shape && pairs[k].rows.length == pairs[0].rows.length &&
                         pairs[k].columns.length == pairs[0].columns.length;
            pruning = pruning && pairs[k].cutoff < INFINITY;
        }
        strips = (row_count + HEIGHT - 1) / HEIGHT;
        extent = column_count + HEIGHT + 2;
    }

    void run(double* distances, Trace* trace) {
        pack();
        prepare_limits();
        if constexpr (record) prepare_record();
        for (int k = 0; k < count; ++k) distances[k] = INFINITY;

        for (Index s = 0; s < strips; ++s) {
            Steps steps = steps_of(s * HEIGHT);
            steps.first = larger(steps.first, live_begin);
            if (steps.first >= steps.last) break;
            strip.begin(steps.first);
            const Index end = cross(s * HEIGHT, steps, distances);
            if constexpr (record) {
                space.origins.data()[s] = 16 * (strip.words - space.words.data()) - 4 * steps.first;
                strip.words += strip.finish_record(end);
            }
            space.count_work((end - steps.first + 8) * DEPTH * strip.channels);
            if (s + 1 == strips || !close_edge(steps.first, end - (HEIGHT - 1))) break;
            strip.rows += DEPTH * strip.channels;
            if (strip.relevance) strip.relevance += DEPTH * strip.channels;
        }

        if constexpr (record) {
            *trace = {reinterpret_cast<const std::uint32_t*>(space.words.data()),
                      space.origins.data(), 16 * (strip.words - space.words.data()),
                      __builtin_ctz(HEIGHT), SLOTS, SLOTS / W, ONE_PAIR};
        }
    }

private:
    static Series relevance_of(const Series& series) {
        return {series.relevance, nullptr, series.length, series.is_double};
    }

    void pack() {
        strip.channels = space.metric.channels;
        strip.penalty = broadcast<T>(space.metric.penalty);
        strip.relevance = nullptr;
        const bool weighted = pairs[0].rows.relevance;
        if constexpr (ONE_PAIR) {
            strip.rows = space.rows.template dealt<DEPTH>(pairs[0].rows, strips);
            strip.columns = space.columns.delayed(pairs[0].columns, DEPTH, extent);
            if (weighted) {
                strip.relevance =
                    space.relevance.template dealt<DEPTH>(relevance_of(pairs[0].rows), strips);
            }
        } else {
            Series rows[W], relevance[W], columns[W];
            for (int lane = 0; lane < W; ++lane) {
                const Pair& pair = pairs[smaller(lane, count - 1)];
                rows[lane] = pair.rows, columns[lane] = pair.columns;
                relevance[lane] = relevance_of(pair.rows);
            }
            strip.rows = space.rows.across_lanes(rows, strips * DEPTH);
            strip.columns = space.columns.across_lanes(columns, extent);
            if (weighted) strip.relevance = space.relevance.across_lanes(relevance, strips * DEPTH);
        }
        strip.edge = space.edge.reserve(HEIGHT + extent) + HEIGHT;
        for (Index j = -HEIGHT; j < extent; ++j) strip.edge[j] = broadcast<T>(INFINITY);
        strip.edge[-1] = V{};
    }

    void prepare_limits() {
        cutoff = edge_cutoff = broadcast<T>(-1);
        for (int k = 0; k < count; ++k) cutoff[k] = static_cast<T>(pairs[k].cutoff);
        if constexpr (ONE_PAIR) {
            cutoff = broadcast(cutoff[0]);
            edge_cutoff[W - 1] = cutoff[0];
        }
        if (window >= 1) return;
        for (int r = 0; r < DEPTH; ++r) {
            strip.lane_first[r] = strip.lane_last[r] = Ints{};
            strip.row_first[r] = strip.row_last[r] = 0;
        }
        for (int k = 0; k < (same_shape ? 1 : count); ++k) {
            bands[k] = Band(pairs[k].rows.length, pairs[k].columns.length, window);
        }
    }

    void prepare_record() {
        Index steps = column_count;
        if (same_shape) {
            const Index drift = HEIGHT * (column_count / row_count + 1);
            steps = smaller(steps, Band::width(row_count, column_count, window) + drift);
        }
        const Index words = strips * ((steps + HEIGHT) / 4 + 1);
        if (words > MAX_TRACE_BYTES / LVQ_VECTOR_BYTES) {
            throw OutOfMemory("this alignment path would need more than the limit of 2 GiB; "
                              "set a narrower window, or shorten the series");
        }
        strip.words = space.words.reserve(words);
        std::memset(space.origins.reserve(strips), 0, strips * sizeof(Index));
    }

    // Also sets the masks of the strip that starts at row `top`.
    Steps steps_of(Index top) {
        if (window >= 1) {
            return {0, column_count + smaller<Index>(HEIGHT, row_count - top) - 1, 0, FAR};
        }
        Steps steps = {FAR, 0, 0, FAR};
        for (int k = 0; k < (same_shape ? 1 : count); ++k) {
            const Index final_column = pairs[k].columns.length - 1;
            const Index height = smaller<Index>(HEIGHT, pairs[k].rows.length - top);
            Band band = bands[k];
            for (int row = 0; row < height; ++row, band.next_row()) {
                steps.first = smaller(steps.first, larger<Index>(band.first(), 0) + row);
                steps.last = larger(steps.last, smaller(band.last(), final_column) + row + 1);
                // Beyond the table's own borders nothing has to be masked.
                const std::int32_t first = band.first() > 0 ? band.first() + row : 0;
                const std::int32_t last = band.last() < final_column ? band.last() + row : FAR;
                steps.clear = larger<Index>(steps.clear, first);
                steps.unclear = smaller<Index>(steps.unclear, last + 1);
                if (one_band()) {
                    strip.row_first[row] = first, strip.row_last[row] = last;
                } else {
                    set_lane(strip.lane_first, k, row, first);
                    set_lane(strip.lane_last, k, row, last);
                }
            }
            bands[k] = band;
        }
        return steps;
    }

    bool one_band() const { return !ONE_PAIR && same_shape; }

    static void set_lane(Ints* masks, int pair, int row, std::int32_t step) {
        const int lane = ONE_PAIR ? row / DEPTH : pair;
        auto* slots = reinterpret_cast<std::int32_t*>(masks + row % DEPTH) + lane * (SLOTS / W);
        slots[0] = slots[SLOTS / W - 1] = step;
    }

    // Takes one strip's steps, and returns the first one not taken.
    Index cross(Index top, const Steps& steps, double* distances) {
        if (window >= 1 && !pruning && same_shape && top + HEIGHT < row_count) {
            strip.template advance<Outside::None>(steps.first, steps.last);
            return steps.last;
        }
        // The step after each pair's last cell, if that lies in this strip.
        Index finish[W];
        int finishing = 0;
        if (!same_shape || top + HEIGHT >= row_count) {
            finishing = count;
            for (int k = 0; k < count; ++k) {
                const Index row = pairs[k].rows.length - 1 - top;
                finish[k] = 0 <= row && row < HEIGHT ? pairs[k].columns.length + row : 0;
            }
        }

        Index t = steps.first;
        Index horizon = pruning ? larger(t + 1, live_end + HEIGHT + DEPTH) : FAR;
        while (t < steps.last) {
            Index stop = smaller(steps.last, horizon);
            for (int k = 0; k < finishing; ++k) {
                if (finish[k] > t) stop = smaller(stop, finish[k]);
            }
            if (t >= steps.clear && t < steps.unclear) {
                strip.template advance<Outside::None>(t, stop = smaller(stop, steps.unclear));
            } else {
                if (t < steps.clear) stop = smaller(stop, steps.clear);
                if (one_band()) strip.template advance<Outside::Rows>(t, stop);
                else strip.template advance<Outside::Lanes>(t, stop);
            }
            t = stop;
            for (int k = 0; k < finishing; ++k) {
                if (finish[k] == t) collect(k, pairs[k].rows.length - 1 - top, distances);
            }
            if (t == horizon) {
                if (!strip.has_cell_within(cutoff)) break;
                horizon += 8;
            }
        }
        return t;
    }

    void collect(int pair, Index row, double* distances) {
        const T distance = strip.current[row % DEPTH][ONE_PAIR ? row / DEPTH : pair];
        if (distance <= cutoff[pair]) distances[pair] = distance;
        if constexpr (!ONE_PAIR) cutoff[pair] = -1;
    }

    // Clears what older strips left past `end`, and finds the columns from which a
    // path can still stay within a cutoff. False if there are none.
    bool close_edge(Index begin, Index end) {
        for (Index j = end; j < edge_end; ++j) strip.edge[j] = broadcast<T>(INFINITY);
        edge_end = end;
        if (!pruning) return true;
        const V limit = ONE_PAIR ? edge_cutoff : cutoff;
        end = smaller(end, column_count);
        while (begin < end && !any((Ints)(strip.edge[begin] <= limit))) ++begin;
        while (begin < end && !any((Ints)(strip.edge[end - 1] <= limit))) --end;
        live_begin = begin, live_end = end;
        return begin < end;
    }

    Workspace<T>& space;
    const Pair* const pairs;
    const int count;
    const double window;
    Index row_count = 0, column_count = 0, strips, extent;
    bool same_shape = true, pruning = true;
    Index edge_end = 0, live_begin = 0, live_end = 0;
    V cutoff, edge_cutoff;
    Band bands[W];
    Rows strip;
};
