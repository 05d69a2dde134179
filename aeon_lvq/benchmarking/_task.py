"""One classifier on one split: the work that a worker does."""

import contextlib
import pickle
import time
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np
from sklearn.base import clone
from threadpoolctl import threadpool_limits

from aeon_lvq._validation.layout import LayoutWarning
from aeon_lvq.benchmarking._classifiers import LabelledClassifier
from aeon_lvq.benchmarking._datasets import Dataset
from aeon_lvq.benchmarking._store import Outcome, Settings

_warmed_up: set[tuple[str, type, bool]] = set()


@dataclass(frozen=True, eq=False)
class Task:
    """All that a worker needs besides the data, which tasks share."""

    entry: LabelledClassifier
    dataset: str
    settings: Settings
    split: int
    train: np.ndarray
    test: np.ndarray

    def __str__(self) -> str:
        return f"{self.entry.label} on {self.dataset}, split {self.split}"


def attempt(task: Task, dataset: Dataset) -> Outcome | str:
    """Return the task's outcome, or the reason why it failed."""
    try:
        return _measure(task, dataset)
    except (Exception, SystemExit) as error:
        return " ".join(f"{type(error).__name__}: {error}".split())


def _measure(task: Task, dataset: Dataset) -> Outcome:
    classes, codes = np.unique(dataset.y, return_inverse=True)
    X_train, X_test = dataset.take(task.train), dataset.take(task.test)
    _warm_up(task, dataset)
    model = _new_model(task)
    with threadpool_limits(1), warnings.catch_warnings():
        # An archive's files state their layout.
        warnings.simplefilter("ignore", LayoutWarning)
        started = time.perf_counter()
        model.fit(X_train, dataset.y[task.train])
        fitted = time.perf_counter()
        labels = model.predict(X_test)
        finished = time.perf_counter()
        index = {label: code for code, label in enumerate(classes)}
        predicted = np.array([index[label] for label in labels])
        if predicted.shape != task.test.shape:
            raise ValueError(f"{len(predicted)} predictions for {len(task.test)} series")
        probabilities = np.zeros((len(predicted), len(classes)))
        if hasattr(model, "predict_proba"):
            # A class with one series is missing from one fold's training set.
            probabilities[:, [index[c] for c in model.classes_]] = model.predict_proba(X_test)
        else:
            probabilities[np.arange(len(predicted)), predicted] = 1
    if not np.isfinite(probabilities).all():
        raise ValueError("predict_proba gave values that are not finite")
    fit_ms, predict_ms = 1000 * (fitted - started), 1000 * (finished - fitted)
    count = len(model.prototype_labels_) if hasattr(model, "prototype_labels_") else None
    return Outcome(
        codes[task.test], predicted, probabilities, fit_ms, predict_ms, _size(model), count
    )


def _new_model(task: Task) -> Any:
    model = clone(task.entry.classifier)
    parameters = model.get_params()
    seed = task.settings.seed + task.split
    for name, value in parameters.items():
        last = name.rpartition("__")[2]
        if last == "random_state" and value is None:
            model.set_params(**{name: seed})
        elif last == "n_jobs" and value not in (None, 1) and name not in task.entry.arguments:
            model.set_params(**{name: 1})
    return model


def _warm_up(task: Task, dataset: Dataset) -> None:
    """Run on a scrap of the data once in each process, so that numba compiles untimed."""
    kind = (repr(task.entry.describe()), type(dataset.X), len(dataset.X[0]) > 1)
    if kind in _warmed_up:
        return
    y = dataset.y[task.train]
    cases = np.concatenate([task.train[y == label][:10] for label in np.unique(y)[:3]])
    X = dataset.take(cases)
    if isinstance(X, list):
        X = [x[:, : 48 + i % 2].copy() for i, x in enumerate(X)]
    else:
        X = X[:, :, :48].copy()
    # If the scrap is too small for this classifier, the real fit will still tell.
    with contextlib.suppress(Exception), warnings.catch_warnings(), threadpool_limits(1):
        warnings.simplefilter("ignore")
        model = _new_model(task)
        model.fit(X, dataset.y[cases])
        model.predict(X)
    _warmed_up.add(kind)


def _size(model: Any) -> int | None:
    try:
        return len(pickle.dumps(model, protocol=5))
    except (pickle.PicklingError, AttributeError, TypeError):
        return None
