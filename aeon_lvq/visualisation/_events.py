"""A recording, with its true and its found events as bands."""

from bisect import bisect_left
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.recording import Recording
from aeon_lvq.spotting import Event, EventSpotter, count_events
from aeon_lvq.spotting._spotter import spotter_parts
from aeon_lvq.visualisation._inputs import Channels, check_channel_choice
from aeon_lvq.visualisation._lanes import LANE_INCHES, Lanes, outlines
from aeon_lvq.visualisation._panels import figure_of, new_panels, one_panel, whole_ticks
from aeon_lvq.visualisation._style import DARK, LITERAL, band_style, legend_below, shorten

_WIDTH = 12
_BAND = 0.6
# A clock that reads more counts from a date, and its ticks would be illegible.
_LARGEST_ORIGIN = 1e6
_MARK: dict[str, Any] = {"marker": "x", "color": "black", "linestyle": "", "markersize": 6}


class _Row(NamedTuple):
    """A row of bands. ``wrong`` are those of its events that the other row does not match."""

    name: str
    events: list[Event]
    wrong: list[Event]


def _inches(n_lanes: int) -> float:
    """The height of a panel with this many channels, and its title, axis and legend."""
    return 1.6 + LANE_INCHES * (max(n_lanes, 3) + 2)


def _axis(recording: Recording) -> tuple[Array, str]:
    """The place of each point and of the end, and the name of that scale."""
    times, rate, points = recording.times, recording.rate, np.arange(recording.values.shape[1] + 1)
    if times is None or not rate or (np.diff(times) < 0).any():
        return points, "time point"
    times = np.append(times, times[-1] + 1 / rate)
    if abs(times[0]) > _LARGEST_ORIGIN:
        return times - times[0], "seconds from the start"
    return times, "seconds"


def _shown_points(places: Array, span: Any, unit: str) -> tuple[int, int]:
    if span is None:
        return 0, len(places) - 1
    if np.shape(span) != (2,):
        raise TypeError(f"span must be a start and an end, not {span!r}")
    first, last = np.searchsorted(places[:-1], span).tolist()
    if first >= last:
        raise ValueError(
            f"nothing lies from {span[0]:g} to {span[1]:g}: the recording runs from "
            f"{places[0]:g} to {places[-1]:g} ({unit})"
        )
    return first, last


def _unmatched(events: Sequence[Event], others: Sequence[Event]) -> list[Event]:
    starts, ends = ([other[side] for other in others] for side in (0, 1))

    def touching(event: Event) -> Sequence[Event]:
        return others[bisect_left(ends, event.start) : bisect_left(starts, event.end)]

    return [event for event in events if not count_events([event], touching(event)).found]


def _bands(
    events: Sequence[Event], places: Array, low: float, high: float, styles: list[Any], **more: Any
) -> list[PolyCollection]:
    """A collection for each class. ``styles`` lists the labels in the order of their styles."""
    collections = []
    for label in dict.fromkeys(event.label for event in events):
        sides = [places[[event.start, event.end]] for event in events if event.label == label]
        boxes = [[(a, low), (b, low), (b, high), (a, high)] for a, b in sides]
        collections.append(PolyCollection(boxes, **band_style(styles.index(label)) | more))
    return collections


def _rows(found: list[Event], true: list[Event] | None, first: int, last: int) -> list[_Row]:
    """From the bottom up, with the events that reach into these points."""

    def visible(events: Sequence[Event]) -> list[Event]:
        return [event for event in events if event.end > first and event.start < last]

    if true is None:
        return [_Row("found", visible(found), [])]
    return [
        _Row("found", visible(found), visible(_unmatched(found, true))),
        _Row("true", visible(true), visible(_unmatched(true, found))),
    ]


def _title(rows: list[_Row]) -> str:
    if len(rows) == 1:
        return f"found: {len(rows[0].events):,}"
    alarms, missed = (len(row.wrong) for row in rows)
    return f"found: {len(rows[1].events) - missed:,}, missed: {missed:,}, false alarms: {alarms:,}"


def _draw_recording(ax: Axes, lanes: Lanes, values: Array, places: Array, rows: list[_Row]) -> None:
    """The channels below 0.5, with room above for the rows at 1 and 2."""
    # A few channels get more than a row's height each.
    stretch = max(1, 3 / len(lanes))
    traces = outlines(stretch * (lanes.stacked(values) - 0.5) + 0.5, places)
    ax.add_collection(LineCollection(traces, color=DARK, linewidth=0.6, zorder=3, gid="recording"))
    ticks = [*range(1, len(rows) + 1), *(0.5 - stretch * (np.arange(len(lanes)) + 0.5))]
    ax.set_yticks(ticks, [row.name for row in rows] + lanes.captions(), size="small", **LITERAL)
    ax.tick_params(axis="y", length=0)
    ax.set_ylim(0.5 - stretch * len(lanes), len(rows) + 0.5)


