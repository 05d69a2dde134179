"""How a model cuts a series into frames, and the way back from frames to a spectrogram."""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from aeon_lvq._device.tables import Tables, indices
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.frames.bands import MAX_BANDS, MAX_SEGMENT, MIN_SEGMENT, choose_bands
from aeon_lvq._elastic.frames.transform import TRIMMINGS, FrameTransform
from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._utils.threads import thread_map
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH

# The coefficients of a channel's cosine transform. Many channels get fewer each.
COEFFICIENTS = (3, 10)
SAMPLED_SERIES = 64
DECIBELS = 10 / np.log(10)


class Framed(NamedTuple):
    """All the frames of a series, and those that each trimming keeps."""

    values: Array
    kept: dict[str, slice]


@dataclass(frozen=True)
class Frames:
    """Each of ``inputs`` channels gives ``coefficients`` new ones, which ``scaler`` scales.

    ``trimming`` says which silent frames are left out. ``longest`` is the number of points
    in the longest training series.
    """

    inputs: int
    segment: int
    edges: Array
    coefficients: int
    trimming: str
    longest: int
    scaler: ChannelScaler

    @classmethod
    def for_series(cls, channel_scaler: ChannelScaler, series: Series, trimming: str) -> Self:
        """Frames that suit these series. Their own ``scaler`` is yet to be fitted."""
        step = -(-len(series) // SAMPLED_SERIES)
        segment, edges = choose_bands([channel_scaler.transform(x) for x in series[::step]])
        inputs, longest = len(series[0]), max(x.shape[1] for x in series)
        coefficients = min(
            int(np.clip(tuning.ALL_COEFFICIENTS // inputs, *COEFFICIENTS)), len(edges) - 2
        )
        return cls(inputs, segment, edges, coefficients, trimming, longest, channel_scaler)

    @property
    def bands(self) -> int:
        return len(self.edges) - 2

    @property
    def band_centres(self) -> Array:
        """In cycles a time point."""
        return self.edges[1:-1] / self.segment

    @property
    def _basis(self) -> Array:
        bands = np.arange(self.bands) + 0.5
        return np.cos(np.pi / self.bands * np.outer(np.arange(self.coefficients), bands))

    @property
    def transform(self) -> FrameTransform:
        return FrameTransform(self.inputs, self.segment, self.edges, self._basis, self.trimming)

    def count(self, length: int) -> int:
        """The frames of a series of this length, before any is trimmed."""
        return 1 + max(length - self.segment, 0) // (self.segment // 2)

    def cut(self, channel_scaler: ChannelScaler, series: Series, n_jobs: int = 1) -> list[Framed]:
        transform, scaling = self.transform, channel_scaler.scaling([])

        def cut_part(part: slice) -> list[tuple[Array, dict[str, slice]]]:
            return transform.untrimmed(scaling, Collection(series[part]))

        parts = thread_map(cut_part, chunks(series, n_jobs), n_jobs)
        return [Framed(*each) for part in parts for each in part]

    def series(self, framed: list[Framed]) -> list[Array]:
        """What the views see."""
        return [np.ascontiguousarray(each.values[:, each.kept[self.trimming]]) for each in framed]

    def fit(self, framed: list[Framed]) -> Self:
        return replace(self, scaler=ChannelScaler.fit(self.series(framed)))

    def spectrogram(self, frames: Array) -> Array:
        """From ``(..., inputs * coefficients, n)`` to ``(..., inputs * bands, n)``, in decibels."""
        *outer, _, count = frames.shape
        by_input = frames.reshape(*outer, self.inputs, self.coefficients, count)
        logs = np.linalg.pinv(self._basis) @ by_input
        return DECIBELS * logs.reshape(*outer, -1, count)

    def tables(self) -> Tables:
        return {"edges": indices(self.edges)}

    def store(self) -> Tree:
        settings = ("segment", "coefficients", "trimming", "longest")
        return (
            {name: getattr(self, name) for name in settings} | self.tables() | self.scaler.store()
        )

    @classmethod
    def restore(cls, fields: Fields, inputs: int) -> Self:
        segment = fields.integer("segment", MIN_SEGMENT, MAX_SEGMENT)
        fields.require(segment.bit_count() == 1, "segment", "be a power of two")
        edges = fields.array("edges", "u1 u2", (None,), (0, segment // 2)).astype(np.intp)
        bands = len(edges) - 2
        fields.require(0 < bands <= MAX_BANDS, "edges", f"make 1 to {MAX_BANDS} bands")
        fields.require((np.diff(edges) > 0).all(), "edges", "be rising")
        coefficients = fields.integer("coefficients", 1, bands)
        trimming, longest = fields.text("trimming"), fields.integer("longest", 1, MAX_LENGTH)
        fields.require(trimming in TRIMMINGS, "trimming", f"be one of {TRIMMINGS}")
        scaler = ChannelScaler.restore(fields, inputs * coefficients)
        return cls(inputs, segment, edges, coefficients, trimming, longest, scaler)
