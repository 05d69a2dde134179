"""Finding a table's clock, and keeping its other clocks and counters out of the channels."""

import re
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import SECONDS_IN, usual_step
from aeon_lvq._recordings.column_names import (
    named_unit,
    names_a_count,
    names_a_sensor,
    names_a_time,
    simplified,
)
from aeon_lvq._recordings.options import Options
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.buffers import Ticks
from aeon_lvq._recordings.tables.cells import is_number
from aeon_lvq._recordings.tables.columns import Columns, Roles
from aeon_lvq._recordings.tables.table import Table
from aeon_lvq._recordings.tables.timestamps import as_floats, time_keys

# Usual names of the time that a thermometer or a step counter may have too.
_SHARED_NAMES = ("t", "step", "times")
_MIN_ROWS = 8

# The seconds since 1970 of the years 1998 and 2100.
_RECENT = (0.9e9, 4.1e9)


class Clock(NamedTuple):
    # One column, or a date's and a time of day's.
    columns: tuple[int, ...]
    # How NumPy is to parse it: as a float, a whole number too long for a float, or text.
    dtype: str
    # The unit that its name gives, or whether that says that it counts rows.
    unit: str | None
    is_count: bool
    # Whether only its values suggest that it is a clock.
    is_guess: bool


class _Sample(NamedTuple):
    ticks: Array
    # "date" or "time of day"; None for plain numbers.
    kind: str | None

    @property
    def steps(self) -> Array:
        with np.errstate(all="ignore"):
            return np.diff(self.ticks)

    def runs_one_way(self) -> bool:
        steps = self.steps
        against = min((steps < 0).sum(), (steps > 0).sum())
        return bool(against <= 0.15 * len(steps) and (steps.any() or self.ticks[0] > 1e7))

    def rises_evenly(self) -> bool:
        steps = self.steps
        step = np.median(steps) if len(self.ticks) >= _MIN_ROWS else 0
        return bool(0 < step < np.inf and np.mean(abs(steps - step) <= step / 2) >= 0.85)

    def keeps_pace(self, other: "_Sample") -> bool:
        if len(self.ticks) != len(other.ticks) or not other.steps.any():
            return False
        return bool(np.mean(np.sign(self.steps) == np.sign(other.steps)) >= 0.9)


def _sample(table: Table, column: int, time_format: str | None = None) -> _Sample | None:
    # A message between the rows, or a torn row, is no part of the clock.
    cells = [cell for cell in table.column(column) if any(map(str.isdigit, cell))]
    for decimal in ".," if 2 * len(cells) > len(table.rows) else "":
        for kept in (cells, cells[1:-1]) if len(cells) > 2 else (cells,):
            try:
                keys = next(iter(time_keys(kept, str, decimal, time_format).values()))
                ticks, kind = as_floats(keys, str)
            except (ValueError, ArithmeticError):
                continue
            return _Sample(np.array(ticks), kind)
    return None


def advances(table: Table, column: int) -> bool:
    """Whether a column rises from each row to the next."""
    sample = _sample(table, column)
    return sample is not None and bool((sample.steps > 0).all())


def _is_clock(name: str, sample: _Sample, main: _Sample | None) -> bool:
    if sample.kind is not None:
        return True
    if names_a_count(name):
        return len(sample.ticks) > 2 and bool(np.mean(sample.steps == 1) > 0.6)
    keeps_pace = main is not None and sample.keeps_pace(main)
    return names_a_time(name) and (sample.runs_one_way() or keeps_pace)


