// The DTW recurrence.
//
// A cell needs its left neighbour, so a row alone waits on itself. A strip of rows
// advances together instead, each a column behind the one above: the cells of one
// step lie on an anti-diagonal, are independent, and never leave the registers.
#pragma once

enum class Costs {
    Direct,     // one channel and nothing else: squared inside the recurrence
    Triple,     // three weighted channels and a penalty, also inside it: the elastic shape view
    Tabled,     // computed ahead, so that each load serves several cells
    Penalised,  // the same, and steps off the diagonal cost extra
};

// Which cells of a step may lie outside the band.
enum class Outside {
    None,
    Rows,   // whole rows: all lanes have one band, and a branch skips the work
    Lanes,  // any lane of any row
};

// What a sweep leaves behind, besides the distance.
enum class Keep {
    Nothing,
    Steps,  // the step into each cell, for a path
    Cells,  // the cells themselves
};

// The steps of a strip whose rows each begin `rise` steps after the row above, and end `fall` steps
// after it: 1 along a border of the table, 2 along an edge of a square table's band.
struct StepRange {
    Index first, last;  // the top row's steps, both included
    int rise, fall;
    // So many strips in a row have this shape, each `shift` steps later. More than one only at PLAIN_DEPTH.
    Index strips = 1, shift = 0;
};

// Rows a lane. Six hide the latency of a cell; four leave registers for the rest.
constexpr int PLAIN_DEPTH = 6;
constexpr int depth_of(Layout layout, Costs costs, Keep keep) {
    return costs == Costs::Direct && keep != Keep::Steps && layout == Layout::PairPerLane ? PLAIN_DEPTH : 4;
}

// What a sweep sees of a strip. The sweep is then compiled once for all kinds of cost.
template <class T, Layout layout, int DEPTH> struct StripBase {
    using V = Vector<T>;
    static constexpr bool ONE_PAIR = layout == Layout::AntiDiagonal;
    static constexpr int HEIGHT = ONE_PAIR ? DEPTH * LANES<T> : DEPTH;

    // Given: what to sweep.
    const V* rows;       // [row of the strip][channel]
    const V* relevance;  // the same, or null
    const V* columns;    // [step][channel]
    Index channels;
    V penalty;
    V* edge;  // [column]: the row above the strip, overwritten by the strip's last row
    Words* words;  // where the steps are recorded
    V* cells;      // [step][row of a lane], if they are kept
    // Each row's part of the band: for all lanes, or for each.
    Index row_first[DEPTH], row_last[DEPTH];
    Ints lane_first[DEPTH], lane_last[DEPTH];

    // Kept between calls of advance().
    V current[DEPTH], previous[DEPTH];
    V corner;  // above and left of the first row; with a pair a lane, the edge has it
    Words word;
    Index start, tabled;

    virtual void begin(Index step) = 0;
    // Takes the steps [from, to).
    virtual void advance(Outside outside, Index from, Index to) = 0;
    // Takes a whole range of steps without leaving the registers, and computes no cell outside it.
    // From step `horizon` on, it stops once no cell is within `cutoff`. Returns the first
    // step not taken. After a fall of 1, `current` holds each row's last cell. For a pair a lane.
    virtual Index sweep_whole(const StepRange& range, Index horizon, const V& cutoff) = 0;

    // The kept cell of a row of the strip, at a step.
    T cell(Index row, Index step) const { return cells[(step - start) * DEPTH + row % DEPTH][row / DEPTH]; }

    // Completes the last word, and returns the number of words written.
    Index finish_record(Index step) {
        const Index steps = step - start;
        if (!HAS_MASKS && steps % 4) words[steps / 4] = word << (8 * (4 - steps % 4));
        return (steps + 3) / 4;
    }

    bool has_cell_within(V cutoff) const {
        return any_within(current, previous, ONE_PAIR ? corner : current[0], cutoff);
    }

    static LVQ_INLINE bool any_within(const V (&a)[DEPTH], const V (&b)[DEPTH], V least, V cutoff) {
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) least = minimum(least, minimum(a[r], b[r]));
        return any((Ints)(least <= cutoff));
    }
};

