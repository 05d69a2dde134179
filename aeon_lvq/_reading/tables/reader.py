"""Reading one table after another."""

from typing import NamedTuple

from aeon_lvq._reading.tables.layout import Ambiguous, is_long, repeats, usual_width
from aeon_lvq._reading.tables.long import read_long
from aeon_lvq._reading.tables.orientation import SAMPLE_ROWS
from aeon_lvq._reading.tables.source import Source
from aeon_lvq._reading.tables.wide import read_wide
from aeon_lvq._recordings.options import Options, Request
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import Plan, make_plan
from aeon_lvq._recordings.tables.columns import Columns, Roles, take_roles
from aeon_lvq._recordings.tables.header import check_width, take_header
from aeon_lvq._recordings.tables.table import Table


class _Survey(NamedTuple):
    table: Table
    columns: Columns
    roles: Roles
    units: list[str]
    notes: Notes


def _drop_unnamed(table: Table, columns: Columns, has_id: bool) -> None:
    """Set aside an empty margin, and the row numbers that pandas and R write."""
    margin = min(next(c for c, cell in enumerate(row) if cell.strip()) for row in table.rows)
    columns.left = [c for c in columns.left if c >= margin or columns.name(c)]
    for column in columns.called({"", "unnamed0", "index"})[:2]:
        cells = table.column(column)
        if column < 2 and all(map(str.isdigit, cells)) and (has_id or not repeats(cells)):
            columns.left.remove(column)


def _survey(table: Table, options: Options) -> _Survey:
    notes = Notes()
    names, units = take_header(table, options.header, notes)
    columns = Columns(names, len(names or max(table.rows, key=len)), options.ignore_columns)
    roles = take_roles(columns, options)
    _drop_unnamed(table, columns, roles.case is not None)
    if options.id_column == "none":
        roles = roles._replace(case=None)
    return _Survey(table, columns, roles, units, notes)


def _plan(survey: _Survey, request: Request) -> Plan:
    table, columns, roles, units, notes = survey
    if request.options.layout is None:
        notes.guess("a row is a time point", "layout='wide'")
    case = roles.case
    if case is not None and not (request.options.layout or repeats(table.column(case))):
        notes.guess(f"{columns.describe(case)} numbers the rows, and is left out", "id_column")
        roles = roles._replace(case=None)
    width = None if columns.names else usual_width(table)
    if width and sum(len(row) > width for row in table.rows) <= len(table.rows) / 20:
        # Two rows that ran together must not make columns that all the others lack.
        columns.width = max([width, *(role + 1 for role in roles if role is not None)])
        columns.left = [column for column in columns.left if column < columns.width]
    plan = make_plan(table.sample(SAMPLE_ROWS), columns, roles, units, request)
    notes.extend(plan.notes)
    plan.notes = notes
    return plan


def _read_wide(survey: _Survey, options: Options, from_archive: bool) -> list[Take]:
    table, columns, (label, case, _), _, notes = survey
    if columns.names:
        check_width(table, columns.width, has_header=True)
    if options.layout is None:
        notes.guess("a row is a series", "layout='long'")
    takes = read_wide(table, columns, label, options, from_archive, notes)
    if case is not None:
        for take, name in zip(takes, table.column(case), strict=True):
            take.id = name
    if options.wanted_channels not in ([], ["1"]):
        raise ValueError(
            "a row is read as a series, which has one channel; to pick columns as channels, pass "
            "layout='long' too"
        )
    return takes


def read_table(
    source: Source, request: Request, notes: Notes, from_archive: bool = False
) -> tuple[list[Take], Plan | None]:
    """The takes, and the plan by which they were read if the table is long."""

    def judge(table: Table) -> tuple[_Survey, bool]:
        found = _survey(table, request.options)
        return found, is_long(table, found.columns, found.roles, request, from_archive, found.notes)

    head = source.head()
    try:
        survey, long = judge(head)
    except Ambiguous:
        # Ids may first repeat further down.
        if head.is_whole:
            raise
        long = False
    if not (long or head.is_whole):
        survey, long = judge(source.whole())
    if not long:
        takes = _read_wide(survey, request.options, from_archive)
        notes.extend(survey.notes)
        return takes, None
    plan = _plan(survey, request)
    return read_long(source, plan, request, notes), plan
