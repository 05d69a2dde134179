"""Two series, joined where a warping path pairs their time points."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.series import as_series
from aeon_lvq.distances import dtw_alignment_path
from aeon_lvq.visualisation._inputs import check_channel_choice
from aeon_lvq.visualisation._lanes import LANE_INCHES, Lanes, curves, name_lanes
from aeon_lvq.visualisation._panels import figure_of, one_panel, whole_ticks
from aeon_lvq.visualisation._style import BLUE, GREY, RED, number

# More would merge into one grey area.
MAX_LINKS = 120


def sample_links(path: Array) -> Array:
    return np.concatenate([path[: -1 : -(-len(path) // MAX_LINKS)], path[-1:]])


def alignment_inches(lanes: Lanes) -> float:
    """The height that `draw_alignment` needs."""
    return max(2.6, 2 * LANE_INCHES * len(lanes))


def draw_alignment(
    ax: Axes,
    lanes: Lanes,
    pair: tuple[Array, Array],
    path: Array,
    *,
    names: tuple[str, str],
    colours: tuple[str, str],
    stretch: bool = False,
) -> None:
    """Each channel of the first series above that of the second, to whose length it may stretch."""
    links = sample_links(path)
    ends = []
    for side, x in enumerate(pair):
        heights = lanes.centred(x) - side - 2 * np.arange(len(lanes))[:, None]
        lines = curves(heights, 0, (pair[1] if stretch else x).shape[1] - 1 or 0.5)
        ax.add_collection(LineCollection(lines, color=colours[side], zorder=3, gid=names[side]))
        ends.append(np.concatenate([line[links[:, side]] for line in lines]))
    joins = list(np.stack(ends, axis=1))
    ax.add_collection(LineCollection(joins, color=GREY, linewidth=0.5, alpha=0.6, gid="links"))
    ax.autoscale_view()
    labels = []
    for channel, extent in zip(lanes.names, lanes.ranges(), strict=True):
        labels += [f"{name}{channel and ', '}{channel}\n{extent}" for name in names]
    name_lanes(ax, labels)
    ax.xaxis.set_major_locator(whole_ticks())
    ax.set_xlabel("time point")


def plot_alignment(
    x: ArrayLike,
    y: ArrayLike,
    window: float | None = None,
    *,
    channels: int | Sequence[int] | None = None,
    ax: Axes | None = None,
) -> tuple[Figure, Axes]:
    """Draw ``x`` above ``y``, with lines between the time points that DTW pairs.

    Of a long path, up to 120 evenly spaced pairs are joined.

    Parameters
    ----------
    x, y, window
        As for `aeon_lvq.distances.dtw_distance`.
    channels : int or list of int, optional
        The channels to draw; all of them decide the path. By default, the first 16.
    ax : Axes, optional

    Returns
    -------
    figure : Figure
    ax : Axes

    Examples
    --------
    >>> figure, ax = plot_alignment([1, 4, 3], [0, 2, 5, 7, 2])
    >>> ax.get_title()
    'Alignment: squared DTW distance 13'
    """
    path, distance = dtw_alignment_path(x, y, window)
    pair = as_series(x, "x"), as_series(y, "y")
    lanes = Lanes(pair, check_channel_choice(channels, len(pair[0])))
    ax = one_panel(ax, (8, 1 + alignment_inches(lanes)))
    draw_alignment(ax, lanes, pair, path, names=("x", "y"), colours=(BLUE, RED))
    ax.set_title(f"Alignment: squared DTW distance {number(distance)}")
    return figure_of(ax), ax
