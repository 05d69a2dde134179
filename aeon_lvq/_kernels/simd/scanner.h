// A query against a series of any length, in memory linear in the query.
//
// The query's strips all advance to the same anti-diagonal, and wait there for the next
// stretch of the series. Between stretches a strip keeps only its registers.
#pragma once

template <Costs costs> class VectorScanner final : public Scanner {
    using V = Doubles;
    using InnerStrip = Strip<double, Layout::AntiDiagonal, costs, Keep::Nothing>;
    using LastStrip = Strip<double, Layout::AntiDiagonal, costs, Keep::Cells>;
    static constexpr int DEPTH = LastStrip::DEPTH, HEIGHT = LastStrip::HEIGHT;

    struct StripState {
        V current[DEPTH], previous[DEPTH], corner;
    };

public:
    VectorScanner(Series query, Index channel_count, bool open_start, Poll poll)
        : space({channel_count, {1, -1}, 0}, poll), channels(channel_count),
          strips((query.length + HEIGHT - 1) / HEIGHT), last_row((query.length - 1) % HEIGHT),
          above(open_start ? 0 : INFINITY), rows(space.rows.template interleaved<DEPTH>(query, strips)) {
        const V never = broadcast<double>(INFINITY);
        StripState* const all = states.reserve(strips);
        for (Index s = 0; s < strips; ++s) {
            for (int r = 0; r < DEPTH; ++r) all[s].current[r] = all[s].previous[r] = never;
            all[s].corner = never;
        }
        all[0].corner[0] = 0;
    }

    Index overlap() const override { return strips * HEIGHT; }

    double advance(Series stretch, double* last_costs) override {
        const Index steps = stretch.length - overlap();
        const V* columns = space.columns.delayed(stretch, DEPTH, stretch.length + HEIGHT + 2);
        // A strip writes a height to the left of where it reads, and the next reads there.
        V* const edge = space.edge.reserve(stretch.length + 1) + 1;
        for (Index t = overlap() - 1; t < stretch.length; ++t) edge[t] = broadcast(above);

        V least = broadcast<double>(INFINITY);
        last_strip.cells = space.cells.reserve(steps * DEPTH);
        for (Index s = 0; s < strips; ++s) {
            const Index at = overlap() - s * HEIGHT;
            if (s + 1 < strips) resume(inner_strip, s, columns + at * channels, edge + at, steps);
            else resume(last_strip, s, columns + at * channels, edge + at, steps);
            const StripState& state = states.data()[s];
            least = minimum(least, state.corner);
            for (int r = 0; r < DEPTH; ++r) least = minimum(least, minimum(state.current[r], state.previous[r]));
            space.count_work(steps * DEPTH * channels);
        }
        for (Index t = 0; t < steps; ++t) last_costs[t] = last_strip.cell(last_row, t);

        double frontier = INFINITY;
        for (int lane = 0; lane < LANES<double>; ++lane) frontier = smaller(frontier, least[lane]);
        return frontier;
    }

private:
    template <class Rows> void resume(Rows& strip, Index s, const V* columns, V* edge, Index steps) {
        StripState& state = states.data()[s];
        strip.rows = rows + s * DEPTH * channels, strip.relevance = nullptr;
        strip.columns = columns, strip.channels = channels, strip.edge = edge;
        // The lower rows are amid the columns before, so those are tabled again.
        strip.start = 0, strip.tabled = -DEPTH;
        for (int r = 0; r < DEPTH; ++r) strip.current[r] = state.current[r], strip.previous[r] = state.previous[r];
        strip.corner = state.corner;
        edge[-HEIGHT] = state.current[DEPTH - 1];
        strip.advance(Outside::None, 0, steps);
        for (int r = 0; r < DEPTH; ++r) state.current[r] = strip.current[r], state.previous[r] = strip.previous[r];
        state.corner = strip.corner;
    }

    Workspace<double> space;
    const Index channels, strips, last_row;
    const double above;  // the row above the table
    const V* const rows;
    Scratch<StripState> states;
    InnerStrip inner_strip;
    LastStrip last_strip;
};

Scanner* new_scanner(Series query, Index channels, bool open_start, Poll poll) {
    if (channels == 1) return new VectorScanner<Costs::Direct>(query, channels, open_start, poll);
    return new VectorScanner<Costs::Tabled>(query, channels, open_start, poll);
}
