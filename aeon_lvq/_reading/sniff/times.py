"""Whether the first values of a column behave as those of a clock do."""

from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.sniff.columns import Column
from aeon_lvq._reading.tables.timestamps import parse_as_floats
from aeon_lvq._recordings.clock import unit_since_1970
from aeon_lvq._recordings.labels import run_starts

# Fewer steps than this say little about a column.
MIN_STEPS = 7
# What one unit of time may be in another.
_UNIT_RATIOS = np.append(1e3 ** np.arange(-3, 4), np.power.outer([60.0, 3600.0, 86400.0], [-1, 1]))


def _are_even(steps: Array) -> bool:
    """Whether most steps go forward, and nearly all of those by about as much."""
    forward = steps[steps > 0]
    if len(steps) < MIN_STEPS or len(forward) < 0.65 * len(steps):
        return False
    usual = np.median(forward)
    return bool(np.mean(abs(forward - usual) <= usual / 2) >= 0.85)


class Match(NamedTuple):
    """How a column follows from a clock."""

    # It never goes back while the clock advances.
    is_rising: bool = False
    # It is a straight line in the clock, to within a step.
    is_linear: bool = False
    # It advances as the same time would in some unit, give or take a clock's jitter.
    is_same_time: bool = False


def _match(times: Array, clock: Array) -> Match:
    if len(times) < 2 or not (np.ptp(times) and np.ptp(clock)):
        return Match()
    is_rising = np.mean(np.diff(times[np.lexsort([times, clock])]) < 0) < 0.02
    times, clock = times - times.mean(), clock - clock.mean()
    if not (slope := times @ clock / (clock @ clock)) > 0:
        return Match()
    misfit = np.percentile(abs(times - slope * clock), 90) / (slope * np.ptp(clock))
    # Either may be coarse, but a few levels would fit any line.
    slack = 0.03 + min(0.5 / min(len(np.unique(times)), len(np.unique(clock))), 0.07)
    has_unit = abs(np.log(slope / _UNIT_RATIOS)).min() < slack
    is_linear = len(times) > MIN_STEPS and misfit < 0.6 / len(times)
    return Match(bool(is_rising), bool(is_linear), bool(has_unit and misfit < slack))


@dataclass
class Times:
    """A value for each row, which is NaN if it is no time. ``series`` has each row's id."""

    values: Array
    # "date" or "time of day"; None for plain numbers.
    kind: str | None = None
    series: list[str] | None = None

    @cached_property
    def known(self) -> Array:
        return self.values[~np.isnan(self.values)]

    @cached_property
    def _ids(self) -> Array:
        """A number for the series of each known value."""
        if self.series is None:
            return np.zeros(len(self.known), int)
        return np.unique(self.series, return_inverse=True)[1][~np.isnan(self.values)]

    @cached_property
    def steps(self) -> Array:
        """From each row to the next of its series."""
        order = self._ids.argsort(kind="stable")
        return np.diff(self.known[order])[np.diff(self._ids[order]) == 0]

    @property
    def rises(self) -> bool:
        n_up, n_down = np.count_nonzero(self.steps > 0), np.count_nonzero(self.steps < 0)
        return bool(n_up > 0.65 * len(self.steps) or n_down <= 0.15 * len(self.steps) < n_up)

    @property
    def is_monotonic(self) -> bool:
        against = min(np.count_nonzero(self.steps < 0), np.count_nonzero(self.steps > 0))
        return bool(self.rises or against <= 0.15 * len(self.steps))

    @cached_property
    def rises_evenly(self) -> bool:
        return _are_even(self.steps) and bool(np.mean(self.steps > 0) >= 0.85)

    @property
    def is_regular(self) -> bool:
        """Whether the times lie on a grid, in whatever order the rows come."""
        moves = np.flatnonzero(self.steps)
        if len(moves) > MIN_STEPS and np.ptp(np.diff(moves)) == 0 and _are_even(self.steps[moves]):
            # Each time has as many rows.
            return True
        return _are_even(self.steps) or _are_even(-self.steps) or self._is_shuffled()

    def _is_shuffled(self) -> bool:
        """Whether no series has a value twice, where measurements as fine would have many so."""
        grid, sizes = np.unique(self.known), np.bincount(self._ids)
        if self.is_monotonic or len(set(zip(self._ids, self.known, strict=True))) < sizes.sum():
            return False
        n_pairs, n_places = sizes @ (sizes - 1) / 2, np.ptp(grid) / np.diff(grid).min()
        return bool(n_pairs > 4 * n_places or 2 * len(grid) <= sizes.sum())

    @property
    def counts_rows(self) -> bool:
        """Whether it goes up by one, but for rows that were lost, and for starting again."""
        steps = self.steps if self.rises else -self.steps
        return len(steps) > 1 and bool(np.mean(steps == 1) > 0.6 and np.mean(steps == 0) < 0.05)

    @property
    def is_dated(self) -> bool:
        """Whether it holds dates, or numbers as large as the time since 1970."""
        return bool(self.kind or (unit_since_1970(self.known[0]) and self.is_monotonic))

    def is_fraction_of(self, other: "Times") -> bool:
        """Whether it starts again with each of the other's seconds, as milliseconds do."""
        falls, steps = np.diff(self.values) < 0, np.diff(other.values)
        # A pause, or midnight, may come between.
        both = np.count_nonzero(falls & (steps == 1))
        is_slower = 2 * np.count_nonzero(steps == 0) >= len(steps)
        return bool(is_slower and both and both >= 0.6 * np.count_nonzero(falls | (abs(steps) > 0)))

    def match(self, clock: "Times") -> Match:
        """Over all rows, or over the longest run in which neither starts again."""
        are_known = ~np.isnan(self.values + clock.values)
        pairs = np.array([self.values, clock.values])[:, are_known]
        if (found := _match(*pairs)).is_same_time or pairs.shape[1] < 2:
            return found
        steps = np.diff(pairs)
        is_back = (steps * np.sign(np.sign(steps[1]).sum()) < 0).any(axis=0)
        runs = np.split(pairs, run_starts(np.append(0, is_back.cumsum()))[1:], axis=1)
        longest = max(runs, key=np.size)
        is_long = longest.shape[1] > max(MIN_STEPS, pairs.shape[1] / 2 / len(runs))
        if is_long and 1 < len(runs) < pairs.shape[1] / MIN_STEPS:
            # Any column rises within such a run.
            return _match(*longest)._replace(is_rising=found.is_rising)
        return found


def times_in(
    column: Column, ids: Column | None = None, time_format: str | None = None
) -> Times | None:
    """A column's values as times, or None if they cannot be read so."""
    series, cells = ids.cells if ids else None, column.cells
    if column.n_numbers == len(cells) and not time_format:
        return Times(column.numbers.clip(-1e100, 1e100), None, series)
    # Messages between the rows have no digits, and the first and last rows may be truncated.
    rows = [row for row, cell in enumerate(cells) if any(map(str.isdigit, cell))]
    for decimal in ".," if 2 * len(rows) > len(cells) else "":
        for kept in (rows, rows[1:-1] or rows):
            with suppress(ValueError, ArithmeticError):
                values = np.full(len(cells), np.nan)
                values[kept], kind = parse_as_floats([cells[k] for k in kept], decimal, time_format)
                return Times(values.clip(-1e100, 1e100), kind, series)
    return None


def is_increasing(column: Column) -> bool:
    times = times_in(column)
    return times is not None and bool((times.steps > 0).all())


def numbers_rows(column: Column) -> bool:
    times = times_in(column)
    return times is not None and bool((times.steps == 1).all())
