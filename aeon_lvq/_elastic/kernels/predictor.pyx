"""From series to their classes in one call, through every view's weighted distances.

The first view warps; its distances are measured only where bounds cannot name the winner.
The others do not warp, and put a factor on the first view's distances.
"""

cimport cython
from cpython.ref cimport PyObject
from libc.math cimport INFINITY, exp, expf, log
from libc.string cimport memcpy
from libcpp.vector cimport vector

import numpy as np
from numpy import ndarray

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._elastic.kernels.interface cimport SharedKernels
from aeon_lvq._kernels.sweep cimport Pair, Series
from aeon_lvq._elastic.kernels.extractor cimport FeatureExtractor, ScaledSeries, Scaling, kernels

cdef SharedKernels* simd = kernels()
# Covers the rounding of a bound, which is summed in another order than the distance.
cdef double MARGIN = 1 + 1e-3
# Times any float32 distance, a factor stays finite.
cdef double MAX_LOG_FACTOR = 600
# Beyond this squared distance a landmark has no effect, and products would be slow to underflow.
cdef float FAR = 60
# This many series are searched together, so that their open pairs fill the lanes.
cdef Py_ssize_t BLOCK = 64


cdef class Scorer:
    """A view's extractor, the standardisation of its features, and its labelled prototypes."""

    cdef readonly FeatureExtractor extractor
    # Whether the view sees the transformed series.
    cdef public bint on_frames
    cdef const float[::1] means, gains
    cdef float limit
    cdef const float[:, ::1] prototypes, relevances
    cdef const int[::1] labels

    def __init__(self, FeatureExtractor extractor not None, means, gains, limit, prototypes, relevances, labels):
        if not (
            len(means) == len(gains) == extractor.size
            and prototypes.shape == relevances.shape
            and len(prototypes) == len(labels) > 0
            and labels.min() >= 0
        ):
            raise ValueError("a view's tables do not match")
        self.extractor, self.means, self.gains, self.limit = extractor, means, gains, limit
        self.prototypes = prototypes.reshape(len(labels), -1)
        self.relevances, self.labels = relevances.reshape(len(labels), -1), labels

    cdef int features(self, ScaledSeries scaled, float* out) except -1 nogil:
        if self.on_frames:
            self.extractor.extract(scaled.transformed, out)
        else:
            self.extractor.extract(scaled, out)
        simd.standardise(out, &self.means[0], &self.gains[0], self.extractor.size, self.limit)
        return 0

    cdef double unwarped(self, Py_ssize_t k, const float* x) noexcept nogil:
        return simd.distance(&self.prototypes[k, 0], &self.relevances[k, 0], x, self.prototypes.shape[1])


@cython.final
cdef class WarpingScorer(Scorer):
    """Prototypes of the shape ``(features, length)``, under DTW within ``radius`` points."""

    cdef Collection collection
    cdef object metric
    cdef Py_ssize_t radius

    def __init__(self, extractor, means, gains, limit, prototypes, relevances, labels, metric, radius):
        super().__init__(extractor, means, gains, limit, prototypes, relevances, labels)
        self.collection, self.metric = Collection(prototypes, relevances), metric
        self.radius = min(radius, self.collection.longest)
        if self.prototypes.shape[1] != extractor.size or self.collection.longest != self.extractor.width:
            raise ValueError("the prototypes do not match the features")

    cdef void bound(self, const float* x, float* room, float* scratch, double* out) noexcept nogil:
        """A lower bound for each prototype. ``room`` holds two rows of features."""
        cdef Py_ssize_t k, m = self.collection.longest, size = self.extractor.size
        for k in range(self.collection.channels):
            simd.envelope(x + k * m, m, self.radius, scratch, room + k * m, room + size + k * m)
        for k in range(self.collection.size):
            out[k] = simd.lower_bound(&self.prototypes[k, 0], &self.relevances[k, 0], room, room + size, size)


