"""Linear discriminant analysis with a shrunk covariance, and its leave-one-out distances."""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import lapack

from aeon_lvq._kernels.arrays import Array

# The mean variance that the covariance is shrunk towards leans on this, as on one more series.
USUAL_VARIANCE = 0.5
MAX_DIRECTIONS = 128


def class_means(rows: Array, labels: Array, n_classes: int) -> Array:
    """Zeros for a class with no rows."""
    order = np.argsort(labels, kind="stable")
    present, starts, sizes = np.unique(labels[order], return_index=True, return_counts=True)
    means = np.zeros((n_classes, rows.shape[1]), np.float32)
    for label, start, size in zip(present, starts, sizes, strict=True):
        means[label] = rows[order[start : start + size]].mean(axis=0, dtype=float)
    return means


def squared_distances(rows: Array, centres: Array) -> Array:
    rows, centres = rows.astype(float), centres.astype(float)
    squares = (rows**2).sum(axis=1, keepdims=True) + (centres**2).sum(axis=1)
    return np.maximum(squares - 2 * rows @ centres.T, 0)


@dataclass(frozen=True)
class WithinCovariance:
    """The covariance ``(residuals.T @ residuals + ridge * I) / count``, ready to be inverted.

    ``whitener`` inverts the Cholesky factor of the smaller of the two Gram matrices.
    """

    residuals: Array
    remainder: float
    ridge: float
    count: float
    whitener: Array

    @classmethod
    def of(cls, residuals: Array, freedom: float, shrinkage: float, remainder: float = 0) -> Self:
        """With the share ``shrinkage`` of the mean variance added to each variance.

        ``remainder`` is the sum of the squares of further residuals, in unknown directions.
        """
        size = residuals.shape[1]
        squares = float(np.einsum("ij,ij->i", residuals, residuals).sum(dtype=float)) + remainder
        ridge = shrinkage * (squares / size + USUAL_VARIANCE) + remainder / size
        side = residuals if len(residuals) < size else residuals.T
        gram = side @ side.T
        gram[np.diag_indices_from(gram)] += ridge
        factor, _ = lapack.spotrf(gram.T, lower=True, overwrite_a=True)
        return cls(residuals, remainder, ridge, freedom + 1, lapack.strtri(factor, lower=True)[0])

    @property
    def _is_dual(self) -> bool:
        return len(self.residuals) < self.residuals.shape[1]

    def solve(self, rows: Array) -> Array:
        """``rows`` times the inverse of the covariance."""
        seen = rows @ self.residuals.T if self._is_dual else rows
        solved = seen @ self.whitener.T @ self.whitener
        if self._is_dual:
            solved = (rows - solved @ self.residuals) / self.ridge
        return solved.astype(float) * self.count

    def leverages(self) -> Array:
        """Each residual's squared length under the covariance, over ``count``."""
        if self._is_dual:
            return 1 - self.ridge * (self.whitener**2).sum(axis=0, dtype=float)
        return ((self.residuals @ self.whitener.T) ** 2).sum(axis=1, dtype=float)

    def expected_distance(self) -> float:
        """About a new residual's squared length, if the listed ones are orthogonal."""
        squares = np.einsum("ij,ij->i", self.residuals, self.residuals)
        return float((squares / (squares + self.ridge)).sum() + self.remainder / self.ridge)


class Discriminants(NamedTuple):
    directions: Array  # (at most classes - 1, size), the most discriminant first
    gram: Array  # the means' inner products under the covariance
    solved: Array  # the means times its inverse


def discriminant_directions(means: Array, within: WithinCovariance) -> Discriminants:
    """Directions in which squared distances between the means are Mahalanobis's."""
    centred = means - means.mean(axis=0)
    solved = within.solve(centred)
    gram = solved @ centred.T
    energies, basis = np.linalg.eigh((gram + gram.T) / 2)
    wanted = slice(-1, -1 - np.clip(len(means) - 1, 1, MAX_DIRECTIONS), -1)
    energies, basis = energies[wanted], basis[:, wanted]
    # What is left of a direction that does not exist is rounding error.
    real = energies > 1e-5 * energies[0] + 1e-12
    scales = real / np.sqrt(np.where(real, energies, 1))
    return Discriminants((basis * scales).T @ solved, gram, solved)


def left_out(
    within: WithinCovariance, discriminants: Discriminants, labels: Array, sizes: Array
) -> Array:
    """The squared distance from each residual's series to each mean, had it not been seen.

    Leaving it out changes the covariance by one outer product (Sherman and Morrison).
    """
    cases, gram = np.arange(len(labels)), discriminants.gram
    own = within.count * within.leverages()[:, np.newaxis]
    along = within.residuals @ discriminants.solved.T
    along = along[cases, labels, np.newaxis] - along
    apart = gram.diagonal()[labels, np.newaxis] + gram.diagonal() - 2 * gram[labels]
    stretch = (sizes / np.maximum(sizes - 1, 1))[labels, np.newaxis]
    gain = stretch / np.maximum(within.count - stretch * own, 1e-6)
    distances = own + 2 * along + apart + gain * (own + along) ** 2
    distances[cases, labels] = (stretch**2 * (own + gain * own**2))[:, 0]
    return distances
