"""What a clock of plain numbers counts."""

from datetime import datetime

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.plan import ClockPlan
from aeon_lvq._reading.tables.buffers import TimeBuffer
from aeon_lvq._recordings.clock import (
    SECONDS_IN,
    SMALL_PACKET,
    median_step,
    packet_starts,
    unit_since_1970,
)
from aeon_lvq._recordings.metadata import rates_differ
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice

# The seconds between the rows of a slow logger.
_USUAL_STEPS = (2, 5, 10, 15, 20, 30, 60, 120, 300, 600, 900, 1200, 1800, 3600, 7200, 10_800)
# By the number of digits.
_DATE_FORMATS = {8: "%Y%m%d", 10: "%Y%m%d%H", 12: "%Y%m%d%H%M", 14: "%Y%m%d%H%M%S"}


def guess_unit(times: Array, origin: int = 0, rate: float | None = None) -> tuple[str | None, bool]:
    """The unit of a clock whose name gives none, and whether it is sure, as a known rate makes it.

    The unit is None for a count of rows, or for a clock that stands still.
    """
    if (step := median_step(times)) is None:
        return None, True
    first, repeats = times[0] + origin, bool((times[1:] == times[:-1]).any())
    knots = packet_starts(times, np.inf)
    if knots is not None and len(times) <= SMALL_PACKET * (len(knots) + 1):
        step, repeats = float(np.median(np.diff(times[knots]) / np.diff(knots))), True
    if unit := unit_since_1970(first):
        seconds = step * SECONDS_IN[unit]
        # The time since a device started can be as large as a date, but then its step is unusual.
        if seconds <= 60 or abs(seconds - 60 * round(seconds / 60)) < 1e-6:
            return unit, True
    is_round = any(abs(step * SECONDS_IN["d"] / seconds - 1) < 0.01 for seconds in _USUAL_STEPS)
    if 30_000 < first < 60_000 and (step < 2e-5 or is_round):
        # A spreadsheet's days since 1900.
        return "d", False
    if step == 1 and not repeats:
        return None, True
    unit = "s" if step < 1.5 else "ms" if step < 1.5e3 else "us" if step < 1.5e6 else "ns"
    return unit, step <= 0.5 or bool(rate and not rates_differ(1 / step / SECONDS_IN[unit], rate))


def _date_format(times: Array) -> str | None:
    """The format of dates that are written as whole numbers, such as 20240301."""
    stamps = [f"{time:.0f}" for time in times[:100]]
    found = _DATE_FORMATS.get(len(stamps[0]))
    if found is None or (times % 1).any() or not stamps[0].startswith(("19", "20")):
        return None
    try:
        are_dates = all(datetime.strptime(each, found).strftime(found) == each for each in stamps)
    except ValueError:
        return None
    return found if are_dates else None


def sniff_unit(
    times: TimeBuffer, clock: ClockPlan, rows: slice | Array, request: ReadRequest, notes: Notes
) -> tuple[str | None, bool]:
    """The clock's unit, None if it gives no rate, and whether another unit is as likely."""
    sample, *others = (each[rows] for each in times.interpretations())
    if times.kind:
        # The dates 01/01 and 01/02 may be a day or a month apart, and then they give no rate.
        is_plain = all(np.array_equal(np.diff(sample), np.diff(other)) for other in others)
        return times.kind if is_plain else None, False
    if unit := request.options.time_unit or clock.unit:
        return unit, False
    if not (np.diff(sample) > 0).any():
        return None, False
    if time_format := _date_format(sample + times.origin):
        notes.warn(
            "the clock's numbers look like dates, so the rate is unknown; if they are, pass "
            + advice(time_format=time_format)
            + ", and else "
            + advice(time_unit=...)
        )
        return None, False
    unit, sure = guess_unit(sample, times.origin, request.rate)
    if unit is None or clock.is_count:
        what = "the time only counts the rows, so the rate is unknown"
        notes.guess(what, advice(time_unit=...), sure=True)
        return None, False
    if not (clock.may_be_seconds or unit_since_1970(sample[0] + times.origin)):
        what = "the clock's unit is none that is known, so the rate is unknown"
        notes.guess(what, advice(time_unit=...), sure=False)
        return None, False
    notes.guess(f"the clock is taken to count in {unit}", advice(time_unit=...), sure=sure)
    return unit, not sure
