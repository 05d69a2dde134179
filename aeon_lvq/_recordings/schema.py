"""Working out the role of each column in a table whose rows are time points."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import takewhile

import numpy as np

from aeon_lvq._recordings.clock_columns import ClockColumn, choose_clock
from aeon_lvq._recordings.column_names import (
    GROUP_NAMES,
    OTHER_ID_NAMES,
    OTHER_LABEL_NAMES,
    is_ambiguous_group_name,
    is_sensor_name,
    unique_names,
)
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.metadata import match_channels, respell_channels
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.cells import is_missing, is_text, try_number
from aeon_lvq._recordings.tables.columns import Columns, Roles, find_columns
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import counted, quote, quote_all

_WHOLE_NUMBER = re.compile(r"\d+([.,]0+)?")


@dataclass
class TableSchema:
    """The roles of a table's columns. It is reused for the next file that starts the same way."""

    columns: Columns
    # The first line of data, and the lines of the header, which a logger may write again.
    start: int
    header_lines: list[int]
    channels: list[int] = field(default_factory=list)
    names: tuple[str, ...] | None = None
    # From a row of units, by the channels' names.
    units: dict[str, str] | None = None
    clock: ClockColumn | None = None
    label: int | None = None
    # Whether the label's column has one of the less usual names.
    label_is_guess: bool = False
    # Columns of text that have no role yet. One may turn out to be the label.
    texts: list[int] = field(default_factory=list)
    ids: list[int] = field(default_factory=list)
    # The column that says which person, animal, machine or day a row came from.
    group: int | None = None
    # Whether an id column, or id_column="none", decides what a recording is, so blank lines do not.
    ids_given: bool = False
    # Whether the caller or a model picked the channels, so that other columns do not matter.
    channels_given: bool = False
    notes: Notes = field(default_factory=Notes)
    # The text of the header in the first file, to compare with later files.
    header_text: list[str] | None = None


def is_text_column(cells: list[str]) -> bool:
    """Whether at least half of a column is text, so that a typing error does not count."""
    filled = [cell for cell in cells if not is_missing(cell)]
    return bool(filled) and 2 * sum(map(is_text, filled)) >= len(filled)


def changes_seldom(cells: list[str], rows: float = MIN_RUN) -> bool:
    """Whether a column keeps its value for this many rows, on average."""
    return len(cells) >= rows * len(run_starts(np.array(cells, object)))


def is_code_column(cells: list[str]) -> bool:
    """Whether a column holds whole numbers that seldom change."""
    values = [try_number(cell) for cell in set(cells)]
    return changes_seldom(cells) and all(value is not None and value % 1 == 0 for value in values)


def other_ids(table: CellTable, columns: Columns) -> list[int]:
    """The columns with a less usual name for an id, such as subject or trial, that repeat."""
    count = len(table.rows)
    return [c for c in columns.named(OTHER_ID_NAMES) if 2 * len(set(table.column(c))) <= count]


def usual_group(table: CellTable, columns: Columns, has_label: bool) -> int | None:
    """The column left that is named like a person, an animal or a machine, or else like a day."""

    def holds_names(column: int) -> bool:
        cells = table.column(column)
        return is_text_column(cells) or all(map(_WHOLE_NUMBER.fullmatch, filter(None, cells)))

    days = [c for c in columns.named({"day"}) if is_text_column(table.column(c))]
    # The machine beside a person is only what recorded them.
    people = sorted(columns.named(GROUP_NAMES), key=lambda c: "machine" in columns.name(c).lower())
    # On its own, a column called group may well hold the classes.
    named = people + columns.named({"group", "groupid"}) * has_label + days
    return next((c for c in named if any(table.column(c)) and holds_names(c)), None)


def _is_signal(table: CellTable, column: int, columns: Columns) -> bool:
    cells = table.column(column)
    is_steady = is_text_column(cells) or (changes_seldom(cells) and "".join(cells).isdigit())
    return is_ambiguous_group_name(columns.name(column)) and not is_steady


