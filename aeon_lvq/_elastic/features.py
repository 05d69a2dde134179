"""Standardising a view's features."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.tables import Tables, restore_table, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.kernels.extractor import standardise
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._validation.fields import Fields, Tree

# A spread below this share of a number's size is its rounding error.
FLOAT_NOISE = 1e-6
# Where a view clips its standardised numbers against outliers.
OUTLIER = 4.0
# Within these limits, a model's float32 distances stay finite.
MAX_STANDARDISED = 2e12
MAX_WEIGHT = 1e7
# What is cut off as an outlier still counts with this share, so that no scale is absurd.
LEAST_REACH_SHARE = 1e-6


def usual_range(values: Array, labels: Array) -> tuple[Array, Array]:
    """The bounds beyond which a number is an outlier, for ``(series, features, points)``.

    They lie well beyond what the series of any class usually reach, so a rare class is no outlier.
    """
    centres = np.median(values.mean(axis=2), axis=0)
    peaks = np.maximum(values.max(axis=2) - centres, centres - values.min(axis=2))
    usual = np.max([np.median(peaks[labels == label], axis=0) for label in np.unique(labels)], 0)
    reach = np.maximum(tuning.OUTLIER_REACH * usual, LEAST_REACH_SHARE * peaks.max(axis=0))
    return (centres - reach)[:, np.newaxis], (centres + reach)[:, np.newaxis]


def reciprocal(values: Array, where: Array) -> Array:
    """``1 / values`` as float64, and 0 outside ``where``."""
    return np.divide(1, values, out=np.zeros(len(values)), where=where)


@dataclass(frozen=True)
class FeatureScaler:
    """``(values - means) * gains``; a constant gets the gain 0.

    A row of values may be longer than ``means``: each mean then serves a run of them.
    """

    means: Array
    gains: Array
    count: int

    @classmethod
    def unfitted(cls, size: int = 0) -> Self:
        """With no ``size``, it will have a mean for each feature of the first rows."""
        return cls(np.zeros(size, np.float32), np.zeros(size, np.float32), 0)

    @property
    def _spreads(self) -> Array:
        return reciprocal(self.gains, self.gains > 0)

    def partial_fit(self, rows: Array) -> Self:
        """With ``rows`` among the features that it has seen."""
        if not len(self.means):
            return self.unfitted(rows.shape[1]).partial_fit(rows)
        seen = Moments(self.count, self.means.astype(float), self._spreads**2)
        moments = seen.merged(Moments.of(rows.reshape(len(rows), len(self.means), -1)))
        spread = np.sqrt(moments.variance)
        gains = reciprocal(spread, spread > FLOAT_NOISE * (1 + np.abs(moments.mean)))
        return type(self)(moments.mean.astype(np.float32), gains.astype(np.float32), moments.count)

    def in_half_precision(self, always: bool = False) -> Self:
        """In float16, if that has the range; or ``always``, without the features beyond it."""
        half = np.finfo(np.float16)
        if always:
            is_held = (np.abs(self.means) < half.max) & (self.gains > 2 * half.tiny)
            means, gains = self.means * is_held, self.gains * is_held
            return replace(self, means=means, gains=gains).in_half_precision()
        with np.errstate(over="ignore"):
            means = self.means.astype(np.float16).astype(np.float32)
        # A number that varies by less than its mean's rounding error counts for less.
        gains = np.minimum(self.gains, 0.5 / np.maximum(np.abs(means - self.means), 1e-5))
        if not np.isfinite(means).all() or gains[gains < half.tiny].any():
            return self
        return type(self)(means, gains.astype(np.float16).astype(np.float32), self.count)

    def repeated(self, size: int) -> tuple[Array, Array]:
        """A mean and a gain for each of a row's ``size`` numbers."""
        run = size // len(self.means)
        return self.means.repeat(run), self.gains.repeat(run)

    def transform(self, rows: Array, limit: float) -> Array:
        """In place, clipped at ``limit``."""
        standardise(rows, *self.repeated(rows.shape[1]), limit)
        return rows

    def inverse_transform(self, values: Array) -> Array:
        """For values of the shape ``(..., len(means), run)``."""
        return values * self._spreads[:, np.newaxis] + self.means[:, np.newaxis]

    def change_from(self, older: Self) -> tuple[Array, Array]:
        """The factors and shifts that bring numbers from the older units to these."""
        return older._spreads * self.gains, (older.means - self.means.astype(float)) * self.gains

    def tables(self) -> Tables:
        return {"means": self.means, "gains": self.gains}

    def store(self) -> Tree:
        return {**store_tables(self.tables()), "count": self.count}

    @classmethod
    def restore(cls, fields: Fields, size: int) -> Self:
        gains = restore_table(fields, "gains", (size,), 0, MAX_WEIGHT)
        fields.require_invertible("gains", gains, 1 / MAX_STANDARDISED)
        means = restore_table(fields, "means", (size,), -MAX_STANDARDISED, MAX_STANDARDISED)
        return cls(means, gains, fields.integer("count", 1))
