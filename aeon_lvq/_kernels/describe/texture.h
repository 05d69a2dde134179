// The texture view: statistics of a channel and of its differences.
#pragma once

struct Tally {
    float count, squares, sizes, roots, signed_squares, positive, crossings;
    float lowest = INFINITY, highest = -INFINITY;

    // Reads a vector past the end, and ignores all of it but the next point's sign.
    static Tally of(const float* e, Index size) {
        Floats squares = {}, sizes = {}, roots = {}, signed_squares = {};
        Floats lowest = broadcast<float>(INFINITY), negated_highest = lowest;
        Ints positive = {}, crossings = {};
        for (Index at = 0; at < size; at += SLOTS) {
            const Ints inside = lanes_within(size - at);
            const Floats value = where(inside, load<float>(e + at));
            const Floats magnitude = (Floats)((Ints)value & 0x7fffffff);
            squares = multiply_add(value, value, squares);
            signed_squares = multiply_add(value, magnitude, signed_squares);
            sizes += magnitude;
            // The root of a bare zero would magnify rounding errors.
            roots += where(inside, root(magnitude + NOISE));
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
