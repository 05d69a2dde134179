"""Dividing a long table's rows into recordings, and sorting each by its clock."""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import pairwise

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.tables.long_parser import LongTableParser
from aeon_lvq._recordings.clock import (
    LATE_STEPS,
    WRAP_PERIODS,
    is_wrap,
    longest_usual_step,
    median_step,
)
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.cells import Locator
from aeon_lvq._recordings.tables.timestamps import DAY_OR_MONTH
from aeon_lvq._utils.text import natural_key

# Rows are a range while they are neighbours, so that nothing is copied.
Rows = range | Array
KEEP_ORDER = "pass time_column='none' to keep all rows in the file's order"


def as_index(rows: Rows) -> slice | Array:
    """Rows as an index into an array: a slice where possible, so that nothing is copied."""
    if isinstance(rows, range):
        return slice(rows.start, rows.stop if rows.stop >= 0 else None, rows.step)
    return rows


def split(rows: Rows, starts: list[int]) -> list[Rows]:
    return [rows[start:end] for start, end in pairwise([0, *starts, len(rows)])]


class _RowSorter:
    """Sorts rows by their clock, and divides them where the clock starts again."""

    def __init__(
        self, interpretations: list[Array], kind: str | None, locate: Locator, notes: Notes
    ) -> None:
        self._times, *self._other_interpretations = interpretations
        self._locate, self._notes = locate, notes
        self._periods = WRAP_PERIODS[kind]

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
            raise ValueError(f"{self._locate(rows[0])}: {DAY_OR_MONTH}")

    def _unwrapped(self, rows: Rows) -> Array:
        """The rows' times, corrected in place if the clock wraps around."""
        times = self._times[as_index(rows)].copy()
        back = np.flatnonzero(times[1:] < times[:-1])
        for period in self._periods if 0 < len(back) < 0.1 * len(rows) + 1 else ():
            if is_wrap(times[back + 1] - times[back], period, longest_usual_step(times)).all():
                times += period * np.searchsorted(back, np.arange(len(times)))
                self._times[as_index(rows)] = times
                self._notes.guess(f"the clock goes round at {period:,}, and runs on", "time_column")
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
            # The newest row comes first.
            return self._sort_and_divide(rows[::-1], ids_given, may_divide)[::-1]
        order = np.argsort(times, kind="stable")
        ties = np.flatnonzero(np.diff(times[order]) == 0)
        is_shuffled = len(back) > 0.35 * len(times) and len(times) > 6
        restarts = [] if is_shuffled else _restarts(times, back, step)
        if restarts and may_divide and (len(ties) or not ids_given):
            self._notes.guess("a clock that starts again divides recordings", "time_column='none'")
            return [self._sorted(each) for each in split(rows, restarts)]
        if len(ties) and (is_shuffled or restarts or ids_given):
            before, after = (self._locate(rows[order[ties[0] + k]]) for k in (0, 1))
            raise ValueError(
                f"{after} repeats the time of {before} in the same series; remove one, pass "
                f"id_column if a column tells series apart, or {KEEP_ORDER}"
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
            f"{KEEP_ORDER}"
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
                f"{KEEP_ORDER}"
            )
        self._notes.warn(
            f"{after} repeats the time of {before}; such rows keep their order, and are spread "
            "evenly in time; if they belong to different recordings, pass id_column"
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


def _by_id(parser: LongTableParser, options: ReadOptions) -> list[tuple[str, Rows]]:
    """The rows of each id. If an id has rows of several groups, each group's are apart."""
    schema, buffers = parser.schema, parser.text_buffers
    columns = [(buffers[column].codes, buffers[column].texts) for column in schema.ids]
    for column, (codes, texts) in zip(schema.ids, columns, strict=True):
        if "" in texts and schema.ids_given:
            row = int(np.argmax(codes == texts.index("")))
            raise ValueError(f"{parser.locate(column)(row)}: the id is empty; give every row one")
    found = _by_keys(columns, parser.lines.count)
    has_label = schema.label is not None or options.path_pattern_has_label
    may_be_label = not has_label and schema.texts == [schema.group]
    may_divide = options.id_column != "none"
    is_settled = schema.group in (schema.label, *schema.ids) or may_be_label or not may_divide
    if is_settled or schema.group is None or (group_codes := parser.group_codes()) is None:
        return found
    by_group = _by_keys([(group_codes, buffers[schema.group].texts), *columns], len(group_codes))
    return by_group if len(by_group) > len(found) else found


def _by_keys(columns: list[tuple[Array, list[str]]], n_rows: int) -> list[tuple[str, Rows]]:
    """The rows of each key, in order of key, so that the order of rows does not matter."""
    everything = range(n_rows)
    if not columns:
        return [("", everything)]
    keys = columns[0][0]
    for codes, texts in columns[1:]:
        keys = np.unique(keys.astype(np.int64) * len(texts) + codes, return_inverse=True)[1]
    starts = run_starts(keys)
    if len(np.unique(keys[starts])) == len(starts):
        groups = split(everything, starts[1:].tolist())
    else:
        rows = np.argsort(keys, kind="stable")
        groups = split(rows, run_starts(keys[rows])[1:].tolist())
    named = [("/".join(texts[codes[each[0]]] for codes, texts in columns), each) for each in groups]
    return sorted(named, key=lambda pair: natural_key(pair[0]))


def _breaks(parser: LongTableParser) -> tuple[list[int], str]:
    """The rows that follow a dividing line, and a description of those lines."""
    count = parser.lines.count
    blanks = Counter(row for row in parser.after_blanks if 0 < row < count)
    # Python's csv module, on Windows, may put a blank line after every row.
    usual = Counter(blanks.values()).most_common(1)[0][0] if 2 * len(blanks) >= count > 1 else 0
    rows = {row for row, number in blanks.items() if number > usual}
    headers = {row for row in parser.after_headers if 0 < row < count}
    return sorted(rows | headers), "repeated headers or messages" if headers else "blank lines"


def _without_stray_breaks(parser: LongTableParser, breaks: list[int], notes: Notes) -> list[int]:
    """The breaks, without those that would leave a recording of a single row."""
    kept = []
    for before, row in pairwise([0, *breaks]):
        if row - before > 1 and row < parser.lines.count - 1:
            kept.append(row)
        else:
            notes.warn(
                f"the gap above line {parser.lines[row]} would leave a recording of one row, and "
                "is passed over; if it stands for a missing value, write NaN"
            )
    return kept


def _is_doubtful(parser: LongTableParser, breaks: list[int]) -> bool:
    """Whether a dividing line may be a stray one, or a missing value."""
    if parser.times:
        times, rows = parser.times.interpretations()[0], np.array(breaks)
        jumps = times[rows] - times[rows - 1]
        return bool(((jumps > 0) & (jumps < 1.5 * (median_step(times) or 0))).any())
    lengths = np.diff([0, *breaks, parser.lines.count])
    return bool(3 * lengths.min() < lengths.max())


def _split_at_breaks(rows: Rows, breaks: list[int], at_jumps: bool) -> list[Rows]:
    """Divide the rows of one id at the dividing lines."""
    if isinstance(rows, range):
        inside = breaks[bisect_right(breaks, rows.start) : bisect_left(breaks, rows.stop)]
        return split(rows, [row - rows.start for row in inside]) if inside else [rows]
    starts = run_starts(rows - np.arange(len(rows)))
    # With no clock to say otherwise, an id that comes back later is another recording.
    jumps = starts[1:].tolist() if at_jumps and len(rows) >= MIN_RUN * len(starts) else []
    return split(
        rows, sorted({*jumps, *run_starts(np.searchsorted(breaks, rows, "right"))[1:].tolist()})
    )


def group_rows(
    parser: LongTableParser, options: ReadOptions, notes: Notes
) -> list[tuple[str, Rows]]:
    """Each recording's id, empty if it has none, and its rows in order of time."""
    schema, is_one = parser.schema, options.id_column == "none"
    breaks, dividers = _breaks(parser) if parser.after_blanks or parser.after_headers else ([], "")
    if breaks and is_one:
        notes.warn(
            f"{dividers}, as before line {parser.lines[breaks[0]]}, may divide recordings, but "
            "id_column='none' joins them; leave it out to have them apart"
        )
    if schema.ids_given:
        breaks = []
    elif breaks := _without_stray_breaks(parser, breaks, notes):
        doubtful = _is_doubtful(parser, breaks)
        notes.guess(f"{dividers} divide recordings", "id_column='none'", doubtful=doubtful)
    sorter = None
    if parser.times and schema.clock:
        locate = parser.locate(schema.clock.columns[-1])
        sorter = _RowSorter(parser.times.interpretations(), parser.times.kind, locate, notes)
    found = []
    for name, rows in _by_id(parser, options):
        parts = _split_at_breaks(rows, breaks, sorter is None and options.time_column is None)
        if sorter:
            parts = [
                each
                for part in parts
                for each in sorter.ordered(part, schema.ids_given, not is_one)
            ]
        if len(parts) > 1 and name:
            found += [(f"{name}.{number}", part) for number, part in enumerate(parts, 1)]
        else:
            found += [(name, part) for part in parts]
    return found