template <class T, Layout layout, Costs costs, Keep keep>
struct Strip final : StripBase<T, layout, depth_of(layout, costs, keep)> {
    static constexpr int DEPTH = depth_of(layout, costs, keep);
    using Base = StripBase<T, layout, DEPTH>;
    using V = Vector<T>;
    using Base::HEIGHT, Base::ONE_PAIR, Base::any_within;
    using Base::rows, Base::relevance, Base::columns, Base::channels, Base::penalty, Base::edge, Base::words, Base::cells;
    using Base::row_first, Base::row_last, Base::lane_first, Base::lane_last;
    using Base::current, Base::previous, Base::corner, Base::word, Base::start, Base::tabled;
    // Steps are recorded as masks, or else counted in `word`.
    static constexpr bool MASKS = keep == Keep::Steps && HAS_MASKS, COUNTS = keep == Keep::Steps && !HAS_MASKS;
    static constexpr bool TABLED = costs == Costs::Tabled || costs == Costs::Penalised;
    static constexpr int CHANNELS = costs == Costs::Triple ? 3 : 1;  // unless tabled
    static constexpr Index TABLE_STEPS = 64;

    V table[TABLED ? TABLE_STEPS : 1][DEPTH];

    void begin(Index step) override {
        for (int r = 0; r < DEPTH; ++r) current[r] = previous[r] = broadcast<T>(INFINITY);
        corner = above(edge[step - 1], current[0]);
        word = Words{};
        start = tabled = step;
        if constexpr (TABLED) {
            // Rows that have not reached the first column yet read these.
            for (int s = 0; s < DEPTH - 1; ++s)
                for (int r = 0; r < DEPTH; ++r) table[(step + s) & (TABLE_STEPS - 1)][r] = V{};
        }
    }

    void advance(Outside outside, Index from, Index to) override {
        while (from < to) {
            const Index stop = prepare_costs(from, to);
            if (outside == Outside::None) recur<Outside::None>(from, stop);
            else if (ONE_PAIR || outside == Outside::Lanes) recur<Outside::Lanes>(from, stop);
            else if constexpr (!ONE_PAIR) recur<Outside::Rows>(from, stop);
            from = stop;
        }
    }

    Index sweep_whole(const StepRange& range, Index horizon, const V& cutoff) override {
        if constexpr (ONE_PAIR) {
            return 0;
        } else if constexpr (DEPTH != PLAIN_DEPTH) {
            return sweep_with_ramps(range, horizon, cutoff);
        } else {
            // With little between them, one strip's first steps overlap the last steps of the one before.
            for (StepRange next = range;; rows += DEPTH) {
                const Index end = sweep_with_ramps(next, horizon, cutoff);
                if (--next.strips == 0) return end;
                next.first += next.shift, next.last += next.shift;
                if (next.shift) edge[next.last] = broadcast<T>(INFINITY);
            }
        }
    }

private:
    LVQ_INLINE Index sweep_with_ramps(const StepRange& range, Index horizon, const V& cutoff) {
        Index t = start = tabled = range.first;
        const Index end = range.last + 1;
        Cursor at = cursor(t);
        at.word = Words{};
        V a[DEPTH], b[DEPTH];
        prepare_costs(t, t + range.rise * (DEPTH - 1));
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) a[r] = b[r] = broadcast<T>(INFINITY);
        // Either way the newest cells end up in a, as the depth is even.
        if (range.rise == 1) ramp<true, 1>(t, b, a, at);
        else ramp<true, 2>(t, a, b, at);
        t += range.rise * (DEPTH - 1);

        if ((end - t) & 1) {
            prepare_costs(t, t + 1);
            single_step<Outside::None>(t++, a, b, at);
        }
        while (t < end) {
            const Index stop = prepare_costs(t, smaller(end, larger(horizon, t + 2)));
            do double_step<Outside::None>(t, a, b, at);
            while ((t += 2) < stop);
            if (t < horizon) continue;
            if (!any_within(a, b, a[0], cutoff)) {
                if constexpr (COUNTS) word = at.word;
                return t;
            }
            horizon = t + 4;
        }

