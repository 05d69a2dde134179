"""From series to a verdict in one call: every view's distances, weighted.

The first view warps; its distances are measured only where bounds cannot name the winner.
The others have one prototype a class, and put a factor on the first view's distances.
"""

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY, exp, log
from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np
from numpy import ndarray

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.describe.interface cimport ViewKernels
from aeon_lvq._kernels.sweep cimport Pair, Series
from aeon_lvq._kernels.views cimport Describer, Glimpse, Optics, view_kernels

cdef ViewKernels* simd = view_kernels()
# Covers the rounding of a bound, which is summed in another order than the distance.
cdef double MARGIN = 1 + 1e-3
# Times any float32 distance, a factor stays finite.
cdef double MAX_LOG_FACTOR = 600
# Series whose open questions share the lanes.
cdef Py_ssize_t BLOCK = 64


cdef class Scorer:
    """A view's description in standard units, and its labelled prototypes."""

    cdef readonly Describer describer
    cdef const float[::1] means, gains
    cdef float limit
    cdef const float[:, ::1] prototypes, relevances
    cdef const int[::1] labels

    def __init__(self, Describer describer not None, means, gains, limit, prototypes, relevances, labels):
        if not (
            len(means) == len(gains) == describer.size
            and prototypes.shape == relevances.shape
            and len(prototypes) == len(labels) > 0
            and labels.min() >= 0
        ):
            raise ValueError("a view's tables do not match")
        self.describer, self.means, self.gains, self.limit = describer, means, gains, limit
        self.prototypes = prototypes.reshape(len(labels), -1)
        self.relevances, self.labels = relevances.reshape(len(labels), -1), labels

    cdef void see(self, Glimpse glimpse, float* out) noexcept nogil:
        self.describer.describe(glimpse, out)
        simd.standardise(out, &self.means[0], &self.gains[0], self.describer.size, self.limit)

    cdef double unwarped(self, Py_ssize_t k, const float* x) noexcept nogil:
        return simd.distance(&self.prototypes[k, 0], &self.relevances[k, 0], x, self.prototypes.shape[1])


@cython.final
cdef class WarpingScorer(Scorer):
    """Prototypes of the shape ``(features, length)``, under DTW within ``radius`` points."""

    cdef Collection collection
    cdef object metric
    cdef Py_ssize_t radius

    def __init__(self, describer, means, gains, limit, prototypes, relevances, labels, metric, radius):
        super().__init__(describer, means, gains, limit, prototypes, relevances, labels)
        self.collection, self.metric = Collection(prototypes, relevances), metric
        self.radius = min(radius, self.collection.longest)
        if self.prototypes.shape[1] != describer.size or self.collection.longest != self.describer.width:
            raise ValueError("the prototypes do not match the description")

    cdef void bound(self, const float* x, float* room, float* scratch, double* out) noexcept nogil:
        """A lower bound for each prototype. ``room`` holds two descriptions."""
        cdef Py_ssize_t k, m = self.collection.longest, size = self.describer.size
        for k in range(self.collection.channels):
            simd.envelope(x + k * m, m, self.radius, scratch, room + k * m, room + size + k * m)
        for k in range(self.collection.size):
            out[k] = simd.lower_bound(&self.prototypes[k, 0], &self.relevances[k, 0], room, room + size, size)


@cython.final
cdef class Projection:
    """The first ``passed`` numbers, and then scores for each block of columns in turn.

    ``edges`` divide the columns of ``weights``, and ``biases`` has a row for each block.
    """

    cdef Py_ssize_t passed, inputs
    cdef readonly Py_ssize_t size
    cdef vector[Py_ssize_t] edges
    cdef const float[:, ::1] weights, biases

    def __cinit__(self, Py_ssize_t passed, edges, weights, biases):
        self.passed, self.edges, self.inputs = passed, edges, weights.shape[1]
        if not (
            0 <= passed <= self.inputs
            and 0 == edges[0] and list(edges) == sorted(edges) and max(edges) == self.inputs
            and biases.shape == (len(edges) - 1, len(weights))
        ):
            raise ValueError("the projection's tables do not match")
        self.weights, self.biases, self.size = weights, biases, passed + biases.size

    cdef void project(self, const float* x, float* out) noexcept nogil:
        cdef Py_ssize_t block, k, start, count
        memcpy(out, x, self.passed * sizeof(float))
        out += self.passed
        for block in range(self.biases.shape[0]):
            start, count = self.edges[block], self.edges[block + 1] - self.edges[block]
            for k in range(self.weights.shape[0]):
                out[k] = self.biases[block, k] + simd.dot(&self.weights[k, start], x + start, count)
            out += self.weights.shape[0]

    def __call__(self, const float[:, ::1] rows not None):
        if rows.shape[1] != self.inputs:
            raise ValueError("the projection does not match the descriptions")
        result = np.empty((rows.shape[0], self.size), np.float32)
        cdef float[:, ::1] out = result
        cdef Py_ssize_t n
        with nogil:
            for n in range(rows.shape[0]):
                self.project(&rows[n, 0], &out[n, 0])
        return result


