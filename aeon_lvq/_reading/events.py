"""Placing listed events in their recordings."""

import os
from contextlib import ExitStack
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.discovery import Paths, as_names, find_files
from aeon_lvq._reading.files.file import File, split_name
from aeon_lvq._reading.formats.registry import TABLES, open_table
from aeon_lvq._recordings.clock import SECONDS_IN
from aeon_lvq._recordings.column_names import (
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    event_bound,
    is_counter_name,
    is_event_header,
    unit_from_name,
)
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._recordings.tables.buffers import TimeBuffer
from aeon_lvq._recordings.tables.columns import Columns
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import counted, quote, quote_all

Events = list[tuple[int, int, str]]

_ENDINGS = ("", "events", "labels", "annotations")
_SETTLE = "pass events_unit='points' or events_unit='seconds'"

_SOURCE_NAMES = ID_NAMES | {"file", "filename", "path", "source"}


@dataclass
class Listed:
    """A table's rows, before they are placed in any recording."""

    lines: list[int] = field(default_factory=list)
    # A row's start and end, as written.
    bounds: Array = field(default_factory=lambda: np.empty((0, 2)))
    labels: list[str] = field(default_factory=list)
    sources: list[str] | None = None
    # "points", a key of SECONDS_IN, or None if the table does not say.
    unit: str | None = None


def _pop_names(table: CellTable) -> list[str]:
    if table.names:
        return table.names
    for number, row in enumerate(table.rows[:30]):
        if is_event_header(row):
            table.drop_first(number + 1)
            return [cell.strip() for cell in row]
    is_time = [cell.strip()[:1].isdigit() for cell in table.rows[0]]
    if len(is_time) != 3 or not is_time[1] or not (is_time[0] or is_time[2]):
        raise ValueError(
            f"line {table.lines[0]} is neither the header start, end, label nor a row of those; "
            "name the columns so"
        )
    # Audacity writes no header.
    return ["start", "end", "label"] if is_time[0] else ["label", "start", "end"]


def _times(table: CellTable, column: int) -> tuple[Array, str | None]:
    buffer = TimeBuffer(ReadOptions(), keeps_origin=False)
    buffer.add_cells(
        table.column(column), lambda row: table.locate(row, column), table.point_may_group
    )
    return buffer.interpretations()[0], buffer.kind


def read_listed(file: File, notes: Notes) -> Listed:
    if file.suffix not in TABLES:
        raise ValueError(f"a table of events must be one of {', '.join(TABLES)}")
    table = open_table(file, ReadOptions(), notes).whole()
    names = _pop_names(table) if table.rows else []
    if not table.rows:
        return Listed()
    columns = Columns(names, len(names), None)
    bounds = {event_bound(name): column for column, name in reversed(list(enumerate(names)))}
    start, end = bounds.get("start"), bounds.get("end", bounds.get("duration"))
    source = next(iter(columns.named(_SOURCE_NAMES - {"id"}) or columns.named({"id"})), None)
    others = [c for c in columns.left if c != source and not event_bound(names[c])]
    labels = columns.named(LABEL_NAMES) or columns.named(OTHER_LABEL_NAMES) or others
    if start is None or end is None or len(labels) != 1:
        raise ValueError(f"the columns are {quote_all(names)}; call them start, end and label")
    (starts, kind), (ends, _) = _times(table, start), _times(table, end)
    listed = Listed(
        table.lines,
        np.column_stack([starts, ends if "end" in bounds else starts + ends]),
        list(map(normalize_label, table.column(labels[0]))),
        None if source is None else table.column(source),
        "s"
        if kind
        else "points"
        if is_counter_name(names[start])
        else unit_from_name(names[start]),
    )
    for line, (first, last), label in zip(listed.lines, listed.bounds, listed.labels, strict=True):
        if not label or last <= first:
            fault = "does not end after it starts" if label else "has no label"
            raise ValueError(f"the event at line {line} {fault}; correct it")
    return listed


class _Reading(NamedTuple):
    unit: str
    from_start: bool


def _in_points(bounds: Array, reading: _Reading, recording: Recording) -> Array | None:
    """The bounds as points of the recording, or None if they do not all lie within it."""
    times, length = recording.times, recording.values.shape[1]
    if reading.unit == "points":
        read = recording.times_as_read
        if (
            (bounds % 1).any()
            or bounds.min() < 0
            or bounds.max() > (length if read is None else len(read))
        ):
            return None
        if read is None:
            return bounds.astype(int)
        seconds = np.append(read, 2 * read[-1] - read[max(0, len(read) - 2)])[bounds.astype(int)]
    elif times is not None:
        seconds = bounds * SECONDS_IN[reading.unit] + reading.from_start * times[0]
    if times is None or not recording.rate:
        return None
    step = 1 / recording.rate
    if seconds.min() < times[0] - step or seconds.max() > times[-1] + 2 * step:
        return None
    points = np.searchsorted(times, seconds - step / 2)
    # In a wrong unit, events shrink to nothing.
    return points if np.mean(points[:, 1] > points[:, 0]) > 0.5 else None


def _units(unit: str | None, recording: Recording) -> list[str]:
    if unit is not None:
        return [unit]
    own = recording.time_unit or ""
    return ["points", "s", *([own] if own in SECONDS_IN and own != "s" else [])]


