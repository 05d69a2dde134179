// One channel of a series in the model's units, and at another length.
#pragma once

// Writes the scaled values less their mean. In double, so that a large offset costs no digits.
template <class Stored>
void centre_values(const Stored* x, Index n, double scale, float* out, double& mean, double& spread) {
    constexpr int W = LANES<double>;
    const double origin = x[0];
    Doubles sums = {}, lowest = {};
    Index at = 0;
    for (; at + W <= n; at += W) {
        const Doubles value = load<double>(x + at) - origin;
        sums += value;
        lowest = minimum(lowest, minimum(value, -value));
    }
    double sum = total(sums);
    spread = 0;
    for (int lane = 0; lane < W; ++lane) spread = larger(spread, -lowest[lane]);
    for (; at < n; ++at) sum += x[at] - origin, spread = larger(spread, std::fabs(x[at] - origin));
    mean = origin + sum / n;
    for (at = 0; at < n; ++at) out[at] = static_cast<float>((x[at] - mean) * scale);
}

double centre(Series x, Index channel, double offset, double scale, float* out, float* level) {
    double mean, spread;
    with_values(x, x.values, [&](auto values) {
        centre_values(values + channel * x.length, x.length, scale, out, mean, spread);
    });
    *level = (mean - offset) * scale;
    return larger(std::fabs((mean - offset) * scale), spread * scale);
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
