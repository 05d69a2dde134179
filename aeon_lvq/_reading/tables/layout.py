"""Deciding whether a table is wide or long, and which column plays which part."""

import math

from aeon_lvq._reading.cases import Cases
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.tables.columns import ID_NAMES, LABEL_NAMES, TIME_NAMES, Columns, simplified
from aeon_lvq._reading.tables.header import take_header
from aeon_lvq._reading.tables.long import read_long
from aeon_lvq._reading.tables.numbers import rough_value
from aeon_lvq._reading.tables.table import Table
from aeon_lvq._reading.tables.wide import read_wide

_EITHER = (
    "if a row is a time point, pass layout='long' with id_column and time_column; "
    "if a row is a series, pass layout='wide'"
)


def _drop_unnamed(table: Table, columns: Columns, has_id: bool) -> None:
    """Set aside an empty margin, and the row numbers that pandas and R write."""
    margin = min(next(c for c, cell in enumerate(row) if cell.strip()) for row in table.rows)
    columns.left = [c for c in columns.left if c >= margin or any(columns.names[c : c + 1])]
    for column in columns.called({"", "unnamed0", "index"})[:2]:
        cells = table.column(column)
        if column < 2 and all(map(str.isdigit, cells)) and (has_id or not _repeats(cells)):
            columns.left.remove(column)


def _repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _looks_like_keys(table: Table, columns: Columns) -> bool:
    """Whether the first two columns could be an id and a time."""
    if len(columns.left) < 3:
        return False
    ids, times = (table.column(column) for column in columns.left[:2])
    n_rows, n_ids, n_times = len(ids), len(set(ids)), len(set(times))
    if 2 * n_ids > n_rows or len(set(zip(ids, times, strict=True))) < n_rows:
        return False
    if n_rows >= (4 if columns.names else 6) and max(2, n_ids / 1.5) * n_times <= n_rows:
        return True
    # Times that differ between series still rise within each, which values would not.
    latest: dict[str, float] = {}
    for name, time in zip(ids, map(rough_value, times), strict=True):
        if time is None or time <= latest.get(name, -math.inf):
            return False
        latest[name] = time
    return n_rows - n_ids >= 10


def _find_layout(
    table: Table, columns: Columns, case: int | None, time: int | None, from_archive: bool
) -> str:
    repeats = case is not None and _repeats(table.column(case))
    if repeats and time is not None:
        return "long"
    if time is not None:
        cause = f"{columns.describe(time)} holds times, but no id column groups the rows"
    elif repeats:
        cause = "ids repeat, but no column is known to hold the time"
    elif from_archive:
        return "wide"
    elif _looks_like_keys(table, columns):
        cause = "the first columns look like an id and a time"
    elif {"x", "y", "z"} <= {simplified(name)[-1:] for name in columns.names}:
        cause = "the columns are named like the axes of a sensor"
    else:
        return "wide"
    raise ValueError(f"{cause}; {_EITHER}")


def read_table(table: Table, options: Options, notes: list[str], from_archive: bool) -> Cases:
    names = take_header(table, options.header, notes)
    columns = Columns(names, len(names or max(table.rows, key=len)), options.ignore_columns)
    roles = {
        "label_column": (options.label_column, LABEL_NAMES),
        "id_column": (options.id_column, ID_NAMES),
        "time_column": (options.time_column, TIME_NAMES),
    }
    # Columns that the caller names are taken before any is recognised by its name.
    order = sorted(roles, key=lambda role: roles[role][0] in (None, "none"))
    taken = {role: columns.take(role, *roles[role]) for role in order}
    label, case, time = (taken[role] for role in roles)
    _drop_unnamed(table, columns, case is not None)
    layout = options.layout or (
        "long" if "none" in (options.id_column, options.time_column) else None
    )
    if options.id_column == "none":
        case = None
    if (layout or _find_layout(table, columns, case, time, from_archive)) == "wide":
        cases = read_wide(table, columns, label, options, from_archive)
        cases.ids = None if case is None else table.column(case)
        return cases
    if options.time_column == "none":
        time = None
    elif time is None:
        raise ValueError(
            "no column is known to hold the time; pass time_column, or time_column='none' "
            "if the rows of each series are in order"
        )
    if case is None and options.id_column != "none":
        raise ValueError(
            "no column is known to say which series a row belongs to; pass id_column, or "
            "id_column='none' if the file is one series"
        )
    return read_long(table, columns, label, case, time, options)
