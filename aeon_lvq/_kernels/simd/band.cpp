#include "band.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <string>
#include <vector>

namespace lvq {
namespace {

Span clipped(std::int64_t first, std::int64_t last, Index columns) {
    return {static_cast<std::int32_t>(std::clamp<std::int64_t>(first, 0, columns)),
            static_cast<std::int32_t>(std::clamp<std::int64_t>(last, -1, columns - 1))};
}

// With a = rows - 1 and b = columns - 1, cell (i, j) is allowed if |i b - j a| <= slack.
// The slack is the radius along the longer series, and never less than the half cell
// that keeps a path connected. Equal lengths give |i - j| <= radius.
void fill_window(std::int64_t radius, Index rows, Index columns, Span* spans) {
    const std::int64_t a = rows - 1, b = columns - 1;
    const std::int64_t slack = std::max(radius * std::min(a, b), std::max(a, b) / 2);
    // Quotients by a are carried from row to row, which spares two divisions each.
    const std::int64_t whole_step = b / a, part_step = b % a;
    std::int64_t high = slack / a, high_part = slack % a, low = -high, low_part = a - 1 - high_part;
    const auto advance = [&](std::int64_t& whole, std::int64_t& part) {
        part += part_step;
        const bool carry = part >= a;
        whole += whole_step + carry;
        part -= carry ? a : 0;
    };
    for (Index i = 0; i < rows; ++i, advance(low, low_part), advance(high, high_part)) {
        spans[i] = clipped(low, high, columns);
    }
}

// Between the lines of the steepest and the flattest slope from either corner, for
// rows >= columns. The slopes, and the rounding to hundredths, give aeon's cells.
void fill_parallelogram(double share, Index rows, Index columns, Span* spans) {
    const double slope = std::floor(share * columns);
    if (slope < 1) return std::fill(spans, spans + rows, Span{0, -1});
    const double steep = std::max(slope * ((columns - 1.0) / (rows - 2.0)), 1.0);
    const double flat = std::min(1 / slope * ((columns - 2.0) / (rows - 1.0)), 1.0);
    const auto rounded = [](double value) { return std::nearbyint(value * 100) / 100; };
    for (Index i = 0; i < rows; ++i) {
        const double back = i - (rows - 1);
        const double first = std::ceil(rounded(std::max(flat * i, steep * back + columns - 1)));
        const double end = std::floor(rounded(std::min(steep * i + 1, flat * back + columns)));
        spans[i] = clipped(first, steep == 1 ? first : end - 1, columns);
    }
}

bool holds_path(const Span* spans, Index rows, Index columns) {
    bool connected = spans[0].first == 0 && spans[rows - 1].last == columns - 1;
    for (Index i = 0; i < rows; ++i) {
        connected = connected && spans[i].first <= spans[i].last &&
                    (i == 0 || spans[i].first <= spans[i - 1].last + 1);
    }
    return connected;
}

void transpose(const std::vector<Span>& of_columns, Index rows, Span* spans) {
    const std::int32_t columns = of_columns.size();
    Span span = {0, 0};
    for (Index i = 0; i < rows; ++i) {
        while (of_columns[span.first].last < i) ++span.first;
        while (span.last + 1 < columns && of_columns[span.last + 1].first <= i) ++span.last;
        spans[i] = span;
    }
}

}  // namespace

bool allows_every_path(Band band) { return band.slope < 0 && band.window >= 1; }

Index band_radius(Band band, Index rows, Index columns) {
    return static_cast<Index>((band.slope < 0 ? band.window : 1) * std::max(rows, columns));
}

void fill_spans(Band band, Index rows, Index columns, Span* spans) {
    const Index longer = std::max(rows, columns), shorter = std::min(rows, columns);
    if (shorter == 1 || (band.slope >= 0 && longer == 2)) {
        return std::fill(spans, spans + rows, clipped(0, columns, columns));
    }
    if (band.slope < 0) return fill_window(band_radius(band, rows, columns), rows, columns, spans);

    // Always laid along the longer series, so that swapping the two changes nothing.
    std::vector<Span> along_longer(longer);
    fill_parallelogram(band.slope, longer, shorter, along_longer.data());
    if (!holds_path(along_longer.data(), longer, shorter)) {
        throw std::invalid_argument("itakura_max_slope allows no path between series of lengths " +
                                    std::to_string(rows) + " and " + std::to_string(columns) +
                                    "; raise it, or use a window");
    }
    if (rows < columns) transpose(along_longer, rows, spans);
    else std::copy(along_longer.begin(), along_longer.end(), spans);
}

}  // namespace lvq
