"""Which part each column plays in a table whose rows are time points."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np

from aeon_lvq._recordings.clock_columns import Clock, choose_clock
from aeon_lvq._recordings.column_names import OTHER_ID_NAMES, OTHER_LABEL_NAMES, names_a_sensor
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.options import Request
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.cells import is_missing, is_text, rough_value
from aeon_lvq._recordings.tables.columns import Columns, Roles
from aeon_lvq._recordings.tables.table import Table
from aeon_lvq._utils.text import quote


@dataclass
class Plan:
    """Made from a table's first rows. It serves each file of a folder that starts the same way."""

    columns: Columns
    # The first line of data, and the lines above it that a logger may write again.
    start: int
    heading: list[int]
    channels: list[int] = field(default_factory=list)
    names: tuple[str, ...] | None = None
    clock: Clock | None = None
    label: int | None = None
    # Whether the label's column has one of the less usual names.
    label_is_guess: bool = False
    # Columns of text that have no part yet. One may turn out to be the label.
    texts: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    # Whether one id column, or the caller's word that there is none, says what a recording is.
    is_keyed: bool = False
    # Whether the caller or a model picked the channels, so that other columns do not matter.
    is_picked: bool = False
    notes: Notes = field(default_factory=Notes)
    # The heading as the first file wrote it.
    written_heading: list[str] | None = None


def holds_text(cells: list[str]) -> bool:
    """Whether a column is one of words. A typing error among numbers does not make it so."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(is_text, filled)) >= len(filled)


def stays(cells: list[str], rows: float = MIN_RUN) -> bool:
    """Whether a column keeps its value for this many rows, on average."""
    return len(cells) >= rows * len(run_starts(np.array(cells, object)))


def is_code(cells: list[str]) -> bool:
    """Whether a column holds whole numbers that seldom change."""
    values = [rough_value(cell) for cell in set(cells)]
    return stays(cells) and all(value is not None and value % 1 == 0 for value in values)


def other_ids(table: Table, columns: Columns) -> list[int]:
    """The columns that name a person or a take."""
    count = len(table.rows)
    return [c for c in columns.called(OTHER_ID_NAMES) if 2 * len(set(table.column(c))) <= count]


def _picked(columns: Columns, request: Request) -> list[int] | None:
    """The columns that the caller names, else those of a model's channels if all are there."""
    if wanted := request.options.wanted_channels:
        found = [columns.find("channels", name) for name in wanted]
        for name, column in zip(wanted, found, strict=True):
            if column not in columns.left or found.count(column) > 1:
                raise ValueError(
                    f"channels={name!r} names {columns.describe(column)}, which is ignored or in "
                    "use; pass channels as other columns, counting all of them from 1"
                )
        return found
    names = {columns.name(column): column for column in columns.left}
    expected = request.signal.channels
    if expected and len(names) == len(columns.left) and set(expected) <= set(names):
        return [names[name] for name in expected]
    return None


def _channel_names(columns: Columns, channels: list[int]) -> tuple[str, ...] | None:
    names = [columns.name(column) for column in channels]
    if not any(names):
        return None
    seen: Counter[str] = Counter()
    unique = []
    for name in names:
        seen[name] += 1
        unique.append(name if name and seen[name] == 1 else f"{name or 'unnamed'}.{seen[name]}")
    return tuple(unique)


def _text_columns(table: Table, columns: Columns, case: int | None) -> list[int]:
    ids = table.column(case) if case is not None else []

    def names_each_series(cells: list[str]) -> bool:
        # 01A among 007 and 008.
        pairs = set(zip(ids, cells, strict=False))
        return bool(ids) and len(pairs) == len(set(ids)) and any(map(is_text, cells))

    def is_worded(column: int) -> bool:
        cells, name = table.column(column), columns.name(column)
        is_for_remarks = not (ids or any(cells) or names_a_sensor(name))
        return holds_text(cells) or names_each_series(cells) or is_for_remarks

    return list(filter(is_worded, columns.left))


def _warn_of_codes(table: Table, plan: Plan) -> None:
    """A person's number, or a label, would pass for a channel."""
    columns = plan.columns
    codes = [c for c in plan.channels if is_code(table.column(c)) and stays(table.column(c), 20)]
    named = other_ids(table, columns) + columns.called(OTHER_LABEL_NAMES)
    for column in codes if len(codes) < len(plan.channels) else ():
        is_at_an_end = column in (plan.channels[0], plan.channels[-1])
        if column in named or (is_at_an_end and (plan.label is None or not columns.names)):
            plan.notes.warn(
                f"{columns.describe(column)} holds whole numbers that seldom change, such as "
                f"{quote(table.column(column)[0])}, and is read as a channel; if it is none, "
                "name it in label_column or ignore_columns, and if it is one, pass channels"
            )


def make_plan(
    table: Table, columns: Columns, roles: Roles, units: list[str], request: Request
) -> Plan:
    """``table`` is the first rows, without the header."""
    options = request.options
    start = table.heading[-1] + 1 if table.heading else table.lines[0]
    plan = Plan(columns, 1 if table.names else start, table.heading, label=roles.label)
    plan.is_keyed = roles.case is not None or options.id_column == "none"
    picked = _picked(columns, request)
    columns.left = [column for column in columns.left if column not in (picked or ())]

    plan.ids = [] if roles.case is None else [roles.case]
    if not plan.is_keyed:
        plan.ids = other_ids(table, columns)
        if plan.label is None:
            named = columns.called(OTHER_LABEL_NAMES)
            cells = map(table.column, named)
            usable = (
                c for c, each in zip(named, cells, strict=True) if holds_text(each) or is_code(each)
            )
            plan.label = next(usable, None)
            plan.label_is_guess = True
    columns.left = [c for c in columns.left if c not in (*plan.ids, plan.label)]
    if plan.ids and options.id_column is None:
        described = " and ".join(map(columns.describe, plan.ids))
        plan.notes.guess(f"recordings are told apart by {described}", "id_column")
    if plan.label is not None and options.label_column is None:
        plan.notes.guess(f"the label is {columns.describe(plan.label)}", "label_column")

    plan.is_picked = picked is not None
    plan.clock = choose_clock(table, columns, roles, units, options, plan.is_picked, plan.notes)
    plan.texts = _text_columns(table, columns, roles.case)
    plan.channels = picked or [column for column in columns.left if column not in plan.texts]
    if not plan.channels:
        cause = "no column is left for the values"
        for column in plan.texts[-1:]:
            cause += f": {table.place(0, column)} is {quote(table.column(column)[0])}, not a number"
        raise ValueError(f"{cause}; check the separator, or leave the file out")
    plan.names = _channel_names(columns, plan.channels)
    if not plan.is_picked:
        _warn_of_codes(table, plan)
    return plan
