"""ElasticLVQClassifier on the 42 development datasets: accuracy, calibration, parts and cost."""

import pickle
from collections.abc import Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import cache
from pathlib import Path
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd
from aeon.benchmarking.resampling import stratified_resample_data
from aeon.classification.convolution_based import MiniRocketClassifier
from common import Part, command_line, geometric_mean, header, load, once, row
from sklearn.metrics import log_loss

from aeon_lvq import ElasticLVQClassifier
from aeon_lvq._elastic import book, discriminants

PUBLISHED = pd.read_csv(
    Path(__file__).with_name("published_accuracy.csv"), index_col=0, comment="#"
)
OTHERS = [
    "RacketSports",
    "BasicMotions",
    "JapaneseVowels",
    "PickupGestureWiimoteZ",
    "GesturePebbleZ1",
]
# In neither the development suite nor any choice of a default.
UNSEEN = ["DodgerLoopDay", "ElectricDevices", "OSULeaf", "ProximalPhalanxOutlineAgeGroup"]
STATES = range(3)
load = cache(load)


def calibration_error(chances: np.ndarray, right: np.ndarray) -> float:
    """The mean gap between confidence and accuracy, in ten bins of equal width."""
    confidence = chances.max(axis=1)
    bins = np.minimum(10 * confidence, 9).astype(int)
    return float(np.abs(np.bincount(bins, confidence - right)).sum() / len(right))


def scores(train: Part, test: Part, **options: Any) -> list[float]:
    """Accuracy in percent, log loss and expected calibration error."""
    model = ElasticLVQClassifier(**options).fit(*train)
    chances = model.predict_proba(test[0])
    right = model.classes_[chances.argmax(axis=1)] == test[1]
    loss = log_loss(test[1], chances, labels=model.classes_)
    return [100 * right.mean(), loss, calibration_error(chances, right)]


def accuracy(data: Path | None) -> None:
    header("dataset", "ElasticLVQ", *PUBLISHED.columns, "log loss", "calibration error")
    results = []
    for name, published in PUBLISHED.iterrows():
        results.append([scores(*load(name, data), random_state=state) for state in STATES])
        ours, loss, gap = np.mean(results[-1], axis=0)
        row(name, *(f"{value:.1f}" for value in (ours, *published)), f"{loss:.2f}", f"{gap:.3f}")
    ours, loss, gap = np.mean(results, axis=(0, 1))
    row(
        "**mean**",
        *(f"**{v:.1f}**" for v in (ours, *PUBLISHED.mean())),
        f"{loss:.2f}",
        f"{gap:.3f}",
    )
    print("\nMean by random state:", np.mean(results, axis=0)[:, 0].round(2))


def others(data: Path | None) -> None:
    header("dataset", "ElasticLVQ", "MiniRocket")
    for name in OTHERS + UNSEEN:
        train, test = load(name, data)
        ours = np.mean([scores(train, test, random_state=state)[0] for state in STATES])
        peer = "unequal lengths"
        if isinstance(train[0], np.ndarray):
            peer = f"{100 * MiniRocketClassifier(random_state=0).fit(*train).score(*test):.1f}"
        row(name, f"{ours:.1f}", peer)


def variants() -> Iterator[tuple[str, dict[str, Any], AbstractContextManager[Any]]]:
    yield "the whole model", {}, nullcontext()
    yield "no discriminants", {}, patch.object(discriminants, "EMPHASIS", 0.0)
    yield "no relevances", {}, patch.object(book, "RELEVANCE_RATE", 0.0)
    yield "no texture view", {"texture": False}, nullcontext()
    yield "no warping", {"window": 0}, nullcontext()
    yield "one prototype a class", {"prototypes_per_class": 1}, nullcontext()
    yield "no training after the start", {"max_epochs": 0}, nullcontext()


def parts(data: Path | None) -> None:
    def mean_accuracy(resample: int, options: dict[str, Any]) -> str:
        results = []
        for name in PUBLISHED.index:
            train, test = load(name, data)
            if resample:
                mixed = stratified_resample_data(*train, *test, random_state=resample)
                train, test = mixed[:2], mixed[2:]
            results.append(ElasticLVQClassifier(random_state=0, **options).fit(*train).score(*test))
        return f"{100 * np.mean(results):.1f}"

    header("variant", "archive's split", "resample 1")
    for name, options, change in variants():
        with change:
            row(name, mean_accuracy(0, options), mean_accuracy(1, options))


def cost(data: Path | None) -> None:
    measured = []
    for name in [PUBLISHED.index[0], *PUBLISHED.index]:
        train, (X, _) = load(name, data)
        models = ElasticLVQClassifier(random_state=0), MiniRocketClassifier(random_state=0)
        measured.append(
            [
                [once(m.fit, *train), once(m.predict, X) / len(X), len(pickle.dumps(m))]
                for m in models
            ]
        )
    header("geometric mean", "ElasticLVQ", "MiniRocket", "MiniRocket over ours")
    # The first dataset was run twice: its first run is the warm-up.
    by_measure = np.transpose(measured[1:], (2, 1, 0))
    units = [("fit", 1e3, "ms"), ("predict, a series", 1e6, "µs"), ("pickled", 1e-3, "kB")]
    for (name, factor, unit), both in zip(units, by_measure, strict=True):
        ours, peer = map(geometric_mean, both)
        row(
            name,
            f"{factor * ours:.1f} {unit}",
            f"{factor * peer:.0f} {unit}",
            f"{peer / ours:.1f}x",
        )


if __name__ == "__main__":
    sections = {part.__name__: part for part in (accuracy, others, parts, cost)}
    arguments = command_line(__doc__, sections)
    for section in arguments.only:
        sections[section](arguments.data)
