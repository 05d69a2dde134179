"""Rows from a pipe or a serial port, read as they come."""

import codecs
import io
import math
from collections import Counter
from contextlib import suppress
from dataclasses import replace

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.formats.delimited import Dialect, find_dialect
from aeon_lvq._reading.live_clock import LiveClock
from aeon_lvq._reading.matching import match_model
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.problems import counted, listing, quote
from aeon_lvq._reading.report import Notes, Report
from aeon_lvq._reading.request import Request
from aeon_lvq._reading.tables.columns import Columns
from aeon_lvq._reading.tables.numbers import find_decimal, is_number, plain
from aeon_lvq._reading.tables.plan import Plan, make_plan
from aeon_lvq._reading.tables.reader import take_roles
from aeon_lvq._reading.tables.splitting import split_rows
from aeon_lvq._reading.tables.table import Table
from aeon_lvq._reading.take import Take
from aeon_lvq._reading.text import incremental_decoder, marked_encoding
from aeon_lvq._validation.signal import Signal

_SOURCE = "standard input"
# The columns and the rate are worked out from this many rows.
_FIRST_ROWS = 24
# After this many lines that are no rows, the stream is not what was expected.
_PATIENCE = 1000
_MAX_LINE = 1 << 20


class RowReader:
    """Turns bytes into a model's channels, at its rate. It holds only a few rows at a time.

    A stream cannot wait for the next value, so a missing one repeats the last.
    """

    def __init__(
        self, options: Options, signal: Signal, n_channels: int, *, flags: bool = False
    ) -> None:
        self._request = Request(options, signal, n_channels, whole=True)
        self._n_channels, self._flags = n_channels, flags
        self._warnings: list[str] = []
        self._decoder: codecs.IncrementalDecoder | None = None
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        self._bytes, self._open_line = b"", ""
        # The lines that wait until there are enough to tell the columns, and the first's number.
        self._waiting: list[str] = []
        self._line = 1
        self._dialect, self._decimal = Dialect(","), "."
        self._plan: Plan | None = None
        self._clock: LiveClock | None = None
        self._last = [math.nan] * n_channels
        self._faults: Counter[str] = Counter()
        self._lines_since_a_row = 0

    def feed(self, data: bytes) -> Array:
        """The points that these bytes complete, as ``(n_channels, n)``."""
        return self._read(data, is_last=False)

    def close(self) -> Array:
        """The points that were held back."""
        return self._read(b"", is_last=True)

    def take_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def take_jumps(self, least_steps: float) -> list[int]:
        """The points given since the last call before which the clock went back, or skipped more
        than so many steps. They count from the start of the stream."""
        return self._clock.take_jumps(least_steps) if self._clock else []

    def stamp(self, point: int) -> str | None:
        """The time of a recent point, in the stream's own unit; None with no clock."""
        return self._clock.stamp(point) if self._clock else None

    def _read(self, data: bytes, is_last: bool) -> Array:
        report, values = Report(self._flags), np.empty((self._n_channels, 0))
        with report.about(_SOURCE) as notes:
            self._waiting += self._lines(data, is_last)
            if self._plan is None:
                self._start(is_last, notes)
            if self._plan is not None:
                values = self._points(self._plan, is_last, notes)
            if is_last and (count := self._faults["garbled"]) > 1:
                notes.warn(f"{count:,} rows in all were garbled or had a value missing")
        self._warnings += report.warnings
        return values

    def _lines(self, data: bytes, is_last: bool) -> list[str]:
        if self._decoder is None:
            self._bytes = data = self._bytes + data
            if len(data) < 4 and not is_last:
                return []
            name = marked_encoding(data) or self._request.options.encoding or "utf-8"
            self._decoder = incremental_decoder(name)
            self._decoder.errors = "replace"
        text = self._line_ends.decode(self._decoder.decode(data, is_last), is_last)
        text = self._open_line + text.replace("\ufeff", "").replace("\0", "")
        *lines, self._open_line = text.split("\n")
        if len(self._open_line) > _MAX_LINE:
            raise ValueError("no line ends; check that the sender ends each row, and the baud rate")
        return [*lines, self._open_line] if is_last else lines

    def _cells(self, line: str) -> list[str]:
        for step in self._dialect.tidying:
            line = step(line)
        with suppress(ValueError):
            return [cell.strip() for cell in next(split_rows([line], self._dialect.separator))[1]]
        return [line]

    def _start(self, is_last: bool, notes: Notes) -> None:
        """Work out the columns, once there are enough rows."""
        lines = self._waiting
        with_digits = [k for k, line in enumerate(lines) if any(map(str.isdigit, line))]
        if len(with_digits) < _FIRST_ROWS and not is_last and len(lines) < _PATIENCE:
            return
        rows: dict[int, list[str]] = {}
        # However the bytes arrive, the same lines decide.
        for count in range(_FIRST_ROWS, len(with_digits) + _FIRST_ROWS + 1, _FIRST_ROWS):
            if count > len(with_digits) and not is_last and len(lines) < _PATIENCE:
                return
            first = lines[: with_digits[count - 1] + 1] if count <= len(with_digits) else lines
            recent = [line for line in first if line.strip()][-_FIRST_ROWS:]
            self._dialect = find_dialect("\n".join(recent), self._request.options, notes)
            cells = {k: self._cells(line) for k, line in enumerate(first)}
            rows = {k: row for k, row in cells.items() if self._is_row(row)}
            if len(rows) >= 0.75 * _FIRST_ROWS or count > _PATIENCE:
                break
        if not rows:
            seen = next((f"; it starts with {quote(line)}" for line in lines if line.strip()), "")
            raise ValueError(f"there is no row of {counted(self._n_channels, 'number')}{seen}")
        width = Counter(map(len, rows.values())).most_common(1)[0][0]
        rows = {k: row for k, row in rows.items() if len(row) == width}
        header = self._header(cells, rows, width)
        start = min(k for k in rows if header is None or k > header)
        table = Table(names=self._dialect.names or (None if header is None else cells[header]))
        for k in [k for k in rows if k >= start]:
            table.add(self._line + k, rows[k][:])
        torn = [k for k in range(start) if any(map(is_number, cells[k])) and k != header]
        if torn:
            notes.warn(f"line {torn[0] + 1} is left out: the stream seems to start in mid-row")
        self._make_plan(table, notes)
        self._waiting, self._line = lines[start:], self._line + start

    def _is_row(self, cells: list[str]) -> bool:
        filled = [cell for cell in cells if cell]
        numbers = sum(map(is_number, filled))
        return numbers > 0 and (numbers >= self._n_channels or 2 * numbers > len(filled))

    def _header(
        self, cells: dict[int, list[str]], rows: dict[int, list[str]], width: int
    ) -> int | None:
        """The line of names. What a board sent before it was reset may come above it."""
        option = self._request.options.header
        if option is False or self._dialect.names:
            return None
        for k, row in cells.items():
            is_as_wide = sum(map(bool, row)) > 0 and width - 1 <= len(row) <= width
            follows = any(k < other <= k + 3 for other in rows)
            is_named = option or (not any(map(is_number, row)) and (width > 1 or k + 1 in rows))
            if (
                is_as_wide
                and follows
                and is_named
                and (len(row) == width or not rows[max(rows)][-1])
            ):
                return k
        return None

    def _make_plan(self, table: Table, notes: Notes) -> None:
        request, count = self._request, self._n_channels
        columns = Columns(
            table.names,
            len(table.names or max(table.rows, key=len)),
            request.options.ignore_columns,
        )
        roles = take_roles(columns, request.options)
        if len(columns.left) == count and not table.names and request.options.time_column is None:
            request = replace(request, options=replace(request.options, time_column="none"))
        plan = make_plan(table, columns, roles, [], request)
        notes.extend(plan.notes)
        # The columns' numbers stand in for values, to be put in the model's order.
        order = Take(np.array(plan.channels)[:, None], channels=plan.names)
        match_model([order], request.signal.channels, notes)
        plan.channels = order.values[:, 0].tolist()
        if len(plan.channels) != count:
            named = f" ({listing(plan.names)})" if plan.names else ""
            raise ValueError(
                f"the rows have {counted(len(plan.channels), 'channel')}{named}, but the model "
                f"takes {count}; pass channels to pick the columns, counting from 1"
            )
        values = [cell for column in plan.channels for cell in table.column(column)]
        self._decimal = request.options.decimal or find_decimal(
            values,
            lambda k: f"line {table.lines[k % len(table.rows)]}",
            self._dialect.separator == ";",
        )
        self._plan = plan
        if plan.clock:
            self._clock = LiveClock(plan.clock, table, request, notes)

    def _number(self, cell: str) -> float:
        text = plain(cell, self._decimal)
        return float(text) if text and math.isfinite(float(text)) else math.nan

    def _values(self, plan: Plan, line: str, cells: list[str], notes: Notes) -> list[float] | None:
        """A line's values, or None if it is no row."""
        width, names = plan.columns.width, plan.columns.names
        is_whole = max(plan.channels) < len(cells) and not any(cells[width:])
        is_whole &= len(cells) >= width
        values = [self._number(cells[c]) if is_whole else math.nan for c in plan.channels]
        if not any(map(math.isnan, values)):
            return values
        if not any(map(is_number, cells)) or (line.lstrip().startswith("#") and not is_whole):
            if cells != names and sorted(cells) == sorted(names):
                raise ValueError(f"line {self._line} puts the columns in another order")
            if any(cells) and cells != names:
                self._warn_once(
                    "message", f"({quote(line)}) is no row; such lines are skipped", notes
                )
            return None
        if self._request.options.missing == "error":
            raise ValueError(
                f"line {self._line} ({quote(line)}) is garbled or has a value missing; "
                "missing='interpolate' repeats the last value instead"
            )
        fault = "is garbled or has a value missing; such values repeat the last"
        self._warn_once("garbled", f"({quote(line)}) {fault}", notes)
        values = [
            old if math.isnan(new) else new for old, new in zip(self._last, values, strict=True)
        ]
        return None if any(map(math.isnan, values)) else values

    def _warn_once(self, kind: str, message: str, notes: Notes) -> None:
        if not self._faults[kind]:
            notes.warn(f"line {self._line} {message}")
        self._faults[kind] += 1

    def _points(self, plan: Plan, is_last: bool, notes: Notes) -> Array:
        points, stamps = [], []
        for line in self._waiting:
            cells = self._cells(line)
            values = self._values(plan, line, cells, notes)
            if values is not None:
                points.append(values)
                stamps.append(cells if len(cells) >= plan.columns.width else [])
                self._last = values
            self._line += 1
        self._waiting = []
        found = np.array(points, float).reshape(-1, self._n_channels).T
        return np.ascontiguousarray(
            self._clock.push(found, stamps, is_last) if self._clock else found
        )
