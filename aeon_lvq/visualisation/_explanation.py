"""Why a series got its label."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch

from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.anomaly_detection import AnomalyExplanation
from aeon_lvq.classification import Explanation, Match
from aeon_lvq.visualisation._anomaly import draw_anomaly
from aeon_lvq.visualisation._comparison import Comparison
from aeon_lvq.visualisation._inputs import (
    Channels,
    check_channel_choice,
    check_model,
    shape_decides,
    view_name,
)
from aeon_lvq.visualisation._lanes import LANE_INCHES, Lanes
from aeon_lvq.visualisation._motifs import account, draw_motifs, speaking_for, spread_shares
from aeon_lvq.visualisation._panels import (
    Panels,
    figure_of,
    given_panels,
    new_panels,
    result,
    whole_ticks,
)
from aeon_lvq.visualisation._style import (
    BLUE,
    DARK,
    FOR_SHOW,
    GREY,
    LITERAL,
    RED,
    legend_below,
    number,
    shorten,
)

_ROLES = (("Predicted", BLUE), ("Best rival", RED))
_SIGNS = (1, -1)


def _as_explanation(explanation: Any, x: Any) -> Explanation | AnomalyExplanation:
    if isinstance(explanation, Explanation | AnomalyExplanation):
        if x is not None:
            raise TypeError("an explanation has its series already; leave x out, or pass a model")
        return explanation
    if x is None:
        raise TypeError("pass what model.explain(x) returns, or a model and a series x")
    check_model(explanation)
    if not hasattr(explanation, "explain"):
        raise TypeError(f"{type(explanation).__name__} has no classes, so nothing to explain")
    return explanation.explain(x)


def _headings(matches: tuple[Match, Match], names_prototypes: bool) -> list[tuple[str, str]]:
    """Each match's class and distance, with the digits that tell a close call apart."""
    near, far = (match.distance for match in matches)
    digits = next((d for d in range(4, 10) if number(near, d) != number(far, d)), 4)
    return [
        (
            f"{role}: class {shorten(match.label, 30)}",
            f"prototype {match.index}, " * names_prototypes
            + f"distance {number(match.distance, digits)}",
        )
        for (role, _), match in zip(_ROLES, matches, strict=True)
    ]


def _reason(explanation: Explanation) -> str:
    view = explanation.deciding_view or ""
    on_frames = ", in the spectrogram" * (view_name(view) != view)
    return f"The {view} view decided: {VIEWS[view_name(view)].summary}{on_frames}"


def _shape_decided(explanation: Explanation) -> bool:
    return view_name(explanation.deciding_view or "shape") == "shape"


def _draw_steps(ax: Axes, values: Array, colour: str, label: str, dashes: str = "-") -> StepPatch:
    edges = np.arange(len(values) + 1) - 0.5
    steps = StepPatch(values, edges, facecolor=to_rgba(colour, 0.3), edgecolor=colour, ls=dashes)
    # add_patch would work out the limits one vertex at a time.
    ax.add_artist(steps)
    steps.sticky_edges.y.append(0)
    ax.update_datalim([(edges[0], 0), (edges[-1], values.max())])
    ax.autoscale_view()
    ax.xaxis.set_major_locator(whole_ticks())
    ax.set(xlabel="time point", ylabel=label)
    return steps


def _draw_margins(ax: Axes, margins: dict[str, float], colours: Any, label: str) -> None:
    bars = ax.barh(list(margins), list(margins.values()), color=colours, height=0.6)
    ax.bar_label(bars, [f"{m:.3f}" if m else "" for m in margins.values()], padding=3, size="small")
    ax.axvline(0, color=DARK, linewidth=0.8)
    ax.set_ylim(len(margins) - 0.5, -0.5)
    ax.set_xlabel(label, **LITERAL)