def _place(
    listed: Listed, rows: dict[int, list[int]], recordings: list[Recording], notes: Notes
) -> dict[int, Array]:
    """The bounds of each recording's rows in points, by the one reading that fits them all."""
    fitting: dict[_Reading, dict[int, Array]] = {}
    for unit in _units(listed.unit, recordings[next(iter(rows))]):
        for reading in (_Reading(unit, False), _Reading(unit, True))[: 1 + (unit != "points")]:
            found = {
                k: _in_points(listed.bounds[r], reading, recordings[k]) for k, r in rows.items()
            }
            placed = {k: points for k, points in found.items() if points is not None}
            is_new = all(
                any((placed[k] != other[k]).any() for k in placed) for other in fitting.values()
            )
            if len(placed) == len(rows) and is_new:
                fitting[reading] = placed
    if not fitting:
        raise ValueError(_why_none_fits(listed, rows, recordings))
    reading, *others = fitting
    if any(other.unit != reading.unit for other in others):
        raise ValueError(f"the events fit the recordings both as points and as times; {_SETTLE}")
    origin = "from each recording's start" if reading.from_start else "on the recordings' clock"
    what = "points" if reading.unit == "points" else f"{reading.unit} {origin}"
    if others:
        notes.warn(f"the events are taken to be in {what}, though they also fit from their start")
    notes.guess(f"the events are in {what}", "events_unit")
    return fitting[reading]


def _why_none_fits(listed: Listed, rows: dict[int, list[int]], recordings: list[Recording]) -> str:
    def fits(row: int, recording: Recording) -> bool:
        interpretations = [
            _Reading(u, s) for u in _units(listed.unit, recording) for s in (False, True)
        ]
        return any(
            _in_points(listed.bounds[[row]], r, recording) is not None for r in interpretations
        )

    pairs = [(row, recordings[k]) for k, each in rows.items() for row in each]
    last = max(pairs, key=lambda pair: listed.bounds[pair[0], 1])
    row, recording = next((pair for pair in pairs if not fits(*pair)), last)
    length = recording.values.shape[1]
    extent = f"times from {recording.stamp(0)} to {recording.stamp(length)}"
    if recording.times is None:
        extent = "no clock, which times need: pass rate"
    return (
        f"the event at line {listed.lines[row]} does not lie within {recording.name!r}, which has "
        f"{counted(length, 'point')} and {extent}; correct it, or {_SETTLE}"
    )


def _aliases(recording: Recording) -> set[str]:
    """What a table may call a recording: its id, or any end of its path."""
    name = recording.name.replace(os.sep, "/")
    path, _, id_ = name.rpartition("#") if "#" in name.rpartition("/")[2] else (name, "", "")
    parts = path.split("/")
    tails = ["/".join(parts[start:]) for start in range(len(parts))]
    tails += [split_name(tail)[0] for tail in tails]
    return {*tails, *(f"{tail}#{id_}" for tail in tails), id_} - {""}


def _rows_by_recording(
    listed: Listed, file: File, known: dict[str, list[int]], count: int
) -> dict[int, list[int]]:
    def find(name: str) -> list[int]:
        return known.get(name.replace("\\", "/").removeprefix("./"), [])

    rows: dict[int, list[int]] = {}
    sources = listed.sources
    if sources is None or (not any(map(find, sources)) and all(map(str.isdigit, sources))):
        # With no column for it, the table's own name says whose it is. Numbers count the events.
        stems = [file.stem.removesuffix(ending).rstrip("._- ") for ending in _ENDINGS]
        names = [f"{file.parts[-2]}/{stem}" for stem in stems] + stems
        found = [0] if count == 1 else next(filter(None, map(find, names)), [])
        if len(found) != 1:
            raise ValueError(
                f"there are {count:,} recordings, and nothing says which one these events are in; "
                "add a column called file, or name the table like its recording"
            )
        return {found[0]: list(range(len(listed.lines)))}
    for row, source in enumerate(sources):
        if len(found := find(source)) != 1:
            raise ValueError(
                f"line {listed.lines[row]}: {quote(source)} names "
                f"{'several' if found else 'none'} of the recordings that were read; correct it"
            )
        rows.setdefault(found[0], []).append(row)
    return rows


def read_events(
    path: Paths, recordings: list[Recording], *, unit: str | None = None, flags: bool = False
) -> tuple[list[Events], ReadReport]:
    """Each recording's events, as a start, an exclusive end and a label, in its own points.

    ``unit`` is "points" or "seconds", where the table's header and values leave it open.
    """
    report, events = ReadReport(flags), [Events() for _ in recordings]
    known: dict[str, list[int]] = {}
    for number, recording in enumerate(recordings):
        for alias in _aliases(recording):
            known.setdefault(alias, []).append(number)
    data = {os.path.realpath(recording.name) for recording in recordings}
    with ExitStack() as stack:
        for file in find_files(as_names(path), stack, report):
            if file.depth is not None and os.path.realpath(file.name) in data:
                continue
            report.files.append(file.name)
            with report.about(file.name) as notes:
                listed = read_listed(file, notes)
                if not listed.lines:
                    continue
                listed.unit = {"seconds": "s"}.get(unit or "", unit) or listed.unit
                rows = _rows_by_recording(listed, file, known, len(recordings))
                for number, points in _place(listed, rows, recordings, notes).items():
                    length = recordings[number].values.shape[1]
                    for row, (start, end) in zip(rows[number], points.tolist(), strict=True):
                        start = min(start, length - 1)
                        events[number].append((start, max(end, start + 1), listed.labels[row]))
    with report.about() as notes:
        if not any(events):
            raise ValueError(f"there are no events in {quote_all(as_names(path))}")
        bare = [each.name for each, found in zip(recordings, events, strict=True) if not found]
        if bare:
            notes.warn(f"no event is listed for {quote_all(bare)}, so all of it is background")
    return [sorted(found) for found in events], report
