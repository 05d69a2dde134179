"""A few series of each class, as they were read."""

import warnings

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure

from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.visualisation._groups import MAX_CLASSES, evenly
from aeon_lvq.visualisation._inputs import MAX_CHANNELS
from aeon_lvq.visualisation._lanes import Lanes, outlines
from aeon_lvq.visualisation._panels import figure_of, panel_grid, whole_ticks
from aeon_lvq.visualisation._style import COLOURS, LITERAL, shorten

SERIES_PER_CLASS = 3


def _draw(ax: Axes, lanes: Lanes, series: list[Array], rate: float | None) -> None:
    for x, colour in zip(series, COLOURS, strict=False):
        lines = outlines(lanes.heights(x), np.arange(x.shape[1]) / (rate or 1))
        ax.add_collection(LineCollection(lines, color=colour, lw=0.9, alpha=0.8, gid="series"))
    ax.autoscale_view()
    if not rate:
        ax.xaxis.set_major_locator(whole_ticks())


def plot_classes(X: Series, y: Array | None, signal: InputMetadata) -> Figure:
    """A panel for each class, on scales that all share."""
    labels = np.zeros(len(X)) if y is None else y
    classes, count = np.unique(labels), len(X[0])
    if len(classes) > MAX_CLASSES:
        warnings.warn(f"only the first {MAX_CLASSES} classes are drawn", stacklevel=2)
    if count > MAX_CHANNELS:
        warnings.warn(f"only the first {MAX_CHANNELS} channels are drawn", stacklevel=2)
    members = [np.flatnonzero(labels == label) for label in classes[:MAX_CLASSES]]
    drawn = [[X[case] for case in evenly(cases, SERIES_PER_CLASS)] for cases in members]
    every = [x for series in drawn for x in series]
    lanes = Lanes(every, range(min(count, MAX_CHANNELS)), signal.channels)
    axes, columns = panel_grid(len(drawn), len(lanes))
    for place, (ax, series) in enumerate(zip(axes, drawn, strict=True)):
        _draw(ax, lanes, series, signal.rate)
        name = "no label" if y is None else f"class {shorten(classes[place], 24)}"
        title = f"{name}\n{len(series)} of {len(members[place]):,} series"
        ax.set_title(title, fontsize="medium", **LITERAL)
        bottom, left = place + columns >= len(axes), place % columns == 0
        ax.tick_params(labelbottom=bottom, labelleft=left)
        if bottom:
            ax.set_xlabel("seconds" if signal.rate else "time point")
        lanes.label(ax, named=left)
    return figure_of(axes[0])
