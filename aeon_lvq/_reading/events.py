"""Reading tables of events from files, and finding the recording that each event is in."""

import os
from contextlib import ExitStack

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.discovery import Paths, as_names, find_files
from aeon_lvq._reading.files.file import File, split_name
from aeon_lvq._reading.formats.registry import FORMATS, TableFormat
from aeon_lvq._recordings.column_names import (
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    event_bound,
    is_counter_name,
    is_event_header,
    unit_from_name,
)
from aeon_lvq._recordings.event_bounds import EventTable, infer_unit, locate_events
from aeon_lvq._recordings.events import Span
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._recordings.tables.buffers import TimeBuffer
from aeon_lvq._recordings.tables.columns import Columns
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import quote, quote_all

_STEM_ENDINGS = ("", "events", "labels", "annotations")

_SOURCE_NAMES = ID_NAMES | {"file", "filename", "path", "source"}


def _pop_names(table: CellTable) -> list[str]:
    """Remove the header from the table and return its names, or make up the usual ones."""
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


def _read_table(file: File, notes: Notes) -> tuple[EventTable, list[str] | None]:
    """The events in a file, and the recording that each names, if a column says."""
    format_ = FORMATS[file.suffix]
    if not isinstance(format_, TableFormat):
        suffixes = [suffix for suffix, each in FORMATS.items() if isinstance(each, TableFormat)]
        raise ValueError(f"a table of events must be one of {', '.join(suffixes)}")
    table = format_.open(file, ReadOptions(), notes).whole()
    names = _pop_names(table) if table.rows else []
    if not table.rows:
        return EventTable(np.empty((0, 2)), []), None
    columns = Columns(names, len(names), None)
    bounds = {event_bound(name): column for column, name in reversed(list(enumerate(names)))}
    start, end = bounds.get("start"), bounds.get("end", bounds.get("duration"))
    source = next(iter(columns.named(_SOURCE_NAMES - {"id"}) or columns.named({"id"})), None)
    others = [c for c in columns.left if c != source and not event_bound(names[c])]
    labels = columns.named(LABEL_NAMES) or columns.named(OTHER_LABEL_NAMES) or others
    if start is None or end is None or len(labels) != 1:
        raise ValueError(f"the columns are {quote_all(names)}; call them start, end and label")
    (starts, kind), (ends, _) = _times(table, start), _times(table, end)
    named_unit = "points" if is_counter_name(names[start]) else unit_from_name(names[start])
    events = EventTable(
        np.column_stack([starts, ends if "end" in bounds else starts + ends]),
        list(map(normalize_label, table.column(labels[0]))),
        "s" if kind else named_unit,
        table.lines,
    )
    for line, (first, last), label in zip(events.lines, events.bounds, events.labels, strict=True):
        if not label or last <= first:
            fault = "does not end after it starts" if label else "has no label"
            raise ValueError(f"the event at line {line} {fault}; correct it")
    return events, None if source is None else table.column(source)


def _aliases(recording: Recording) -> set[str]:
    """The names by which a table may refer to a recording: its id, or any end of its path."""
    name = recording.name.replace(os.sep, "/")
    path, _, id_ = name.rpartition("#") if "#" in name.rpartition("/")[2] else (name, "", "")
    parts = path.split("/")
    tails = ["/".join(parts[start:]) for start in range(len(parts))]
    tails += [split_name(tail)[0] for tail in tails]
    return {*tails, *(f"{tail}#{id_}" for tail in tails), id_} - {""}


def _rows_by_recording(
    table: EventTable,
    sources: list[str] | None,
    file: File,
    known: dict[str, list[int]],
    count: int,
) -> dict[int, list[int]]:
    """The table's rows for each recording's index. ``known`` has the indices by alias."""

    def find(name: str) -> list[int]:
        return known.get(name.replace("\\", "/").removeprefix("./"), [])

    rows: dict[int, list[int]] = {}
    if sources is None or (not any(map(find, sources)) and all(map(str.isdigit, sources))):
        # There is no column of recordings, or it only numbers the events, so the file's name says.
        stems = [file.stem.removesuffix(ending).rstrip("._- ") for ending in _STEM_ENDINGS]
        names = [f"{file.parts[-2]}/{stem}" for stem in stems] + stems
        found = [0] if count == 1 else next(filter(None, map(find, names)), [])
        if len(found) != 1:
            raise ValueError(
                f"there are {count:,} recordings, and nothing says which one these events are in; "
                "add a column called file, or name the table like its recording"
            )
        return {found[0]: list(range(len(table.lines)))}
    for row, source in enumerate(sources):
        if len(found := find(source)) != 1:
            raise ValueError(
                f"line {table.lines[row]}: {quote(source)} names "
                f"{'several' if found else 'none'} of the recordings that were read; correct it"
            )
        rows.setdefault(found[0], []).append(row)
    return rows


def read_events(
    path: Paths, recordings: list[Recording], *, unit: str | None = None, flags: bool = False
) -> tuple[list[list[Span]], ReadReport]:
    """Each recording's events, as a start, an exclusive end and a label, in its own points.

    ``unit`` is "points" or "seconds", where the table's header and values leave it open.
    """
    report, events = ReadReport(flags), [list[Span]() for _ in recordings]
    known: dict[str, list[int]] = {}
    for number, recording in enumerate(recordings):
        for alias in _aliases(recording):
            known.setdefault(alias, []).append(number)
    data = {os.path.realpath(recording.name) for recording in recordings}
    with ExitStack() as stack:
        for file in find_files(as_names(path), FORMATS, stack, report):
            if file.depth is not None and os.path.realpath(file.name) in data:
                continue
            report.files.append(file.name)
            with report.about(file.name) as notes:
                table, sources = _read_table(file, notes)
                if not table.labels:
                    continue
                rows = _rows_by_recording(table, sources, file, known, len(recordings))
                pairs = [(table.select(rows[index]), recordings[index]) for index in rows]
                found_unit = infer_unit(pairs, unit, notes, strict=True)
                for index, (part, recording) in zip(rows, pairs, strict=True):
                    events[index] += locate_events(part, found_unit, recording, strict=True)
    with report.about() as notes:
        if not any(events):
            raise ValueError(f"there are no events in {quote_all(as_names(path))}")
        without_events = [
            each.name for each, found in zip(recordings, events, strict=True) if not found
        ]
        if without_events:
            notes.warn(
                f"no event is listed for {quote_all(without_events)}, so all of it is background"
            )
    return [sorted(found) for found in events], report
