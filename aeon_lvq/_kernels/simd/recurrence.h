// The DTW recurrence, written once.
//
// A cell needs its left neighbour, so a row alone waits on itself. A strip of rows
// advances together instead, each a column behind the one above: the cells of one
// step lie on an anti-diagonal, are independent, and never leave the registers.
#pragma once

enum class Costs {
    Direct,     // one channel and nothing else: squared inside the recurrence
    Tabled,     // computed ahead, so that each load serves several cells
    Penalised,  // the same, and steps off the diagonal cost extra
};

// Which cells of a step may lie outside the band.
enum class Outside {
    None,
    Rows,   // whole rows: all lanes have one band, and a branch skips the work
    Lanes,  // any lane of any row
};

template <class T, Layout layout, Costs costs, bool record> struct Strip {
    using V = Vector<T>;
    static constexpr bool ONE_PAIR = layout == Layout::AntiDiagonal;
    // Rows a lane. Six hide the latency of a cell; four leave registers for the rest.
    static constexpr int DEPTH = costs == Costs::Direct && !record && !ONE_PAIR ? 6 : 4;
    static constexpr int HEIGHT = ONE_PAIR ? DEPTH * LANES<T> : DEPTH;
    static constexpr Index TABLE_STEPS = 64;

    // Given: what to sweep.
    const V* rows;       // [row of the strip][channel]
    const V* relevance;  // the same, or null
    const V* columns;    // [step][channel]
    Index channels;
    V penalty;
    V* edge;  // [column]: the row above the strip, overwritten by the strip's last row
    Words* words;  // where the steps are recorded
    // Each row's part of the band: for all lanes, or for each.
    Index row_first[DEPTH], row_last[DEPTH];
    Ints lane_first[DEPTH], lane_last[DEPTH];

    // Kept between calls of advance().
    V current[DEPTH], previous[DEPTH];
    V corner;  // above and left of the first row; with a pair a lane, the edge has it
    Words word;
    Index start, tabled;
    V table[costs == Costs::Direct ? 1 : TABLE_STEPS][DEPTH];

    void begin(Index step) {
        for (int r = 0; r < DEPTH; ++r) current[r] = previous[r] = broadcast<T>(INFINITY);
        corner = above(edge[step - 1], current[0]);
        word = Words{};
        start = tabled = step;
        if constexpr (costs != Costs::Direct) {
            // Rows that have not reached the first column yet read these.
            for (int s = 0; s < DEPTH - 1; ++s)
                for (int r = 0; r < DEPTH; ++r) table[(step + s) & (TABLE_STEPS - 1)][r] = V{};
        }
    }

    // Takes the steps [from, to).
    template <Outside outside> void advance(Index from, Index to) {
        if constexpr (costs == Costs::Direct) {
            recur<outside>(from, to);
        } else {
            while (from < to) {
                const Index stop = smaller(to, from + TABLE_STEPS - 2 * DEPTH);
                if (relevance) tabulate<true>(stop);
                else tabulate<false>(stop);
                recur<outside>(from, stop);
                from = stop;
            }
        }
    }

    // Completes the last word, and returns the number of words written.
    Index finish_record(Index step) {
        const Index steps = step - start;
        if (steps % 4) words[steps / 4] = word << (8 * (4 - steps % 4));
        return (steps + 3) / 4;
    }

    bool has_cell_within(V cutoff) const {
        V least = ONE_PAIR ? corner : current[0];
        for (int r = 0; r < DEPTH; ++r) least = cheaper(least, cheaper(current[r], previous[r]));
        return any((Ints)(least <= cutoff));
    }

private:
    static LVQ_INLINE V above(V from_edge, V last_row) {
        if constexpr (ONE_PAIR) return shift_in(from_edge, last_row);
        else return from_edge;
    }

    // What the steps need, as locals: a store to the edge could alias the members.
    struct Cursor {
        const V *rows, *columns;
        V* edge;
        Words* words;
        Index start;
        V corner, minus_one;
        Words word;
        Ints step;
    };

    // Step t: from the cells of the last two steps, overwriting the older.
    template <Outside outside>
    LVQ_INLINE void step(Index t, const V (&last)[DEPTH], V (&older)[DEPTH], Cursor& at) const {
        const V top = above(at.edge[t], last[DEPTH - 1]);
        Words code = {};
        // Bottom up, so that a cell is overwritten only after the row below has read it.
        LVQ_UNROLL for (int r = DEPTH - 1; r >= 0; --r) {
            if (outside == Outside::Rows && (t < row_first[r] || t > row_last[r])) {
                older[r] = broadcast<T>(INFINITY);
                code <<= 2;
                continue;
            }
            const V diagonal = r ? older[r - 1] : ONE_PAIR ? at.corner : at.edge[t - 1];
            V up = r ? last[r - 1] : top, left = last[r];
            if constexpr (costs == Costs::Penalised) up += penalty, left += penalty;
            const V from_above = cheaper(diagonal, up);
            const V best = cheaper(from_above, left);

            // Ties go to the diagonal, then to the row above. True is -1.
            if constexpr (record) {
                code = (code << 2) - (Words)(equal(best, diagonal) + equal(best, from_above));
                settle(code);
            }

            V cost;
            if constexpr (costs == Costs::Direct) cost = gap(at.rows[r], at.columns[t - r], at.minus_one);
            else cost = table[t & (TABLE_STEPS - 1)][r];
            if constexpr (outside == Outside::Lanes) {
                const Ints beyond = (lane_first[r] > at.step) | (at.step > lane_last[r]);
                cost = select(beyond, broadcast<T>(INFINITY), cost);
            }
            older[r] = costs == Costs::Direct ? multiply_add(cost, cost, best) : cost + best;
            settle(older[r]);
        }
        if constexpr (ONE_PAIR) at.corner = top;
        at.step += 1;
        at.edge[t - (HEIGHT - 1)] = older[DEPTH - 1];
        if constexpr (record) at.words[(t - at.start) >> 2] = at.word = at.word << 8 | code;
    }

    template <Outside outside> __attribute__((noinline)) void recur(Index t, Index to) {
        const Ints first = Ints{} + static_cast<std::int32_t>(t);
        Cursor at = {rows, columns, edge, words, start, ONE_PAIR ? corner : V{}, broadcast<T>(-1), word, first};
        settle(at.minus_one);
        V a[DEPTH], b[DEPTH];
        if ((to - t) & 1) {
            LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) b[r] = current[r], a[r] = previous[r];
            step<outside>(t++, b, a, at);
        } else {
            LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) a[r] = current[r], b[r] = previous[r];
        }
        // Two steps a turn swap the roles of a and b, so that no register is copied.
        for (; t < to; t += 2) {
            step<outside>(t, a, b, at);
            step<outside>(t + 1, b, a, at);
        }
        LVQ_UNROLL for (int r = 0; r < DEPTH; ++r) current[r] = a[r], previous[r] = b[r];
        if constexpr (ONE_PAIR) corner = at.corner;
        if constexpr (record) word = at.word;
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
                    settle(value);
                    if constexpr (weighted) settle(weight);
                    LVQ_UNROLL for (int k = 0; k < 2; ++k) {
                        const V apart = pair[k] - value;
                        sums[k][r] = multiply_add(weighted ? apart * weight : apart, apart, sums[k][r]);
                        settle(sums[k][r]);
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