@cython.final
cdef class Projection:
    """The first ``passed`` numbers, and then scores for each block of columns in turn.

    ``edges`` divide the columns of ``weights``, and ``biases`` has a row for each block.
    With ``landmarks``, the last scores only place the series among them. Its nearness to each
    then adds that landmark's column of ``shifts`` to the other scores. The size of a passed
    number does not grow between the two ends of a ``plateau``.
    """

    cdef Py_ssize_t passed, inputs
    # The numbers that it gives, and those that it needs room for.
    cdef readonly Py_ssize_t size, room
    cdef vector[Py_ssize_t] edges
    cdef const float[:, ::1] weights, biases, landmarks, shifts
    cdef vector[float] ones
    cdef float plateau_start, plateau_end

    def __cinit__(self, Py_ssize_t passed, edges, weights, biases, landmarks=None, shifts=None, plateau=None):
        self.passed, self.edges, self.inputs = passed, edges, weights.shape[1]
        if not (
            0 <= passed <= self.inputs
            and 0 == edges[0] and list(edges) == sorted(edges) and max(edges) == self.inputs
            and biases.shape == (len(edges) - 1, len(weights))
        ):
            raise ValueError("the projection's tables do not match")
        self.weights, self.biases, self.size = weights, biases, passed + biases.size
        self.room = self.size
        self.plateau_start, self.plateau_end = plateau or (0, 0)
        if landmarks is not None:
            self.size -= landmarks.shape[1]
            if not landmarks.size or shifts.shape != (self.size, len(landmarks)):
                raise ValueError("the landmarks do not match the projection")
            self.landmarks, self.shifts, self.ones = landmarks, shifts, [1] * landmarks.shape[1]
            self.room += len(landmarks)

    cdef void bend(self, float* out) noexcept nogil:
        cdef Py_ssize_t k, count = self.landmarks.shape[0], axes = self.landmarks.shape[1]
        cdef float* nearness = out + self.size + axes
        for k in range(count):
            nearness[k] = simd.distance(&self.landmarks[k, 0], self.ones.data(), out + self.size, axes)
        for k in range(count):
            nearness[k] = expf(-min(nearness[k], FAR))
        for k in range(self.size):
            out[k] += simd.dot(&self.shifts[k, 0], nearness, count)

    cdef void project(self, const float* x, float* out) noexcept nogil:
        cdef Py_ssize_t block, k, start, count
        memcpy(out, x, self.passed * sizeof(float))
        cdef float low = self.plateau_start, high = self.plateau_end
        for k in range(self.passed if high else 0):
            out[k] += max(min(x[k], low), -low) - max(min(x[k], high), -high)
        cdef float* scores = out + self.passed
        for block in range(self.biases.shape[0]):
            start, count = self.edges[block], self.edges[block + 1] - self.edges[block]
            for k in range(self.weights.shape[0]):
                scores[k] = self.biases[block, k] + simd.dot(&self.weights[k, start], x + start, count)
            scores += self.weights.shape[0]
        if self.ones.size():
            self.bend(out)

    def __call__(self, const float[:, ::1] rows not None):
        if rows.shape[1] != self.inputs:
            raise ValueError("the projection does not match the features")
        result = np.empty((rows.shape[0], self.room), np.float32)
        cdef float[:, ::1] out = result
        cdef Py_ssize_t n
        with nogil:
            for n in range(rows.shape[0]):
                self.project(&rows[n, 0], &out[n, 0])
        return result[:, : self.size]


@cython.final
cdef class VectorScorer(Scorer):
    """A class scores ``log((d + floor) / unit)``, where d is measured after a projection."""

    cdef Projection projection
    cdef vector[double] floors
    cdef double unit

    def __init__(
        self, extractor, means, gains, limit, prototypes, relevances, labels,
        Projection projection not None, floors, double unit,
    ):
        super().__init__(extractor, means, gains, limit, prototypes, relevances, labels)
        if projection.inputs != extractor.size or projection.size != self.prototypes.shape[1]:
            raise ValueError("the prototypes do not match the features")
        self.projection, self.unit = projection, unit
        self.floors = np.broadcast_to(floors, len(labels))

    cdef int score(self, ScaledSeries scaled, float* room, double* out, Py_ssize_t classes) except -1 nogil:
        """A class that the view has no prototype of gets the view's best score."""
        cdef Py_ssize_t k
        cdef double best = INFINITY
        cdef float* projected = room + self.extractor.size
        self.features(scaled, room)
        self.projection.project(room, projected)
        for k in range(classes):
            out[k] = INFINITY
        for k in range(self.labels.shape[0]):
            out[self.labels[k]] = min(out[self.labels[k]], log((self.unwarped(k, projected) + self.floors[k]) / self.unit))
            best = min(best, out[self.labels[k]])
        for k in range(classes):
            if out[k] == INFINITY:
                out[k] = best
        return 0


cdef struct Candidate:
    # A prototype that may be the nearest to a series of the block.
    Py_ssize_t series
    int prototype
    double factor
    double lowest  # a lower bound, times the factor


