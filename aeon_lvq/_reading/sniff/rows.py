"""Dividing a long table's rows into recordings."""

from bisect import bisect_left, bisect_right
from collections import Counter
from itertools import pairwise

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadOptions, ReadRequest, find_column
from aeon_lvq._reading.plan import RecordingRows, RowPlan, Rows, as_index
from aeon_lvq._reading.sniff.labels import sniff_label
from aeon_lvq._reading.sniff.melted import join_channels, sniff_channel_column, wanted_kinds
from aeon_lvq._reading.sniff.order import KEEP_ORDER, RowSorter, split
from aeon_lvq._reading.sniff.units import sniff_unit
from aeon_lvq._reading.tables.parser import ParsedTable
from aeon_lvq._recordings.clock import (
    median_step,
)
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import natural_key


def _by_id(table: ParsedTable, options: ReadOptions) -> list[tuple[str, Rows]]:
    """The rows of each id. If an id has rows of several groups, each group's are apart."""
    plan, buffers = table.plan, table.texts
    columns = [(buffers[column].codes, buffers[column].texts) for column in plan.ids]
    for column, (codes, texts) in zip(plan.ids, columns, strict=True):
        if "" in texts and plan.ids_given:
            row = int(np.argmax(codes == texts.index("")))
            raise ValueError(f"{table.locate(column)(row)}: the id is empty; give every row one")
    found = _by_keys(columns, table.lines.count)
    has_label = plan.label is not None or options.path_pattern_has_label
    may_be_label = not has_label and plan.texts == (plan.group,)
    may_divide = options.id_column != "none"
    is_settled = plan.group in (plan.label, *plan.ids) or may_be_label or not may_divide
    if is_settled or plan.group is None or (group_codes := table.group_codes()) is None:
        return found
    by_group = _by_keys([(group_codes, buffers[plan.group].texts), *columns], len(group_codes))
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


def _breaks(table: ParsedTable) -> tuple[list[int], str]:
    """The rows that follow a dividing line, and a description of those lines."""
    count = table.lines.count
    blanks = Counter(row for row in table.after_blanks if 0 < row < count)
    # Python's csv module, on Windows, may put a blank line after every row.
    usual = Counter(blanks.values()).most_common(1)[0][0] if 2 * len(blanks) >= count > 1 else 0
    rows = {row for row, number in blanks.items() if number > usual}
    headers = {row for row in table.after_headers if 0 < row < count}
    return sorted(rows | headers), "repeated headers or messages" if headers else "blank lines"


def _without_stray_breaks(table: ParsedTable, breaks: list[int], notes: Notes) -> list[int]:
    """The breaks, without those that would leave a recording of a single row."""
    kept = []
    for before, row in pairwise([0, *breaks]):
        if row - before > 1 and row < table.lines.count - 1:
            kept.append(row)
        else:
            notes.warn(
                f"the gap above line {table.lines[row]} would leave a recording of one row, and "
                "is passed over; if it stands for a missing value, write NaN"
            )
    return kept


def _is_doubtful(table: ParsedTable, breaks: list[int]) -> bool:
    """Whether a dividing line may be a stray one, or a missing value."""
    if table.times:
        times, rows = table.times.interpretations()[0], np.array(breaks)
        jumps = times[rows] - times[rows - 1]
        return bool(((jumps > 0) & (jumps < 1.5 * (median_step(times) or 0))).any())
    lengths = np.diff([0, *breaks, table.lines.count])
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


def _dividers(table: ParsedTable, options: ReadOptions, notes: Notes) -> list[int]:
    """The rows at which a line that is no row starts another recording."""
    breaks, dividers = _breaks(table) if table.after_blanks or table.after_headers else ([], "")
    if breaks and options.id_column == "none":
        notes.warn(
            f"{dividers}, as before line {table.lines[breaks[0]]}, may divide recordings, but "
            + (mention(id_column="none") + " joins them; leave it out to have them apart")
        )
    if table.plan.ids_given:
        return []
    if breaks := _without_stray_breaks(table, breaks, notes):
        sure = not _is_doubtful(table, breaks)
        notes.guess(f"{dividers} divide recordings", advice(id_column="none"), sure=sure)
    return breaks


def _sorter(table: ParsedTable, notes: Notes) -> RowSorter | None:
    if not (table.times and (clock := table.plan.clock)):
        return None
    times = table.times.interpretations()
    if clock.is_guess and np.count_nonzero(np.diff(times[0]) < 0) > 0.35 * len(times[0]) + MIN_RUN:
        heading = table.plan.headings[clock.columns[0]]
        raise ValueError(f"{heading} starts like a clock, but does not go on so; " + KEEP_ORDER)
    return RowSorter(table.times, table.locate(clock.columns[-1]), notes)


def _warn_of_lone_rows(table: ParsedTable, recordings: list[Rows], notes: Notes) -> None:
    lone = [rows[0] for rows in recordings if len(rows) == 1]
    if lone and 2 * len(lone) < len(recordings):
        notes.warn(
            f"line {table.lines[lone[0]]} is a recording of a single row; remove it if it is a "
            "total or a slip"
        )


def sniff_rows(table: ParsedTable, request: ReadRequest, notes: Notes) -> RowPlan:
    plan, options, series = table.plan, request.options, _by_id(table, request.options)
    breaks, sorter = _dividers(table, options, notes), _sorter(table, notes)
    channel = sniff_channel_column(table, [rows for _, rows in series], options, notes)
    if channel is None and not plan.channels_given:
        for name in options.wanted_channels:
            find_column(plan.names, "channels", name)

    if channel is not None and (is_empty := table.texts[channel].is_empty).any():
        where = table.locate(channel)(int(is_empty.argmax()))
        raise ValueError(f"{where}: the row names no channel; name one, or remove the row")

    def divided(rows: Rows) -> list[Rows]:
        at_jumps = sorter is None and options.time_column is None and channel is None
        parts = _split_at_breaks(rows, breaks, at_jumps)
        if sorter is None:
            return parts
        may_divide = options.id_column != "none"
        return [each for part in parts for each in sorter.ordered(part, plan.ids_given, may_divide)]

    recordings = []
    for name, rows in series:
        if channel is None:
            found = [RecordingRows(name, part) for part in divided(rows)]
        else:
            kinds, codes = table.texts[channel].texts, table.texts[channel].codes[as_index(rows)]
            own = {
                k: np.asarray(rows)[codes == kinds.index(k)] for k in wanted_kinds(kinds, options)
            }
            parts = {kind: divided(each) if len(each) else [] for kind, each in own.items()}
            found = join_channels(name, parts, table, notes)
        if name and len(found) > 1:
            found = [each._replace(id=f"{name}.{k}") for k, each in enumerate(found, 1)]
        recordings += found
    in_order = [each.rows for each in recordings]
    _warn_of_lone_rows(table, in_order, notes)
    label = sniff_label(table, in_order, channel, request, notes)
    if not (table.times and plan.clock):
        return RowPlan(recordings, label)
    sample = as_index(max(in_order, key=len)[:1000])
    return RowPlan(recordings, label, *sniff_unit(table.times, plan.clock, sample, request, notes))
