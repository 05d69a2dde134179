"""Which column of a file or a stream is the clock, and in what unit it counts."""

import re
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import ClockPlan
from aeon_lvq._reading.sniff.columns import Column, Columns, listed, places
from aeon_lvq._reading.sniff.keys import Keys
from aeon_lvq._reading.sniff.names import (
    is_ambiguous_time_name,
    is_counter_name,
    is_minutes_first,
    is_sensor_name,
    is_time_name,
    unit_from_name,
)
from aeon_lvq._reading.sniff.units import RECENT
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.timestamps import parse_as_floats
from aeon_lvq._recordings.clock import packet_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice

_MIN_ROWS = 8


class TimeSample(NamedTuple):
    """The first values of a column that may be a clock."""

    times: Array
    # "date" or "time of day"; None for plain numbers.
    kind: str | None

    @property
    def steps(self) -> Array:
        with np.errstate(all="ignore"):
            return np.diff(self.times)

    def is_monotonic(self) -> bool:
        steps = self.steps
        against = min((steps < 0).sum(), (steps > 0).sum())
        return bool(against <= 0.15 * len(steps) and (steps.any() or self.times[0] > 1e7))

    def rises_evenly(self) -> bool:
        steps = self.steps
        step = np.median(steps) if len(self.times) >= _MIN_ROWS else 0
        return bool(0 < step < np.inf and np.mean(abs(steps - step) <= step / 2) >= 0.85)

    def counts_on(self) -> bool:
        """Whether it goes up by one every few rows, as the number of a packet does."""
        rising = self.steps == 1
        return bool(rising.sum() >= _MIN_ROWS and np.mean(rising | (self.steps == 0)) > 0.98)

    def counts_round(self) -> bool:
        """Whether it goes up by one from row to row, and starts again from the same number."""
        wraps = (self.times[:-1] == self.times.max()) & (self.times[1:] == self.times.min())
        rising = self.steps == 1
        return bool(wraps.any() and np.mean(rising) > 0.6 and np.mean(rising | wraps) > 0.9)

    def is_fraction_of(self, other: "TimeSample") -> bool:
        """Whether it starts again with each of the other's seconds, as milliseconds do."""
        if len(self.times) != len(other.times) or not (self.steps < 0).any():
            return False
        # A pause, or midnight, may come between.
        both = np.count_nonzero((self.steps < 0) & (other.steps == 1))
        return bool(both >= 0.6 * np.count_nonzero((self.steps < 0) | (other.steps != 0)))

    def moves_with(self, other: "TimeSample") -> bool:
        if len(self.times) != len(other.times) or not other.steps.any():
            return False
        return bool(np.mean(np.sign(self.steps) == np.sign(other.steps)) >= 0.9)


def _sample_times(column: Column, time_format: str | None = None) -> TimeSample | None:
    """A column's values as times, or None if they cannot be read so."""
    if (
        column.n_numbers == len(column.cells)
        and not time_format
        and "," not in "".join(column.cells)
    ):
        return TimeSample(column.numbers, None)
    # Messages between the rows have no digits, and the first and last rows may be truncated.
    cells = [cell for cell in column.cells if any(map(str.isdigit, cell))]
    for decimal in ".," if 2 * len(cells) > len(column.cells) else "":
        for kept in (cells, cells[1:-1]) if len(cells) > 2 else (cells,):
            try:
                times, kind = parse_as_floats(kept, decimal, time_format)
            except (ValueError, ArithmeticError):
                continue
            return TimeSample(np.array(times), kind)
    return None


def is_increasing(column: Column) -> bool:
    sample = _sample_times(column)
    return sample is not None and bool((sample.steps > 0).all())


def counts_rows(column: Column) -> bool:
    sample = _sample_times(column)
    return sample is not None and bool((sample.steps == 1).all())


def _is_clock(name: str, sample: TimeSample, main: TimeSample | None) -> bool:
    if sample.kind is not None:
        return True
    if is_counter_name(name):
        return len(sample.times) > 2 and bool(np.mean(sample.steps == 1) > 0.6)
    follows_main = main is not None and sample.moves_with(main)
    return is_time_name(name) and (sample.is_monotonic() or follows_main)


