"""The plan of a wide table, in which a row is a series of one channel."""

import re
from collections import Counter
from itertools import pairwise

from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.sniff.columns import Column, Columns, place_of, places, selectors
from aeon_lvq._reading.sniff.keys import Keys, usual_group
from aeon_lvq._reading.sniff.names import name_pattern
from aeon_lvq._reading.tables.cells import try_number
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, choices

# A column of whole numbers is the label if the chance that measurements are all whole is less.
_CHANCE = 0.01


def _odd_names(columns: Columns) -> list[Column] | None:
    """The columns not numbered like most others, or None if the header is not numbered."""
    patterns = {column: name_pattern(column.name) for column in columns.free if columns.names}
    for usual, count in Counter(each for each in patterns.values() if "0" in each).most_common(1):
        if count > 1:
            return [column for column in patterns if patterns[column] != usual]
    return None


def _holds_names(column: Column) -> bool:
    # One text among measurements is a typing error, but among whole numbers it is a label: 01A.
    is_mixed = column.n_texts and column.n_numbers and not column.has_fractions
    return bool(2 * column.n_texts >= len(column.cells) or is_mixed)


def _stands_out(column: Column, others: list[Column], rows: list[list[str]]) -> bool:
    """Whether a column of whole numbers is unlike the measurements beside it."""
    cells = (row[k] for row in rows[:: 1 + len(rows) // 50] for k in places(others[:20]) if row[k:])
    values = [value for value in map(try_number, cells) if value is not None]
    whole = sum(value % 1 == 0 for value in values) / len(values) if values else 1
    is_few = (
        2 * column.n_distinct <= len(rows) and others[0].whole.n_distinct > 3 * column.n_distinct
    )
    return whole ** len(rows) < _CHANCE or is_few


def _label_by_content(columns: Columns) -> Column | None:
    (first, *middle, last), rows = columns.free, columns.table.rows
    starts, ends = first.whole, last.whole
    if not _holds_names(starts) and _holds_names(ends):
        return last
    if _holds_names(starts) or set(starts.cells) <= {"", "?"}:
        return first
    counts = [[str(start + row) for row in range(len(rows))] for start in (0, 1)]
    if not starts.is_whole:
        if all(ends.cells) and ends.is_whole and _stands_out(ends, middle or [first], rows):
            cause = "the last column holds whole numbers, which may be labels"
        elif 1 < starts.n_distinct < ends.n_distinct / 6:
            cause = "the first column has few different values, which may be labels"
        else:
            return None
    elif len(rows) > 3 and starts.cells in counts:
        cause = "the first column counts the rows (if so, pass " + advice(ignore_columns="first")
        cause += ")"
    elif not starts.numbers.any():
        cause = "the first column is all 0, which may be a label or the start of each series"
    elif _stands_out(starts, [*middle, last], rows):
        return first
    else:
        cause = "the first column holds whole numbers, which may be labels or values"
    cause += "; pass " + choices("label_column", "first", "last", "none")
    if len(rows) > 2 * len(columns.free):
        cause += ", or " + advice(layout="long") + " if a row is a time point"
    raise ValueError(cause)


def _sniff_label(columns: Columns, from_archive: bool) -> Column | None:
    odd = _odd_names(columns)
    if odd is not None and not all(column.name.isdigit() for column in columns.free):
        is_label = len(odd) == 1 and (_holds_names(odd[0].whole) or odd[0].whole.is_whole)
        return odd[0] if is_label else None
    if len(columns.free) < 2:
        return None
    return columns.free[0] if from_archive and not columns.names else _label_by_content(columns)


def _note_label(label: Column, notes: Notes) -> None:
    n_rows, count, what = len(label.cells), label.n_distinct, f"the label is {label}"
    # Series that start at a round number look like this too.
    is_odd = n_rows > 1 and (count == 1 or count > max(5, n_rows / 2))
    if is_odd and not label.name.isalpha() and label.n_numbers == n_rows:
        reason = f"always {label.cells[0]}" if count == 1 else "different in most rows"
        notes.guess(f"{what}, though it is {reason}", advice(label_column="none"), sure=False)
    else:
        notes.guess(what, advice(label_column=...), sure=True)


def _sniff_group(columns: Columns, keys: Keys, options: ReadOptions, notes: Notes) -> Column | None:
    group = usual_group(columns, keys.label is not None)
    others = [column for column in _odd_names(columns) or () if column is not group]
    # Unless something else can hold the labels, this column does.
    if group is None or not (
        keys.label or others or options.label_column or options.labels_are_in_paths
    ):
        return None
    notes.guess(f"the group is {group}", advice(group_column=...), sure=True)
    columns.take([group])
    return group


def _check_series(columns: Columns, label: Column | None, options: ReadOptions) -> None:
    """Refuse to join columns into a series when the table says that they are not one."""
    as_it_is, odd = advice(layout="wide"), _odd_names(columns)
    if odd:
        name = odd[0].selector
        raise ValueError(
            f"{odd[0]} is not named like the other time points; pass "
            + (
                advice(label_column=name)
                + " or "
                + advice(ignore_columns=selectors(odd, options.ignored_columns))
            )
            + (", or " + as_it_is + " to keep it in the series")
            + " (several channels need the long layout)"
        )
    numbers = [re.findall(r"\d+", column.name) for column in columns.free]
    is_counted = odd is not None and all(len(each) == 1 and len(each[0]) < 20 for each in numbers)
    is_signed = any(column.name.startswith("-") for column in columns.free)
    if is_counted and not is_signed and any(int(a) >= int(b) for (a,), (b,) in pairwise(numbers)):
        raise ValueError(
            "the numbers in the column names are out of order; sort the columns by time, or pass "
            + (as_it_is + " to read them as they stand")
        )
    *others, last = (cell.casefold().rstrip(":") for cell in (label or columns.all[0]).whole.cells)
    if last in ("total", "totals", "sum", "grand total") and last not in others:
        raise ValueError(
            f"line {columns.table.lines[-1]} looks like a row of totals; remove it, or pass "
            + (as_it_is + " if it is a series")
        )


def sniff_wide(
    columns: Columns, keys: Keys, options: ReadOptions, from_archive: bool, notes: Notes
) -> TablePlan:
    label, group, table = keys.label, keys.group, columns.table
    if columns.names:
        table.check_width(len(columns.all), has_header=True)
    if options.group_column is None:
        group = _sniff_group(columns, keys, options, notes)
    ids, first = keys.ids, columns.all[0]
    if label and columns.names and not first.name and first.is_text and not first.whole.repeats:
        # R's names of the rows.
        ids = ids or [first]
        columns.take([first])
    columns.take(ids)
    if options.label_column is None and label:
        notes.guess(f"the label is {label}", advice(label_column=...), sure=True)
    elif options.label_column is None:
        columns.take([label := _sniff_label(columns, from_archive)])
        if label and not from_archive:
            _note_label(label.whole, notes)
    if options.layout is None:
        _check_series(columns, label, options)
    if options.wanted_channels not in ([], ["1"]):
        raise ValueError(
            "a row is read as a series, which has one channel; to pick columns as channels, pass "
            + (advice(layout="long") + " too")
        )
    return TablePlan(
        is_long=False,
        headings=tuple(column.heading for column in columns.all),
        start=table.lines[0],
        header=table.header,
        values=places(columns.free),
        label=None if options.label_column == "none" else place_of(label),
        ids=places(ids),
        group=place_of(group),
    )
