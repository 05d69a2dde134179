"""Comparing the predicted labels or clusters of series with their true labels."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._validation.labels import label_list


class Confusion(NamedTuple):
    """``counts[true, predicted]`` is a number of series."""

    counts: Counter[tuple[Any, Any]]
    classes: list[Any]
    # The true labels that are none of the classes, and so can never be predicted.
    unknown: list[Any]

    @property
    def n_correct(self) -> int:
        return sum(self.counts[label, label] for label in self.classes)

    @property
    def accuracy(self) -> float:
        return self.n_correct / self.counts.total()


class HeldOut(NamedTuple):
    """A classifier's answers for series that it has not seen, with their true labels."""

    y: Array
    predictions: Array
    # The probability that each prediction was given.
    confidences: Array

    @classmethod
    def join(cls, parts: Iterable[Self]) -> Self:
        return cls(*map(np.concatenate, zip(*parts, strict=True)))

    @property
    def accuracy(self) -> float:
        return float(np.mean(self.y == self.predictions))

    @property
    def balanced_accuracy(self) -> float:
        """The share of a class's series that are right, averaged over the classes that occur."""
        classes = np.unique(self.y, return_inverse=True)[1]
        return float(
            np.mean(np.bincount(classes, self.y == self.predictions) / np.bincount(classes))
        )

    @property
    def confidence(self) -> float:
        return float(self.confidences.mean())


class ClusterAgreement(NamedTuple):
    """``counts[label, cluster]`` is a number of series, with the label as text."""

    counts: Counter[tuple[str, int]]
    adjusted_rand_index: float


def score_classes(y: Array, predictions: Array, classes: Array) -> Confusion:
    """A true label may be spelt otherwise than its class, as "1.0" in a file is for 1."""
    known = label_list(classes)
    labels = match_to_classes(label_list(y), known)
    counts = Counter(zip(labels, label_list(predictions), strict=True))
    return Confusion(counts, known, sorted(set(labels) - set(known), key=str))


def score_clusters(y: Array, clusters: Array) -> ClusterAgreement:
    from sklearn.metrics import adjusted_rand_score

    labels, predicted = list(map(str, label_list(y))), label_list(clusters)
    counts = Counter(zip(labels, predicted, strict=True))
    return ClusterAgreement(counts, adjusted_rand_score(labels, predicted))
