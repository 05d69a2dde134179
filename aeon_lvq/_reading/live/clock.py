"""The clock of a stream of rows: its rate, resampling by it, and the times of recent points."""

import copy
import math
from collections import deque
from contextlib import suppress

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.plan import ClockPlan
from aeon_lvq._reading.preprocessing.rates import target_rate
from aeon_lvq._reading.preprocessing.resampling import StreamResampler
from aeon_lvq._reading.sniff.units import sniff_unit
from aeon_lvq._reading.tables.buffers import TimeBuffer
from aeon_lvq._reading.tables.cells import try_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._reading.tables.timestamps import parse_as_floats
from aeon_lvq._recordings.clock import (
    LATE_STEPS,
    NO_CLOCK,
    SECONDS_IN,
    WRAP_PERIODS,
    Clock,
    format_time,
    is_jump,
    is_pause,
    is_wrap,
    longest_usual_step,
)
from aeon_lvq._recordings.metadata import needs_resampling
from aeon_lvq._recordings.notes import Notes

# This many recent times are kept. Older ones are worked out from the rate.
_KEPT_TIMES = 100_000
# Rows that seem this many times faster than a model's may be those of one packet.
_PACKET_SPEED = 5


class _Unwrapper:
    """Makes a clock that goes round run on, one time after another."""

    def __init__(self, kind: str | None, usual_step: float) -> None:
        self._periods, self._usual_step = WRAP_PERIODS[kind], usual_step
        self._last, self._offset = -math.inf, 0

    def __call__(self, time: float) -> float:
        for period in self._periods:
            self._offset += period * is_wrap(time - self._last, period, self._usual_step)
        self._last = time
        return time + self._offset


