"""Which column of a file or a stream is the clock, and in what unit it counts."""

import re
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import SECONDS_IN, SMALL_PACKET, median_step, packet_starts
from aeon_lvq._recordings.column_names import (
    is_ambiguous_time_name,
    is_counter_name,
    is_minutes_first,
    is_sensor_name,
    is_time_name,
    unit_from_name,
)
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.buffers import TimeBuffer
from aeon_lvq._recordings.tables.cells import is_number
from aeon_lvq._recordings.tables.columns import Columns, Roles
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._recordings.tables.timestamps import parse_as_floats

_MIN_ROWS = 8

# The seconds since 1970 of the years 1998 and 2100.
_RECENT = (0.9e9, 4.1e9)
# The seconds between the rows of a slow logger.
_USUAL_STEPS = (2, 5, 10, 15, 20, 30, 60, 120, 300)


class ClockColumn(NamedTuple):
    """The column of a table that serves as its clock."""

    # One column, or a date's and a time of day's.
    columns: tuple[int, ...]
    # How NumPy is to parse it: as a float, a whole number too long for a float, or text.
    dtype: str
    # What its name says: a unit, or that it only counts the rows.
    unit: str | None
    is_count: bool
    # Whether only its values suggest that it is a clock.
    is_guess: bool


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


def _sample_times(
    table: CellTable, column: int, time_format: str | None = None
) -> TimeSample | None:
    """A column's values as times, or None if they cannot be read so."""
    # Messages between the rows have no digits, and the first and last rows may be truncated.
    cells = [cell for cell in table.column(column) if any(map(str.isdigit, cell))]
    for decimal in ".," if 2 * len(cells) > len(table.rows) else "":
        for kept in (cells, cells[1:-1]) if len(cells) > 2 else (cells,):
            try:
                times, kind = parse_as_floats(kept, decimal, time_format)
            except (ValueError, ArithmeticError):
                continue
            return TimeSample(np.array(times), kind)
    return None


def is_increasing(table: CellTable, column: int) -> bool:
    """Whether a column rises from each row to the next."""
    sample = _sample_times(table, column)
    return sample is not None and bool((sample.steps > 0).all())


def _is_clock(name: str, sample: TimeSample, main: TimeSample | None) -> bool:
    if sample.kind is not None:
        return True
    if is_counter_name(name):
        return len(sample.times) > 2 and bool(np.mean(sample.steps == 1) > 0.6)
    follows_main = main is not None and sample.moves_with(main)
    return is_time_name(name) and (sample.is_monotonic() or follows_main)


