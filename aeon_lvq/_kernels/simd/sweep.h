// Covering the table with strips: which steps each strip takes, given the band and
// the cutoffs, and where each pair's distance comes out.
#pragma once

template <class T, Layout layout, int DEPTH> class Sweep {
    using V = Vector<T>;
    using Rows = StripBase<T, layout, DEPTH>;
    static constexpr int W = LANES<T>, HEIGHT = Rows::HEIGHT;
    static constexpr bool ONE_PAIR = Rows::ONE_PAIR;
    static constexpr std::int32_t FAR = 1 << 30;
    // A strip's steps may begin left of the table, and writes a height further left still.
    static constexpr Index BEFORE = HEIGHT + DEPTH;
    static constexpr Index MAX_TRACE_BYTES = Index{1} << 31;
    // A table this small needs no look for Ctrl-C between its strips.
    static constexpr Index MAX_UNPOLLED_CELLS = 1 << 22;

    // A strip's steps are [first, last); those in [clear, unclear) need no mask.
    struct Steps {
        Index first, last, clear, unclear;
    };

public:
    Sweep(Workspace<T>& workspace, Rows& strip_, const Pair* pairs_, int count_)
        : space(workspace), strip(strip_), pairs(pairs_), count(count_) {
        row_count = fewest_rows = pairs[0].rows.length, column_count = pairs[0].columns.length;
        for (int k = 1; k < count; ++k) {
            if (same_lengths(pairs[k], pairs[0])) continue;
            same_shape = false;
            row_count = larger(row_count, pairs[k].rows.length);
            fewest_rows = smaller(fewest_rows, pairs[k].rows.length);
            column_count = larger(column_count, pairs[k].columns.length);
        }
        for (int k = 0; k < count && pruning; ++k) pruning = pairs[k].cutoff < INFINITY;
        strips = (row_count + HEIGHT - 1) / HEIGHT;
        extent = column_count + HEIGHT + 4;
    }

    // `trace` is for a strip that keeps its steps, and `table` for one that keeps its cells.
    void run(bool weighted, double* distances, Trace* trace, const Table* table, Turns turns) {
        pack(weighted);
        prepare_limits();
        if (trace) prepare_record();
        if (table) strip.cells = space.cells.reserve(extent * DEPTH);
        const V *const rows = strip.rows, *const relevance = strip.relevance;
        for (Index turn = 0;; ++turn, distances += W) {
            cover(distances, trace, table);
            if (ONE_PAIR || turn == turns.count) break;
            space.columns.replace(turns.series[turn]);
            strip.rows = rows, strip.relevance = relevance;
            cutoff = broadcast<T>(INFINITY);
        }

        if (trace) {
            *trace = {reinterpret_cast<const std::uint32_t*>(space.words.data()),
                      space.origins.data(), 16 * (strip.words - space.words.data()),
                      __builtin_ctz(HEIGHT), SLOTS, SLOTS / W, ONE_PAIR, nullptr};
        }
    }

private:
    LVQ_INLINE void cover(double* distances, const Trace* trace, const Table* table) {
        edge_ready = -HEIGHT, edge_end = 0;
        open_edge(0);
        strip.edge[-1] = V{};
        for (int k = 0; k < count; ++k) distances[k] = INFINITY;

        for (Index s = 0; s < strips; ++s) {
            Index end;
            if (!sweep_whole(s, end, distances)) {
                Steps steps = steps_of(s * HEIGHT);
                steps.first = larger(steps.first, live_begin);
                if (steps.first >= steps.last) break;
                open_edge(steps.last);
                strip.begin(steps.first);
                end = sweep_masked(s * HEIGHT, steps, distances);
            }
            if (trace) {
                space.origins.data()[s] = 16 * (strip.words - space.words.data()) - 4 * strip.start;
                strip.words += strip.finish_record(end);
            }
            if (table) copy_cells(s * HEIGHT, *table);
            space.count_work((end - strip.start + 8) * DEPTH * strip.channels);
            if (s + 1 == strips || !close_edge(strip.start, end - (HEIGHT - 1))) break;
            strip.rows += DEPTH * strip.channels;
            if (strip.relevance) strip.relevance += DEPTH * strip.channels;
        }
    }

    static Series relevance_of(const Series& series) {
        return {series.relevance, nullptr, series.length, series.is_double};
    }

    void pack(bool weighted) {
        strip.channels = space.metric.channels;
        strip.penalty = broadcast<T>(space.metric.penalty);
        strip.relevance = nullptr;
        if constexpr (ONE_PAIR) {
            strip.rows = space.rows.template interleaved<DEPTH>(pairs[0].rows, strips);
            strip.columns = space.columns.delayed(pairs[0].columns, DEPTH, extent);
            if (weighted) {
                strip.relevance =
                    space.relevance.template interleaved<DEPTH>(relevance_of(pairs[0].rows), strips);
            }
        } else {
            const auto pair_in = [first = pairs, last = count - 1](int lane) { return first + smaller(lane, last); };
            strip.rows = space.rows.across_lanes([=](int lane) { return pair_in(lane)->rows; }, strips * DEPTH);
            strip.columns = space.columns.across_lanes([=](int lane) { return pair_in(lane)->columns; }, extent);
            if (weighted) {
                const auto relevance_in = [=](int lane) { return relevance_of(pair_in(lane)->rows); };
                strip.relevance = space.relevance.across_lanes(relevance_in, strips * DEPTH);
            }
        }
        strip.edge = space.edge.reserve(BEFORE + extent) + BEFORE;
    }

    // Makes the edge readable before column `end`. In a narrow band, the strips write most of it first.
    LVQ_INLINE void open_edge(Index end) {
        V* const edge = strip.edge;
        for (Index j = edge_ready; j < end; ++j) edge[j] = broadcast<T>(INFINITY);
        edge_ready = larger(edge_ready, end);
    }

    // As a subscript, a variable lane would rewrite the whole vector.
    T& cutoff_of(int pair) { return reinterpret_cast<T*>(&cutoff)[pair]; }

    void prepare_limits() {
        cutoff = edge_cutoff = broadcast<T>(-1);
        for (int k = 0; k < count; ++k) cutoff_of(k) = static_cast<T>(pairs[k].cutoff);
        if constexpr (ONE_PAIR) {
            cutoff = broadcast(cutoff[0]);
            edge_cutoff[W - 1] = cutoff[0];
        }
        if (!space.banded) return;
        for (int r = 0; r < DEPTH; ++r) {
            if (one_band()) strip.row_first[r] = strip.row_last[r] = 0;
            else strip.lane_first[r] = strip.lane_last[r] = Ints{};
        }
        for (int k = 0; k < (same_shape ? 1 : count); ++k) {
            spans[k] = space.spans[k].of(space.metric.band, pairs[k]);
        }
        square_band = same_shape && row_count == column_count && space.metric.band.slope < 0;
    }

    void prepare_record() {
        Index steps = column_count;
        if (same_shape) {
            const Index drift = HEIGHT * (column_count / row_count + 1);
            steps = smaller(steps, space.width(row_count, column_count) + drift);
        }
        const Index words = strips * ((steps + HEIGHT + 2 * DEPTH) / 4 + 1);
        if (words > MAX_TRACE_BYTES / LVQ_VECTOR_BYTES) {
            throw OutOfMemory("this alignment path would need more than the limit of 2 GiB; "
                              "set a narrower window, or shorten the series");
        }
        strip.words = space.words.reserve(words);
        std::memset(space.origins.reserve(strips), 0, strips * sizeof(Index));
    }

    // Takes all the steps of strip `s` at once, and perhaps those of the next, to the last of which
    // it then moves `s`. False if the strip needs masks.
    LVQ_INLINE bool sweep_whole(Index& s, Index& end, double* distances) {
        if constexpr (ONE_PAIR) {
            return false;
        } else {
            const Index top = s * HEIGHT;
            if ((space.banded && !square_band) || (top + HEIGHT >= fewest_rows && !same_shape)) return false;
            StepRange range = {live_begin, column_count - 1, 1, 1};
            if (space.banded) {
                const Index radius = spans[0][0].last;
                if (top + HEIGHT - 1 - radius > live_begin) range.first = top - radius, range.rise = 2;
                if (top + radius < range.last) range.last = top + radius, range.fall = 2;
                if (radius < HEIGHT - 1) return false;
            }
            const bool has_all_rows_at_once = range.first + range.rise * (HEIGHT - 1) <= range.last + 1;
            if (!has_all_rows_at_once) return false;
            if constexpr (DEPTH == PLAIN_DEPTH) repeat(range, s);
            open_edge(range.last + 1);
            end = strip.sweep_whole(range, pruning ? live_end + HEIGHT : FAR, cutoff);
            space.count_work((range.strips - 1) * (end - strip.start) * DEPTH);
            s += range.strips - 1;
            if (s + 1 == strips && end == column_count + HEIGHT - 1) {
                for (int k = 0; k < count; ++k) collect(k, row_count - 1 - s * HEIGHT, distances);
            }
            return true;
        }
    }

    // Extends the range of strip `s` to the strips after it that have the same shape.
    LVQ_INLINE void repeat(StepRange& range, Index s) const {
        if (pruning || !same_shape || row_count * column_count > MAX_UNPOLLED_CELLS) return;
        if (!space.banded) {
            range.strips = strips - s;
        } else if (range.rise == 2 && range.fall == 2) {
            range.strips = (column_count - 2 - range.last) / HEIGHT + 1, range.shift = HEIGHT;
        }
    }

    void copy_cells(Index top, const Table& table) const {
        const Index step = table.column_step, width = (column_count + step - 1) / step;
        for (Index i = top; i < smaller(top + HEIGHT, row_count); ++i) {
            if (i % table.row_step) continue;
            double* const row = table.cells + i / table.row_step * width;
            const Index first = space.banded ? spans[0][i].first : 0;
            const Index last = space.banded ? spans[0][i].last : column_count - 1;
            for (Index k = (first + step - 1) / step; k * step <= last; ++k) {
                row[k] = strip.cell(i - top, k * step + i - top);
            }
        }
    }

    // Also sets the masks of the strip that starts at row `top`.
    Steps steps_of(Index top) {
        if (!space.banded) {
            return {0, column_count + smaller<Index>(HEIGHT, row_count - top) - 1, 0, FAR};
        }
        Steps steps = {FAR, 0, 0, FAR};
        for (int k = 0; k < (same_shape ? 1 : count); ++k) {
            const Index final_column = pairs[k].columns.length - 1;
            const Index height = smaller<Index>(HEIGHT, pairs[k].rows.length - top);
            for (int row = 0; row < height; ++row) {
                const Span span = spans[k][top + row];
                steps.first = smaller<Index>(steps.first, span.first + row);
                steps.last = larger<Index>(steps.last, span.last + row + 1);
                // Beyond the table's own borders nothing has to be masked.
                const std::int32_t first = span.first > 0 ? span.first + row : 0;
                const std::int32_t last = span.last < final_column ? span.last + row : FAR;
                steps.clear = larger<Index>(steps.clear, first);
                steps.unclear = smaller<Index>(steps.unclear, last + 1);
                if (one_band()) {
                    strip.row_first[row] = first, strip.row_last[row] = last;
                } else {
                    set_lane(strip.lane_first, k, row, first);
                    set_lane(strip.lane_last, k, row, last);
                }
            }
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
    Index sweep_masked(Index top, const Steps& steps, double* distances) {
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
                strip.advance(Outside::None, t, stop = smaller(stop, steps.unclear));
            } else {
                if (t < steps.clear) stop = smaller(stop, steps.clear);
                strip.advance(one_band() ? Outside::Rows : Outside::Lanes, t, stop);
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
        if (distance <= cutoff_of(pair)) distances[pair] = distance;
        if constexpr (!ONE_PAIR) cutoff_of(pair) = -1;
    }

    // Clears what older strips left past `end`, and finds the columns from which a
    // path can still stay within a cutoff. False if there are none.
    bool close_edge(Index begin, Index end) {
        for (Index j = end; j < edge_end; ++j) strip.edge[j] = broadcast<T>(INFINITY);
        edge_end = end, edge_ready = larger(edge_ready, end);
        if (!pruning) return true;
        const V limit = ONE_PAIR ? edge_cutoff : cutoff;
        end = smaller(end, column_count);
        while (begin < end && !any((Ints)(strip.edge[begin] <= limit))) ++begin;
        while (begin < end && !any((Ints)(strip.edge[end - 1] <= limit))) --end;
        live_begin = begin, live_end = end;
        return begin < end;
    }

    Workspace<T>& space;
    Rows& strip;
    const Pair* const pairs;
    const int count;
    Index row_count, fewest_rows, column_count, strips, extent;
    bool same_shape = true, pruning = true, square_band = false;
    Index edge_ready, edge_end, live_begin = 0, live_end = 0;
    V cutoff, edge_cutoff;
    const Span* spans[W];
};

// Past this many cells, recording a vector of paths at once wastes memory.
constexpr Index MAX_LANE_TRACE = 1 << 24;

template <class T, Layout layout, int DEPTH>
__attribute__((noinline)) void run_sweep(
    Workspace<T>& space, StripBase<T, layout, DEPTH>& strip, const Pair* pairs, int count, bool weighted,
    double* distances, Trace* trace, const Table* table, Turns turns
) {
    Sweep<T, layout, DEPTH>(space, strip, pairs, count).run(weighted, distances, trace, table, turns);
}

template <Layout layout, Costs costs, Keep keep, class T>
void sweep_as(
    Workspace<T>& space, const Pair* pairs, int count, double* distances, Trace* trace, const Table* table, Turns turns = {}
) {
    Strip<T, layout, costs, keep> strip;
    const bool weighted = costs == Costs::Triple || pairs[0].rows.relevance;
    run_sweep<T, layout, depth_of(layout, costs, keep)>(space, strip, pairs, count, weighted, distances, trace, table, turns);
}

template <Layout layout, Costs costs, class T>
void sweep_with(Workspace<T>& space, const Pair* pairs, int count, double* distances, Trace* trace, Turns turns) {
    if (trace) sweep_as<layout, costs, Keep::Steps>(space, pairs, count, distances, trace, nullptr);
    else sweep_as<layout, costs, Keep::Nothing>(space, pairs, count, distances, nullptr, nullptr, turns);
}

// Runs the kind of sweep that suits the metric, recording the steps if there is a trace.
template <Layout layout, class T>
void sweep(Workspace<T>& space, const Pair* pairs, int count, double* distances, Trace* trace, Turns turns = {}) {
    const Metric& metric = space.metric;
    auto run = sweep_with<layout, Costs::Direct, T>;
    if (metric.channels > 1 || pairs[0].rows.relevance) run = sweep_with<layout, Costs::Tabled, T>;
    if (metric.penalty > 0) run = sweep_with<layout, Costs::Penalised, T>;
    if constexpr (sizeof(T) == sizeof(float)) {
        if (metric.penalty > 0 && metric.channels == 3) run = sweep_with<layout, Costs::Triple, T>;
    }
    run(space, pairs, count, distances, trace, turns);
}
