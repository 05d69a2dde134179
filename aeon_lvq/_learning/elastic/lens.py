"""From a series to the numbers that describe it, and from those to standard units."""

from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Self

import numpy as np

from aeon_lvq._kernels import views
from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._learning.elastic.halves import PickledNarrow
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._utils.threads import stop_if_cancelled

# In units of a channel's spread. Beyond it, distances could overflow float32.
MAX_SCALED = 1e9
# A spread below this share of a number's size is its rounding error.
DOUBLE_NOISE = 1e-14
FLOAT_NOISE = 1e-6


@lru_cache
def slope_filter(length: int) -> Array:
    """One side of a Gaussian's derivative, whose width grows with the length."""
    width = max(1, length / 50)
    steps = np.arange(1, int(3 * width) + 1)
    weights = steps * np.exp(-0.5 * (steps / width) ** 2)
    return (weights / (2 * weights @ steps)).astype(np.float32)


def reciprocal(values: Array, where: Array) -> Array:
    """``1 / values`` as float64, and 0 outside ``where``."""
    return np.divide(1, values, out=np.zeros(len(values)), where=where)


def _scales(series: Series, offsets: Array) -> Array:
    """1 over each channel's spread within a series, else around its offset, else 0."""
    within, around = np.zeros((2, len(offsets)))
    for part in chunks(series):
        block = series[part]
        for x in [block] if isinstance(block, np.ndarray) else [x[np.newaxis] for x in block]:
            values = x - offsets[:, np.newaxis]
            within += values.var(axis=2).sum(axis=0)
            around += (values.mean(axis=2) ** 2).sum(axis=0)
    within, around = np.sqrt(within / len(series)), np.sqrt(around / len(series))
    spread = np.where(
        within > FLOAT_NOISE * around + DOUBLE_NOISE * np.abs(offsets), within, around
    )
    varies = spread > DOUBLE_NOISE * np.abs(offsets)
    return reciprocal(spread, varies)


@dataclass(frozen=True)
class Lens:
    """Every series is seen at ``length`` points; ``lags`` is -1 without a texture."""

    length: int
    lags: int
    offsets: Array
    scales: Array

    @classmethod
    def fit(cls, series: Series, max_length: int | None, texture: bool) -> Self:
        usual = int(np.median([x.shape[1] for x in series]))
        lags = max(1, usual // 4).bit_length() if texture else -1
        offsets = Moments.of(series).mean
        return cls(min(usual, max_length or usual), lags, offsets, _scales(series, offsets))

    def awakened(self, series: Series) -> Self:
        """With a scale for the channels that vary in ``series`` for the first time."""
        if self.scales.all():
            return self
        return replace(
            self, scales=np.where(self.scales, self.scales, _scales(series, self.offsets))
        )

    @property
    def n_statistics(self) -> int:
        return views.count_statistics(len(self.offsets), self.lags)

    @property
    def size(self) -> int:
        """About how many numbers describe one series."""
        return self.n_statistics + 4 * len(self.offsets) * self.length

    def describe(self, series: Series) -> tuple[Array, Array]:
        """Shapes ``(n, 3 * channels, length)`` and textures ``(n, size, 1)``."""
        shapes, textures, largest = views.describe(
            Collection(series),
            self.length,
            self.lags,
            self.offsets,
            self.scales,
            slope_filter(self.length),
        )
        if largest > MAX_SCALED:
            raise ValueError(
                f"a series lies {largest:.0e} times the training data's spread away from it, "
                f"over the limit of {MAX_SCALED:.0e}; check its units"
            )
        return shapes, textures[:, :, np.newaxis]

    def describe_all(self, series: Series) -> tuple[Array, Array]:
        """As ``describe``, in steps that Ctrl-C can come between."""
        # Four bytes each, and half as much again for the copies that training makes.
        require_memory(
            6 * self.size * len(series),
            f"training on {len(series):,} series",
            "stream them through partial_fit, or lower max_length",
        )
        shapes, textures = (
            np.empty((len(series), *one.shape[1:]), one.dtype) for one in self.describe(series[:1])
        )
        for part in chunks(series, outputs=self.size):
            stop_if_cancelled()
            shapes[part], textures[part] = self.describe(series[part])
        return shapes, textures

    def in_input_units(self, shapes: Array) -> Array:
        """The value channels of shapes that are not standardised."""
        units = reciprocal(self.scales, self.scales > 0)
        return shapes[:, ::3] * units[:, np.newaxis] + self.offsets[:, np.newaxis]


@dataclass(frozen=True)
class Scaler(PickledNarrow):
    """``(values - means) * gains`` along the middle axis; a constant gets the gain 0."""

    means: Array
    gains: Array
    count: int

    @classmethod
    def _from(cls, moments: Moments) -> Self:
        spread = np.sqrt(moments.variance)
        varies = spread > FLOAT_NOISE * (1 + np.abs(moments.mean))
        gains = reciprocal(spread, varies)
        return cls(moments.mean.astype(np.float32), gains.astype(np.float32), moments.count)

    @classmethod
    def fit(cls, values: Array) -> Self:
        return cls._from(Moments.of(values))

    @property
    def _spreads(self) -> Array:
        return reciprocal(self.gains, self.gains > 0)

    def updated(self, values: Array) -> Self:
        seen = Moments(self.count, self.means.astype(float), self._spreads**2)
        return self._from(seen.merged(Moments.of(values)))

    def apply(self, values: Array, limit: float) -> None:
        views.standardise(values, self.means, self.gains, limit)

    def undo(self, values: Array) -> Array:
        return values * self._spreads[:, np.newaxis] + self.means[:, np.newaxis]
