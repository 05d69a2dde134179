"""Comparing the predicted labels or clusters of series with their true labels."""

from collections import Counter
from collections.abc import Iterable
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._utils.text import printable
from aeon_lvq._validation.labels import label_list

# A score beats another if chance would give it less often than this; and the same in deviations.
_SIGNIFICANCE, _ONE_SIDED_Z = 0.05, 1.645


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

    @property
    def sizes(self) -> Counter[Any]:
        """The number of series with each true label."""
        return Counter(label for label, _ in self.counts.elements())

    @property
    def balanced_accuracy(self) -> float:
        return float(np.mean([self.counts[k, k] / size for k, size in self.sizes.items()]))

    @property
    def largest_share(self) -> float:
        """The accuracy of always answering the commonest label."""
        return max(self.sizes.values()) / self.counts.total()

    @property
    def scores(self) -> dict[str, float]:
        return {
            "accuracy": self.accuracy,
            "balanced_accuracy": self.balanced_accuracy,
            "largest_class_share": self.largest_share,
        }

    def doubt(self) -> str | None:
        """A warning if an answer that ignores the series would do as well, give or take chance."""
        from scipy.stats import binom

        sizes, total = self.sizes, self.counts.total()
        if len(sizes) < 2 or self.n_correct == total:
            return None
        # The standard deviation of the balanced accuracy of guessing at random.
        chance = 1 / len(sizes)
        spread = chance * np.sqrt(chance * (1 - chance) * sum(1 / n for n in sizes.values()))
        if self.balanced_accuracy <= chance + _ONE_SIDED_Z * spread:
            return (
                "the model is no better than chance, as far as these series can show: its balanced "
                f"accuracy is {self.balanced_accuracy:.2f}, and guessing would give {chance:.2f}"
            )
        if binom.sf(self.n_correct - 1, total, self.largest_share) > _SIGNIFICANCE:
            return (
                "the accuracy is no better than that of always answering the largest class, "
                f"{printable(sizes.most_common(1)[0][0])}; judge the model by its balanced accuracy"
            )
        return None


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
