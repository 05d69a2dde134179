"""Long tables: a row is one time point of a recording, and a column is a channel."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.clock import guess_unit, measure_rate, spread, usual_step
from aeon_lvq._reading.options import SECONDS_IN, Options
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.request import Request
from aeon_lvq._reading.tables.clocks import Clock
from aeon_lvq._reading.tables.dividing import divide
from aeon_lvq._reading.tables.labelling import find_label, label_runs
from aeon_lvq._reading.tables.ordering import KEEP_ORDER, Rows, index
from aeon_lvq._reading.tables.plan import Plan
from aeon_lvq._reading.tables.points import Points
from aeon_lvq._reading.tables.splitting import Source
from aeon_lvq._reading.tables.stores import Ticks
from aeon_lvq._reading.take import Take


def find_unit(
    ticks: Ticks, clock: Clock, longest: Rows, options: Options, notes: Notes
) -> tuple[str | None, bool]:
    """The clock's unit, None if it gives no rate, and whether another unit is as likely."""
    sample, *others = (reading[index(longest[:1000])] for reading in ticks.readings())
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


def _set_times(takes: list[Take], groups: list[Rows], ticks: Ticks, unit: str) -> None:
    seconds, size = ticks.readings()[0], SECONDS_IN.get(unit, 1)
    if size != 1:
        # Dividing by 1000 is exact where multiplying by 0.001 is not.
        seconds /= round(1 / size) if size < 1 else 1 / size
    for take, rows in zip(takes, groups, strict=True):
        times = seconds[index(rows)]
        if len(times) > 1 and times[0] == times[-1]:
            continue
        if np.count_nonzero(times[1:] == times[:-1]):
            times = spread(times)
        take.rate, take.time_unit = measure_rate(times), unit
        if ticks.origin:
            times += ticks.origin * size
        take.times = times


def _check_guessed_clock(ticks: Array, points: Points, clock: Clock) -> None:
    if np.count_nonzero(ticks[1:] < ticks[:-1]) > 0.15 * len(ticks):
        described = points.plan.columns.describe(clock.columns[0])
        raise ValueError(f"{described} starts like a clock, but does not go on so; {KEEP_ORDER}")


def read_long(source: Source, plan: Plan, request: Request, notes: Notes) -> list[Take]:
    options, said = request.options, Notes()
    points = Points(plan, options, said)
    points.read(source)
    if points.ticks and plan.clock and plan.clock.is_guess:
        _check_guessed_clock(points.ticks.readings()[0], points, plan.clock)
    found = divide(points, options, said)
    groups = [rows for _, rows in found]
    values, has_ids = points.values, bool(plan.ids) and (plan.is_keyed or len(found) > 1)
    takes = [
        Take(
            values[index(rows)].T,
            f"the series at line {points.lines[min(rows[0], rows[-1])]}",
            id=name if has_ids else None,
            channels=plan.names,
        )
        for name, rows in found
    ]
    if (label := find_label(points, groups, request, said)) is not None:
        codes, texts = points.words[label].codes, points.words[label].texts
        for take, rows in zip(takes, groups, strict=True):
            take.runs = label_runs(codes[index(rows)], texts, plan.is_keyed and not request.whole)
            take.label_is_guess = plan.label is None or plan.label_is_guess
    if points.ticks and plan.clock:
        unit, is_guess = find_unit(points.ticks, plan.clock, max(groups, key=len), options, said)
        if unit:
            _set_times(takes, groups, points.ticks, unit)
        for take in takes:
            take.unit_is_guess = is_guess
    notes.extend(plan.notes)
    notes.extend(said)
    return takes
