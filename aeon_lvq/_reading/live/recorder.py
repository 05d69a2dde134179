"""Turning the bytes of a stream into the rows of a CSV file that reads without a fault."""

import re

import numpy as np

from aeon_lvq._reading.live.lines import FirstRows, LineDecoder, find_first_rows, split_line
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.sniff.columns import Columns
from aeon_lvq._reading.sniff.names import is_time_name
from aeon_lvq._reading.sniff.times import is_increasing
from aeon_lvq._reading.tables.cells import is_missing, is_number, is_rule, try_number
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.text import quote

# What Arduino prints for a number that it cannot.
_NO_VALUE = re.compile(r"[+-]?(inf|ovf|nan)", re.IGNORECASE)
_DECIMAL_COMMA = re.compile(r"[+-]?\d+,\d+")
_MAX_SHOWN = 5


class _Layout:
    """What a row looks like, as the first ones show."""

    def __init__(self, first: FirstRows, lines: list[str]) -> None:
        self.dialect, table, _ = first
        self.names = table.names or []
        self.width = len(split_line(lines[table.lines[-1] - 1], self.dialect))
        columns = [table.column(column) for column in range(self.width)]
        self.numeric = [2 * sum(map(is_number, cells)) > len(cells) for cells in columns]
        is_timed = len(table.rows) > 3 and is_increasing(Columns(table, None).all[0])
        self.has_clock = any(map(is_time_name, self.names)) or (is_timed and not self.names)

    def row(self, cells: list[str]) -> list[str] | None:
        """The cells as they are to be saved, or None if they are no row."""
        if len(cells) != self.width or not any(map(is_number, cells)):
            return None
        row = []
        for cell, is_numeric in zip(cells, self.numeric, strict=True):
            if is_numeric and (is_missing(cell) or _NO_VALUE.fullmatch(cell)):
                cell = "NaN"
            elif (is_numeric and not is_number(cell)) or "\ufffd" in cell:
                return None
            row.append(
                cell.replace(",", ".") if is_numeric and _DECIMAL_COMMA.fullmatch(cell) else cell
            )
        return row


def _starts_in_a_time(first: FirstRows) -> bool:
    """Whether the first row has lost the leading digits of its clock."""
    times = [try_number(cell) for cell in first.table.column(0)]
    if first.table.lines[0] > 1 or len(times) < 8 or None in times:
        return False
    steps = np.diff(np.array(times, float))
    return bool((steps[1:] > 0).all() and abs(steps[0]) > 10 * steps[1:].max())


class RowRecorder:
    """Gives the header and the rows as they complete, and an empty row where a recording ends."""

    def __init__(self) -> None:
        self._decoder = LineDecoder(None)
        self._layout: _Layout | None = None
        self._waiting: list[str] = []
        self._warnings: list[str] = []
        self._is_divided = False
        self.n_rows = self.n_left_out = 0

    def feed(self, data: bytes) -> list[list[str]]:
        self._waiting += self._decoder.decode(data, is_last=False)
        return self._rows(is_last=False)

    def close(self, is_cut_off: bool) -> list[list[str]]:
        """The rows that were held back. If the stream ``is_cut_off``, so is its last line."""
        *lines, last = self._decoder.decode(b"", is_last=True)
        self._waiting += lines if is_cut_off else [*lines, last]
        rows = self._rows(is_last=True)
        if is_cut_off and last.strip():
            self._leave_out(last, "is cut short")
        return rows

    def pop_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def _leave_out(self, line: str, fault: str) -> None:
        self.n_left_out += 1
        if self.n_left_out <= _MAX_SHOWN:
            self._warnings.append(f"left out the line {quote(line)}, which {fault}")

    def _start(self, is_last: bool) -> list[list[str]]:
        """Find the layout, if enough lines have come, and return the header."""
        lines = self._waiting or [""]
        first = find_first_rows(lines, is_last, ReadOptions(), 1, Notes())
        if first is None:
            return []
        self._layout = _Layout(first, lines)
        start = first.table.lines[int(_starts_in_a_time(first))] - 1
        for line in lines[:start]:
            if any(map(is_number, split_line(line, first.dialect))):
                self._leave_out(line, "starts in mid-row")
        del self._waiting[:start]
        return list(filter(None, [first.table.names or [], first.units]))

    def _rows(self, is_last: bool) -> list[list[str]]:
        rows = [] if self._layout else self._start(is_last)
        if (layout := self._layout) is None:
            return []
        for line in self._waiting:
            cells = split_line(line, layout.dialect)
            if (row := layout.row(cells)) is not None:
                rows += [[], row] if self._is_divided else [row]
                self.n_rows, self._is_divided = self.n_rows + 1, False
            elif not line.strip() or cells == layout.names or is_rule(cells):
                self._is_divided = self.n_rows > 0
            else:
                self._leave_out(line, "is no row")
                # With no clock, only a message can say that one recording has ended.
                is_message = not any(map(is_number, cells)) and "\ufffd" not in line
                self._is_divided |= is_message and not layout.has_clock and self.n_rows > 0
        self._waiting = []
        return rows
