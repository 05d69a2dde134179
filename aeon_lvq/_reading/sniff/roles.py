"""The plan of a long table, in which a row is a time point: the role of each column."""

from collections.abc import Iterable
from itertools import takewhile

import numpy as np

from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.plan import ClockPlan, TablePlan
from aeon_lvq._reading.sniff.clock import clock_plan, find_clocks
from aeon_lvq._reading.sniff.columns import (
    Column,
    Columns,
    combined,
    listed,
    place_of,
    places,
    selectors,
)
from aeon_lvq._reading.sniff.keys import Keys, other_ids, usual_group
from aeon_lvq._reading.sniff.names import (
    CHANNEL_KEY_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    VALUE_NAMES,
    has_id_ending,
    is_ambiguous_group_name,
    is_ambiguous_key_name,
    is_counter_name,
    is_sensor_name,
    name_pattern,
    stated_unit,
    unique_names,
)
from aeon_lvq._reading.sniff.times import Times, times_in
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.metadata import respell_channels
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import Message, advice, mention
from aeon_lvq._utils.text import quote


def _may_be_measured(column: Column, ids: Column | None = None) -> bool:
    """Whether a column that is named like a key has values that a sensor could give too."""
    if column.is_text or not is_ambiguous_key_name(column.name):
        return not column.is_text and bool(stated_unit(column.name) or column.unit)
    is_id = column.simple_name not in LABEL_NAMES | OTHER_LABEL_NAMES
    # Classes are numbered from about 0, and a set point is not.
    is_large = not is_id and np.nanmax(abs(column.numbers), initial=0) > 2 * column.n_distinct + 10
    if stated_unit(column.name) or column.unit or (is_large and not column.is_constant_within(ids)):
        return True
    if column.has_fractions or (set(column.numbers) == {0, 1} and column.n_runs > 2 and is_id):
        return True
    run_lengths = np.diff(run_starts(column.numbers))
    is_steady = column.lasts(20) or (column.lasts(2) and len(set(run_lengths)) == 1)
    return not (is_steady or column.is_constant_within(ids))


def _is_sampled_by(clock: Times | None, ids: Column) -> bool:
    """Whether one clock runs on through an id's numbers, which do not count up as trials do."""
    if clock is None or ids.is_text or not (clock.rises_evenly and (clock.steps > 0).all()):
        return False
    return not np.isin(np.diff(ids.numbers), (0, 1)).all()


def _holds_words(column: Column, ids: Column | None) -> bool:
    if column.is_text:
        return True
    if ids and column.n_texts:
        # Labels such as 007, 008 and 01A are mostly numbers, but each id has only one.
        return column.is_constant_within(ids)
    if column.n_numbers or is_sensor_name(column.name):
        return False
    # "none" is also a missing value, but a whole column of it is the label for nothing.
    is_background = {cell.lower() for cell in column.cells} == {"none"}
    return is_background or not (ids or any(column.cells))


def _numbers_points(column: Column, ids: Column | None) -> bool:
    """Whether it holds t0, t1 and so on, once for each id, as a wide table does when melted."""
    if ids is None or {name_pattern(cell).count("0") for cell in column.cells} != {1}:
        return False
    pairs = set(zip(ids.cells, column.cells, strict=True))
    is_alike = len(set(map(name_pattern, column.cells))) == 1
    return is_alike and column.repeats and len(pairs) == len(column.cells)


