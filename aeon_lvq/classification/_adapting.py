"""Fitting a model to one person from a few examples: the bookkeeping of ``adapt``."""

import copy
from abc import abstractmethod
from dataclasses import replace
from typing import Any, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.messages import either
from aeon_lvq._validation.frames import as_batch, in_order_of
from aeon_lvq._validation.labels import labels_for, merge_classes
from aeon_lvq.classification._prototype import PrototypeClassifier

RAISE_BUDGET = "; " + either("raise that with set_params", "pass the first") + ", and adapt again"


class AdaptingClassifier(PrototypeClassifier):
    """A prototype classifier whose prototypes can move towards a new person's examples."""

    def adapt(self, X: Any, y: Any) -> Self:
        """A new model that is fitted to one person, day or machine from a few examples.

        About three examples of each class are enough, and some classes may be left out. The new
        model has the size and the cost of this one, unless ``y`` has a class that this one has
        never seen. It can be adapted again as more examples come.

        Parameters
        ----------
        X : collection of series
            Or one series, if ``y`` is one label.
        y : array-like of shape (n_cases,)

        Returns
        -------
        classifier
            This model is left as it is.

        Raises
        ------
        ValueError
            If ``max_bytes`` or ``max_operations`` has no room for a new class.
        """
        self._check_is_fitted()
        if np.isscalar(y):
            X, y = as_batch(X), [y]
        return self._adapted(X, y)

    def _adapted(self, X: Any, y: Any, weights: Array | None = None) -> Self:
        """``weights`` say how much of an example each series is."""
        series = self._preprocess_collection(X)
        given, mine = labels_for(in_order_of(X, y), len(series)), copy.copy(self)
        mine._set_threads()
        mine._set_classes(merge_classes(self.classes_, given))
        mine._renumber(mine._encode(self.classes_))
        labels = mine._encode(given.astype(mine.classes_.dtype))
        new = np.flatnonzero(~np.isin(labels, mine._codebook.labels))
        mine._count_new_classes(labels[new])
        with one_blas_thread():
            weights = np.ones(len(labels)) if weights is None else weights
            mine._adapt(TrainingSet(series, labels, weights), np.random.default_rng(len(labels)))
        if len(new):
            mine._check_room(np.unique(given[new]).tolist())
        return mine

    def _renumber(self, places: Array) -> None:
        """Move all that is kept by class from index c to ``places[c]``."""
        self._relabel(places)
        self._typical = self._typical.renumbered(places, self.n_classes_)

    def _relabel(self, places: Array) -> None:
        self._codebook = replace(self._codebook, labels=places[self._codebook.labels])

    def _count_new_classes(self, labels: Array) -> None:
        """Take note of the examples of the classes that have no prototypes yet."""

    def _check_room(self, new_classes: list[Any]) -> None:
        """Refuse new classes that break a budget."""

    @abstractmethod
    def _adapt(self, examples: TrainingSet, rng: np.random.Generator) -> None:
        """Replace the prototypes, and never change them: the original model shares them."""