def _choose_group(table: CellTable, schema: TableSchema, request: ReadRequest) -> None:
    columns, asked = schema.columns, request.options.group_column
    schema.group = columns.group
    if asked is None:
        schema.group = usual_group(table, columns, schema.label is not None)
        if schema.group is not None and _is_signal(table, schema.group, columns):
            schema.group = None
        if schema.group is not None:
            schema.notes.guess(f"the group is {columns.describe(schema.group)}", "group_column")
    elif schema.group is not None and not schema.ids_given and schema.group != schema.label:
        schema.ids = sorted({*schema.ids, schema.group})


def _requested_channels(columns: Columns, request: ReadRequest) -> list[int] | None:
    """The channels that the caller names, or else the model's if they are all there."""
    if wanted := request.options.wanted_channels:
        found = [columns.find("channels", name) for name in wanted]
        for name, column in zip(wanted, found, strict=True):
            if column not in columns.left or found.count(column) > 1:
                raise ValueError(
                    f"channels={name!r} names {columns.describe(column)}, which is ignored or in "
                    "use; pass channels as other columns, counting all of them from 1"
                )
        return found
    expected = request.metadata.channels or ()
    respelt = respell_channels([columns.name(column) for column in columns.left], expected)
    names = dict(zip(respelt, columns.left, strict=True))
    if expected and len(names) == len(columns.left) and set(expected) <= set(names):
        return [names[name] for name in expected]
    return None


def _channel_names(columns: Columns, channels: list[int]) -> tuple[str, ...] | None:
    """The channels' names, made unique; None if there is no header."""
    names = [columns.name(column) for column in channels]
    return unique_names(names) if any(names) else None


def _text_columns(table: CellTable, columns: Columns, case: int | None) -> list[int]:
    ids = table.column(case) if case is not None else []

    def names_each_series(cells: list[str]) -> bool:
        # Labels such as 007, 008 and 01A are mostly numbers, but each id has only one.
        pairs = set(zip(ids, cells, strict=False))
        return bool(ids) and len(pairs) == len(set(ids)) and any(map(is_text, cells))

    def holds_words(column: int) -> bool:
        cells, name = table.column(column), columns.name(column)
        is_empty_remark = not (ids or any(cells) or is_sensor_name(name))
        # "none" is also a missing value, but a whole column of it is the label for nothing.
        is_background = {cell.lower() for cell in cells} == {"none"} and not is_sensor_name(name)
        return is_text_column(cells) or names_each_series(cells) or is_empty_remark or is_background

    return list(filter(holds_words, columns.left))


def _warn_of_codes(table: CellTable, schema: TableSchema) -> None:
    """Warn of a channel that looks like a numbered label or person."""
    columns = schema.columns
    codes = [
        c
        for c in schema.channels
        if is_code_column(table.column(c)) and changes_seldom(table.column(c), 20)
    ]
    if len(codes) == len(schema.channels):
        return
    suspects = other_ids(table, columns) + columns.named(OTHER_LABEL_NAMES)
    if schema.label is None or not columns.names:
        for channels in (schema.channels, schema.channels[::-1]):
            suspects += takewhile(codes.__contains__, channels)
        suspects += [c for c in codes if set(map(try_number, table.column(c))) == {0, 1}]
    if found := [column for column in codes if column in suspects]:
        holds, is_read = (
            ("hold", "are read as channels") if found[1:] else ("holds", "is read as a channel")
        )
        schema.notes.warn(
            f"{' and '.join(map(columns.describe, found))} {holds} whole numbers that seldom "
            f"change, such as {quote(table.column(found[0])[0])}, and {is_read}; if it is none, "
            "name it in label_column or ignore_columns, and if it is one, pass channels"
        )


