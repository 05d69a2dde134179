"""Linear class scores, which join the texture as a few more coordinates.

Relevances can only stretch single coordinates. Where classes differ in a direction
that mixes many correlated ones, a ridge regression finds it.
"""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._device.tables import rounded
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.threads import stop_if_cancelled

# For each column of the features; the one with the least leave-one-out error is taken.
PENALTIES = np.logspace(-4, 1, 11)
# The regression is cubic in the smaller side of its matrix, so it sees a sample.
MAX_SERIES = 4096
MAX_SIDE = 1024
# More classes than this share their scores, so that the cost of a class does not grow.
MAX_SCORES = 64
# A score's weight, against the root of the number of statistics.
EMPHASIS = 1.0


def _gram(rows: Array) -> Array:
    """``rows @ rows.T``, in steps that Ctrl-C can come between."""
    gram = np.zeros((len(rows), len(rows)))
    for block in np.array_split(rows, 1 + rows.shape[1] // 4096, axis=1):
        stop_if_cancelled()
        gram += block @ block.T
    return gram


def ridge(features: Array, targets: Array) -> tuple[Array, Array, Array]:
    """Weights ``(n_targets, n_features)``, biases, and the leave-one-out predictions."""
    n, size = features.shape
    centre, base = features.mean(axis=0, dtype=float), targets.mean(axis=0)
    centred = features - centre
    energies, basis = np.linalg.eigh(_gram(centred if n <= size else centred.T))
    kept = energies > 1e-9 * max(energies[-1], 1)
    energies, basis = energies[kept], basis[:, kept]
    if n > size:
        basis = centred @ (basis / np.sqrt(energies))
    loadings, squares = basis.T @ (targets - base), basis**2

    def residuals(penalty: float) -> Array:
        shrink = energies / (energies + penalty)
        leverage = squares @ shrink + 1 / n
        fitted = basis @ (shrink[:, np.newaxis] * loadings) + base
        return (targets - fitted) / (1 - leverage)[:, np.newaxis]

    penalty = min(PENALTIES * size, key=lambda value: (residuals(value) ** 2).sum())
    if (residuals(penalty) ** 2).sum() >= ((targets - base) ** 2).sum():
        # Scores that predict nothing are not harmless. Leaving a series out lowers the score of
        # its own class, and a codebook would read the label from that, which a new series lacks.
        return np.zeros((len(base), size)), base, np.tile(base, (n, 1))
    weights = (basis @ (loadings / (energies + penalty)[:, np.newaxis])).T @ centred
    return weights, base - weights @ centre, targets - residuals(penalty)


@dataclass(frozen=True)
class RidgeScores:
    """Two scores a class: one from a texture's statistics, and one from its values."""

    weights: Array  # (n_scores, texture size)
    biases: Array  # (2, n_scores)

    @classmethod
    def none(cls, size: int) -> Self:
        return cls(np.zeros((0, size), np.float32), np.zeros((2, 0), np.float32))

    @classmethod
    def fit(
        cls, textures: Array, count: int, labels: Array, compact: bool, rng: np.random.Generator
    ) -> tuple[Self, Array]:
        """The regression, and the vectors of ``textures`` to train on.

        Those carry leave-one-out scores, which are only as good as a new series' will be.
        """
        most = MAX_SERIES if count <= MAX_SIDE else MAX_SIDE
        sample, n_classes = np.sort(rng.permutation(len(labels))[:most]), labels.max() + 1
        codes = np.eye(min(n_classes, MAX_SCORES))
        if n_classes > MAX_SCORES:
            codes = rng.choice([-1, 1], (n_classes, MAX_SCORES)) / np.sqrt(MAX_SCORES)
        targets = EMPHASIS * np.sqrt(count) * codes[labels[sample]]
        parts = (textures[sample, :count], textures[sample, count:])
        weights, biases, left_out_scores = zip(
            *(ridge(part, targets) for part in parts), strict=True
        )
        exact = np.hstack(weights)
        # A rounding error is multiplied by every feature, and must stay small in a score.
        tolerance = 0.02 * EMPHASIS * np.sqrt(count) / np.sqrt(exact.shape[1])
        fitted = cls(rounded(exact, np.inf if compact else tolerance), np.array(biases, np.float32))
        vectors = fitted.projection(count)(textures)
        vectors[sample, count:] = np.hstack(left_out_scores)
        return fitted, vectors

    def projection(self, count: int) -> Projection:
        """From textures to their ``count`` statistics, followed by the scores."""
        return Projection(count, [0, count, self.weights.shape[1]], self.weights, self.biases)
