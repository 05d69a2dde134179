"""What a clock's readings mean: their unit, the rate, the pauses."""

import math
from datetime import datetime, timedelta

import numpy as np

from aeon_lvq._kernels.arrays import Array

EPOCH = datetime(1970, 1, 1)
_SAMPLE = 100_000

SECONDS_IN = {"s": 1.0, "ms": 1e-3, "us": 1e-6, "ns": 1e-9, "min": 60.0, "h": 3600.0, "d": 86400.0}


def median_step(ticks: Array) -> float | None:
    """The median of the positive steps, or None if the clock never advances."""
    steps = np.diff(ticks[:_SAMPLE])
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


def pauses(times: Array, rate: float) -> list[int]:
    """The points before which the clock ran on for long, with no rows."""
    return (np.flatnonzero(is_pause(np.diff(times), 1 / rate)) + 1).tolist()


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


def stamp(times: Array | None, rate: float | None, unit: str | None, point: int) -> str | None:
    """The time of a point, or of the end, as its file would write it."""
    if times is None:
        return None if rate is None else format_time(point / rate, unit)
    last = min(point, len(times) - 1)
    return format_time(float(times[last]) + ((point - last) / rate if rate else 0), unit)
