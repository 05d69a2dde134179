// One pair of equal lengths with a step penalty, in float: the last few distances
// of an elastic prediction, which are too few to give each lane a pair.
//
// Strips of one pair waste half of their steps on a band's edges. Here the lanes lie across the
// band instead, and go down it two anti-diagonals a turn: one of `radius` cells, then one of
// radius + 1 in the same rows. The arithmetic is the strips', and so is every bit of the result.
#pragma once

class Wavefront {
    using V = Floats;
    static constexpr int W = LANES<float>;
    // A path moves at most a slot a turn, so in this many turns it crosses half a vector.
    static constexpr int TURNS_BETWEEN_CHECKS = W / 2;

public:
    static bool takes(const Metric& metric, const Pair& pair) {
        return metric.penalty > 0 && metric.band.slope < 0 && pair.rows.length == pair.columns.length;
    }

    // About the time of a row, where that of a pair a lane is its width.
    static Index effort(Index width) { return larger<Index>(3 * (width / 2 / W) + 4, 9); }

    Wavefront(Workspace<float>& workspace, const Pair& pair)
        : space(workspace), length(pair.rows.length),
          radius(smaller(band_radius(space.metric.band, length, length), length - 1)),
          vectors(radius / W + 1), margin(radius / 2 + W + 1), stride(length + 2 * margin),
          // Finite, so that the cells outside the table never count as within it.
          cutoff(smaller<float>(pair.cutoff, __FLT_MAX__)) {
        const Index numbers = 3 * space.metric.channels * stride;
        shorter = space.cells.reserve(2 * vectors + 1 + numbers / W + 1);
        longer = shorter + vectors;
        for (Index v = 0; v < 2 * vectors + 1; ++v) shorter[v] = broadcast<float>(INFINITY);
        padded = reinterpret_cast<float*>(longer + vectors + 1);
        for (Index c = 0; c < space.metric.channels; ++c) {
            pad<false>(pair.rows, pair.rows.values, c, -INFINITY, padded + 3 * c * stride);
            pad<false>(pair.rows, pair.rows.relevance, c, 1, padded + (3 * c + 1) * stride);
            pad<true>(pair.columns, pair.columns.values, c, INFINITY, padded + (3 * c + 2) * stride);
        }
    }

    double run() {
        // The main diagonal keeps its slot from turn to turn.
        float& diagonal = reinterpret_cast<float*>(radius % 2 ? shorter : longer)[radius / 2];
        diagonal = 0;
        Index begin = radius / 2 / W, end = begin + 1;
        for (Index turn = 0; turn < length; turn += TURNS_BETWEEN_CHECKS) {
            if (!find_live(begin, end)) return INFINITY;
            const Index stop = smaller(length, turn + TURNS_BETWEEN_CHECKS);
            if (space.metric.channels == 3) take_turns<3>(turn, stop, begin, end);
            else take_turns<0>(turn, stop, begin, end);
            space.count_work(W * (end - begin) * space.metric.channels);
        }
        return diagonal <= cutoff ? diagonal : INFINITY;
    }

private:
    template <bool reversed> void pad(const Series& series, const void* values, Index channel, float padding, float* out) const {
        const Index n = length, before = margin;
        for (Index at = 0; at < before; ++at) out[at] = out[before + n + at] = padding;
        if (!values) {
            for (Index at = 0; at < n; ++at) out[before + at] = padding;
            return;
        }
        with_values(series, values, [=](auto all) {
            for (Index at = 0; at < n; ++at) out[before + at] = all[channel * n + (reversed ? n - 1 - at : at)];
        });
    }

    static LVQ_INLINE Ints slots() {
        Ints numbers;
        LVQ_UNROLL for (int k = 0; k < W; ++k) numbers[k] = k;
        return numbers;
    }

    // Narrows or widens the vectors [begin, end) to those that a path within the cutoff can reach
    // before the next check. The others keep their last cells, which all exceed the cutoff.
    LVQ_INLINE bool find_live(Index& begin, Index& end) const {
        const auto live = [&](Index v) { return (Ints)(minimum(shorter[v], longer[v]) <= cutoff); };
        while (begin < end && !any(live(begin))) ++begin;
        while (begin < end && !any(live(end - 1))) --end;
        if (begin == end) return false;
        const Ints low_half = slots() < W / 2;
        const bool down = begin > 0 && any(live(begin) & low_half);
        end += end < vectors && any(live(end - 1) & ~low_half);
        begin -= down;
        return true;
    }

    // CHANNELS is 0 if their number is known only at run time.
    template <int CHANNELS> LVQ_INLINE void take_turns(Index turn, Index stop, Index begin, Index end) {
        const V never = broadcast<float>(INFINITY), penalty = broadcast<float>(space.metric.penalty);
        const Index channels = CHANNELS ? CHANNELS : space.metric.channels, step = stride, last = vectors - 1;
        const std::int32_t used = radius % W;
        const V beyond_shorter = select(slots() >= used, never, V{}), beyond_longer = select(slots() > used, never, V{});
        V *const first = shorter, *const second = longer;
        // Slot 0 is in row turn - radius / 2, and on the longer anti-diagonal `radius` columns further right.
        const float* rows = padded + margin + turn - radius / 2;
        const float* columns = padded + 2 * step + margin + length - 1 - (turn - radius / 2 + radius);
        for (; turn < stop; ++turn, ++rows, --columns) {
            V before = never, old = second[begin];
            for (Index v = begin; v < end; ++v) {
                V costs[2] = {};
                _Pragma("GCC unroll 3") for (Index c = 0; c < channels; ++c) {
                    const Index at = 3 * c * step + v * W;
                    const V value = load<float>(rows + at), weight = load<float>(rows + step + at);
                    LVQ_UNROLL for (int k = 0; k < 2; ++k) {
                        const V apart = load<float>(columns + at + 1 - k) - value;
                        costs[k] = multiply_add(apart * weight, apart, costs[k]);
                    }
                }
                if (v == last) costs[0] += beyond_shorter, costs[1] += beyond_longer;
                const V next = second[v + 1];
                const V fresh = costs[0] + minimum(first[v], minimum(old, shift_out(old, next)) + penalty);
                second[v] = costs[1] + minimum(old, minimum(fresh, shift_in(before, fresh)) + penalty);
                first[v] = before = fresh;
                old = next;
            }
        }
    }

    Workspace<float>& space;
    const Index length, radius, vectors, margin, stride;
    const float cutoff;
    V *shorter, *longer;  // the last anti-diagonal of each kind
    float* padded;        // for each channel: the rows, their relevance, and the columns in reverse
};