def named_clocks(columns: list[Column], main: TimeSample | None = None) -> dict[Column, TimeSample]:
    """The columns that hold dates, or are named as a clock or a counter and behave as one."""
    found = {}
    for column in columns:
        name, middle = column.name, column.cells[len(column.cells) // 2]
        may_be = is_time_name(name) or is_counter_name(name) or not is_number(middle)
        if may_be and (sample := _sample_times(column)) and _is_clock(name, sample, main):
            found[column] = sample
    return found


def unnamed_clock(columns: list[Column]) -> Column | None:
    """One of the first columns, or the last, if it rises evenly while the others do not."""
    for column in (*columns[:3], columns[-1]) if columns[1:] else ():
        sample = None if is_sensor_name(column.name) else _sample_times(column)
        others = (other for other in columns if other is not column)
        if sample and sample.rises_evenly() and not all(map(is_increasing, others)):
            return column
    return None


def _best_clock(
    found: dict[Column, TimeSample], usual: Column | None, prefers_dates: bool
) -> list[Column]:
    """Of several clocks, the one that changes most often, with its date if it needs one.

    The time since a file's own start cannot place it beside another, hence ``prefers_dates``.
    """
    days = [
        c for c, each in found.items() if each.kind == "date" and not (each.times % 86400).any()
    ]

    def preference(column: Column) -> tuple[bool, bool, int, bool]:
        sample = found[column]
        moves = int(np.count_nonzero(sample.steps))
        is_dated = sample.kind is not None or sample.times[0] > RECENT[0]
        is_shared = prefers_dates and is_dated and moves > 0.9 * len(sample.steps)
        return not is_counter_name(column.name), bool(is_shared), moves, column is usual

    whole = [c for c in found if not any(map(found[c].is_fraction_of, found.values()))]
    best = max(whole, key=preference)
    return [days[0], best] if days and found[best].kind == "time of day" else [best]


def _warn_of_second_clocks(columns: list[Column], main: TimeSample | None, notes: Notes) -> None:
    """Warn of the channels that rise in step with the clock, or count rows or packets."""

    def is_suspect(column: Column) -> bool:
        sample = None if is_sensor_name(column.name) else _sample_times(column)
        if sample is None or len(sample.times) < _MIN_ROWS:
            return False
        if main is not None and sample.moves_with(main):
            # Where the clock stands still in a burst, moving with it is telling enough.
            if sample.rises_evenly() or np.mean(main.steps == 0) > 0.3:
                return True
            if packet_starts(sample.times, np.inf) is not None:
                return True
        return sample.counts_round() or (main is not None and sample.counts_on())

    if len(columns) > 1 and (found := list(filter(is_suspect, columns))):
        notes.warn(
            f"{listed(found)} may be a second clock or a counter, but is read as a channel; if it "
            "is none, name it in "
            + (advice(ignore_columns=...) + ", and if it is one, pass " + advice(channels=...))
        )


def _could_be_clock(sample: TimeSample) -> bool:
    """Whether values could be a clock's, though its rows may be out of order."""
    in_order = TimeSample(np.unique(sample.times), None)
    is_distinct = len(in_order.times) == len(sample.times)
    rises = np.mean(sample.steps > 0) > 0.65
    return bool(rises or sample.is_monotonic() or (is_distinct and in_order.rises_evenly()))


def _clock_plan(chosen: list[Column], options: ReadOptions, is_guess: bool) -> ClockPlan:
    first = chosen[0]
    heading, cell = f"{first.name} {first.unit}", first.cells[len(first.cells) // 2]
    if is_minutes_first(heading) and re.fullmatch(r"\d+:\d\d", cell) and not options.time_format:
        raise ValueError(
            f"{first} is headed as minutes and seconds, but a time such as {cell!r} is read as "
            "hours and minutes; pass " + advice(time_format="%M:%S")
        )
    dtype = "i8" if re.fullmatch(r"\d{16,19}", cell) else "f8"
    if options.time_format or len(chosen) > 1 or not is_number(cell):
        dtype = "O"
    unit = unit_from_name(heading)
    return ClockPlan(
        places(chosen), dtype, unit, not unit and is_counter_name(first.name), is_guess
    )


def sniff_clock(
    columns: Columns, keys: Keys, request: ReadRequest, channels_given: bool, notes: Notes
) -> ClockPlan | None:
    """Take all clocks and counters, and return the one to use."""
    options = request.options
    time, is_automatic = keys.time, options.time_column is None
    main = None if time is None else _sample_times(time, options.time_format)
    if time is not None and is_automatic and keys.case is None and not channels_given:
        is_ambiguous = is_ambiguous_time_name(time.name)
        if is_ambiguous and main and len(main.times) >= _MIN_ROWS and not _could_be_clock(main):
            columns.free = sorted([*columns.free, time], key=lambda column: column.place)
            time = main = None
    found = named_clocks(columns.free, main)
    if len(found) == len(columns.free) and not channels_given:
        # At least one column must be a channel, so only dates are certain to be clocks.
        found = {column: sample for column, sample in found.items() if sample.kind}
    chosen = [] if time is None or options.time_column == "none" else [time]
    is_guess = False
    if is_automatic and time is not None and main is not None:
        found[time] = main
    has_other = any(not is_counter_name(column.name) for column in found)
    if is_automatic and found and (time is None or main is not None or has_other):
        chosen = _best_clock(found, time, request.joins_sensors)
    elif is_automatic and time is None and (column := unnamed_clock(columns.free)):
        chosen, is_guess = [column], True
    columns.take([*found, *chosen])
    if chosen and is_automatic:
        what = f"the time is {' with '.join(map(str, chosen))}"
        override = advice(time_column="none" if is_guess else ...)
        notes.guess(what, override, sure=channels_given or not is_guess)
    for column in found if not channels_given else ():
        if column not in chosen:
            # Where ids divide a table, every other column of numbers is expected to be read.
            sure = bool(found[column].kind) or not (keys.case or options.id_column)
            what = f"{column} is a clock or a counter, and is no channel"
            notes.guess(what, advice(channels=...), sure=sure)
    if not channels_given:
        _warn_of_second_clocks(columns.free, found.get(chosen[0], main) if chosen else None, notes)
    return _clock_plan(chosen, options, is_guess) if chosen else None
