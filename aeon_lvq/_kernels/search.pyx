"""The nearest prototypes of a series, without finishing distances that cannot win.

A good guess is measured first; its distance then cuts off the sweeps of the rest.
The winners and their distances never depend on the guess. Of ties, the first wins.
"""

from libc.math cimport INFINITY, NAN, isnan

import numpy as np


cdef class Search:
    """Searches codebooks that lie one after another in ``prototypes``.

    ``labels`` has one entry for each prototype of a codebook; without it there is one
    codebook, and queries have no labels. An ``exhaustive`` search finishes every distance.
    """

    def __cinit__(
        self,
        Aligner aligner not None,
        Collection prototypes not None,
        const int[::1] labels=None,
        bint exhaustive=False,
    ):
        aligner.check(prototypes)
        self.size = prototypes.size if labels is None else labels.shape[0]
        if self.size == 0 or prototypes.size % self.size:
            raise ValueError("each prototype needs a label")
        self.aligner, self.prototypes, self.labels = aligner, prototypes, labels
        self.exhaustive = exhaustive

    cdef inline int _group(self, const Query* query, int k) noexcept nogil:
        return OWN if query.label < 0 or query.label == self.labels[k] else OTHER

    cdef int _enqueue(self, Query* queries, Py_ssize_t index, int k, double cutoff) except -1 nogil:
        cdef Query* query = queries + index
        if self.exhaustive:
            cutoff = INFINITY
        query.distances[k] = INFINITY
        self.pairs.push_back(Pair(self.prototypes.series[query.first + k], query.series, cutoff))
        self.pair_queries.push_back(index)
        self.pair_prototypes.push_back(k)
        return 0

    cdef int _measure_queue(self, Query* queries, Py_ssize_t count) except -1 nogil:
        """Measure the first ``count`` pairs in the queue, and drop them from it."""
        cdef Py_ssize_t at
        cdef Query* query
        cdef double score
        cdef int k, group
        self.results.resize(count)
        self.aligner.measure(self.pairs.data(), count, self.results.data())
        for at in range(count):
            query, k = queries + self.pair_queries[at], self.pair_prototypes[at]
            score = query.distances[k] = self.results[at]
            group = self._group(query, k)
            if score < query.least[group] or (score == query.least[group] and k < query.nearest[group]):
                query.least[group], query.nearest[group] = score, k
        self.pairs.erase(self.pairs.begin(), self.pairs.begin() + count)
        self.pair_queries.erase(self.pair_queries.begin(), self.pair_queries.begin() + count)
        self.pair_prototypes.erase(self.pair_prototypes.begin(), self.pair_prototypes.begin() + count)
        return 0

    cdef int _try_guesses(self, Query* queries, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t index
        cdef int group, guess
        cdef Query* query
        cdef bint bounded = False
        for group in range(2):
            for index in range(count):
                query = queries + index
                guess = query.nearest[group]
                if 0 <= guess < self.size and isnan(query.distances[guess]) and not self.exhaustive:
                    self._enqueue(queries, index, guess, query.least[group])
                    bounded |= query.least[group] < INFINITY
                query.nearest[group], query.least[group] = -1, INFINITY
        self._measure_queue(queries, self.pairs.size())
        if bounded:
            # A guess that overran its bound is measured again without one.
            for index in range(count):
                for guess in range(self.size):
                    if queries[index].distances[guess] == INFINITY:
                        self._enqueue(queries, index, guess, INFINITY)
            self._measure_queue(queries, self.pairs.size())
        return 0

    cdef int run(self, Query* queries, Py_ssize_t count) except -1 nogil:
        cdef Py_ssize_t index, waiting
        cdef int k, lanes = self.aligner.lanes
        cdef Query* query
        for index in range(count):
            for k in range(self.size):
                queries[index].distances[k] = NAN  # not queued yet
        self._try_guesses(queries, count)

        for k in range(self.size):
            for index in range(count):
                query = queries + index
                if isnan(query.distances[k]):
                    self._enqueue(queries, index, k, query.least[self._group(query, k)])
            waiting = self.pairs.size()
            if count == lanes and self.size > 8 * lanes:
                # Realigning the queue keeps each query in its lane, and so packed.
                self._measure_queue(queries, waiting)
            elif waiting >= lanes:
                self._measure_queue(queries, waiting - waiting % lanes)
        return self._measure_queue(queries, self.pairs.size())


def nearest(
    Aligner aligner not None,
    Aligner unwarped,
    Collection series not None,
    Collection prototypes not None,
    const Py_ssize_t[::1] order not None,
    int[::1] winners not None,
):
    """Replace the guesses in ``winners`` by the winners, and return their distances.

    If there is a ``unwarped``, the winners under its cheaper distance become the guesses.
    """
    aligner.check(series)
    cdef Py_ssize_t size = prototypes.size
    if winners.shape[0] != series.size:
        raise ValueError("each series needs a guess")
    cdef Search search = Search(aligner, prototypes)
    cdef Search unwarped_search = None if unwarped is None else Search(unwarped, prototypes)
    result = np.empty(series.size)
    cdef double[::1] least = result
    cdef Py_ssize_t block = min(series.size, aligner.lanes * (1 if size > 8 * aligner.lanes else 8))
    cdef vector[double] distances = vector[double](block * size)
    cdef vector[Query] queries = vector[Query](block)
    cdef Py_ssize_t start = 0, count, index, n
    cdef Query* query
    with nogil:
        while start < order.shape[0]:
            count = min(block, order.shape[0] - start)
            for index in range(count):
                n, query = order[start + index], &queries[index]
                query.series, query.label = series.series[n], -1
                query.distances = &distances[index * size]
                query.nearest[OWN], query.nearest[OTHER] = winners[n], -1
                query.least[OWN] = query.least[OTHER] = INFINITY
            if unwarped_search is not None:
                unwarped_search.run(queries.data(), count)
                for index in range(count):
                    queries[index].least[OWN] = INFINITY
            search.run(queries.data(), count)
            for index in range(count):
                n = order[start + index]
                winners[n], least[n] = queries[index].nearest[OWN], queries[index].least[OWN]
            start += count
    return result
