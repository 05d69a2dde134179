"""Reading tables of events from files, and finding the recording that each event is in."""

import os
import re
from collections.abc import Collection
from contextlib import ExitStack
from pathlib import PureWindowsPath

from aeon_lvq._reading.event_tables.formats import EVENT_FORMATS, WITH_SIGNALS
from aeon_lvq._reading.event_tables.tables import ListedEvents
from aeon_lvq._reading.files.discovery import Paths, as_names, find_files
from aeon_lvq._reading.files.file import File, split_name
from aeon_lvq._reading.files.side_files import is_prose
from aeon_lvq._reading.formats.registry import FORMATS
from aeon_lvq._reading.report import ReadReport
from aeon_lvq._recordings.event_bounds import infer_unit, locate_events
from aeon_lvq._recordings.event_table import EventTable
from aeon_lvq._recordings.events import Span
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, quote_paths

_STEM_ENDINGS = ("", "events", "labels", "annotations")
# The indices of the recordings that each name may refer to.
_Known = dict[str, list[int]]


def _check_events(table: EventTable, instant_length: int | None) -> None:
    for line, (first, last), label in zip(table.lines, table.bounds, table.labels, strict=True):
        if not label:
            raise ValueError(f"the event at line {line} has no label; correct it")
        if last < first or (last == first and not instant_length):
            remedy = (
                "if it marks an instant, pass " + advice(window=...)
                if last == first
                else "correct it"
            )
            raise ValueError(f"the event at line {line} does not end after it starts; " + remedy)


def _aliases(recording: Recording) -> set[str]:
    """The names by which a table may refer to a recording: its id, or any end of its path."""
    name = recording.name.replace(os.sep, "/")
    path, _, id_ = name.rpartition("#") if "#" in name.rpartition("/")[2] else (name, "", "")
    parts = path.split("/")
    tails = ["/".join(parts[start:]) for start in range(len(parts))]
    tails += [split_name(tail)[0] for tail in tails]
    return {*tails, *(f"{tail}#{id_}" for tail in tails), id_} - {""}


def _find(name: str, known: _Known) -> list[int]:
    return known.get(name.replace("\\", "/").removeprefix("./"), [])


def _named_like(file: File, known: _Known) -> list[int]:
    """The recordings whose name a table's own name has."""
    stems = [file.stem.removesuffix(ending).rstrip("._- ") for ending in _STEM_ENDINGS]
    names = [f"{file.parts[-2]}/{stem}" for stem in stems] + stems
    return next(filter(None, (_find(name, known) for name in names)), [])


def _sources(listed: ListedEvents, known: _Known) -> list[str] | None:
    """The column that says which recording each event is in, if there is one."""

    def names_any(column: list[str]) -> bool:
        return any(_find(name, known) for name in column)

    if (sources := listed.sources) is None:
        # A video has the name of its recording, at best, and another extension.
        videos = [[PureWindowsPath(name).stem for name in each] for each in listed.media]
        named = next(filter(names_any, [*listed.media, *videos]), None)
        return named or next((each for each in listed.media if len(set(each)) > 1), None)
    may_count = all(map(str.isdigit, sources)) and (listed.may_count or len(set(sources)) == 1)
    return None if may_count and not names_any(sources) else sources


def _warn_of_other_data(listed: ListedEvents, recording: Recording, notes: Notes) -> None:
    """Warn if a table was made for another data file, and not merely for a video."""
    for name, *_ in listed.media:
        if split_name(name)[1] in FORMATS:
            notes.warn(
                f"the events were marked in {quote(name)}, but are taken for {recording.name!r}; "
                "if those are two recordings, pass the right table"
            )


def _rows_by_recording(
    listed: ListedEvents, file: File, known: _Known, recordings: list[Recording], notes: Notes
) -> dict[int, list[int]]:
    """The table's rows for each recording's index."""
    table, count = listed.table, len(recordings)
    if (sources := _sources(listed, known)) is None:
        found = [0] if count == 1 else _named_like(file, known)
        if len(found) != 1:
            raise ValueError(
                f"there are {count:,} recordings, and nothing says which one these events are in; "
                "add a column called file, or name the table like its recording"
            )
        _warn_of_other_data(listed, recordings[found[0]], notes)
        return {found[0]: list(range(len(table.lines)))}
    rows: dict[int, list[int]] = {}
    for row, source in enumerate(sources):
        if len(found := _find(source, known)) != 1:
            raise ValueError(
                f"line {table.lines[row]}: {quote(source)} names "
                f"{'several' if found else 'none'} of the recordings that were read; correct it"
            )
        rows.setdefault(found[0], []).append(row)
    return rows


