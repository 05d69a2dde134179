"""The forms of ``y``, as events: a label for each point, a table, or one label for a clip."""

import warnings
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.frames import as_pandas, is_pandas
from aeon_lvq._validation.labels import as_labels
from aeon_lvq.spotting._events import Event, events_of, is_background
from aeon_lvq.spotting._recordings import Checked, as_seconds

COLUMNS = ("start", "end", "label")


class Table(NamedTuple):
    """``bounds`` is ``(n_events, 2)``; ``dated`` if they were dates or durations."""

    bounds: Array
    labels: list[Any]
    dated: bool


def _is_table(y: Any) -> bool:
    if isinstance(y, Mapping) or getattr(getattr(y, "dtype", None), "names", None):
        return True
    if getattr(y, "ndim", 1) == 2:
        return y.shape[1] > 1
    first = next(iter(y), COLUMNS)
    return isinstance(first, list | tuple | Mapping | np.ndarray) and len(first) > 1


def _as_table(y: Any, name: str) -> Table:
    import pandas as pd

    frame = y if is_pandas(y) else pd.DataFrame(y)
    if len(frame) == 0:
        return Table(np.zeros((0, 2)), [], False)
    names = [str(column).strip().lower() for column in frame.columns]
    if set(COLUMNS) <= set(names):
        frame = frame.iloc[:, [names.index(column) for column in COLUMNS]]
    elif names not in (["0", "1", "2"], ["0", "1", "2", "3"]):
        raise ValueError(f"{name} must have the columns start, end and label, but has {names}")
    starts, ends, labels = (frame.iloc[:, place].infer_objects() for place in range(3))
    try:
        bounds = np.column_stack([as_seconds(starts), as_seconds(ends)])
    except (TypeError, ValueError):
        raise ValueError(f"each row of {name} must be a start, an end and then a label") from None
    for row in np.flatnonzero(~(np.isfinite(bounds).all(axis=1) & (bounds[:, 0] < bounds[:, 1]))):
        raise ValueError(
            f"row {row} of {name} runs from {starts.iloc[row]} to {ends.iloc[row]}, but an "
            "event must end after it starts; the end is exclusive"
        )
    return Table(bounds, as_labels(labels.tolist(), name).tolist(), starts.dtype.kind in "mM")


def _clock(recording: Checked) -> Array | None:
    """The time of each point, and of the end of the last."""
    times, count = recording.times, recording.n_points
    if times is None or count < 2:
        return np.arange(count + 1) / recording.rate if recording.rate else None
    return np.append(times, times[-1] + np.median(np.diff(times)))


def _guess_unit(tables: Sequence[tuple[Checked, Table]]) -> str:
    """One unit for all tables. Whole numbers take that in which they fill their recordings more."""
    if any(table.dated or (table.bounds % 1).any() for _, table in tables):
        return "seconds"
    reach, in_clock, in_duration = np.zeros(2), True, True
    for recording, table in tables:
        if (clock := _clock(recording)) is None:
            return "points"
        first, last, duration = table.bounds.min(), table.bounds.max(), clock[-1] - clock[0]
        reach = np.maximum(reach, [last / recording.n_points, (last - clock[0]) / duration])
        in_clock &= np.floor(clock[0]) <= first and last <= np.ceil(clock[-1])
        in_duration &= last <= np.ceil(duration)
    if not tables or not (in_clock or in_duration):
        return "points"
    if reach[0] > 1:
        return "seconds"
    unit, other = ("seconds", "points")[:: 1 if in_clock and reach[1] > reach[0] else -1]
    warnings.warn(
        f"the events' starts and ends are read as {unit}, but could be {other}; "
        f"settle it with unit={unit!r} or unit={other!r}",
        stacklevel=5,
    )
    return unit


