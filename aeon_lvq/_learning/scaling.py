"""Training in units of the data's own spread, so that its unit does not matter."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._utils.threads import stop_if_cancelled

# In units of the data's spread. A prototype this far out has diverged.
DIVERGED = 1e12


def _by_channel(series: Series) -> Array:
    if isinstance(series, np.ndarray):
        return np.moveaxis(series, 1, 0).astype(float, order="C").reshape(series.shape[1], -1)
    return np.concatenate(series, axis=1, dtype=float)


@dataclass(frozen=True)
class Moments:
    """The mean and variance of each channel, over ``count`` time points."""

    count: int
    mean: Array
    variance: Array

    @classmethod
    def of(cls, series: Series) -> Self:
        total = None
        for part in chunks(series):
            stop_if_cancelled()
            values = _by_channel(series[part])
            # Measured from the first value, a constant channel has no variance at all.
            origin = values[:, 0].copy()
            values -= origin[:, np.newaxis]
            moments = cls(values.shape[1], origin + values.mean(axis=1), values.var(axis=1))
            total = moments if total is None else total.merged(moments)
        assert total is not None
        return total

    def merged(self, other: Self) -> Self:
        count = self.count + other.count
        share, gap = other.count / count, other.mean - self.mean
        variance = (1 - share) * (self.variance + share * gap**2) + share * other.variance
        return type(self)(count, self.mean + share * gap, variance)

    @property
    def spread(self) -> float:
        """One unit for all channels, which keeps DTW's paths as they are."""
        return float(np.sqrt(self.variance.mean())) or 1.0

    def standardise(self, series: Series, dtype: type = np.float32) -> Series:
        """Float32 doubles the lanes, and rounds away what a change of unit leaves."""

        def scaled(values: Array) -> Array:
            # Only a stream's glitch can lie this far out; it must not overflow float32.
            return ((values - self.mean[:, np.newaxis]) / self.spread).clip(-DIVERGED, DIVERGED)

        if not isinstance(series, np.ndarray):
            return [scaled(x).astype(dtype, order="C") for x in series]
        result: Array = np.empty(series.shape, dtype)
        for part in chunks(series):
            result[part] = scaled(series[part])
        return result

    def standardise_start(self, prototypes: list[Array]) -> list[Array]:
        """A user's starting prototypes in training units."""
        start = list(self.standardise(prototypes, float))
        if any(np.abs(p).max() >= DIVERGED for p in start):
            raise ValueError("init lies too far from the data; give it in the units of X")
        return start

    def restore(self, series: Series) -> list[Array]:
        """Standardised series in the data's units again."""
        return [x * self.spread + self.mean[:, np.newaxis] for x in series]