def _draw_rows(ax: Axes, rows: list[_Row], places: Array, labels: list[Any]) -> None:
    """The bands and the crosses; what is found also shades the channels."""
    bands = _bands(rows[0].events, places, ax.get_ylim()[0], 0.5, labels, alpha=0.2, linewidth=0)
    for level, (name, events, wrong) in enumerate(rows, 1):
        bands += _bands(events, places, level - _BAND / 2, level + _BAND / 2, labels, gid=name)
        middles = [(places[event.start] + places[event.end]) / 2 for event in wrong]
        ax.plot(middles, [level] * len(middles), **_MARK, zorder=4, gid=f"wrong, {name}")
    for each in bands:
        ax.add_collection(each)


def plot_events(
    spotter: EventSpotter,
    x: Any,
    y: Any = None,
    *,
    channels: Channels = None,
    span: tuple[float, float] | None = None,
    ax: Axes | None = None,
) -> tuple[Figure, Axes]:
    """Draw a recording under two rows of bands: its true events, and those that are found.

    A cross marks each true event that is missed, and each false alarm.

    Parameters
    ----------
    spotter : fitted EventSpotter
    x : recording
        An array ``(n_channels, n_timepoints)``, a data frame, or one from ``read_recordings``.
    y : labels or a table of events, optional
        As for ``EventSpotter.fit``. By default, the recording's own labels, if it has any.
    channels : int, str or list of them, optional
        The channels to draw. By default, the first 16.
    span : (start, end), optional
        The part to draw, on the picture's axis: in seconds if there is a clock, else in points.
    ax : Axes, optional

    Returns
    -------
    figure : Figure
    ax : Axes

    Examples
    --------
    >>> x = np.random.default_rng(0).normal(0, 0.1, (1, 1000))
    >>> taps = [(start, start + 30, "tap") for start in range(100, 1000, 200)]
    >>> for start, end, _ in taps:
    ...     x[0, start:end] += 3 * np.hanning(30)
    >>> spotter = EventSpotter(window=30, penalty=4, random_state=0).fit([x], [taps])
    >>> figure, ax = plot_events(spotter, x, taps)
    >>> ax.get_title()
    'found: 5, missed: 0, false alarms: 0'
    """
    if not isinstance(spotter, EventSpotter):
        raise TypeError(f"spotter must be an EventSpotter, not {type(spotter).__name__}")
    recordings, several = spotter_parts(spotter).check_input(x)
    if several:
        raise ValueError("x holds several recordings; draw one at a time")
    (recording,) = recordings
    if np.isnan(recording.values).all(axis=1).any():
        raise ValueError(f"{recording.name} has a channel with no values to draw")
    places, unit = _axis(recording)
    first, last = _shown_points(places, span, unit)
    names, values = spotter.input_.channels or recording.channels, recording.values
    lanes = Lanes([values], check_channel_choice(channels, len(values), names), names)

    has_truth = y is not None or recording.labels is not None
    true = spotter.true_events(x, y) if has_truth else None
    rows = _rows(spotter.predict_events(x), true, first, last)
    drawn = dict.fromkeys(event.label for row in rows for event in row.events)
    known = [label for label in spotter.classes_.tolist() if label != spotter.background_]
    labels = list(dict.fromkeys([*known, *drawn]))

    ax = one_panel(ax, (_WIDTH, _inches(len(lanes))))
    _draw_recording(ax, lanes, values[:, first:last], places[first:last], rows)
    _draw_rows(ax, rows, places.clip(places[first], places[last]), labels)
    ax.set(xlim=places[[first, last]], xlabel=unit, title=_title(rows))
    if unit == "time point":
        ax.xaxis.set_major_locator(whole_ticks())
    keys: list[tuple[Artist, str]] = [
        (Patch(**band_style(place)), shorten(label, 30))
        for place, label in enumerate(labels)
        if label in drawn
    ]
    if any(row.wrong for row in rows):
        keys.append((Line2D([], [], **_MARK), "missed, or a false alarm"))
    if keys:
        legend_below(ax, *zip(*keys, strict=True))
    return figure_of(ax), ax


def plot_recordings(
    spotter: EventSpotter,
    recordings: Sequence[Any],
    truths: Sequence[Any],
    channels: Channels,
    span: tuple[float, float] | None,
) -> Figure:
    """`plot_events` for each of the named ``recordings``, one above the other."""
    lanes = check_channel_choice(channels, spotter.n_channels_, spotter.input_.channels)
    axes = new_panels(len(recordings), 1, (_WIDTH, len(recordings) * _inches(len(lanes))))
    for ax, x, y in zip(axes, recordings, truths, strict=True):
        plot_events(spotter, x, y, channels=lanes, span=span, ax=ax)
        ax.set_title(f"{shorten(x.name, 60)}\n{ax.get_title()}", **LITERAL)
    return figure_of(axes[0])
