"""Reading a table of events: a start, an end and a label in each row."""

from dataclasses import dataclass, field

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.clock import named_unit, names_a_count
from aeon_lvq._reading.files import File
from aeon_lvq._reading.formats.by_extension import TABLES, open_table
from aeon_lvq._reading.labels import spelling
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.tables.columns import (
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    Columns,
    event_bound,
    names_events,
)
from aeon_lvq._reading.tables.stores import Ticks
from aeon_lvq._reading.tables.table import Table
from aeon_lvq._utils.text import quote_all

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


def _take_names(table: Table) -> list[str]:
    if table.names:
        return table.names
    for number, row in enumerate(table.rows[:30]):
        if names_events(row):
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


def _times(table: Table, column: int) -> tuple[Array, str | None]:
    ticks = Ticks(Options(), keeps_origin=False)
    ticks.add_cells(
        table.column(column), lambda row: table.place(row, column), table.point_may_group
    )
    return ticks.readings()[0], ticks.kind


def read_listed(file: File, notes: Notes) -> Listed:
    if file.suffix not in TABLES:
        raise ValueError(f"a table of events must be one of {', '.join(TABLES)}")
    table = open_table(file, Options(), notes).whole()
    names = _take_names(table) if table.rows else []
    if not table.rows:
        return Listed()
    columns = Columns(names, len(names), None)
    bounds = {event_bound(name): column for column, name in reversed(list(enumerate(names)))}
    start, end = bounds.get("start"), bounds.get("end", bounds.get("duration"))
    source = next(iter(columns.called(_SOURCE_NAMES - {"id"}) or columns.called({"id"})), None)
    others = [c for c in columns.left if c != source and not event_bound(names[c])]
    labels = columns.called(LABEL_NAMES) or columns.called(OTHER_LABEL_NAMES) or others
    if start is None or end is None or len(labels) != 1:
        raise ValueError(f"the columns are {quote_all(names)}; call them start, end and label")
    (starts, kind), (ends, _) = _times(table, start), _times(table, end)
    listed = Listed(
        table.lines,
        np.column_stack([starts, ends if "end" in bounds else starts + ends]),
        list(map(spelling, table.column(labels[0]))),
        None if source is None else table.column(source),
        "s" if kind else "points" if names_a_count(names[start]) else named_unit(names[start]),
    )
    for line, (first, last), label in zip(listed.lines, listed.bounds, listed.labels, strict=True):
        if not label or last <= first:
            fault = "does not end after it starts" if label else "has no label"
            raise ValueError(f"the event at line {line} {fault}; correct it")
    return listed
