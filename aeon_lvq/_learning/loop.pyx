"""The training loop of every estimator: distances, then forces, then paths and moves."""

from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.search cimport OTHER, OWN, Query, Search
from aeon_lvq._kernels.sweep cimport Pair
from aeon_lvq._learning.forces cimport Force, Sample
from aeon_lvq._learning.updates cimport Move, Update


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
    cdef Search search
    # Both are (candidates, series, own or other), as last seen.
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
        self.queries.resize(batch_size * candidates.shape[0])
        self.distances.resize(self.queries.size() * self.search.size)
        with nogil:
            while start < order.shape[0]:
                count = min(batch_size, order.shape[0] - start)
                self._measure(&order[start], count, &candidates[0], candidates.shape[0])
                self._plan_moves(&order[start], count, &candidates[0], candidates.shape[0])
                self._move()
                self.update.end_batch(count)
                start += count

    def evaluate(self, const Py_ssize_t[::1] order not None, Py_ssize_t candidate):
        """Each series' distances to the nearest prototype of its class and of the others."""
        search = Search(self.aligner, self.prototypes, self.prototype_labels)
        return search.nearest(self.series, order, self.winners[candidate], self.labels, None, candidate)

    cdef int _measure(
        self, const Py_ssize_t* batch, Py_ssize_t count, const Py_ssize_t* candidates, Py_ssize_t width
    ) except -1 nogil:
        cdef Py_ssize_t index, n, candidate
        cdef Query* query
        for index in range(count * width):
            n, candidate = batch[index // width], candidates[index % width]
            query = &self.queries[index]
            query.series = self.series.series[n]
            query.first = candidate * self.search.size
            query.label = self.labels[n] if self.force.needs_rival else -1
            query.distances = &self.distances[index * self.search.size]
            query.nearest[OWN] = self._winners[candidate, n, OWN]
            query.nearest[OTHER] = self._winners[candidate, n, OTHER] if self.force.needs_rival else -1
        return self.search.run(self.queries.data(), count * width)

    cdef int _plan_moves(
        self, const Py_ssize_t* batch, Py_ssize_t count, const Py_ssize_t* candidates, Py_ssize_t width
    ) except -1 nogil:
        cdef Py_ssize_t index, n, k, size = self.search.size
        cdef const Query* query
        cdef Sample sample
        cdef Pair pair
        self.pairs.clear()
        self.moves.clear()
        for index in range(count * width):
            n, query = batch[index // width], &self.queries[index]
            sample = Sample(query, self.labels[n], candidates[index % width], &self.prototype_labels[0], size)
            self._remember(&sample, n)
            # No winner: the class has no prototype or no rival yet, or the codebook diverged.
            if query.nearest[OWN] < 0 or (self.force.needs_rival and query.nearest[OTHER] < 0):
                continue
            self.forces.assign(size, 0)
            self.force.exert(&sample, self.forces.data())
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

    cdef void _remember(self, const Sample* sample, Py_ssize_t n) noexcept nogil:
        """Keep the winners, as guesses for the next time that this series comes."""
        cdef int group, winner
        for group in range(2):
            winner = sample.query.nearest[group]
            self._least[sample.candidate, n, group] = sample.query.least[group]
            if winner >= 0:
                self._winners[sample.candidate, n, sample.label >= 0 and sample.labels[winner] != sample.label] = winner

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
