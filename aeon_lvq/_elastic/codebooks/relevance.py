"""A codebook with relevances, trained by the asymmetric rule with Adam on mini-batches."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.ndimage import median_filter

from aeon_lvq._device.tables import Tables, restore_table, rounded, rounded_like, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.features import MAX_STANDARDISED
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.barycenter import kmeans
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.forces import LogRatioForce
from aeon_lvq._learning.loop import Loop
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._learning.starts import adapted_centres, averaged_in, class_centres
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._learning.updates import AdamUpdate
from aeon_lvq._utils.threads import stop_if_cancelled
from aeon_lvq._validation.fields import Fields, Tree

# These are in units of the variance within a class. A stored model predicts by them.
STEP_PENALTY = 0.1
DISTANCE_FLOOR = 1e-6
# What a model file may hold.
RELEVANCES = (1e-6, 1e4)
VARIANCES = (1e-12, 1e12)


def _variance_within_classes(data: TrainingSet) -> float:
    classes = [np.flatnonzero(data.labels == label) for label in np.unique(data.labels)]
    flat = np.reshape(data.series, (len(data.labels), -1, 1))
    variances = [Moments.of(flat[each[:4096]]).variance.mean() for each in classes if len(each) > 1]
    variance = float(np.mean(variances)) if variances else 0.0
    return variance if variance > 1e-12 else tuning.USUAL_VARIANCE


def _class_ranges(data: TrainingSet) -> Array:
    """The least and the greatest of each class and feature, as ``(2, classes, features, 1)``."""
    series = np.asarray(data.series)
    ranges = np.full((2, data.labels.max() + 1, series.shape[1], 1), np.inf)
    ranges[1] = -np.inf
    np.minimum.at(ranges[0], data.labels, series.min(axis=2, keepdims=True))
    np.maximum.at(ranges[1], data.labels, series.max(axis=2, keepdims=True))
    return ranges


class TrainingOptions(NamedTuple):
    learn_relevances: bool = True
    # The features at the multiples of this are kept smooth in time; 0 for none.
    smooth_every: int = 0


@dataclass(frozen=True)
class RelevanceCodebook:
    """Float32 prototypes and relevances, and Adam's state once a stream has begun."""

    prototypes: Array
    relevances: Array
    labels: Array
    window: float | None
    variance: float
    momentum: Array | None = None
    energy: Array | None = None

    @classmethod
    def unfitted(cls, features: int, length: int, window: float | None) -> Self:
        nothing = np.zeros((0, features, length), np.float32)
        return cls(nothing, nothing, np.zeros(0, np.intc), window, tuning.USUAL_VARIANCE)

    def initialised(self, data: TrainingSet) -> Self:
        """With the size and the variance of its first data, if it has no prototypes yet."""
        if len(self.labels):
            return self
        nothing = np.zeros((0, *data.series[0].shape), np.float32)
        variance = _variance_within_classes(data)
        return replace(self, prototypes=nothing, relevances=nothing, variance=variance)

    @property
    def metric(self) -> Metric:
        penalty = STEP_PENALTY * self.variance * self.prototypes.shape[1]
        return Metric(self.window, penalty, in_double=False)

    @property
    def floor(self) -> float:
        """A distance that stands for no distance at all, where its logarithm is needed."""
        return DISTANCE_FLOOR * self.variance * math.prod(self.prototypes.shape[1:])

    @cached_property
    def plain(self) -> Codebook:
        return Codebook(self.prototypes, self.labels, self.metric, self.relevances)

    def distances(self, series: Array) -> Array:
        return self.plain.distances(series)

    def grown(
        self,
        data: TrainingSet,
        counts: Sequence[int],
        rng: np.random.Generator,
        iterations: int | None = None,
    ) -> Self:
        """With up to ``counts`` prototypes a class: new ones by k-means, plain and then warped."""
        iterations = iterations or tuning.KMEANS_ROUNDS
        owned = np.bincount(self.labels, minlength=len(counts))
        lengths = [[None] * (count - had) for count, had in zip(counts, owned, strict=True)]
        unwarped = replace(self.metric, window=0)
        new, labels = class_centres(
            data.series, data.labels, lengths, unwarped, rng, max_iter=iterations
        )
        if not new:
            return self
        centres = np.array(new)
        for label in np.unique(labels) if self.window != 0 else ():
            members = np.asarray(data.series)[data.labels == label]
            own = labels == label
            centres[own] = kmeans(members, list(centres[own]), self.metric, iterations)
        # Adam starts afresh, which costs a few steps, and only when a prototype is added.
        return replace(
            self,
            prototypes=np.concatenate([self.prototypes, centres], dtype=np.float32),
            relevances=np.concatenate([self.relevances, np.ones_like(centres)], dtype=np.float32),
            labels=np.concatenate([self.labels, labels]),
            momentum=None,
            energy=None,
        )

    def averaged(self, data: TrainingSet, shares: Array) -> Self:
        moved = averaged_in(
            self.prototypes, self.labels, data.series, data.labels, shares, self.metric
        )
        return replace(self, prototypes=np.array(moved, np.float32).reshape(self.prototypes.shape))

    def adapted(self, data: TrainingSet, rng: np.random.Generator) -> Self:
        """Each class's prototypes moved towards its examples, and one for each new class."""
        moved, labels = adapted_centres(self.prototypes, self.labels, data, self.metric, rng)
        relevances = np.ones((len(labels), *self.prototypes.shape[1:]), np.float32)
        relevances[: len(self.labels)] = self.relevances
        prototypes = rounded_like(np.array(moved), self.prototypes)
        return type(self)(prototypes, relevances, labels, self.window, self.variance)

    def fit(
        self,
        data: TrainingSet,
        epochs: int,
        rng: np.random.Generator,
        options: TrainingOptions,
        advance: Callable[[float], object] = lambda share_done: None,
    ) -> tuple[Self, Array]:
        """Trained at falling rates; and log(d+ / d-) of each series in each epoch."""
        steps = epochs * -(-len(data.labels) // tuning.BATCH_SIZE)
        rate_share = math.sqrt(tuning.LEAST_STEPS / max(steps, tuning.LEAST_STEPS))
        trainer = _Trainer(self, data, rate_share, steps, options.learn_relevances)
        remove_spikes = self._spike_filter(data, options.smooth_every)
        margins = np.empty((epochs, len(data.labels)), np.float32)
        for epoch in range(epochs):
            margins[epoch] = trainer.epoch(rng)
            remove_spikes(trainer.prototypes)
            advance(1 / epochs)
        trained = trainer.prototypes.astype(np.float32), trainer.relevances.astype(np.float32)
        return replace(self, prototypes=trained[0], relevances=trained[1]), margins

    def _spike_filter(self, data: TrainingSet, every: int) -> Callable[[Array], object]:
        """A function that smooths the moves of trained prototypes, in place.

        Another class's series repel hardest where a point already differs, which would grow a
        spike that no series has. So each point takes the median move of its neighbours. A
        prototype too short for that is kept within the range of its class.
        """
        if not every:
            return lambda trained: None
        rows = np.s_[:, ::every]
        if reach := min(self.prototypes.shape[2] // tuning.POINTS_PER_NEIGHBOUR, 2):

            def smooth(trained: Array) -> None:
                moves = trained[rows] - self.prototypes[rows]
                trained[rows] += median_filter(moves, (1, 1, 1 + 2 * reach), mode="mirror") - moves

            return smooth
        low, high = (bound[self.labels][rows] for bound in _class_ranges(data))
        return lambda trained: trained[rows].clip(low, high, out=trained[rows])

    def rounded(self, compact: bool) -> Self:
        """As a model file would give it back."""
        tolerance = np.inf if compact else tuning.TOLERANCE
        # No relevance may round to 0.
        least = self.relevances.max(axis=(1, 2), keepdims=True) / 60
        return replace(
            self,
            prototypes=rounded(self.prototypes, tolerance * self.variance**0.5),
            relevances=rounded(np.maximum(self.relevances, least)),
        )

    def rescaled(self, factors: Array, shifts: Array) -> Self:
        moved = (self.prototypes * factors + shifts).clip(-MAX_STANDARDISED, MAX_STANDARDISED)
        return replace(self, prototypes=moved.astype(np.float32))

    def step(self, data: TrainingSet, rng: np.random.Generator) -> Self:
        """After one pass over a batch of a stream."""
        fullness = min(1, len(data.labels) / tuning.BATCH_SIZE)
        trainer = _Trainer(self, data, tuning.STREAM_RATE_SHARE * fullness**0.5, 0)
        trainer.epoch(rng)
        return replace(
            self,
            prototypes=trainer.prototypes.astype(np.float32),
            relevances=trainer.relevances.astype(np.float32),
            momentum=trainer.momentum.astype(np.float32),
            energy=trainer.energy,
        )

    def partial_fit(
        self, data: TrainingSet, shares: Array, counts: Sequence[int], rng: np.random.Generator
    ) -> Self:
        """After a batch of a stream: warming classes averaged, new ones started, and a step."""
        return (
            self.initialised(data).averaged(data, shares).grown(data, counts, rng).step(data, rng)
        )

    def renumbered(self, places: Array) -> Self:
        return replace(self, labels=places[self.labels])

    def tables(self) -> Tables:
        weighted = {"relevances": self.relevances} if (self.relevances != 1).any() else {}
        return {"prototypes": self.prototypes, **weighted}

    def store(self) -> Tree:
        return {
            **store_tables(self.tables()),
            "labels": self.labels,
            "window": self.window,
            "variance": self.variance,
            "momentum": self.momentum,
            "energy": self.energy,
        }

    @classmethod
    def restore(cls, fields: Fields, features: int, length: int, n_classes: int) -> Self:
        labels = fields.labels(n_classes)
        count, size = len(labels), features * length
        momentum = energy = None
        if fields.has("momentum"):
            momentum = fields.singles("momentum", (2, count, size), -1e38, 1e38)
            energy = fields.doubles("energy", (3, count), 0, 1e100)
            # Adam's averages always keep this bound, and it limits the size of the next step.
            bounded = np.abs(momentum).max(axis=2) <= 3 * np.sqrt(size * energy[:2]) + 1e-8
            fields.require(bounded.all(), "momentum", "agree with the energy")
        shape = (count, features, length)
        prototypes = restore_table(fields, "prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED)
        relevances = np.ones_like(prototypes)
        if fields.has("relevances"):
            relevances = restore_table(fields, "relevances", shape, *RELEVANCES)
        variance = fields.number("variance", *VARIANCES)
        return cls(prototypes, relevances, labels, fields.window(), variance, momentum, energy)


class _Trainer:
    """The training loop, on float64 copies of a codebook's arrays."""

    def __init__(
        self,
        codebook: RelevanceCodebook,
        data: TrainingSet,
        rate_share: float,
        steps: int,
        learn_relevances: bool = True,
    ) -> None:
        count, size = len(codebook.labels), codebook.prototypes[0].size
        self.prototypes, self.relevances = (
            codebook.prototypes.astype(float),
            codebook.relevances.astype(float),
        )
        self.momentum = (
            np.zeros((2, count, size))
            if codebook.momentum is None
            else codebook.momentum.astype(float)
        )
        self.energy = np.zeros((3, count)) if codebook.energy is None else codebook.energy.copy()
        self.floor = codebook.floor
        update = AdamUpdate(
            self.prototypes.reshape(count, size),
            self.relevances.reshape(count, size),
            self.momentum,
            self.energy,
            rate_share * tuning.LEARNING_RATE * codebook.variance**0.5,
            rate_share * tuning.RELEVANCE_RATE * learn_relevances,
            tuning.RELEVANCE_DECAY,
            steps,
        )
        # Without warping, a series is one point with many channels, whose path costs nothing.
        shape = (-1, size, 1) if codebook.window == 0 else (-1, *codebook.prototypes.shape[1:])
        self.loop = Loop(
            codebook.metric.aligner(shape[1]),
            Collection(self.prototypes.reshape(shape), self.relevances.reshape(shape)),
            codebook.labels,
            Collection(np.reshape(data.series, shape)),
            data.labels,
            data.weights,
            LogRatioForce(tuning.LOSS_SLOPE, self.floor),
            update,
        )

    def epoch(self, rng: np.random.Generator) -> Array:
        stop_if_cancelled()
        least = self.loop.least[0]
        self.loop.run(rng.permutation(len(least)), np.zeros(1, np.intp), tuning.BATCH_SIZE)
        logs = np.log(least + self.floor)
        return logs[:, 0] - logs[:, 1]
