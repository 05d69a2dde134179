"""Deciding whether a table is wide (a row is a series) or long (a row is a time point)."""

import math
import re
from collections import Counter

import numpy as np

from aeon_lvq._reading.tables.orientation import MANY_CHANNELS, SAMPLE_ROWS, rows_are_time_points
from aeon_lvq._reading.tables.wide import all_whole, name_pattern
from aeon_lvq._recordings.clock_columns import (
    counts_rows,
    is_increasing,
    named_clocks,
    unnamed_clock,
)
from aeon_lvq._recordings.column_names import is_counter_name, is_sensor_name, simplify_name
from aeon_lvq._recordings.metadata import respell_channels
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import changes_seldom, is_text_column, other_ids
from aeon_lvq._recordings.tables.cells import is_rule, try_number
from aeon_lvq._recordings.tables.columns import Columns, Roles
from aeon_lvq._recordings.tables.table import CellTable

# What a wide table calls its time points, with 0 for the number.
_POINT = re.compile(r"-?0(.?[smh]|.?ms)?|(t|time|step|point|sample|att|h|hour|day|week|lag)[ _-]?0")
_CALENDAR = ({"jan", "feb", "mar"}, {"mon", "tue", "wed"})


class AmbiguousLayoutError(ValueError):
    def __init__(self, cause: str, options: str = "layout='long'") -> None:
        super().__init__(
            f"{cause}; if a row is a time point, pass {options}; if a row is a series, pass "
            "layout='wide'"
        )


def repeats(cells: list[str]) -> bool:
    return len(set(cells)) < len(cells)


def _looks_like_keys(table: CellTable, columns: Columns) -> bool:
    """Whether the first two columns could be an id and a time."""
    if len(columns.left) < 3:
        return False
    ids, times = (table.column(column) for column in columns.left[:2])
    n_rows, n_ids, n_times = len(ids), len(set(ids)), len(set(times))
    if not 1 < n_ids <= n_rows / 2 or len(set(zip(ids, times, strict=True))) < n_rows:
        return False
    if n_rows >= (4 if columns.names else 6) and max(2, n_ids / 1.5) * n_times <= n_rows:
        return True
    # Times that differ between series still rise within each, which values would not.
    latest: dict[str, float] = {}
    for name, time in zip(ids, map(try_number, times), strict=True):
        if time is None or time <= latest.get(name, -math.inf):
            return False
        latest[name] = time
    return n_rows - n_ids >= 10


def _names_time_points(table: CellTable, columns: Columns) -> bool:
    """Whether the header numbers time points, as t0, t1, t2 does, and not channels."""
    names = [columns.name(column) for column in columns.left]
    if any(each <= {name[:3].lower() for name in names} for each in _CALENDAR):
        return True
    numbered = Counter(each for each in map(name_pattern, names) if "0" in each)
    for usual, count in numbered.most_common(1):
        is_tall = len(table.rows) > 2 * count
        if usual == "0":
            # pandas numbers any columns so.
            return count > 1 and not (is_tall and count <= MANY_CHANNELS)
        return count > 1 and (bool(_POINT.fullmatch(usual)) or (count > 16 and not is_tall))
    return False


def _is_long_by_names(table: CellTable, columns: Columns, label: int | None, notes: Notes) -> bool:
    """Whether the header names a sensor's channels."""
    names = [columns.name(column) for column in columns.left]
    has_steady_labels = label is None or changes_seldom(table.column(label), 2)
    if {"x", "y", "z"} <= {simplify_name(name)[-1:] for name in names}:
        if not has_steady_labels:
            raise AmbiguousLayoutError("the columns are named like the axes of a sensor")
        return True
    is_numbered = any(character.isdigit() for name in names for character in name)
    enough = len(table.rows) > len(names) * (1 + is_numbered) and len(names) <= MANY_CHANNELS
    if not (has_steady_labels and enough and 2 * sum(map(is_sensor_name, names)) >= len(names) > 0):
        return False
    if is_numbered:
        what = "the numbered columns are taken for channels, and a row for a time point"
        notes.guess(
            what, "layout='wide'", doubtful=all(name_pattern(name) == "x0" for name in names)
        )
    return True


def usual_width(table: CellTable) -> int | None:
    """How many cells nearly all rows have. The first and the last may be truncated."""
    widths = Counter(map(len, table.rows[1:-1] or table.rows))
    ((width, count),) = widths.most_common(1)
    return width if count >= 0.8 * widths.total() else None