def _draw_views(row: Array, explanation: Explanation) -> None:
    """Each view's margin, on the side of the class that it prefers."""
    margins, matches = explanation.margins, (explanation.winner, explanation.rival)
    for ax, match, sign, (_, colour) in zip(row, matches, _SIGNS, _ROLES, strict=True):
        own = {view: max(sign * margin, 0) for view, margin in margins.items()}
        label = f"each view's margin for class {shorten(match.label, 24)}"
        _draw_margins(ax, own, colour, label)
        ax.set_xlim(0, 1.15 * (max(map(abs, margins.values())) or 1))
        if not any(own.values()):
            ax.text(0.5, 0.5, "no view prefers it", ha="center", color=GREY, transform=ax.transAxes)
        for tick in ax.get_yticklabels():
            tick.set_weight("bold" if tick.get_text() == explanation.deciding_view else "normal")


def _share_scales(grid: Array, length: int) -> None:
    """Give both columns the same limits, so that the eye can compare them."""
    peaks = [ax.patches[0].get_data().values.max() for ax in grid[1]]
    for ax, peak in zip(grid[1], peaks, strict=True):
        top = max(peaks) or 1
        if 0 < peak < top / 10:
            # On the other's scale, this would be a flat line.
            note = f"magnified {number(top / peak, 2)} times"
            if ax.get_title():
                ax.set_title(f"{ax.get_title()}\n{note}", size="small")
            else:
                ax.set_title(note, loc="right", size="small")
            top = peak
        ax.set_ylim(-0.03 * top, 1.05 * top)
    for ax in grid[:2].flat:
        ax.set_xlim(-0.5 - 0.02 * length, 1.02 * length - 0.5)


def _placed_view(explanation: Explanation) -> str:
    """Of the views that can point to a place in the series, that most for the winner."""
    margins = explanation.margins
    if not explanation.motifs or (explanation.spectrogram and explanation.deciding_view != "motif"):
        return "shape"
    shapes = [margin for key, margin in margins.items() if view_name(key) == "shape"]
    return "motif" if all(margins["motif"] > margin for margin in shapes) else "shape"


def _draw_places(grid: Array, explanation: Explanation, drawer: Lanes | Comparison) -> list[str]:
    """Two rows for the motifs or the shape, in grey unless that decided. Returns their captions."""
    x, is_reason, aside = explanation.series, _shape_decided(explanation), "not the main reason"
    if isinstance(drawer, Lanes):
        is_reason = explanation.deciding_view == "motif"
    elif not shape_decides(explanation.margins):
        aside = FOR_SHOW
    matches, captions = (explanation.winner, explanation.rival), []
    for (top, below), match, sign, (_, own) in zip(
        grid[:2].T, matches, _SIGNS, _ROLES, strict=True
    ):
        colour = own if is_reason else GREY
        if isinstance(drawer, Lanes):
            motifs = speaking_for(explanation, sign)
            draw_motifs(top, drawer, x, motifs, colour)
            _draw_steps(below, spread_shares(motifs, x.shape[1]), colour, "speaks for it")
            below.set_title(account(explanation, sign), size="small")
            caption = f"the strongest motifs for class {shorten(match.label, 24)}"
        else:
            drawer.draw(top, match.prototype, match.path, colour)
            if aside == FOR_SHOW:
                # The distance is that of the other views, and says nothing of this prototype.
                shares = match.contributions / (match.distance or 1)
                _draw_steps(below, shares, colour, "share of the difference")
            else:
                _draw_steps(below, match.contributions, colour, "adds to the distance")
            caption = f"shape prototype {match.index}"
        captions.append(caption if is_reason else f"{aside}: {caption}")
    _share_scales(grid, x.shape[1])
    return captions


def _draw_in_one(ax: Axes, explanation: Explanation, headings: list[tuple[str, str]]) -> None:
    winner, rival, margins = explanation.winner, explanation.rival, explanation.margins
    if _shape_decided(explanation):
        steps = [
            _draw_steps(ax, winner.contributions, BLUE, "adds to the distance"),
            _draw_steps(ax, rival.contributions, RED, "adds to the distance", "--"),
        ]
        legend_below(ax, steps, [", ".join(heading) for heading in headings])
        return
    label = f"prefers class {shorten(winner.label, 24)} to {shorten(rival.label, 24)} by"
    _draw_margins(ax, margins, [BLUE if m > 0 else RED for m in margins.values()], label)
    ax.margins(x=0.15)
    ax.set_title(_reason(explanation).partition(":")[0])


