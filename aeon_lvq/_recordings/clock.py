"""The times of a recording's points: their rate, their pauses and their jumps."""

import math
from datetime import datetime, timedelta
from itertools import pairwise
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array

EPOCH = datetime(1970, 1, 1)
_SAMPLE = 100_000

SECONDS_IN = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}


def median_step(times: Array) -> float | None:
    """The median of the positive steps, or None if the clock never advances."""
    steps = np.diff(times[:_SAMPLE])
    steps = np.sort(steps[steps > 0])
    return float(steps[len(steps) // 2]) if len(steps) else None


def spread_repeats(times: Array) -> Array:
    """Replace repeated times by evenly rising ones.

    Times repeat when the clock is coarser than the rate, or when rows arrive in bursts.
    """
    knots = np.flatnonzero(np.diff(times)) + 1
    if len(knots) < 2:
        knots = np.array([0, *knots])
    step = (times[knots[-1]] - times[knots[0]]) / (knots[-1] - knots[0])
    rows = np.arange(len(times))
    beyond = rows - np.clip(rows, knots[0], knots[-1])
    return np.interp(rows, knots, times[knots]) + step * beyond


def is_pause(steps: Array, step: float) -> Array:
    """Whether each step is so long that the recording must have been paused."""
    return steps > max(100 * step, 2)


def is_jump(steps: Array | float, usual_step: float, max_gap: int) -> Any:
    """Whether each step of a clock goes back, or skips more than ``max_gap`` points."""
    return (steps < 0) | (steps > (max_gap + 1.5) * usual_step)


def split_at_jumps(times: Array | None, n_points: int, max_gap: int) -> list[tuple[int, int]]:
    """The start and the end of each span of points in which the clock does not jump."""
    jumps = []
    if times is not None and n_points > 2:
        steps = np.diff(times)
        # A coarse clock stands still for several points, and that is not a jump.
        usual = float(np.median(steps[steps > 0])) if (steps > 0).any() else math.inf
        jumps = (np.flatnonzero(is_jump(steps, usual, max_gap)) + 1).tolist()
    return list(pairwise([0, *jumps, n_points]))


def measure_rate(times: Array) -> float | None:
    """The rate in hertz, leaving out the steps that span lost rows or pauses."""
    times = times[:_SAMPLE]
    steps = times[1:] - times[:-1]
    if not len(steps):
        return None
    first, last = times.item(0), times.item(-1)
    step = (last - first) / len(steps)
    if np.count_nonzero(steps > 1.4 * step):
        median = float(np.sort(steps)[len(steps) // 2])
        is_regular = np.count_nonzero(abs(steps - median) < median / 4) >= 0.8 * len(steps)
        kept = steps < 1.6 * median if is_regular else ~is_pause(steps, median)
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

    @classmethod
    def measure(cls, times: Array, unit: str, unit_is_guess: bool) -> Self:
        """From the sorted times of some rows, in seconds. A clock that stands still has no rate."""
        if len(times) > 1 and times[0] == times[-1]:
            return cls(unit_is_guess=unit_is_guess)
        if np.count_nonzero(times[1:] == times[:-1]):
            times = spread_repeats(times)
        return cls(times, measure_rate(times), unit, unit_is_guess)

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
