"""Fitting an estimator on a dataset."""

from functools import partial
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq._base import set_input
from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.cross_validation import fit_annotated
from aeon_lvq._export.detector import DETECTOR_LABELS
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._utils.warning import warn
from aeon_lvq._workflow.board import BoardFitter, check_board
from aeon_lvq._workflow.dataset import Dataset, series_of
from aeon_lvq._workflow.loading import trusting_layout
from aeon_lvq._workflow.training import (
    as_input,
    check_arguments,
    class_labels,
    normal_series,
    spotter_and_events,
)


def _remember(fitted: Any, metadata: InputMetadata) -> None:
    """Tell our model of its input, even in a search, unless a pipeline may have changed that."""
    steps = [step for _, step in getattr(fitted, "steps", [])]
    if role_of(fitted):
        set_input(fitted, metadata)
    elif hasattr(fitted, "best_estimator_"):
        _remember(fitted.best_estimator_, metadata)
    elif len(steps) == 1:
        _remember(steps[0], metadata)
    elif steps and role_of(steps[-1]) and metadata != InputMetadata():
        warn(
            "the pipeline may change the channels or the rate, so its last step is not told of "
            "them; to export that step, fit it on a Dataset of the transformed series"
        )


def _fit_series(
    estimator: Any, X: Series, y: Array | None, data: SeriesSet, board: str | None
) -> Any:
    def fit(unfitted: Any) -> Any:
        with trusting_layout(data):
            fitted = unfitted.fit(as_input(unfitted, X), y)
        _remember(fitted, data.metadata)
        return fitted

    if board is None:
        return fit(clone(estimator))
    labels = DETECTOR_LABELS if y is None else list(map(str, np.unique(y)))
    length = int(np.median([x.shape[1] for x in X]))
    fitter = BoardFitter(board, fit, len(X[0]), data.metadata, labels)
    return fitter.fit_series(estimator, length, data.hop)


def _fit_spotter(estimator: Any, data: Dataset, board: str | None) -> Any:
    spotter, recordings, training = spotter_and_events(estimator, data)
    fit = partial(fit_annotated, data=training)
    if board is None:
        return fit(spotter)
    labels = {spotter.background, *(label for each in training for *_, label in each.events)}
    metadata, channels = recordings.metadata, len(training[0].recording.values)
    return BoardFitter(board, fit, channels, metadata, list(map(str, labels))).fit_spotter(spotter)


def fit_dataset(
    estimator: Any, data: Dataset, board: str | None = None, *, normal: Any = None
) -> Any:
    """Train a model that remembers its data's channels, rate and window.

    Those are in the model's ``input_``. They are saved with it, and an exported sketch samples at
    that rate. ``Dataset.read(path, like=model)`` makes new data match them.

    Parameters
    ----------
    estimator : classifier, clusterer, PrototypeAnomalyDetector or EventSpotter
        It is cloned, and so is left as it is. It may lie in a search, such as ``GridSearchCV``.
    data : Dataset
        What to learn from.
    board : {"uno", "nano33", "pico", "esp32"} or None, default=None
        Set the budgets that the estimator leaves open, so that the model fits this board and keeps
        it busy at most half the time. A spotter must answer once in each hop. Any other model has
        as long as a series lasts, or as the data's ``hop`` does.
    normal : label, list of labels or None, default=None
        For a detector, the labels of normal running. Other series are left out. None takes a label
        such as 0, ``"ok"`` or ``"normal"``, and else all of them.

    Returns
    -------
    estimator
        The fitted clone.

    Raises
    ------
    ValueError
        If the data does not suit the estimator, or if no model fits the board.

    See Also
    --------
    cross_validate : Score the same estimator on held-out data.

    Examples
    --------
    >>> from aeon.datasets import load_gunpoint
    >>> from aeon_lvq import Dataset, ElasticLVQClassifier
    >>> data = Dataset(*load_gunpoint("train"), channels=["hand"], rate=30)
    >>> model = fit_dataset(ElasticLVQClassifier(random_state=0), data, board="uno")
    >>> model.input_.rate, model.n_bytes_ < 32_000
    (30.0, True)
    """
    role = check_arguments(estimator, data, normal)
    if board is not None:
        check_board(board, estimator)
    if role == "spotter":
        return _fit_spotter(estimator, data, board)
    series = series_of(data)
    if role == "detector":
        X = take(series.X, np.flatnonzero(normal_series(series, normal)))
        return _fit_series(estimator, X, None, series, board)
    y = class_labels(series) if role == "classifier" else None
    return _fit_series(estimator, series.X, y, series, board)
