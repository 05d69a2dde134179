"""Taking each file through the steps from a path to labelled recordings that agree."""

import re
from collections import defaultdict
from contextlib import ExitStack, suppress
from dataclasses import replace

from tqdm.std import tqdm

from aeon_lvq._reading.files.discovery import Paths, as_names, find_files
from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect, open_delimited
from aeon_lvq._reading.formats.registry import DELIMITED, FORMATS, TableFormat
from aeon_lvq._reading.preprocessing.channels import (
    match_each_other,
    match_model,
    select_by_position,
)
from aeon_lvq._reading.preprocessing.labels import assign_labels
from aeon_lvq._reading.preprocessing.missing import fill_missing
from aeon_lvq._reading.tables.long import read_long
from aeon_lvq._reading.tables.reader import read_table
from aeon_lvq._recordings.column_names import is_event_header
from aeon_lvq._recordings.options import ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import NoDataError, Notes, ReadReport
from aeon_lvq._recordings.schema import TableSchema
from aeon_lvq._recordings.tables.cells import is_number
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import quote_all

_SECONDS_BEFORE_THE_BAR = 2
_SENSOR = re.compile(r"accel(?!erat[ei])|gyro|magnetom|gravity|orientation", re.IGNORECASE)


def _skip_other_tables(file: File, head: CellTable) -> None:
    """Beside their data, folders hold notes, logs and tables of events."""
    if head.rows and is_event_header(head.names or head.rows[0]):
        raise NoDataError("a table of events")
    rows = [row for row in head.rows if 3 * sum(map(is_number, row[:30])) > len(row[:30])]
    if file.suffix in (".txt", ".log") and head.rows and not rows:
        raise NoDataError("text with no rows of numbers")


class _FileReader:
    """Reads one file after another, of any format."""

    def __init__(self, request: ReadRequest) -> None:
        self._request = request
        self._last_layout: tuple[Dialect, TableSchema] | None = None

    def read(self, file: File, notes: Notes) -> list[RawRecording]:
        """The file's recordings, with no gaps, and with their channels in a model's order."""
        request, format_ = self._request, FORMATS[file.suffix]
        if isinstance(format_, TableFormat):
            recordings = self._read_table(file, format_, notes)
        else:
            recordings = format_.read(file, request, notes)
            if request.options.channels and recordings and recordings[0].channels is None:
                select_by_position(recordings, request.options.wanted_channels)
        if recordings:
            match_model(recordings, request.metadata.channels, notes)
        fill_missing(recordings, request.options.missing, notes)
        for number, recording in enumerate(recordings, 1):
            recording.clock = recording.clock.with_default_rate(request.stated_rate)
            recording.file = recording.name = file.name
            if len(recordings) > 1:
                recording.name += f"#{recording.id or number}"
        return recordings

    def _read_table(self, file: File, format_: TableFormat, notes: Notes) -> list[RawRecording]:
        request, options = self._request, self._request.options
        if self._last_layout is not None and format_ is DELIMITED:
            # Inferring a layout takes many times as long as reading a small file, so try the last.
            dialect, last = self._last_layout
            with suppress(ValueError):
                text = open_delimited(file, options, notes, dialect)
                return read_long(text, last, request, notes)
        source = format_.open(file, options, notes)
        if file.depth is not None:
            _skip_other_tables(file, source.head())
        # The UCR archive's tables are named so, and always have the label first.
        from_archive = file.suffix in (".tsv", ".txt") and file.stem.endswith(("_TRAIN", "_TEST"))
        recordings, schema = read_table(source, request, notes, from_archive)
        # Names that stand in no header could not be checked against the next file's.
        if schema and isinstance(source, DelimitedSource) and not source.dialect.names:
            self._last_layout = source.dialect, schema
        return recordings


def _read_files(
    files: list[File], request: ReadRequest, report: ReadReport, progress: bool
) -> list[tuple[File, list[RawRecording]]]:
    reader, read, done = _FileReader(request), [], 0
    with tqdm(
        total=sum(file.size for file in files),
        desc="reading",
        unit="B",
        unit_scale=True,
        delay=_SECONDS_BEFORE_THE_BAR,
        disable=not progress,
    ) as bar:

        def advance(position: int) -> None:
            bar.update(max(0, done + position - bar.n))

        for file in files:
            file.on_read = advance
            with report.about(file.name) as notes:
                try:
                    read.append((file, reader.read(file, notes)))
                except NoDataError as fault:
                    if file.depth is None:
                        raise
                    notes.warnings.clear()
                    notes.guesses.clear()
                    report.skipped.append((file.name, str(fault).partition(";")[0]))
            advance(file.size)
            done += file.size
    return read


def _warn_of_duplicates(files: list[File], notes: Notes) -> None:
    """Warn if a folder holds one dataset in two formats, or both its TRAIN and TEST files."""
    by_stem = defaultdict(list)
    for file in files:
        if file.depth is not None:
            by_stem[file.parts[:-1], file.stem].append(file.name)
    for (folder, stem), names in by_stem.items():
        if stem.endswith("_TRAIN"):
            names = names + by_stem.get((folder, stem.removesuffix("TRAIN") + "TEST"), [])
        if len(names) > 1:
            notes.warn(f"all of {quote_all(names)} were read; pass one of them to read it alone")
            return


def _warn_of_sensors(files: list[File], notes: Notes) -> None:
    """Warn if files are named after different sensors, as a phone saves them."""
    by_sensor = {m[0].lower(): file.name for file in files if (m := _SENSOR.search(file.stem))}
    if len(by_sensor) > 1:
        notes.warn(
            f"{quote_all(by_sensor.values())} seem to come from different sensors, but each file "
            "is read as a recording of its own; pass the files of one sensor"
        )


def load_recordings(
    paths: Paths, request: ReadRequest, report: ReadReport, progress: bool
) -> list[RawRecording]:
    """The recordings in all the files, with their labels, and with one set of channels."""
    names = as_names(paths)
    with ExitStack() as stack:
        files = find_files(names, FORMATS, stack, report)
        request = replace(request, several_files=len(files) > 1)
        read = _read_files(files, request, report, progress)
    if not read:
        skipped = f"; {report.warnings[0]}" if report.skipped else ""
        raise ValueError(f"{', '.join(names)}: there is no data file in it{skipped}")
    with report.about() as notes:
        for check in (_warn_of_duplicates, _warn_of_sensors):
            check([file for file, _ in read], notes)
    match_each_other(
        [recordings for _, recordings in read], request.options.wanted_channels, report
    )
    assign_labels(read, request, report)
    recordings = [recording for _, recordings in read for recording in recordings]
    report.files, report.n_recordings = [file.name for file, _ in read], len(recordings)
    return recordings