        prepare_costs(t, t + (range.fall - 1) * (DEPTH - 1));
        current[0] = a[0];
        if (range.fall == 1) ramp<false, 1>(t, a, b, at);
        else ramp<false, 2>(t, a, b, at);
        if constexpr (COUNTS) word = at.word;
        return t + range.fall * (DEPTH - 1);
    }

    static LVQ_INLINE V above(V from_edge, V last_row) {
        if constexpr (ONE_PAIR) return shift_in(from_edge, last_row);
        else return from_edge;
    }

    // What a step needs, as locals: a store to the edge could alias the members.
    struct Cursor {
        const V *rows, *relevance;
        const V* columns;  // these three move along with the steps
        V *edge, *cells;
        Words* words;
        std::size_t taken;  // steps since the strip's start
        V corner, minus_one, penalty;
        Words word;
        Ints step;
        std::uint32_t* masks;  // those of this step
    };

    LVQ_INLINE Cursor cursor(Index t) const {
        Cursor at = {rows, relevance, columns + t * (TABLED ? 0 : CHANNELS), edge + t,
                     keep == Keep::Cells ? cells + (t - start) * DEPTH : nullptr, words, std::size_t(t - start),
                     ONE_PAIR ? corner : V{}, broadcast<T>(-1), penalty, word, Ints{} + static_cast<std::int32_t>(t),
                     MASKS ? reinterpret_cast<std::uint32_t*>(words) + (t - start) * DEPTH : nullptr};
        if constexpr (costs == Costs::Direct) materialise(at.minus_one);
        return at;
    }

    // For Direct, the difference that is yet to be squared.
    LVQ_INLINE V cost_of(Index t, int r, const Cursor& at) const {
        if constexpr (costs == Costs::Direct) {
            return gap(at.rows[r], at.columns[-r], at.minus_one);
        } else if constexpr (costs == Costs::Triple) {
            V sum;
            LVQ_UNROLL for (int c = 0; c < 3; ++c) {
                const V apart = at.columns[c - 3 * r] - at.rows[3 * r + c];
                const V weighted = apart * at.relevance[3 * r + c];
                sum = c ? multiply_add(weighted, apart, sum) : weighted * apart;
            }
            return sum;
        } else {
            return table[t & (TABLE_STEPS - 1)][r];
        }
    }

    // Step t of the rows [TOP, BOTTOM): from the cells of the last two steps, overwriting the older.
    template <Outside outside, int TOP = 0, int BOTTOM = DEPTH>
    LVQ_INLINE void step(Index t, const V (&last)[DEPTH], V (&older)[DEPTH], Cursor& at) const {
        const V top = above(at.edge[0], last[DEPTH - 1]);
        if constexpr (COUNTS) at.word <<= 8;
        // Bottom up, so that a cell is overwritten only after the row below has read it.
        LVQ_UNROLL for (int r = DEPTH - 1; r >= 0; --r) {
            if (r < TOP || r >= BOTTOM || (outside == Outside::Rows && (t < row_first[r] || t > row_last[r]))) {
                older[r] = broadcast<T>(INFINITY);
                continue;
            }
            const V diagonal = r ? older[r - 1] : ONE_PAIR ? at.corner : at.edge[-1];
            V up = r ? last[r - 1] : top, left = last[r];
            if constexpr (costs == Costs::Penalised || costs == Costs::Triple) up += at.penalty, left += at.penalty;
            const V from_above = minimum(diagonal, up);
            const V best = minimum(from_above, left);

            // Ties go to the diagonal, then to the row above.
            if constexpr (MASKS) {
                mark_equal(at.masks + 3 - r, best, diagonal, from_above);
            } else if constexpr (COUNTS) {
                at.word = count_equal(at.word, 2 * r, best, diagonal, from_above);
                materialise(at.word);
            }

            V cost = cost_of(t, r, at);
            if constexpr (outside == Outside::Lanes) {
                const Ints beyond = (lane_first[r] > at.step) | (at.step > lane_last[r]);
                cost = select(beyond, broadcast<T>(INFINITY), cost);
            }
            older[r] = costs == Costs::Direct ? multiply_add(cost, cost, best) : cost + best;
            materialise(older[r]);
            if constexpr (keep == Keep::Cells) at.cells[r] = older[r];
        }
        if constexpr (ONE_PAIR) at.corner = top;
        at.edge[1 - HEIGHT] = older[DEPTH - 1];
        if constexpr (MASKS) at.masks += DEPTH;
        if constexpr (COUNTS) at.words[at.taken++ >> 2] = at.word;
        if constexpr (keep == Keep::Cells) at.cells += DEPTH;
        if constexpr (!TABLED) at.columns += CHANNELS;
        at.step += 1, ++at.edge;
    }

    // The newest cells are in `a`, before and after.
    template <Outside outside>
    LVQ_INLINE void single_step(Index t, V (&a)[DEPTH], V (&b)[DEPTH], Cursor& at) const {
        V newest[DEPTH];
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) newest[r] = a[r], a[r] = b[r], b[r] = newest[r];
        step<outside>(t, b, a, at);
    }

    // Two steps swap the roles of a and b, so that no register is copied.
    template <Outside outside>
    LVQ_INLINE void double_step(Index t, V (&a)[DEPTH], V (&b)[DEPTH], Cursor& at) const {
        step<outside>(t, a, b, at);
        step<outside>(t + 1, b, a, at);
    }

    // The steps in which the rows join, or leave, one in every `PACE` steps.
    template <bool JOINING, int PACE> LVQ_INLINE void ramp(Index t, V (&a)[DEPTH], V (&b)[DEPTH], Cursor& at) {
        ramp_steps<JOINING, PACE>(t, a, b, at, std::make_integer_sequence<int, PACE * (DEPTH - 1)>{});
    }

    template <bool JOINING, int PACE, int... TAKEN>
    LVQ_INLINE void ramp_steps(Index t, V (&a)[DEPTH], V (&b)[DEPTH], Cursor& at, std::integer_sequence<int, TAKEN...>) {
        (ramp_step<JOINING, PACE, TAKEN / PACE + 1>(t + TAKEN, TAKEN % 2 ? b : a, TAKEN % 2 ? a : b, at), ...);
    }

    template <bool JOINING, int PACE, int ROWS>
    LVQ_INLINE void ramp_step(Index t, V (&last)[DEPTH], V (&older)[DEPTH], Cursor& at) {
        step<Outside::None, JOINING ? 0 : ROWS, JOINING ? ROWS : DEPTH>(t, last, older, at);
        if constexpr (!JOINING && PACE == 1) current[ROWS] = older[ROWS];
    }

    template <Outside outside> __attribute__((noinline)) void recur(Index t, Index to) {
        Cursor at = cursor(t);
        V a[DEPTH], b[DEPTH];
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) a[r] = current[r], b[r] = previous[r];
        if ((to - t) & 1) single_step<outside>(t++, a, b, at);
        for (; t < to; t += 2) double_step<outside>(t, a, b, at);
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) current[r] = a[r], previous[r] = b[r];
        if constexpr (ONE_PAIR) corner = at.corner;
        if constexpr (COUNTS) word = at.word;
    }

    // Makes the costs ready for as many of the steps [from, to) as fit, and returns their end.
    // The table then reaches an even number of steps past `from`.
    LVQ_INLINE Index prepare_costs(Index from, Index to) {
        if constexpr (TABLED) {
            to = smaller(to, from + TABLE_STEPS - 2 * DEPTH);
            const Index even = to + ((to - from) & 1);
            if (relevance) tabulate<true>(even);
            else tabulate<false>(even);
        }
        return to;
    }

    // Squared differences summed over the channels, two columns at a time.
    template <bool weighted> __attribute__((noinline)) void tabulate(Index stop) {
        const Index stride = channels;
        const V* const p = rows;
        const V* const w = relevance;
        Index column = tabled;
        for (; column < stop; column += 2) {
            const V* const x = columns + column * stride;
            V sums[2][DEPTH] = {};
            Index c = 0;
            do {
                const V pair[2] = {x[c], x[stride + c]};
                LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) {
                    V value = p[r * stride + c], weight = weighted ? w[r * stride + c] : value;
                    materialise(value);
                    if constexpr (weighted) materialise(weight);
                    LVQ_UNROLL for (int k = 0; k < 2; ++k) {
                        const V apart = pair[k] - value;
                        sums[k][r] = multiply_add(weighted ? apart * weight : apart, apart, sums[k][r]);
                        materialise(sums[k][r]);
                    }
                }
            } while (++c < stride);
            LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) {
                LVQ_UNROLL for (int k = 0; k < 2; ++k) {
                    table[(column + k + r) & (TABLE_STEPS - 1)][r] = sums[k][r];
                }
            }
        }
        tabled = column;
    }
};
