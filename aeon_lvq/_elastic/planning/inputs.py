"""What a view can look at: the training series, or their frames."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Literal, TypeVar

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.view import SeriesSpec, View
from aeon_lvq._kernels.arrays import Array

# The user's argument ``frames``.
FrameChoice = bool | Literal["auto", "centre"]
AnyView = TypeVar("AnyView", bound=View)

# Shorter series have too few points for both a spectrum and its course in time.
AUTO_FRAMES_FROM = 512
FRAMES_FROM = 32
# The features of a view are kept for its next fit, unless they are more than this.
MAX_KEPT_NUMBERS = 2**23


def wants_frames(choice: FrameChoice, length: int) -> bool:
    return length >= AUTO_FRAMES_FROM if choice == "auto" else bool(choice)


def frame_specs(raw: SeriesSpec, trimmings: Sequence[str], n_jobs: int) -> list[SeriesSpec]:
    """The frames of the series, for each way to trim their silence."""
    unfitted = Frames.for_series(raw.channel_scaler, raw.series, trimmings[0])
    framed = unfitted.cut(raw.channel_scaler, raw.series, n_jobs)
    length = min(raw.max_length or tuning.FRAME_POINTS, tuning.FRAME_POINTS)
    # Speech varies more in its pace than a gesture does.
    window = raw.window and min(2 * raw.window, 1.0)
    specs = []
    for trimming in trimmings:
        frames = replace(unfitted, trimming=trimming).fit(framed)
        specs.append(SeriesSpec(frames.scaler, frames.series(framed), length, window, frames))
    return specs


@dataclass(frozen=True)
class Inputs:
    """The ``raw`` series, and their frames if any view may see those."""

    raw: SeriesSpec
    framed: SeriesSpec | None = None
    _features: dict[tuple[str, int], Array] = field(default_factory=dict)

    def of(self, view: View) -> SeriesSpec:
        return self.framed if self.framed and view.on_frames else self.raw

    def frames_of(self, views: Sequence[View]) -> Frames | None:
        """The frames, if any of these views sees them."""
        return next((spec.frames for spec in map(self.of, views) if spec.frames), None)

    def length_of(self, view: View) -> int:
        """The points that the view sees of a series of the median length."""
        frames, length = self.of(view).frames, self.raw.median_length
        return frames.count(length) if frames else length

    def features(self, view: View) -> Array:
        """A row for each series, which the caller may overwrite."""
        spec, extractor = self.of(view), view.extractor
        key = view.key, extractor.size
        if view.shares_features and key in self._features:
            return self._features[key].copy()
        rows = spec.channel_scaler.extract(extractor, spec.series)
        if view.shares_features and rows.size <= MAX_KEPT_NUMBERS:
            self._features[key] = rows.copy()
        return rows


def unfitted(kind: type[AnyView], spec: SeriesSpec, rng: np.random.Generator) -> AnyView:
    return replace(kind.unfitted(spec, rng), on_frames=spec.frames is not None)
