"""Linear class scores, which join the texture as a few more coordinates.

Relevances can only stretch single coordinates. Where classes differ in a direction
that mixes many correlated ones, a ridge regression finds it.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from aeon_lvq._device.tables import rounded
from aeon_lvq._elastic.holdout import groups_by_size, training_parts
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._elastic.view import FitContext
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.threads import stop_if_cancelled

# For each column of the features; the one with the least leave-one-out error is taken.
PENALTIES = np.logspace(-4, 1, 11)
# The regression is cubic in the smaller side of its matrix, so it sees a sample.
MAX_SERIES = 4096
MAX_SIDE = 1024
# More classes than this share their scores, so that the cost of a class does not grow.
MAX_SCORES = 64


def _gram(rows: Array) -> Array:
    """``rows @ rows.T``, in steps that Ctrl-C can come between."""
    gram = np.zeros((len(rows), len(rows)))
    for block in np.array_split(rows, 1 + rows.shape[1] // 4096, axis=1):
        stop_if_cancelled()
        gram += block @ block.T
    return gram


class Ridge(NamedTuple):
    weights: Array  # (n_targets, n_features)
    biases: Array
    # The predictions for each row without its group, and without its whole fold.
    without_group: Array
    without_fold: Array


def ridge(features: Array, targets: Array, groups: Array, folds: Array) -> Ridge:
    """With the penalty that predicts best when each group is left out in turn."""
    n, size = features.shape
    centre, base = features.mean(axis=0, dtype=float), targets.mean(axis=0)
    centred = features - centre
    energies, basis = np.linalg.eigh(_gram(centred if n <= size else centred.T))
    kept = energies > 1e-9 * max(energies[-1], 1)
    energies, basis = energies[kept], basis[:, kept]
    if n > size:
        basis = centred @ (basis / np.sqrt(energies))
    loadings = basis.T @ (targets - base)

    def residuals(penalty: float, blocks: list[Array]) -> Array:
        shrink = energies / (energies + penalty)
        errors = targets - basis @ (shrink[:, np.newaxis] * loadings) - base
        for members in blocks:
            rows = basis[members]
            leverages = (rows * shrink) @ rows.mT + 1 / n
            errors[members] = np.linalg.solve(np.eye(members.shape[1]) - leverages, errors[members])
        return errors

    by_group = groups_by_size(groups)
    tried = [(penalty, residuals(penalty, by_group)) for penalty in PENALTIES * size]
    penalty, errors = min(tried, key=lambda each: (each[1] ** 2).sum())
    if (errors**2).sum() >= ((targets - base) ** 2).sum():
        # Scores that predict nothing are not harmless. Leaving a series out lowers the score of
        # its own class, and a codebook would read the label from that, which a new series lacks.
        return Ridge(np.zeros((len(base), size)), base, *np.tile(base, (2, n, 1)))
    weights = (basis @ (loadings / (energies + penalty)[:, np.newaxis])).T @ centred
    by_fold = [np.flatnonzero(~seen)[np.newaxis] for _, seen in training_parts(folds)]
    fold_errors = residuals(penalty, by_fold)
    return Ridge(weights, base - weights @ centre, targets - errors, targets - fold_errors)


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
        cls, textures: Array, count: int, context: FitContext, rng: np.random.Generator
    ) -> tuple[Self, Array, Array]:
        """The regression, the vectors of ``textures`` to train on, and those to test on.

        The first carry leave-one-out scores, which are only as good as a new series' will be. The
        others are scored without their fold, so a test shows if training has found a leak in those.
        """
        labels = context.labels
        most = MAX_SERIES if count <= MAX_SIDE else MAX_SIDE
        sample, n_classes = np.sort(rng.permutation(len(labels))[:most]), labels.max() + 1
        codes = np.eye(min(n_classes, MAX_SCORES))
        if n_classes > MAX_SCORES:
            codes = rng.choice([-1, 1], (n_classes, MAX_SCORES)) / np.sqrt(MAX_SCORES)
        # The scores together weigh about as much as the statistics.
        targets = np.sqrt(count) * codes[labels[sample]]
        parts = (textures[sample, :count], textures[sample, count:])
        fits = [
            ridge(part, targets, context.groups[sample], context.folds[sample]) for part in parts
        ]
        weights, biases, without_group, without_fold = zip(*fits, strict=True)
        exact = np.hstack(weights)
        # A rounding error is multiplied by every feature, and must stay small in a score.
        tolerance = 0.02 * np.sqrt(count) / np.sqrt(exact.shape[1])
        fitted = cls(
            rounded(exact, np.inf if context.compact else tolerance), np.array(biases, np.float32)
        )
        vectors = fitted.projection(count)(textures)
        tests = vectors.copy()
        vectors[sample, count:], tests[sample, count:] = map(
            np.hstack, (without_group, without_fold)
        )
        return fitted, vectors, tests

    def projection(self, count: int) -> Projection:
        """From textures to their ``count`` statistics, followed by the scores."""
        return Projection(count, [0, count, self.weights.shape[1]], self.weights, self.biases)
