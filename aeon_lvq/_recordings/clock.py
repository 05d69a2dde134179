"""The times of a recording's points: their rate, their pauses and their jumps."""

import math
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array

EPOCH = datetime(1970, 1, 1)
_SAMPLE = 100_000
# No step of up to this many seconds is a pause.
_PAUSE = 2.0
# A row that came late is this many steps behind at most.
LATE_STEPS = 10
# Rows in a packet.
SMALL_PACKET, _LARGEST_PACKET = 16, 1000

SECONDS_IN = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}
# By its kind, where a clock may go round: at midnight, or when 16 or 32 bits overflow.
WRAP_PERIODS = {"time of day": (86400,), "date": (), None: (2**16, 2**32)}


def unit_since_1970(time: float) -> str | None:
    """The unit in which a number is a date between 1998 and 2100, if there is one."""
    units = ("s", "ms", "us", "ns")
    return next((unit for unit in units if 0.9e9 < time * SECONDS_IN[unit] < 4.1e9), None)


def in_seconds(times: Array, unit: str) -> Array:
    """Times in a unit as seconds, in place."""
    if (size := SECONDS_IN.get(unit, 1)) != 1:
        # Dividing by 1000 is exact where multiplying by 0.001 is not.
        times /= round(1 / size) if size < 1 else 1 / size
    return times


