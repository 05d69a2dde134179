// Laying series out as one vector for each time point and channel.
#pragma once

// How a sweep shares its work between the lanes. In both, a lane holds `depth`
// consecutive rows, each one column behind the row above.
enum class Layout {
    PairPerLane,   // the same rows of different pairs
    AntiDiagonal,  // one pair: each lane continues below the lane before
};

// The time points that are transposed at once: shuffles are cheap within 16 bytes.
template <class T> constexpr int BLOCK = 16 / sizeof(T);

// A block of lane k, then those of lanes k + BLOCK, k + 2 BLOCK, ... while the vector has room.
template <class T, class Stored> LVQ_INLINE Vector<T> load_blocks(const Stored* const* lanes, Index time) {
    typedef Stored Raw __attribute__((vector_size(BLOCK<T> * sizeof(Stored))));
    typedef T Block __attribute__((vector_size(16)));
    const auto block = [&](int lane) {
        Raw raw;
        std::memcpy(&raw, lanes[lane] + time, sizeof raw);
        return __builtin_convertvector(raw, Block);
    };
#if LVQ_VECTOR_BYTES == 64
    __m512 all = _mm512_castps128_ps512((__m128)block(0));
    all = _mm512_insertf32x4(all, (__m128)block(BLOCK<T>), 1);
    all = _mm512_insertf32x4(all, (__m128)block(2 * BLOCK<T>), 2);
    return (Vector<T>)_mm512_insertf32x4(all, (__m128)block(3 * BLOCK<T>), 3);
#elif LVQ_VECTOR_BYTES == 32
    return (Vector<T>)_mm256_set_m128((__m128)block(BLOCK<T>), (__m128)block(0));
#else
    return block(0);
#endif
}

// Shuffles each 16 bytes alike: 0 to 3 name the slots of `a`, and 4 to 7 those of `b`.
template <int i, int j, int k, int l, class V> LVQ_INLINE V mix(V a, V b) {
    constexpr auto slot = [](int name) { return name < 4 ? name : name - 4 + SLOTS; };
    constexpr int I = slot(i), J = slot(j), K = slot(k), L = slot(l);
#if LVQ_VECTOR_BYTES == 64
    return (V)LVQ_SHUFFLE((Floats)a, (Floats)b, I, J, K, L, I + 4, J + 4, K + 4, L + 4,
                          I + 8, J + 8, K + 8, L + 8, I + 12, J + 12, K + 12, L + 12);
#elif LVQ_VECTOR_BYTES == 32
    return (V)LVQ_SHUFFLE((Floats)a, (Floats)b, I, J, K, L, I + 4, J + 4, K + 4, L + 4);
#else
    return (V)LVQ_SHUFFLE((Floats)a, (Floats)b, I, J, K, L);
#endif
}

template <class Stored> LVQ_INLINE void load_transposed(const Stored* const* lanes, Index time, Doubles* out) {
    const Doubles a = load_blocks<double>(lanes, time), b = load_blocks<double>(lanes + 1, time);
    out[0] = mix<0, 1, 4, 5>(a, b), out[1] = mix<2, 3, 6, 7>(a, b);
}

template <class Stored> LVQ_INLINE void load_transposed(const Stored* const* lanes, Index time, Floats* out) {
    Floats early[2], late[2];
    LVQ_UNROLL for (int k = 0; k < 2; ++k) {
        const Floats a = load_blocks<float>(lanes + 2 * k, time), b = load_blocks<float>(lanes + 2 * k + 1, time);
        early[k] = mix<0, 4, 1, 5>(a, b), late[k] = mix<2, 6, 3, 7>(a, b);
    }
    out[0] = mix<0, 1, 4, 5>(early[0], early[1]), out[1] = mix<2, 3, 6, 7>(early[0], early[1]);
    out[2] = mix<0, 1, 4, 5>(late[0], late[1]), out[3] = mix<2, 3, 6, 7>(late[0], late[1]);
}

