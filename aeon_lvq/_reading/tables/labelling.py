"""The labels of a long table: which column holds them, and their runs in each recording."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.orientation import run_starts
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.request import Request
from aeon_lvq._reading.tables.columns import OTHER_LABEL_NAMES, simplified
from aeon_lvq._reading.tables.ordering import Rows, index
from aeon_lvq._reading.tables.points import Points
from aeon_lvq._reading.tables.stores import Words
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
