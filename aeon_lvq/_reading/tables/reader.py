"""Reading a table: its header, then its layout, then its rows."""

from typing import NamedTuple

from aeon_lvq._reading.tables.layout import AmbiguousLayoutError, is_long, repeats, usual_width
from aeon_lvq._reading.tables.long import read_long
from aeon_lvq._reading.tables.orientation import SAMPLE_ROWS
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._reading.tables.wide import odd_names, read_wide
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import TableSchema, infer_schema, usual_group
from aeon_lvq._recordings.tables.columns import Columns, Roles, find_columns
from aeon_lvq._recordings.tables.header import check_width, pop_header
from aeon_lvq._recordings.tables.table import CellTable


class _ParsedHeader(NamedTuple):
    """A table without its header, and what that header said."""

    table: CellTable
    columns: Columns
    roles: Roles
    units: list[str]
    notes: Notes


def _drop_unnamed(table: CellTable, columns: Columns, has_id: bool) -> None:
    """Leave out empty leading columns, and the row numbers that pandas and R write."""
    margin = min(next(c for c, cell in enumerate(row) if cell.strip()) for row in table.rows)
    columns.left = [c for c in columns.left if c >= margin or columns.name(c)]
    for column in columns.named({"", "unnamed0", "index"})[:2]:
        cells = table.column(column)
        if column < 2 and all(map(str.isdigit, cells)) and (has_id or not repeats(cells)):
            columns.left.remove(column)


def _parse_header(table: CellTable, options: ReadOptions) -> _ParsedHeader:
    notes = Notes()
    names, units = pop_header(table, options.header, notes)
    columns, roles = find_columns(table, names, options)
    _drop_unnamed(table, columns, roles.case is not None)
    if options.id_column == "none":
        roles = roles._replace(case=None)
    return _ParsedHeader(table, columns, roles, units, notes)


def _infer_schema(parsed: _ParsedHeader, request: ReadRequest) -> TableSchema:
    table, columns, roles, units, notes = parsed
    if request.options.layout is None:
        notes.guess("a row is a time point", "layout='wide'")
    case = roles.case
    if case is not None and not (request.options.layout or repeats(table.column(case))):
        notes.guess(f"{columns.describe(case)} numbers the rows, and is left out", "id_column")
        roles = roles._replace(case=None)
    width = None if columns.names else usual_width(table)
    if width and sum(len(row) > width for row in table.rows) <= len(table.rows) / 20:
        # Two rows that ran together must not make columns that all the others lack.
        columns.width = max(
            [width, *(role + 1 for role in (*roles, columns.group) if role is not None)]
        )
        columns.left = [column for column in columns.left if column < columns.width]
    schema = infer_schema(table.sample(SAMPLE_ROWS), columns, roles, units, request)
    notes.extend(schema.notes)
    schema.notes = notes
    return schema


def _read_wide(
    parsed: _ParsedHeader, options: ReadOptions, from_archive: bool
) -> list[RawRecording]:
    table, columns, (label, case, _), _, notes = parsed
    if columns.names:
        check_width(table, columns.width, has_header=True)
    if options.layout is None:
        notes.guess("a row is a series", "layout='long'")
    group = columns.group
    if options.group_column is None:
        group = usual_group(table, columns, label is not None)
        others = [c for c in odd_names(columns) or () if c != group]
        if label is None and not (others or options.label_column or options.labels_are_in_paths):
            # It is the only column that could hold the labels.
            group = None
        if group is not None:
            notes.guess(f"the group is {columns.describe(group)}", "group_column")
            columns.left.remove(group)
    recordings = read_wide(table, columns, label, options, from_archive, notes)
    for recording, name in zip(
        recordings, [] if group is None else table.column(group), strict=False
    ):
        recording.group = name or None
    if case is not None:
        for recording, name in zip(recordings, table.column(case), strict=True):
            recording.id = name
    if options.wanted_channels not in ([], ["1"]):
        raise ValueError(
            "a row is read as a series, which has one channel; to pick columns as channels, pass "
            "layout='long' too"
        )
    return recordings


def read_table(
    source: TableSource, request: ReadRequest, notes: Notes, from_archive: bool = False
) -> tuple[list[RawRecording], TableSchema | None]:
    """The recordings in a table, and its schema if it is long.

    ``from_archive`` says that the file is named like those of the UCR archive.
    """

    def find_layout(table: CellTable) -> tuple[_ParsedHeader, bool]:
        found = _parse_header(table, request.options)
        return found, is_long(table, found.columns, found.roles, request, from_archive, found.notes)

    head = source.head()
    try:
        parsed, long = find_layout(head)
    except AmbiguousLayoutError:
        # Ids may first repeat further down.
        if head.is_whole:
            raise
        long = False
    if not (long or head.is_whole):
        parsed, long = find_layout(source.whole())
    if not long:
        recordings = _read_wide(parsed, request.options, from_archive)
        notes.extend(parsed.notes)
        return recordings, None
    schema = _infer_schema(parsed, request)
    return read_long(source, schema, request, notes), schema
