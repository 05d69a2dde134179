"""Learning from a stream: the bookkeeping of ``partial_fit``."""

from abc import abstractmethod
from typing import Any, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._learning.scores import Typical
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._validation.arguments import check_class_weight
from aeon_lvq._validation.frames import as_batch, in_order_of
from aeon_lvq._validation.labels import as_labels, labels_for, merge_classes
from aeon_lvq.classification._adapting import AdaptingClassifier

# A class that first appears in a stream warms up: its prototypes are the running average of
# this many series, as a fit starts from k-means. The rules could not undo one odd first series.
WARM_UP_SERIES = 32


class OnlineClassifier(AdaptingClassifier):
    """A prototype classifier whose update rule can go on after ``fit``, or without it."""

    class_weight: Any
    _class_sizes: Array
    _warming_up: Array

    def _begin(self, labels: Array) -> tuple[Array, np.random.Generator]:
        """Start a fit: each series' weight, and the source of randomness."""
        self._set_threads()
        self._class_sizes, self._warming_up = np.bincount(labels), np.zeros(self.n_classes_, bool)
        weights = check_class_weight(self.class_weight, self.classes_, self._class_sizes)
        return weights[labels], self._new_generator()

    def _count_series(self) -> int:
        return int(self._class_sizes.sum())

    def partial_fit(self, X: Any, y: Any, classes: Any = None) -> Self:
        """Learn from one more batch, from scratch or after ``fit``.

        A class gets prototypes when its first series arrive. The model does not grow
        with the stream, and a call that fails leaves it as it was.

        Parameters
        ----------
        X : collection of series
            Or one series, if ``y`` is one label.
        y : array-like of shape (n_cases,)
        classes : array-like or None, default=None
            Labels to list in ``classes_`` before they are seen, with probability 0.

        Returns
        -------
        self
        """
        if np.isscalar(y):
            X, y = as_batch(X), [y]
        with self._working_copy(X) as (updated, series):
            given = labels_for(in_order_of(X, y), len(series))
            known = self.classes_ if self.is_fitted else given[:0]
            declared = given[:0] if classes is None else as_labels(classes, "classes")
            updated._set_classes(merge_classes(known, declared, given))
            if self.is_fitted:
                updated._renumber(updated._encode(known))
            else:
                updated._class_sizes = np.zeros(updated.n_classes_, dtype=int)
                updated._warming_up = np.ones(updated.n_classes_, bool)
                updated._typical = Typical(
                    np.zeros(updated.n_classes_), np.zeros(updated.n_classes_)
                )
            updated._learn(series, updated._encode(given.astype(updated.classes_.dtype)))
        return self

    def _renumber(self, places: Array) -> None:
        super()._renumber(places)
        self._class_sizes = np.bincount(places, self._class_sizes, self.n_classes_).astype(int)
        self._warming_up = np.bincount(places, ~self._warming_up, self.n_classes_) == 0

    def _count_new_classes(self, labels: Array) -> None:
        self._class_sizes = self._class_sizes + np.bincount(labels, minlength=self.n_classes_)

    def _learn(self, series: Series, labels: Array) -> None:
        arrived = np.bincount(labels, minlength=self.n_classes_)
        self._class_sizes = self._class_sizes + arrived
        shares = self._warming_up * arrived / np.maximum(self._class_sizes, 1)
        weights = check_class_weight(
            self.class_weight, self.classes_, self._class_sizes, strict=False
        )
        rng = self._stream_generator(int(self._class_sizes.sum()))
        self._learn_batch(TrainingSet(series, labels, weights[labels]), shares, rng)
        self._warming_up = self._warming_up & (self._class_sizes < WARM_UP_SERIES)
        older = self._typical
        self._measure_typical(series, labels)
        self._typical = older.merged(self._typical)

    @abstractmethod
    def _learn_batch(self, batch: TrainingSet, shares: Array, rng: np.random.Generator) -> None:
        """Start new classes, average those that are warming up by ``shares``, and apply the rule.

        ``is_fitted`` is False for a stream's first batch.
        """
