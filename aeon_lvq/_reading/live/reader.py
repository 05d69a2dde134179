"""Parsing the bytes of a stream into rows of a model's channels."""

import codecs
import io
import math
from collections import Counter
from contextlib import suppress
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.text import incremental_decoder, marked_encoding
from aeon_lvq._reading.formats.delimited import Dialect, find_dialect
from aeon_lvq._reading.live.clock import ColumnClock, FixedRateClock
from aeon_lvq._reading.tables.source import split_rows
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._recordings.schema import TableSchema, infer_stream_schema
from aeon_lvq._recordings.tables.cells import find_decimal, is_number, normalize_number
from aeon_lvq._recordings.tables.header import stream_table
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import counted, quote

_SOURCE = "standard input"
_MAX_LINE = 1 << 20

# The columns and the rate are worked out from this many rows.
_FIRST_ROWS = 24
# The search for those rows ends after this many lines.
_MAX_FIRST_LINES = 1000


class _StreamFormat(NamedTuple):
    """How to parse a stream's lines, as inferred from its first rows."""

    dialect: Dialect
    decimal: str
    # Its channels are in the model's order.
    schema: TableSchema
    first_rows: CellTable


def _split_line(line: str, dialect: Dialect) -> list[str]:
    for step in dialect.cleaners:
        line = step(line)
    with suppress(ValueError):
        return [cell.strip() for cell in next(split_rows([line], dialect.separator))[1]]
    return [line]


def _is_row(cells: list[str], n_channels: int) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_number, filled))
    return numbers > 0 and (numbers >= n_channels or 2 * numbers > len(filled))


def _detect_format(
    lines: list[str], is_last: bool, request: ReadRequest, n_channels: int, notes: Notes
) -> _StreamFormat | None:
    """The stream's format, or None while more lines are needed.

    The same lines decide it, in whatever chunks they arrive.
    """
    with_digits = [k for k, line in enumerate(lines) if any(map(str.isdigit, line))]
    for count in range(_FIRST_ROWS, len(with_digits) + _FIRST_ROWS + 1, _FIRST_ROWS):
        if count > len(with_digits) and not is_last and len(lines) < _MAX_FIRST_LINES:
            return None
        first = lines[: with_digits[count - 1] + 1] if count <= len(with_digits) else lines
        recent = [line for line in first if line.strip()][-_FIRST_ROWS:]
        dialect = find_dialect("\n".join(recent), request.options, notes)
        cells = {number: _split_line(line, dialect) for number, line in enumerate(first, 1)}
        rows = {number: row for number, row in cells.items() if _is_row(row, n_channels)}
        if len(rows) >= 0.75 * _FIRST_ROWS or count > _MAX_FIRST_LINES:
            break
    if not rows:
        seen = next((f"; it starts with {quote(line)}" for line in lines if line.strip()), "")
        raise ValueError(f"there is no row of {counted(n_channels, 'number')}{seen}")
    table = stream_table(cells, rows, dialect.names, request.options.header, notes)
    schema = infer_stream_schema(table, request, n_channels, notes)
    values = [cell for column in schema.channels for cell in table.column(column)]
    decimal = request.options.decimal or find_decimal(
        values, lambda k: f"line {table.lines[k % len(table.rows)]}", dialect.separator == ";"
    )
    return _StreamFormat(dialect, decimal, schema, table)


def _number(cell: str, decimal: str) -> float:
    text = normalize_number(cell, decimal)
    return float(text) if text and math.isfinite(float(text)) else math.nan


class StreamReader:
    """Turns bytes into a model's channels, at its rate. It holds only a few rows at a time.

    A stream cannot wait for the next value, so a missing one repeats the last.
    """

    def __init__(
        self, options: ReadOptions, metadata: InputMetadata, n_channels: int, *, flags: bool = False
    ) -> None:
        self._request = ReadRequest(options, metadata, n_channels, whole=True)
        self._n_channels, self._flags = n_channels, flags
        self._warnings: list[str] = []
        self._decoder: codecs.IncrementalDecoder | None = None
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        self._bytes, self._partial_line = b"", ""
        # The lines that are not parsed yet, and the number of the first of them.
        self._waiting: list[str] = []
        self._line = 1
        self._format: _StreamFormat | None = None
        self._clock: ColumnClock | FixedRateClock | None = None
        self._last = [math.nan] * n_channels
        self._fault_counts: Counter[str] = Counter()

    def feed(self, data: bytes) -> Array:
        """The points that these bytes complete, as ``(n_channels, n)``."""
        return self._read(data, is_last=False)

    def close(self) -> Array:
        """The points that were held back."""
        return self._read(b"", is_last=True)

    def pop_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def pop_jumps(self, max_gap: int) -> list[int]:
        """The points since the last call that follow a jump of the clock, as `is_jump` defines it.

        They count from the start of the stream.
        """
        return self._clock.pop_jumps(max_gap) if self._clock else []

    def stamp(self, point: int) -> str | None:
        """The time of a recent point, in the stream's own unit; None with no clock."""
        return self._clock.stamp(point) if self._clock else None

    def _read(self, data: bytes, is_last: bool) -> Array:
        report, values = ReadReport(self._flags), np.empty((self._n_channels, 0))
        with report.about(_SOURCE) as notes:
            self._waiting += self._lines(data, is_last)
            if self._format is None:
                self._start(is_last, notes)
            if self._format is not None:
                values = self._points(self._format, is_last, notes)
            if is_last and (count := self._fault_counts["garbled"]) > 1:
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
        text = self._partial_line + text.replace("\ufeff", "").replace("\0", "")
        *lines, self._partial_line = text.split("\n")
        if len(self._partial_line) > _MAX_LINE:
            raise ValueError("no line ends; check that the sender ends each row, and the baud rate")
        return [*lines, self._partial_line] if is_last else lines

    def _start(self, is_last: bool, notes: Notes) -> None:
        self._format = _detect_format(
            self._waiting, is_last, self._request, self._n_channels, notes
        )
        if self._format:
            schema, first = self._format.schema, self._format.first_rows
            self._line = first.lines[0]
            del self._waiting[: self._line - 1]
            request = self._request
            self._clock = own = (
                ColumnClock(schema.clock, first, request, notes) if schema.clock else None
            )
            if request.stated_rate and request.rate and not (own and own.has_rate):
                self._clock = FixedRateClock(request.stated_rate, request.rate)

    def _values(
        self, format_: _StreamFormat, line: str, cells: list[str], notes: Notes
    ) -> list[float] | None:
        """A line's values, or None if it is not a row."""
        schema, decimal = format_.schema, format_.decimal
        width, names = schema.columns.width, schema.columns.names
        is_whole = len(cells) >= width and not any(cells[width:])
        values = [_number(cells[c], decimal) if is_whole else math.nan for c in schema.channels]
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
        if not self._fault_counts[kind]:
            notes.warn(f"line {self._line} {message}")
        self._fault_counts[kind] += 1

    def _points(self, format_: _StreamFormat, is_last: bool, notes: Notes) -> Array:
        points, row_cells = [], []
        for line in self._waiting:
            cells = _split_line(line, format_.dialect)
            values = self._values(format_, line, cells, notes)
            if values is not None:
                points.append(values)
                row_cells.append(cells if len(cells) >= format_.schema.columns.width else [])
                self._last = values
            self._line += 1
        self._waiting = []
        found = np.array(points, float).reshape(-1, self._n_channels).T
        return np.ascontiguousarray(
            self._clock.push(found, row_cells, is_last) if self._clock else found
        )
