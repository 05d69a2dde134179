"""From the starts and ends in a table of events to the points of a recording.

The bounds may be points or times, and tables seldom say which. `infer_unit` decides, and
`locate_events` converts, both for tables in files and for the ``y`` of a spotter.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import SECONDS_IN, median_step, unit_since_1970
from aeon_lvq._recordings.event_table import (
    EventTable,
    doubt_about_days,
    is_dated,
    is_likelier_elapsed,
    on_the_recordings_days,
)
from aeon_lvq._recordings.events import Span, widen_instants
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted

_SETTLE = "pass " + advice(events_unit="points") + " or " + advice(events_unit="seconds")
_FROM_START: dict[str | None, bool] = {"elapsed": True, "clock": False}


class BoundsUnit(NamedTuple):
    # "points" or a key of SECONDS_IN.
    name: str
    # Whether times count from the recording's first point, and not on its own clock.
    from_start: bool = False


_POINTS, _SECONDS = BoundsUnit("points"), BoundsUnit("s")
_Pairs = Sequence[tuple[EventTable, Recording]]


class _Located(NamedTuple):
    """Events in one unit: their points, and which lie within the recording, or overlap it."""

    points: Array
    within: Array
    overlap: Array


class _Reading(NamedTuple):
    """Tables in one unit, in which every event overlaps its recording."""

    unit: BoundsUnit
    points: Array
    # The share of the events that lie wholly within their recordings.
    within: float
    # How far into its recording the last event reaches, from 0 to 1.
    reach: float


def _edges(recording: Recording) -> tuple[Array, float] | None:
    """The time of each point, and of the end of the last; and the usual step."""
    times, n_points = recording.times, recording.values.shape[1]
    if times is None or n_points < 2:
        rate = recording.rate
        return (np.arange(n_points + 1) / rate, 1 / rate) if rate else None
    step = median_step(times)
    if step is None or (np.diff(times) < 0).any():
        return None
    return np.append(times, times[-1] + step), step


def _convert(table: EventTable, unit: BoundsUnit, recording: Recording) -> _Located | None:
    """None if the unit cannot apply."""
    bounds, as_read, slack = table.bounds, recording.times_as_read, 0.0
    if unit == _POINTS:
        if (bounds % 1).any():
            return None
        n_rows = recording.values.shape[1] if as_read is None else len(as_read)
        within = (bounds[:, 0] >= 0) & (bounds[:, 1] <= n_rows)
        if as_read is None or not within.all():
            return _Located(bounds, within, within)
        # The bounds count the file's rows, which have been resampled since.
        end = 2 * as_read[-1] - as_read[max(0, len(as_read) - 2)]
        seconds, slack = np.append(as_read, end)[bounds.astype(int)], np.inf
    if (found := _edges(recording)) is None:
        return None
    edges, step = found
    if unit != _POINTS:
        seconds = bounds * SECONDS_IN[unit.name] + edges[0] * unit.from_start
        if table.has_colons and not unit.from_start:
            seconds = on_the_recordings_days(table, recording)
        seconds[np.isposinf(seconds)] = edges[-1]
        # The last of whole numbers may have been rounded up.
        slack = 0 if (bounds[np.isfinite(bounds)] % 1).any() else 0.999 * SECONDS_IN[unit.name]
    starts, ends = seconds.T
    within = (starts >= edges[0] - step) & (starts <= edges[-1] + step)
    within &= ends <= edges[-1] + max(step, slack)
    overlap = within | ((ends > edges[0]) & (starts < edges[-1]))
    # Times may have been rounded, so each means the nearest point; or in a pause, the next one.
    limits = edges[:-1] + np.minimum(np.diff(edges), 1.5 * step) / 2
    return _Located(np.searchsorted(limits, seconds - 1e-6 * step), within, overlap)


def _candidate_units(given: str | None, pairs: _Pairs) -> list[BoundsUnit]:
    table, recording = pairs[0]
    own = [recording.time_unit] if recording.time_unit in SECONDS_IN.keys() - {"s"} else []
    if is_dated(recording) and len(table.bounds) and not table.has_colons:
        # A tool may write dates as the time since 1970, in a unit of its own.
        unit = unit_since_1970(table.bounds.min())
        own += [unit] if unit and unit not in ("s", *own) else []
    names = [given] if given else ["points", "s", *filter(None, own)]
    is_elapsed = is_likelier_elapsed(table, recording)
    origins = [True] if table.from_start else [is_elapsed, not is_elapsed]
    return [
        BoundsUnit(name, from_start)
        for name in names
        for from_start in ([False] if name == "points" else origins)
    ]


def _read_as(unit: BoundsUnit, pairs: _Pairs) -> _Reading | None:
    parts, reach = [], 0.0
    for table, recording in pairs:
        located = _convert(table, unit, recording)
        if located is None or not located.overlap.all():
            return None
        parts.append(located)
        reach = max(reach, located.points.max() / recording.values.shape[1])
    points = np.concatenate([part.points for part in parts])
    are_spans = np.concatenate([table.bounds[:, 1] > table.bounds[:, 0] for table, _ in pairs])
    # In a unit that is too small, most events shrink to nothing.
    shrinks = are_spans.any() and np.mean(np.diff(points[are_spans]) > 0) <= 0.5
    if shrinks and unit.name != "s":
        return None
    within = np.concatenate([part.within for part in parts]).mean()
    return _Reading(unit, points, 0 if shrinks else within, reach)


def _fitting(readings: list[_Reading]) -> list[_Reading]:
    """Those within the recordings, without any that gives the same points as an earlier one."""
    found: list[_Reading] = []
    for reading in readings:
        if reading.within == 1 and all((reading.points != other.points).any() for other in found):
            found.append(reading)
    return found or readings[:1]


def _why_none_fits(pairs: _Pairs, units: list[BoundsUnit]) -> str:
    """Blame the first event that fits in no unit, or else the one that ends last."""
    events = []
    for table, recording in pairs:
        located = filter(None, (_convert(table, unit, recording) for unit in units))
        fits = np.any([np.zeros(len(table.labels), bool), *(each.overlap for each in located)], 0)
        rows = zip(fits.tolist(), table.bounds[:, 1].tolist(), table.lines, strict=True)
        events += [(fit, -end if fit else 0, line, recording) for fit, end, line in rows]
    *_, line, recording = min(events, key=lambda event: event[:2])
    n_points = recording.values.shape[1]
    extent = f"times from {recording.stamp(0)} to {recording.stamp(n_points)}"
    if recording.times is None:
        extent = "no clock, which times need: pass " + advice(rate=...)
    if any(table.has_colons for table, _ in pairs):
        extent += " (a time such as 1:30 means hours and minutes, so write 0:01:30 for minutes)"
    return (
        f"the event at line {line} does not lie within {recording.name!r}, which has "
        f"{counted(n_points, 'point')} and " + extent + "; correct it, or " + _SETTLE
    )


def _describe(unit: BoundsUnit) -> str:
    origin = "from each recording's start" if unit.from_start else "on the recordings' clock"
    return "points" if unit == _POINTS else f"{unit.name} {origin}"


def _only_reading(readings: list[_Reading], notes: Notes) -> _Reading:
    first, *others = _fitting(readings)
    # One event that runs past the end does not rule out a unit in which the others spread out.
    nearly = [each for each in readings if each.within >= 0.5 and each.reach > 2 * first.reach]
    if any(other.unit.name != first.unit.name for other in others + nearly):
        raise ValueError("the events fit the recordings both as points and as times; " + _SETTLE)
    what = _describe(first.unit)
    if others:
        other, word = (
            ("on their clock", "clock")
            if first.unit.from_start
            else ("from their start", "elapsed")
        )
        notes.warn(
            f"the events are taken to be in {what}, though they also fit {other}; if that is "
            "meant, pass " + advice(events_unit=word)
        )
    notes.guess(f"the events are in {what}", advice(events_unit=...), sure=True)
    return first


def _likeliest_reading(readings: list[_Reading], notes: Notes) -> _Reading:
    """Whole numbers get the unit in which the events reach further into their recordings."""
    first, *others = _fitting(readings)
    if first.unit != _POINTS:
        first = next((each for each in readings if not each.unit.from_start), first)
        if first.unit.from_start:
            notes.warn(f"the events lie off the clock, and are read as {_describe(first.unit)}")
        return first
    further = [each for each in others if each.reach > first.reach and not each.unit.from_start]
    if further or any(each.unit.name == "s" for each in others):
        unit, other = ("seconds", "points") if further else ("points", "seconds")
        notes.warn(
            f"the events' starts and ends are read as {unit}, but could be {other}; "
            f"settle it with unit={unit!r} or unit={other!r}"
        )
    return further[0] if further else first


def infer_unit(pairs: _Pairs, given: str | None, notes: Notes, *, from_file: bool) -> BoundsUnit:
    """One unit for all these tables, each with its recording.

    ``given`` is "points", "seconds", or the origin of the times, if the caller says. Where several
    units fit, a file is refused, as another program wrote it by rules unknown. A spotter's ``y`` is
    defined to be on the recording's clock, so it gets the likeliest, and `locate_events` says why
    if none fits.
    """
    if not pairs:
        return _POINTS
    stated = next((table.unit for table, _ in pairs if table.unit), None)
    if (origin := _FROM_START.get(given)) is not None:
        given = None if stated in SECONDS_IN else "seconds"
    units = _candidate_units(stated if given is None else given.replace("seconds", "s"), pairs)
    readings = list(filter(None, (_read_as(unit, pairs) for unit in units)))
    if given == "seconds" and not readings:
        # The times may be written as the recording's are, in milliseconds for example.
        others = [unit for unit in _candidate_units(stated, pairs) if unit != _POINTS]
        readings = list(filter(None, (_read_as(unit, pairs) for unit in others)))
    readings = [each for each in readings if origin in (None, each.unit.from_start)]
    if not readings:
        if from_file:
            raise ValueError(_why_none_fits(pairs, units))
        has_fractions = any((table.bounds % 1).any() for table, _ in pairs)
        return _SECONDS if has_fractions and given is None else units[0]
    chosen = (_only_reading if from_file else _likeliest_reading)(readings, notes)
    if chosen.within < 1:
        notes.warn(
            f"read as {_describe(chosen.unit)}, some events reach beyond their recording or hold "
            "no point of it, and are fitted to it"
        )
    for doubt in {doubt_about_days(*pair, chosen.unit.from_start) for pair in pairs}:
        if doubt:
            notes.warn(doubt)
    return chosen.unit


def transpose_hint(recording: Recording) -> str:
    """The end of a message about a recording that may be too short because it is transposed."""
    n_channels, n_points = recording.values.shape
    return (n_channels > n_points) * "; if its time runs down the rows, transpose it or pass axis=0"


def _outside_message(table: EventTable, row: int, unit: BoundsUnit, recording: Recording) -> str:
    extent = f"points, but {recording.name} has {recording.values.shape[1]:,} points"
    if unit != _POINTS and (found := _edges(recording)) is not None:
        lasts = f"lasts from {found[0][0]:.10g} to {found[0][-1]:.10g} seconds"
        extent = f"seconds, but {recording.name} {lasts}"
    start, end = table.bounds[row]
    hint = transpose_hint(recording)
    return f"row {row} of {table.name} runs from {start:.10g} to {end:.10g} {extent}{hint}"


def locate_events(
    table: EventTable,
    unit: BoundsUnit,
    recording: Recording,
    instant_length: int | None,
    notes: Notes,
) -> list[Span]:
    """The table's events in the recording's points, in order, each at least one point long.

    One that starts where it ends is an instant, and is centred in ``instant_length`` points.
    """
    if not table.labels:
        return []
    located, n_points = _convert(table, unit, recording), recording.values.shape[1]
    if located is None and unit == _POINTS:
        raise ValueError(f"{table.name} must hold whole numbers of points; or pass unit='seconds'")
    if located is None:
        raise ValueError(
            f"{table.name} is in seconds, but {recording.name} has no rising clock; give the "
            "spotter a rate, or the events as whole numbers of points"
        )
    if not located.overlap.all():
        raise ValueError(_outside_message(table, int(located.overlap.argmin()), unit, recording))
    starts = np.minimum(located.points[:, 0], n_points - 1).astype(int)
    are_spans = table.bounds[:, 1] > table.bounds[:, 0]
    ends = np.where(are_spans, np.maximum(located.points[:, 1], starts + 1), starts).astype(int)
    spans = list(zip(starts.tolist(), ends.tolist(), table.labels, strict=True))
    events = widen_instants(spans, instant_length or 1, n_points)
    if not are_spans.all():
        notes.guess(
            f"an instant is the centre of an event of {instant_length:,} points",
            advice(window=...),
            sure=True,
        )
    if lost := len(spans) - len(events):
        notes.warn(f"left out {counted(lost, 'instant')} within other events")
    return events
