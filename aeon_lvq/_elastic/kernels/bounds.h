// A lower bound on a warped distance.
#pragma once

// The extreme within `radius` of each point. Each pass doubles the span that is covered.
template <class Pick>
LVQ_INLINE void slide(const float* x, Index m, Index radius, float* y, float* out, Pick pick) {
    const Index width = 2 * radius + 1;
    for (Index k = 0; k < radius; ++k) y[k] = x[0];
    std::memcpy(y + radius, x, m * sizeof(float));
    for (Index k = 0; k < radius + SLOTS; ++k) y[radius + m + k] = x[m - 1];
    for (Index span = 1; span < width;) {
        const Index step = smaller(span, width - span);
        span += step;
        for (Index i = 0; i < m + width - span; i += SLOTS) {
            store(y + i, pick(load<float>(y + i), load<float>(y + i + step)));
        }
    }
    std::memcpy(out, y, m * sizeof(float));
}

void envelope(const float* x, Index m, Index radius, float* scratch, float* floor, float* ceiling) {
    slide(x, m, radius, scratch, floor, [](Floats a, Floats b) { return minimum(a, b); });
    slide(x, m, radius, scratch, ceiling, [](Floats a, Floats b) { return maximum(a, b); });
}

// LB_Keogh: each point of the prototype is matched to something within the envelope.
float lower_bound(const float* p, const float* relevance, const float* floor, const float* ceiling, Index size) {
    return weighted_squares(relevance, size, [=](auto fetch) {
        return fetch(p) - maximum(fetch(floor), smaller(fetch(p), fetch(ceiling)));
    });
}
