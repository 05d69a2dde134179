"""The training loop of every estimator: distances, then forces, then paths and moves."""

from libc.math cimport INFINITY
from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.search cimport OTHER, OWN, Query, Search
from aeon_lvq._kernels.sweep cimport Pair
from aeon_lvq._learning.forces cimport Force, Sample
from aeon_lvq._learning.updates cimport Move, Update

# Prototypes move slowly, so a distance seldom grows by more than this between visits.
cdef double LIKELY_GROWTH = 1.6


cdef class Loop:
    """Trains one codebook for each of the update's rates, in lockstep and in place.

    The candidates see the same sample at the same time, which fills the lanes.
    ``prototypes`` shares float64 arrays, and holds the codebooks one after another.
    ``labels`` are negative for series that have none.
    """

    cdef Aligner aligner
    cdef Collection prototypes, series
    cdef const int[::1] prototype_labels, labels
    cdef const double[::1] weights
    cdef Force force
    cdef Update update
    cdef Search search, quick_search
    # Both are (candidates, series, own or other), as last seen. If only the nearest
    # prototype was needed, the other group's distance is infinite.
    cdef readonly object winners, least
    cdef int[:, :, ::1] _winners
    cdef double[:, :, ::1] _least
    cdef vector[Query] queries
    cdef vector[double] distances, forces
    cdef vector[Pair] pairs
    cdef vector[Move] moves

    def __cinit__(
        self,
        Aligner aligner not None,
        Collection prototypes not None,
        const int[::1] prototype_labels not None,
        Collection series not None,
        const int[::1] labels not None,
        const double[::1] weights not None,
        Force force not None,
        Update update not None,
    ):
        cdef Py_ssize_t k, candidates = update.rates.shape[0]
        aligner.check(series)
        self.search = Search(aligner, prototypes, prototype_labels, force.needs_all)
        self.quick_search = Search(aligner, prototypes, prototype_labels)
        if not (
            prototypes.size == candidates * prototype_labels.shape[0]
            and series.size == labels.shape[0] == weights.shape[0]
        ):
            raise ValueError("the arrays do not match the series and the codebooks")
        for k in range(prototypes.size):
            if not prototypes.series[k].is_double:
                raise TypeError("prototypes are trained in float64")
        self.aligner, self.prototypes, self.prototype_labels = aligner, prototypes, prototype_labels
        self.series, self.labels, self.weights = series, labels, weights
        self.force, self.update = force, update
        self._winners = self.winners = np.full((candidates, series.size, 2), -1, dtype=np.intc)
        self._least = self.least = np.full((candidates, series.size, 2), np.inf)

    def run(
        self,
        const Py_ssize_t[::1] order not None,
        const Py_ssize_t[::1] candidates not None,
        Py_ssize_t batch_size=1,
    ):
        """Present the series in ``order`` to the listed candidates.

        Batches larger than 1 need an update that waits for the end of the batch.
        """
        cdef Py_ssize_t start = 0, count
        with nogil:
            while start < order.shape[0]:
                count = min(batch_size, order.shape[0] - start)
                self._measure(self.search, self.force.needs_rival, &order[start], count, candidates)
                self._plan_moves(&order[start], count, candidates)
                self._move()
                self.update.end_batch(count)
                start += count

    def evaluate(
        self, const Py_ssize_t[::1] order not None, const Py_ssize_t[::1] candidates not None, bint rivals
    ):
        """Bring ``winners`` and ``least`` up to date, moving nothing."""
        cdef Py_ssize_t start = 0, count
        with nogil:
            while start < order.shape[0]:
                count = min(4 * self.aligner.lanes, order.shape[0] - start)
                self._measure(self.quick_search, rivals, &order[start], count, candidates)
                start += count

    cdef int _measure(
        self, Search search, bint rivals, const Py_ssize_t* batch, Py_ssize_t count,
        const Py_ssize_t[::1] candidates,
    ) except -1 nogil:
        """Find each series' winners, guessing those of its last visit."""
        cdef Py_ssize_t index, n, candidate, width = candidates.shape[0]
        cdef Query* query
        cdef int* winners
        cdef double* least
        cdef int group, side
        self.queries.resize(count * width)
        self.distances.resize(count * width * search.size)
        for index in range(count * width):
            n, candidate, query = batch[index // width], candidates[index % width], &self.queries[index]
            winners, least = &self._winners[candidate, n, 0], &self._least[candidate, n, 0]
            query.series = self.series.series[n]
            query.first = candidate * search.size
            query.label = self.labels[n] if rivals else -1
            query.distances = &self.distances[index * search.size]
            query.nearest[OTHER] = -1
            for group in range(1 + rivals):
                side = group if rivals else least[OTHER] < least[OWN]
                query.nearest[group], query.least[group] = winners[side], LIKELY_GROWTH * least[side]

        search.run(self.queries.data(), count * width)

        for index in range(count * width):
            n, candidate, query = batch[index // width], candidates[index % width], &self.queries[index]
            winners, least = &self._winners[candidate, n, 0], &self._least[candidate, n, 0]
            least[OWN] = least[OTHER] = INFINITY
            for group in range(2):
                if query.nearest[group] >= 0:
                    side = 0 <= self.labels[n] != self.prototype_labels[query.nearest[group]]
                    winners[side], least[side] = query.nearest[group], query.least[group]
        return 0

    cdef int _plan_moves(
        self, const Py_ssize_t* batch, Py_ssize_t count, const Py_ssize_t[::1] candidates
    ) except -1 nogil:
        cdef Py_ssize_t index, n, k, size = self.search.size, width = candidates.shape[0]
        cdef const Query* query
        cdef Sample sample
        cdef Pair pair
        self.pairs.clear()
        self.moves.clear()
        for index in range(count * width):
            n, query = batch[index // width], &self.queries[index]
            sample = Sample(query, self.labels[n], candidates[index % width], &self.prototype_labels[0], size)
            # No winner: the class has no prototype or no rival yet, or the codebook diverged.
            if query.nearest[OWN] < 0 or (self.force.needs_rival and query.nearest[OTHER] < 0):
                continue
            self.forces.assign(size, 0)
            self.force.compute(&sample, self.forces.data())
            for k in range(size):
                if self.forces[k] * self.weights[n] != 0:
                    # The distance, where it is known, cuts off the path's sweep.
                    pair = Pair(self.prototypes.series[query.first + k], query.series, query.distances[k])
                    self.pairs.push_back(pair)
                    self.moves.push_back(Move(
                        query.first + k, <double*> pair.rows.values, pair.rows.length, self.aligner.channels,
                        &query.series, NULL, self.forces[k] * self.weights[n], sample.candidate,
                    ))
        return 0

    cdef int _move(self) except -1 nogil:
        cdef Py_ssize_t k, count, done = 0, total = self.pairs.size()
        while done < total:
            count = self.aligner.align(&self.pairs[done], total - done)
            for k in range(count):
                if self.aligner.paths[k].length:
                    self.moves[done + k].path = &self.aligner.paths[k]
                    self.update.apply(&self.moves[done + k])
            done += count
        return 0
