"""The columns that say what a row belongs to: its label, its id, its group and its time."""

from collections.abc import Collection
from typing import NamedTuple

from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.sniff.columns import Column, Columns
from aeon_lvq._reading.sniff.names import (
    GROUP_NAMES,
    ID_NAMES,
    LABEL_NAMES,
    OTHER_ID_NAMES,
    TIME_NAMES,
)
from aeon_lvq._utils.messages import advice, mention

_USUAL_NAMES = {"label_column": LABEL_NAMES, "id_column": ID_NAMES, "time_column": TIME_NAMES}


class Keys(NamedTuple):
    """Those that an option or a usual name gives. Only an option gives the group."""

    label: Column | None
    case: Column | None
    time: Column | None
    group: Column | None


def named_column(columns: Columns, option: str, wanted: str) -> Column:
    """Take the column that an option names."""
    column = columns.find(option, wanted)
    if column not in columns.free:
        raise ValueError(mention(**{option: wanted}) + " names a column that is ignored or in use")
    columns.take([column])
    return column


def usual_column(
    columns: Columns, option: str, names: Collection[str], channels: Collection[str] = ()
) -> Column | None:
    """Take the column with a usual name, unless it is one of the ``channels``."""
    found = [column for column in columns.named(names) if column.name not in channels]
    # Of several clocks, the one that serves best is chosen later.
    if len(found) > 1 and names is not TIME_NAMES:
        one, other = (column.heading.selector for column in found[:2])
        raise ValueError(
            f"{found[0]} and {found[1]} could both be the {option.removesuffix('_column')}; pass "
            + advice(**{option: one}, ignore_columns=other)
            + ", or the other way round"
        )
    columns.take(found[:1])
    return found[0] if found else None


def take_ignored(columns: Columns, options: ReadOptions) -> None:
    columns.take(columns.find("ignore_columns", name) for name in options.ignored_columns)


def _take_row_numbers(columns: Columns, has_id: bool) -> None:
    """Leave out empty leading columns, and the row numbers that pandas and R write."""
    rows = columns.table.rows
    margin = min(next(place for place, cell in enumerate(row) if cell.strip()) for row in rows)
    columns.take(column for column in columns.all[:margin] if not column.name)
    for column in columns.named({"", "unnamed0", "index"}):
        is_number = column.place < 2 and all(map(str.isdigit, column.whole.cells))
        if is_number and (has_id or not column.whole.repeats):
            columns.take([column])


def sniff_keys(columns: Columns, options: ReadOptions) -> Keys:
    """Take the keys. One with a usual name is no channel, even if its option is "none"."""
    take_ignored(columns, options)
    given = {option: getattr(options, option) for option in _USUAL_NAMES}
    # Columns that the caller names are taken before any is recognised by its name.
    found: dict[str, Column | None] = {
        option: named_column(columns, option, wanted)
        for option, wanted in given.items()
        if wanted not in (None, "none")
    }
    group = None
    if options.group_column and options.group_column != "none":
        group = columns.find("group_column", options.group_column)
        columns.take([group])
    for option, names in _USUAL_NAMES.items():
        if option not in found:
            found[option] = usual_column(columns, option, names, options.wanted_channels)
    label, case, time = (found[option] for option in _USUAL_NAMES)
    _take_row_numbers(columns, case is not None)
    return Keys(label, None if options.id_column == "none" else case, time, group)


def other_ids(columns: Columns) -> list[Column]:
    """The columns with a less usual name for an id, such as subject or trial, that repeat."""
    return [each for each in columns.named(OTHER_ID_NAMES) if 2 * each.n_distinct <= columns.n_rows]


def usual_group(columns: Columns, has_label: bool) -> Column | None:
    """The free column that is named like a person, an animal or a machine, or else like a day."""
    # The machine beside a person is only what recorded them.
    named = sorted(columns.named(GROUP_NAMES), key=lambda each: "machine" in each.simple_name)
    # On its own, a column called group may well hold the classes.
    named += columns.named({"group", "groupid"}) if has_label else []
    named += [column for column in columns.named({"day"}) if column.is_text]
    return next((column for column in named if column.is_text or column.is_whole), None)