def _new_grid(drawer: Lanes | Comparison, n_views: int) -> Array:
    """The rows of places, and that of the views, which is drawn above them."""
    first = max(2.2, LANE_INCHES * len(drawer)) if isinstance(drawer, Lanes) else drawer.inches
    has_views = n_views > 0
    heights = [max(0.8, 0.25 * n_views)] * has_views + [first, 1.6]
    size = (11, sum(heights) + 0.75 * len(heights) + 0.3)
    axes = new_panels(2 * len(heights), 2, size, height_ratios=heights)
    return np.roll(axes, -2 * has_views)


def plot_explanation(
    explanation: Any,
    x: Any = None,
    *,
    channels: Channels = None,
    ax: Panels | None = None,
) -> tuple[Figure, Any]:
    """Draw why a series got its label: the predicted class left, its best rival right.

    One row aligns each prototype with the series, and the next shows what each time point adds
    to the distance. A model with views has a row for how much each view prefers either class.
    If the motif view decided, the other rows show where its motifs lie instead. The other views
    have no place in the series: if one decided, those rows are grey, and marked "not the main
    reason". If the model has no shape view, its prototypes are marked "only for show".

    Prototypes of frames, as of a sound, are drawn as spectrograms above that of the series, and
    joined to it by the warping path. Frequencies are in hertz if a model is given that knows its
    rate.

    For a detector there are three panels: the nearest normal prototype aligned with the series,
    how far each channel departs from it at each moment, and each view's distance.

    Parameters
    ----------
    explanation : Explanation, AnomalyExplanation, or fitted classifier or detector
        What ``model.explain(x)`` returns, or the model itself.
    x : array-like of shape (n_timepoints,) or (n_channels, n_timepoints), optional
        The series to explain, if a model is given.
    channels : int, str or list of them, optional
        The channels to draw; the distances cover all. By default, the first 16, or for a detector
        the 16 that depart most.
    ax : Axes or list of Axes, optional
        One for each panel, row by row, with the views last. A single one gets the two
        contributions, or the views if the shape did not decide; for a detector, the departures.

    Returns
    -------
    figure : Figure
    axes : ndarray of Axes, or Axes if there is only one
        In the order of ``ax``.

    Examples
    --------
    >>> from aeon_lvq import KMeansDBAClassifier
    >>> model = KMeansDBAClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> figure, axes = plot_explanation(model, [0, 0, 3, 0])
    >>> axes[0].get_title().splitlines()
    ['Predicted: class up', 'prototype 1, distance 4']
    """
    model, explanation = explanation, _as_explanation(explanation, x)
    signal = InputMetadata() if x is None else model.input_
    if isinstance(explanation, AnomalyExplanation):
        return result(draw_anomaly(explanation, signal, channels, ax))
    series, matches = explanation.series, (explanation.winner, explanation.rival)
    shown, n_views = (
        check_channel_choice(channels, len(series), signal.channels),
        len(explanation.margins),
    )
    drawer: Lanes | Comparison = Lanes([series], shown, signal.channels)
    if _placed_view(explanation) == "shape":
        prototypes = [match.prototype for match in matches]
        drawer = Comparison(series, explanation.spectrogram, prototypes, shown, signal)
    has_views = n_views > 0
    axes = _new_grid(drawer, n_views) if ax is None else given_panels(ax, 4 + 2 * has_views)
    headings = _headings(matches, names_prototypes=not has_views)
    if len(axes) == 1:
        _draw_in_one(axes[0], explanation, headings)
        return result(axes)

    grid, titles = axes.reshape(-1, 2), ["\n".join(heading) for heading in headings]
    captions = _draw_places(grid, explanation, drawer)
    if has_views:
        _draw_views(grid[2], explanation)
    for column, title, caption in zip(grid.T, titles, captions, strict=True):
        if has_views and ax is None:
            column[2].set_title(title, **LITERAL)
            column[0].set_title(caption, size="medium", **LITERAL)
        else:
            column[0].set_title(title + f"\n{caption}" * has_views, **LITERAL)
    if has_views and ax is None:
        figure_of(axes[0]).suptitle(_reason(explanation), weight="bold")
    return result(axes)
