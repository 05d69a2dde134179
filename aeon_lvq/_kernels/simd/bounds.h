// Bounds on the distance between two series of one length, in one pass and with no table.
#pragma once

template <class P> Bounds bounds_of(const P* p, const Envelope& x) {
    constexpr int W = LANES<double>;
    Doubles outside = {}, diagonal = {};
    Index at = 0;
    for (; at + W <= x.size; at += W) {
        const Doubles value = load<double>(p + at);
        // At most one of the two is negative, as the floor is never above the ceiling.
        const Doubles room = minimum(load<double>(x.ceiling + at) - value, value - load<double>(x.floor + at));
        const Doubles excess = minimum(room, Doubles{}), apart = value - load<double>(x.values + at);
        outside = multiply_add(excess, excess, outside);
        diagonal = multiply_add(apart, apart, diagonal);
    }
    Bounds sums = {total(outside), total(diagonal)};
    for (; at < x.size; ++at) {
        const double value = p[at], apart = value - x.values[at];
        const double excess = smaller(smaller(x.ceiling[at] - value, value - x.floor[at]), 0.0);
        sums.lower += excess * excess;
        sums.upper += apart * apart;
    }
    return sums;
}

Bounds bounds(Series prototype, const Envelope& x) {
    Bounds result;
    with_values(prototype, prototype.values, [&](auto p) { result = bounds_of(p, x); });
    return result;
}
