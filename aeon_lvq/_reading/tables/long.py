"""Long tables: a row is one time point of a recording, and a column is a channel."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.tables.long_grouping import KEEP_ORDER, Rows, divide, index
from aeon_lvq._reading.tables.long_parser import Points
from aeon_lvq._reading.tables.source import Source
from aeon_lvq._recordings.clock import SECONDS_IN, measure_rate, spread
from aeon_lvq._recordings.clock_columns import Clock, find_unit
from aeon_lvq._recordings.column_names import OTHER_LABEL_NAMES, simplified
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.options import Request
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.schema import Plan
from aeon_lvq._recordings.tables.buffers import Ticks, Words
from aeon_lvq._utils.text import quote, quote_all

_NOT_LABELS = ("device", "sensor", "unit", "note", "comment", "remark", "status", "mac", "port")
# Shorter runs than this, on average, are not the parts of a recording.
_MIN_RUN = 2.5


def _flicker(points: Points, column: int, groups: list[Rows]) -> int | None:
    """A row at which the column changes, if it does so too often to be a recording's label."""
    words = points.words[column]
    codes, texts = words.codes, words.texts
    if len(texts) - ("" in texts) < 2:
        return None
    # Most labels change too seldom in the whole file to need a look at each recording.
    is_in_order = all(isinstance(rows, range) for rows in groups)
    if is_in_order and _MIN_RUN * len(run_starts(codes)) < len(codes) / 2:
        return None
    changes, first = 0, None
    for rows in groups:
        found = codes[index(rows)]
        if count := int(np.count_nonzero(changed := found[1:] != found[:-1])):
            if "" in texts and len(set(found.tolist()) - {texts.index("")}) < 2:
                continue
            changes += count
            first = int(rows[int(changed.argmax()) + 1]) if first is None else first
    return first if _MIN_RUN * changes >= sum(map(len, groups)) - len(groups) / 2 else None


def _refuse_constant_numbers(points: Points, groups: list[Rows]) -> None:
    values, plan = points.values, points.plan
    for channel, column in enumerate(plan.channels):
        cells = values[:, channel]
        is_constant = all((cells[index(rows)] == cells[rows[0]]).all() for rows in groups)
        if is_constant and len(groups) < len(cells) and (cells != cells[0]).any():
            raise ValueError(
                f"{plan.columns.describe(column)} never changes within a series, so it may be the "
                "label; pass it as label_column, or label_column='none' if it is a channel"
            )


def _is_sparse(words: Words) -> bool:
    return "" in words.texts and bool(np.mean(words.codes == words.texts.index("")) > 0.5)


def _among_texts(points: Points, steady: list[int]) -> int | None:
    columns, words = points.plan.columns, points.words
    named = [c for c in steady if simplified(columns.name(c)) in OTHER_LABEL_NAMES]
    likely = [c for c in steady if not simplified(columns.name(c)).startswith(_NOT_LABELS)]
    if not points.plan.is_keyed:
        # A column that is mostly empty holds remarks.
        likely = [c for c in likely if not _is_sparse(words[c])]
    varied = [c for c in likely if len(words[c].texts) > 1]
    found = named or varied or likely or (steady if points.plan.is_keyed else [])
    if len(found) > 1:
        raise ValueError(
            f"{columns.describe(found[0])} and {columns.describe(found[1])} could both be the "
            "label; pass one as label_column, or label_column='none'"
        )
    return found[0] if found else None


def find_label(points: Points, groups: list[Rows], request: Request, notes: Notes) -> int | None:
    """The column of labels. Other columns of text are left out, if nothing is lost by that."""
    plan, options, columns = points.plan, request.options, points.plan.columns
    is_wanted = options.label_column != "none" and options.label_pattern is None
    label, steady = plan.label, []
    for column in plan.texts:
        row = _flicker(points, column, groups)
        if row is None:
            steady.append(column)
        elif not plan.is_picked:
            text = points.words[column].texts[points.words[column].codes[row]]
            raise ValueError(
                f"{points.place(column)(row)}: {quote(text)} is not a number, and the column "
                f"changes from row to row; pass ignore_columns='{column + 1}', or "
                f"id_column='{column + 1}' if it says which recording a row belongs to"
            )
    if label is None and options.label_column is None and is_wanted:
        label = _among_texts(points, steady)
        if label is not None:
            notes.guess(f"the label is {columns.describe(label)}", "label_column")
        elif plan.is_keyed and not plan.is_picked:
            _refuse_constant_numbers(points, groups)
    for column in steady:
        if column != label and not plan.is_picked:
            varies = is_wanted and len(points.words[column].texts) > 1 and not plan.is_keyed
            what = f"{columns.describe(column)} holds text, and is left out"
            notes.guess(what, "id_column or ignore_columns", doubtful=varies)
    if label is None or not is_wanted:
        return None
    if label == plan.label and (row := _flicker(points, label, groups)) is not None:
        raise ValueError(
            f"{points.place(label)(row)}: the series has several labels "
            f"({quote_all(points.words[label].texts)}), which change from row to row; give each "
            "series an id of its own, or pass label_column='none', or layout='wide' if a row is "
            "a series"
        )
    return label


def label_runs(codes: Array, texts: list[str], is_one_series: bool) -> list[tuple[int, Any]]:
    """Where each run starts, and its label. ``codes`` are those of one recording's rows."""
    if not np.count_nonzero(codes != codes[0]):
        return [(0, texts[codes[0]])]
    starts = run_starts(codes)
    runs = [
        (start, texts[code])
        for start, code in zip(starts.tolist(), codes[starts].tolist(), strict=True)
    ]
    labels = {label for _, label in runs} - {""}
    # A label may be written only once, beside the first row.
    is_written_once = len(runs) == 2 and runs[1] == (1, "")
    return [(0, labels.pop())] if len(labels) == 1 and (is_one_series or is_written_once) else runs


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
        unit, is_guess = find_unit(
            points.ticks, plan.clock, index(max(groups, key=len)[:1000]), options, said
        )
        if unit:
            _set_times(takes, groups, points.ticks, unit)
        for take in takes:
            take.unit_is_guess = is_guess
    notes.extend(plan.notes)
    notes.extend(said)
    return takes
