"""Which columns are clocks, and which of those serves.

A column of numbers is a channel, unless its name and its values both say that it is a clock.
Beside a clock, another column is one only if it follows from the first.
"""

import re
from dataclasses import dataclass, field

import numpy as np

from aeon_lvq._reading.plan import ClockPlan
from aeon_lvq._reading.sniff.columns import Column, places
from aeon_lvq._reading.sniff.names import (
    TIME_NAMES,
    Evidence,
    counts_only_rows,
    is_counter_name,
    is_fraction_name,
    is_meaningless_name,
    is_minutes_first,
    is_sensor_name,
    stated_unit,
    time_evidence,
    unit_from_name,
)
from aeon_lvq._reading.sniff.times import MIN_STEPS, Match, Times, is_increasing, times_in
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._recordings.clock import SECONDS_IN
from aeon_lvq._utils.messages import advice


@dataclass
class Clocks:
    """The clocks and the counters among some columns."""

    # The one that serves: a column, or a date and a time of day.
    main: list[Column] = field(default_factory=list)
    # The milliseconds, or the like, if the main clock has only whole seconds.
    fraction: Column | None = None
    # All of them, with whether each is surely no channel.
    found: dict[Column, bool] = field(default_factory=dict)
    # Channels that may be clocks after all.
    suspects: list[Column] = field(default_factory=list)


def _name_says(column: Column) -> Evidence:
    return time_evidence(f"{column.name} ({column.unit})" if column.unit else column.name)


def _is_counter(column: Column, times: Times) -> bool:
    return is_counter_name(column.name) and times.counts_rows


def _skips_often(times: Times) -> bool:
    return bool(np.mean(abs(times.steps) > 1) > 0.1 + np.mean(times.steps < 0) * times.rises)


def _alone(column: Column, times: Times) -> bool | None:
    """Whether it is surely a clock, with no other beside it; None if it is not taken for one."""
    name, is_brief = _name_says(column), len(times.steps) < MIN_STEPS
    if times.kind:
        return True
    if name == Evidence.CERTAIN:
        return is_brief or times.is_monotonic or times.is_regular
    if _is_counter(column, times):
        return counts_only_rows(column.name) and not _skips_often(times)
    if name == Evidence.LIKELY and is_brief:
        return bool(times.series) or times.rises
    if name == Evidence.LIKELY and (times.is_regular or times.is_dated):
        return True
    if name == Evidence.LIKELY:
        return False if times.rises else None
    return False if name == Evidence.POSSIBLE and (times.rises_evenly or times.is_dated) else None


def _beside(column: Column, times: Times, main: Times) -> bool | None:
    """As `_alone`, beside the ``main`` clock."""
    name = _name_says(column)
    if times.kind or (name >= Evidence.LIKELY and times.is_fraction_of(main)):
        return True
    if _is_counter(column, times):
        return _alone(column, times)
    if name == Evidence.NONE and not is_counter_name(column.name):
        return None
    match = times.match(main)
    if name == Evidence.NONE:
        return True if match.is_linear and column.is_whole else None
    # A coarse clock may stand still for all of the rows that were seen.
    is_coarse = times.known[0] > 1e7 and times.is_monotonic and len(np.unique(times.known)) < 4
    if is_coarse or (times.is_dated and main.is_dated) or (name == Evidence.CERTAIN and any(match)):
        return True
    if match.is_same_time:
        return name == Evidence.LIKELY or times.is_dated
    return False if match.is_linear and name == Evidence.LIKELY else None


def _is_suspect(column: Column, times: Times, main: Times | None) -> bool:
    if _name_says(column) == Evidence.CERTAIN:
        return True
    if is_sensor_name(column.name) or len(times.steps) < MIN_STEPS:
        return False
    is_count = times.counts_rows and not _skips_often(times)
    if is_count or times.rises_evenly or (times.is_dated and times.rises):
        return True
    match = times.match(main) if main else Match()
    return match.is_linear or match.is_same_time


def rising_column(columns: list[Column], least: int = 2) -> Column | None:
    """One of the first columns, or the last, if it rises evenly while the others do not."""
    for column in (*columns[:3], columns[-1]) if len(columns) >= least else ():
        times = None if is_sensor_name(column.name) else times_in(column)
        others = [other for other in columns if other is not column]
        if times and times.rises_evenly and not (others and all(map(is_increasing, others))):
            return column
    return None


def _is_fraction(column: Column, times: Times, whole: Times) -> bool:
    """Whether it holds the parts of a second that the other clock lacks."""
    unit = unit_from_name(column.name)
    if unit not in ("ms", "us", "ns") or times.kind or (whole.known % 1).any():
        return False
    if times.known.min() < 0 or times.known.max() * SECONDS_IN[unit] >= 1:
        return False
    # The rows that were seen may all lie within one second.
    is_unseen = is_fraction_name(column.name) and times.rises and not whole.steps.any()
    return bool(times.is_fraction_of(whole) or is_unseen)