@cython.final
cdef class VectorScorer(Scorer):
    """A class scores ``log((d + floor) / unit)``, where d is measured after a projection."""

    cdef Projection projection
    cdef vector[double] floors
    cdef double unit

    def __init__(
        self, describer, means, gains, limit, prototypes, relevances, labels,
        Projection projection not None, floors, double unit,
    ):
        super().__init__(describer, means, gains, limit, prototypes, relevances, labels)
        if projection.inputs != describer.size or projection.size != self.prototypes.shape[1]:
            raise ValueError("the prototypes do not match the description")
        self.projection, self.unit = projection, unit
        self.floors = np.broadcast_to(floors, len(labels))

    cdef void score(self, Glimpse glimpse, float* room, double* out, Py_ssize_t classes) noexcept nogil:
        """The view has nothing against a class that it lacks, which scores as its best one."""
        cdef Py_ssize_t k
        cdef double best = INFINITY
        cdef float* projected = room + self.describer.size
        self.see(glimpse, room)
        self.projection.project(room, projected)
        for k in range(classes):
            out[k] = INFINITY
        for k in range(self.labels.shape[0]):
            out[self.labels[k]] = log((self.unwarped(k, projected) + self.floors[k]) / self.unit)
            best = min(best, out[self.labels[k]])
        for k in range(classes):
            if out[k] == INFINITY:
                out[k] = best


cdef struct Question:
    # Whether `prototype` is the nearest to a series of the block, and what is known of that.
    Py_ssize_t series
    int prototype
    double factor
    double lowest  # a lower bound, times the factor


@cython.final
cdef class Judge:
    """The least ``sum(weights * scores)`` wins; the first view's score is its log distance."""

    cdef Optics optics
    cdef WarpingScorer lead
    cdef tuple scorers
    cdef vector[PyObject*] others
    cdef vector[double] powers
    cdef Py_ssize_t classes, room

    def __cinit__(self, offsets, scales, double limit, scorers, weights):
        cdef VectorScorer other
        self.scorers = tuple(scorers)
        self.lead = <WarpingScorer?> scorers[0]
        self.optics = Optics(offsets, scales, limit, [scorer.describer for scorer in scorers])
        self.classes = 1 + max([np.max((<Scorer?> scorer).labels) for scorer in scorers])
        self.room = 2 * self.lead.describer.size
        for other, weight in zip(scorers[1:], weights[1:], strict=True):
            self.others.push_back(<PyObject*> other)
            self.powers.push_back(weight / weights[0])
            self.room = max(self.room, other.describer.size + other.projection.size)

    def look(self, Collection series not None):
        """The first view's descriptions, and the others' scores ``(views, series, classes)``."""
        cdef Glimpse glimpse = Glimpse(self.optics, series)
        cdef vector[float] room = vector[float](self.room)
        cdef Collection prototypes = self.lead.collection
        shape_array = np.empty((series.size, prototypes.channels, prototypes.longest), np.float32)
        score_array = np.empty((self.others.size(), series.size, self.classes))
        cdef float[:, :, ::1] shapes = shape_array
        cdef double[:, :, ::1] scores = score_array
        cdef Py_ssize_t n, view
        with nogil:
            for n in range(series.size):
                glimpse.look(series.series[n])
                self.lead.see(glimpse, &shapes[n, 0, 0])
                for view in range(scores.shape[0]):
                    (<VectorScorer> self.others[view]).score(glimpse, room.data(), &scores[view, n, 0], self.classes)
        return shape_array, score_array

    def winners(self, Collection series not None):
        """The class of each series."""
        result = np.empty(series.size, np.intc)
        cdef int[::1] out = result
        Hearing(self, series).run(&out[0])
        return result

    def winner(self, x, Py_ssize_t longest, double largest):
        """The class of one series; -1 unless it is plainly an array that needs no other check."""
        if type(x) is not ndarray or x.dtype.char not in "fd" or not (0 < x.ndim < 3 and x.size):
            return -1
        cdef Collection series = Collection([x if x.ndim == 2 else x[None]])
        if series.channels != self.optics.channels or series.longest > longest:
            return -1
        cdef int label = -1
        if series.largest_magnitude()[0] <= largest:
            Hearing(self, series).run(&label)
        return label


