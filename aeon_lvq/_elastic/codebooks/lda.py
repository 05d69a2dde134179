"""Linear discriminant analysis with a shrunk covariance, and its leave-one-out distances."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import lapack

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.holdout import groups_by_size
from aeon_lvq._kernels.arrays import Array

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
        # The mean variance leans on the usual one, as on one more series.
        ridge = shrinkage * (squares / size + tuning.USUAL_VARIANCE) + remainder / size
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

    @cached_property
    def _factor(self) -> Array:
        return self.whitener.T if self._is_dual else self.residuals @ self.whitener.T

    def leverages(self, members: Array) -> Array:
        """The products of each row's residuals under the covariance, over ``count``."""
        rows = self._factor[members].astype(float)
        products = rows @ rows.mT
        return np.eye(members.shape[1]) - self.ridge * products if self._is_dual else products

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
    within: WithinCovariance,
    discriminants: Discriminants,
    labels: Array,
    groups: Array,
    sizes: Array,
) -> Array:
    """The squared distance from each residual's series to each mean, had its group not been seen.

    Leaving a group out changes the covariance by a matrix of low rank (Woodbury's identity).
    """
    gram, along = discriminants.gram, within.residuals @ discriminants.solved.T
    along = along[np.arange(len(labels)), labels, np.newaxis] - along
    distances = 2 * along + gram.diagonal()[labels, np.newaxis] + gram.diagonal() - 2 * gram[labels]
    for members in groups_by_size(groups):
        identity, own = np.eye(members.shape[1]), labels[members]
        # A class's only series has no residual, and so no effect.
        others = np.maximum(sizes[own] - len(identity), 1)[:, :, np.newaxis]
        products = within.count * within.leverages(members)
        removed = within.count * (identity - 1 / (others + len(identity))) - products
        gains = np.linalg.inv(removed + 1e-6 * identity)
        among = products + products @ gains @ products
        pulled = gains @ along[members]
        distances[members] += among.diagonal(axis1=1, axis2=2)[:, :, np.newaxis]
        distances[members] += 2 * products @ pulled + (along[members] * pulled).sum(
            1, keepdims=True
        )
        # Without the group, the mean of its own class moves away from it.
        stretch = identity + 1 / others
        distances[members, own] = ((stretch @ among) * stretch).sum(axis=2)
    return distances
