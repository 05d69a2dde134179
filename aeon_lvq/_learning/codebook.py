"""A codebook: labelled prototypes, and the distance under which they compete."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, stack_if_equal
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._kernels.paths import alignment
from aeon_lvq._learning.scores import SHARPNESS


@dataclass(frozen=True)
class Codebook:
    """``labels`` index the classes; ``relevances`` weight each squared difference."""

    prototypes: Series
    labels: Array
    metric: Metric
    relevances: Series | None = None

    def _collection(self) -> Collection:
        return Collection(self.prototypes, self.relevances)

    def favouring(self, weights: Array) -> Self:
        """With each class's odds multiplied by its weight, through its distances."""
        if weights.min() == weights.max():
            return self
        stretch = np.maximum(weights / weights.max(), 1e-40) ** (-1 / SHARPNESS)
        pairs = zip(self.prototypes, stretch[self.labels], strict=True)
        return replace(
            self, relevances=stack_if_equal([np.full_like(p, factor) for p, factor in pairs])
        )

    def distances(self, series: Series) -> Array:
        """The distance from each series to each prototype."""
        return self.metric.pairwise(Collection(series), self._collection())

    def nearest(self, series: Series) -> tuple[Array, Array]:
        """Each series' nearest prototype and its distance."""
        return self.metric.nearest(Collection(series), self._collection())

    def align(self, index: int, x: Array) -> tuple[Array, Array]:
        """The path from one prototype to ``x``, and what each of its points costs."""
        prototype = np.asarray(self.prototypes[index], dtype=float)
        weights = np.ones_like(prototype)
        relevances = None
        if self.relevances is not None:
            weights = np.asarray(self.relevances[index], dtype=float)
            relevances = [weights, np.ones(x.shape)]
        pair = Collection([prototype, x.astype(float)], relevances)
        path, _ = alignment(self.metric.aligner(len(x)), pair)
        i, j = path.T
        costs = (weights[:, i] * (prototype[:, i] - x[:, j]) ** 2).sum(axis=0)
        costs[1:] += self.metric.penalty * (np.diff(i) != np.diff(j))
        return path, costs


def least_by_class(distances: Array, labels: Array, n_classes: int) -> Array:
    """Each row's distance to each class; infinite for a class with no prototype."""
    order = np.argsort(labels, kind="stable")
    present, starts = np.unique(labels[order], return_index=True)
    least = np.full((len(distances), n_classes), np.inf)
    least[:, present] = np.minimum.reduceat(distances[:, order], starts, axis=1)
    return least
