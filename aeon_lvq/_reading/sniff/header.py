"""Telling a table's title and header from its data.

A file starts at its top, and `pop_header` refuses it if its header is ambiguous. A stream may start
in mid-row, or with what a board sent before it was reset, so `stream_table` searches. Both read
the names and the units that they find in the same way.
"""

import re
from collections import Counter
from statistics import median_low

import numpy as np

from aeon_lvq._reading.report import NoDataError
from aeon_lvq._reading.sniff.names import ID_NAMES, LABEL_NAMES, TIME_NAMES, is_time_name
from aeon_lvq._reading.tables.cells import is_missing, is_number, is_rule, is_text, try_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, choices
from aeon_lvq._utils.text import simplify_name

_USUAL_NAMES = LABEL_NAMES | ID_NAMES | TIME_NAMES
_MAX_TITLE_ROWS = 30
_UNIT = re.compile(r"[(\[].*[)\]]|\S{0,4}|.*[/°%^²].*|units?|(milli)?(seconds|volts)|degrees", re.I)


def _numbers(row: list[str]) -> list[float]:
    return [value for cell in row if (value := try_number(cell)) is not None]


def _filled(row: list[str]) -> int:
    return sum(bool(cell.strip()) for cell in row)


def _count_usual_names(row: list[str]) -> int:
    return sum(simplify_name(cell) in _USUAL_NAMES for cell in row)


def _has_row_names(header: list[str], rows: list[list[str]]) -> bool:
    """Whether each row starts with a name of its own that the header lacks, as R writes it."""
    firsts = [row[0].strip() for row in rows]
    is_one_short = max(map(len, rows), default=0) == len(header) + 1 and all(map(is_text, header))
    if not is_one_short or len(rows) < 2 or len(set(firsts)) < len(rows):
        return False
    if all(map(str.isdigit, firsts)):
        # A title may have any number of cells, and a clock may count from 1.
        is_counted = firsts == [str(number + 1) for number in range(len(rows))]
        return is_counted or (len(header) > 1 and not is_time_name(header[0]))
    return len(header) > 1 and not any(map(is_number, firsts)) and not is_time_name(header[0])


