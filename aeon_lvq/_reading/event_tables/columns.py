"""Which columns of a table of events hold the start, the end, the label and the recording."""

import re
from collections.abc import Collection
from typing import NamedTuple

from aeon_lvq._reading.sniff.names import (
    ID_NAMES,
    LABEL_NAMES,
    OTHER_LABEL_NAMES,
    event_bound,
    is_counter_name,
    is_minutes_first,
    is_time_name,
    unit_from_name,
)
from aeon_lvq._reading.tables.cells import is_number, is_text, try_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._utils.text import quote_all, simplify_name

_SOURCE_NAMES = (ID_NAMES - {"id"}) | {"file", "filename", "path", "source"}
# Annotation tools name what was on the screen, which may be a video of the recording.
_MEDIA_NAMES = {"mediafile", "mediafilename", "mediafilepath", "filepath", "observationid"}
# These may only number the events.
_COUNTER_NAMES = {"id", "instance", "sequence", "sampleid", "uniqueid"}
_BEHAVIOUR = {"behavior", "behaviour"}
_TIME = re.compile(r"\d[\d:.,]*")
_MAX_TITLE_ROWS = 30
# The words of a column that says which rows start and end an event, as BORIS would write them.
STATUSES = (
    dict.fromkeys(["START", "BEGIN", "ON"], "START")
    | dict.fromkeys(["STOP", "END", "OFF"], "STOP")
    | {"POINT": "POINT"}
)


class EventColumns(NamedTuple):
    """``end`` is None if the events are instants, or if ``status`` says which rows end one."""

    start: int
    end: int | None
    # If there are several, each row has its label in one of them, as in ELAN's tiers.
    labels: list[int]
    is_duration: bool = False
    unit: str | None = None
    source: int | None = None
    media: tuple[int, ...] = ()
    status: int | None = None
    end_unit: str | None = None
    # The dates, if the starts are only times of day.
    day: int | None = None
    source_may_count: bool = False
    # Those whose heading says that 1:30 is minutes and seconds.
    in_minutes: tuple[int, ...] = ()


def _has_bounds(header: list[str]) -> bool:
    bounds = set(map(event_bound, header))
    return "start" in bounds and bool(bounds & {"end", "duration"})


def _is_header(row: list[str]) -> bool:
    names = set(map(simplify_name, row))
    has_time = any(is_time_name(name) or event_bound(name) == "start" for name in row)
    return _has_bounds(row) or (has_time and bool(names & (LABEL_NAMES | OTHER_LABEL_NAMES)))


def _without_frequencies(table: CellTable) -> None:
    """Audacity writes a label's range of frequencies on a line that starts with a backslash."""
    kept = [k for k, row in enumerate(table.rows) if row[0].strip() != "\\"]
    table.rows, table.lines = [table.rows[k] for k in kept], [table.lines[k] for k in kept]


def _unit(name: str) -> str | None:
    # ELAN writes seconds with a fraction as ss.msec.
    return (
        "points"
        if is_counter_name(name)
        else "s"
        if "ssms" in simplify_name(name)
        else unit_from_name(name)
    )


def _is_status(cells: list[str]) -> bool:
    return set(map(str.upper, cells)) <= STATUSES.keys()


def _spans_videos(table: CellTable, observation: int, media: list[int]) -> bool:
    """BORIS counts time through all the videos of an observation, so those then name nothing."""
    return len(set(zip(*map(table.column, media), strict=True))) > len(
        set(table.column(observation))
    )


def _by_name(table: CellTable, names: list[str]) -> EventColumns:
    columns, bounds = range(len(names)), list(map(event_bound, names))

    def named(usual: Collection[str]) -> list[int]:
        return [column for column in columns if simplify_name(names[column]) in usual]

    def find(bound: str, after: int) -> int | None:
        found = [column for column, each in enumerate(bounds) if each == bound]
        # BORIS has a "Time offset" beside its "Stop".
        found = [c for c in found if "offset" not in names[c].lower()] or found
        alike = [c for c in found if c > after and _unit(names[c]) == _unit(names[after])]
        return next(iter(alike or [c for c in found if c > after] or found), None)

    start = end = duration = None
    if "start" in bounds:
        start = bounds.index("start")
        end, duration = find("end", start), find("duration", start)
    elif times := named({"time"}) or [c for c in columns if is_time_name(names[c])]:
        start = times[0]
        duration = next(iter(named({"duration"})), None)
    source = next(iter(named(_SOURCE_NAMES) or named({"id"})), None)
    media = named(_MEDIA_NAMES)
    if (observations := named({"observationid"})) and _spans_videos(table, observations[0], media):
        media = observations
    if media and source is not None and simplify_name(names[source]) in ("source", "file"):
        # BORIS names its player there, and ELAN its own file.
        media.append(source)
        source = None
    day = next((c for c in named({"date", "day"}) if c != start), None)
    others = [c for c in columns if c not in (source, start, day, *media) and not bounds[c]]
    labels = named(LABEL_NAMES) or named(_BEHAVIOUR)
    labels = labels or named(OTHER_LABEL_NAMES) or others
    are_tiers = all(
        sum(bool(row[c].strip()) for c in labels if c < len(row)) == 1 for row in table.rows
    )
    if start is None or not (len(labels) == 1 or (labels and are_tiers)):
        raise ValueError(f"the columns are {quote_all(names)}; call them start, end and label")
    status = None
    if end is None and duration is None:
        status = next((c for c in others if _is_status(table.column(c)) and c not in labels), None)
        numbers = [c for c in others if c not in labels and not any(map(is_text, table.column(c)))]
        if status is None and "start" not in bounds and numbers and not named(_BEHAVIOUR):
            raise ValueError(f"the columns are {quote_all(names)}; call them start, end and label")
    is_duration = end is None and duration is not None
    end = duration if is_duration else end
    return EventColumns(
        start,
        end,
        labels,
        is_duration,
        _unit(names[start]),
        source,
        tuple(media),
        status,
        None if end is None else _unit(names[end]),
        day,
        source in named(_COUNTER_NAMES),
        tuple(c for c in columns if is_minutes_first(names[c])),
    )


