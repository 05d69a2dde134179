"""Several channels on one axes, each in a lane with its own scale."""

from collections.abc import Iterable, Sequence

import numpy as np
from matplotlib.axes import Axes

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.visualisation._style import LITERAL, number, shorten

LANE_INCHES = 0.42
_FILL = 0.86
# More points than this in a line would share pixels.
_MAX_POINTS = 8000


def channel_names(channels: Sequence[int], count: int, names: Sequence[str] | None) -> list[str]:
    """For some of ``count`` channels. A lone one needs no number."""
    if names is not None:
        return [shorten(names[c], 24) for c in channels]
    return [f"channel {c}" * (count > 1) for c in channels]


class Lanes:
    """The scale of each of ``channels``, wide enough for all of ``series``."""

    def __init__(
        self, series: Iterable[Array], channels: Sequence[int], names: Sequence[str] | None = None
    ) -> None:
        self.channels = list(channels)
        shown = list(series)
        self._low = np.min([np.nanmin(x[self.channels], axis=1) for x in shown], axis=0).astype(
            float
        )
        self._high = np.max([np.nanmax(x[self.channels], axis=1) for x in shown], axis=0).astype(
            float
        )
        self.names = channel_names(self.channels, len(shown[0]), names)

    def __len__(self) -> int:
        return len(self.channels)

    def centred(self, x: Array) -> Array:
        """The channels of ``x``, each scaled to lie within half a unit of 0."""
        middle, span = (self._low + self._high) / 2, self._high - self._low
        return _FILL * (x[self.channels] - middle[:, None]) / np.where(span, span, 1)[:, None]

    def stacked(self, x: Array) -> Array:
        """The channels of ``x`` in lanes at 0, -1, -2 and so on."""
        return self.centred(x) - np.arange(len(self))[:, None]

    def heights(self, x: Array) -> Array:
        """Stacked, but a lone channel keeps its own values."""
        return self.stacked(x) if len(self) > 1 else x[self.channels]

    def label(self, ax: Axes, *, named: bool = True) -> None:
        """The vertical axis for what `heights` gives."""
        if len(self) > 1:
            name_lanes(ax, self.captions())
        elif named:
            ax.set_ylabel(self.names[0] or "value", **LITERAL)

    def captions(self) -> list[str]:
        pairs = zip(self.names, self.ranges(), strict=True)
        return [f"{name}\n{extent}".lstrip("\n") for name, extent in pairs]

    def ranges(self) -> list[str]:
        """The values at the bottom and the top of each lane."""
        return [_range(low, high) for low, high in zip(self._low, self._high, strict=True)]


def _range(low: float, high: float) -> str:
    if low == high:
        return f"always {low:g}"
    # A small wave on a large offset needs more digits to show any range at all.
    digits = 3 + max(0, int(np.log10(max(abs(low), abs(high)) / (high - low))))
    return f"{number(low, digits)} to {number(high, digits)}"


def name_lanes(ax: Axes, names: Sequence[str]) -> None:
    """Label the lanes at 0, -1, -2 and so on, and show just those."""
    ax.set_yticks(-np.arange(len(names)), names, fontsize="small", **LITERAL)
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(0.5 - len(names), 0.5)


def curves(heights: Array, start: float, end: float) -> list[Array]:
    """Each row of ``heights`` as points from ``start`` to ``end``, for a ``LineCollection``."""
    if heights.shape[1] == 1:
        heights = heights.repeat(2, axis=1)  # a lone point would be invisible
    times = np.linspace(start, end, heights.shape[1])
    return [np.column_stack([times, row]) for row in heights]


def outlines(heights: Array, times: Array) -> list[Array]:
    """As `curves`, at ``times``. Of a long row, the extremes of each short stretch are kept."""
    if len(times) == 1:
        return curves(heights, times[0], times[0] + 0.5)
    if len(times) > _MAX_POINTS:
        starts = np.linspace(0, len(times), _MAX_POINTS // 2, endpoint=False).astype(int)
        extremes = [extreme.reduceat(heights, starts, axis=1) for extreme in (np.fmin, np.fmax)]
        heights, times = np.dstack(extremes).reshape(len(heights), -1), times[starts].repeat(2)
    return [np.column_stack([times, row]) for row in heights]
