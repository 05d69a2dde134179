"""Distances between given pairs of series, and between all of them."""

from cython cimport floating
from libc.math cimport INFINITY

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport MAX_LANES, Pair, Series, Turns

cdef extern from * nogil:
    void prefetch "__builtin_prefetch" (const void*)

cdef enum:
    QUEUE = 512


def distance(Aligner aligner not None, Collection pair not None):
    """The distance between the first and the last series of ``pair``."""
    aligner.check(pair)
    cdef Pair both = Pair(pair.series[0], pair.series[pair.size - 1], INFINITY)
    cdef double result
    with nogil:
        aligner.measure(&both, 1, &result)
    return result


cdef inline void set_pair(Pair* pair, const Series* x, const Series* other) noexcept nogil:
    # Only the rows' relevance counts. Otherwise x gives the rows, which a parallelogram needs.
    cdef bint swap = other.relevance != NULL
    pair.rows, pair.columns, pair.cutoff = (other if swap else x)[0], (x if swap else other)[0], INFINITY


cdef int fill_among(
    Aligner aligner, Collection series, const Py_ssize_t* chosen, Py_ssize_t size, floating[:, :] out
) except -1 nogil:
    """Set the distances among one vector's series, measuring each pair once."""
    cdef Pair pairs[MAX_LANES * MAX_LANES]
    cdef double results[MAX_LANES * MAX_LANES]
    cdef Py_ssize_t a, b, count = 0
    for b in range(size):
        for a in range(b):
            set_pair(pairs + count, series.series + chosen[a], series.series + chosen[b])
            count += 1
    aligner.measure(pairs, count, results)
    count = 0
    for b in range(size):
        out[chosen[b], chosen[b]] = 0
        for a in range(b):
            out[chosen[a], chosen[b]] = out[chosen[b], chosen[a]] = <floating> results[count]
            count += 1
    return 0


cdef int measure_block(
    Aligner aligner,
    Collection series,
    const Py_ssize_t* chosen,
    Py_ssize_t width,
    Collection others,
    const Py_ssize_t* partners,
    Py_ssize_t count,
    double* results,
) except -1 nogil:
    """For each of ``count`` partners, write its distances from the ``width`` chosen series."""
    cdef Pair pairs[QUEUE]
    cdef Series turns[QUEUE]
    cdef Py_ssize_t a, b
    cdef bint one_shape = series.shortest == series.longest and others.shortest == others.longest
    if one_shape and width == aligner.lanes and others.series[0].relevance == NULL:
        # The rows stay packed, and a sweep's set-up is shared: for short series it costs as much as the cells.
        for b in range(count):
            turns[b] = others.series[partners[b]]
        for a in range(width):
            set_pair(pairs + a, series.series + chosen[a], turns)
        aligner.sweeper.invalidate()
        if aligner.sweeper.run_in_turns(pairs, Turns(&turns[1], count - 1), results):
            return 0
    for b in range(count):
        for a in range(width):
            set_pair(pairs + b * width + a, series.series + chosen[a], others.series + partners[b])
    return aligner.measure(pairs, count * width, results)


def fill_distances(
    Aligner aligner not None,
    Collection series not None,
    const Py_ssize_t[::1] chosen not None,
    Collection others not None,
    const Py_ssize_t[::1] partners not None,
    floating[:, :] out not None,
    bint mirror,
):
    """Set ``out[a, b]`` for each ``a`` in ``chosen`` and ``b`` in ``partners``.

    Neighbours in ``chosen`` share a vector, so they should be of similar length. With
    ``mirror``, ``partners`` starts as ``chosen`` does, and each pair is written both ways.
    """
    aligner.check(series)
    aligner.check(others)
    cdef double results[QUEUE]
    cdef floating result
    cdef Py_ssize_t first = 0, width, start, stop, a, b, count, row, column
    with nogil:
        while first < chosen.shape[0]:
            width = min(aligner.lanes, chosen.shape[0] - first)
            start = first + width if mirror else 0
            if mirror:
                fill_among(aligner, series, &chosen[first], width, out)
            while start < partners.shape[0]:
                stop = min(start + QUEUE // aligner.lanes, partners.shape[0])
                if mirror:
                    # These lie in as many rows as there are partners.
                    for b in range(start, stop):
                        prefetch(&out[partners[b], chosen[first]])
                        prefetch(&out[partners[b], chosen[first + width - 1]])
                measure_block(aligner, series, &chosen[first], width, others, &partners[start], stop - start, results)
                count = 0
                for b in range(start, stop):
                    column = partners[b]
                    for a in range(first, first + width):
                        row, result = chosen[a], <floating> results[count]
                        out[row, column] = result
                        if mirror:
                            out[column, row] = result
                        count += 1
                start = stop
            first += width