def infer_schema(
    table: CellTable, columns: Columns, roles: Roles, units: list[str], request: ReadRequest
) -> TableSchema:
    """Infer the schema from ``table``, which holds the first rows below the header."""
    options = request.options
    start = table.header_lines[-1] + 1 if table.header_lines else table.lines[0]
    schema = TableSchema(
        columns, 1 if table.names else start, table.header_lines, label=roles.label
    )
    schema.ids_given = roles.case is not None or options.id_column == "none"
    picked = _requested_channels(columns, request)
    columns.left = [column for column in columns.left if column not in (picked or ())]

    schema.ids = [] if roles.case is None else [roles.case]
    if not schema.ids_given:
        schema.ids = other_ids(table, columns)
        if schema.label is None:
            named = columns.named(OTHER_LABEL_NAMES)
            cells = map(table.column, named)
            usable = (
                c
                for c, each in zip(named, cells, strict=True)
                if is_text_column(each) or is_code_column(each)
            )
            schema.label = next(usable, None)
            schema.label_is_guess = True
    _choose_group(table, schema, request)
    taken = [*schema.ids, schema.label]
    if schema.group is not None and not is_text_column(table.column(schema.group)):
        # A column of text stays, as it is the label if there is no other.
        taken.append(schema.group)
    columns.left = [column for column in columns.left if column not in taken]
    if schema.ids and options.id_column is None:
        described = " and ".join(map(columns.describe, schema.ids))
        schema.notes.guess(f"recordings are told apart by {described}", "id_column")
    if schema.label is not None and options.label_column is None:
        schema.notes.guess(f"the label is {columns.describe(schema.label)}", "label_column")

    schema.channels_given = picked is not None
    schema.clock = choose_clock(
        table, columns, roles, units, request, schema.channels_given, schema.notes
    )
    schema.texts = _text_columns(table, columns, roles.case)
    schema.channels = picked or [column for column in columns.left if column not in schema.texts]
    if not schema.channels:
        cause = "no column is left for the values"
        for column in schema.texts[-1:]:
            cause += (
                f": {table.locate(0, column)} is {quote(table.column(column)[0])}, not a number"
            )
        raise ValueError(f"{cause}; check the separator, or leave the file out")
    schema.names = _channel_names(columns, schema.channels)
    if schema.names and units:
        pairs = zip(schema.names, schema.channels, strict=True)
        schema.units = {name: units[column] for name, column in pairs if column < len(units)}
    if not schema.channels_given:
        _warn_of_codes(table, schema)
    return schema


def model_channel_order(
    found: Sequence[str] | None, expected: Sequence[str] | None, notes: Notes
) -> list[int] | None:
    """The index in ``found`` of each of a model's channels, or None to keep the order."""
    if expected is None or found is None:
        return None
    order = match_channels(expected, found, "the file", notes.warn)
    if order is not None:
        what = f"the channels are matched to the model's by name: {quote_all(expected)}"
        notes.guess(what, "channels")
    return order


def infer_stream_schema(
    table: CellTable, units: list[str], request: ReadRequest, n_channels: int, notes: Notes
) -> TableSchema:
    """As `infer_schema` for the first rows of a stream, with the channels in the model's order."""
    options = request.options
    columns, roles = find_columns(table, table.names, options)
    if len(columns.left) == n_channels and not table.names and options.time_column is None:
        # The model needs every column, so none of them can be a clock.
        request = replace(request, options=replace(options, time_column="none"))
    schema = infer_schema(table, columns, roles, units, request)
    notes.extend(schema.notes)
    if (order := model_channel_order(schema.names, request.metadata.channels, notes)) is not None:
        schema.channels = [schema.channels[index] for index in order]
    if len(schema.channels) != n_channels:
        named = f" ({quote_all(schema.names)})" if schema.names else ""
        raise ValueError(
            f"the rows have {counted(len(schema.channels), 'channel')}{named}, but the model "
            f"takes {n_channels}; pass channels to pick the columns, counting from 1"
        )
    return schema
