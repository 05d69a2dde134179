"""Rows from a pipe or a serial port, read as they come."""

import codecs
import io
import math
from collections import Counter

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.text import incremental_decoder, marked_encoding
from aeon_lvq._reading.live.clock import LiveClock, SteadyClock
from aeon_lvq._reading.live.format import Opening, find_opening, split_line
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.report import Notes, ReadReport
from aeon_lvq._recordings.tables.cells import is_number, normalize_number
from aeon_lvq._utils.text import quote

_SOURCE = "standard input"
_MAX_LINE = 1 << 20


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
        self._bytes, self._open_line = b"", ""
        # The lines that wait until there are enough to tell the columns, and the first's number.
        self._waiting: list[str] = []
        self._line = 1
        self._opening: Opening | None = None
        self._clock: LiveClock | SteadyClock | None = None
        self._last = [math.nan] * n_channels
        self._faults: Counter[str] = Counter()
        self._lines_since_a_row = 0

    def feed(self, data: bytes) -> Array:
        """The points that these bytes complete, as ``(n_channels, n)``."""
        return self._read(data, is_last=False)

    def close(self) -> Array:
        """The points that were held back."""
        return self._read(b"", is_last=True)

    def pop_warnings(self) -> list[str]:
        warnings, self._warnings = self._warnings, []
        return warnings

    def pop_jumps(self, least_steps: float) -> list[int]:
        """The points given since the last call before which the clock went back, or skipped more
        than so many steps. They count from the start of the stream."""
        return self._clock.pop_jumps(least_steps) if self._clock else []

    def stamp(self, point: int) -> str | None:
        """The time of a recent point, in the stream's own unit; None with no clock."""
        return self._clock.stamp(point) if self._clock else None

    def _read(self, data: bytes, is_last: bool) -> Array:
        report, values = ReadReport(self._flags), np.empty((self._n_channels, 0))
        with report.about(_SOURCE) as notes:
            self._waiting += self._lines(data, is_last)
            if self._opening is None:
                self._open(is_last, notes)
            if self._opening is not None:
                values = self._points(self._opening, is_last, notes)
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

    def _open(self, is_last: bool, notes: Notes) -> None:
        self._opening = find_opening(self._waiting, is_last, self._request, self._n_channels, notes)
        if self._opening:
            schema, first = self._opening.schema, self._opening.first_rows
            self._line = first.lines[0]
            del self._waiting[: self._line - 1]
            request = self._request
            self._clock = own = (
                LiveClock(schema.clock, first, request, notes) if schema.clock else None
            )
            if request.stated_rate and request.rate and not (own and own.has_rate):
                self._clock = SteadyClock(request.stated_rate, request.rate)

    def _values(
        self, opening: Opening, line: str, cells: list[str], notes: Notes
    ) -> list[float] | None:
        """A line's values, or None if it is no row."""
        schema, decimal = opening.schema, opening.decimal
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
        if not self._faults[kind]:
            notes.warn(f"line {self._line} {message}")
        self._faults[kind] += 1

    def _points(self, opening: Opening, is_last: bool, notes: Notes) -> Array:
        points, stamps = [], []
        for line in self._waiting:
            cells = split_line(line, opening.dialect)
            values = self._values(opening, line, cells, notes)
            if values is not None:
                points.append(values)
                stamps.append(cells if len(cells) >= opening.schema.columns.width else [])
                self._last = values
            self._line += 1
        self._waiting = []
        found = np.array(points, float).reshape(-1, self._n_channels).T
        return np.ascontiguousarray(
            self._clock.push(found, stamps, is_last) if self._clock else found
        )
