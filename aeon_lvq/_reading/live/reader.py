"""Parsing the bytes of a stream into rows of a model's channels."""

import math
from collections import Counter
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.formats.delimited import Dialect
from aeon_lvq._reading.live.clock import ColumnClock, FixedRateClock
from aeon_lvq._reading.live.lines import (
    FIRST_ROWS,
    FirstRows,
    LineDecoder,
    find_first_rows,
    split_line,
)
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.preprocessing.channels import model_channel_order
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._reading.sniff.columns import Columns
from aeon_lvq._reading.sniff.keys import sniff_keys
from aeon_lvq._reading.sniff.roles import sniff_roles
from aeon_lvq._reading.tables.cells import find_decimal, is_number, normalize_number
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted, quote, quote_all

# If the first rows leave the rate in doubt, up to this many are held back.
_MAX_FIRST_ROWS = 16 * FIRST_ROWS


class _StreamFormat(NamedTuple):
    """How to parse a stream's lines, as inferred from its first rows."""

    dialect: Dialect
    decimal: str
    # Its channels are in the model's order.
    plan: TablePlan


def _sniff_plan(first: FirstRows, request: ReadRequest, n_channels: int, notes: Notes) -> TablePlan:
    """As for a file, with the channels in the model's order."""
    columns, options = Columns(first.table, first.table.names, first.units), request.options
    keys = sniff_keys(columns, options)
    if len(columns.free) == n_channels and not columns.names and options.time_column is None:
        # The model needs every column, so none of them can be a clock.
        request = replace(request, options=replace(options, time_column="none"))
    plan = sniff_roles(columns, keys, request, notes)
    if order := model_channel_order(plan.channel_names, request.metadata.channels, notes):
        plan = replace(plan, values=tuple(plan.values[index] for index in order))
    if len(plan.values) != n_channels:
        named = f" ({quote_all(plan.channel_names)})" if plan.channel_names else ""
        raise ValueError(
            f"the rows have {counted(len(plan.values), 'channel')}{named}, but the model takes "
            f"{n_channels}; pass " + advice(channels=...) + " to pick the columns, counting from 1"
        )
    return plan


def _sniff_format(
    first: FirstRows, request: ReadRequest, n_channels: int, notes: Notes
) -> _StreamFormat:
    dialect, table, plan = (
        first.dialect,
        first.table,
        _sniff_plan(first, request, n_channels, notes),
    )
    values = [cell for column in plan.values for cell in table.column(column)]
    decimal = request.options.decimal or find_decimal(
        values, lambda k: f"line {table.lines[k % len(table.rows)]}", dialect.separator == ";"
    )
    return _StreamFormat(dialect, decimal, plan)


def _number(cell: str, decimal: str) -> float:
    text = normalize_number(cell, decimal)
    return float(text) if text and math.isfinite(float(text)) else math.nan


class StreamReader:
    """Turns bytes into a model's channels, at its rate. It holds only a few rows at a time.

    A file's missing values are interpolated. A stream cannot wait for the next value, so here a
    missing one repeats the last, as it does on a device.
    """

    def __init__(
        self,
        options: ReadOptions,
        metadata: InputMetadata,
        n_channels: int,
        *,
        source: str = "standard input",
    ) -> None:
        self._request = ReadRequest(options, metadata, n_channels, whole=True)
        self._n_channels, self._source = n_channels, source
        self._warnings: list[str] = []
        self._decoder, self._n_first_rows = LineDecoder(options.encoding), FIRST_ROWS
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

    def close(self, is_cut_off: bool = False) -> Array:
        """The points that were held back. A stream that was cut off may end within a number."""
        return self._read(b"", is_last=True, is_cut_off=is_cut_off)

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

    def _read(self, data: bytes, is_last: bool, is_cut_off: bool = False) -> Array:
        report, values = ReadReport(), np.empty((self._n_channels, 0))
        with report.about(self._source) as notes:
            self._waiting += self._decoder.decode(data, is_last)
            if is_cut_off:
                del self._waiting[-1]
            if self._format is None:
                self._start(is_last, notes)
            if self._format is not None:
                values = self._points(self._format, is_last, notes)
            if is_last and (count := self._fault_counts["garbled"]) > 1:
                notes.warn(f"{count:,} rows in all were garbled or had a value missing")
        self._warnings += report.warnings
        return values

    def _start(self, is_last: bool, all_notes: Notes) -> None:
        """Work out the format and the clock, if enough rows have come."""
        request, count = self._request, self._n_channels
        while True:
            notes = Notes()
            first = find_first_rows(
                self._waiting, is_last, request.options, count, notes, self._n_first_rows
            )
            if first is None:
                return
            format_ = _sniff_format(first, request, count, notes)
            column = format_.plan.clock
            clock = ColumnClock(column, first.table, request, notes) if column else None
            if not (clock and clock.needs_more_rows) or self._n_first_rows >= _MAX_FIRST_ROWS:
                break
            self._n_first_rows *= 4
        all_notes.extend(notes)
        self._format, self._clock, self._line = format_, clock, first.table.lines[0]
        del self._waiting[: self._line - 1]
        if request.stated_rate and request.rate and not (clock and clock.has_rate):
            self._clock = FixedRateClock(request.stated_rate, request.rate)

    def _values(
        self, format_: _StreamFormat, line: str, cells: list[str], notes: Notes
    ) -> list[float] | None:
        """A line's values, or None if it is not a row."""
        plan, decimal = format_.plan, format_.decimal
        width, names = plan.width, plan.names
        is_whole = len(cells) >= width and not any(cells[width:])
        values = [_number(cells[c], decimal) if is_whole else math.nan for c in plan.values]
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
                + advice(missing="interpolate")
                + " repeats the last value instead"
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
            cells = split_line(line, format_.dialect)
            values = self._values(format_, line, cells, notes)
            if values is not None:
                points.append(values)
                row_cells.append(cells if len(cells) >= format_.plan.width else [])
                self._last = values
            self._line += 1
        self._waiting = []
        found = np.array(points, float).reshape(-1, self._n_channels).T
        if self._clock:
            found = self._clock.push(found, row_cells, is_last)
        is_garbled = isinstance(self._clock, ColumnClock) and self._clock.n_garbled
        if is_garbled and not self._fault_counts["garbled"] + self._fault_counts["time"]:
            self._fault_counts["time"] += 1
            notes.warn("a row's time is garbled; such rows are taken to follow the one before")
        return np.ascontiguousarray(found)
