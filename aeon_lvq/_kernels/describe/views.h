// The elastic classifier's two views of a series: its shape and its texture.
#pragma once

// Smaller than this, in units of the channel's spread, is rounding noise and has no sign.
constexpr float NOISE = 1e-4f;

LVQ_INLINE void store(float* values, Floats vector) { std::memcpy(values, &vector, sizeof vector); }

LVQ_INLINE float least_lane(Floats vector) {
    float least = vector[0];
    LVQ_UNROLL for (int lane = 1; lane < SLOTS; ++lane) least = smaller(least, vector[lane]);
    return least;
}

float dot(const float* a, const float* b, Index size) {
    Floats sums[2] = {};
    Index at = 0;
    for (; at + 2 * SLOTS <= size; at += 2 * SLOTS) {
        LVQ_UNROLL for (int k = 0; k < 2; ++k) {
            sums[k] = multiply_add(load<float>(a + at + k * SLOTS), load<float>(b + at + k * SLOTS), sums[k]);
        }
    }
    float sum = total(sums[0] + sums[1]);
    for (; at < size; ++at) sum += a[at] * b[at];
    return sum;
}

// Writes the scaled values less their mean. In double, so that a large offset costs no digits.
template <class Stored>
void centre(const Stored* x, Index n, double scale, float* out, double& mean, double& spread) {
    constexpr int W = LANES<double>;
    const double origin = x[0];
    Doubles sums = {}, lowest = {};
    Index at = 0;
    for (; at + W <= n; at += W) {
        const Doubles value = load<double>(x + at) - origin;
        sums += value;
        lowest = cheaper(lowest, cheaper(value, -value));
    }
    double sum = total(sums);
    spread = 0;
    for (int lane = 0; lane < W; ++lane) spread = larger(spread, -lowest[lane]);
    for (; at < n; ++at) sum += x[at] - origin, spread = larger(spread, std::fabs(x[at] - origin));
    mean = origin + sum / n;
    for (at = 0; at < n; ++at) out[at] = static_cast<float>((x[at] - mean) * scale);
}

// To m points: by the mean over equal spans if that shortens, else by interpolation.
void resize(const float* x, Index n, float* out, Index m) {
    if (n == m) {
        std::memcpy(out, x, m * sizeof(float));
    } else if (n < m) {
        const double spacing = double(n - 1) / (m - 1);
        for (Index i = 0; i < m; ++i) {
            const Index left = smaller<Index>(i * spacing, n - 1), right = smaller(left + 1, n - 1);
            out[i] = x[left] + float(i * spacing - left) * (x[right] - x[left]);
        }
    } else {
        // In m-ths of a point: a span has n of them, of which `taken` come from x[at].
        const Index whole = n / m, rest = n % m;
        const float per_point = float(m) / n, per_part = 1.0f / n;
        Index at = 0, taken = 0;
        for (Index i = 0; i < m; ++i) {
            const float before = taken * x[at];
            const bool carry = taken + rest >= m;
            taken += rest - (carry ? m : 0);
            float sum = 0;
            for (Index k = 0; k < whole; ++k) sum += x[at + k];
            at += whole;
            sum += carry * x[smaller(at, n - 1)];
            at += carry;
            out[i] = sum * per_point + (taken * x[smaller(at, n - 1)] - before) * per_part;
        }
    }
}

// Value, central difference and smoothed slope. The ends are continued flat.
void write_shape(const Lens& lens, const float* x, Index n, float level, float* scratch, float* out) {
    const Index m = lens.length, radius = lens.slope_radius;
    float* const y = scratch + radius;
    float* const slope = y + m + radius + SLOTS;
    resize(x, n, y, m);
    for (Index k = 1; k <= radius; ++k) y[-k] = y[0];
    for (Index k = 0; k < radius + SLOTS; ++k) y[m + k] = y[m - 1];
    for (Index i = 0; i < m; i += SLOTS) {
        Floats sum = {};
        for (Index k = 1; k <= radius; ++k) {
            const Floats rise = load<float>(y + i + k) - load<float>(y + i - k);
            sum = multiply_add(broadcast(lens.slope_filter[k - 1]), rise, sum);
        }
        store(slope + i, sum);
    }
    for (Index i = 0; i < m; ++i) out[i] = y[i] + level;
    for (Index i = 0; i < m; ++i) out[m + i] = y[i + 1] - y[i - 1];
    std::memcpy(out + 2 * m, slope, m * sizeof(float));
}

struct Tally {
    float count, squares, sizes, roots, signed_squares, positive, crossings;
    float lowest = INFINITY, highest = -INFINITY;