def named_clocks(
    table: CellTable, columns: Columns, main: TimeSample | None = None
) -> dict[int, TimeSample]:
    """The columns left that hold dates, or are named as a clock or a counter and behave as one."""
    found = {}
    for column in columns.left:
        name, cells = columns.name(column), table.column(column)
        may_be = (
            is_time_name(name) or is_counter_name(name) or not is_number(cells[len(cells) // 2])
        )
        if may_be and (sample := _sample_times(table, column)) and _is_clock(name, sample, main):
            found[column] = sample
    return found


def unnamed_clock(table: CellTable, columns: Columns) -> int | None:
    """One of the first columns, or the last, if it rises evenly while the others do not."""
    if len(columns.left) < 2:
        return None
    for column in (*columns.left[:3], columns.left[-1]):
        sample = None if is_sensor_name(columns.name(column)) else _sample_times(table, column)
        others = (other for other in columns.left if other != column)
        if sample and sample.rises_evenly() and not all(is_increasing(table, c) for c in others):
            return column
    return None


def counts_rows(table: CellTable, column: int) -> bool:
    sample = _sample_times(table, column)
    return sample is not None and bool((sample.steps == 1).all())


def _best_clock(
    found: dict[int, TimeSample], columns: Columns, usual: int | None, prefers_dates: bool
) -> tuple[int, ...]:
    """Of several clocks, the one that changes most often, with its date if it needs one.

    The time since a file's own start cannot place it beside another, hence ``prefers_dates``.
    """
    days = [
        c for c, each in found.items() if each.kind == "date" and not (each.times % 86400).any()
    ]
    hours = [c for c, each in found.items() if each.kind == "time of day"]

    def preference(column: int) -> tuple[bool, bool, int, bool]:
        sample = found[column]
        moves = int(np.count_nonzero(sample.steps))
        is_dated = sample.kind is not None or sample.times[0] > _RECENT[0]
        is_shared = prefers_dates and is_dated and moves > 0.9 * len(sample.steps)
        return not is_counter_name(columns.name(column)), bool(is_shared), moves, column == usual

    whole = [c for c in found if not any(map(found[c].is_fraction_of, found.values()))]
    best = max(whole, key=preference)
    return (days[0], best) if days and best in hours else (best,)


def _dtype(table: CellTable, chosen: tuple[int, ...], options: ReadOptions) -> str:
    cell = table.column(chosen[0])[len(table.rows) // 2]
    if options.time_format or len(chosen) > 1 or not is_number(cell):
        return "O"
    return "i8" if re.fullmatch(r"\d{16,19}", cell) else "f8"


def _warn_of_second_clocks(
    table: CellTable, columns: Columns, main: TimeSample | None, notes: Notes
) -> None:
    """Warn of the channels that rise in step with the clock, or count rows or packets."""

    def is_suspect(column: int) -> bool:
        sample = None if is_sensor_name(columns.name(column)) else _sample_times(table, column)
        if sample is None or len(sample.times) < _MIN_ROWS:
            return False
        if main is not None and sample.moves_with(main):
            # Where the clock stands still in a burst, moving with it is telling enough.
            if sample.rises_evenly() or np.mean(main.steps == 0) > 0.3:
                return True
            if packet_starts(sample.times, np.inf) is not None:
                return True
        return sample.counts_round() or (main is not None and sample.counts_on())

    if len(columns.left) > 1 and (found := list(filter(is_suspect, columns.left))):
        notes.warn(
            f"{' and '.join(map(columns.describe, found))} may be a second clock or a counter, "
            "but is read as a channel; if it is none, name it in ignore_columns, and if it is "
            "one, pass channels"
        )


def _could_be_clock(sample: TimeSample) -> bool:
    """Whether values could be a clock's, though its rows may be out of order."""
    in_order = TimeSample(np.unique(sample.times), None)
    is_distinct = len(in_order.times) == len(sample.times)
    rises = np.mean(sample.steps > 0) > 0.65
    return bool(rises or sample.is_monotonic() or (is_distinct and in_order.rises_evenly()))


def choose_clock(
    table: CellTable,
    columns: Columns,
    roles: Roles,
    units: list[str],
    request: ReadRequest,
    channels_given: bool,
    notes: Notes,
) -> ClockColumn | None:
    """Remove all clocks and counters from ``columns.left``, and return the one to use."""
    options = request.options
    time, is_automatic = roles.time, options.time_column is None
    main = None if time is None else _sample_times(table, time, options.time_format)
    if time is not None and is_automatic and roles.case is None and not channels_given:
        is_ambiguous = is_ambiguous_time_name(columns.name(time))
        if is_ambiguous and main and len(main.times) >= _MIN_ROWS and not _could_be_clock(main):
            columns.left = sorted([*columns.left, time])
            time = main = None
    found = named_clocks(table, columns, main)
    if len(found) == len(columns.left) and not channels_given:
        # At least one column must be a channel, so only dates are certain to be clocks.
        found = {column: sample for column, sample in found.items() if sample.kind}
    chosen: tuple[int, ...] = () if time is None or options.time_column == "none" else (time,)
    is_guess = False
    if is_automatic and time is not None and main is not None:
        found[time] = main
    has_other = any(not is_counter_name(columns.name(column)) for column in found)
    if is_automatic and found and (time is None or main is not None or has_other):
        chosen = _best_clock(found, columns, time, request.joins_sensors)
    elif is_automatic and time is None and (column := unnamed_clock(table, columns)) is not None:
        chosen, is_guess = (column,), True
    columns.left = [column for column in columns.left if column not in (*found, *chosen)]

    if chosen and is_automatic:
        what = f"the time is {' with '.join(map(columns.describe, chosen))}"
        notes.guess(
            what,
            "time_column='none'" if is_guess else "time_column",
            doubtful=is_guess and not channels_given,
        )
    for column in found if not channels_given else ():
        if column not in chosen:
            notes.guess(
                f"{columns.describe(column)} is a clock or a counter, and is no channel",
                "channels",
                # Where ids divide a table, every other column of numbers is expected to be read.
                doubtful=bool(roles.case is not None or options.id_column)
                and not found[column].kind,
            )
    if not channels_given:
        main = found.get(chosen[0], main) if chosen else None
        _warn_of_second_clocks(table, columns, main, notes)
    if not chosen:
        return None
    name = columns.name(chosen[0])
    heading = " ".join([name, *units[chosen[0] : chosen[0] + 1]])
    unit, cell = unit_from_name(heading), table.column(chosen[0])[-1]
    is_misread = is_minutes_first(heading) and re.fullmatch(r"\d+:\d\d", cell)
    if is_misread and not options.time_format:
        raise ValueError(
            f"{columns.describe(chosen[0])} is headed as minutes and seconds, but a time such "
            f"as {cell!r} is read as hours and minutes; pass time_format='%M:%S'"
        )
    is_count = unit is None and is_counter_name(name)
    return ClockColumn(chosen, _dtype(table, chosen, options), unit, is_count, is_guess)


def guess_unit(times: Array, origin: int = 0) -> tuple[str | None, bool]:
    """The unit of a clock whose name gives none, and whether another is as likely.

    The unit is None for a count of rows, or for a clock that stands still.
    """
    if (step := median_step(times)) is None:
        return None, False
    first, repeats = times[0] + origin, bool((times[1:] == times[:-1]).any())
    knots = packet_starts(times, np.inf)
    if knots is not None and len(times) <= SMALL_PACKET * (len(knots) + 1):
        step, repeats = float(np.median(np.diff(times[knots]) / np.diff(knots))), True
    for unit in ("s", "ms", "us", "ns"):
        seconds = step * SECONDS_IN[unit]
        # The time since a device started can be as large as a date, but then its step is unusual.
        is_usual = seconds <= 60 or abs(seconds - 60 * round(seconds / 60)) < 1e-6
        if _RECENT[0] < first * SECONDS_IN[unit] < _RECENT[1] and is_usual:
            return unit, False
    is_round = any(abs(step * SECONDS_IN["d"] / seconds - 1) < 0.01 for seconds in _USUAL_STEPS)
    if 30_000 < first < 60_000 and (step < 2e-5 or is_round):
        # A spreadsheet's days since 1900.
        return "d", True
    if step == 1 and not repeats:
        return None, False
    if step < 1.5:
        return "s", step > 0.5
    return "ms" if step < 1.5e3 else "us" if step < 1.5e6 else "ns", True


def find_unit(
    times: TimeBuffer, clock: ClockColumn, rows: slice | Array, options: ReadOptions, notes: Notes
) -> tuple[str | None, bool]:
    """The clock's unit, None if it gives no rate, and whether another unit is as likely."""
    sample, *others = (each[rows] for each in times.interpretations())
    if times.kind:
        # The dates 01/01 and 01/02 may be a day or a month apart, and then they give no rate.
        is_plain = all(np.array_equal(np.diff(sample), np.diff(other)) for other in others)
        return times.kind if is_plain else None, False
    if options.time_unit or clock.unit:
        return options.time_unit or clock.unit, False
    if not (np.diff(sample) > 0).any():
        return None, False
    unit, is_guess = guess_unit(sample, times.origin)
    if unit is None or clock.is_count:
        notes.guess("the time only counts the rows, so the rate is unknown", "time_unit")
        return None, False
    notes.guess(f"the clock counts in {unit}", "time_unit")
    return unit, is_guess
