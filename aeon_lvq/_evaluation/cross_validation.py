"""Fitting on all folds but one, and predicting that one."""

import copy
import warnings
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._evaluation.event_scores import SpotterScore, score_spotted, total_score
from aeon_lvq._evaluation.folds import Fold, SpotterFold
from aeon_lvq._evaluation.series_scores import HeldOut
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._utils.progress import progress
from aeon_lvq._utils.text import natural_key
from aeon_lvq._utils.warning import ThresholdWarning
from aeon_lvq._validation.profile import unchecked_profile


def _fitted_folds(
    classifier: Any, X: Series, y: Array, folds: Sequence[Fold], verbose: bool
) -> Iterator[tuple[Any, Array]]:
    """For each fold, a clone of the classifier that has not seen it, and its test indices."""
    with progress(len(folds), "cross-validation", verbose) as advance:
        for train, test in folds:
            yield clone(classifier).fit(take(X, train), y[train]), test
            advance(1)


def cross_val_predict(
    classifier: Any, X: Series, y: Array, folds: Sequence[Fold], *, verbose: bool = False
) -> Array:
    """The label of each series, from a clone of the classifier that has not seen its fold."""
    predictions = np.empty_like(y)
    for fitted, test in _fitted_folds(classifier, X, y, folds, verbose):
        with unchecked_profile():
            predictions[test] = fitted.predict(take(X, test))
    return predictions


def _held_out(fitted: Any, X: Series, y: Array) -> HeldOut:
    """All that is measured on the series of one group, with a model that has not seen them."""
    probabilities = fitted.predict_proba(X)
    return HeldOut(y, fitted.classes_[probabilities.argmax(axis=1)], probabilities.max(axis=1))


def cross_validate_groups(
    classifier: Any,
    X: Series,
    y: Array,
    groups: Array,
    folds: Sequence[Fold],
    *,
    verbose: bool = False,
    on_held_out: Callable[[Any, Array], None] | None = None,
) -> dict[str, HeldOut]:
    """The answers for each group, in order of name. No group may lie in two folds.

    ``on_held_out`` is given each group's indices, after the model that has not seen them.
    """
    results = {}
    for fitted, test in _fitted_folds(classifier, X, y, folds, verbose):
        for group in np.unique(groups[test]).tolist():
            own = test[groups[test] == group]
            with unchecked_profile():
                results[group] = _held_out(fitted, take(X, own), y[own])
                if on_held_out:
                    on_held_out(fitted, own)
    return {group: results[group] for group in sorted(results, key=natural_key)}


def cross_val_novelty(
    detector: Any, X: Series, folds: Sequence[Fold], *, verbose: bool = False
) -> Array:
    """Each series' score from a clone that has not seen it, as a multiple of its threshold."""
    scores = np.empty(len(X))
    with progress(len(folds), "cross-validation", verbose) as advance:
        for train, test in folds:
            with warnings.catch_warnings(), unchecked_profile():
                # The false alarms that are counted here show how good that threshold is.
                warnings.simplefilter("ignore", ThresholdWarning)
                fitted = clone(detector).fit(take(X, train))
                scores[test] = fitted.novelty_score(take(X, test)) / fitted.threshold_
            advance(1)
    return scores


def fit_annotated(spotter: Any, data: Sequence[AnnotatedRecording]) -> Any:
    """Fit a spotter on events that are in points, whatever its ``unit`` is."""
    unit, spotter.unit = spotter.unit, "points"
    try:
        return spotter.fit([each.recording for each in data], [each.events for each in data])
    finally:
        spotter.unit = unit


def adapt_annotated(spotter: Any, data: Sequence[AnnotatedRecording]) -> Any:
    """As `fit_annotated`, for a new spotter that is adapted to these events."""
    in_points = copy.copy(spotter).set_params(unit="points")
    adapted = in_points.adapt([each.recording for each in data], [each.events for each in data])
    return adapted.set_params(unit=spotter.unit)


def evaluate_spotter(spotter: Any, data: Sequence[AnnotatedRecording]) -> SpotterScore:
    return score_spotted(data, spotter.window_, spotter.predict_events)


def cross_validate_spotter(
    spotter: Any,
    folds: Sequence[SpotterFold],
    *,
    by_group: bool = False,
    verbose: bool = False,
    on_held_out: Callable[[Any, list[AnnotatedRecording]], None] | None = None,
) -> dict[Any, SpotterScore]:
    """The score of each group, or else of each fold, from clones that have not seen it.

    ``on_held_out`` is given each group's recordings, after the spotter that has not seen them.
    """
    scores: dict[Any, list[SpotterScore]] = {}
    with progress(len(folds), "cross-validation", verbose) as advance:
        for number, (train, test) in enumerate(folds):
            fitted = fit_annotated(clone(spotter), train)
            names = [each.recording.group if by_group else number for each in test]
            for group in dict.fromkeys(names):
                own = [each for each, name in zip(test, names, strict=True) if name == group]
                with unchecked_profile():
                    scores.setdefault(group, []).append(evaluate_spotter(fitted, own))
                    if on_held_out:
                        on_held_out(fitted, own)
            advance(1)
    in_order = sorted(scores, key=lambda name: natural_key(str(name)))
    return {name: total_score(scores[name]) for name in in_order}
