"""The columns that say what a row belongs to: its label, its id, its group and its time."""

from collections.abc import Collection
from typing import NamedTuple

from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.sniff.columns import Column, Columns, selectors
from aeon_lvq._reading.sniff.names import (
    GROUP_NAMES,
    ID_NAMES,
    LABEL_NAMES,
    OTHER_ID_NAMES,
    is_ambiguous_key_name,
)
from aeon_lvq._utils.messages import advice, joined, mention


class Keys(NamedTuple):
    """The columns that an option names. A usual name also gives the label and the id."""

    label: Column | None
    ids: list[Column]
    time: Column | None
    group: Column | None
    # In a melted table, the one that says which channel a row holds.
    channel: Column | None


def named_column(columns: Columns, option: str, wanted: str | None) -> Column | None:
    """Take the column that an option names."""
    if wanted is None or wanted == "none":
        return None
    column = columns.find(option, wanted)
    if column not in columns.free:
        raise ValueError(mention(**{option: wanted}) + " names a column that is ignored or in use")
    columns.take([column])
    return column


def is_measured(column: Column) -> bool:
    """Whether it holds numbers that change from row to row, and have too many values for a key."""
    is_varied = column.has_fractions or column.n_distinct > max(len(column.cells) / 2, 10)
    return is_varied and not column.n_texts and not column.lasts(2)


def usual_column(
    columns: Columns, option: str, names: Collection[str], options: ReadOptions
) -> Column | None:
    """Take the column with a usual name, unless it is wanted as a channel."""
    found = [each for each in columns.named(names) if each.name not in options.wanted_channels]
    if option == "id_column":
        found = [column for column in found if not (column.has_fractions and is_measured(column))]
    if len(found) > 1:
        # Beside a label, numbers that are called the target are a controller's.
        found = [c for c in found if c.is_text or not is_ambiguous_key_name(c.name)] or found
    if len(found) > 1:
        ignored = options.ignored_columns
        remedies = [
            advice(**{option: one.selector}, ignore_columns=selectors(set(found) - {one}, ignored))
            for one in found
        ]
        remedies += [advice(id_column=selectors(found))] if option == "id_column" else []
        raise ValueError(
            f"{found[0]} and {found[1]} could both be the {option.removesuffix('_column')}; pass "
            + joined(", or ", remedies)
        )
    columns.take(found)
    return found[0] if found else None


def take_ignored(columns: Columns, options: ReadOptions) -> None:
    columns.take(columns.find("ignore_columns", name) for name in options.ignored_columns)


def _take_row_numbers(columns: Columns, has_id: bool, wanted: Collection[str]) -> None:
    """Leave out empty leading columns, and the row numbers that pandas and R write."""
    rows = columns.table.rows
    margin = min(next(place for place, cell in enumerate(row) if cell.strip()) for row in rows)
    columns.take(column for column in columns.all[:margin] if not column.name)
    for column in columns.named({"", "unnamed0", "index"}):
        is_number = column.place < 2 and all(map(str.isdigit, column.whole.cells))
        # Numbers that repeat are those of several tables that were joined.
        may_repeat = has_id and not column.lasts(2)
        if is_number and (may_repeat or not column.whole.repeats) and column.name not in wanted:
            columns.take([column])


def _named_ids(columns: Columns, options: ReadOptions) -> list[Column]:
    """Of several, one may be the label or the group too, so those are left free."""
    if isinstance(options.id_column, str) and options.id_column in columns.names:
        wanted = [options.id_column]
    elif len(wanted := options.id_columns) != 1:
        return [columns.find("id_column", name) for name in wanted]
    return list(filter(None, [named_column(columns, "id_column", wanted[0])]))


def sniff_keys(columns: Columns, options: ReadOptions) -> Keys:
    """Take the keys. One with a usual name is no channel, even if its option is "none"."""
    take_ignored(columns, options)
    # Columns that the caller names are taken before any is recognised by its name.
    label, time, channel = (
        named_column(columns, option, getattr(options, option))
        for option in ("label_column", "time_column", "channel_column")
    )
    ids, group = _named_ids(columns, options), None
    if options.group_column and options.group_column != "none":
        columns.take([group := columns.find("group_column", options.group_column)])
    label = label or usual_column(columns, "label_column", LABEL_NAMES, options)
    usual_id = None if ids else usual_column(columns, "id_column", ID_NAMES, options)
    _take_row_numbers(columns, bool(ids or usual_id), options.wanted_channels)
    if usual_id and options.id_column is None:
        ids = [usual_id]
    return Keys(label, ids, time, group, channel)


def other_ids(columns: Columns) -> list[Column]:
    """The columns with a less usual name for an id, such as subject or trial, that repeat."""
    named = columns.named(OTHER_ID_NAMES)
    return [c for c in named if 2 * c.n_distinct <= columns.n_rows and (c.is_text or c.is_whole)]


def usual_group(columns: Columns, has_label: bool) -> Column | None:
    """The free column that is named like a person, an animal or a machine, or else like a day."""
    # The machine beside a person is only what recorded them.
    named = sorted(columns.named(GROUP_NAMES), key=lambda each: "machine" in each.simple_name)
    # On its own, a column called group may well hold the classes.
    named += columns.named({"group", "groupid"}) if has_label else []
    named += [column for column in columns.named({"day"}) if column.is_text]
    return next((column for column in named if column.is_text or column.is_whole), None)
