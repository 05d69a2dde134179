"""Which column of a long table holds the labels, as all its rows show."""

import numpy as np

from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import Rows, as_index
from aeon_lvq._reading.sniff.names import OTHER_LABEL_NAMES
from aeon_lvq._reading.tables.buffers import TextBuffer
from aeon_lvq._reading.tables.cells import is_text
from aeon_lvq._reading.tables.parser import ParsedTable
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, choices, joined
from aeon_lvq._utils.text import quote, quote_all, simplify_name

_NOT_LABELS = ("device", "sensor", "unit", "note", "comment", "remark", "status", "mac", "port")
# A column whose values last for fewer rows than this, on average, is not a label.
_MIN_RUN = 2.5


def _unstable_row(buffer: TextBuffer, recordings: list[Rows]) -> int | None:
    """A row at which the column changes, if it changes too often to be a label; else None."""
    codes, texts = buffer.codes, buffer.texts
    if len(set(texts) - {""}) < 2:
        return None
    # Most labels change too seldom in the whole file to need a look at each recording.
    is_in_order = all(isinstance(rows, range) for rows in recordings)
    if is_in_order and _MIN_RUN * len(run_starts(codes)) < len(codes) / 2:
        return None
    changes, first = 0, None
    for rows in recordings:
        found = codes[as_index(rows)]
        changed = np.flatnonzero(found[1:] != found[:-1])
        if len(changed) and len({texts[code] for code in np.unique(found)} - {""}) > 1:
            changes += len(changed)
            first = int(rows[changed[0] + 1]) if first is None else first
    n_steps = sum(map(len, recordings)) - len(recordings) / 2
    return first if _MIN_RUN * changes >= n_steps else None


def _refuse_constant_numbers(table: ParsedTable, recordings: list[Rows]) -> None:
    """Refuse a channel that is constant within each series, as it is probably the label."""
    for cells, column in zip(table.values.T, table.plan.values, strict=True):
        is_constant = all((cells[as_index(rows)] == cells[rows[0]]).all() for rows in recordings)
        if is_constant and len(recordings) < len(cells) and (cells != cells[0]).any():
            heading = table.plan.headings[column]
            raise ValueError(
                f"{heading} never changes within a series, so it may be the label; pass "
                + (choices("label_column", heading.selector, "none") + " if it is a channel")
            )


def _label_among_texts(table: ParsedTable, steady: list[int]) -> int | None:
    """The column of text that is most likely to be the label."""
    plan, buffers = table.plan, table.texts
    names = {column: simplify_name(plan.headings[column].name or "") for column in steady}
    named = [column for column in steady if names[column] in OTHER_LABEL_NAMES]
    likely = [column for column in steady if not names[column].startswith(_NOT_LABELS)]
    if not plan.ids_given:
        # A column that is mostly empty holds remarks.
        likely = [column for column in likely if buffers[column].is_empty.mean() <= 0.5]
    varied = [column for column in likely if len(buffers[column].texts) > 1]
    found = named or varied or likely or (steady if plan.ids_given else [])
    found = [column for column in found if column != plan.group] or found
    if len(found) > 1:
        one, other = (plan.headings[column] for column in found[:2])
        raise ValueError(
            f"{one} and {other} could both be the label; pass "
            + choices("label_column", one.selector, other.selector, "none")
        )
    return found[0] if found else None


def _steady_texts(
    table: ParsedTable, recordings: list[Rows], channel: int | None, options: ReadOptions
) -> list[int]:
    """The columns of text that could be labels. One that varies by row is refused."""
    plan, texts = table.plan, table.plan.texts
    if channel is not None:
        # What goes with the channel, as its unit does, says nothing of a series.
        kinds = table.texts[channel]
        texts = tuple(each for each in texts if not table.texts[each].varies_only_with(kinds))
    rows = {column: _unstable_row(table.texts[column], recordings) for column in texts}
    unstable = {column: row for column, row in rows.items() if row is not None}
    if unstable and not plan.channels_given:
        column, row = next(iter(unstable.items()))
        buffer, names = table.texts[column], [plan.headings[k].selector for k in unstable]
        keys = [*plan.ids, *unstable, *([] if plan.label is None else [plan.label])]
        remedies = [
            advice(id_column=plan.selectors(*keys)) + " if it tells recordings apart",
            advice(channel_column=names[0]) + " if it names channels",
            advice(ignore_columns=",".join([*options.ignored_columns, *names])),
        ]
        raise ValueError(
            f"{table.locate(column)(row)}: {quote(buffer.texts[buffer.codes[row]])} is not a "
            "number, and the column changes from row to row; pass " + joined(", or ", remedies)
        )
    return [column for column in texts if column not in unstable]


def _late_numbers(table: ParsedTable, columns: list[int], notes: Notes) -> list[int]:
    """The columns that were empty in the first rows, but hold numbers further down."""
    plan, found = table.plan, []
    for column in columns:
        first, *later = table.texts[column].texts
        if first == "" and later and not any(map(is_text, later)) and not plan.channels_given:
            what = f"{plan.headings[column]} starts with no values, and is left out"
            notes.guess(what, advice(channels=plan.selectors(*plan.values, column)), sure=False)
            found.append(column)
    return found


def sniff_label(
    table: ParsedTable,
    recordings: list[Rows],
    channel: int | None,
    request: ReadRequest,
    notes: Notes,
) -> int | None:
    """The column of labels. The other columns of text are left out."""
    plan, label, options = table.plan, table.plan.label, request.options
    steady = _steady_texts(table, recordings, channel, options)
    late = _late_numbers(table, steady, notes)
    steady = [column for column in steady if column not in late]
    is_wanted = options.label_column != "none" and not options.labels_are_in_paths
    if label is None and is_wanted:
        label = _label_among_texts(table, steady)
        if label is not None:
            # True and false may as well be the state of a switch.
            is_flag = {text.lower() for text in table.texts[label].texts} <= {"true", "false", ""}
            override = advice(label_column="none" if is_flag else ...)
            notes.guess(f"the label is {plan.headings[label]}", override, sure=not is_flag)
        elif plan.ids_given and not plan.channels_given and request.labels != "unused":
            _refuse_constant_numbers(table, recordings)
    for column in [] if plan.channels_given else steady:
        if column not in (label, plan.group):
            varies = is_wanted and len(table.texts[column].texts) > 1 and not plan.ids_given
            notes.guess(
                f"{plan.headings[column]} holds text, and is left out",
                advice(id_column=plan.selectors(*plan.ids, column))
                + " or "
                + advice(
                    ignore_columns=",".join(
                        [*options.ignored_columns, plan.headings[column].selector]
                    )
                ),
                sure=not varies,
            )
    if label is None or not is_wanted:
        return None
    if label == plan.label and (row := _unstable_row(table.texts[label], recordings)) is not None:
        remedies = [
            advice(id_column=plan.selectors(*plan.ids, label)) + " if each has rows of its own",
            advice(layout="wide") + " if a row is a series",
            advice(channels=plan.selectors(*plan.values, label)) + " if they are values",
            advice(label_column="none"),
        ]
        raise ValueError(
            f"{table.locate(label)(row)}: the series has several labels "
            f"({quote_all(table.texts[label].texts)}), which change from row to row; pass "
            + joined(", or ", remedies)
        )
    return label
