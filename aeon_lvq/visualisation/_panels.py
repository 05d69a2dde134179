"""The axes to draw on: the caller's, or those of a new figure."""

import math
from collections.abc import Sequence
from typing import Any, TypeAlias

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.visualisation._lanes import LANE_INCHES

Panels: TypeAlias = Axes | Sequence[Axes] | Array


def figure_of(ax: Axes) -> Figure:
    """The whole figure, even if ``ax`` is in a subfigure."""
    return ax.figure.canvas.figure


def one_panel(ax: Axes | None, size: tuple[float, float]) -> Axes:
    """``ax``, or a new one of ``size`` inches."""
    if ax is None:
        return new_panels(1, 1, size)[0]
    if not isinstance(ax, Axes):
        raise TypeError(f"ax must be one matplotlib Axes or None, not {type(ax).__name__}")
    return ax


def given_panels(ax: Any, count: int) -> Array:
    """The caller's axes as a flat array: one, or ``count`` of them."""
    axes = np.array(ax, dtype=object).ravel()
    if not all(isinstance(panel, Axes) for panel in axes):
        raise TypeError(f"ax must be matplotlib Axes or None, not {type(ax).__name__}")
    if len(axes) not in (1, count):
        raise ValueError(f"ax must be one Axes or one for each of {count} panels, not {len(axes)}")
    return axes


def new_panels(count: int, columns: int, size: tuple[float, float], **options: Any) -> Array:
    """``count`` axes, row by row, in a figure of ``size`` inches."""
    _, grid = plt.subplots(
        -(-count // columns), columns, figsize=size, layout="constrained", squeeze=False, **options
    )
    for spare in grid.flat[count:]:
        spare.remove()
    for ax in grid.flat[:count]:
        ax.spines[["top", "right"]].set_visible(False)
    return grid.ravel()[:count]


def panel_grid(count: int, lanes: int, *, sharex: bool = True) -> tuple[Array, int]:
    """New panels for ``count`` groups, and how many make a row."""
    width, height = (4.2, 3.0) if count <= 3 else (3.0, 2.2)
    height = max(height, 0.6 + LANE_INCHES * lanes)
    # The figure comes out about twice as wide as high.
    rows = max(1, round(math.sqrt(count * width / height / 2.2))) if count > 4 else 1
    columns = -(-count // rows)
    size = (max(width * columns + 1, 7), height * -(-count // columns) + 1)
    return new_panels(count, columns, size, sharex=sharex, sharey=True), columns


def add_colour_bar(colours: ScalarMappable, axes: Array, label: str) -> None:
    """One for all of ``axes``, and at most four inches high."""
    figure = axes[0].figure
    shrink = min(1, 4 * figure.dpi / figure.bbox.height)
    figure.colorbar(colours, ax=list(axes), label=label, shrink=shrink, fraction=0.04, pad=0.02)


def result(axes: Array) -> tuple[Figure, Any]:
    """What a plot returns. As from ``plt.subplots``, a lone panel comes without an array."""
    return figure_of(axes[0]), axes[0] if len(axes) == 1 else axes


def whole_ticks() -> MaxNLocator:
    """Ticks for an axis that counts, such as time points or epochs."""
    return MaxNLocator("auto", steps=[1, 2, 5, 10], integer=True, min_n_ticks=1)
