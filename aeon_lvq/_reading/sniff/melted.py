"""Melted tables, in which a column says which channel each row holds."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadOptions, find_column
from aeon_lvq._reading.plan import RecordingRows, Rows, as_index
from aeon_lvq._reading.sniff.names import CHANNEL_KEY_NAMES, OTHER_LABEL_NAMES, VALUE_NAMES
from aeon_lvq._reading.tables.parser import ParsedTable
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, simplify_name

# These may as well name the column of labels.
_VAGUE_NAMES = {"kind", "type", "name", "key", "field", "item"}
# The signs that make a table melted, and those that make it surely so.
_ENOUGH, _SURE = 2, 3
# Channels share a clock if together they have at most this many times the longest one's points.
_SHARED_CLOCK = 1.5


def _count_signs(table: ParsedTable, column: int, rows: Rows) -> int:
    """How much speaks for the column's naming the channels of one series, which has these rows."""
    plan, codes = table.plan, table.texts[column].codes[as_index(rows)]
    name, *values = (simplify_name(plan.headings[k].name or "") for k in (column, *plan.values))
    kinds, sizes = np.unique(codes, return_counts=True)
    if len(kinds) < 2 or name in OTHER_LABEL_NAMES or table.texts[column].is_empty.mean() > 0.1:
        return 0
    is_shared, is_dated = sizes.min() == sizes.max(), bool(table.times and table.times.is_dated)
    if table.times:
        times = table.times.interpretations()[0][as_index(rows)]
        first, second = (times[codes == kind] for kind in kinds[sizes.argsort()[-2:]])
        if max(first.min(), second.min()) >= min(first.max(), second.max()):
            return 0
        is_shared = np.isin(first, second).mean() > 0.5
    by_name = (
        2 if name in CHANNEL_KEY_NAMES else int(name in _VAGUE_NAMES and column < plan.values[0])
    )
    is_interleaved = MIN_RUN * len(run_starts(codes)) > len(codes) > 2 * len(kinds)
    is_labelled = plan.ids_given or plan.label is not None
    signs = [
        len(values) == 1 and values[0] in VALUE_NAMES,
        len(values) == 1 and is_shared and (is_labelled or is_dated),
        is_interleaved and (is_shared or by_name > 0),
    ]
    return by_name + sum(map(bool, signs))


def sniff_channel_column(
    table: ParsedTable, series: list[Rows], options: ReadOptions, notes: Notes
) -> int | None:
    """The column that names each row's channel, if there is one. ``series`` are the ids' rows."""
    plan = table.plan
    if options.channel_column or plan.channels_given:
        return plan.channel
    rows = max(series, key=len)
    signs = {each: _count_signs(table, each, rows) for each in plan.texts if each != plan.group}
    if not any(signs.values()):
        return None
    column = max(signs, key=signs.__getitem__)
    heading = plan.headings[column]
    if signs[column] >= _ENOUGH:
        what = f"{heading} says which channel a row holds"
        notes.guess(what, advice(channel_column="none"), sure=signs[column] >= _SURE)
        return column
    what = f"{heading} divides the rows into series, and names no channels"
    override = advice(channel_column=heading.selector) + "; if it holds the labels, "
    notes.guess(what, override + advice(label_column=heading.selector), sure=False)
    return None


def wanted_kinds(kinds: list[str], options: ReadOptions) -> list[str]:
    """The channels to keep, of those that the column names."""
    return [
        kinds[find_column(kinds, "channels", name)] for name in options.wanted_channels
    ] or kinds


def _time_points(by_channel: list[Rows], times: Array | None, notes: Notes) -> Rows:
    """A row for each time point of a recording."""
    longest = max(by_channel, key=len)
    if times is None or all(np.array_equal(times[rows], times[longest]) for rows in by_channel):
        return longest
    rows = np.concatenate(by_channel)
    firsts = np.unique(times[rows], return_index=True)[1]
    if len(longest) <= len(firsts) <= _SHARED_CLOCK * len(longest):
        return rows[firsts]
    what = "the channels have times of their own, and are interpolated to those of the fastest"
    notes.guess(what, advice(channel_column="none"), sure=False)
    return longest


def join_channels(
    name: str, parts: dict[str, list[Rows]], table: ParsedTable, notes: Notes
) -> list[RecordingRows]:
    """The recordings of one id, from the recordings of each of its channels."""
    fewest, most = (choose(parts, key=lambda kind: len(parts[kind])) for choose in (min, max))
    if len(parts[fewest]) < len(parts[most]):
        complete = ",".join(kind for kind in parts if len(parts[kind]) == len(parts[most]))
        raise ValueError(
            f"the series at line {table.lines[parts[most][-1][0]]} lacks the channel "
            f"{quote(fewest)}; pass "
            + advice(channels=complete)
            + ", or "
            + (advice(channel_column="none") + " if that is no channel")
        )
    times = table.times.interpretations()[0] if table.times else None
    return [
        RecordingRows(
            name, _time_points(list(rows), times, notes), dict(zip(parts, rows, strict=True))
        )
        for rows in zip(*parts.values(), strict=True)
    ]