def _in_points(table: Table, recording: Checked, unit: str, name: str) -> Array:
    bounds, count = table.bounds, recording.n_points
    if unit == "points":
        if (bounds % 1).any() or table.dated:
            raise ValueError(f"{name} must hold whole numbers of points; or pass unit='seconds'")
        outside, extent = (bounds[:, 0] < 0) | (bounds[:, 1] > count), f"has {count:,} points"
        points = bounds
    else:
        clock = _clock(recording)
        if clock is None or (np.diff(clock) < 0).any():
            raise ValueError(
                f"{name} is in seconds, but {recording.name} has no rising clock; give the "
                "spotter a rate, or the events as whole numbers of points"
            )
        # Times that were rounded when they were written mean the nearest point.
        points = np.searchsorted((clock[:-1] + clock[1:]) / 2, bounds)
        points[:, 0] = np.minimum(points[:, 0], count - 1)
        points[:, 1] = np.maximum(points[:, 1], points[:, 0] + 1)
        outside = (bounds[:, 1] <= clock[0]) | (bounds[:, 0] >= clock[-1])
        extent = f"lasts from {clock[0]:.10g} to {clock[-1]:.10g} seconds"
    for row in np.flatnonzero(outside):
        raise ValueError(
            f"row {row} of {name} runs from {bounds[row, 0]:.10g} to {bounds[row, 1]:.10g} {unit}, "
            f"but {recording.name} {extent}{_if_sideways(recording)}"
        )
    return points.astype(int)


def _if_sideways(recording: Checked) -> str:
    sideways = len(recording.values) > recording.n_points
    return sideways * "; if its time runs down the rows, transpose it or pass axis=0"


def _table_events(
    table: Table, recording: Checked, unit: str, background: Any, name: str
) -> list[Event]:
    points = _in_points(table, recording, unit, name).tolist() if table.labels else []
    events = [
        Event(start, end, label, 1.0)
        for (start, end), label in zip(points, table.labels, strict=True)
        if not is_background(label, background)
    ]
    events.sort(key=lambda event: event.start)
    for one, other in pairwise(events):
        if other.start < one.end:
            raise ValueError(
                f"in {name}, {one.label!r} at points {one.start} to {one.end} overlaps "
                f"{other.label!r} at {other.start} to {other.end}; a point can have one label"
            )
    return events


def _point_events(y: Any, recording: Checked, background: Any, name: str) -> list[Event]:
    if np.isscalar(y):
        label = as_labels([y], name).item(0)
        return (
            [] if is_background(label, background) else [Event(0, recording.n_points, label, 1.0)]
        )
    labels = np.asarray(y, object if isinstance(y, list | tuple) else None)
    if labels.size != recording.n_points:
        raise ValueError(
            f"{name} has {labels.size:,} labels, but the recording has {recording.n_points:,} "
            "points; give a label for each, a table of start, end and label, or one label"
            + _if_sideways(recording)
        )
    return events_of(as_labels(y, name), background)


def true_events(
    recordings: Sequence[Checked], y: Any, background: Any, unit: str | None
) -> list[list[Event]]:
    """Each recording's events, in points and in order. Without ``y``, from its own labels."""
    if unit not in (None, "points", "seconds"):
        raise ValueError(f"unit must be 'points', 'seconds' or None, not {unit!r}")
    if y is None:
        y = [None] * len(recordings)
    elif np.isscalar(y) or isinstance(y, Mapping) or hasattr(y, "columns"):
        y = [y]
    if len(y) != len(recordings):
        raise ValueError(
            f"X has {len(recordings)} recording{'s' * (len(recordings) > 1)}, but y is for "
            f"{len(y)}; it must be a list with the labels of each"
        )
    given = []
    for recording, each in zip(recordings, y, strict=True):
        each, name = recording.labels if each is None else each, f"y for {recording.name}"
        if each is None:
            raise ValueError(f"{recording.name} has no labels; pass them as y")
        if not (np.isscalar(each) or hasattr(each, "__len__")):
            raise TypeError(f"{name} must be labels or a table, not {type(each).__name__}")
        if not np.isscalar(each) and _is_table(each := as_pandas(each)):
            each = _as_table(each, name)
        given.append((recording, each, name))
    unit = unit or _guess_unit([(r, t) for r, t, _ in given if isinstance(t, Table) and t.labels])
    return [
        _table_events(each, recording, unit, background, name)
        if isinstance(each, Table)
        else _point_events(each, recording, background, name)
        for recording, each, name in given
    ]
