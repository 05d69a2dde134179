"""A stream's running class means, and a low-rank sketch of the scatter around them."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.codebooks.lda import WithinCovariance, class_means
from aeon_lvq._elastic.features import MAX_STANDARDISED
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# The leading directions of the spread that are kept.
AXES = 32
# Older series fade once a class has this many, so that a drift is followed.
MEMORY = 512
# Of a larger batch, this many residuals stand for all.
MAX_RESIDUALS = 256


@dataclass(frozen=True)
class ScatterSketch:
    """``squares`` sums each feature's squared residuals; ``axes`` holds most of that scatter."""

    counts: Array
    means: Array
    squares: Array
    axes: Array

    @classmethod
    def unfitted(cls, size: int) -> Self:
        nothing = np.zeros((0, size), np.float32)
        return cls(np.zeros(0), nothing, np.zeros(size), np.zeros((AXES, size), np.float32))

    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c at ``places[c]``, among ``n_classes``."""
        counts, means = np.zeros(n_classes), np.zeros((n_classes, len(self.squares)), np.float32)
        known = places[: len(self.counts)]
        counts[known], means[known] = self.counts, self.means
        return replace(self, counts=counts, means=means)

    def rescaled(self, factors: Array, shifts: Array, limit: float) -> Self:
        means = (self.means * factors + shifts).clip(-limit, limit).astype(np.float32)
        axes = (self.axes * factors).astype(np.float32)
        return replace(self, means=means, squares=self.squares * factors**2, axes=axes)

    def partial_fit(self, rows: Array, labels: Array, n_classes: int) -> Self:
        old = self.renumbered(np.arange(len(self.counts)), n_classes)
        arrived, means = (
            np.bincount(labels, minlength=n_classes),
            class_means(rows, labels, n_classes),
        )
        shares = (arrived / np.maximum(old.counts + arrived, 1))[:, np.newaxis]
        # Joining two groups adds the gap between their means to the scatter.
        gaps = np.sqrt(old.counts[:, np.newaxis] * shares) * (means - old.means)
        residuals = np.concatenate([rows - means[labels], gaps[arrived > 0]], dtype=float)
        stride = -(-len(residuals) // MAX_RESIDUALS)
        stack = np.concatenate([old.axes, stride**0.5 * residuals[::stride]])
        leading = np.linalg.eigh(stack @ stack.T)[1][:, -AXES:]

        counts = np.minimum(old.counts + arrived, MEMORY)
        keep = counts.sum() / (old.counts + arrived).sum()
        return type(self)(
            counts,
            (old.means + shares * (means - old.means)).astype(np.float32),
            keep * (old.squares + (residuals**2).sum(axis=0)),
            (keep**0.5 * leading.T @ stack).astype(np.float32),
        )

    def within(self, shrinkage: float) -> WithinCovariance:
        remainder = max(self.squares.sum() - (self.axes**2).sum(dtype=float), 0)
        return WithinCovariance.of(
            self.axes, np.maximum(self.counts - 1, 0).sum(), shrinkage, remainder
        )

    def store(self) -> Tree:
        return dict(vars(self))

    @classmethod
    def restore(cls, fields: Fields, size: int, n_classes: int) -> Self:
        return cls(
            fields.doubles("counts", (n_classes,), 0, MEMORY),
            fields.singles("means", (n_classes, size), -MAX_STANDARDISED, MAX_STANDARDISED),
            fields.doubles("squares", (size,), 0, MAX_STANDARDISED**2),
            fields.singles("axes", (AXES, size), -MAX_STANDARDISED, MAX_STANDARDISED),
        )
