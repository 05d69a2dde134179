"""Checks of a spotter's ``y``: a label for each point, a table of events, or a clip's label."""

import warnings
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._reading.formats.frames import as_pandas, is_pandas
from aeon_lvq._recordings.event_bounds import infer_unit, locate_events, transpose_hint
from aeon_lvq._recordings.event_table import EventTable
from aeon_lvq._recordings.events import Event, Span, events_of
from aeon_lvq._recordings.labels import is_background
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._validation.frame_clock import is_time_index, pandas_seconds
from aeon_lvq._validation.indexes import sort_by_time
from aeon_lvq._validation.labels import as_labels
from aeon_lvq._validation.recordings import SortedRecording

_COLUMNS = ("start", "end", "label")


def _is_table(y: Any) -> bool:
    if isinstance(y, Mapping) or getattr(getattr(y, "dtype", None), "names", None):
        return True
    if getattr(y, "ndim", 1) == 2:
        return y.shape[1] > 1
    first = next(iter(y), _COLUMNS)
    return isinstance(first, list | tuple | Mapping | np.ndarray) and len(first) > 1


def _as_table(y: Any, name: str, instant_length: int | None) -> EventTable:
    import pandas as pd

    frame = y if is_pandas(y) else pd.DataFrame(y)
    if len(frame) == 0:
        return EventTable(np.zeros((0, 2)), [])
    names = [str(column).strip().lower() for column in frame.columns]
    if set(_COLUMNS) <= set(names):
        frame = frame.iloc[:, [names.index(column) for column in _COLUMNS]]
    elif names not in (["0", "1", "2"], ["0", "1", "2", "3"]):
        raise ValueError(f"{name} must have the columns start, end and label, but has {names}")
    starts, ends, labels = (frame.iloc[:, index].infer_objects() for index in range(3))
    try:
        bounds = np.column_stack([pandas_seconds(starts), pandas_seconds(ends)])
    except (TypeError, ValueError):
        raise ValueError(f"each row of {name} must be a start, an end and then a label") from None
    in_order = bounds[:, 0] <= bounds[:, 1] if instant_length else bounds[:, 0] < bounds[:, 1]
    for row in np.flatnonzero(~(np.isfinite(bounds).all(axis=1) & in_order)):
        raise ValueError(
            f"row {row} of {name} runs from {starts.iloc[row]} to {ends.iloc[row]}, but an "
            "event must end after it starts; the end is exclusive"
            + ", and instants need the spotter's window to be given"
            * (not instant_length)
        )
    unit = "s" if starts.dtype.kind in "mM" else None
    return EventTable(bounds, as_labels(labels.tolist(), name).tolist(), unit, name=name)


def _table_events(table: EventTable, spans: list[Span], background: Any) -> list[Event]:
    events = [
        Event(start, end, label, 1.0)
        for start, end, label in spans
        if not is_background(label, background)
    ]
    for one, other in pairwise(events):
        if other.start < one.end:
            raise ValueError(
                f"in {table.name}, {one.label!r} at points {one.start} to {one.end} overlaps "
                f"{other.label!r} at {other.start} to {other.end}; a point can have one label"
            )
    return events


def _point_events(y: Any, recording: Recording, background: Any, name: str) -> list[Event]:
    n_points = recording.values.shape[1]
    if np.isscalar(y):
        label = as_labels([y], name).item(0)
        return [] if is_background(label, background) else [Event(0, n_points, label, 1.0)]
    labels = np.asarray(y, object if isinstance(y, list | tuple) else None)
    if labels.size != n_points:
        raise ValueError(
            f"{name} has {labels.size:,} labels, but the recording has {n_points:,} "
            "points; give a label for each, a table of start, end and label, or one label"
            + transpose_hint(recording)
        )
    if isinstance(recording, SortedRecording):
        has_times = is_pandas(y) and is_time_index(y.index)
        y = sort_by_time(y, name) if has_times else as_labels(y, name)[recording.rows]
    return events_of(as_labels(y, name), background)


def check_events(
    recordings: Sequence[Recording],
    y: Any,
    background: Any,
    unit: str | None,
    instant_length: int | None,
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
            each = _as_table(each, name, instant_length)
            if each.unit and unit == "points":
                raise ValueError(
                    f"{name} must hold whole numbers of points; or pass unit='seconds'"
                )
        given.append((recording, each, name))
    pairs = [(t, r) for r, t, _ in given if isinstance(t, EventTable) and t.labels]
    found_unit = infer_unit(pairs, unit, notes := Notes(), from_file=False)
    events = [
        _table_events(
            each, locate_events(each, found_unit, recording, instant_length, notes), background
        )
        if isinstance(each, EventTable)
        else _point_events(each, recording, background, name)
        for recording, each, name in given
    ]
    for message in dict.fromkeys(notes.warnings):
        warnings.warn(message, stacklevel=4)
    return events
