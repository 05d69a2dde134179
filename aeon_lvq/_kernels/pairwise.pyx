"""Distances between given pairs of series, and between all of them."""

from cython cimport floating
from libc.math cimport INFINITY

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport MAX_LANES, Pair, Series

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
    cdef Pair pairs[QUEUE]
    cdef double results[QUEUE]
    cdef Py_ssize_t first = 0, width, start, stop, a, b, count
    with nogil:
        while first < chosen.shape[0]:
            width = min(aligner.lanes, chosen.shape[0] - first)
            start = first + width if mirror else 0
            if mirror:
                fill_among(aligner, series, &chosen[first], width, out)
            while start < partners.shape[0]:
                stop = min(start + QUEUE // aligner.lanes, partners.shape[0])
                count = 0
                for b in range(start, stop):
                    for a in range(first, first + width):
                        set_pair(pairs + count, series.series + chosen[a], others.series + partners[b])
                        count += 1
                aligner.measure(pairs, count, results)
                count = 0
                for b in range(start, stop):
                    for a in range(first, first + width):
                        out[chosen[a], partners[b]] = <floating> results[count]
                        if mirror:
                            out[partners[b], chosen[a]] = <floating> results[count]
                        count += 1
                start = stop
            first += width
