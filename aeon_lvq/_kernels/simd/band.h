// The cells that a path may visit. band.cpp holds the only formulas for them.
#pragma once

#include <cstdint>

#include "series.h"

namespace lvq {

// A row's allowed columns, both included. Neither falls from one row to the next.
struct Span {
    std::int32_t first, last;
};

struct Band {
    double window;  // Sakoe and Chiba's; 1 allows every path
    double slope;   // if not negative, Itakura's parallelogram takes the window's place
};

bool allows_every_path(Band band);
// How far from the diagonal a path may stray, along the longer series.
Index band_radius(Band band, Index rows, Index columns);
// Writes a span for each row. Throws std::invalid_argument if they hold no path.
void fill_spans(Band band, Index rows, Index columns, Span* spans);

}  // namespace lvq
