// Laying series out as one vector for each time point and channel.
#pragma once

// How a sweep shares its work between the lanes. In both, a lane holds `depth`
// consecutive rows, each one column behind the row above.
enum class Layout {
    PairPerLane,   // the same rows of different pairs
    AntiDiagonal,  // one pair: each lane continues below the lane before
};

// One side of the table: its rows, their relevance, or its columns.
template <class T> class Side {
    using V = Vector<T>;
    static constexpr int W = LANES<T>;

public:
    // Time points before 0 that may be read.
    static constexpr Index MARGIN = 8;

    // `padding` stands beyond the ends of a series, and for missing values.
    Side(Index channel_count, T padding_value) : channels(channel_count), padding(padding_value) {}

    void forget() { held_extent = -1; }

    // A series in each lane, readable up to time point `extent`.
    const V* across_lanes(const Series* series, Index extent) {
        bool unchanged = extent == held_extent, all_same = true;
        for (int lane = 0; lane < W; ++lane) {
            unchanged = unchanged && same(series[lane], held[lane]);
            all_same = all_same && same(series[lane], series[0]);
        }
        if (unchanged) return scratch.data() + MARGIN * channels;

        Index shortest = extent;
        for (int lane = 0; lane < W; ++lane) {
            held[lane] = series[lane];
            shortest = smaller(shortest, series[lane].values ? series[lane].length : 0);
        }
        V* packed = prepare(0, shortest, extent);
        held_extent = extent;
        if (all_same) {
            copy(series[0], [=](Index at, Index, Index, T value) { packed[at] = broadcast(value); });
            return packed;
        }
        for (int lane = 0; lane < W; ++lane) {
            T* slots = reinterpret_cast<T*>(packed) + lane;
            copy(series[lane], [=](Index at, Index, Index, T value) { slots[at * W] = value; });
        }
        return packed;
    }

    // One series in every lane, each lane `depth` time points behind the one before.
    const V* delayed(const Series& series, int depth, Index extent) {
        V* packed = prepare((W - 1) * depth, series.length, extent);
        for (int lane = 0; lane < W; ++lane) {
            T* slots = reinterpret_cast<T*>(packed + lane * depth * channels) + lane;
            copy(series, [=](Index at, Index, Index, T value) { slots[at * W] = value; });
        }
        return packed;
    }

    // One series dealt out to the lanes, `depth` time points at a time.
    template <int depth> const V* dealt(const Series& series, Index strips) {
        const Index full = series.values ? series.length / (W * depth) * depth : 0;
        V* packed = prepare(0, full, strips * depth);
        T* slots = reinterpret_cast<T*>(packed);
        const Index stride = channels;
        copy(series, [=](Index, std::size_t time, Index channel, T value) {
            const Index row = time / (W * depth) * depth + time % depth;
            slots[(row * stride + channel) * W + time / depth % W] = value;
        });
        return packed;
    }

private:
    static bool same(const Series& a, const Series& b) {
        return a.values == b.values && a.length == b.length;
    }

    // Pads all time points outside [begin, end), which the caller fills.
    V* prepare(Index begin, Index end, Index extent) {
        forget();
        V* packed = scratch.reserve((MARGIN + extent) * channels) + MARGIN * channels;
        const V pad = broadcast(padding);
        for (Index at = -MARGIN * channels; at < begin * channels; ++at) packed[at] = pad;
        for (Index at = end * channels; at < extent * channels; ++at) packed[at] = pad;
        return packed;
    }

    template <class Store> LVQ_INLINE void copy(const Series& series, Store store) const {
        if (!series.values) return;
        const Index length = series.length, stride = channels;
        with_values(series, series.values, [=](auto values) {
            for (Index channel = 0; channel < stride; ++channel) {
                LVQ_UNROLL for (Index time = 0; time < length; ++time) {
                    const T value = static_cast<T>(values[channel * length + time]);
                    store(time * stride + channel, time, channel, value);
                }
            }
        });
    }

    const Index channels;
    const T padding;
    Scratch<V> scratch;
    Series held[W] = {};
    Index held_extent = -1;
};