// One side of the table: its rows, their relevance, or its columns.
template <class T> class PackedSeries {
    using V = Vector<T>;
    static constexpr int W = LANES<T>;

public:
    // Time points before 0 that may be read.
    static constexpr Index MARGIN = 8;

    // `padding` stands beyond the ends of a series, and for missing values.
    PackedSeries(Index channel_count, T padding_value) : channels(channel_count), padding(padding_value) {}

    void invalidate() { held_extent = -1; }

    // The series `in_lane(k)` in each lane k, readable up to time point `extent`.
    template <class InLane> LVQ_INLINE const V* across_lanes(InLane in_lane, Index extent) {
        int lane = 0;
        while (lane < W && same(in_lane(lane), held[lane])) ++lane;
        if (lane < W || extent != held_extent) {
            for (lane = 0; lane < W; ++lane) held[lane] = in_lane(lane);
            pack_held(extent);
            held_extent = extent;
        }
        return scratch.data() + MARGIN * channels;
    }

    // Replaces the series that every lane holds by another of its length.
    void replace(const Series& series) {
        invalidate();
        broadcast_into(scratch.data() + MARGIN * channels, series);
    }

    // One series in every lane, each lane `depth` <= MARGIN time points behind the one before.
    const V* delayed(const Series& series, int depth, Index extent) {
        const Index length = series.values ? series.length : 0, stride = channels;
        const Index end = smaller(extent, length + (W - 1) * depth), behind = depth * stride;
        V* packed = prepare(0, end, extent);
        const V pad = broadcast(padding);
        with_values(series, series.values, [=](auto values) {
            for (Index channel = 0; channel < stride; ++channel, values += length) {
                V* at = packed + channel;
                Index time = 0;
                for (; time < length; ++time, at += stride) *at = shift_in(broadcast<T>(values[time]), at[-behind]);
                for (; time < end; ++time, at += stride) *at = shift_in(pad, at[-behind]);
            }
        });
        return packed;
    }

    // One series spread over the lanes in turn, `depth` time points at a time.
    template <int depth> const V* interleaved(const Series& series, Index strips) {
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

    __attribute__((noinline)) void pack_held(Index extent) {
        const auto length_of = [](const Series& series) { return series.values ? series.length : 0; };
        int alike = 1;
        while (alike < W && same(held[alike], held[0])) ++alike;
        Index shortest = length_of(held[0]);
        bool one_type = true;
        for (int lane = alike; lane < W; ++lane) {
            one_type = one_type && held[lane].is_double == held[0].is_double;
            shortest = smaller(shortest, length_of(held[lane]));
        }
        V* packed = prepare(0, shortest, extent);
        if (alike == W) return broadcast_into(packed, held[0]);
        const Index done = one_type ? transpose(held, shortest, packed) : 0;
        for (int lane = 0; lane < W; ++lane) {
            T* slots = reinterpret_cast<T*>(packed) + lane;
            copy(held[lane], [=](Index at, Index, Index, T value) { slots[at * W] = value; }, done);
        }
    }

    __attribute__((noinline)) void broadcast_into(V* packed, const Series& series) const {
        copy(series, [=](Index at, Index, Index, T value) { packed[at] = broadcast(value); });
    }

    // Pads all time points outside [begin, end), which the caller fills.
    V* prepare(Index begin, Index end, Index extent) {
        invalidate();
        V* packed = scratch.reserve((MARGIN + extent) * channels) + MARGIN * channels;
        const V pad = broadcast(padding);
        for (Index at = -MARGIN * channels; at < begin * channels; ++at) packed[at] = pad;
        for (Index at = end * channels; at < extent * channels; ++at) packed[at] = pad;
        return packed;
    }

    // Packs the time points that all lanes have, a block at a time, and returns how many.
    Index transpose(const Series* series, Index shortest, V* packed) const {
        const Index stride = channels;
        if (shortest < BLOCK<T>) return 0;
        with_values(series[0], nullptr, [&](auto type) {
            for (Index channel = 0; channel < stride; ++channel) {
                decltype(type) lanes[W];
                for (int lane = 0; lane < W; ++lane) {
                    lanes[lane] = static_cast<decltype(type)>(series[lane].values) + channel * series[lane].length;
                }
                for (Index next = 0; next < shortest; next += BLOCK<T>) {
                    const Index time = smaller(next, shortest - BLOCK<T>);
                    V block[BLOCK<T>];
                    load_transposed(lanes, time, block);
                    LVQ_UNROLL for (int k = 0; k < BLOCK<T>; ++k) packed[(time + k) * stride + channel] = block[k];
                }
            }
        });
        return shortest;
    }

    template <class Store> LVQ_INLINE void copy(const Series& series, Store store, Index from = 0) const {
        if (!series.values || from == series.length) return;
        const Index length = series.length, stride = channels;
        with_values(series, series.values, [=](auto values) {
            for (Index channel = 0; channel < stride; ++channel) {
                _Pragma("GCC unroll 4") for (Index time = from; time < length; ++time) {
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
