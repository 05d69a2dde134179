"""The nearest of many prototypes, most of which a lower bound rules out unmeasured.

The Euclidean neighbours are measured first. The rest follow in the order of their lower
bounds, until those pass the best distance. Of ties, the first prototype wins.
"""

from libc.float cimport DBL_MIN
from libc.math cimport INFINITY
from libcpp.algorithm cimport partial_sort, sort
from libcpp.utility cimport pair
from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._kernels.aligner cimport Aligner, instructions, poll
from aeon_lvq._kernels.collection cimport Collection, value_at
from aeon_lvq._kernels.sweep cimport MAX_LANES, Bounds, Envelope, Pair, Series

# A bound, and the index of its prototype.
ctypedef pair[double, int] Ranked

cdef Py_ssize_t WORK_BETWEEN_POLLS = 1 << 25


cdef inline double widened(double distance) noexcept nogil:
    """Covers the rounding by which a bound and a sweep may differ."""
    return distance * (1 + 1e-6) + DBL_MIN


cdef void running_extreme(
    const double* values, Py_ssize_t length, Py_ssize_t radius, double sign, double* out
) noexcept nogil:
    """The greatest value within ``radius`` of each point; the least, if ``sign`` is -1."""
    cdef Py_ssize_t at, step, reach = 0
    for at in range(length):
        out[at] = sign * values[at]
    # Each round about doubles the reach, in loops that have no branch.
    while reach < radius:
        step = min(reach + 1, radius - reach)
        for at in range(length - step):
            out[at] = max(out[at], out[at + step])
        for at in range(length - 1, step - 1, -1):
            out[at] = max(out[at], out[at - step])
        reach += step
    for at in range(length):
        out[at] *= sign


cdef class NeighborSearch:
    cdef Aligner aligner
    cdef Collection prototypes
    cdef vector[double] values, floor, ceiling, lower
    cdef vector[Ranked] queue
    cdef Pair pairs[MAX_LANES]
    cdef int winner
    cdef double least

    def __cinit__(self, Aligner aligner, Collection prototypes):
        self.aligner, self.prototypes = aligner, prototypes
        self.values.resize(prototypes.channels * prototypes.longest)
        self.floor.resize(self.values.size())
        self.ceiling.resize(self.values.size())
        self.lower.resize(prototypes.size)
        self.queue.resize(prototypes.size)

    cdef Envelope _envelope(self, const Series* x) noexcept nogil:
        cdef Py_ssize_t at, channel, length = x.length, size = self.values.size()
        cdef Py_ssize_t radius = self.aligner.radius(length)
        for at in range(size):
            self.values[at] = value_at(x, at)
        for channel in range(self.prototypes.channels):
            at = channel * length
            running_extreme(&self.values[at], length, radius, -1, &self.floor[at])
            running_extreme(&self.values[at], length, radius, 1, &self.ceiling[at])
            # Every path matches the first points, and the last.
            self.floor[at] = self.ceiling[at] = self.values[at]
            at += length - 1
            self.floor[at] = self.ceiling[at] = self.values[at]
        return Envelope(self.values.data(), self.floor.data(), self.ceiling.data(), size)

    cdef int _measure(self, const Series* x, const Ranked* ranked, int count, double cutoff) except -1 nogil:
        cdef double distances[MAX_LANES]
        cdef int lane, k
        for lane in range(count):
            self.pairs[lane] = Pair(self.prototypes.series[ranked[lane].second], x[0], cutoff)
        self.aligner.measure(self.pairs, count, distances)
        for lane in range(count):
            k = ranked[lane].second
            self.lower[k] = INFINITY  # not to be measured again
            if distances[lane] < self.least or (distances[lane] == self.least and k < self.winner):
                self.least, self.winner = distances[lane], k
        return 0

    cdef int run(self, const Series* x) except -1 nogil:
        cdef Envelope envelope = self._envelope(x)
        cdef Bounds bounds
        cdef Ranked* queue = self.queue.data()
        cdef int k, size = self.prototypes.size, lanes = min(self.aligner.lanes, size)
        cdef int at = 0, waiting = 0
        for k in range(size):
            bounds = instructions().bounds(self.prototypes.series[k], envelope)
            self.lower[k], queue[k].first, queue[k].second = bounds.lower, bounds.upper, k

        self.winner, self.least = -1, INFINITY
        partial_sort(queue, queue + lanes, queue + size)
        self._measure(x, queue, lanes, widened(queue[0].first))

        for k in range(size):
            if self.lower[k] <= widened(self.least):
                queue[waiting].first, queue[waiting].second = self.lower[k], k
                waiting += 1
        sort(queue, queue + waiting)
        while at < waiting and queue[at].first <= widened(self.least):
            self._measure(x, queue + at, min(lanes, waiting - at), self.least)
            at += lanes
        return 0


def nearest_by_bounds(
    Aligner aligner not None, Collection series not None, Collection prototypes not None
):
    """Each series' nearest prototype and its distance, for finite values and a float64 aligner."""
    aligner.check(series)
    aligner.check(prototypes)
    lengths = {series.shortest, series.longest, prototypes.shortest, prototypes.longest}
    if len(lengths) > 1 or prototypes.weighted:
        raise ValueError("the bounds need series of one length, and no relevances")
    cdef NeighborSearch search = NeighborSearch(aligner, prototypes)
    found, distances = np.empty(series.size, np.intc), np.empty(series.size)
    cdef int[::1] winners = found
    cdef double[::1] least = distances
    cdef Py_ssize_t n, work = 0
    with nogil:
        for n in range(series.size):
            search.run(series.series + n)
            winners[n], least[n] = search.winner, search.least
            work += prototypes.size * prototypes.channels * prototypes.longest
            if work > WORK_BETWEEN_POLLS:
                work = 0
                poll()
    return found, distances
