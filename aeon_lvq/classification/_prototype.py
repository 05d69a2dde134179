"""Classifying by the nearest prototype: all that follows from having a codebook."""

import copy
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np
from aeon.classification import BaseClassifier
from sklearn.model_selection import cross_val_predict

from aeon_lvq._base import INPUT_HOOK, TAGS, PrototypeMixin, ensure_checks
from aeon_lvq._elastic.explanation import Decomposition
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.scores import SHARPNESS, Typical, probabilities, safe_log, sample_by_class
from aeon_lvq._validation.frames import in_order_of
from aeon_lvq._validation.labels import as_labels, as_text, labels_for
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq.classification._explanation import Explanation, Match


class PrototypeClassifier(PrototypeMixin, BaseClassifier):
    """Subclasses set ``_codebook`` in ``_fit``, and then call ``_measure_typical``."""

    _tags = TAGS
    _sharpness = SHARPNESS
    _typical: Typical
    classes_: Array

    @property
    def prototypes_(self) -> Series:
        """The prototypes, each ``(n_channels, length)``, in the input's units."""
        self._check_is_fitted()
        return self._codebook.prototypes

    @property
    def prototype_labels_(self) -> Array:
        """The class of each prototype."""
        self._check_is_fitted()
        return self.classes_[self._codebook.labels]

    def _fit_setup(self, X: Any, y: Any) -> tuple[Series, Array]:
        return super()._fit_setup(X, in_order_of(X, y))

    def _check_y(self, y: Any, n_cases: int, update_classes: bool = True, **options: Any) -> Array:
        if not update_classes:
            # This is ``score``, which aeon would refuse for a batch of one class.
            return labels_for(y, n_cases)
        labels = as_labels(y)
        super()._check_y(as_text(labels), n_cases, update_classes=False, **options)
        self._set_classes(np.unique(labels))
        return labels

    def _set_classes(self, classes: Array) -> None:
        self.classes_, self.n_classes_ = classes, len(classes)
        self._class_dictionary = {label: index for index, label in enumerate(classes)}

    def _encode(self, y: Array) -> Array:
        return np.searchsorted(self.classes_, y).astype(np.intc)

    def _by_class(self, series: Series) -> tuple[Array, Array]:
        """Each series' distance to each class, and the class that wins."""
        distances, labels = self._distances(series), self._codebook.labels
        return least_by_class(distances, labels, self.n_classes_), labels[distances.argmin(axis=1)]

    def _novelty_distances(self, series: Series) -> tuple[Array, Array]:
        """Each series' class, and how far it lies from it, for ``novelty_score``."""
        nearest, distances = self._nearest(series)
        return self._codebook.labels[nearest], distances

    def _novelty_distances_by_class(self, series: Series) -> Array:
        return self._by_class(series)[0]

    def _measure_typical(self, series: Series, labels: Array) -> None:
        """Learn how far each class's series lie from it, for ``novelty_score``."""
        sample = sample_by_class(labels, 128)
        distances = self._in_chunks(self._novelty_distances_by_class, take(series, sample))
        own = distances[np.arange(len(sample)), labels[sample]]
        self._typical = Typical.of(own, labels[sample], self.n_classes_)

    def _predict(self, X: Series) -> Array:
        return self.classes_[self._in_chunks(self._winners, X)]

    def _winners(self, series: Series) -> Array:
        return self._codebook.labels[self._nearest(series)[0]]

    def _unchecked_winner(self, x: Any) -> int:
        """The class of a series that plainly needs no check. Otherwise -1."""
        return -1

    def _logits(self, class_distances: Array) -> Array:
        return -self._sharpness * safe_log(class_distances)

    def _predict_proba(self, X: Series) -> Array:
        def answer(series: Series) -> Array:
            distances, winners = self._by_class(series)
            return probabilities(self._logits(distances), winners)

        return self._in_chunks(answer, X)

    def _fit_predict_default(self, X: Series, y: Array, method: str, cv_size: int = 10) -> Array:
        """Fit, and answer for each series by a model that has not seen it."""
        labels = self._encode(y)
        smallest = int(np.bincount(labels).min())
        if smallest < 2:
            raise ValueError(
                f"All classes must have at least 2 values to run the fit_{method} cross-validation"
            )
        self._fit(X, y)
        # The folds see class numbers, which dicts by label would silently misname.
        by_number = {
            name: {
                n: value[label] for n, label in enumerate(self.classes_.tolist()) if label in value
            }
            for name, value in self.get_params(deep=False).items()
            if isinstance(value, Mapping)
        }
        seed = getattr(self, "random_state", None)
        if isinstance(seed, np.random.Generator):
            seed = int(seed.integers(2**31))
        numbered = self.clone(seed).set_params(**by_number)
        with unchecked_profile():
            answers = cross_val_predict(
                numbered, X, labels, cv=min(cv_size, smallest), method=method, n_jobs=self._n_jobs
            )
        return self.classes_[answers] if method == "predict" else answers

    def score(
        self,
        X: Any,
        y: Any,
        metric: Any = "accuracy",
        use_proba: bool = False,
        metric_params: dict[str, Any] | None = None,
    ) -> float:
        """How well the model predicts ``y`` from ``X``.

        Parameters
        ----------
        X : collection of series
        y : array-like of shape (n_cases,)
        metric : str or callable, default="accuracy"
            The name of a scorer of scikit-learn's, or ``metric(y, predicted)``.
        use_proba : bool, default=False
            Give the metric the probabilities, and not the labels.
        metric_params : dict or None, default=None
            Further arguments of the metric.

        Returns
        -------
        float
        """
        series, model = self._query(X), self
        labels = labels_for(y := in_order_of(X, y), len(series))
        if isinstance(labels[0], bytes) or isinstance(self.classes_[0], bytes):
            model, y = copy.copy(self), as_text(labels)
            model._set_classes(as_text(self.classes_))
        return BaseClassifier.score(model, series, y, metric, use_proba, metric_params)

    def predict_one(self, x: Any) -> Any:
        """The label of a single series, with the least overhead.

        Parameters
        ----------
        x : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)

        Returns
        -------
        label
            The same as ``predict([x])[0]``.
        """
        winner = self._unchecked_winner(x)
        if winner < 0:
            x = self._query_one(x)
            winner = self._winners(x[np.newaxis])[0]
        self._profile().check_one(x, self._signal.channels)
        return self.classes_[winner]

    def novelty_score(self, X: Any) -> Array:
        """How far each series lies from its nearest prototype, relative to that class.

        The distance is divided by the mean distance of that class's training series,
        so one threshold serves all classes. Choose it on series that were not trained on. A few
        odd series raise that mean, so a usual one may score well under 1, above all in a model
        that began as a stream.

        Parameters
        ----------
        X : collection of series

        Returns
        -------
        ndarray of shape (n_cases,)
            Larger for series that may belong to no known class.
        """

        def scores(series: Series) -> Array:
            labels, distances = self._novelty_distances(series)
            return self._typical.relative(distances, labels)

        return self._in_chunks(scores, self._query(X))

    def explain(self, x: Any) -> Explanation:
        """The winning prototype and its best rival, and where each differs from ``x``.

        Parameters
        ----------
        x : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)

        Returns
        -------
        Explanation
            With ``series``, and a ``winner`` and a ``rival`` that each have a ``label``,
            ``index``, ``prototype``, ``distance``, ``path``, ``contributions`` and ``views``.
            For the elastic classifier, also ``margins``, ``deciding_view`` and ``motifs``.
        """
        return self._explain(np.array(self._query_one(x), dtype=float))

    def _explain(self, x: Array) -> Explanation:
        def decompose(index: int) -> Decomposition:
            path, costs = self._codebook.align(index, x)
            return Decomposition(path, np.bincount(path[:, 1], costs), {})

        return Explanation(x, *self._matches(self._distances([x])[0], decompose))

    def _matches(
        self, distances: Array, decompose: Callable[[int], Decomposition]
    ) -> tuple[Match, Match]:
        """The nearest prototype, and the nearest one of another class."""
        labels, winner = self._codebook.labels, int(distances.argmin())
        others = np.flatnonzero(labels != labels[winner])
        if len(others) == 0:
            raise ValueError("explain needs a rival, but the model has seen only one class")

        def match(index: int) -> Match:
            label, prototype = self.classes_[labels[index]], np.array(self.prototypes_[index])
            return Match(label, index, prototype, float(distances[index]), *decompose(index))

        return match(winner), match(int(others[distances[others].argmin()]))


ensure_checks(
    PrototypeClassifier,
    BaseClassifier,
    {
        **INPUT_HOOK,
        "_fit_setup": ("fit",),
        "_check_y": ("fit",),
        "_fit_predict_default": ("fit_predict", "fit_predict_proba"),
    },
)