def _count_titles(rows: list[list[str]]) -> int:
    """How many rows stand above the header, or above the data if there is none."""
    rows = rows[: 2 * _MAX_TITLE_ROWS]
    typical = median_low(map(_filled, rows[len(rows) // 2 :]))

    def is_data(row: list[str]) -> bool:
        numbers, texts = len(_numbers(row)), sum(map(is_text, row))
        if row[0].startswith("#") and numbers <= texts:
            return False
        return numbers > texts or (numbers > 0 and _filled(row) == typical)

    start = next((i for i, row in enumerate(rows[:_MAX_TITLE_ROWS]) if is_data(row)), 0)
    width = max(map(len, rows[start:]))
    # Rows with a gap can come between the header and `start`, so prefer the earliest.
    headers = [
        i
        for i, row in enumerate(rows[:start])
        if (_filled(row) > 1 and (len(row) >= width or _count_usual_names(row) > 1))
        or (i == start - 1 and _has_row_names(row, rows[start:]))
    ]
    if headers:
        return min(
            headers,
            key=lambda i: (len(rows[i]) != width, -_count_usual_names(rows[i]), -_filled(rows[i])),
        )
    if start and width == 1 == len(rows[start - 1]):
        return start - 1
    if start and rows[start - 1][1:] and _count_usual_names(rows[start - 1]):
        # This header has too few names. It is kept, so that the error can say so.
        return start - 1
    return start


def _is_even_scale(values: list[float]) -> bool:
    """Whether the numbers rise in equal steps, as a header of times or indices does."""
    with np.errstate(all="ignore"):
        steps = np.diff(values)
        return len(values) >= 3 and steps[0] > 0 and np.allclose(steps, steps[0], rtol=0.02, atol=0)


def _starts_with_header(table: CellTable) -> bool:
    first, below = table.rows[0], table.rows[1:50]
    numbers = _numbers(first)
    texts = [column for column, cell in enumerate(first) if is_text(cell)]
    # A text that comes again in its column is a label or an id, whatever it says.
    names = [c for c in texts if not any(row[c : c + 1] == [first[c]] for row in below)]
    above_numbers = [
        c for c in names if below and all(c < len(row) and is_number(row[c]) for row in below[:5])
    ]
    if not numbers:
        filled = [row[0] for row in below if not is_missing(row[0])][:5]
        is_above_numbers = bool(names and filled) and all(map(is_number, filled))
        is_one_column = is_above_numbers and all(len(row) == 1 for row in below)
        return len(texts) > 1 or is_one_column or bool(_count_usual_names(first))
    if len(above_numbers) > len(numbers):
        return True
    named = _count_usual_names([first[c] for c in names])
    ascending = numbers == sorted(set(numbers))
    if ascending and (named or (not first[0].strip() and numbers[0] == 0)):
        return True

    # What remains may be a header of numbers alone, such as 0, 1, 2 or a row of times.
    if not below or len(names) < len(texts):
        return False
    scale = next((s for s in (numbers, numbers[1:]) if _is_even_scale(s)), None)
    if scale is None:
        doubtful = bool(named) or (ascending and len(numbers) > 4 and bool(above_numbers))
    else:
        second = _numbers(below[0])
        fractional = any(value % 1 for row in below for value in _numbers(row))
        counts = numbers == list(range(len(numbers))) and all(
            cell.strip().isdigit() for cell in first if is_number(cell)
        )
        if counts and ((fractional and 0 not in texts) or above_numbers):
            return True
        doubtful = counts or ((len(scale) > 4 or scale[0] == 0) and not _is_even_scale(second[1:]))
    if doubtful:
        raise ValueError(
            f"line {table.lines[0]} could be a header of numbers or the first series; "
            "pass " + choices("header", True, False)
        )
    return False


def _pop_units(table: CellTable, names: list[str], notes: Notes) -> list[str]:
    """Remove the rows of units or types below the header, and return the first of them."""
    units: list[str] = []
    while len(table.rows) > 1 and len(table.header) < 3 and not _numbers(table.rows[0]):
        cells, below = [cell.strip() for cell in table.rows[0]], table.rows[1:6]
        texts = [column for column, cell in enumerate(cells) if is_text(cell)]
        are_units = all(map(_UNIT.fullmatch, cells))
        above_numbers = any(is_number(row[c]) for row in below for c in texts if c < len(row))
        # Text that comes again is an id or a label, so the row is one of data.
        recurs = any(row[c].strip() == cells[c] for row in below for c in texts if c < len(row))
        if not above_numbers or recurs or not (are_units or len(texts) > 1):
            break
        what = f"line {table.lines[0]} holds units or notes, and is skipped"
        notes.guess(what, advice(header=...), sure=True)
        if not are_units and cells != names:
            notes.warn(f"{what}; if it is data, correct its values")
        units = units or cells
        table.pop_header_row()
    return units


def _names(row: list[str], width: int) -> list[str]:
    """The names in a header that stands above rows of ``width`` cells."""
    names = [cell.strip() for cell in row]
    # NumPy and MATLAB write a header as a comment.
    if names[0] in ("#", "%") and len(names) > max(width, 1):
        return names[1:]
    return [re.sub(r"^(#|% |//)\s*(?=\w)", "", names[0]), *names[1:]]


def pop_header(
    table: CellTable, header: bool | None, notes: Notes
) -> tuple[list[str] | None, list[str]]:
    """Remove any title and header from the table, and return the columns' names and units."""
    if not table.rows:
        raise NoDataError("the file is empty")
    if table.names:
        return table.names, []
    count = _count_titles(table.rows)
    # With no header below it, a title that has a cell of numbers could be a short series.
    doubtful = [
        i for i, row in enumerate(table.rows[:count]) if _numbers(row) and row[0][:1] != "#"
    ]
    titles = table.lines[: doubtful[0] if doubtful and header is False else count]
    table.drop_first(len(titles))
    if len(table.rows) > 1 and is_rule(table.rows[0]) and _numbers(table.rows[1]):
        # It stands above each recording as a header would, but names nothing.
        table.pop_header_row()
        return None, []
    if not (_starts_with_header(table) if header is None else header):
        if doubtful and header is None:
            raise ValueError(
                f"line {titles[doubtful[0]]} could be a title or a series; remove it, or pass "
                + (advice(header=False) + " if it is a series")
            )
        if titles:
            span = f"lines {titles[0]} to {titles[-1]}" if titles[1:] else f"line {titles[0]}"
            notes.warn(f"skipped {span} as a title; if that is wrong, correct the file")
        if header is None:
            notes.guess("there is no header", advice(header=True), sure=True)
        return None, []
    names = _names(table.rows[0], max(map(len, table.rows[1:50]), default=0))
    if _has_row_names(names, table.rows[1:50]):
        names = ["", *names]
        notes.guess(
            "each row starts with a name that has no heading, as R writes it",
            advice(header=...),
            sure=True,
        )
    table.pop_header_row()
    if not table.rows:
        raise NoDataError("the file has a header but no series")
    return names, _pop_units(table, names, notes)


def _stream_header(
    lines: dict[int, list[str]], rows: dict[int, list[str]], is_promised: bool
) -> tuple[int, list[str]] | None:
    """The first line of names that is as wide as the rows, and has rows just below it."""
    last = rows[max(rows)]
    # A separator at the end of each row makes a cell with no name.
    widths = (len(last), len(last) - (not last[-1]))
    reach = 3 if len(last) > 1 else 1
    for line, cells in lines.items():
        has_rows_below = any(line < other <= line + reach for other in rows)
        is_named = any(cells) and (is_promised or not any(map(is_number, cells)))
        is_header = has_rows_below and is_named and not is_rule(cells)
        if is_header and len(names := _names(cells, len(last))) in widths:
            return line, names
    return None


def stream_table(
    lines: dict[int, list[str]],
    rows: dict[int, list[str]],
    names: list[str] | None,
    header: bool | None,
    notes: Notes,
) -> tuple[CellTable, list[str]]:
    """The first rows of a stream, as a table with the names of its header; and their units.

    ``lines`` holds the cells of each line by its number, and ``rows`` those lines that have enough
    numbers. ``names`` are the columns' names, if they are known already.
    """
    width = Counter(map(len, rows.values())).most_common(1)[0][0]
    rows = {line: row for line, row in rows.items() if len(row) == width}
    seen = None if header is False or names else _stream_header(lines, rows, bool(header))
    found, names = seen or (0, names)
    table = CellTable(names=names)
    for line, row in rows.items():
        if line > found:
            table.add(line, row[:])
    above = (line for line in range(1, table.lines[0]) if line != found)
    if truncated := [line for line in above if any(map(is_number, lines[line]))]:
        notes.warn(f"line {truncated[0]} is left out: the stream seems to start in mid-row")
    below = lines[found + 1] if found and found + 1 < table.lines[0] else []
    return table, below if all(map(_UNIT.fullmatch, below)) else []
