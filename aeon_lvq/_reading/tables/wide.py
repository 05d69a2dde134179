"""Wide tables: a row is a series of one channel."""

import re
from bisect import bisect_left
from collections import Counter
from itertools import pairwise

from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.recording import RawRecording, from_cases
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.cells import is_missing, is_number, is_text, try_number
from aeon_lvq._recordings.tables.columns import Columns
from aeon_lvq._recordings.tables.table import CellTable

# A column of whole numbers is the label if the chance that measurements are all whole is less.
_CHANCE = 0.01


def name_pattern(name: str) -> str:
    """A name with its numbers replaced by 0, so that t0, t1 and T2 are equal."""
    return "0" if is_number(name) else re.sub(r"\d+(?:[.,]\d+)?", "0", name).casefold()


def odd_names(columns: Columns) -> list[int] | None:
    """The columns not numbered like most others, or None if the header is not numbered."""
    patterns = {
        column: name_pattern(columns.names[column]) for column in columns.left if columns.names
    }
    for usual, count in Counter(each for each in patterns.values() if "0" in each).most_common(1):
        if count > 1:
            return [column for column in patterns if patterns[column] != usual]
    return None


def _mostly_text(cells: list[str]) -> bool:
    # One text among measurements is a typing error, but among whole numbers it is a label: 01A.
    others = [cell for cell in cells if not is_text(cell)]
    return 2 * len(others) <= len(cells) or (len(others) < len(cells) and all_whole(others))


def all_whole(cells: list[str]) -> bool:
    values = [try_number(cell) for cell in set(cells) if not is_missing(cell)]
    return bool(values) and all(value is not None and value % 1 == 0 for value in values)


def _stands_out(table: CellTable, cells: list[str], others: list[int]) -> bool:
    """Whether a column of whole numbers is unlike the measurements beside it."""
    values = [
        value
        for row in table.rows[:: 1 + len(table.rows) // 50]
        for column in others[:20]
        if column < len(row) and (value := try_number(row[column])) is not None
    ]
    whole = sum(value % 1 == 0 for value in values) / len(values) if values else 1
    if whole ** len(cells) < _CHANCE:
        return True
    n_classes = len(set(cells))
    return 2 * n_classes <= len(cells) and len(set(table.column(others[0]))) > 3 * n_classes


def _label_by_content(table: CellTable, columns: Columns) -> int | None:
    first, *middle, last = columns.left
    cells = table.column(first)
    if _mostly_text(cells):
        cause = None
    elif any(map(is_text, ends := table.column(last))) and _mostly_text(ends):
        return last
    elif all(cell in ("", "?") for cell in cells):
        cause = None
    elif not all_whole(cells):
        if all(ends) and all_whole(ends) and _stands_out(table, ends, middle or [first]):
            cause = "the last column holds whole numbers, which may be labels"
        elif len(set(cells)) > 1 and 3 * len(set(cells)) < len(set(ends)) / 2:
            cause = "the first column has few different values, which may be labels"
        else:
            return None
    elif len(cells) > 3 and cells in (
        [str(row + start) for row in range(len(cells))] for start in (0, 1)
    ):
        cause = "the first column counts the rows (if so, pass ignore_columns='first')"
    elif set(map(try_number, set(cells))) == {0}:
        cause = "the first column is all 0, which may be a label or the start of each series"
    elif _stands_out(table, cells, [*middle, last]):
        cause = None
    else:
        cause = "the first column holds whole numbers, which may be labels or values"
    if cause is None:
        return first
    is_tall = len(cells) > 2 * len(columns.left)
    raise ValueError(
        f"{cause}; pass label_column='first', 'last' or 'none'"
        + is_tall * ", or layout='long' if a row is a time point"
    )


def _find_label(table: CellTable, columns: Columns, from_archive: bool) -> int | None:
    odd = odd_names(columns)
    if odd is not None and not all(columns.names[c].isdigit() for c in columns.left):
        if len(odd) != 1:
            return None
        cells = table.column(odd[0])
        return odd[0] if _mostly_text(cells) or all_whole(cells) else None
    if len(columns.left) < 2:
        return None
    if from_archive and not columns.names:
        return columns.left[0]
    return _label_by_content(table, columns)


def _check_names(columns: Columns) -> None:
    """Refuse to join columns into a series when their names say that they are not one."""
    odd = odd_names(columns)
    if odd:
        raise ValueError(
            f"{columns.describe(odd[0])} is not named like the other time points; name it in "
            "label_column or ignore_columns, or pass layout='wide' to keep it in the series "
            "(several channels need the long layout)"
        )
    if odd is not None:
        runs = [re.findall(r"\d+", columns.names[column]) for column in columns.left]
        if all(len(run) == 1 and len(run[0]) < 20 for run in runs):
            ascending = all(int(a[0]) < int(b[0]) for a, b in pairwise(runs))
            signed = any(columns.names[c].startswith("-") for c in columns.left)
            if not (ascending or signed):
                raise ValueError(
                    "the numbers in the column names are out of order; sort the columns by "
                    "time, or pass layout='wide' to read them as they stand"
                )


def _refuse_totals(table: CellTable, label: int) -> None:
    *others, last = (cell.casefold().rstrip(":") for cell in table.column(label))
    if last in ("total", "totals", "sum", "grand total") and last not in others:
        raise ValueError(
            f"line {table.lines[-1]} looks like a row of totals; remove it, or pass "
            "layout='wide' if it is a series"
        )


def _note_label(table: CellTable, columns: Columns, label: int, notes: Notes) -> None:
    cells = table.column(label)
    count, what = len(set(cells)), f"the label is {columns.describe(label)}"
    # Series that start at a round number look like this too.
    is_odd = len(cells) > 1 and (count == 1 or count > max(5, len(cells) / 2))
    if is_odd and not columns.name(label).isalpha() and all(map(is_number, cells)):
        reason = f"always {cells[0]}" if count == 1 else "different in most rows"
        notes.guess(f"{what}, though it is {reason}", "label_column='none'", doubtful=True)
    else:
        notes.guess(what, "label_column")


def read_wide(
    table: CellTable,
    columns: Columns,
    label: int | None,
    options: ReadOptions,
    from_archive: bool,
    notes: Notes,
) -> list[RawRecording]:
    if label is None and options.label_column is None:
        label = _find_label(table, columns, from_archive)
        columns.left = [column for column in columns.left if column != label]
        if label is not None and not from_archive:
            _note_label(table, columns, label, notes)
    elif label is not None and options.label_column is None:
        notes.guess(f"the label is {columns.describe(label)}", "label_column")
    if options.layout is None:
        _check_names(columns)
        _refuse_totals(table, label or 0)
    counts = [bisect_left(columns.left, len(row)) for row in table.rows]
    values, starts = table.numbers(columns.left, counts, options.decimal)
    if len(columns.left) < 2 and options.layout is None:
        raise ValueError(
            "no row has more than one value; check the separator, or, for one series written "
            "down a column, pass layout='long'"
        )
    return from_cases(
        [values[None, start:stop] for start, stop in pairwise(starts)],
        None if label is None or options.label_column == "none" else table.column(label),
        table.lines,
    )