class ColumnClock:
    """The clock of a stream that has a time column. Its first rows give its unit and rate."""

    def __init__(
        self, clock: ClockPlan, first: CellTable, request: ReadRequest, notes: Notes
    ) -> None:
        self._columns, self._fraction, self._options = (
            clock.columns,
            clock.fraction,
            request.options,
        )
        self._times: deque[float] = deque(maxlen=_KEPT_TIMES)
        self._count, self._elapsed, self._has_begun = 0, 0.0, False
        # The values and the time of a row whose jump the next row is to confirm.
        self._held: tuple[Array, float] | None = None
        self.n_garbled = 0
        # The points that follow an unusual step of the clock, and that step in output points.
        self._jumps: deque[tuple[int, float]] = deque(maxlen=_KEPT_TIMES)
        # The first row's time may have lost its leading digits.
        cells = [self._cell(row) for row in first.rows[len(first.rows) > 2 :]]
        readable = [cell for cell in cells if not math.isnan(self._parse(cell))]
        cells = readable if len(readable) >= 0.8 * len(cells) else cells
        buffer = TimeBuffer(self._options, keeps_origin=False)
        buffer.add_cells(cells, lambda row: f"line {first.lines[row - len(cells)]}", False)
        self._unit, is_guess = sniff_unit(buffer, clock, slice(1000), request, notes)
        self._unit_seconds = SECONDS_IN.get(self._unit or "s", 1)
        written = buffer.interpretations()[0]
        if self._fraction:
            written = np.array(
                [time for row in first.rows if not math.isnan(time := self._time(row))]
            )
        self._unwrap = _Unwrapper(buffer.kind, longest_usual_step(written))
        unwrapped = map(copy.copy(self._unwrap), written.tolist())
        times = np.sort(list(unwrapped)) * self._unit_seconds
        measured = Clock.measure(times, self._unit, is_guess) if self._unit else NO_CLOCK
        self._is_coarse = bool(measured.packet_size or (np.diff(times) == 0).any())
        rate, expected = measured.rate, request.rate
        # A few rows may all lie in one packet, or in too few to tell how often packets come.
        self.needs_more_rows = times[0] == times[-1] and len(times) > 1
        if rate and expected and needs_resampling(rate, expected):
            self.needs_more_rows = self._is_coarse or rate > _PACKET_SPEED * expected
        self._step = self._output_step = 1 / rate if rate else 0
        self._latest = times[0] - 2 * self._step
        # The first rows cannot tell how even the rest will be, so only their rate decides.
        known = measured._replace(times=None).with_default_rate(request.stated_rate)
        target = target_rate(known, len(times), "the stream", request, notes)
        self._resampler = None
        if rate and target:
            self._resampler, self._output_step = StreamResampler(rate, target), 1 / target
            notes.warn(f"the rows come at {rate:.4g} Hz, and are resampled to {target:g} Hz")

    @property
    def has_rate(self) -> bool:
        return self._step > 0

    def _cell(self, row: list[str]) -> str:
        return " ".join(row[column].strip() for column in self._columns if column < len(row))

    def _parse(self, cell: str) -> float:
        """NaN if it is no time."""
        decimal = self._options.decimal or ("," if "," in cell else ".")
        with suppress(ValueError, ArithmeticError):
            (time,), _ = parse_as_floats([cell], decimal, self._options.time_format)
            return time if abs(time) < 1e100 else math.nan
        return math.nan

    def _time(self, row: list[str]) -> float:
        time = self._parse(self._cell(row))
        if self._fraction and row:
            column, size = self._fraction
            time += (try_number(row[column]) or 0) * size
        return time

    def _seconds(self, row: list[str]) -> float:
        time = self._time(row)
        return time if math.isnan(time) else self._unwrap(time) * self._unit_seconds

    def _is_far(self, seconds: float) -> bool:
        """Whether a time is further from the last than a late row or a packet would be."""
        step = seconds - self._latest
        is_gap = is_pause(step, self._step) if self._is_coarse else step > LATE_STEPS * self._step
        return bool(self._step and (is_gap or step < -LATE_STEPS * self._step))

    def _confirmed(
        self, values: Array, rows: list[list[str]], is_last: bool
    ) -> tuple[Array, Array, Array]:
        """The values, times and steps. A time that is unreadable, or stray, follows the last."""
        times, steps = list(map(self._seconds, rows)), []
        if self._held:
            values, times = np.hstack([self._held[0], values]), [self._held[1], *times]
            self._held = None
        for number, seconds in enumerate(times):
            is_far, following = self._is_far(seconds), times[number + 1 : number + 2]
            if is_far and not (following or is_last):
                values, self._held = values[:, :-1], (values[:, -1:], times.pop())
                break
            returns = following and following[0] > self._latest and not self._is_far(following[0])
            if math.isnan(seconds) or (is_far and returns):
                times[number], self.n_garbled = self._latest + self._step, self.n_garbled + 1
            steps.append(times[number] - self._latest)
            self._latest = times[number]
        return values, np.array(times), np.array(steps)

    def push(self, values: Array, rows: list[list[str]], is_last: bool) -> Array:
        """Take the values and the cells of some rows, and return the points that are ready."""
        values, times, steps = self._confirmed(values, rows, is_last)
        if len(steps) and not self._has_begun:
            steps[0], self._has_begun = self._step, True
        points, sizes = self._count + np.arange(len(steps)), steps.copy()
        may_jump = (steps < 0) | is_pause(steps, self._step)
        if self._resampler:
            # Shorter gaps are filled in. Past a jump, the clock is taken to run on.
            steps[may_jump | (steps == 0) | self._is_coarse] = self._step
            elapsed = self._elapsed + np.cumsum(steps)
            self._elapsed = elapsed[-1] if len(steps) else self._elapsed
            points = np.ceil((elapsed - self._step) / self._output_step - 1e-3).astype(int)
            values, times = self._resampler.push(values, times, steps, is_last)
        elif not self._is_coarse:
            may_jump |= steps > 1.5 * self._step
        if self._step:
            found = zip(points[may_jump].tolist(), sizes[may_jump] / self._output_step, strict=True)
            self._jumps.extend(found)
        self._times.extend(times.tolist())
        self._count += len(times)
        return values

    def pop_jumps(self, max_gap: int) -> list[int]:
        found = []
        while self._jumps and self._jumps[0][0] < self._count:
            point, steps = self._jumps.popleft()
            if is_jump(steps, 1, max_gap) and not -min(max_gap, LATE_STEPS) <= steps < 0:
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


class FixedRateClock:
    """The clock of a stream that has no time column, but whose rate the caller states."""

    def __init__(self, stated: float, rate: float) -> None:
        self._resampler, self._step, self._rate = StreamResampler(stated, rate), 1 / stated, rate

    def push(self, values: Array, rows: list[list[str]], is_last: bool) -> Array:
        steps = np.full(len(rows), self._step)
        return self._resampler.push(values, np.zeros(len(rows)), steps, is_last)[0]

    def pop_jumps(self, max_gap: int) -> list[int]:
        return []

    def stamp(self, point: int) -> str:
        return format_time(point / self._rate, "s")