@cython.final
cdef class Hearing:
    """The memory of one call to a judge."""

    cdef Judge judge
    cdef WarpingScorer lead
    cdef Collection series
    cdef Glimpse glimpse
    cdef Aligner aligner
    cdef vector[float] shapes, room
    cdef vector[double] scores, factors, lowest, least, results
    cdef vector[int] nearest
    # About each series' likeliest prototype, those of other classes, and the rest of its class.
    cdef vector[Question] guesses, rivals, siblings
    cdef vector[Pair] pairs

    def __cinit__(self, Judge judge, Collection series):
        cdef Py_ssize_t block = min(BLOCK, series.size), count = judge.lead.collection.size
        self.judge, self.lead, self.series = judge, judge.lead, series
        self.glimpse = Glimpse(judge.optics, series)
        self.shapes.resize(block * judge.lead.describer.size)
        self.room.resize(judge.room)
        self.scores.resize(judge.classes)
        self.factors.resize(judge.classes)
        self.lowest.resize(count)
        self.least.resize(block)
        self.nearest.resize(block)

    cdef int run(self, int* winners) except -1:
        cdef Py_ssize_t n, count, start = 0
        while start < self.series.size:
            count = min(BLOCK, self.series.size - start)
            with nogil:
                for n in range(count):
                    self.glimpse.look(self.series.series[start + n])
                    self._weigh()
                    self._narrow(n)
            if self.guesses.size():
                if self.aligner is None:
                    self.aligner = self.lead.metric.aligner(self.lead.collection.channels)
                with nogil:
                    self._settle(self.guesses)
                    self._settle(self.rivals)
                    self._settle(self.siblings)
            for n in range(count):
                winners[start + n] = self.lead.labels[self.nearest[n]]
            start += count
        return 0

    cdef void _weigh(self) noexcept nogil:
        """The factor that the other views put on each class."""
        cdef Py_ssize_t view, k, classes = self.judge.classes
        cdef double least = INFINITY
        for k in range(classes):
            self.factors[k] = 0
        for view in range(<Py_ssize_t> self.judge.others.size()):
            (<VectorScorer> self.judge.others[view]).score(self.glimpse, self.room.data(), self.scores.data(), classes)
            for k in range(classes):
                self.factors[k] += self.judge.powers[view] * self.scores[k]
        for k in range(classes):
            least = min(least, self.factors[k])
        for k in range(classes):
            self.factors[k] = exp(min(self.factors[k] - least, MAX_LOG_FACTOR))

    cdef int _narrow(self, Py_ssize_t n) except -1 nogil:
        """Guess the nearest prototype, and ask about all that the bounds leave in doubt."""
        cdef float* shape = &self.shapes[n * self.lead.describer.size]
        cdef int k, guess = 0, count = self.lead.collection.size
        cdef Question question
        self.lead.see(self.glimpse, shape)
        self.lead.bound(shape, self.room.data(), self.glimpse.scratch, self.lowest.data())
        cdef double highest, ceiling = INFINITY
        for k in range(count):
            self.lowest[k] *= self.factors[self.lead.labels[k]] / MARGIN
            if self.lowest[k] <= ceiling:
                highest = self.lead.unwarped(k, shape) * self.factors[self.lead.labels[k]] * MARGIN
                if highest < ceiling:
                    ceiling, guess = highest, k
        self.nearest[n], self.least[n] = guess, ceiling
        cdef size_t rivals = self.rivals.size(), siblings = self.siblings.size()
        for k in range(count):
            question = Question(n, k, self.factors[self.lead.labels[k]], self.lowest[k])
            if k == guess:
                self.guesses.push_back(question)
            elif self.lowest[k] <= ceiling and self.lead.labels[k] == self.lead.labels[guess]:
                self.siblings.push_back(question)
            elif self.lowest[k] <= ceiling:
                self.rivals.push_back(question)
        if self.rivals.size() == rivals:
            self.guesses.pop_back()
            self.siblings.resize(siblings)
        return 0

    cdef bint _matters(self, Question question) noexcept nogil:
        """Whether this prototype may yet be the nearest, and would change the winning class."""
        cdef int nearest = self.nearest[question.series]
        return question.lowest <= self.least[question.series] and (
            question.prototype == nearest or self.lead.labels[question.prototype] != self.lead.labels[nearest]
        )

    cdef int _settle(self, vector[Question]& questions) except -1 nogil:
        """Measure what is still in doubt. Of ties, the first prototype wins."""
        cdef size_t at, asked = 0
        cdef Question question
        cdef double distance
        cdef Series shape = Series(NULL, NULL, self.lead.collection.longest, False)
        self.pairs.clear()
        for at in range(questions.size()):
            question = questions[at]
            if self._matters(question):
                shape.values = &self.shapes[question.series * self.lead.describer.size]
                distance = self.least[question.series] / question.factor * MARGIN
                self.pairs.push_back(Pair(self.lead.collection.series[question.prototype], shape, distance))
                questions[asked] = question
                asked += 1
        self.results.resize(asked)
        self.aligner.measure(self.pairs.data(), asked, self.results.data())
        for at in range(asked):
            question = questions[at]
            distance = self.results[at] * question.factor
            if distance < self.least[question.series] or (
                distance == self.least[question.series] and question.prototype < self.nearest[question.series]
            ):
                self.least[question.series], self.nearest[question.series] = distance, question.prototype
        questions.clear()
        return 0
