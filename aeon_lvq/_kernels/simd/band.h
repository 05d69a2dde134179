// The cells that a window allows.
//
// With a = rows - 1 and b = columns - 1, cell (i, j) is allowed if |i b - j a| <= slack.
// The slack is the window's radius along the longer series, and never less than the
// half cell that keeps a path connected. Equal lengths give |i - j| <= radius.
#pragma once

class Band {
public:
    Band() = default;

    Band(Index rows, Index columns, double window) : a(larger<Index>(rows - 1, 1)) {
        const std::int64_t b = columns - 1;
        const std::int64_t slack =
            rows == 1 ? b
                      : larger(radius(rows, columns, window) * smaller(a, b), larger(a, b) / 2);
        whole_step = b / a;
        part_step = b % a;
        high = slack / a;
        high_part = slack % a;
        low = -high;
        low_part = a - 1 - high_part;
    }

    static std::int64_t radius(Index rows, Index columns, double window) {
        return static_cast<std::int64_t>(window * larger(rows, columns));
    }

    // About how many cells of a row are allowed, and never too few.
    static Index width(Index rows, Index columns, double window) {
        if (window >= 1) return columns;
        return smaller<Index>(columns, 2 * radius(rows, columns, window) + columns / rows + 2);
    }

    // The current row's first and last column; either may lie outside the table.
    Index first() const { return low; }
    Index last() const { return high; }

    void next_row() {
        advance(low, low_part);
        advance(high, high_part);
    }

private:
    void advance(std::int64_t& whole, std::int64_t& part) const {
        part += part_step;
        const bool carry = part >= a;
        whole += whole_step + carry;
        part -= carry ? a : 0;
    }

    std::int64_t a, whole_step, part_step, low, low_part, high, high_part;
};