def _numeric_labels(cells: dict[int, list[str]], request: ReadRequest) -> list[int]:
    """The first or last column, if it holds whole numbers that look like labels."""
    if len(cells) < 3:
        return []
    first, *between, last = cells
    are_whole = any(all_whole(cells[column]) for column in between)
    # A sensor at rest has few values too, so that counts only in a file on its own.
    variety = 0 if request.expects_recordings else len(set(cells[between[0]]))
    return [
        column
        for column in (first, last)
        if all_whole(cells[column])
        and (
            changes_seldom(cells[column]) or not are_whole or 3 * len(set(cells[column])) < variety
        )
    ]


def _is_long_by_content(
    table: CellTable, columns: Columns, label: int | None, request: ReadRequest, notes: Notes
) -> bool:
    """Whether the values suggest that a row is a time point."""
    width = usual_width(table)
    if width is None or len(columns.left) > MANY_CHANNELS + 2:
        return False
    cells = {column: table.column(column) for column in columns.left if column < width}
    numeric = [column for column in cells if not is_text_column(cells[column])]
    label_like = [column for column in cells if column not in numeric]
    if any(
        min(cells) < column < max(cells) and changes_seldom(cells[column]) for column in label_like
    ):
        # A wide table has no text between its values.
        return len(table.rows) > 2 * width
    clock = unnamed_clock(table, columns)
    if clock is not None and not counts_rows(table, clock) and len(table.rows) > len(numeric):
        return all(
            changes_seldom(table.column(c))
            for c in [*label_like, *([] if label is None else [label])]
        )
    if label is None:
        label_like += _numeric_labels({c: cells[c] for c in numeric if c != clock}, request)
    kept = [column for column in numeric if column not in (*label_like, clock)]
    if not kept:
        return False
    values = np.array([list(map(try_number, cells[column])) for column in kept], float).T
    label_like = label_like if label is None else [label]
    labels = np.array(["\n".join(row) for row in zip(*map(table.column, label_like), strict=True)])
    blanks = sum(table.lines[0] < line < table.lines[-1] for line in table.blank_lines)
    blanks += sum(map(is_rule, table.rows))
    is_named = bool(columns.names) and "0" not in name_pattern(columns.name(kept[-1]))
    hinted = not label_like and (
        0 < blanks < len(values) / 5 or (is_named and len(values) >= 20 and len(kept) <= 4)
    )
    return rows_are_time_points(
        values, labels if label_like else None, request, notes, hinted=hinted
    )


def id_counts_rows(table: CellTable, roles: Roles) -> bool:
    """Whether the id is a database's number for each row of one recording."""
    if roles.case is None or roles.time is None or len(table.rows) < 3:
        return False
    return counts_rows(table, roles.case) and is_increasing(table, roles.time)


def is_long(
    table: CellTable,
    columns: Columns,
    roles: Roles,
    request: ReadRequest,
    from_archive: bool,
    notes: Notes,
) -> bool:
    """Whether a row is a time point. The header has been removed from ``table``."""
    options, (label, case, time) = request.options, roles
    if options.layout or "none" in (options.id_column, options.time_column):
        return options.layout != "wide"
    ids_repeat = case is not None and repeats(table.column(case))
    if ids_repeat and time is not None:
        return True
    first = table.sample(SAMPLE_ROWS)
    names_points = _names_time_points(first, columns)
    if time is not None:
        if names_points or (case is not None and not id_counts_rows(first, roles)):
            cause = f"{columns.describe(time)} holds times, but no id column groups the rows"
            raise AmbiguousLayoutError(cause, "id_column='none'")
        return True
    if ids_repeat and names_points:
        raise AmbiguousLayoutError("ids repeat, but no column is known to hold the time")
    if ids_repeat or from_archive:
        return ids_repeat
    expected = request.metadata.channels
    if expected and set(expected) <= set(respell_channels(columns.names, expected)):
        return True
    if not other_ids(first, columns) and _looks_like_keys(table, columns):
        ids, times = (column + 1 for column in columns.left[:2])
        keys = f"layout='long', id_column='{ids}' and time_column='{times}'"
        raise AmbiguousLayoutError("the first columns look like an id and a time", keys)
    if names_points:
        return False
    if _is_long_by_names(first, columns, label, notes):
        return True
    if case is not None or len(columns.left) > MANY_CHANNELS + 2:
        return False
    clocks = [c for c in named_clocks(first, columns) if not is_counter_name(columns.name(c))]
    if (
        clocks
        and len(first.rows) > len(columns.left)
        and (label is None or changes_seldom(first.column(label), 2))
    ):
        return True
    return _is_long_by_content(first, columns, label, request, notes)
