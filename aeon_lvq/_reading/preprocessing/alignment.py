"""Joining signals that have clocks of their own into one recording."""

from dataclasses import replace

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.preprocessing.resampling import interpolate
from aeon_lvq._recordings.clock import NO_CLOCK, SECONDS_IN, Clock
from aeon_lvq._recordings.metadata import needs_resampling
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted

# No values are made up for a gap of more steps than this.
_MAX_GAP = 10
# Without clocks, the parts may differ in length by this share.
_MAX_EXCESS = 0.02


def _by_row(parts: dict[str, RawRecording], notes: Notes) -> RawRecording:
    lengths = {name: part.n_points for name, part in parts.items()}
    n_points = min(lengths.values())
    if max(lengths.values()) > n_points * (1 + _MAX_EXCESS) + 1:
        sizes = ", ".join(f"{name} has {length:,}" for name, length in lengths.items())
        raise ValueError(
            "the sensors cannot be joined, as not all have a clock and their rows differ "
            f"({sizes}); pass "
            + advice(time_column=...)
            + " or "
            + advice(time_unit=...)
            + ", or pick one sensor with "
            + advice(path_pattern=...)
        )
    notes.warn(
        "the files come from different sensors, and not all have a clock, so they are joined "
        "row by row; if they did not start together, pick one sensor with "
        + advice(path_pattern=...)
    )
    clock = next((part.clock for part in parts.values() if part.clock.rate), NO_CLOCK)
    return replace(
        next((part for part in parts.values() if part.label_runs), next(iter(parts.values()))),
        values=np.vstack([part.values[:, :n_points] for part in parts.values()]),
        clock=clock if clock.times is None else clock._replace(times=clock.times[:n_points]),
    )


def _shared_points(grid: Array, clocks: dict[str, tuple[Array, float]], notes: Notes) -> Array:
    """Which points of the grid all the parts have values for. A clock is its times and its step."""
    start = max(times[0] for times, _ in clocks.values())
    end = min(times[-1] for times, _ in clocks.values())
    slack = 1e-3 * min(step for _, step in clocks.values())
    shared = (start - slack <= grid) & (grid <= end + slack)
    spans = ", ".join(f"{name} {t[0]:.6g} to {t[-1]:.6g}" for name, (t, _) in clocks.items())
    if not shared.any():
        raise ValueError(
            f"the sensors share no time (in seconds: {spans}); if they started together at one "
            "rate, pass " + advice(time_column="none")
        )
    longest = max(times[-1] - times[0] for times, _ in clocks.values())
    if 2 * shared.sum() < len(grid) or 2 * (end - start) < longest:
        notes.warn(
            f"the sensors share under half of the take (in seconds: {spans}), and the rest is "
            "left out"
        )
    for name, (times, step) in clocks.items():
        after = np.searchsorted(times, grid).clip(1, len(times) - 1)
        nearest = np.minimum(abs(grid - times[after - 1]), abs(times[after] - grid))
        in_gap = shared & (times[after] - times[after - 1] > _MAX_GAP * step) & (nearest > step)
        if in_gap.any():
            notes.warn(f"left out {counted(int(in_gap.sum()), 'point')} in a gap of {name}")
            shared &= ~in_gap
    return shared


def _in_one_unit(parts: dict[str, RawRecording], notes: Notes) -> dict[str, RawRecording]:
    """A slow sensor's large steps suggest a finer unit than the take's clock has."""
    lead = max(parts, key=lambda name: parts[name].n_points)
    main, parts = parts[lead].clock, dict(parts)
    if main.times is None or main.unit not in SECONDS_IN:
        return parts
    for name, part in parts.items():
        clock = part.clock
        if clock.times is None or not clock.unit_is_guess or clock.unit in (main.unit, None):
            continue
        factor = SECONDS_IN[main.unit] / SECONDS_IN[clock.unit]
        shortfall = np.ptp(main.times) / np.ptp(clock.times)
        if abs(np.log(shortfall / factor)) < abs(np.log(shortfall)):
            parts[name] = replace(part, clock=Clock.measure(clock.times * factor, main.unit, True))
            notes.guess(
                f"the clock of {name} counts in {main.unit}, like {lead}'s",
                advice(time_unit=...),
                sure=True,
            )
    return parts


def align(parts: dict[str, RawRecording], notes: Notes, *, crop: bool = True) -> RawRecording:
    """The channels of all the parts, in order, at the times of the fastest.

    With ``crop``, only the span that they share is kept. The channels get no names.
    """
    if len(parts) == 1:
        return replace(*parts.values())
    if not all(part.clock.rate for part in parts.values()):
        return _by_row(parts, notes)
    parts = _in_one_unit(parts, notes)
    rates = {name: part.clock.rate or 0 for name, part in parts.items()}
    fastest = next(name for name in parts if not needs_resampling(rates[name], max(rates.values())))
    seconds = {name: np.asarray(part.seconds()) for name, part in parts.items()}
    # Counted from the take's start, dates keep their precision.
    origin = seconds[fastest][0]
    clocks = {name: (seconds[name] - origin, 1 / rates[name]) for name in parts}
    grid = clocks[fastest][0]
    kept = _shared_points(grid, clocks, notes) if crop else np.ones(len(grid), bool)
    check_memory(24 * len(grid) * sum(len(part.values) for part in parts.values()))
    values, runs = [], None
    for name, part in parts.items():
        times, step = clocks[name]
        if np.array_equal(times, grid):
            values.append(part.values[:, kept])
        elif len(times) == 1:
            values.append(part.values.repeat(kept.sum(), axis=1))
        else:
            values.append(interpolate(part.values, times, np.maximum(grid[kept], times[0]), step))
        if part.label_runs and runs is None:
            starts, _, labels = zip(*part.label_spans(), strict=True)
            points = np.searchsorted(grid[kept], times[list(starts)] - 1e-3 * step).tolist()
            runs = list(dict(zip([0, *points[1:]], labels, strict=True)).items())
    clock = parts[fastest].clock
    return replace(
        next((part for part in parts.values() if part.label_runs), parts[fastest]),
        values=np.vstack(values),
        label_runs=runs,
        clock=clock
        if clock.times is None and kept.all()
        else clock._replace(times=seconds[fastest][kept]),
    )


def join_signals(
    parts: dict[str, RawRecording], units: dict[str, str], notes: Notes
) -> RawRecording:
    """The signals of one file, which start together and each have a rate."""
    if len({part.clock.rate for part in parts.values()}) > 1:
        notes.guess(
            "slower signals are interpolated to the rate of the fastest",
            advice(channels=...),
            sure=True,
        )
    recording = align(parts, notes, crop=False)
    recording.channels, recording.units = tuple(parts), units
    return recording