class _RoleSniffer:
    """Takes one role after another from the free columns. What is left are the channels."""

    def __init__(self, columns: Columns, keys: Keys, request: ReadRequest, notes: Notes) -> None:
        self.columns, self.keys, self.request, self.notes = columns, keys, request, notes
        self.options = request.options
        self.ids_given = bool(keys.ids) or self.options.id_column == "none"
        self.picked = self._requested_channels()
        columns.take(self.picked)
        # What may be wrong, the columns that would then be channels, and another way to say so.
        self.doubts: list[tuple[str, list[Column], Message]] = []
        self.suspects: list[Column] = []

    def _requested_channels(self) -> list[Column]:
        """The channels that the caller names, or else the model's if they are all there."""
        columns, wanted = self.columns, self.options.wanted_channels
        is_column = (
            name.isdecimal() or name.casefold() in map(str.casefold, columns.names)
            for name in wanted
        )
        if self.keys.channel or (
            any(each.is_text for each in columns.free) and wanted and not any(is_column)
        ):
            # In a melted table, the rows name the channels.
            return []
        found = [columns.find("channels", name) for name in wanted]
        for name, column in zip(wanted, found, strict=True):
            if column not in columns.free or found.count(column) > 1:
                raise ValueError(
                    mention(channels=name) + f" names {column}, which is ignored or in use; name "
                    "other columns, counting all of them from 1"
                )
        expected = self.request.metadata.channels or ()
        respelt = respell_channels([column.name for column in columns.free], expected)
        by_name = dict(zip(respelt, columns.free, strict=True))
        is_complete = len(by_name) == len(columns.free) and set(expected) <= set(by_name)
        return found or [by_name[name] for name in expected if is_complete]

    def _guess(self, what: str, option: str, unsure: Iterable[Column] = ()) -> None:
        """``unsure`` are columns that have been given a role, and could as well be channels."""
        if getattr(self.options, option) is not None:
            return
        if doubted := list(unsure):
            self.doubts.append((what, doubted, advice(**{option: "none"})))
        else:
            self.notes.guess(what, advice(**{option: ...}), sure=True)

    def _take_keys(self) -> None:
        """Complete the keys by the less usual names."""
        columns, options, (label, ids, _, group, _) = self.columns, self.options, self.keys
        named = [c for c in columns.named(OTHER_LABEL_NAMES) if c in ids or not self.ids_given]
        label = label or next((c for c in named if c.is_text or c.is_code or c in ids), None)
        if options.id_column is None:
            # Beside an id, a column of text may still be the label.
            ids = ids + [each for each in other_ids(columns) if not (ids and each.is_text)]
        if options.group_column is None:
            group = usual_group(columns, label is not None)
            is_steady = group and group.lasts() and "".join(group.cells).isdigit()
            if group and is_ambiguous_group_name(group.name) and not (group.is_text or is_steady):
                group = None
        elif group and not self.ids_given and group is not label:
            ids = sorted({*ids, group}, key=lambda column: column.place)
        if self.keys.ids and options.id_column is None:
            # Beside an id, the group divides only what lies in several.
            ids = [column for column in ids if column is not group or column in self.keys.ids]
        # A group of text stays, as it is the label if there is no other.
        columns.take([*ids, label, None if group and group.is_text else group])
        self.keys = self.keys._replace(label=label, ids=ids, group=group)
        if group:
            self._guess(f"the group is {group}", "group_column", filter(_may_be_measured, [group]))
        if label:
            is_measured = _may_be_measured(label, combined(ids))
            self._guess(f"the label is {label}", "label_column", [label] if is_measured else [])

    def _guess_ids(self, clock: ClockPlan | None) -> None:
        if ids := self.keys.ids:
            times = times_in(self.columns.all[clock.columns[-1]]) if clock else None
            unsure = [each for each in ids if _may_be_measured(each) or _is_sampled_by(times, each)]
            self._guess(f"recordings are told apart by {listed(ids)}", "id_column", unsure)

    def _doubt_restarts(self, main: Column, others: Iterable[Column]) -> None:
        """A clock that starts again divides recordings, which another clock may deny."""
        ids = combined(self.keys.ids)
        if self.keys.time or not ((own := times_in(main, ids)) and (own.steps < 0).any()):
            return
        for other in others:
            times = None if is_counter_name(other.name) else times_in(other, ids)
            if times and times.rises_evenly and times.steps.max() < 2 * times.steps.min():
                what = f"{main} starts again and so divides recordings, although {other} runs on"
                self.notes.guess(what, advice(time_column=other.selector), sure=False)
                return

    def _take_clock(self) -> ClockPlan | None:
        """Take all clocks and counters, and return the one to use."""
        columns, keys, options = self.columns, self.keys, self.options
        ids, prefers_dates = combined(keys.ids), self.request.joins_sensors
        clocks = find_clocks(
            columns.free, ids, keys.time, options.time_format, prefers_dates, bool(self.picked)
        )
        found, self.suspects = clocks.found, clocks.suspects
        if options.time_column == "none":
            found, clocks.main = {column: True for column in found if found[column]}, []
            self.suspects = self.suspects if found else []
        numeric = [column for column in columns.free if column.n_numbers > column.n_texts]
        if numeric and not self.picked and set(numeric) <= set(found):
            # At least one column must be a channel.
            kept = [column for column in numeric if column not in clocks.main] or numeric
            found = {column: sure for column, sure in found.items() if column not in kept}
            clocks.main, clocks.fraction = [each for each in clocks.main if each in found], None
        columns.take(found)
        used = [*clocks.main, clocks.fraction] if clocks.main and clocks.fraction else clocks.main
        if used:
            unsure = [column for column in used if not found[column]]
            self._guess(f"the time is {' with '.join(map(str, used))}", "time_column", unsure)
        spare = [column for column in found if column not in used]
        if used:
            self._doubt_restarts(used[0], spare)
        for column in [] if self.picked else filter(found.get, spare):
            what = f"{column} is a clock or a counter, and is no channel"
            self.notes.guess(what, advice(channels=...), sure=True)
        if (doubted := [column for column in spare if not found[column]]) and not self.picked:
            what = f"{listed(doubted)} is a clock or a counter, and is no channel"
            self.doubts.append((what, doubted, advice(channels=...)))
        return clock_plan(clocks, options.time_format) if used else None

    def _take_texts(self, has_clock: bool) -> list[Column]:
        columns, ids = self.columns, combined(self.keys.ids) if self.ids_given else None
        texts = [column for column in columns.free if _holds_words(column, ids)]
        if columns.named(VALUE_NAMES) and self.options.channel_column is None:
            # A melted table may number its channels.
            texts += [c for c in columns.named(CHANNEL_KEY_NAMES) if c.is_whole and c.repeats]
        columns.take(texts)
        if not has_clock and (points := [each for each in texts if _numbers_points(each, ids)]):
            what = f"{listed(points)} numbers the time points, which are kept in the file's order"
            self.notes.guess(what, advice(channel_column=points[0].selector), sure=False)
            texts = [column for column in texts if column not in points]
        # A name for each row, such as R's, tells nothing.
        is_name = (c.is_text and not c.repeats and c.simple_name[-2:] in ("", "id") for c in texts)
        has_names = columns.names and columns.n_rows > 2
        return [c for c, name in zip(texts, is_name, strict=True) if not (name and has_names)]

    def _warn_of_channels(self, channels: list[Column], has_clock: bool) -> None:
        """Warn of those that look like a clock, or like a numbered label or person."""
        ignored, columns = self.options.ignored_columns, self.columns
        settle = "; if it is one, pass " + advice(channels=selectors(channels))
        if found := [column for column in self.suspects if column in channels and channels[1:]]:
            remedy = advice(ignore_columns=selectors(found, ignored))
            self.notes.warn(
                f"{listed(found)} may be a {'second ' if has_clock else ''}clock or a counter, but "
                "is read as a channel; if it is none, pass "
                + (advice(time_column=found[0].selector) + " or " + remedy + settle)
            )
        if found := [
            column for column in channels if column.is_code and has_id_ending(column.name)
        ]:
            self.notes.warn(
                f"{listed(found)} is named like an id, but is read as a channel; if it is none, "
                "pass "
                + advice(id_column=selectors([*self.keys.ids, *found]))
                + " or "
                + advice(ignore_columns=selectors(found, ignored))
                + settle
            )
        codes = [each for each in channels if each.is_code and each.lasts(20) and each not in found]
        suspects = other_ids(columns) + columns.named(OTHER_LABEL_NAMES)
        if not (self.keys.label and columns.names):
            for order in (channels, channels[::-1]):
                suspects += takewhile(codes.__contains__, order)
            suspects += [column for column in codes if set(column.numbers) == {0, 1}]
        if (found := [c for c in codes if c in suspects]) and len(codes) < len(channels):
            remedy = advice(ignore_columns=selectors(found, ignored))
            self.notes.warn(
                f"the whole numbers in {listed(found)} seldom change, but are read as a channel; "
                "if it is none, pass "
                + advice(label_column=found[0].selector)
                + " or "
                + remedy
                + settle
            )

    def plan(self) -> TablePlan:
        columns, table, given_label = self.columns, self.columns.table, self.keys.label
        self._take_keys()
        clock = self._take_clock()
        self._guess_ids(clock)
        texts = self._take_texts(clock is not None)
        if not (channels := self.picked or columns.free):
            cause = "no column is left for the values"
            for text in texts[-1:]:
                cause += f": {table.locate(0, text.place)} is {quote(text.cells[0])}, not a number"
            raise ValueError(f"{cause}; check the separator, or leave the file out")
        for what, doubted, override in self.doubts:
            if not self.picked and any(column.name for column in doubted):
                override = advice(channels=selectors([*channels, *doubted]))
            # A clock with no name is the only sense of a column that a model does not want.
            self.notes.guess(what, override, sure=bool(self.picked and not columns.names))
        if not self.picked:
            self._warn_of_channels(channels, clock is not None)
        names = unique_names(c.name for c in channels) if any(c.name for c in channels) else None
        units = dict(zip(names or (), (column.unit for column in channels), strict=False))
        return TablePlan(
            is_long=True,
            headings=tuple(column.heading for column in columns.all),
            start=1 if table.names else max(table.header, default=table.lines[0] - 1) + 1,
            header=table.header,
            values=places(channels),
            label=place_of(self.keys.label),
            ids=places(self.keys.ids),
            group=place_of(self.keys.group),
            clock=clock,
            channel=place_of(self.keys.channel),
            texts=places(texts),
            channel_names=names,
            units=units if any(units.values()) else None,
            label_is_guess=self.keys.label is not given_label,
            ids_given=self.ids_given,
            channels_given=bool(self.picked),
        )


def sniff_roles(columns: Columns, keys: Keys, request: ReadRequest, notes: Notes) -> TablePlan:
    return _RoleSniffer(columns, keys, request, notes).plan()
