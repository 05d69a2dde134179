"""From the cells of a table to its events."""

import re
from contextlib import suppress
from itertools import product
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.event_tables.columns import STATUSES, EventColumns, pop_event_columns
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.buffers import TimeBuffer
from aeon_lvq._reading.tables.cells import AmbiguousMarkError, find_decimal, is_missing
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.clock import SECONDS_IN
from aeon_lvq._recordings.event_table import EventTable
from aeon_lvq._recordings.labels import normalize_label
from aeon_lvq._recordings.notes import Notes


class ListedEvents(NamedTuple):
    """The events in a file, and the columns that say which recording each is in."""

    table: EventTable
    sources: list[str] | None = None
    # Columns that may name the recordings, or only the videos that were annotated.
    media: tuple[list[str], ...] = ()
    # Whether `sources` may only number the events.
    may_count: bool = False
    # By the name of a file, the seconds into it at which the events' time starts.
    origins: dict[str, float] | None = None


NO_EVENTS = ListedEvents(EventTable(np.empty((0, 2)), []))


def _times(table: CellTable, column: int, cells: list[str]) -> TimeBuffer:
    buffer = TimeBuffer(ReadOptions(), keeps_origin=False)
    buffer.add_cells(cells, lambda row: table.locate(row, column), table.point_may_group)
    return buffer


def _check_thousands(table: CellTable, column: int | None, unit: str | None) -> None:
    """In so small a unit, the mark in 5,000 may well group the digits."""
    if column is not None and unit in ("points", "ms", "us"):
        cells = table.column(column)
        try:
            find_decimal(cells, lambda row: table.locate(row, column), table.point_may_group)
        except AmbiguousMarkError as error:
            raise ValueError(f"{error.cause}; write whole numbers with no marks in them") from None


def _unit_ratio(unit: str | None, start_unit: str | None) -> float:
    """What turns the end or the duration into the unit of the start."""
    if unit is None or start_unit in (None, unit):
        return 1
    if unit not in SECONDS_IN or start_unit not in SECONDS_IN:
        raise ValueError(
            f"the starts are in {start_unit}, but the ends or durations are in {unit}; give both "
            "in points, or both as times"
        )
    return SECONDS_IN[unit] / SECONDS_IN[start_unit]


def _ends(table: CellTable, columns: EventColumns, starts: Array, unit: str | None) -> Array:
    """An event with no end is an instant."""
    ends = starts.copy()
    cells = [] if columns.end is None else table.column(columns.end)
    if columns.end is not None and (rows := [k for k, c in enumerate(cells) if not is_missing(c)]):
        filled = CellTable(
            lines=[table.lines[row] for row in rows], point_may_group=table.point_may_group
        )
        times = _times(filled, columns.end, [cells[row] for row in rows])
        ratio = _unit_ratio("s" if times.kind else columns.end_unit, unit)
        ends[rows] = times.interpretations()[0] * ratio
        ends[rows] += starts[rows] * columns.is_duration
    return ends


def _days(table: CellTable, column: int | None) -> Array | None:
    """The dates in a column, if they can be read in one way only."""
    with suppress(ValueError):
        if column is not None:
            times = _times(table, column, table.column(column))
            days, *others = times.interpretations()
            if times.kind == "date" and all(np.array_equal(days, other) for other in others):
                return days
    return None


def _pair_rows(events: EventTable, statuses: list[str], keys: list[tuple[str, ...]]) -> list[int]:
    """End each START of BORIS's at its STOP, and return the rows that are events."""
    waiting: dict[tuple[str, ...], list[int]] = {}
    for row, (status, key) in enumerate(zip(statuses, keys, strict=True)):
        if status == "START":
            waiting.setdefault(key, []).append(row)
        elif status == "STOP" and waiting.get(key):
            events.bounds[waiting[key].pop(0), 1] = events.bounds[row, 0]
        elif status == "STOP":
            raise ValueError(f"the STOP at line {events.lines[row]} has no START; correct it")
    for rows in filter(None, waiting.values()):
        raise ValueError(f"the START at line {events.lines[rows[0]]} has no STOP; correct it")
    return [row for row, status in enumerate(statuses) if status != "STOP"]


def _start_unit(columns: EventColumns, notes: Notes) -> str | None:
    if columns.unit is None and columns.is_duration and columns.end_unit not in (None, "s"):
        notes.warn(
            f"the starts are taken to be in {columns.end_unit}, as the durations are; if they are "
            "not, put their unit in the header, as in start_s"
        )
    return columns.unit or columns.end_unit


def listed_events(table: CellTable, notes: Notes) -> ListedEvents:
    if not table.rows:
        return NO_EVENTS
    columns = pop_event_columns(table)
    if not table.rows:
        return NO_EVENTS
    _check_thousands(table, columns.start, columns.unit)
    _check_thousands(table, columns.end, columns.end_unit)
    for row, column in product(table.rows, columns.in_minutes):
        if column < len(row) and re.fullmatch(r"\d+:\d\d", row[column].strip()):
            row[column] = f"0:{row[column].strip()}"
    times = _times(table, columns.start, table.column(columns.start))
    starts, kind = times.interpretations()[0], times.kind
    labels = map("".join, zip(*map(table.column, columns.labels), strict=True))
    unit = "s" if kind else _start_unit(columns, notes)
    bounds = np.column_stack([starts, _ends(table, columns, starts, unit)])
    events = EventTable(bounds, list(map(normalize_label, labels)), unit, table.lines)
    if kind == "time of day":
        events = events._replace(has_colons=True, days=_days(table, columns.day))
    events = events._replace(lacks_zone=kind == "date" and times.utc_offset is None)
    rows = list(range(len(starts)))
    if columns.status is not None:
        keys = zip(events.labels, *map(table.column, columns.media), strict=True)
        statuses = [STATUSES[cell.upper()] for cell in table.column(columns.status)]
        rows = _pair_rows(events, statuses, list(keys))

    def cells(column: int) -> list[str]:
        whole = table.column(column)
        return [whole[row] for row in rows]

    sources = None if columns.source is None else cells(columns.source)
    media = tuple(map(cells, columns.media))
    return ListedEvents(events.select(rows), sources, media, columns.source_may_count)
