"""Distances between given pairs of series, and between all of them."""

from cython cimport floating
from libc.math cimport INFINITY

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport Pair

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
            start = first if mirror else 0
            while start < partners.shape[0]:
                stop = min(start + QUEUE // aligner.lanes, partners.shape[0])
                count = 0
                for b in range(start, stop):
                    for a in range(first, first + width):
                        pairs[count] = Pair(others.series[partners[b]], series.series[chosen[a]], INFINITY)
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