def _best(times: dict[Column, Times], found: dict[Column, bool], prefers_dates: bool) -> Column:
    """Of the surest clock and those that follow from it, the one that changes most often.

    The time since a file's own start cannot place it beside another, hence ``prefers_dates``.
    """

    def is_part(column: Column) -> bool:
        own, others = times[column], (times[other] for other in found if other is not column)
        return any(own.is_fraction_of(each) or _is_fraction(column, own, each) for each in others)

    def certainty(column: Column) -> tuple[int, ...]:
        name = Evidence.CERTAIN if times[column].kind else _name_says(column)
        is_usual, moves = column.simple_name in TIME_NAMES, bool(times[column].steps.any())
        return found[column], not is_counter_name(column.name), name, moves, is_usual

    def fineness(column: Column) -> tuple[int, ...]:
        steps = times[column].steps
        n_moves = int(np.count_nonzero(steps))
        is_shared = prefers_dates and times[column].is_dated and n_moves > 0.9 * len(steps)
        return not is_counter_name(column.name), is_shared, n_moves, column is surest

    wholes = [column for column in found if not is_part(column)] or list(found)
    surest = max(wholes, key=certainty)
    rivals = [
        each for each in wholes if found[each] and _beside(surest, times[surest], times[each])
    ]
    return max([surest, *rivals], key=fineness)


def find_clocks(
    columns: list[Column],
    ids: Column | None = None,
    given: Column | None = None,
    time_format: str | None = None,
    prefers_dates: bool = False,
    are_spare: bool = False,
) -> Clocks:
    """The clocks among the columns. The caller may have ``given`` the main one.

    If the columns ``are_spare``, they are known to be no channels, so their names matter less.
    """
    times: dict[Column, Times] = {}
    for column in [*columns, given] if given else columns:
        is_meant = column is given or _name_says(column) >= Evidence.LIKELY
        formatted = times_in(column, ids, time_format) if time_format and is_meant else None
        if own := formatted or times_in(column, ids):
            times[column] = own
    alone = {c: sure for c, own in times.items() if (sure := _alone(c, own)) is not None}
    unreadable = [c for c in columns if c not in times and _name_says(c) == Evidence.CERTAIN]
    best = given or (_best(times, alone, prefers_dates) if alone else None)
    if not given and (best is None or is_counter_name(best.name)):
        # Loading will say why its times cannot be read.
        best = next((column for column in unreadable if any(column.cells)), best)
    rising = None if best else rising_column(columns, 1 if are_spare else 2)
    if rising and (are_spare or is_meaningless_name(rising.name)):
        best, alone[rising] = rising, False
    if best is None:
        return Clocks(suspects=[c for c, own in times.items() if _is_suspect(c, own, None)])
    clocks, main = (
        Clocks([best], found={best: bool(given) or alone.get(best, True)}),
        times.get(best),
    )
    clocks.found |= dict.fromkeys(unreadable, True)
    for column, own in times.items():
        if column is best:
            continue
        sure = _beside(column, own, main) if main else alone.get(column)
        if main and not given and _is_fraction(column, own, main):
            clocks.fraction, sure = column, True
        is_day = own.kind == "date" and not (own.known % 86400).any()
        if is_day and main and main.kind == "time of day" and not given:
            clocks.main = [column, best]
        if sure is not None:
            clocks.found[column] = sure
        elif _is_suspect(column, own, main):
            clocks.suspects.append(column)
    return clocks


def clock_plan(clocks: Clocks, time_format: str | None) -> ClockPlan:
    first, fraction = clocks.main[0], clocks.fraction
    heading, cell = f"{first.name} {first.unit}", first.cells[len(first.cells) // 2]
    if is_minutes_first(heading) and re.fullmatch(r"\d+:\d\d", cell) and not time_format:
        raise ValueError(
            f"{first} is headed as minutes and seconds, but a time such as {cell!r} is read as "
            "hours and minutes; pass " + advice(time_format="%M:%S")
        )
    dtype = "i8" if re.fullmatch(r"\d{16,19}", cell) else "f8"
    if time_format or len(clocks.main) > 1 or not is_number(cell):
        dtype = "O"
    unit = "s" if fraction else unit_from_name(heading)
    return ClockPlan(
        places(clocks.main),
        dtype,
        unit,
        is_count=not unit and is_counter_name(first.name),
        may_be_seconds=not (stated_unit(first.name) or first.unit or first.simple_name == "date"),
        is_guess=not clocks.found[clocks.main[-1]] and _name_says(first) != Evidence.CERTAIN,
        fraction=(fraction.place, SECONDS_IN[unit_from_name(fraction.name) or "s"])
        if fraction
        else None,
    )
