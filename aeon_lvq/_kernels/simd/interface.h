// What Cython sees of the SIMD code. No vector type crosses this boundary, so each
// instruction set can be compiled apart and chosen at run time.
#pragma once

#include <cstdint>

#include "band.h"
#include "dispatch.h"
#include "series.h"

namespace lvq {

constexpr int MAX_LANES = 16;

// A distance of at most `cutoff` is exact. A larger one is reported as infinity,
// which lets the sweep skip every cell above the cutoff.
struct Pair {
    Series rows;  // the prototype: only its relevance counts
    Series columns;
    double cutoff;
};

struct Metric {
    Index channels;
    Band band;
    double penalty;  // added to each step off the diagonal
};

// The steps into each swept cell, two bits each: 2 diagonal, 1 from the row above,
// 0 from the column before. Cell (i, j) is number
//     origins[i >> strip_shift] + 4 * (j + i % (1 << strip_shift)) + 3 - i % 4
// of its lane, and a word holds sixteen cells, the first in its top bits. If there is a `walk`,
// a word holds one cell of every lane instead: lane k's step is the sum of bits k and 16 + k.
struct Trace {
    const std::uint32_t* words;  // null if the diagonal is the only path
    const Index* origins;
    Index cells;
    int strip_shift;
    int words_per_vector;
    int words_per_lane;
    bool one_pair;  // row i is in lane (i / 4) % lanes, not in its pair's lane
    // Each head points at a cell, as its row and column. Writes the cells before it downwards,
    // until the first row or column, and moves the head along.
    void (*walk)(const Trace& trace, int count, std::int32_t** heads);
};

// Room for every `row_step`-th row of a table, and every `column_step`-th cell of those.
struct Table {
    double* cells;
    Index row_step, column_step;
};

// Series that take the place of a batch's columns, one after another.
struct Turns {
    const Series* series;
    Index count;
};

// Called every few hundredths of a second; not zero to stop the work.
using Poll = int (*)();

class Sweeper {
public:
    virtual ~Sweeper() = default;
    virtual int lanes() const = 0;
    // Aligns the first few of `count` pairs and returns how many, at most lanes().
    // The result for a pair does not depend on its neighbours, to the last bit.
    virtual Index run(const Pair* pairs, Index count, double* distances, Trace* trace) = 0;
    // Writes the allowed cells of one pair's table, in double. For a metric with no penalty.
    virtual void fill(const Pair& pair, Table table) = 0;
    // Series are recognised by address: call this when their values may have changed.
    virtual void invalidate() = 0;
    // Aligns lanes() pairs that have one shape, the same columns and no cutoff, and then their rows
    // with each of `turns`, which are as long as those columns. Writes lanes() distances each time.
    // False, with nothing done, if such pairs are better left to run().
    virtual bool run_in_turns(const Pair* pairs, Turns turns, double* distances) = 0;
};

// Aligns a query with a series that comes a stretch at a time. With an open start a path
// may begin at any point of the series; otherwise at the first.
class Scanner {
public:
    virtual ~Scanner() = default;
    // How many points of the stretch before each stretch must repeat. At first, any finite ones.
    virtual Index overlap() const = 0;
    // Writes a cost for each new point: that of the best path which ends as many points
    // earlier as the query has after its first. Returns a cost that no later one
    // undercuts, unless the start is open.
    virtual double advance(Series stretch, double* costs) = 0;
};

// A series, and the range of the values that each point of a prototype can be matched to.
struct Envelope {
    const double* values;
    const double* floor;
    const double* ceiling;
    Index size;  // of each: channels times length
};

struct Bounds {
    double lower;  // LB_Keogh: the squares by which the prototype leaves the envelope
    double upper;  // the cost of the diagonal path
};

struct InstructionSet {
    const char* name;
    Sweeper* (*new_sweeper)(Metric metric, bool in_double, Poll poll);
    Scanner* (*new_scanner)(Series query, Index channels, bool open_start, Poll poll);
    Bounds (*bounds)(Series prototype, const Envelope& x);
};

LVQ_DISPATCH_UP_TO_AVX512(InstructionSet, dtw_kernels)

}  // namespace lvq
