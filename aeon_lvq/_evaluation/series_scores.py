"""Comparing the predicted labels or clusters of series with their true labels."""

from collections import Counter
from typing import Any, NamedTuple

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
