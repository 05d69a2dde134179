"""Ordinary flaws of real data, each of which can be put into a clean dataset."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from common import Part

TEST_SERIES = 300
Generator = np.random.Generator


class Split(NamedTuple):
    """Series of the shape (cases, channels, points), and their labels."""

    X: np.ndarray
    y: np.ndarray
    X_test: np.ndarray
    y_test: np.ndarray


def sampled(train: Part, test: Part) -> Split:
    """With at most 300 test series, and the archive's labels as numbers, which orders them."""
    chosen = np.random.default_rng(0).permutation(len(test[1]))[:TEST_SERIES]
    return Split(train[0], train[1].astype(float), test[0][chosen], test[1][chosen].astype(float))


Flaw = Callable[[Split, Generator], Split]


def _thinned(y: np.ndarray, classes: np.ndarray, share: float, rng: Generator) -> np.ndarray:
    """The cases that stay if the later half of the classes keep this share, and at least one."""
    kept = []
    for place, label in enumerate(classes):
        members = rng.permutation(np.flatnonzero(y == label))
        is_rare = place >= len(classes) / 2
        kept.append(members[: max(int(share * len(members)), 1)] if is_rare else members)
    return np.concatenate(kept)


def long_tail(data: Split, rng: Generator) -> Split:
    """Half of the classes have one training series, and a tenth of their test series."""
    classes = np.unique(data.y)
    train, test = _thinned(data.y, classes, 0, rng), _thinned(data.y_test, classes, 0.1, rng)
    return Split(data.X[train], data.y[train], data.X_test[test], data.y_test[test])


def wrong_labels(data: Split, rng: Generator) -> Split:
    """A fifth of the training labels are drawn at random."""
    is_drawn, y = rng.random(len(data.y)) < 0.2, data.y.copy()
    y[is_drawn] = rng.choice(data.y, is_drawn.sum())
    return data._replace(y=y)


def one_fill_value(data: Split, rng: Generator) -> Split:
    """One training value is -9999, as a logger writes for a gap."""
    X = data.X.copy()
    X[0, 0, 5] = -9999
    return data._replace(X=X)


def merged_classes(data: Split, rng: Generator) -> Split:
    """The even classes become one class, and the odd ones another."""
    classes = np.unique(data.y)
    y, y_test = (classes.searchsorted(labels) % 2 for labels in (data.y, data.y_test))
    return data._replace(y=y, y_test=y_test)


def near_copies(data: Split, rng: Generator) -> Split:
    """Each training series stands three times, with faint noise."""
    X = data.X.repeat(3, axis=0)
    return data._replace(X=X + rng.normal(0, 0.01, X.shape), y=data.y.repeat(3))


def overlapping_windows(data: Split, rng: Generator) -> Split:
    """Each training series gives three windows that lie 3% apart, and all are shuffled."""
    length = data.X.shape[2]
    hop = max(round(0.03 * length), 1)
    windows = [np.s_[:, :, k * hop : length - (2 - k) * hop] for k in range(3)]
    X, order = np.concatenate([data.X[each] for each in windows]), rng.permutation(3 * len(data.y))
    return Split(X[order], np.tile(data.y, 3)[order], data.X_test[windows[1]], data.y_test)


def spikes(X: np.ndarray, rng: Generator) -> np.ndarray:
    """A tenth of the series have one value of 30."""
    cases, spiked = np.flatnonzero(rng.random(len(X)) < 0.1), X.copy()
    spiked[cases, 0, rng.integers(X.shape[2], size=len(cases))] = 30
    return spiked


def idle_channels(X: np.ndarray, rng: Generator) -> np.ndarray:
    """Seven more channels hold only noise."""
    return np.hstack([X, rng.normal(size=(len(X), 7, X.shape[2]))])


def gain(X: np.ndarray, rng: Generator) -> np.ndarray:
    """Each series is scaled by its own factor, usually between 1/e and e."""
    return X * rng.lognormal(size=(len(X), 1, 1))


def offset(X: np.ndarray, rng: Generator) -> np.ndarray:
    """Each series has its own level, usually within 5 of 0."""
    return X + 5 * rng.normal(size=(len(X), 1, 1))


def shift(X: np.ndarray, rng: Generator) -> np.ndarray:
    """Each series starts at a random point, and wraps around."""
    return np.stack([np.roll(x, rng.integers(x.shape[1]), axis=1) for x in X])


def noise(X: np.ndarray, rng: Generator) -> np.ndarray:
    """White noise with a spread of 0.4 is added."""
    return X + 0.4 * rng.normal(size=X.shape)


def _in_every_series(spoil: Callable[[np.ndarray, Generator], np.ndarray]) -> Flaw:
    return lambda data, rng: data._replace(X=spoil(data.X, rng), X_test=spoil(data.X_test, rng))


_OF_TRAINING = long_tail, wrong_labels, one_fill_value, merged_classes, near_copies
_OF_SERIES = spikes, idle_channels, gain, offset, shift, noise
FLAWS: dict[str, Flaw] = {
    "clean": lambda data, rng: data,
    **{flaw.__name__: flaw for flaw in (*_OF_TRAINING, overlapping_windows)},
    **{spoil.__name__: _in_every_series(spoil) for spoil in _OF_SERIES},
}
