"""From the starts and ends in a table of events to the points of a recording.

The bounds may be points or times, and tables seldom say which. `infer_unit` decides, and
`locate_events` converts. Both have two policies:

- ``strict``, for tables in files: every event must lie within its recording, times may count from
  the recording's start, and a table that fits in two units is refused.
- Otherwise, for the ``y`` of a spotter: an event in seconds need only overlap its recording, and a
  table that fits in two units gets the likelier one, with a warning.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import SECONDS_IN
from aeon_lvq._recordings.events import Span
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._recordings.report import Notes
from aeon_lvq._utils.text import counted

_SETTLE = "pass events_unit='points' or events_unit='seconds'"


class EventTable(NamedTuple):
    """Events as they were written. ``bounds`` has a start and an end in each row."""

    bounds: Array
    labels: list[Any]
    # "points" or a key of SECONDS_IN, if the table's header or the type of its values says.
    unit: str | None = None
    # For messages: the line of each row in a file, or the name of the argument.
    lines: Sequence[int] = ()
    name: str = ""

    def select(self, rows: list[int]) -> Self:
        """These rows of a table from a file."""
        return self._replace(
            bounds=self.bounds[rows],
            labels=[self.labels[row] for row in rows],
            lines=[self.lines[row] for row in rows],
        )


class BoundsUnit(NamedTuple):
    # "points" or a key of SECONDS_IN.
    name: str
    # Whether times count from the recording's first point, and not on its own clock.
    from_start: bool = False


_POINTS, _SECONDS = BoundsUnit("points"), BoundsUnit("s")
_Pairs = Sequence[tuple[EventTable, Recording]]


def _edges(recording: Recording) -> Array | None:
    """The time of each point, and of the end of the last."""
    times, n_points = recording.times, recording.values.shape[1]
    if times is None or n_points < 2:
        return np.arange(n_points + 1) / recording.rate if recording.rate else None
    return np.append(times, times[-1] + np.median(np.diff(times)))


def _convert(
    bounds: Array, unit: BoundsUnit, recording: Recording, strict: bool
) -> tuple[Array, Array] | None:
    """The bounds as points, and which events lie outside; None if the unit cannot apply."""
    times, as_read = recording.times, recording.times_as_read
    if unit.name == "points":
        if (bounds % 1).any():
            return None
        n_rows = recording.values.shape[1] if as_read is None else len(as_read)
        outside = (bounds[:, 0] < 0) | (bounds[:, 1] > n_rows)
        if as_read is None or outside.any():
            return bounds, outside
        # The bounds count the file's rows, which have been resampled since.
        end = 2 * as_read[-1] - as_read[max(0, len(as_read) - 2)]
        seconds = np.append(as_read, end)[bounds.astype(int)]
    else:
        origin = times[0] if unit.from_start and times is not None else 0
        seconds = bounds * SECONDS_IN[unit.name] + origin

    # Times may have been rounded when they were written, so each means the nearest point.
    if strict:
        if times is None or not recording.rate:
            return None
        step = 1 / recording.rate
        outside = (seconds[:, 0] < times[0] - step) | (seconds[:, 1] > times[-1] + 2 * step)
        return np.searchsorted(times, seconds - step / 2), outside
    edges = _edges(recording)
    if edges is None or (np.diff(edges) < 0).any():
        return None
    outside = (seconds[:, 1] <= edges[0]) | (seconds[:, 0] >= edges[-1])
    return np.searchsorted((edges[:-1] + edges[1:]) / 2, seconds), outside


def _points_if_fitting(bounds: Array, unit: BoundsUnit, recording: Recording) -> Array | None:
    converted = _convert(bounds, unit, recording, strict=True)
    if converted is None or converted[1].any():
        return None
    points = converted[0]
    # In a unit that is too small, most events shrink to nothing.
    return points if np.mean(points[:, 1] > points[:, 0]) > 0.5 else None


def _candidate_units(given: str | None, recording: Recording) -> list[BoundsUnit]:
    own = [recording.time_unit] if recording.time_unit in SECONDS_IN.keys() - {"s"} else []
    names = [given] if given else ["points", "s", *filter(None, own)]
    return [
        BoundsUnit(name, from_start)
        for name in names
        for from_start in ([False] if name == "points" else [False, True])
    ]


def _why_none_fits(pairs: _Pairs, given: str | None) -> str:
    """Blame the first event that fits in no unit, or else the one that ends last."""

    def fits(table: EventTable, row: int, recording: Recording) -> bool:
        units, bounds = _candidate_units(given, recording), table.bounds[[row]]
        return any(_points_if_fitting(bounds, unit, recording) is not None for unit in units)

    events = [(table, row, each) for table, each in pairs for row in range(len(table.labels))]
    last = max(events, key=lambda event: event[0].bounds[event[1], 1])
    table, row, recording = next((event for event in events if not fits(*event)), last)
    n_points = recording.values.shape[1]
    extent = f"times from {recording.stamp(0)} to {recording.stamp(n_points)}"
    if recording.times is None:
        extent = "no clock, which times need: pass rate"
    return (
        f"the event at line {table.lines[row]} does not lie within {recording.name!r}, which has "
        f"{counted(n_points, 'point')} and {extent}; correct it, or {_SETTLE}"
    )


def _only_fitting_unit(pairs: _Pairs, given: str | None, notes: Notes) -> BoundsUnit:
    # Units that give the same points as an earlier one are no rivals to it.
    fitting: dict[BoundsUnit, Array] = {}
    for unit in _candidate_units(given, pairs[0][1]):
        found = [_points_if_fitting(table.bounds, unit, recording) for table, recording in pairs]
        if len(parts := [part for part in found if part is not None]) == len(pairs):
            points = np.concatenate(parts)
            if all((points != other).any() for other in fitting.values()):
                fitting[unit] = points
    if not fitting:
        raise ValueError(_why_none_fits(pairs, given))
    unit, *others = fitting
    if any(other.name != unit.name for other in others):
        raise ValueError(f"the events fit the recordings both as points and as times; {_SETTLE}")
    origin = "from each recording's start" if unit.from_start else "on the recordings' clock"
    what = "points" if unit == _POINTS else f"{unit.name} {origin}"
    if others:
        notes.warn(f"the events are taken to be in {what}, though they also fit from their start")
    notes.guess(f"the events are in {what}", "events_unit")
    return unit


def _likelier_unit(pairs: _Pairs, notes: Notes) -> BoundsUnit:
    """Whole numbers get the unit in which the events reach further into their recordings."""
    if any(table.unit or (table.bounds % 1).any() for table, _ in pairs):
        return _SECONDS
    reach_as_points = reach_as_seconds = 0.0
    fit_clock = fit_duration = True
    for table, recording in pairs:
        if (edges := _edges(recording)) is None:
            return _POINTS
        first, last, duration = table.bounds.min(), table.bounds.max(), edges[-1] - edges[0]
        reach_as_points = np.maximum(reach_as_points, last / recording.values.shape[1])
        reach_as_seconds = np.maximum(reach_as_seconds, (last - edges[0]) / duration)
        fit_clock &= np.floor(edges[0]) <= first and last <= np.ceil(edges[-1])
        fit_duration &= last <= np.ceil(duration)
    if not pairs or not (fit_clock or fit_duration):
        return _POINTS
    if reach_as_points > 1:
        return _SECONDS
    in_seconds = fit_clock and reach_as_seconds > reach_as_points
    unit, other = ("seconds", "points") if in_seconds else ("points", "seconds")
    notes.warn(
        f"the events' starts and ends are read as {unit}, but could be {other}; "
        f"settle it with unit={unit!r} or unit={other!r}"
    )
    return _SECONDS if in_seconds else _POINTS


def infer_unit(pairs: _Pairs, given: str | None, notes: Notes, *, strict: bool) -> BoundsUnit:
    """One unit for all these tables, each with its recording.

    ``given`` is "points" or "seconds", if the caller says.
    """
    given = "s" if given == "seconds" else given
    if strict:
        return _only_fitting_unit(pairs, given or pairs[0][0].unit, notes)
    return BoundsUnit(given) if given else _likelier_unit(pairs, notes)


def transpose_hint(recording: Recording) -> str:
    """The end of a message about a recording that may be too short because it is transposed."""
    n_channels, n_points = recording.values.shape
    return (n_channels > n_points) * "; if its time runs down the rows, transpose it or pass axis=0"


def _outside_message(table: EventTable, row: int, unit: BoundsUnit, recording: Recording) -> str:
    extent = f"points, but {recording.name} has {recording.values.shape[1]:,} points"
    if unit != _POINTS and (edges := _edges(recording)) is not None:
        lasts = f"lasts from {edges[0]:.10g} to {edges[-1]:.10g} seconds"
        extent = f"seconds, but {recording.name} {lasts}"
    start, end = table.bounds[row]
    hint = transpose_hint(recording)
    return f"row {row} of {table.name} runs from {start:.10g} to {end:.10g} {extent}{hint}"


def locate_events(
    table: EventTable, unit: BoundsUnit, recording: Recording, *, strict: bool
) -> list[Span]:
    """The table's events in the recording's points, each at least one point long.

    With ``strict``, `infer_unit` has already refused a table that does not fit.
    """
    if not table.labels:
        return []
    converted = _convert(table.bounds, unit, recording, strict)
    if unit == _POINTS and (converted is None or (table.unit and not strict)):
        raise ValueError(f"{table.name} must hold whole numbers of points; or pass unit='seconds'")
    if converted is None:
        raise ValueError(
            f"{table.name} is in seconds, but {recording.name} has no rising clock; give the "
            "spotter a rate, or the events as whole numbers of points"
        )
    points, outside = converted
    if outside.any():
        raise ValueError(_outside_message(table, int(outside.argmax()), unit, recording))
    starts = np.minimum(points[:, 0], recording.values.shape[1] - 1).astype(int)
    ends = np.maximum(points[:, 1], starts + 1).astype(int)
    return list(zip(starts.tolist(), ends.tolist(), table.labels, strict=True))
