"""Spectrograms: a strip of bands for each channel, and two of them joined by a warping path."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import Normalize

from aeon_lvq._elastic.explanation import Spectrogram
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.visualisation._alignment import sample_links
from aeon_lvq.visualisation._lanes import channel_names
from aeon_lvq.visualisation._panels import whole_ticks
from aeon_lvq.visualisation._style import LITERAL, number

# The share of a strip that parts it from the next channel's.
_GAP = 0.08
# The height of the links between two spectrograms, each of which is 1 high.
_LINKS = 0.4


class Bands:
    """Draws some of ``count`` channels, on one scale of decibels for all of ``spectrograms``."""

    def __init__(
        self,
        spectrograms: Iterable[Array],
        frequencies: Array,
        channels: Sequence[int],
        count: int,
        signal: InputMetadata,
    ) -> None:
        self.channels, self._count = list(channels), count
        self._names = channel_names(channels, count, signal.channels)
        self._frequencies = frequencies * (signal.rate or 1)
        self.unit = "Hz" if signal.rate else "cycles a time point"
        levels = np.concatenate([self._strips(each).ravel() for each in spectrograms])
        # The few quietest cells would take much of the scale.
        self._scale = Normalize(np.percentile(levels, 2), levels.max())
        self.colours = ScalarMappable(self._scale, "magma")

    def __len__(self) -> int:
        return len(self.channels)

    def _strips(self, values: Array) -> Array:
        return values.reshape(self._count, -1, values.shape[1])[self.channels]

    def _spans(self, bottom: float) -> list[tuple[float, float]]:
        """The strips fill the unit above ``bottom``, with the first channel on top."""
        height, gap = 1 / len(self), _GAP * (len(self) > 1) / len(self)
        lows = bottom + 1 - height * np.arange(1, len(self) + 1)
        return [(low + gap / 2, low + height - gap / 2) for low in lows]

    def draw(
        self, ax: Axes, values: Array, span: tuple[float, float], bottom: float, gid: str
    ) -> None:
        for strip, heights in zip(self._strips(values), self._spans(bottom), strict=True):
            ax.imshow(
                strip,
                cmap=self.colours.cmap,
                norm=self._scale,
                origin="lower",
                aspect="auto",
                interpolation="nearest",
                extent=(*span, *heights),
                gid=gid,
            )

    def label(self, ax: Axes, bottoms: Sequence[float], *, named: bool = True) -> None:
        """Ticks at the centres of a few bands, whose frequencies need not be evenly spaced."""
        count, places, texts = len(self._frequencies), [], []
        wanted = [0, 0.25, 0.5, 0.75, 1] if len(self) == 1 else [0.15, 0.5, 0.85]
        bands = np.unique(np.round(np.array(wanted) * (count - 1)).astype(int))
        for bottom in bottoms:
            for name, (low, high) in zip(self._names, self._spans(bottom), strict=True):
                places += list(low + (high - low) * (bands + 0.5) / count)
                own = [number(each, 2) for each in self._frequencies[bands]]
                own[len(own) // 2] = f"{name}   {own[len(own) // 2]}".strip()
                texts += own
        ax.set_yticks(places, texts, fontsize="small", **LITERAL)
        ax.tick_params(labelleft=named)
        if named:
            ax.set_ylabel(f"frequency ({self.unit})")

    def alignment_inches(self) -> float:
        """The height that `draw_alignment` needs."""
        return max(3.4, 1.5 * len(self))

    def draw_alignment(
        self, ax: Axes, prototype: Array, series: Spectrogram, path: Array, colour: str
    ) -> None:
        """The prototype above the series, stretched over the part that the path covers."""
        step = series.times[0]
        self.draw(ax, series.values, (step / 2, series.times[-1] + step / 2), 0, "series")
        first, last = path[0, 1], max(path[-1, 1], path[0, 1] + 1)
        self.draw(ax, prototype, (first, last), 1 + _LINKS, "prototype")
        joins = [
            [(first + (last - first) * (frame + 0.5) / prototype.shape[1], 1 + _LINKS), (point, 1)]
            for frame, point in sample_links(path)
        ]
        ax.add_collection(LineCollection(joins, color=colour, linewidth=0.8, gid="links"))
        self.label(ax, [0, 1 + _LINKS])
        for name, bottom in [("series", 0), ("prototype", 1 + _LINKS)]:
            place = ax.get_yaxis_transform()
            ax.text(
                1.01, bottom + 0.5, name, rotation=90, va="center", size="small", transform=place
            )
        ax.set(ylim=(0, 2 + _LINKS), xlabel="time point")
        ax.xaxis.set_major_locator(whole_ticks())
