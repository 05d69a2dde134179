"""Why a series got its label."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.patches import StepPatch

from aeon_lvq.classification import Explanation, Match
from aeon_lvq.visualisation._alignment import alignment_inches, draw_alignment
from aeon_lvq.visualisation._inputs import check_channel_choice, check_model
from aeon_lvq.visualisation._lanes import Lanes
from aeon_lvq.visualisation._panels import Panels, given_panels, new_panels, result, whole_ticks
from aeon_lvq.visualisation._style import BLUE, DARK, LITERAL, RED, legend_below, number, shorten

_ROLES = (("Predicted", BLUE), ("Best rival", RED))


def _as_explanation(explanation: Any, x: Any) -> Explanation:
    if isinstance(explanation, Explanation):
        if x is not None:
            raise TypeError("an explanation has its series already; leave x out, or pass a model")
        return explanation
    if x is None:
        raise TypeError("pass what model.explain(x) returns, or a model and a series x")
    check_model(explanation)
    if not hasattr(explanation, "explain"):
        raise TypeError(f"{type(explanation).__name__} has no classes, so nothing to explain")
    return explanation.explain(x)


def _headings(matches: tuple[Match, Match]) -> list[tuple[str, str]]:
    """Each match's class and distance, with the digits that tell a close call apart."""
    near, far = (match.distance for match in matches)
    digits = next((d for d in range(4, 10) if number(near, d) != number(far, d)), 4)
    return [
        (
            f"{role}: class {shorten(match.label, 30)}",
            f"prototype {match.index}, distance {number(match.distance, digits)}",
        )
        for (role, _), match in zip(_ROLES, matches, strict=True)
    ]


def _draw_contributions(ax: Axes, match: Match, colour: str, dashes: str = "-") -> StepPatch:
    edges = np.arange(len(match.contributions) + 1) - 0.5
    fill = to_rgba(colour, 0.3)
    steps = StepPatch(match.contributions, edges, facecolor=fill, edgecolor=colour, ls=dashes)
    # add_patch would work out the limits one vertex at a time.
    ax.add_artist(steps)
    steps.sticky_edges.y.append(0)
    ax.update_datalim([(edges[0], 0), (edges[-1], match.contributions.max())])
    ax.autoscale_view()
    ax.xaxis.set_major_locator(whole_ticks())
    ax.set(xlabel="time point", ylabel="adds to the distance")
    return steps


def _draw_views(ax: Axes, match: Match, colour: str) -> None:
    bars = ax.barh(list(match.views), list(match.views.values()), color=colour, height=0.6)
    ax.bar_label(bars, fmt="{:+.3f}", padding=3, fontsize="small")
    ax.axvline(0, color=DARK, linewidth=0.8)
    ax.set(xlabel="adds to log(distance)", ylabel="view", ylim=(len(match.views) - 0.5, -0.5))


def _share_scales(grid: Any, matches: tuple[Match, Match]) -> None:
    """Give both columns the same limits, so that the eye can compare them."""
    peaks = [match.contributions.max() for match in matches]
    for ax, peak in zip(grid[1], peaks, strict=True):
        top = max(peaks) or 1
        if 0 < peak < top / 10:
            # On the other's scale, this would be a flat line.
            ax.set_title(f"magnified {number(top / peak, 2)} times", loc="right", size="small")
            top = peak
        ax.set_ylim(-0.03 * top, 1.05 * top)
    length = len(matches[0].contributions)
    for ax in grid[:2].flat:
        ax.set_xlim(-0.5 - 0.02 * length, 1.02 * length - 0.5)
    parts = [0, *(part for match in matches for part in match.views.values())]
    room = 0.2 * (np.ptp(parts) or 1)
    for ax in grid[2:].flat:
        ax.set_xlim(min(parts) - room, max(parts) + room)


def plot_explanation(
    explanation: Any,
    x: Any = None,
    *,
    channels: int | Sequence[int] | None = None,
    ax: Panels | None = None,
) -> tuple[Figure, Any]:
    """Draw why a series got its label: the winning prototype left, its best rival right.

    The first row aligns each with the series, the second shows what each time point adds
    to the distance, and a third, for a model with views, what each view adds.

    Parameters
    ----------
    explanation : Explanation or fitted classifier
        What ``model.explain(x)`` returns, or the model itself.
    x : array-like of shape (n_timepoints,) or (n_channels, n_timepoints), optional
        The series to explain, if a model is given.
    channels : int or list of int, optional
        The channels to draw; the distances cover all. By default, the first 16.
    ax : Axes or list of Axes, optional
        One for each panel, row by row, or a single one for just the two contributions.

    Returns
    -------
    figure : Figure
    axes : ndarray of Axes, or Axes if there is only one

    Examples
    --------
    >>> from aeon_lvq import KMeansDBAClassifier
    >>> model = KMeansDBAClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> figure, axes = plot_explanation(model, [0, 0, 3, 0])
    >>> axes[0].get_title().splitlines()
    ['Predicted: class up', 'prototype 1, distance 4']
    """
    explanation = _as_explanation(explanation, x)
    series, matches = explanation.series, (explanation.winner, explanation.rival)
    shown = check_channel_choice(channels, len(series))
    lanes = Lanes([series, *(match.prototype for match in matches)], shown)
    heights = [alignment_inches(lanes), 1.6] + ([0.8] if matches[0].views else [])
    count, size = 2 * len(heights), (11, sum(heights) + 0.5 * len(heights) + 0.6)
    axes = (
        new_panels(count, 2, size, height_ratios=heights) if ax is None else given_panels(ax, count)
    )
    headings = _headings(matches)
    if len(axes) == 1:
        steps = [
            _draw_contributions(axes[0], matches[0], BLUE),
            _draw_contributions(axes[0], matches[1], RED, "--"),
        ]
        legend_below(axes[0], steps, [", ".join(heading) for heading in headings])
        return result(axes)

    grid = axes.reshape(-1, 2)
    for column, match, heading, (_, colour) in zip(grid.T, matches, headings, _ROLES, strict=True):
        draw_alignment(
            column[0],
            lanes,
            (match.prototype, series),
            match.path,
            names=("prototype", "series"),
            colours=(colour, DARK),
            stretch=True,
        )
        column[0].set_title("\n".join(heading), **LITERAL)
        _draw_contributions(column[1], match, colour)
        if match.views:
            _draw_views(column[2], match, colour)
    _share_scales(grid, matches)
    return result(axes)
