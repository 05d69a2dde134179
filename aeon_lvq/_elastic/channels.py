"""Scaling each channel, which is done once for all views."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from aeon_lvq._elastic.features import FLOAT_NOISE, reciprocal, usual_range
from aeon_lvq._elastic.kernels.extractor import FeatureExtractor, Scaling, extract
from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._utils.threads import stop_if_cancelled
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_MAGNITUDE

# In units of a channel's spread. Beyond it, distances could overflow float32.
MAX_SCALED = 1e9
# A spread below this share of a number's size is its rounding error.
DOUBLE_NOISE = 1e-14


def _levels_and_spreads(series: Series) -> tuple[Array, Array]:
    """The mean and the standard deviation of each series and channel."""
    levels, spreads = [], []
    for part in chunks(series):
        stop_if_cancelled()
        block = series[part]
        for x in [block] if isinstance(block, np.ndarray) else [x[np.newaxis] for x in block]:
            # Measured from the first value, a constant channel has no spread at all.
            values = x.astype(float) - x[:, :, :1]
            levels.append(x[:, :, 0] + values.mean(axis=2))
            spreads.append(values.std(axis=2))
    return np.concatenate(levels), np.concatenate(spreads)


def _scales(levels: Array, spreads: Array, offsets: Array) -> Array:
    """1 over each channel's spread within a series, else around its offset, else 0."""
    within, around = (np.sqrt((each**2).mean(axis=0)) for each in (spreads, levels - offsets))
    spread = np.where(
        within > FLOAT_NOISE * around + DOUBLE_NOISE * np.abs(offsets), within, around
    )
    varies = spread > DOUBLE_NOISE * np.abs(offsets)
    return reciprocal(spread, varies)


def _without_outliers(values: Array, labels: Array) -> Array:
    low, high = usual_range(values[:, :, np.newaxis], labels)
    return values.clip(low[:, 0], high[:, 0])


@dataclass(frozen=True)
class ChannelScaler:
    """A channel is seen as ``(values - offset) * scale``; one that never varies has scale 0."""

    offsets: Array
    scales: Array

    @classmethod
    def fit(cls, series: Series, labels: Array | None = None) -> Self:
        """With ``labels`` to tell outliers from rare classes, no outlier sets the scale."""
        levels, spreads = _levels_and_spreads(series)
        if labels is not None:
            levels, spreads = _without_outliers(levels, labels), _without_outliers(spreads, labels)
        offsets = levels[0] + (levels - levels[0]).mean(axis=0)
        return cls(offsets, _scales(levels, spreads, offsets))

    def with_new_scales(self, series: Series) -> Self:
        """With a scale for the channels that vary in ``series`` for the first time."""
        if self.scales.all():
            return self
        scales = _scales(*_levels_and_spreads(series), self.offsets)
        return replace(self, scales=np.where(self.scales, self.scales, scales))

    def scaling(self, extractors: Sequence[FeatureExtractor], *frames: Any) -> Scaling:
        """For the compiled code. ``frames`` are a transform and its scaling, if views need one."""
        return Scaling(self.offsets, self.scales, MAX_SCALED, extractors, *frames)

    def extract(self, extractor: FeatureExtractor, series: Series) -> Array:
        """A row of features for each series, in steps that Ctrl-C can come between."""
        # Four bytes each, and twice as much again for the copies that training makes.
        require_memory(
            12 * extractor.size * len(series),
            f"training on {len(series):,} series",
            "stream them through partial_fit, or lower max_length",
        )
        scaling = self.scaling([extractor])
        rows = np.empty((len(series), extractor.size), np.float32)
        for part in chunks(series, outputs=extractor.size):
            stop_if_cancelled()
            rows[part] = extract(scaling, extractor, Collection(series[part]))
        return rows

    def transform(self, x: Array) -> Array:
        return (x - self.offsets[:, np.newaxis]) * self.scales[:, np.newaxis]

    def inverse_transform(self, values: Array) -> Array:
        units = reciprocal(self.scales, self.scales > 0)
        return values * units[:, np.newaxis] + self.offsets[:, np.newaxis]

    def store(self) -> Tree:
        return {"offsets": self.offsets, "scales": self.scales}

    @classmethod
    def restore(cls, fields: Fields, channels: int) -> Self:
        largest = 100 * MAX_MAGNITUDE
        scales = fields.doubles("scales", (channels,), 0, 1e165)
        fields.require_invertible("scales", scales, 1 / largest)
        return cls(fields.doubles("offsets", (channels,), -largest, largest), scales)
