"""Fitting on all folds but one, and predicting that one."""

from collections.abc import Iterator, Sequence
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
) -> dict[str, HeldOut]:
    """The answers for each group, in order of name. No group may lie in two folds."""
    results = {}
    for fitted, test in _fitted_folds(classifier, X, y, folds, verbose):
        for group in np.unique(groups[test]).tolist():
            own = test[groups[test] == group]
            with unchecked_profile():
                results[group] = _held_out(fitted, take(X, own), y[own])
    return {group: results[group] for group in sorted(results, key=natural_key)}


def fit_annotated(spotter: Any, data: Sequence[AnnotatedRecording]) -> Any:
    """Fit a spotter on events that are in points, whatever its ``unit`` is."""
    unit, spotter.unit = spotter.unit, "points"
    try:
        return spotter.fit([each.recording for each in data], [each.events for each in data])
    finally:
        spotter.unit = unit


def evaluate_spotter(spotter: Any, data: Sequence[AnnotatedRecording]) -> SpotterScore:
    return score_spotted(data, spotter.window_, spotter.predict_events)


def cross_validate_spotter(
    spotter: Any, folds: Sequence[SpotterFold], *, by_group: bool = False, verbose: bool = False
) -> dict[str, SpotterScore]:
    """The score of each group, from clones that have not seen it; or one score, called ""."""
    scores: dict[str, list[SpotterScore]] = {}
    with progress(len(folds), "cross-validation", verbose) as advance:
        for train, test in folds:
            fitted = fit_annotated(clone(spotter), train)
            names = [(each.recording.group or "") * by_group for each in test]
            for group in dict.fromkeys(names):
                own = [each for each, name in zip(test, names, strict=True) if name == group]
                with unchecked_profile():
                    scores.setdefault(group, []).append(evaluate_spotter(fitted, own))
            advance(1)
    return {group: total_score(scores[group]) for group in sorted(scores, key=natural_key)}
