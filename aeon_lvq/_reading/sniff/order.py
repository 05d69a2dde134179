"""Sorting a recording's rows by their clock, and dividing them where it starts again."""

from itertools import pairwise

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.plan import Rows, as_index
from aeon_lvq._reading.tables.buffers import TimeBuffer
from aeon_lvq._reading.tables.cells import Locator
from aeon_lvq._reading.tables.timestamps import DAY_OR_MONTH
from aeon_lvq._recordings.clock import (
    LATE_STEPS,
    WRAP_PERIODS,
    is_wrap,
    longest_usual_step,
    median_step,
)
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice

KEEP_ORDER = "pass " + advice(time_column="none") + " to keep all rows in the file's order"


def split(rows: Rows, starts: list[int]) -> list[Rows]:
    return [rows[start:end] for start, end in pairwise([0, *starts, len(rows)])]


class RowSorter:
    """Sorts rows by their clock, and divides them where the clock starts again."""

    def __init__(self, times: TimeBuffer, locate: Locator, notes: Notes) -> None:
        self._times, *self._other_interpretations = times.interpretations()
        self._locate, self._notes = locate, notes
        self._periods, self._is_dated = WRAP_PERIODS[times.kind], times.is_dated

    def ordered(self, rows: Rows, ids_given: bool, may_divide: bool) -> list[Rows]:
        """The recordings among these rows, each earliest first."""
        times = self._times[as_index(rows)]
        if not np.count_nonzero(times[1:] <= times[:-1]):
            found = [rows]
        else:
            found = self._sort_and_divide(rows, ids_given, may_divide)
            for each in found:
                self._check_repeats(each)
        for other in self._other_interpretations:
            if any((np.diff(other[as_index(each)]) < 0).any() for each in found) or found[1:]:
                # A new recording may seem to start only because day and month changed places.
                self._check_same_steps(rows, other)
        return found

    def _check_same_steps(self, rows: Rows, other: Array) -> None:
        first, second = (
            np.argsort(times[as_index(rows)], kind="stable") for times in (self._times, other)
        )
        if not np.array_equal(first, second):
            raise ValueError(f"{self._locate(rows[0])}: " + DAY_OR_MONTH)

    def _unwrapped(self, rows: Rows) -> Array:
        """The rows' times, corrected in place if the clock wraps around."""
        times = self._times[as_index(rows)].copy()
        back = np.flatnonzero(times[1:] < times[:-1])
        for period in self._periods if 0 < len(back) < 0.1 * len(rows) + 1 else ():
            if is_wrap(times[back + 1] - times[back], period, longest_usual_step(times)).all():
                times += period * np.searchsorted(back, np.arange(len(times)))
                self._times[as_index(rows)] = times
                self._notes.guess(
                    f"the clock goes round at {period:,}, and runs on",
                    advice(time_column=...),
                    sure=True,
                )
                break
        return times

    def _sort_and_divide(self, rows: Rows, ids_given: bool, may_divide: bool) -> list[Rows]:
        """The recordings among rows whose times do not simply rise."""
        step = median_step(self._times[as_index(rows)]) or 0
        times = self._unwrapped(rows)
        back = np.flatnonzero(times[1:] < times[:-1])
        if not len(back):
            return [rows]
        if len(back) > 3 * np.count_nonzero(times[1:] > times[:-1]):
            self._notes.guess("the newest row comes first", advice(time_column="none"), sure=True)
            return self._sort_and_divide(rows[::-1], ids_given, may_divide)[::-1]
        order = np.argsort(times, kind="stable")
        ties = np.flatnonzero(np.diff(times[order]) == 0)
        is_shuffled = len(back) > 0.35 * len(times) and len(times) > 6
        restarts = [] if is_shuffled else _restarts(times, back, step)
        if restarts and may_divide and (len(ties) or not ids_given):
            # A clock that is put back, as in autumn, does not return to where it started.
            starts, ends = times[[0, *restarts]], times[np.subtract(restarts, 1)]
            sure = not self._is_dated and bool((np.diff(starts) <= (ends - starts[:-1]) / 2).all())
            what = "a clock that starts again divides recordings"
            self._notes.guess(what, advice(time_column="none"), sure=sure)
            return [self._sorted(each) for each in split(rows, restarts)]
        if len(ties) and (is_shuffled or restarts or ids_given):
            before, after = (self._locate(rows[order[ties[0] + k]]) for k in (0, 1))
            raise ValueError(
                f"{after} repeats the time of {before} in the same series; remove one, pass "
                + (advice(id_column=...) + " if a column tells series apart, or " + KEEP_ORDER)
            )
        # With ids, rows may come in any order, so only interleaved clocks deserve a warning.
        overlaps = bool(restarts) and np.count_nonzero(np.diff(order) != 1) > 4 * len(back) + 4
        return [self._sorted(rows) if overlaps or not ids_given else np.asarray(rows)[order]]

    def _sorted(self, rows: Rows) -> Rows:
        times = self._times[as_index(rows)]
        back = np.flatnonzero(times[1:] < times[:-1])
        if not len(back):
            return rows
        self._notes.warn(
            f"{self._locate(rows[back[0] + 1])}: the time goes back, so rows were sorted by it; "
            + KEEP_ORDER
        )
        return np.asarray(rows)[np.argsort(times, kind="stable")]

    def _check_repeats(self, rows: Rows) -> None:
        times = self._times[as_index(rows)]
        ties = np.flatnonzero(times[1:] == times[:-1])
        if not len(ties):
            return
        before, after = (self._locate(rows[ties[0] + k]) for k in (0, 1))
        if times[0] == times[-1]:
            raise ValueError(
                f"{after} repeats the time of {before} in the same series; remove one, or "
                + KEEP_ORDER
            )
        self._notes.warn(
            f"{after} repeats the time of {before}; such rows keep their order, and are spread "
            "evenly in time; if they belong to different recordings, pass " + advice(id_column=...)
        )


def _restarts(times: Array, back: Array, step: float) -> list[int]:
    """The rows at which the clock starts again, as opposed to one row's coming late or early."""
    found = [0]
    for last in back.tolist():
        new = times[last + 1]
        dips = last + 2 < len(times) and times[last + 2] > times[last]
        spikes = last > found[-1] and new > times[last - 1]
        is_far = times[last] - new > LATE_STEPS * step or new <= times[found[-1]] + step / 2
        if is_far and not (dips or spikes):
            found.append(last + 1)
    return found[1:]
