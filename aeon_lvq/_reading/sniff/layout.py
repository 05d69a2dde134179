"""Deciding whether a table is wide (a row is a series) or long (a row is a time point)."""

import math
import re
from collections import Counter

import numpy as np

from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.sniff.clock import find_clocks, rising_column
from aeon_lvq._reading.sniff.columns import Column, Columns, combined, selectors
from aeon_lvq._reading.sniff.keys import Keys, other_ids
from aeon_lvq._reading.sniff.names import (
    TIME_NAMES,
    has_id_ending,
    is_counter_name,
    is_sensor_name,
    is_time_name,
    name_pattern,
)
from aeon_lvq._reading.sniff.orientation import MANY_CHANNELS, rows_are_time_points
from aeon_lvq._reading.sniff.times import is_increasing, numbers_rows
from aeon_lvq._reading.tables.cells import is_rule
from aeon_lvq._recordings.metadata import respell_channels
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice

# What a wide table calls its time points, with 0 for the number.
_POINT = re.compile(r"-?0(.?[smh]|.?ms)?|(t|time|step|point|sample|att|h|hour|day|week|lag)[ _-]?0")
_CALENDAR = ({"jan", "feb", "mar"}, {"mon", "tue", "wed"})


class AmbiguousLayoutError(ValueError):
    """The rows that were seen leave the layout open."""


def _ambiguous(cause: str, **if_long: str) -> AmbiguousLayoutError:
    return AmbiguousLayoutError(
        f"{cause}; if a row is a time point, pass "
        + advice(**if_long or {"layout": "long"})
        + "; if a row is a series, pass "
        + advice(layout="wide")
    )


def _are_id_and_time(ids: Column, times: Column) -> bool:
    n_rows, n_ids = len(ids.cells), ids.n_distinct
    if not 1 < n_ids <= n_rows / 2 or len(set(zip(ids.cells, times.cells, strict=True))) < n_rows:
        return False
    if n_rows >= (4 if ids.name else 6) and max(2, n_ids / 1.5) * times.n_distinct <= n_rows:
        return True
    # Times that differ between series still rise within each, which values would not.
    latest: dict[str, float] = {}
    for name, time in zip(ids.cells, times.numbers, strict=True):
        if not time > latest.get(name, -math.inf):
            return False
        latest[name] = time
    return n_rows - n_ids >= 10


def _names_time_points(columns: Columns) -> bool:
    """Whether the header numbers time points, as t0, t1, t2 does, and not channels."""
    names = [column.name for column in columns.free]
    if any(each <= {name[:3].lower() for name in names} for each in _CALENDAR):
        return True
    numbered = Counter(each for each in map(name_pattern, names) if "0" in each)
    for usual, count in numbered.most_common(1):
        is_tall = columns.n_rows > 2 * count
        if usual == "0":
            # pandas numbers any columns so.
            return count > 1 and not (is_tall and count <= MANY_CHANNELS)
        return count > 1 and (bool(_POINT.fullmatch(usual)) or (count > 16 and not is_tall))
    return False


def may_name_channels(columns: Columns) -> bool:
    """Whether a table is tall, and has a header that does not number its columns."""
    is_tall = columns.n_rows > 2 * len(columns.free)
    return bool(columns.names) and is_tall and not _names_time_points(columns)


def _names_channels(columns: Columns, has_steady_labels: bool, notes: Notes) -> bool:
    """Whether the header names a sensor's channels."""
    names = [column.name for column in columns.free]
    if {"x", "y", "z"} <= {column.simple_name[-1:] for column in columns.free}:
        if not has_steady_labels:
            raise _ambiguous("the columns are named like the axes of a sensor")
        return True
    is_numbered = any(map(str.isdigit, "".join(names)))
    enough = columns.n_rows > len(names) * (2 if is_numbered else 1) and len(names) <= MANY_CHANNELS
    if not (has_steady_labels and enough and 2 * sum(map(is_sensor_name, names)) >= len(names) > 0):
        return False
    if is_numbered:
        what = "the numbered columns are taken for channels, and a row for a time point"
        notes.guess(what, advice(layout="wide"), sure=set(map(name_pattern, names)) != {"x0"})
    return True


def usual_width(rows: list[list[str]]) -> int | None:
    """How many cells nearly all rows have. The first and the last may be truncated."""
    widths = Counter(map(len, rows[1:-1] or rows))
    ((width, count),) = widths.most_common(1)
    return width if count >= 0.8 * widths.total() else None


