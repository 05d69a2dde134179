"""Tasks whose test sets come from other people, days or loads, and the rivals that run on them.

The data folder has ``field/NAME.npz`` and ``anomaly/NAME.npz``. Each holds ``X_``, ``y_`` and
``groups_`` for ``train`` and ``test``. All of these tasks took part in choosing the defaults.
"""

from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from scipy.signal import welch
from sklearn.ensemble import RandomForestClassifier
from sklearn.metrics import balanced_accuracy_score
from sklearn.pipeline import Pipeline, make_pipeline
from sklearn.preprocessing import FunctionTransformer
from suites import memory

from aeon_lvq import ElasticLVQClassifier

FORESTS = {"small forest": {"n_estimators": 10, "max_depth": 8}, "forest": {"n_estimators": 100}}


class Task(NamedTuple):
    X: np.ndarray
    y: np.ndarray
    groups: np.ndarray
    X_test: np.ndarray
    y_test: np.ndarray
    groups_test: np.ndarray


def names(data: Path | None) -> list[str]:
    if not (found := sorted(path.stem for path in Path(data or ".", "field").glob("*.npz"))):
        raise SystemExit("--data must be a folder with field/NAME.npz")
    return found


@cache
def load(name: str, data: Path, folder: str = "field") -> Task:
    with np.load(data / folder / f"{name}.npz") as file:
        arrays = [file[f"{k}_{part}"] for part in ("train", "test") for k in ("X", "y", "groups")]
    task = Task(*arrays)
    return task._replace(X=task.X.astype(np.float32), X_test=task.X_test.astype(np.float32))


def score(model: Any, task: Task) -> float:
    """Balanced accuracy on the test set, in percent."""
    return 100 * balanced_accuracy_score(task.y_test, model.predict(task.X_test))


@memory.cache
def fitted(name: str, data: Path, state: int, **options: Any) -> Any:
    return ElasticLVQClassifier(random_state=state, **options).fit(*load(name, data)[:2])


def segment_of(length: int) -> int:
    return 128 if length >= 1000 else min(32, 2 ** int(np.log2(length)))


def statistics(X: np.ndarray) -> np.ndarray:
    """Nine statistics and a log spectrum of each channel, as boards/forest.h computes them."""
    centred = X - X.mean(axis=2, keepdims=True)
    spread = centred.std(axis=2) + 1e-6
    columns = [
        X.mean(axis=2),
        spread,
        X.min(axis=2),
        X.max(axis=2),
        np.sqrt((X**2).mean(axis=2)),
        (centred**3).mean(axis=2) / spread**3,
        (centred**4).mean(axis=2) / spread**4,
        np.abs(np.diff(X)).mean(axis=2),
        np.diff(centred > 0).mean(axis=2),
    ]
    segment = segment_of(X.shape[2])
    powers = welch(
        centred, nperseg=segment, detrend=False, scaling="spectrum", return_onesided=False
    )[1]
    spectrum = np.log(powers[..., 1 : segment // 2 + 1] + 1e-9)
    return np.concatenate([np.stack(columns, axis=2), spectrum], axis=2).reshape(len(X), -1)


def forest(kind: str, task: Task, state: int) -> Pipeline:
    """Without class weights, which lower both forests' mean balanced accuracy."""
    trees = RandomForestClassifier(random_state=state, **FORESTS[kind])
    return make_pipeline(FunctionTransformer(statistics), trees).fit(task.X, task.y)


def digit_stream(X: np.ndarray, y: np.ndarray, seed: int) -> tuple[np.ndarray, list[Any]]:
    """Clips that are padded with zeros, joined by pauses of 0.25 to 1 s at 8 kHz, and their events.

    Noise lies 30 dB under the median word.
    """
    rng, pieces, events, end = np.random.default_rng(seed), [], [], 0
    for x, label in zip(X, y.tolist(), strict=True):
        pieces += [np.zeros(rng.integers(2000, 8000)), np.trim_zeros(x[0])]
        start, end = end + len(pieces[-2]), end + len(pieces[-2]) + len(pieces[-1])
        events.append((start, end, label))
    stream, loudness = (
        np.concatenate([*pieces, np.zeros(8000)]),
        np.median([x.std() for x in pieces[1::2]]),
    )
    return (stream + rng.normal(0, loudness * 10**-1.5, len(stream)))[np.newaxis], events


def digit_streams(data: Path) -> list[tuple[list[Any], list[Any]]]:
    """A recording of each speaker of spoken-digits, and its events, to train on and to test on."""
    task, parts = load("spoken-digits", data), []
    for X, y, groups in (task[:3], task[3:]):
        speakers = enumerate(np.unique(groups))
        streams = [digit_stream(X[groups == each], y[groups == each], k) for k, each in speakers]
        parts.append(([x for x, _ in streams], [events for _, events in streams]))
    return parts