@cython.final
cdef class Predictor:
    """The least ``sum(weights * scores) + bias`` wins; the first view's score is its log distance.

    ``scaling`` must have been made for the scorers. A first view of weight 0 is not measured.
    """

    cdef Scaling scaling
    cdef WarpingScorer shape
    cdef tuple scorers
    cdef vector[PyObject*] others
    cdef vector[double] powers, biases
    cdef bint warps
    cdef Py_ssize_t classes, room

    def __cinit__(self, Scaling scaling not None, scorers, weights, biases):
        cdef VectorScorer other
        self.scorers = tuple(scorers)
        self.shape = <WarpingScorer?> scorers[0]
        for scorer in scorers:
            own = scaling.transformed if scorer.on_frames else scaling
            if own is None or not own.serves(scorer.extractor):
                raise ValueError("the scaling does not match the views")
        self.scaling, self.warps = scaling, weights[0] > 0
        unit = weights[0] or 1
        self.classes = 1 + max([np.max((<Scorer?> scorer).labels) for scorer in scorers])
        self.biases = [0] * self.classes if biases is None else np.asarray(biases, float) / unit
        if <Py_ssize_t> self.biases.size() < self.classes:
            raise ValueError("each class needs a bias")
        self.room = 2 * self.shape.extractor.size
        for other, weight in zip(scorers[1:], weights[1:], strict=True):
            self.others.push_back(<PyObject*> other)
            self.powers.push_back(weight / unit)
            self.room = max(self.room, other.extractor.size + other.projection.room)

    cdef ScaledSeries _buffer(self, Collection series):
        if series.channels != self.scaling.channels:
            raise ValueError(f"expected {self.scaling.channels} channels, got {series.channels}")
        return ScaledSeries(self.scaling, series.longest)

    def scores(self, Collection series not None):
        """The first view's features, and the others' scores ``(views, series, classes)``."""
        cdef ScaledSeries scaled = self._buffer(series)
        cdef vector[float] room = vector[float](self.room)
        cdef Collection prototypes = self.shape.collection
        shape_array = np.empty((series.size, prototypes.channels, prototypes.longest), np.float32)
        score_array = np.empty((self.others.size(), series.size, self.classes))
        cdef float[:, :, ::1] shapes = shape_array
        cdef double[:, :, ::1] scores = score_array
        cdef Py_ssize_t n, view
        with nogil:
            for n in range(series.size):
                scaled.load(series.series[n])
                self.shape.features(scaled, &shapes[n, 0, 0])
                for view in range(scores.shape[0]):
                    (<VectorScorer> self.others[view]).score(scaled, room.data(), &scores[view, n, 0], self.classes)
        return shape_array, score_array

    def winners(self, Collection series not None):
        """The class of each series."""
        result = np.empty(series.size, np.intc)
        cdef int[::1] out = result
        Workspace(self, series).run(&out[0])
        return result

    def winner(self, x, Py_ssize_t longest, double largest):
        """The class of one series; -1 unless it is plainly an array that needs no other check."""
        if type(x) is not ndarray or x.dtype.char not in "fd" or not (0 < x.ndim < 3 and x.size):
            return -1
        cdef Collection series = Collection([x if x.ndim == 2 else x.reshape(1, -1)])
        if series.channels != self.scaling.channels or series.longest > longest:
            return -1
        cdef int label = -1
        if series.largest_magnitude()[0] <= largest:
            Workspace(self, series).run(&label)
        return label