def _for_recording(
    listed: ListedEvents, rows: list[int], recording: Recording, notes: Notes
) -> tuple[EventTable, Recording]:
    """These rows, in the recording's own time."""
    table, origins, aliases = listed.table.select(rows), listed.origins or {}, _aliases(recording)
    own = [origins[name] for name in origins if name in aliases]
    own = own or [origins[name] for name in origins if split_name(name)[0] in aliases]
    if not own and any(origins.values()):
        notes.warn(
            f"the annotated files start at different times, and none is named like "
            f"{recording.name!r}, so no offset is added; if it has one, link it in ELAN"
        )
    return table._replace(bounds=table.bounds + (own[0] if own else 0)), recording


def _read_file(file: File, notes: Notes, report: ReadReport) -> ListedEvents | None:
    try:
        return EVENT_FORMATS[file.suffix](file, notes)
    except ValueError:
        if file.depth is None or not (is_prose(file) or file.beside(f"{file.stem}.hea")):
            raise
    report.skipped.append((file.name, "no table of events"))
    return None


def _tables_for(
    files: list[File], data: set[str], known: _Known, count: int, report: ReadReport
) -> list[File]:
    """Of a folder, neither the data files, nor the tables of recordings that were not read."""

    def is_data(file: File) -> bool:
        return os.path.realpath(file.name) in data and file.suffix not in WITH_SIGNALS

    files = [file for file in files if file.depth is None or not is_data(file)]
    others = [file for file in files if file.depth is not None and not _named_like(file, known)]
    # A lone table may be called anything, unless it is named like the recording's neighbour.
    plain = {re.sub(r"\d+", "#", alias) for alias in known}
    is_free = len(files) == 1 and re.sub(r"\d+", "#", files[0].stem) not in plain
    if count > 1 or not others or is_free:
        return files
    names = quote_paths(file.name for file in others)
    with report.about() as notes:
        if len(others) == len(files):
            notes.warn(
                f"the events in {names} are taken for the one recording; else pass its own table"
            )
            return files
        notes.warn(f"left out {names}, as only other tables are named like the recording")
    return [file for file in files if file not in others]


def read_events(
    path: Paths,
    recordings: list[Recording],
    *,
    unit: str | None = None,
    instant_length: int | None = None,
    data_files: Collection[str] = (),
) -> tuple[list[list[Span]], ReadReport]:
    """Each recording's events, as a start, an exclusive end and a label, in its own points.

    ``unit`` is as in `infer_unit`, where the table's header and values leave it open. An event
    that is an instant gets ``instant_length`` points. In a folder, ``data_files`` are passed over.
    """
    report, events = ReadReport(), [list[Span]() for _ in recordings]
    known: _Known = {}
    for number, recording in enumerate(recordings):
        for alias in _aliases(recording):
            known.setdefault(alias, []).append(number)
    data = set(map(os.path.realpath, [*data_files, *(each.name for each in recordings)]))
    with ExitStack() as stack:
        files = find_files(as_names(path), EVENT_FORMATS, stack, report)
        report.skipped = [each for each in report.skipped if os.path.realpath(each[0]) not in data]
        for file in _tables_for(files, data, known, len(recordings), report):
            report.files.append(file.name)
            with report.about(file.name) as notes:
                listed = _read_file(file, notes, report)
                if listed is None or not listed.table.labels:
                    continue
                _check_events(listed.table, instant_length)
                rows = _rows_by_recording(listed, file, known, recordings, notes)
                pairs = [_for_recording(listed, rows[k], recordings[k], notes) for k in rows]
                found_unit = infer_unit(pairs, unit, notes, from_file=True)
                for index, (part, recording) in zip(rows, pairs, strict=True):
                    events[index] += locate_events(
                        part, found_unit, recording, instant_length, notes
                    )
    with report.about() as notes:
        if not any(events):
            raise ValueError(f"there are no events in {quote_paths(as_names(path))}")
        without_events = [
            each.name for each, found in zip(recordings, events, strict=True) if not found
        ]
        if without_events:
            notes.warn(
                f"no event is listed for {quote_paths(without_events)}, so all of it is background"
            )
    return [sorted(found) for found in events], report
