// Memory and settings that outlive one sweep.
#pragma once

struct Interrupted {};

LVQ_INLINE bool same_lengths(const Pair& a, const Pair& b) {
    return a.rows.length == b.rows.length && a.columns.length == b.columns.length;
}

// The spans of the last shape that was asked for, which is often the next.
class Spans {
public:
    const Span* of(Band band, const Pair& pair) {
        if (pair.rows.length != rows || pair.columns.length != columns) {
            rows = 0;
            fill_spans(band, pair.rows.length, pair.columns.length, scratch.reserve(pair.rows.length));
            rows = pair.rows.length, columns = pair.columns.length;
        }
        return scratch.data();
    }

private:
    Scratch<Span> scratch;
    Index rows = 0, columns = 0;
};

template <class T> struct Workspace {
    using V = Vector<T>;

    Workspace(Metric metric_, Poll poll_)
        : metric(metric_), banded(!allows_every_path(metric.band)), poll(poll_),
          rows(metric.channels, 0), relevance(metric.channels, 1), columns(metric.channels, INFINITY) {}

    void count_work(Index operations) {
        if ((work += operations) < (1 << 25)) return;
        work = 0;
        if (poll && poll()) throw Interrupted{};
    }

    void invalidate() {
        rows.invalidate();
        relevance.invalidate();
        columns.invalidate();
    }

    bool only_diagonal(const Pair& pair) const {
        const Index length = pair.rows.length;
        return length == pair.columns.length &&
               (length == 1 || (banded && band_radius(metric.band, length, length) == 0));
    }

    // About how many cells of a row are allowed, and never too few.
    Index width(Index row_count, Index column_count) const {
        if (!banded) return column_count;
        const Index radius = band_radius(metric.band, row_count, column_count);
        return smaller(column_count, 2 * radius + column_count / row_count + 2);
    }

    const Metric metric;
    const bool banded;
    const Poll poll;
    Index work = 0;
    PackedSeries<T> rows, relevance, columns;
    Spans spans[LANES<T>];
    Scratch<V> edge, cells;
    Scratch<Words> words;
    Scratch<Index> origins;
};
