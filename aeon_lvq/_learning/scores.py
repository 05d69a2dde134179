"""From distances to probabilities and novelty."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._kernels.arrays import Array

# Probabilities fall with this power of the distance: twice as far is 16 times less likely.
SHARPNESS = 4.0
_TINY = float(np.finfo(float).tiny)


def safe_log(distances: Array) -> Array:
    return np.log(np.maximum(distances, _TINY))


def probabilities(logits: Array, winners: Array) -> Array:
    """The softmax of each row, with ``winners`` as its argmax even where logits tie."""
    odds = np.exp(logits - logits.max(axis=1, keepdims=True))
    result = odds / odds.sum(axis=1, keepdims=True)
    tied = np.flatnonzero(result.argmax(axis=1) != winners)
    result[tied, winners[tied]] = np.nextafter(result[tied].max(axis=1), 1)
    return result


def sample_by_class(labels: Array, most: int) -> Array:
    """Evenly spaced indices, at most ``most`` of each class."""
    members = (np.flatnonzero(labels == label) for label in np.unique(labels))
    return np.concatenate([each[:: -(-len(each) // most)] for each in members])


@dataclass(frozen=True)
class Typical:
    """The summed distance of some training series to their own class, by class."""

    totals: Array
    counts: Array

    # A class's mean leans on the mean of all classes, as if on this many more series.
    PRIOR = 2
    # In a stream, the series of a class that its mean remembers.
    MEMORY = 256

    @classmethod
    def of(cls, distances: Array, labels: Array, n_classes: int) -> Self:
        usable = np.isfinite(distances)
        totals = np.bincount(labels[usable], np.abs(distances[usable]), n_classes)
        return cls(
            totals.astype(float),
            np.bincount(labels[usable], None, n_classes).astype(float),
        )

    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c at ``places[c]``, among ``n_classes``."""
        return type(self)(*(np.bincount(places, v, n_classes) for v in (self.totals, self.counts)))

    def merged(self, newer: Self) -> Self:
        counts = self.counts + newer.counts
        keep = self.MEMORY / np.maximum(counts, self.MEMORY)
        return type(self)((self.totals + newer.totals) * keep, counts * keep)

    @property
    def overall(self) -> float:
        return float(self.totals.sum() / max(self.counts.sum(), 1))

    def relative(self, distances: Array, labels: Array) -> Array:
        means = (self.totals + self.PRIOR * self.overall) / (self.counts + self.PRIOR)
        # Training series that all lie on their prototypes give no scale.
        return np.maximum(distances, 0) / np.where(means > 0, means, 1)[labels]
