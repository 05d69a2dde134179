/* The rival: nine statistics and a Welch spectrum of each channel, for emlearn's trees.
 * Who includes it defines MODEL_CHANNELS, SEGMENT, the tables and forest_predict. */
#include <math.h>
#include <stddef.h>

#define PER_CHANNEL (9 + SEGMENT / 2)
typedef float model_value;

static void add_power(const float *x, float mean, float *power) {
    float re[SEGMENT], im[SEGMENT];
    for (int t = 0; t < SEGMENT; ++t) re[reversed[t]] = (x[t] - mean) * taper[t], im[t] = 0.0f;
    for (int half = 1, step = SEGMENT / 2; half < SEGMENT; half *= 2, step /= 2) {
        for (int k = 0; k < half; ++k) {
            const float cosine = cosines[k * step], sine = sines[k * step];
            for (int a = k, b = k + half; a < SEGMENT; a += 2 * half, b += 2 * half) {
                const float r = re[b] * cosine + im[b] * sine, i = im[b] * cosine - re[b] * sine;
                re[b] = re[a] - r, im[b] = im[a] - i;
                re[a] += r, im[a] += i;
            }
        }
    }
    for (int k = 1; k <= SEGMENT / 2; ++k) power[k - 1] += re[k] * re[k] + im[k] * im[k];
}

static void describe(const float *x, int n, float *out) {
    float mean = 0.0f, low = x[0], high = x[0], second = 0.0f, third = 0.0f, fourth = 0.0f, steps = 0.0f;
    int crossings = 0, segments = 0;
    for (int t = 0; t < n; ++t) mean += x[t];
    mean /= (float)n;
    for (int t = 0; t < n; ++t) {
        const float d = x[t] - mean, dd = d * d;
        if (x[t] < low) low = x[t];
        if (x[t] > high) high = x[t];
        second += dd, third += dd * d, fourth += dd * dd;
        if (t) steps += fabsf(x[t] - x[t - 1]), crossings += (d > 0.0f) != (x[t - 1] > mean);
    }
    const float variance = second / (float)n, spread = sqrtf(variance) + 1e-6f, cube = spread * spread * spread;
    out[0] = mean, out[1] = spread, out[2] = low, out[3] = high, out[4] = sqrtf(variance + mean * mean);
    out[5] = third / (float)n / cube, out[6] = fourth / (float)n / (cube * spread);
    out[7] = steps / (float)(n - 1), out[8] = (float)crossings / (float)(n - 1);
    for (int k = 9; k < PER_CHANNEL; ++k) out[k] = 0.0f;
    for (int t = 0; t + SEGMENT <= n; t += SEGMENT / 2, ++segments) add_power(x + t, mean, out + 9);
    for (int k = 9; k < PER_CHANNEL; ++k) out[k] = logf(out[k] / (float)segments + 1e-9f);
}

static int model_predict(const float *series, size_t length) {
    float features[MODEL_CHANNELS * PER_CHANNEL];
    for (size_t c = 0; c < MODEL_CHANNELS; ++c) describe(series + c * length, (int)length, features + c * PER_CHANNEL);
    return (int)forest_predict(features, MODEL_CHANNELS * PER_CHANNEL);
}