def _numeric_labels(numeric: list[Column], request: ReadRequest) -> list[Column]:
    """The first or last column, if it holds whole numbers that look like labels."""
    if len(numeric) < 3:
        return []
    first, *between, last = numeric
    stands_out = not any(column.is_whole for column in between)
    # A sensor at rest has few values too, so that counts only in a file on its own.
    variety = 0 if request.expects_recordings else between[0].n_distinct
    return [
        column
        for column in (first, last)
        if column.is_whole and (column.lasts() or stands_out or 3 * column.n_distinct < variety)
    ]


def _is_long_by_content(
    columns: Columns, label: Column | None, request: ReadRequest, notes: Notes
) -> bool:
    """Whether the values suggest that a row is a time point."""
    table, n_rows = columns.table.sample(columns.n_rows), columns.n_rows
    if (width := usual_width(table.rows)) is None:
        return False
    filled = [column for column in columns.free if column.place < width]
    if any(column.is_text and column.lasts() for column in filled[1:-1]):
        # A wide table has no text between its values.
        return n_rows > 2 * width
    numeric = [column for column in filled if not column.is_text]
    labels = [column for column in filled if column.is_text]
    clock = rising_column(columns.free)
    if clock is not None and not numbers_rows(clock) and n_rows > len(numeric):
        return all(column.lasts() for column in [*labels, label] if column)
    numeric = [column for column in numeric if column is not clock]
    labels = [label] if label else labels + _numeric_labels(numeric, request)
    if not (kept := [column for column in numeric if column not in labels]):
        return False
    values = np.column_stack([column.numbers for column in kept])
    if labels:
        by_row = map("\n".join, zip(*(column.cells for column in labels), strict=True))
        return rows_are_time_points(values, np.array(list(by_row)), request, notes)
    n_dividers = sum(table.lines[0] < line < table.lines[-1] for line in table.blank_lines)
    n_dividers += sum(map(is_rule, table.rows))
    is_named = bool(columns.names) and "0" not in name_pattern(kept[-1].name)
    hinted = 0 < n_dividers < n_rows / 5 or (is_named and n_rows >= 20 and len(kept) <= 4)
    return rows_are_time_points(values, None, request, notes, hinted=hinted)


def _is_row_number(case: Column, time: Column) -> bool:
    """Whether the id is a database's number for each row of one recording."""
    return len(case.cells) >= 3 and numbers_rows(case) and is_increasing(time)


def is_long(
    columns: Columns, keys: Keys, request: ReadRequest, from_archive: bool, notes: Notes
) -> bool:
    """Whether a row is a time point."""
    options, label, case = request.options, keys.label, combined(keys.ids)
    usual = (each for each in columns.named(TIME_NAMES) if each.name not in options.wanted_channels)
    time = keys.time or next(usual, None)
    if options.layout or keys.channel or "none" in (options.id_column, options.time_column):
        return options.layout != "wide"
    ids_repeat, names_points = bool(case and case.whole.repeats), _names_time_points(columns)
    if time is not None:
        if not ids_repeat and (names_points or (case and not _is_row_number(case, time))):
            cause = f"{time} holds times, but no id column groups the rows"
            others = [each for each in columns.free if has_id_ending(each.name) and each.repeats]
            raise _ambiguous(cause, id_column=selectors(others) or "none")
        return True
    if ids_repeat and names_points:
        raise _ambiguous("ids repeat, but no column is known to hold the time")
    if ids_repeat or from_archive:
        return ids_repeat
    expected = request.metadata.channels
    if expected and set(expected) <= set(respell_channels(columns.names, expected)):
        return True
    if len(columns.free) > 2 and not other_ids(columns):
        ids, times = columns.free[:2]
        if not is_time_name(ids.name) and _are_id_and_time(ids.whole, times.whole):
            if is_counter_name(ids.name) and not (
                is_counter_name(times.name) or is_time_name(times.name)
            ):
                ids, times = times, ids
            found = {"id_column": ids.selector, "time_column": times.selector}
            raise _ambiguous("the first columns look like an id and a time", layout="long", **found)
    if names_points:
        return False
    has_steady_labels = label is None or label.lasts(2)
    if _names_channels(columns, has_steady_labels, notes):
        return True
    if case is not None or len(columns.free) > MANY_CHANNELS + 2:
        return False
    clocks = find_clocks(columns.free).found
    has_clock = any(sure and not is_counter_name(each.name) for each, sure in clocks.items())
    if has_clock and columns.n_rows > len(columns.free):
        return True
    return _is_long_by_content(columns, label, request, notes)
