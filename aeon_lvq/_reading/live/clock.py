"""The clock of a stream of rows: its rate, resampling by it, and the times of recent points."""

import math
from collections import deque
from contextlib import suppress
from dataclasses import replace

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.preprocessing.rates import target_rate
from aeon_lvq._reading.preprocessing.resampling import StreamResampler
from aeon_lvq._recordings.clock import (
    SECONDS_IN,
    format_time,
    is_pause,
    measure_rate,
    spread_repeats,
)
from aeon_lvq._recordings.clock_columns import ClockColumn, find_unit
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.buffers import TimeBuffer
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._recordings.tables.timestamps import as_floats, parse_timestamps

# Older points' times are worked out from the rate.
_KEPT_TIMES = 100_000


class LiveClock:
    def __init__(
        self, clock: ClockColumn, first: CellTable, request: ReadRequest, notes: Notes
    ) -> None:
        self._columns, self._options = clock.columns, request.options
        self._times: deque[float] = deque(maxlen=_KEPT_TIMES)
        self._count, self._elapsed, self._has_begun = 0, 0.0, False
        # The points before which the clock jumped, and by how many steps.
        self._jumps: deque[tuple[int, float]] = deque(maxlen=_KEPT_TIMES)
        # The first row's time may have lost its leading digits.
        cells = [self._cell(row) for row in first.rows[len(first.rows) > 2 :]]
        buffer = TimeBuffer(self._options, keeps_origin=False)
        buffer.add_cells(cells, lambda row: f"line {first.lines[row - len(cells)]}", False)
        self._unit, is_guess = find_unit(buffer, clock, slice(1000), self._options, notes)
        self._size = SECONDS_IN.get(self._unit or "s", 1)
        times = np.sort(buffer.interpretations()[0]) * self._size
        self._is_coarse = bool((np.diff(times) == 0).any())
        rate = None
        if self._unit and times[0] < times[-1]:
            rate = measure_rate(spread_repeats(times) if self._is_coarse else times)
        self._step = self._output_step = 1 / rate if rate else 0
        self._latest = times[0] - 2 * self._step
        recording = RawRecording(
            np.empty((1, len(times))), "the stream", rate=rate, time_unit=self._unit
        )
        target = target_rate(replace(recording, unit_is_guess=is_guess), request, notes)
        self._resampler = None
        if rate and target:
            self._resampler, self._output_step = StreamResampler(rate, target), 1 / target
            notes.warn(f"the rows come at {rate:.4g} Hz, and are resampled to {target:g} Hz")

    @property
    def has_rate(self) -> bool:
        return self._step > 0

    def _cell(self, row: list[str]) -> str:
        return " ".join(row[column].strip() for column in self._columns if column < len(row))

    def _seconds(self, row: list[str]) -> float:
        """A row's time. Where it cannot be read, it is one step on."""
        cell = self._cell(row)
        decimal = self._options.decimal or ("," if "," in cell else ".")
        with suppress(ValueError, ArithmeticError):
            keys = next(
                iter(parse_timestamps([cell], str, decimal, self._options.time_format).values())
            )
            if math.isfinite(seconds := as_floats(keys, str)[0][0] * self._size):
                return seconds
        return self._latest + self._step

    def push(self, values: Array, rows: list[list[str]], is_last: bool) -> Array:
        """The points that these rows settle, at the rate that is wanted."""
        times, steps = np.empty(len(rows)), np.empty(len(rows))
        for number, row in enumerate(rows):
            times[number] = seconds = self._seconds(row)
            steps[number], self._latest = seconds - self._latest, seconds
        if len(rows) and not self._has_begun:
            steps[0], self._has_begun = self._step, True
        points, sizes = self._count + np.arange(len(rows)), steps.copy()
        is_jump = (steps < 0) | is_pause(steps, self._step)
        if self._resampler:
            # Shorter gaps are filled in. Past a jump, the clock is taken to run on.
            steps[is_jump | (steps == 0) | self._is_coarse] = self._step
            elapsed = self._elapsed + np.cumsum(steps)
            self._elapsed = elapsed[-1] if len(rows) else self._elapsed
            points = np.ceil((elapsed - self._step) / self._output_step - 1e-3).astype(int)
            values, times = self._resampler.push(values, times, steps, is_last)
        elif not self._is_coarse:
            is_jump |= steps > 1.5 * self._step
        if self._step:
            found = zip(points[is_jump].tolist(), sizes[is_jump] / self._output_step, strict=True)
            self._jumps.extend(found)
        self._times.extend(times.tolist())
        self._count += len(times)
        return values

    def pop_jumps(self, least_steps: float) -> list[int]:
        found = []
        while self._jumps and self._jumps[0][0] < self._count:
            point, steps = self._jumps.popleft()
            if steps < 0 or steps > least_steps:
                found.append(point)
        return found

    def stamp(self, point: int) -> str | None:
        if not (self._unit and self._times):
            return None
        oldest = self._count - len(self._times)
        known = min(max(point, oldest), self._count - 1)
        return format_time(
            self._times[known - oldest] + (point - known) * self._output_step, self._unit
        )


class SteadyClock:
    """Stands in for the clock of rows that have none, but whose rate is stated."""

    def __init__(self, stated: float, rate: float) -> None:
        self._resampler, self._step, self._rate = StreamResampler(stated, rate), 1 / stated, rate

    def push(self, values: Array, rows: list[list[str]], is_last: bool) -> Array:
        steps = np.full(len(rows), self._step)
        return self._resampler.push(values, np.zeros(len(rows)), steps, is_last)[0]

    def pop_jumps(self, least_steps: float) -> list[int]:
        return []

    def stamp(self, point: int) -> str:
        return format_time(point / self._rate, "s")
