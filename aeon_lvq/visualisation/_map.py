"""The grid of a self-organizing map."""

from collections import Counter
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap
from matplotlib.figure import Figure

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.visualisation._inputs import Channels, check_channel_choice, check_data, check_model
from aeon_lvq.visualisation._lanes import Lanes, curves
from aeon_lvq.visualisation._panels import figure_of, one_panel, whole_ticks
from aeon_lvq.visualisation._style import DARK, LITERAL, shorten

_FILLS = LinearSegmentedColormap.from_list("count", ["#F4F4F4", "#56B4E9"])
_CELL_INCHES, _MAX_INCHES = 1.6, 24


def _commonest(labels: Array, letters: int) -> str:
    """The commonest label, with its share if so many letters have room for that."""
    label, count = Counter(labels.tolist()).most_common(1)[0]
    share = f" ({count}/{len(labels)})"
    room = letters - len(share)
    return (
        shorten(label, room) + share if room >= min(len(str(label)), 7) else shorten(label, letters)
    )


def _draw_cells(ax: Axes, model: Any, lanes: Lanes, cells: Array, labels: Array | None) -> None:
    """Each prototype, with its number above and its commonest class below if they fit."""
    rows, columns = model.grid_shape_
    width, height = np.divide(ax.bbox.size, (columns, rows)) / ax.figure.dpi
    letters = int(width / 0.075)
    has_text = letters >= 4 and height >= 0.45
    above = 0.16 / height if has_text else 0
    below = 0 if labels is None else above
    lines = []
    for index, prototype in enumerate(model.prototypes_):
        row, column = divmod(index, columns)
        depths = (0.5 - lanes.stacked(prototype)) / len(lanes)
        heights = row - 0.47 + above + depths * (0.94 - above - below)
        lines += curves(heights, column - 0.44, column + 0.44)
        if has_text:
            ax.text(column - 0.45, row - 0.46, f"#{index}", va="top", size=8, **LITERAL)
        if has_text and labels is not None and index in cells:
            text = _commonest(labels[cells == index], letters)
            ax.text(column, row + 0.47, text, ha="center", va="bottom", size=8, **LITERAL)
    ax.add_collection(LineCollection(lines, color=DARK, linewidth=1, gid="prototypes"))


def plot_map(
    model: Any,
    X: Any = None,
    y: Any = None,
    *,
    channels: Channels = None,
    ax: Axes | None = None,
) -> tuple[Figure, Axes]:
    """Draw a self-organizing map, with its prototype in each cell.

    All cells have one scale, and are shaded by the number of series nearest to them.

    Parameters
    ----------
    model : fitted SelfOrganizingMap
    X : collection of series, optional
        The series to count. By default, those that ``labels_`` describes.
    y : array-like of shape (n_cases,), optional
        The classes of ``X``. Each cell then names its commonest, with that class's share.
    channels : int, str or list of them, optional
        The channels to draw, from the top of a cell down. By default, the first 16.
    ax : Axes, optional

    Returns
    -------
    figure : Figure
    ax : Axes

    Examples
    --------
    >>> from aeon_lvq import SelfOrganizingMap
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> figure, ax = plot_map(SelfOrganizingMap((2, 2), random_state=0).fit(X))
    >>> [text.get_text() for text in ax.texts]
    ['#0', '#1', '#2', '#3']
    """
    check_model(model)
    if not hasattr(model, "grid_shape_"):
        raise TypeError(f"only a SelfOrganizingMap has a map, not {type(model).__name__}")
    series, labels = check_data(model, X, y)
    prototypes, (rows, columns) = model.prototypes_, model.grid_shape_
    names = model.input_.channels
    lanes = Lanes(prototypes, check_channel_choice(channels, len(prototypes[0]), names), names)
    cells = model.predict(series) if len(series) else model.labels_
    counts = np.bincount(cells, minlength=rows * columns).reshape(rows, columns)

    width = min(_CELL_INCHES * columns, _MAX_INCHES)
    height = min(max(1.2, 0.4 + 0.2 * len(lanes)) * rows, _MAX_INCHES)
    ax = one_panel(ax, (max(width + 1.6, 5), max(height + 1, 2.6)))
    fills = ax.pcolormesh(
        np.arange(columns + 1) - 0.5,
        np.arange(rows + 1) - 0.5,
        counts,
        cmap=_FILLS,
        vmin=0,
        edgecolors="white",
        linewidth=2,
    )
    bar = ax.figure.colorbar(fills, ax=ax, label="series in the cell", pad=0.02, fraction=0.05)
    bar.set_ticks(whole_ticks())
    _draw_cells(ax, model, lanes, cells, labels)
    ax.set(xlim=(-0.5, columns - 0.5), ylim=(rows - 0.5, -0.5), xlabel="column", ylabel="row")
    ax.xaxis.set_major_locator(whole_ticks())
    ax.yaxis.set_major_locator(whole_ticks())
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)
    scale = f"{len(lanes)} channels"
    if len(lanes) == 1:
        scale = f"{lanes.names[0] or 'values'}: {lanes.ranges()[0]}"
    key = "" if labels is None else "\nand the commonest class in each cell"
    ax.set_title(f"Prototypes ({scale}){key}", **LITERAL)
    return figure_of(ax), ax
