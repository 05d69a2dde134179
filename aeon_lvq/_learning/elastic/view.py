"""One view's codebook, trained by the asymmetric rule with Adam on mini-batches."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.barycenter import kmeans
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.elastic.halves import PickledNarrow, rounded
from aeon_lvq._learning.forces import LogRatioForce
from aeon_lvq._learning.loop import Loop
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._learning.starts import averaged_in, class_centres
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._learning.updates import AdamUpdate
from aeon_lvq._utils.threads import stop_if_cancelled

BATCH_SIZE = 32
SLOPE = 5.0
# These three are in units of the variance within a class, or of its root.
STEP_PENALTY = 0.1
RATE = 0.04
DISTANCE_FLOOR = 1e-6
RELEVANCE_RATE = 0.01
RELEVANCE_DECAY = 0.5
# A stream learns at this constant share of the rates that a fit starts with.
STREAM_RATE_SHARE = 0.4
# Stands in for the variance within a class where too few series are there to tell it.
USUAL_VARIANCE = 0.25
SERIES_FOR_VARIANCE = 8
START_ITERATIONS = 8


def _variance_within_classes(data: TrainingSet) -> float:
    classes = [np.flatnonzero(data.labels == label) for label in np.unique(data.labels)]
    flat = np.reshape(data.series, (len(data.labels), -1, 1))
    variances = [Moments.of(flat[each[:4096]]).variance.mean() for each in classes if len(each) > 1]
    variance = float(np.mean(variances)) if variances else 0.0
    return variance if variance > 1e-12 and len(flat) >= SERIES_FOR_VARIANCE else USUAL_VARIANCE


@dataclass(frozen=True)
class View(PickledNarrow):
    """Float32 prototypes and relevances, and Adam's state once a stream has begun."""

    prototypes: Array
    relevances: Array
    labels: Array
    window: float | None
    variance: float
    momentum: Array | None = None
    energy: Array | None = None

    @classmethod
    def empty(cls, data: TrainingSet, window: float | None) -> Self:
        nothing = np.zeros((0, *data.series[0].shape), np.float32)
        return cls(nothing, nothing, np.zeros(0, np.intc), window, _variance_within_classes(data))

    @property
    def metric(self) -> Metric:
        penalty = STEP_PENALTY * self.variance * self.prototypes.shape[1]
        return Metric(self.window, penalty, in_double=False)

    @cached_property
    def codebook(self) -> Codebook:
        return Codebook(self.prototypes, self.labels, self.metric, self.relevances)

    def grown(self, data: TrainingSet, wanted: Sequence[int], rng: np.random.Generator) -> Self:
        """With up to ``wanted`` prototypes a class: new ones by k-means, plain and then warped."""
        owned = np.bincount(self.labels, minlength=len(wanted))
        lengths = [[None] * (count - had) for count, had in zip(wanted, owned, strict=True)]
        unwarped = replace(self.metric, window=0)
        new, labels = class_centres(
            data.series, data.labels, lengths, unwarped, rng, max_iter=START_ITERATIONS
        )
        if not new:
            return self
        centres = np.array(new)
        for label in np.unique(labels) if self.window != 0 else ():
            members = np.asarray(data.series)[data.labels == label]
            own = labels == label
            centres[own] = kmeans(members, list(centres[own]), self.metric, START_ITERATIONS)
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

    def fitted(
        self,
        data: TrainingSet,
        epochs: int,
        rng: np.random.Generator,
        advance: Callable[[float], object],
    ) -> tuple[Self, Array]:
        """Trained at falling rates; and each epoch's log(d+ / d-) as the series met it."""
        trainer = _Trainer(self, data, 1, epochs * -(-len(data.labels) // BATCH_SIZE))
        margins = np.empty((epochs, len(data.labels)), np.float32)
        for epoch in range(epochs):
            margins[epoch] = trainer.epoch(rng)
            advance(1)
        prototypes = rounded(trainer.prototypes, 0.02 * self.variance**0.5)
        return replace(self, prototypes=prototypes, relevances=rounded(trainer.relevances)), margins

    def stepped(self, data: TrainingSet, rng: np.random.Generator) -> Self:
        """After one pass over a batch of a stream."""
        fullness = min(1, len(data.labels) / BATCH_SIZE)
        trainer = _Trainer(self, data, STREAM_RATE_SHARE * fullness**0.5, 0)
        trainer.epoch(rng)
        return replace(
            self,
            prototypes=trainer.prototypes.astype(np.float32),
            relevances=trainer.relevances.astype(np.float32),
            momentum=trainer.momentum.astype(np.float32),
            energy=trainer.energy,
        )


class _Trainer:
    """The training loop, on float64 copies of a view's arrays."""

    def __init__(self, view: View, data: TrainingSet, rate_share: float, steps: int) -> None:
        count, size = len(view.labels), view.prototypes[0].size
        self.prototypes, self.relevances = (
            view.prototypes.astype(float),
            view.relevances.astype(float),
        )
        self.momentum = (
            np.zeros((2, count, size)) if view.momentum is None else view.momentum.astype(float)
        )
        self.energy = np.zeros((3, count)) if view.energy is None else view.energy.copy()
        self.floor = DISTANCE_FLOOR * view.variance * size
        update = AdamUpdate(
            self.prototypes.reshape(count, size),
            self.relevances.reshape(count, size),
            self.momentum,
            self.energy,
            rate_share * RATE * view.variance**0.5,
            rate_share * RELEVANCE_RATE,
            RELEVANCE_DECAY,
            steps,
        )
        self.loop = Loop(
            view.metric.aligner(view.prototypes.shape[1]),
            Collection(self.prototypes, self.relevances),
            view.labels,
            Collection(data.series),
            data.labels,
            data.weights,
            LogRatioForce(SLOPE, self.floor),
            update,
        )

    def epoch(self, rng: np.random.Generator) -> Array:
        stop_if_cancelled()
        least = self.loop.least[0]
        self.loop.run(rng.permutation(len(least)), np.zeros(1, np.intp), BATCH_SIZE)
        logs = np.log(least + self.floor)
        return logs[:, 0] - logs[:, 1]