def median_step(times: Array) -> float | None:
    """The median of the positive steps, or None if the clock never advances."""
    steps = np.diff(times[:_SAMPLE])
    steps = np.sort(steps[steps > 0])
    return float(steps[len(steps) // 2]) if len(steps) else None


def packet_starts(times: Array, max_gap: float = _PAUSE) -> Array | None:
    """The rows that start a packet, if rows were stamped on arrival, several at nearly one time.

    Steps of over ``max_gap`` are pauses, and say nothing about that.
    """
    steps = np.diff(times[:_SAMPLE])
    steps = steps[(steps >= 0) & (steps <= max_gap)]
    mean = steps.mean() if len(steps) else 0
    within = steps[steps <= mean]
    n_gaps = len(steps) - len(within)
    # Times that only repeat are a coarse clock's.
    if n_gaps < 2 or np.count_nonzero(within) < 0.1 * len(steps):
        return None
    # A long burst may be a short recording, so it must be far denser to count as a packet.
    size = len(steps) / n_gaps
    density = 30 if n_gaps == 2 else 3 if size <= SMALL_PACKET else 10
    if size > _LARGEST_PACKET or mean < density * within.mean():
        return None
    return np.flatnonzero(np.diff(times) > mean) + 1


def spread_evenly(times: Array, knots: Array) -> Array:
    """Keep the times of the rows ``knots``, and space the other rows evenly between them."""
    if len(knots) < 2:
        knots = np.array([0, *knots])
    known, sizes = times[knots], np.diff(knots)
    steps = np.diff(known) / sizes
    step, usual = (known[-1] - known[0]) / (knots[-1] - knots[0]), float(np.median(steps))
    paused = np.flatnonzero(is_pause(steps * sizes, usual) & (steps > 10 * usual) & (sizes > 1))
    if len(paused):
        # The rows before a pause must not be spread over it.
        step, lasts = usual, sizes[paused] - 1
        known = np.insert(known, paused + 1, known[paused] + usual * lasts)
        knots = np.insert(knots, paused + 1, knots[paused] + lasts)
    rows = np.arange(len(times))
    beyond = rows - np.clip(rows, knots[0], knots[-1])
    return np.interp(rows, knots, known) + step * beyond


def longest_usual_step(times: Array) -> float:
    """A step that few exceed. For rows that come in packets, it is that between two packets."""
    steps = np.diff(times[:_SAMPLE])
    return float(np.percentile(steps[steps > 0], 95)) if (steps > 0).any() else 0


def is_wrap(steps: Array | float, period: float, usual_step: float) -> Any:
    """Whether each step back is only that of a clock which goes round after ``period``."""
    forward = steps + period
    return (steps < 0) & (forward > 0) & (forward <= min(10 * usual_step, period / 20))


def is_pause(steps: Array, step: float) -> Array:
    """Whether each step is so long that the recording must have been paused."""
    return steps > max(100 * step, _PAUSE)


def is_jump(steps: Array | float, usual_step: float, max_gap: int) -> Any:
    """Whether each step of a clock goes back, or skips more than ``max_gap`` points."""
    return (steps < 0) | (steps > (max_gap + 1.5) * usual_step)


def split_at_jumps(times: Array | None, n_points: int, max_gap: int) -> list[tuple[int, int]]:
    """The start and the end of each span of points in which the clock does not jump."""
    if times is None or n_points <= 2:
        return [(0, n_points)]
    starts = []
    restarts = (np.flatnonzero(np.diff(times) < 0) + 1).tolist()
    for first, last in pairwise([0, *restarts, n_points]):
        # As in a file or a stream, steps are measured against the rate.
        clock = Clock.measure(np.asarray(times[first:last], float), "s", False)
        starts.append(first)
        if clock.times is not None and clock.rate:
            jumps = is_jump(np.diff(clock.times), 1 / clock.rate, max_gap)
            starts += (first + 1 + np.flatnonzero(jumps)).tolist()
    return list(pairwise([*starts, n_points]))


def _is_rounded(steps: Array, median: float) -> bool:
    """Whether double steps come at even intervals, as from a coarse clock and not from loss."""
    doubles = np.flatnonzero(abs(steps - 2 * median) < median / 4)
    intervals = np.diff(doubles)
    return bool(
        len(doubles) >= 5 and intervals.mean() < 100 and intervals.std() < intervals.mean() / 3
    )


def _is_resolution(step: float, unit: float) -> bool:
    """Whether a step is one ``unit``, or one of the last decimal that is written."""
    digits = -math.log10(step / unit)
    return digits > -0.1 and abs(digits - round(digits)) < 0.1


def measure_rate(times: Array, tick: float) -> float | None:
    """The rate in hertz, leaving out the steps that span lost rows or pauses.

    ``tick`` is the seconds in one unit of the clock.
    """
    times = times[:_SAMPLE]
    steps = times[1:] - times[:-1]
    if not len(steps):
        return None
    first, last = times.item(0), times.item(-1)
    step = (last - first) / len(steps)
    if np.count_nonzero(steps > 1.4 * step):
        median = float(np.sort(steps)[len(steps) // 2])
        is_regular = np.count_nonzero(abs(steps - median) < median / 4) >= 0.8 * len(steps)
        is_coarse = median > 0 and _is_resolution(median, tick) and _is_rounded(steps, median)
        longest = (2.5 if is_coarse else 1.6) * median
        kept = steps < longest if is_regular else ~is_pause(steps, median)
        step = float(steps[kept].mean())
    if not (step > 0 and 0 < 1 / step < math.inf):
        return None
    # Keep no more digits than the times have, so that 50 Hz is 50.
    noise = 2 * math.ulp(max(abs(first), abs(last))) / (step * len(steps))
    return float(f"{1 / step:.{min(6, max(3, int(-math.log10(noise + 1e-9))))}g}")


def max_jitter(times: Array) -> float:
    """The furthest that any time lies from an even grid, in steps."""
    if len(times) < 3:
        return 0
    even, step = np.linspace(times[0], times[-1], len(times), retstep=True)
    even -= times
    return float(max(even.max(), -even.min()) / step)


def format_time(seconds: float, unit: str | None) -> str:
    """Write a time as a file with that unit would, to the microsecond."""
    if unit in ("date", "time of day"):
        moment = EPOCH + timedelta(seconds=seconds)
        precision = "microseconds" if moment.microsecond % 1000 else "milliseconds"
        text = moment.isoformat(" ", precision if moment.microsecond else "seconds")
        return text if unit == "date" else text.partition(" ")[2]
    if unit == "ns":
        return str(round(seconds * 1e6) * 1000)
    size = SECONDS_IN[unit or "s"]
    text = f"{seconds / size:.{round(6 + math.log10(size))}f}"
    return text.rstrip("0").rstrip(".") if "." in text else text


class Clock(NamedTuple):
    """When the points of a recording were sampled. What is unknown is None."""

    # In seconds, rising. With a rate and no times, the points are even and start at 0.
    times: Array | None = None
    rate: float | None = None
    # How the source writes its times: a key of SECONDS_IN, "date" or "time of day".
    unit: str | None = None
    unit_is_guess: bool = False
    # The rows in a packet, if their times were spread because they came in packets.
    packet_size: int | None = None

    @classmethod
    def measure(cls, times: Array, unit: str, unit_is_guess: bool) -> Self:
        """From the sorted times of some rows, in seconds. A clock that stands still has no rate."""
        if len(times) > 1 and times[0] == times[-1]:
            return cls(unit_is_guess=unit_is_guess)
        packet_size = None
        if (knots := packet_starts(times)) is not None:
            times, packet_size = spread_evenly(times, knots), round(len(times) / (len(knots) + 1))
        elif np.count_nonzero(times[1:] == times[:-1]):
            # Times repeat when the clock is coarser than the rate.
            times = spread_evenly(times, np.flatnonzero(np.diff(times)) + 1)
        rate = measure_rate(times, SECONDS_IN.get(unit, 1))
        return cls(times, rate, unit, unit_is_guess, packet_size)

    def with_default_rate(self, rate: float | None) -> Self:
        return self if self.rate or not rate else self._replace(rate=rate)

    def seconds(self, n_points: int) -> Array | None:
        """The time of each point."""
        if self.times is None and self.rate:
            return np.arange(n_points) / self.rate
        return self.times

    def pauses(self) -> list[int]:
        """The points that follow a pause."""
        if self.times is None or self.rate is None:
            return []
        return (np.flatnonzero(is_pause(np.diff(self.times), 1 / self.rate)) + 1).tolist()

    def stamp(self, point: int) -> str | None:
        """The time of a point, or of the end, as its source would write it."""
        times, rate = self.times, self.rate
        if times is None:
            return None if rate is None else format_time(point / rate, self.unit)
        last = min(point, len(times) - 1)
        return format_time(float(times[last]) + ((point - last) / rate if rate else 0), self.unit)


NO_CLOCK = Clock()
