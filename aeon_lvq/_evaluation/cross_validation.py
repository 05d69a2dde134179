"""Fitting on all folds but one, and predicting that one."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._evaluation.clips import pad_clips
from aeon_lvq._evaluation.event_scores import EventCounts, count_all_events
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._utils.progress import progress


def cross_val_predict(
    classifier: Any, X: Series, y: Array, folds: Sequence[Array], *, verbose: bool = False
) -> Array:
    """The label of each series, from a clone of the classifier that has not seen its fold."""
    predictions = np.empty_like(y)
    with progress(len(folds), "cross-validation", verbose) as advance:
        for test in folds:
            train = np.delete(np.arange(len(y)), test)
            fitted = clone(classifier).fit(take(X, train), y[train])
            predictions[test] = fitted.predict(take(X, test))
            advance(1)
    return predictions


def fit_annotated(spotter: Any, data: Sequence[AnnotatedRecording]) -> Any:
    """Fit a spotter on events that are in points, whatever its ``unit`` is."""
    unit, spotter.unit = spotter.unit, "points"
    try:
        return spotter.fit([each.recording for each in data], [each.events for each in data])
    finally:
        spotter.unit = unit


def evaluate_spotter(spotter: Any, data: Sequence[AnnotatedRecording]) -> EventCounts:
    """As ``EventSpotter.evaluate``, but with clips padded, so that their events can be found."""
    padded = pad_clips(data, spotter.window_)
    return count_all_events(padded, [spotter.predict_events(each.recording) for each in padded])


def cross_validate_spotter(
    spotter: Any, folds: Sequence[Sequence[AnnotatedRecording]], *, verbose: bool = False
) -> EventCounts:
    """The counts over all folds, each from a clone of the spotter that has not seen it."""
    counts = EventCounts()
    with progress(len(folds), "cross-validation", verbose) as advance:
        for index, test in enumerate(folds):
            train = [each for k, fold in enumerate(folds) if k != index for each in fold]
            counts += evaluate_spotter(fit_annotated(clone(spotter), train), test)
            advance(1)
    return counts
