"""Prototypes over the series of their classes."""

import textwrap
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.collections import LineCollection
from matplotlib.colors import LinearSegmentedColormap, TwoSlopeNorm
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.arguments import check_integer
from aeon_lvq.visualisation._groups import Group, find_groups
from aeon_lvq.visualisation._inputs import (
    Channels,
    check_channel_choice,
    check_data,
    check_model,
    shape_decides,
)
from aeon_lvq.visualisation._lanes import Lanes, curves
from aeon_lvq.visualisation._panels import (
    Panels,
    add_colour_bar,
    figure_of,
    given_panels,
    panel_grid,
    result,
    whole_ticks,
)
from aeon_lvq.visualisation._prototype_spectrograms import draw_spectrograms
from aeon_lvq.visualisation._style import BLUE, FOR_SHOW, GREY, LITERAL, legend_below, line_style

# Grey and yellow are the two hues that no class is drawn in.
_SHADES = LinearSegmentedColormap.from_list("relevance", ["#B4B4B4", "#FAFAFA", "#FFF000"])


class _Painter:
    """Draws groups on scales that they all share."""

    def __init__(
        self, groups: list[Group], channels: list[int], names: Sequence[str] | None
    ) -> None:
        drawn = [x for group in groups for x in group.prototypes + group.series]
        self.lanes = Lanes(drawn, channels, names)
        lengths = {x.shape[1] for group in groups for x in group.series}
        # With series, every curve is stretched to one end; without, each keeps its length.
        self.in_percent = len(lengths) > 1
        self.end = 100 if self.in_percent else max(lengths, default=1) - 1
        weights = [w[channels] for group in groups for w in group.relevances]
        self.shades = None
        if weights:
            low, high = min(w.min() for w in weights), max(w.max() for w in weights)
            self.shades = ScalarMappable(TwoSlopeNorm(1, min(low, 0.9), max(high, 1.1)), _SHADES)

    def _curves(self, series: list[Array]) -> list[Array]:
        heights = map(self.lanes.heights, series)
        return [c for h in heights for c in curves(h, 0, self.end or max(h.shape[1] - 1, 1))]

    def draw(self, ax: Axes, group: Group, style: dict[str, Any], series_colour: str) -> None:
        prototypes = self._curves(group.prototypes)
        if self.shades is not None and prototypes:
            rows = [row for weights in group.relevances for row in weights[self.lanes.channels]]
            self._shade(ax, prototypes, rows, self.shades)
        series = self._curves(group.series)
        ax.add_collection(
            LineCollection(series, color=series_colour, linewidth=0.7, alpha=0.45, gid="series")
        )
        crowded = len(group.prototypes) > 4 or len(self.lanes) > 1
        ax.add_collection(
            LineCollection(prototypes, linewidth=1.2 if crowded else 1.8, gid="prototypes", **style)
        )

    def _shade(
        self, ax: Axes, lines: list[Array], rows: list[Array], shades: ScalarMappable
    ) -> None:
        """A broad stroke under each line, one piece a time point."""
        pieces, weights = [], []
        for line, row in zip(lines, rows, strict=True):
            joints = np.concatenate([line[:1], (line[:-1] + line[1:]) / 2, line[-1:]])
            pieces.append(np.stack([joints[:-1], line, joints[1:]], axis=1))
            weights.append(np.broadcast_to(row, len(line)))
        # Weights far from 1 go on top, so that no pale stroke hides them.
        order = np.argsort(np.abs(np.concatenate(weights) - 1), kind="stable")
        strokes = LineCollection(
            list(np.concatenate(pieces)[order]),
            array=np.concatenate(weights)[order],
            cmap=shades.cmap,
            norm=shades.norm,
            linewidth=9 if len(self.lanes) == 1 else 7,
            capstyle="round",
            zorder=1,
            gid="relevance",
        )
        ax.add_collection(strokes)

    def label(self, ax: Axes, *, bottom: bool = True, left: bool = True) -> None:
        ax.autoscale_view()
        ax.xaxis.set_major_locator(whole_ticks())
        ax.tick_params(labelbottom=bottom, labelleft=left)
        if bottom:
            ax.set_xlabel("time (% of length)" if self.in_percent else "time point")
        self.lanes.label(ax, named=left)


def _side_by_side(
    painter: _Painter, groups: list[Group], axes: Array, columns: int | None, verb: str
) -> None:
    for place, (group, ax) in enumerate(zip(groups, axes, strict=True)):
        painter.draw(ax, group, {"color": BLUE}, GREY)
        title = textwrap.fill(group.name, 26)
        if group.series:
            part = f"{len(group.series)} of " if len(group.series) < group.size else ""
            title += f"\n{part}{group.size} {verb}"
        ax.set_title(title, fontsize="medium", **LITERAL)
        if columns is None:
            painter.label(ax)
        else:
            painter.label(ax, bottom=place + columns >= len(axes), left=place % columns == 0)
    if columns is not None:
        keys = [Line2D([], [], color=BLUE, linewidth=1.8, label="prototype")]
        if any(group.series for group in groups):
            keys.append(Line2D([], [], color=GREY, linewidth=0.8, label="series"))
        figure_of(axes[0]).legend(handles=keys, loc="outside lower center", ncols=2, frameon=False)


