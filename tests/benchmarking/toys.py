"""Small datasets, and quick classifiers that can be told to misbehave."""

import os
import time
from pathlib import Path

import numpy as np
from sklearn.base import BaseEstimator

TOY = "benchmarking.toys:Toy"


class Toy(BaseEstimator):
    """Euclidean nearest mean, blurred by noise so that the random state matters."""

    def __init__(self, noise=0.5, prototypes_per_class=1, random_state=None, trouble=None):
        self.noise = noise
        self.prototypes_per_class = prototypes_per_class
        self.random_state = random_state
        self.trouble = trouble

    def fit(self, X, y):
        if self.trouble == "raise":
            raise RuntimeError("cannot\nfit")
        if self.trouble == "die":
            os._exit(1)
        if self.trouble and self.random_state == 3:
            # Stall the first time that split 3 comes up, and say which process to kill.
            marker = Path(self.trouble)
            if not marker.exists():
                marker.with_suffix(".draft").write_text(str(os.getpid()))
                marker.with_suffix(".draft").rename(marker)
                time.sleep(120)
        self.classes_ = np.unique(y)
        means = np.array([X[y == label].mean(axis=0) for label in self.classes_])
        noise = np.random.default_rng(self.random_state).normal(size=means.shape)
        self.means_ = means + noise * self.noise / self.prototypes_per_class
        return self

    def predict_proba(self, X):
        nearness = 1 / (1 + ((X[:, None] - self.means_) ** 2).sum(axis=(2, 3)))
        return nearness / nearness.sum(axis=1, keepdims=True)

    def predict(self, X):
        return self.classes_[self.predict_proba(X).argmax(axis=1)]


def write_dataset(folder, name, n_cases=20, parts=("TRAIN", "TEST"), seed=0):
    """Write two overlapping classes as an archive does, and return the pooled data."""
    y = np.arange(n_cases * len(parts)) % 2 + 1
    X = np.random.default_rng(seed).normal(size=(len(y), 8)).round(3) + y[:, None] / 2
    (folder / name).mkdir(parents=True, exist_ok=True)
    for part, rows in zip(parts, np.split(np.column_stack([y, X]), len(parts)), strict=True):
        np.savetxt(folder / name / f"{name}_{part}.tsv", rows, "%.17g", "\t")
    return X[:, None], y.astype(str)


def predictions(folder):
    """The lines of each result file that hold neither settings nor times."""
    paths = folder.glob("*/Predictions/*/*.csv")
    return {path.relative_to(folder): path.read_text().splitlines()[3:] for path in paths}


def wait_for_stalled_process(marker):
    for _ in range(2400):
        if marker.exists():
            return int(marker.read_text())
        time.sleep(0.05)
    raise TimeoutError("no task stalled")
