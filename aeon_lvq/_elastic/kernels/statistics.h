// Statistics of a channel and of its differences.
#pragma once

using Four = float __attribute__((vector_size(16)));

// Running sums and extremes, by lane.
struct Sums {
    Floats squares, sizes, roots, signed_squares, positive, crossings, highest, negated_lowest;

    // Reads a vector past the end, and ignores all of it but the next point's sign.
    static LVQ_INLINE Sums of(const float* e, Index size) {
        Sums sums = {};
        Floats highest = broadcast(-INFINITY), lowest = broadcast(INFINITY);
        Ints positive = {}, crossings = {};
        const auto add = [&](Index at, auto masked, auto or_first) {
            const Floats raw = load<float>(e + at), value = (Floats)masked((Ints)raw);
            const Floats magnitude = (Floats)((Ints)value & 0x7fffffff);
            sums.squares = multiply_add(value, value, sums.squares);
            sums.signed_squares = multiply_add(value, magnitude, sums.signed_squares);
            sums.sizes += magnitude;
            // The root of a bare zero would magnify rounding errors.
            sums.roots += (Floats)masked((Ints)root(magnitude + NOISE));
            lowest = minimum(lowest, or_first(raw)), highest = maximum(highest, or_first(raw));
            const Ints above = value > NOISE, next_above = load<float>(e + at + 1) > NOISE;
            positive -= above;
            crossings -= masked(above ^ next_above);
        };
        Index at = 0;
        for (; at + SLOTS <= size; at += SLOTS) add(at, [](Ints all) { return all; }, [](Floats all) { return all; });
        if (at < size) {
            const Ints inside = lanes_within(size - at);
            add(at, [=](Ints some) { return some & inside; }, [=](Floats some) { return select(inside, some, broadcast(e[at])); });
        }
        sums.positive = __builtin_convertvector(positive, Floats);
        sums.crossings = __builtin_convertvector(crossings, Floats);
        sums.highest = highest, sums.negated_lowest = -lowest;
        return sums;
    }
};

// One field of each part with its lanes joined, and last that of the whole.
template <class Join> LVQ_INLINE Four by_part(const Sums* parts, Floats Sums::*field, Join join) {
    const Floats whole = join(join(parts[0].*field, parts[1].*field), parts[2].*field);
    const Floats joined = across([=](int k) { return k % 4 < PARTS ? parts[k % 4].*field : whole; }, join);
    return Four{joined[0], joined[1], joined[2], joined[3]};
}

LVQ_INLINE Four roots_of(Four values) {
    Floats wide = {};
    std::memcpy(&wide, &values, sizeof values);
    wide = root(wide);
    return Four{wide[0], wide[1], wide[2], wide[3]};
}

// The statistics of each part of a sequence, and then of the whole.
float* write_statistics(float* e, Index size, float* out) {
    static_assert(PARTS == 3);
    size = larger<Index>(size, 0);
    store(e + size, broadcast(size ? e[size - 1] : 0.0f));
    Sums parts[PARTS];
    Four counts = {0, 0, 0, float(size)};
    for (int k = 0; k < PARTS; ++k) {
        const Index begin = size * k / PARTS, end = size * (k + 1) / PARTS;
        parts[k] = Sums::of(e + begin, end - begin);
        counts[k] = end - begin;
    }
    const Four zero = {}, share = counts > 0 ? 1.0f / counts : zero;
    const auto mean = [&](Floats Sums::*field) { return by_part(parts, field, sum_of) * share; };
    const auto extreme = [&](Floats Sums::*field) { return counts > 0 ? by_part(parts, field, maximum<Floats>) : zero; };
    const Four r = roots_of(mean(&Sums::squares) + NOISE * NOISE), inverse = 1.0f / r;
    const Four ratios[STATISTICS - 1] = {
        mean(&Sums::sizes) * inverse,
        mean(&Sums::roots) * roots_of(inverse),
        mean(&Sums::signed_squares) * inverse * inverse,
        extreme(&Sums::highest) * inverse,
        -extreme(&Sums::negated_lowest) * inverse,
        mean(&Sums::positive),
        mean(&Sums::crossings),
    };
    for (int k = 0; k <= PARTS; ++k) {
        *out++ = logf(r[k]);
        for (const Four& ratio : ratios) *out++ = ratio[k];
    }
    return out;
}

void difference(const float* __restrict x, Index size, Index lag, float* __restrict out) {
    for (Index at = 0; at < size; ++at) out[at] = x[at + lag] - x[at];
}

void statistics(float* x, Index n, int lags, float* scratch, float* out) {
    float *const first = scratch, *const second = scratch + n + SLACK;
    out = write_statistics(x, n, out);
    for (Index k = 0, lag = 1; k < lags; ++k, lag *= 2) {
        difference(x, n - lag, lag, first);
        difference(first, n - 2 * lag, lag, second);
        out = write_statistics(first, n - lag, out);
        out = write_statistics(second, n - 2 * lag, out);
    }
}