@cython.final
cdef class Workspace:
    """The memory and the search of one call to a predictor."""

    cdef Predictor predictor
    cdef WarpingScorer shape
    cdef Collection series
    cdef ScaledSeries scaled
    cdef Aligner aligner
    cdef vector[float] shapes, room
    cdef vector[double] scores, factors, lowest, least, results
    cdef vector[int] nearest
    # Each series' likeliest prototype, those of other classes, and the others of its class.
    cdef vector[Candidate] guesses, rivals, siblings
    cdef vector[Pair] pairs

    def __cinit__(self, Predictor predictor, Collection series):
        cdef Py_ssize_t block = min(BLOCK, series.size), count = predictor.shape.collection.size
        self.predictor, self.shape, self.series = predictor, predictor.shape, series
        self.scaled = predictor._buffer(series)
        self.shapes.resize(block * predictor.shape.extractor.size)
        self.room.resize(predictor.room)
        self.scores.resize(predictor.classes)
        self.factors.resize(predictor.classes)
        self.lowest.resize(count)
        self.least.resize(block)
        self.nearest.resize(block)

    cdef int run(self, int* winners) except -1:
        cdef Py_ssize_t n, count, start = 0
        while start < self.series.size:
            count = min(BLOCK, self.series.size - start)
            with nogil:
                for n in range(count):
                    self.scaled.load(self.series.series[start + n])
                    self._class_factors()
                    if self.predictor.warps:
                        self._shortlist(n)
                    else:
                        self._pick_by_factor(n)
            if self.guesses.size():
                if self.aligner is None:
                    self.aligner = self.shape.metric.aligner(self.shape.collection.channels)
                with nogil:
                    self._measure(self.guesses)
                    self._measure(self.rivals)
                    self._measure(self.siblings)
            for n in range(count):
                winners[start + n] = self.shape.labels[self.nearest[n]]
            start += count
        return 0

    cdef int _class_factors(self) except -1 nogil:
        """The factor that the other views put on each class."""
        cdef Py_ssize_t view, k, classes = self.predictor.classes
        cdef double least = INFINITY
        for k in range(classes):
            self.factors[k] = self.predictor.biases[k]
        for view in range(<Py_ssize_t> self.predictor.others.size()):
            (<VectorScorer> self.predictor.others[view]).score(self.scaled, self.room.data(), self.scores.data(), classes)
            for k in range(classes):
                self.factors[k] += self.predictor.powers[view] * self.scores[k]
        for k in range(classes):
            least = min(least, self.factors[k])
        for k in range(classes):
            self.factors[k] = exp(min(self.factors[k] - least, MAX_LOG_FACTOR))
        return 0

    cdef void _pick_by_factor(self, Py_ssize_t n) noexcept nogil:
        cdef int k
        self.nearest[n] = 0
        for k in range(self.shape.collection.size):
            if self.factors[self.shape.labels[k]] < self.factors[self.shape.labels[self.nearest[n]]]:
                self.nearest[n] = k

    cdef int _shortlist(self, Py_ssize_t n) except -1 nogil:
        """Guess the nearest prototype, and list all those that the bounds cannot rule out."""
        cdef float* features = &self.shapes[n * self.shape.extractor.size]
        cdef int k, guess = 0, count = self.shape.collection.size
        cdef Candidate candidate
        self.shape.features(self.scaled, features)
        cdef float* scratch = self.scaled.transformed.scratch if self.shape.on_frames else self.scaled.scratch
        self.shape.bound(features, self.room.data(), scratch, self.lowest.data())
        cdef double highest, ceiling = INFINITY
        for k in range(count):
            self.lowest[k] *= self.factors[self.shape.labels[k]] / MARGIN
            if self.lowest[k] <= ceiling:
                highest = self.shape.unwarped(k, features) * self.factors[self.shape.labels[k]] * MARGIN
                if highest < ceiling:
                    ceiling, guess = highest, k
        self.nearest[n], self.least[n] = guess, ceiling
        cdef size_t rivals = self.rivals.size(), siblings = self.siblings.size()
        for k in range(count):
            candidate = Candidate(n, k, self.factors[self.shape.labels[k]], self.lowest[k])
            if k == guess:
                self.guesses.push_back(candidate)
            elif self.lowest[k] <= ceiling and self.shape.labels[k] == self.shape.labels[guess]:
                self.siblings.push_back(candidate)
            elif self.lowest[k] <= ceiling:
                self.rivals.push_back(candidate)
        if self.rivals.size() == rivals:
            self.guesses.pop_back()
            self.siblings.resize(siblings)
        return 0

    cdef bint _matters(self, Candidate candidate) noexcept nogil:
        """Whether this prototype may yet be the nearest, and would change the winning class."""
        cdef int nearest = self.nearest[candidate.series]
        return candidate.lowest <= self.least[candidate.series] and (
            candidate.prototype == nearest or self.shape.labels[candidate.prototype] != self.shape.labels[nearest]
        )

    cdef int _measure(self, vector[Candidate]& candidates) except -1 nogil:
        """Measure the candidates that still matter. Of ties, the first prototype wins."""
        cdef size_t at, measured = 0
        cdef Candidate candidate
        cdef double distance
        cdef Series query = Series(NULL, NULL, self.shape.collection.longest, False)
        self.pairs.clear()
        for at in range(candidates.size()):
            candidate = candidates[at]
            if self._matters(candidate):
                query.values = &self.shapes[candidate.series * self.shape.extractor.size]
                distance = self.least[candidate.series] / candidate.factor * MARGIN
                self.pairs.push_back(Pair(self.shape.collection.series[candidate.prototype], query, distance))
                candidates[measured] = candidate
                measured += 1
        self.results.resize(measured)
        self.aligner.measure(self.pairs.data(), measured, self.results.data())
        for at in range(measured):
            candidate = candidates[at]
            distance = self.results[at] * candidate.factor
            if distance < self.least[candidate.series] or (
                distance == self.least[candidate.series] and candidate.prototype < self.nearest[candidate.series]
            ):
                self.least[candidate.series], self.nearest[candidate.series] = distance, candidate.prototype
        candidates.clear()
        return 0