    // Reads a vector past the end, and ignores all of it but the next point's sign.
    static Tally of(const float* e, Index size) {
        Floats squares = {}, sizes = {}, roots = {}, signed_squares = {};
        Floats lowest = broadcast<float>(INFINITY), negated_highest = lowest;
        Ints positive = {}, crossings = {}, lane;
        LVQ_UNROLL for (int k = 0; k < SLOTS; ++k) lane[k] = k;
        for (Index at = 0; at < size; at += SLOTS) {
            const Ints inside = lane < static_cast<std::int32_t>(size - at);
            const Floats value = (Floats)((Ints)load<float>(e + at) & inside);
            const Floats magnitude = (Floats)((Ints)value & 0x7fffffff);
            squares = multiply_add(value, value, squares);
            signed_squares = multiply_add(value, magnitude, signed_squares);
            sizes += magnitude;
            // The root of a bare zero would magnify rounding errors.
            roots += (Floats)((Ints)root(magnitude + NOISE) & inside);
            lowest = cheaper(lowest, select(inside, value, broadcast<float>(INFINITY)));
            negated_highest = cheaper(negated_highest, select(inside, -value, broadcast<float>(INFINITY)));
            const Ints above = value > NOISE, next_above = load<float>(e + at + 1) > NOISE;
            positive -= above;
            crossings -= (above ^ next_above) & inside;
        }
        return {float(size), total(squares), total(sizes), total(roots), total(signed_squares),
                float(total(positive)), float(total(crossings)),
                least_lane(lowest), -least_lane(negated_highest)};
    }

    void add(const Tally& part) {
        count += part.count, squares += part.squares, sizes += part.sizes, roots += part.roots;
        signed_squares += part.signed_squares, positive += part.positive;
        crossings += part.crossings;
        lowest = smaller(lowest, part.lowest), highest = larger(highest, part.highest);
    }

    void write(float* out) const {
        const float share = count ? 1 / count : 0;
        const float r = sqrtf(squares * share + NOISE * NOISE), inverse = 1 / r;
        out[0] = logf(r);
        out[1] = sizes * share * inverse;
        out[2] = roots * share * sqrtf(inverse);
        out[3] = signed_squares * share * inverse * inverse;
        out[4] = count ? highest * inverse : 0;
        out[5] = count ? lowest * inverse : 0;
        out[6] = positive * share;
        out[7] = crossings * share;
    }
};

// The statistics of each part of a sequence, and then of the whole.
float* write_statistics(float* e, Index size, float* out) {
    size = larger<Index>(size, 0);
    store(e + size, broadcast(size ? e[size - 1] : 0.0f));
    Tally whole = {};
    for (int k = 0; k < TEXTURE_PARTS; ++k, out += TEXTURE_STATISTICS) {
        const Index begin = size * k / TEXTURE_PARTS, end = size * (k + 1) / TEXTURE_PARTS;
        const Tally part = Tally::of(e + begin, end - begin);
        part.write(out);
        whole.add(part);
    }
    whole.write(out);
    return out + TEXTURE_STATISTICS;
}

void difference(const float* __restrict x, Index size, Index lag, float* __restrict out) {
    for (Index at = 0; at < size; ++at) out[at] = x[at + lag] - x[at];
}

double describe(const Lens& lens, Series x, float* scratch, float* shape, float* statistics) {
    const Index n = x.length, room = n + 2 * lens.length + 32;
    float *const centred = scratch, *const first = scratch + room, *const second = first + room;
    double largest = 0;
    for (Index c = 0; c < lens.channels; ++c) {
        double mean, spread;
        with_values(x, x.values, [&](auto values) {
            centre(values + c * n, n, lens.scales[c], centred, mean, spread);
        });
        const double level = (mean - lens.offsets[c]) * lens.scales[c];
        largest = larger(largest, larger(std::fabs(level), spread * lens.scales[c]));
        write_shape(lens, centred, n, level, first, shape + 3 * c * lens.length);
        if (lens.lags < 0) continue;

        *statistics++ = level;
        statistics = write_statistics(centred, n, statistics);
        for (Index k = 0, lag = 1; k < lens.lags; ++k, lag *= 2) {
            difference(centred, n - lag, lag, first);
            difference(first, n - 2 * lag, lag, second);
            statistics = write_statistics(first, n - lag, statistics);
            statistics = write_statistics(second, n - 2 * lag, statistics);
        }
    }
    if (lens.lags >= 0) *statistics = logf(n);
    return largest;
}
