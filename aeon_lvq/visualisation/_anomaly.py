"""Where a series departs from normal running."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.anomaly_detection import AnomalyExplanation
from aeon_lvq.visualisation._comparison import Comparison
from aeon_lvq.visualisation._inputs import (
    MAX_CHANNELS,
    Channels,
    check_channel_choice,
    shape_decides,
)
from aeon_lvq.visualisation._lanes import LANE_INCHES, channel_names, name_lanes, outlines
from aeon_lvq.visualisation._panels import Panels, figure_of, given_panels, new_panels, whole_ticks
from aeon_lvq.visualisation._style import BLUE, DARK, FOR_SHOW, GREY, LITERAL, RED, number


def _verdict(found: AnomalyExplanation) -> str:
    word, side = ("Anomaly", "over") if found.is_anomaly else ("Normal", "within")
    score, threshold = number(found.score, 3), number(found.threshold, 3)
    return f"{word}: the score of {score} is {side} the threshold of {threshold}"


def _place(found: AnomalyExplanation, signal: InputMetadata) -> str:
    (name,) = channel_names([found.channel], len(found.series), signal.channels)
    seconds = f" ({number(found.moment / signal.rate, 3)} s into the series)" if signal.rate else ""
    return f"{name or 'the series'} departs most, at time point {found.moment}{seconds}"


def _draw_departures(
    ax: Axes, found: AnomalyExplanation, channels: list[int], signal: InputMetadata, colour: str
) -> None:
    """A lane for each channel, all on one scale, so that the odd one stands out."""
    departures, times = found.departures[channels], np.arange(found.series.shape[1])
    floors = -0.45 - np.arange(len(channels))
    lines = outlines(0.9 * departures / (departures.max() or 1) + floors[:, np.newaxis], times)
    areas = [
        [(line[0, 0], floor), *line, (line[-1, 0], floor)]
        for line, floor in zip(lines, floors, strict=True)
    ]
    colours = [colour if channel == found.channel else GREY for channel in channels]
    ax.add_collection(PolyCollection(areas, color=colours, alpha=0.7, gid="departures"))
    names = channel_names(channels, len(found.series), signal.channels)
    shares = found.channel_shares[channels]
    name_lanes(ax, [f"{n}\n{s:.0%}" * bool(n) for n, s in zip(names, shares, strict=True)])
    ax.set(xlabel="time point", ylabel="departure" + " (% by channel)" * (len(found.series) > 1))
    ax.xaxis.set_major_locator(whole_ticks())


def _draw_views(ax: Axes, views: dict[str, float], threshold: float) -> None:
    colours = [RED if ratio > threshold else GREY for ratio in views.values()]
    bars = ax.barh(list(views), list(views.values()), color=colours, height=0.6)
    ax.bar_label(bars, [number(ratio, 3) for ratio in views.values()], padding=3, size="small")
    ax.axvline(1, color=DARK, linewidth=0.8)
    ax.set(xlim=(0, 1.12 * max(*views.values(), 1)), ylim=(len(views) - 0.5, -0.5))
    ax.set_xlabel("each view's distance, as a multiple of the usual one (the black line)")


def draw_anomaly(
    found: AnomalyExplanation, signal: InputMetadata, channels: Channels, ax: Panels | None
) -> Array:
    """The alignment, the departures and the views; or in one panel, the departures."""
    x, colour = found.series, RED if found.is_anomaly else BLUE
    if channels is None:
        shown = sorted(np.argsort(-found.channel_shares, kind="stable")[:MAX_CHANNELS].tolist())
    else:
        shown = check_channel_choice(channels, len(x), signal.channels)
    comparison = Comparison(x, found.spectrogram, [found.prototype], shown, signal)
    heights = [comparison.inches, max(1.3, LANE_INCHES * len(shown)), 0.25 * len(found.views) + 0.1]
    if ax is None:
        axes = new_panels(3, 1, (9, sum(heights) + 2.6), height_ratios=heights)
    else:
        axes = given_panels(ax, 3)
    departures, titles = axes[len(axes) // 2], [_place(found, signal)]
    _draw_departures(departures, found, shown, signal, colour)
    if len(axes) == 1:
        titles.insert(0, _verdict(found))
    else:
        comparison.draw(axes[0], found.prototype, found.path, BLUE)
        title = f"the nearest normal prototype: mode {found.index}"
        title += f" ({FOR_SHOW}: the other views decide)" * (not shape_decides(found.views))
        axes[0].set_title(f"{_verdict(found)}\n" * (ax is not None) + title, size="medium")
        _draw_views(axes[2], found.views, found.threshold)
    departures.set_title("\n".join(titles), size="medium", **LITERAL)
    for panel in axes[:2]:
        panel.axvline(found.moment, color=colour, linestyle="--", linewidth=1, gid="moment")
        panel.set_xlim(-0.5 - 0.02 * x.shape[1], 1.02 * x.shape[1] - 0.5)
    if ax is None:
        figure_of(axes[0]).suptitle(_verdict(found), weight="bold")
    return axes
