"""The plan of a long table, in which a row is a time point: the role of each column."""

from itertools import takewhile

from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.sniff.clock import sniff_clock
from aeon_lvq._reading.sniff.columns import Column, Columns, listed, place_of, places
from aeon_lvq._reading.sniff.keys import Keys, other_ids, usual_group
from aeon_lvq._reading.sniff.names import (
    OTHER_LABEL_NAMES,
    is_ambiguous_group_name,
    is_sensor_name,
    unique_names,
)
from aeon_lvq._recordings.metadata import respell_channels
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import quote


def _requested_channels(columns: Columns, request: ReadRequest) -> list[Column]:
    """The channels that the caller names, or else the model's if they are all there."""
    if wanted := request.options.wanted_channels:
        found = [columns.find("channels", name) for name in wanted]
        for name, column in zip(wanted, found, strict=True):
            if column not in columns.free or found.count(column) > 1:
                raise ValueError(
                    mention(channels=name) + f" names {column}, which is ignored or in use; name "
                    "other columns, counting all of them from 1"
                )
        return found
    expected = request.metadata.channels or ()
    respelt = respell_channels([column.name for column in columns.free], expected)
    by_name = dict(zip(respelt, columns.free, strict=True))
    is_complete = len(by_name) == len(columns.free) and set(expected) <= set(by_name)
    return [by_name[name] for name in expected] if is_complete else []


def _sniff_group(columns: Columns, has_label: bool, notes: Notes) -> Column | None:
    group = usual_group(columns, has_label)
    if group is None:
        return None
    is_steady = group.is_text or (group.lasts() and "".join(group.cells).isdigit())
    if is_ambiguous_group_name(group.name) and not is_steady:
        return None
    notes.guess(f"the group is {group}", advice(group_column=...), sure=True)
    return group


def _holds_words(column: Column, case: Column | None) -> bool:
    if column.is_text:
        return True
    if case and column.n_texts:
        # Labels such as 007, 008 and 01A are mostly numbers, but each id has only one.
        return len(set(zip(case.cells, column.cells, strict=True))) == case.n_distinct
    if column.n_numbers or is_sensor_name(column.name):
        return False
    # "none" is also a missing value, but a whole column of it is the label for nothing.
    is_background = {cell.lower() for cell in column.cells} == {"none"}
    return is_background or not (case or any(column.cells))


def _warn_of_codes(
    channels: list[Column], named: list[Column], has_label: bool, notes: Notes
) -> None:
    """Warn of a channel that looks like a numbered label or person. ``named`` are named so."""
    codes = [column for column in channels if column.is_code and column.lasts(20)]
    suspects = list(named)
    if not has_label:
        for order in (channels, channels[::-1]):
            suspects += takewhile(codes.__contains__, order)
        suspects += [column for column in codes if set(column.numbers) == {0, 1}]
    found = [column for column in codes if column in suspects]
    if found and len(codes) < len(channels):
        holds, is_read = (
            ("hold", "are read as channels") if found[1:] else ("holds", "is read as a channel")
        )
        notes.warn(
            f"{listed(found)} {holds} whole numbers that seldom change, such as "
            f"{quote(found[0].cells[0])}, and {is_read}; if it is none, name it in "
            + (advice(label_column=...) + " or " + advice(ignore_columns=...))
            + (", and if it is one, pass " + advice(channels=...))
        )


def _complete_keys(
    columns: Columns, keys: Keys, options: ReadOptions, ids_given: bool, notes: Notes
) -> tuple[Keys, list[Column]]:
    """Take the keys that have less usual names, and return them all, with the ids."""
    label, group = keys.label, keys.group
    ids = [keys.case] if keys.case else []
    if not ids_given:
        ids = other_ids(columns)
        others = (each for each in columns.named(OTHER_LABEL_NAMES) if each.is_text or each.is_code)
        label = label or next(others, None)
    if options.group_column is None:
        group = _sniff_group(columns, label is not None, notes)
    elif group and not ids_given and group is not label:
        ids = sorted({*ids, group}, key=lambda column: column.place)
    # A group of text stays, as it is the label if there is no other.
    columns.take([*ids, label, None if group and group.is_text else group])
    if ids and options.id_column is None:
        notes.guess(f"recordings are told apart by {listed(ids)}", advice(id_column=...), sure=True)
    if label and options.label_column is None:
        notes.guess(f"the label is {label}", advice(label_column=...), sure=True)
    return keys._replace(label=label, group=group), ids


def sniff_roles(columns: Columns, given: Keys, request: ReadRequest, notes: Notes) -> TablePlan:
    options, table = request.options, columns.table
    ids_given = given.case is not None or options.id_column == "none"
    columns.take(picked := _requested_channels(columns, request))
    keys, ids = _complete_keys(columns, given, options, ids_given, notes)
    clock = sniff_clock(columns, keys, request, bool(picked), notes)
    texts = [column for column in columns.free if _holds_words(column, keys.case)]
    channels = picked or [column for column in columns.free if column not in texts]
    if not channels:
        cause = "no column is left for the values"
        for column in texts[-1:]:
            cause += f": {table.locate(0, column.place)} is {quote(column.cells[0])}, not a number"
        raise ValueError(f"{cause}; check the separator, or leave the file out")
    if not picked:
        named = other_ids(columns) + columns.named(OTHER_LABEL_NAMES)
        _warn_of_codes(channels, named, bool(keys.label and columns.names), notes)
    names = unique_names(each.name for each in channels) if any(c.name for c in channels) else None
    units = dict(zip(names or (), (column.unit for column in channels), strict=False))
    return TablePlan(
        is_long=True,
        headings=tuple(column.heading for column in columns.all),
        start=1 if table.names else max(table.header, default=table.lines[0] - 1) + 1,
        header=table.header,
        values=places(channels),
        label=place_of(keys.label),
        ids=places(ids),
        group=place_of(keys.group),
        clock=clock,
        texts=places(texts),
        channel_names=names,
        units=units if any(units.values()) else None,
        label_is_guess=keys.label is not given.label,
        ids_given=ids_given,
        channels_given=bool(picked),
    )
