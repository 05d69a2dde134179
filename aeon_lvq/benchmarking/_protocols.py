"""Dividing a dataset into training and test cases."""

from dataclasses import dataclass

import numpy as np

from aeon_lvq.benchmarking._datasets import Dataset

PROTOCOLS = ("cv", "split", "resamples")

Split = tuple[np.ndarray, np.ndarray]


@dataclass(frozen=True)
class Protocol:
    """How accuracy is estimated."""

    name: str
    folds: int
    resamples: int
    seed: int

    def divide(self, dataset: Dataset) -> tuple[str, list[Split]]:
        """Return the protocol in effect, and its training and test indices."""
        y, n_train = dataset.y, dataset.n_train
        if self.name == "cv" or dataset.partial:
            if len(y) < self.folds:
                raise ValueError(
                    f"{dataset.name} has {len(y)} series, too few for {self.folds} folds"
                )
            return "cv", stratified_folds(y, self.folds, self.seed)
        splits = [(np.arange(n_train), np.arange(n_train, len(y)))]
        if self.name == "resamples":
            splits += [
                stratified_resample(y, n_train, self.seed + resample)
                for resample in range(1, self.resamples)
            ]
        return self.name, splits


def stratified_resample(y: np.ndarray, n_train: int, seed: int) -> Split:
    """Shuffle each class, and train on as many of it as the first ``n_train`` cases hold.

    These are aeon's resamples, but aeon refuses data of which one part lacks a class.
    """
    rng, train, test = np.random.RandomState(seed), [], []
    for label in np.unique(y):
        members = rng.permutation(np.flatnonzero(y == label))
        count = np.count_nonzero(members < n_train)
        train.append(members[:count])
        test.append(members[count:])
    return np.concatenate(train), np.concatenate(test)


def stratified_folds(y: np.ndarray, n_folds: int, seed: int) -> list[Split]:
    """Shuffle each class and deal it out like cards.

    scikit-learn's StratifiedKFold refuses data whose classes are all smaller than ``n_folds``.
    """
    # RandomState's stream is frozen, so a run can be resumed under any NumPy.
    shuffled = np.random.RandomState(seed).permutation(len(y))
    fold_of = np.empty(len(y), dtype=int)
    fold_of[shuffled[np.argsort(y[shuffled], kind="stable")]] = np.arange(len(y)) % n_folds
    return [(np.flatnonzero(fold_of != f), np.flatnonzero(fold_of == f)) for f in range(n_folds)]