def _starts_with_participant(columns: list[list[str]]) -> bool:
    """Whether columns of whole numbers are more than a start, an end and perhaps a duration."""
    if len(columns) != 3:
        return len(columns) != 2
    return any(
        abs(int(end) - int(start) - int(span)) > 1
        for start, end, span in zip(*columns, strict=True)
    )


def _by_position(table: CellTable) -> EventColumns | None:
    """Audacity writes the start, the end and the label. ELAN puts a tier first, and a duration."""
    width = max(map(len, table.rows))
    cells = [table.column(column) for column in range(width)]
    if width == 3 and cells[0][0][:1].isdigit() and cells[1][0][:1].isdigit():
        is_audacity = all(re.fullmatch(r"\d+[.,]\d{6}", cell) for cell in cells[0])
        return EventColumns(0, 1, [2], unit="s" if is_audacity else None)
    if width == 3 and cells[1][0][:1].isdigit() and cells[2][0][:1].isdigit():
        return EventColumns(1, 2, [0])
    times = [c for c in range(width) if all(map(_TIME.fullmatch, cells[c]))]
    if not times or times[0] == 0:
        return EventColumns(0, None, [1]) if times == [0] and width == 2 else None

    def spelling(column: int) -> set[str]:
        return {mark for mark in ":.," if any(mark in cell for cell in cells[column])}

    plain = [cells[c] for c in times if not spelling(c) and c < width - 1]
    if times[0] == 1 and not spelling(1) and len(times) > 2 and _starts_with_participant(plain):
        del times[0]
    # ELAN may write each time in several ways, side by side.
    start, label = times[0], min(times[-1] + 1, width - 1)
    end = next((c for c in times[1:] if spelling(c) == spelling(start)), None)
    if end is None or end >= label:
        return None
    media = tuple(range(label + 1, width))
    return EventColumns(start, end, [label], unit="s" if spelling(start) else "ms", media=media)


def pop_event_columns(table: CellTable) -> EventColumns:
    """Remove any title and header from a table that has rows, and return the columns' roles."""
    _without_frequencies(table)
    if table.names:
        return _by_name(table, table.names)
    for number, row in enumerate(table.rows[:_MAX_TITLE_ROWS]):
        if _is_header(row):
            table.drop_first(number + 1)
            return _by_name(table, [cell.strip() for cell in row])
    if not (table.rows and (columns := _by_position(table))):
        raise ValueError(
            f"line {min(table.lines, default=1)} is neither the header start, end, label nor a row "
            "of those; name the columns so"
        )
    return columns


def is_event_table(head: CellTable) -> bool:
    """Whether a table that lies among data files lists events."""
    if not head.rows:
        return False
    header = head.names or head.rows[0]
    # Words among numbers are a logger's marks, and no names.
    header = [] if any(map(is_number, header)) and not head.names else header
    names = set(map(simplify_name, header))
    is_coded = bool(names & _BEHAVIOUR and names & _MEDIA_NAMES)
    # Numbers in a column such as "activity" are a sensor's counts.
    has_words = any(is_text(cell) and ":" not in cell for cell in head.rows[-1])
    are_instants = len(header) == 2 and _is_header(header) and (has_words or names & LABEL_NAMES)
    if is_coded or are_instants or (len(header) <= 8 and _has_bounds(header)):
        return True
    table = head.whole()
    _without_frequencies(table)
    columns = None if head.names or not table.rows else _by_position(table)
    if (
        columns is None
        or columns.end is None
        or not all(map(is_text, table.column(columns.labels[0])))
    ):
        return False
    # With no header, only spans that follow each other are told from two channels and a label.
    bounds = [try_number(row[c]) for row in table.rows for c in (columns.start, columns.end)]
    numbers = [bound for bound in bounds if bound is not None]
    return len(numbers) == len(bounds) and numbers == sorted(numbers)
