"""The plan of a table: its header, then its layout, and then the roles of its columns."""

from typing import NamedTuple

from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.sniff.columns import Columns, combined
from aeon_lvq._reading.sniff.header import pop_header
from aeon_lvq._reading.sniff.keys import Keys, is_measured, sniff_keys
from aeon_lvq._reading.sniff.layout import (
    AmbiguousLayoutError,
    is_long,
    may_name_channels,
    usual_width,
)
from aeon_lvq._reading.sniff.roles import sniff_roles
from aeon_lvq._reading.sniff.wide import sniff_wide
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice


class _Layout(NamedTuple):
    columns: Columns
    keys: Keys
    is_long: bool
    notes: Notes


def _sniff_layout(table: CellTable, request: ReadRequest, from_archive: bool) -> _Layout:
    notes = Notes()
    columns = Columns(table, *pop_header(table, request.options.header, notes))
    keys = sniff_keys(columns, request.options)
    label = keys.label
    if (
        label
        and label.simple_name == "target"
        and not request.options.label_column
        and is_measured(label)
    ):
        # It is a channel, unless each row is a series that has one target.
        others = keys._replace(label=None)
        if is_long(columns, others, request, from_archive, notes):
            columns.free = sorted([*columns.free, label], key=lambda column: column.place)
            return _Layout(columns, others, True, notes)
        return _Layout(columns, keys, False, notes)
    return _Layout(columns, keys, is_long(columns, keys, request, from_archive, notes), notes)


def _drop_stray_cells(columns: Columns, keys: Keys) -> None:
    """Two rows that ran together must not make columns that all the others lack."""
    rows, width = columns.table.rows, usual_width(columns.table.rows)
    if width and not columns.names and sum(len(row) > width for row in rows) <= len(rows) / 20:
        named = [*keys.ids, keys.label, keys.time, keys.group, keys.channel]
        width = max([width, *(column.place + 1 for column in named if column)])
        columns.take(columns.all[width:])
        del columns.all[width:]


def _without_row_counter(keys: Keys, options: ReadOptions, notes: Notes) -> Keys:
    case = combined(keys.ids)
    if case is None or options.layout or case.whole.repeats:
        return keys
    what = f"{case} numbers the rows, and is left out"
    notes.guess(what, advice(id_column=...), sure=True)
    return keys._replace(ids=[])


def sniff_table(
    source: TableSource, request: ReadRequest, notes: Notes, from_archive: bool = False
) -> TablePlan:
    """``from_archive`` says that the file is named like those of the UCR archive."""
    head, options, layout = source.head(), request.options, None
    try:
        layout = _sniff_layout(head, request, from_archive)
    except AmbiguousLayoutError:
        if head.is_whole:
            raise
    if layout is None or not (layout.is_long or head.is_whole):
        # Ids may first repeat further down.
        layout = _sniff_layout(source.whole(), request, from_archive)
    columns, keys = layout.columns, layout.keys
    notes.extend(layout.notes)
    if options.layout is None:
        row, other = ("a time point", "wide") if layout.is_long else ("a series", "long")
        sure = layout.is_long or bool(layout.notes.warnings) or not may_name_channels(columns)
        notes.guess(f"a row is {row}", advice(layout=... if sure else other), sure=sure)
    if not layout.is_long:
        return sniff_wide(columns, keys, options, from_archive, notes)
    keys = _without_row_counter(keys, options, notes)
    _drop_stray_cells(columns, keys)
    return sniff_roles(columns, keys, request, notes)
