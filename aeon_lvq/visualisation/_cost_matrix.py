"""The table that DTW fills, and its optimal path."""

import numpy as np
from matplotlib import colormaps, patheffects
from matplotlib.axes import Axes
from matplotlib.colors import PowerNorm
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.paths import cost_table
from aeon_lvq._validation.series import as_series
from aeon_lvq.distances import dtw_alignment_path
from aeon_lvq.visualisation._inputs import MAX_CHANNELS
from aeon_lvq.visualisation._panels import figure_of, one_panel, whole_ticks
from aeon_lvq.visualisation._style import BLUE, RED, number

# About a cell a pixel. Of a larger table, only so many rows and columns are kept.
MAX_SIDE = 1000


def _accumulated_costs(x: Array, y: Array, window: float | None) -> Array:
    """The least cost of reaching each cell that is kept; infinite outside the window."""
    steps = (-(-series.shape[1] // MAX_SIDE) for series in (x, y))
    return cost_table(Aligner(len(x), window), Collection([x, y]), *steps)


def _draw_margins(ax: Axes, x: Array, y: Array) -> Axes:
    """``x`` along the right of the table and ``y`` along its top, which is returned."""
    right = ax.inset_axes((1.02, 0, 0.15, 1), sharey=ax)
    top = ax.inset_axes((0, 1.02, 1, 0.15), sharex=ax)
    width = 1.5 if len(x) == 1 else 0.7
    right.plot(x[:MAX_CHANNELS].T, np.arange(x.shape[1]), color=BLUE, linewidth=width)
    top.plot(y[:MAX_CHANNELS].T, color=RED, linewidth=width)
    right.set_axis_off()
    top.set_axis_off()
    return top


def plot_cost_matrix(
    x: ArrayLike, y: ArrayLike, window: float | None = None, *, ax: Axes | None = None
) -> tuple[Figure, Axes]:
    """Draw the accumulated cost matrix of DTW, and the optimal path through it.

    A cell holds the least cost of aligning the series up to there, so the top right
    one is their distance. Cells outside the window are grey.

    Parameters
    ----------
    x, y, window
        As for `aeon_lvq.distances.dtw_distance`. ``x`` runs upwards, ``y`` to the right.
    ax : Axes, optional
        Where to draw the matrix. A new figure also has the series in its margins.

    Returns
    -------
    figure : Figure
    ax : Axes

    Examples
    --------
    >>> figure, ax = plot_cost_matrix([1, 4, 3], [0, 2, 5, 7, 2])
    >>> ax.images[0].get_array()[-1].tolist()
    [26.0, 6.0, 7.0, 19.0, 13.0]
    """
    path, distance = dtw_alignment_path(x, y, window)
    first, second = as_series(x, "x").astype(float), as_series(y, "y").astype(float)
    table = np.ma.masked_invalid(_accumulated_costs(first, second, window))
    is_new, ax = ax is None, one_panel(ax, (7.4, 6))
    titled = _draw_margins(ax, first, second) if is_new else ax
    image = ax.imshow(
        table,
        cmap=colormaps["viridis"].with_extremes(bad="#E5E5E5"),
        # Costs near the path are small, and would all look alike on a linear scale.
        norm=PowerNorm(0.5, 0, table.max() or 1),
        origin="lower",
        aspect="auto",
        interpolation="nearest",
        extent=(-0.5, second.shape[1] - 0.5, -0.5, first.shape[1] - 0.5),
    )
    outline = patheffects.withStroke(linewidth=3, foreground="black")
    ax.plot(path[:, 1], path[:, 0], color="white", linewidth=1.6, path_effects=[outline])
    ax.set(xlim=image.get_extent()[:2], ylim=image.get_extent()[2:])
    ax.set(xlabel="time point of y", ylabel="time point of x")
    ax.xaxis.set_major_locator(whole_ticks())
    ax.yaxis.set_major_locator(whole_ticks())
    titled.set_title(f"Optimal path: squared DTW distance {number(distance)}")
    ax.figure.colorbar(image, ax=ax, label="accumulated cost", pad=0.03)
    return figure_of(ax), ax