def _overlaid(painter: _Painter, groups: list[Group], ax: Axes) -> None:
    styles = [line_style(place) for place in range(len(groups))]
    for group, style in zip(groups, styles, strict=True):
        painter.draw(ax, group, {**style, "zorder": 3}, style["color"])
    painter.label(ax)
    keys = [Line2D([], [], linewidth=1.8, **style) for style in styles]
    legend_below(ax, keys, [group.name for group in groups])


def _draw_curves(
    model: Any, groups: list[Group], channels: list[int], ax: Panels | None, verb: str
) -> Array:
    painter = _Painter(groups, channels, model.input_.channels)
    if ax is None:
        axes, columns = panel_grid(len(groups), len(channels))
        _side_by_side(painter, groups, axes, columns, verb)
    elif len(axes := given_panels(ax, len(groups))) == 1:
        _overlaid(painter, groups, axes[0])
    else:
        _side_by_side(painter, groups, axes, None, verb)
    if painter.shades is not None:
        add_colour_bar(painter.shades, axes, "relevance")
    return axes


def _mark_as_for_show(axes: Array, views: Iterable[str], is_own_figure: bool) -> None:
    if is_own_figure:
        title = f"These prototypes are {FOR_SHOW}: the model decides by {', '.join(views)}"
        figure_of(axes[0]).suptitle(title, size="medium", weight="bold", wrap=True)
        return
    for ax in axes:
        ax.set_title(f"{ax.get_title()}\n({FOR_SHOW})".lstrip(), fontsize="medium", **LITERAL)


def plot_prototypes(
    model: Any,
    X: Any = None,
    y: Any = None,
    *,
    classes: Any = None,
    channels: Channels = None,
    max_series: int = 30,
    ax: Panels | None = None,
) -> tuple[Figure, Any]:
    """Draw a model's prototypes over the series of their classes, a panel for each class.

    Relevance, if the model has learned any, is shaded along each prototype: yellow above 1 and
    grey below. Prototypes are stretched over the series' time axis, which is in percent
    if their lengths differ. A detector has a panel for each mode of normal running.

    A prototype is an average along warping paths. Series that lie far from it are warped onto a few
    of its points, and can pull those into a spike.

    Prototypes of frames, as of a sound, are spectrograms. Up to three of a class then lie side by
    side, with one of its series. Their frequencies are in hertz if the model knows its rate.

    If the model decides without its shape view, the picture says that they are only for show.

    Parameters
    ----------
    model : fitted classifier, detector or clusterer
    X : collection of series, optional
        Series to draw behind the prototypes.
    y : array-like of shape (n_cases,), optional
        Their classes. Without it, and for a model with no classes, each goes to its nearest
        prototype.
    classes : label or list of labels, optional
        The classes, or numbers of clusters or modes, to draw. By default, the first 48.
    channels : int, str or list of them, optional
        The channels to draw, by number or name, each in its own lane. By default, the first 16.
    max_series : int, default=30
        The most series to draw for a class, taken evenly from ``X``.
    ax : Axes or list of Axes, optional
        One for each class, or one for all, which then differ in colour and dashes.

    Returns
    -------
    figure : Figure
    axes : ndarray of Axes, or Axes if there is only one

    Examples
    --------
    >>> from aeon_lvq import KMeansDBAClassifier
    >>> X, y = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0]], ["up", "up", "down"]
    >>> figure, axes = plot_prototypes(KMeansDBAClassifier().fit(X, y), X, y)
    >>> axes[1].get_title().splitlines()
    ['class up', '2 series']
    """
    check_model(model)
    series, labels = check_data(model, X, y)
    shown = check_channel_choice(channels, model.metadata_["n_channels"], model.input_.channels)
    groups = find_groups(model, series, labels, classes, check_integer(max_series, "max_series"))
    if not any(group.prototypes or group.series for group in groups):
        raise ValueError("these classes have no prototype yet; train on their series first")
    if getattr(model, "band_centres_", None) is not None:
        axes = draw_spectrograms(model, groups, shown, ax)
    else:
        predicted = labels is None and hasattr(model, "prototype_labels_")
        axes = _draw_curves(model, groups, shown, ax, "series" + ", as predicted" * predicted)
    if not shape_decides(views := getattr(model, "view_weights_", ())):
        _mark_as_for_show(axes, views, is_own_figure=ax is None)
    return result(axes)