def named_clocks(table: Table, columns: Columns, main: _Sample | None = None) -> dict[int, _Sample]:
    """The columns left that hold dates, or are named as a clock or a counter and behave as one."""
    found = {}
    for column in columns.left:
        name, cells = columns.name(column), table.column(column)
        may_be = names_a_time(name) or names_a_count(name) or not is_number(cells[len(cells) // 2])
        if may_be and (sample := _sample(table, column)) and _is_clock(name, sample, main):
            found[column] = sample
    return found


def unnamed_clock(table: Table, columns: Columns) -> int | None:
    """One of the first columns, or the last, if it rises evenly while the others do not."""
    if len(columns.left) < 2:
        return None
    for column in (*columns.left[:3], columns.left[-1]):
        sample = None if names_a_sensor(columns.name(column)) else _sample(table, column)
        others = (other for other in columns.left if other != column)
        if sample and sample.rises_evenly() and not all(advances(table, c) for c in others):
            return column
    return None


def counts_rows(table: Table, column: int) -> bool:
    sample = _sample(table, column)
    return sample is not None and bool((sample.steps == 1).all())


def _best(found: dict[int, _Sample], columns: Columns, usual: int | None) -> tuple[int, ...]:
    days = [
        c for c, each in found.items() if each.kind == "date" and not (each.ticks % 86400).any()
    ]
    hours = [c for c, each in found.items() if each.kind == "time of day"]

    def merit(column: int) -> tuple[bool, int, bool]:
        moves = int(np.count_nonzero(found[column].steps))
        return not names_a_count(columns.name(column)), moves, column == usual

    best = max(found, key=merit)
    return (days[0], best) if days and best in hours else (best,)


def _dtype(table: Table, chosen: tuple[int, ...], options: Options) -> str:
    cell = table.column(chosen[0])[len(table.rows) // 2]
    if options.time_format or len(chosen) > 1 or not is_number(cell):
        return "O"
    return "i8" if re.fullmatch(r"\d{16,19}", cell) else "f8"


def _warn_of_lookalikes(table: Table, columns: Columns, main: _Sample, notes: Notes) -> None:
    for column in columns.left if len(columns.left) > 1 and len(main.ticks) >= _MIN_ROWS else ():
        sample = None if names_a_sensor(columns.name(column)) else _sample(table, column)
        if sample and sample.keeps_pace(main) and sample.rises_evenly():
            notes.warn(
                f"{columns.describe(column)} rises like a second clock, and is read as a channel; "
                "if it is none, name it in ignore_columns, and if it is one, pass channels"
            )


def choose_clock(
    table: Table,
    columns: Columns,
    roles: Roles,
    units: list[str],
    options: Options,
    is_picked: bool,
    notes: Notes,
) -> Clock | None:
    """Take all clocks and counters out of ``columns.left``, and return the one to go by."""
    time, is_free = roles.time, options.time_column is None
    main = None if time is None else _sample(table, time, options.time_format)
    if time is not None and is_free and roles.case is None and not is_picked:
        is_shared = simplified(columns.name(time)) in _SHARED_NAMES
        if is_shared and main and len(main.ticks) >= _MIN_ROWS and not _could_order(main):
            columns.left = sorted([*columns.left, time])
            time = main = None
    found = named_clocks(table, columns, main)
    if len(found) == len(columns.left) and not is_picked:
        # Something has to be the signal.
        found = {column: sample for column, sample in found.items() if sample.kind}
    chosen: tuple[int, ...] = () if time is None or options.time_column == "none" else (time,)
    is_guess = False
    if is_free and time is not None and main is not None:
        found[time] = main
    has_other = any(not names_a_count(columns.name(column)) for column in found)
    if is_free and found and (time is None or main is not None or has_other):
        chosen = _best(found, columns, time)
    elif is_free and time is None and (column := unnamed_clock(table, columns)) is not None:
        chosen, is_guess = (column,), True
    columns.left = [column for column in columns.left if column not in (*found, *chosen)]

    if chosen and is_free:
        what = f"the time is {' with '.join(map(columns.describe, chosen))}"
        notes.guess(
            what,
            "time_column='none'" if is_guess else "time_column",
            doubtful=is_guess and not is_picked,
        )
    for column in found if not is_picked else ():
        if column not in chosen:
            notes.guess(
                f"{columns.describe(column)} is a clock or a counter, and is no channel",
                "channels",
                # Where ids divide a table, every other column of numbers is expected to be read.
                doubtful=bool(roles.case is not None or options.id_column)
                and not found[column].kind,
            )
    if not chosen:
        return None
    if not is_picked and (main := found.get(chosen[0], main)):
        _warn_of_lookalikes(table, columns, main, notes)
    name = columns.name(chosen[0])
    unit = named_unit(" ".join([name, *units[chosen[0] : chosen[0] + 1]]))
    is_count = unit is None and names_a_count(name)
    return Clock(chosen, _dtype(table, chosen, options), unit, is_count, is_guess)


def _could_order(sample: _Sample) -> bool:
    """Whether values run one way, or are a clock's in another order."""
    in_order = _Sample(np.unique(sample.ticks), None)
    is_distinct = len(in_order.ticks) == len(sample.ticks)
    rises = np.mean(sample.steps > 0) > 0.65
    return bool(rises or sample.runs_one_way() or (is_distinct and in_order.rises_evenly()))


def guess_unit(first: float, step: float, repeats: bool) -> tuple[str | None, bool]:
    """The unit of a clock whose name gives none, and whether another is as likely.

    The unit is None for a count of rows.
    """
    for unit in ("s", "ms", "us", "ns"):
        seconds = step * SECONDS_IN[unit]
        # A count since the device started can be as large, but its steps would be odd ones.
        is_usual = seconds <= 60 or abs(seconds - 60 * round(seconds / 60)) < 1e-6
        if _RECENT[0] < first * SECONDS_IN[unit] < _RECENT[1] and is_usual:
            return unit, False
    if 30_000 < first < 60_000 and step < 2e-5:
        # A spreadsheet's days since 1900.
        return "d", True
    if step == 1 and not repeats:
        return None, False
    if step < 1.5:
        return "s", step > 0.5
    return "ms" if step < 1.5e3 else "us" if step < 1.5e6 else "ns", True


def find_unit(
    ticks: Ticks, clock: Clock, rows: slice | Array, options: Options, notes: Notes
) -> tuple[str | None, bool]:
    """The clock's unit, None if it gives no rate, and whether another unit is as likely."""
    sample, *others = (reading[rows] for reading in ticks.readings())
    if ticks.kind:
        # 01/01, 01/02 are days or months.
        is_plain = all(np.array_equal(np.diff(sample), np.diff(other)) for other in others)
        return ticks.kind if is_plain else None, False
    if options.time_unit or clock.unit:
        return options.time_unit or clock.unit, False
    step = usual_step(sample)
    if step is None:
        return None, False
    repeats = bool((sample[1:] == sample[:-1]).any())
    unit, is_guess = guess_unit(sample[0] + ticks.origin, step, repeats)
    if unit is None or clock.is_count:
        notes.guess("the time only counts the rows, so the rate is unknown", "time_unit")
        return None, False
    notes.guess(f"the clock counts in {unit}", "time_unit")
    return unit, is_guess
