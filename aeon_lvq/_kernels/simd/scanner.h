// A query against a series of any length, in memory linear in the query.
//
// The query's strips all advance to the same anti-diagonal, and wait there for the next
// stretch of the series. Between stretches a strip keeps only its registers.
#pragma once

template <Costs costs> class VectorScanner final : public Scanner {
    using V = Doubles;
    using Passing = Strip<double, Layout::AntiDiagonal, costs, Keep::Nothing>;
    using Keeping = Strip<double, Layout::AntiDiagonal, costs, Keep::Cells>;
    static constexpr int DEPTH = Keeping::DEPTH, HEIGHT = Keeping::HEIGHT;

    struct Waiting {
        V current[DEPTH], previous[DEPTH], corner;
    };

public:
    VectorScanner(Series query, Index channel_count, bool open_start, Poll poll)
        : space({channel_count, {1, -1}, 0}, poll), channels(channel_count),
          strips((query.length + HEIGHT - 1) / HEIGHT), last_row((query.length - 1) % HEIGHT),
          above(open_start ? 0 : INFINITY), rows(space.rows.template dealt<DEPTH>(query, strips)) {
        const V never = broadcast<double>(INFINITY);
        Waiting* const all = waiting.reserve(strips);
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
        keeping.cells = space.cells.reserve(steps * DEPTH);
        for (Index s = 0; s < strips; ++s) {
            const Index at = overlap() - s * HEIGHT;
            if (s + 1 < strips) resume(passing, s, columns + at * channels, edge + at, steps);
            else resume(keeping, s, columns + at * channels, edge + at, steps);
            const Waiting& state = waiting.data()[s];
            least = cheaper(least, state.corner);
            for (int r = 0; r < DEPTH; ++r) least = cheaper(least, cheaper(state.current[r], state.previous[r]));
            space.count_work(steps * DEPTH * channels);
        }
        for (Index t = 0; t < steps; ++t) last_costs[t] = keeping.cell(last_row, t);

        double frontier = INFINITY;
        for (int lane = 0; lane < LANES<double>; ++lane) frontier = smaller(frontier, least[lane]);
        return frontier;
    }

private:
    template <class Rows> void resume(Rows& strip, Index s, const V* columns, V* edge, Index steps) {
        Waiting& state = waiting.data()[s];
        strip.rows = rows + s * DEPTH * channels, strip.relevance = nullptr;
        strip.columns = columns, strip.channels = channels, strip.edge = edge;
        // The lower rows are amid the columns before, so those are tabled again.
        strip.start = 0, strip.tabled = -DEPTH;
        for (int r = 0; r < DEPTH; ++r) strip.current[r] = state.current[r], strip.previous[r] = state.previous[r];
        strip.corner = state.corner;
        edge[-HEIGHT] = state.current[DEPTH - 1];
        strip.template advance<Outside::None>(0, steps);
        for (int r = 0; r < DEPTH; ++r) state.current[r] = strip.current[r], state.previous[r] = strip.previous[r];
        state.corner = strip.corner;
    }

    Workspace<double> space;
    const Index channels, strips, last_row;
    const double above;  // the row above the table
    const V* const rows;
    Scratch<Waiting> waiting;
    Passing passing;
    Keeping keeping;
};

Scanner* new_scanner(Series query, Index channels, bool open_start, Poll poll) {
    if (channels == 1) return new VectorScanner<Costs::Direct>(query, channels, open_start, poll);
    return new VectorScanner<Costs::Tabled>(query, channels, open_start, poll);
}
