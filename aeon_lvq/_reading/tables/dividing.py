"""Dividing a long table's rows into recordings."""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import pairwise

import numpy as np

from aeon_lvq._reading.clock import usual_step
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.orientation import MIN_RUN, run_starts
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.tables.ordering import Orderer, Rows, split
from aeon_lvq._reading.tables.points import Points
from aeon_lvq._utils.text import natural_key


def _by_id(points: Points) -> list[tuple[str, Rows]]:
    """The rows of each id, in order of id, so that the order of rows does not matter."""
    everything = range(points.lines.count)
    if not points.plan.ids:
        return [("", everything)]
    columns = [(points.words[c].codes, points.words[c].texts) for c in points.plan.ids]
    for column, (codes, texts) in zip(points.plan.ids, columns, strict=True):
        if "" in texts and points.plan.is_keyed:
            row = int(np.argmax(codes == texts.index("")))
            raise ValueError(f"{points.place(column)(row)}: the id is empty; give every row one")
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


def _breaks(points: Points) -> tuple[list[int], str]:
    """The rows that follow a dividing line, and what those lines are."""
    count = points.lines.count
    blanks = Counter(row for row in points.after_blanks if 0 < row < count)
    # Python's csv module, on Windows, may put a blank line after every row.
    usual = Counter(blanks.values()).most_common(1)[0][0] if 2 * len(blanks) >= count > 1 else 0
    rows = {row for row, number in blanks.items() if number > usual}
    headers = {row for row in points.after_headers if 0 < row < count}
    return sorted(rows | headers), "repeated headers or messages" if headers else "blank lines"


def _without_strays(points: Points, breaks: list[int], notes: Notes) -> list[int]:
    """One row is no recording, so the line that would make it one divides nothing."""
    kept = []
    for before, row in pairwise([0, *breaks]):
        if row - before > 1 and row < points.lines.count - 1:
            kept.append(row)
        else:
            notes.warn(
                f"the gap above line {points.lines[row]} would leave a recording of one row, and "
                "is passed over; if it stands for a missing value, write NaN"
            )
    return kept


def _is_doubtful(points: Points, breaks: list[int]) -> bool:
    """Whether a dividing line may be a stray one, or a missing value."""
    if points.ticks:
        ticks, rows = points.ticks.readings()[0], np.array(breaks)
        jumps = ticks[rows] - ticks[rows - 1]
        return bool(((jumps > 0) & (jumps < 1.5 * (usual_step(ticks) or 0))).any())
    lengths = np.diff([0, *breaks, points.lines.count])
    return bool(3 * lengths.min() < lengths.max())


def _at_breaks(rows: Rows, breaks: list[int], at_jumps: bool) -> list[Rows]:
    if isinstance(rows, range):
        inside = breaks[bisect_right(breaks, rows.start) : bisect_left(breaks, rows.stop)]
        return split(rows, [row - rows.start for row in inside]) if inside else [rows]
    starts = run_starts(rows - np.arange(len(rows)))
    # With no clock to say otherwise, an id that comes back after a while is another take.
    jumps = starts[1:].tolist() if at_jumps and len(rows) >= MIN_RUN * len(starts) else []
    return split(
        rows, sorted({*jumps, *run_starts(np.searchsorted(breaks, rows, "right"))[1:].tolist()})
    )


def divide(points: Points, options: Options, notes: Notes) -> list[tuple[str, Rows]]:
    """Each recording's id, empty if it has none, and its rows in order of time."""
    plan, is_one = points.plan, options.id_column == "none"
    breaks, dividers = _breaks(points) if points.after_blanks or points.after_headers else ([], "")
    if breaks and is_one:
        notes.warn(
            f"{dividers}, as before line {points.lines[breaks[0]]}, may divide recordings, but "
            "id_column='none' joins them; leave it out to have them apart"
        )
    if plan.is_keyed:
        breaks = []
    elif breaks := _without_strays(points, breaks, notes):
        doubtful = _is_doubtful(points, breaks)
        notes.guess(f"{dividers} divide recordings", "id_column='none'", doubtful=doubtful)
    orderer = None
    if points.ticks and plan.clock:
        place = points.place(plan.clock.columns[-1])
        orderer = Orderer(points.ticks.readings(), points.ticks.kind, place, notes)
    found = []
    for name, rows in _by_id(points):
        parts = _at_breaks(rows, breaks, orderer is None and options.time_column is None)
        if orderer:
            parts = [
                each for part in parts for each in orderer.ordered(part, plan.is_keyed, not is_one)
            ]
        if len(parts) > 1 and name:
            found += [(f"{name}.{number}", part) for number, part in enumerate(parts, 1)]
        else:
            found += [(name, part) for part in parts]
    return found
