"""What an estimator learns from in a dataset. Every mistake is found before any training."""

from typing import Any

import numpy as np
from sklearn.base import clone, is_classifier

from aeon_lvq._elastic import tuning
from aeon_lvq._estimators import Role, role_of
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._utils.messages import advice, either
from aeon_lvq._utils.text import printable
from aeon_lvq._utils.warning import warn
from aeon_lvq._workflow.dataset import Dataset, content_of, recordings_of
from aeon_lvq._workflow.normal import ALL_ARE_NORMAL, NormalLabels, distinct_labels, normal_labels
from aeon_lvq._workflow.recordings import RecordingSet
from aeon_lvq._workflow.truth import require_labels

_USE_DETECTOR = "; to learn from normal running alone and detect anything else, " + either(
    "fit a PrototypeAnomalyDetector", "add --normal"
)


def check_arguments(estimator: Any, data: Dataset, normal: Any) -> Role:
    """Another library's classifier will do too."""
    content_of(data)
    if isinstance(estimator, type) or not hasattr(estimator, "get_params"):
        raise TypeError(f"estimator must be one such as ElasticLVQClassifier(), not {estimator!r}")
    role = role_of(estimator) or ("classifier" if is_classifier(estimator) else None)
    if role is None:
        raise TypeError(f"a {type(estimator).__name__} is no classifier, and is not of aeon-lvq")
    if normal is not None and role != "detector":
        raise ValueError(f"normal is for a detector, not for a {type(estimator).__name__}")
    return role


def as_input(estimator: Any, X: Series) -> Series:
    """Series of one channel as rows, which is the one layout that every other library takes."""
    is_flat = role_of(estimator) is None and isinstance(X, np.ndarray) and X.shape[1] == 1
    return np.asarray(X)[:, 0] if is_flat else X


def class_labels(data: SeriesSet) -> Array:
    y = require_labels(data, _USE_DETECTOR)
    if len(classes := np.unique(y)) < 2:
        raise ValueError(
            f"{data.source} has only one class, {printable(classes[0])}, and a classifier needs "
            "two or more" + _USE_DETECTOR
        )
    return y


def _guess_normal(data: SeriesSet) -> NormalLabels:
    labels = distinct_labels(data)
    if len(labels) < 2:
        return NormalLabels(labels)
    found = normal_labels(data, None)
    # Zeros and ones are aeon's own way to mark anomalies, and so are no guess.
    if not (found and set(labels) == {0, 1}):
        what = found.guess.what if found and found.guess else ALL_ARE_NORMAL
        warn(what + "; if that is wrong, pass " + advice(normal=...))
    return found or NormalLabels(labels)


def normal_series(data: SeriesSet, normal: Any) -> Array:
    """Whether a detector learns from each series."""
    found = _guess_normal(data) if normal is None else normal_labels(data, normal)
    is_normal = np.ones(len(data.X), bool) if data.y is None or not found else found.mask(data.y)
    if is_normal.sum() < tuning.FOLDS:
        raise ValueError(
            f"a detector needs at least {tuning.FOLDS} normal series, and has {is_normal.sum()}; "
            "cut a long recording into windows with " + advice(cut=...)
        )
    return is_normal


def spotter_and_events(
    spotter: Any, data: Dataset
) -> tuple[Any, RecordingSet, list[AnnotatedRecording]]:
    """A clone that has the data's background, the data, and its events."""
    recordings = recordings_of(data).for_spotter(spotter)
    twin = clone(spotter).set_params(background=recordings.background)
    return twin, recordings, recordings.annotated(spotter.unit, spotter.window)
