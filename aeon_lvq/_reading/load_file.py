"""Reading one file after another, of any format."""

from collections.abc import Callable
from contextlib import suppress

from tqdm.std import tqdm

from aeon_lvq._reading.event_tables.columns import is_event_table
from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.formats import grt
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect, open_delimited
from aeon_lvq._reading.formats.registry import DELIMITED, FORMATS, TableFormat
from aeon_lvq._reading.load_table import load_table
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.preprocessing.channels import match_model, select_by_position
from aeon_lvq._reading.preprocessing.missing import fill_missing
from aeon_lvq._reading.report import NoDataError, ReadReport
from aeon_lvq._reading.sniff.table import sniff_table
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording

_SECONDS_BEFORE_THE_BAR = 2


def finish_file(source: Source, request: ReadRequest, notes: Notes) -> None:
    """Put a file's channels in a model's order, fill their gaps, and name its recordings."""
    file, recordings = source
    if recordings:
        match_model(recordings, request.metadata.channels, notes)
    fill_missing(recordings, request.options.missing, notes)
    for number, recording in enumerate(recordings, 1):
        recording.clock = recording.clock.with_default_rate(request.stated_rate)
        recording.file = recording.name = file.name
        if len(recordings) > 1:
            recording.name += f"#{recording.id or number}"


def _skip_other_tables(file: File, head: CellTable) -> None:
    """Beside their data, folders hold notes, logs and tables of events."""
    if is_event_table(head):
        raise NoDataError("a table of events")
    rows = [row for row in head.rows if 3 * sum(map(is_number, row[:30])) > len(row[:30])]
    if file.suffix in (".txt", ".log") and head.rows and not rows:
        raise NoDataError("text with no rows of numbers")


class _FileReader:
    def __init__(self, request: ReadRequest) -> None:
        self._request = request
        self._last_layout: tuple[Dialect, TablePlan, Notes] | None = None

    def read(self, file: File, notes: Notes) -> Source:
        format_ = FORMATS[file.suffix]
        if isinstance(format_, TableFormat):
            source = Source(file, self._read_table(file, format_, notes))
        else:
            source = Source(file, self._selected(format_.read(file, self._request, notes)))
        finish_file(source, self._request, notes)
        return source

    def _selected(self, recordings: list[RawRecording]) -> list[RawRecording]:
        options = self._request.options
        if options.channels and recordings and recordings[0].channels is None:
            select_by_position(recordings, options.wanted_channels)
        return recordings

    def _read_table(self, file: File, format_: TableFormat, notes: Notes) -> list[RawRecording]:
        request, options = self._request, self._request.options
        if self._last_layout is not None and format_ is DELIMITED:
            # Inferring a layout takes many times as long as reading a small file, so try the last.
            dialect, plan, plan_notes = self._last_layout
            with suppress(ValueError):
                text = open_delimited(file, options, own := Notes(), dialect)
                recordings = load_table(text, plan, request, own, is_reused=True)
                notes.extend(plan_notes)
                notes.extend(own)
                return recordings
        source = format_.open(file, options, notes)
        if isinstance(source, DelimitedSource) and grt.SIGNATURE.match(next(source.text())):
            return self._selected(grt.read_grt(file, request, notes))
        if file.depth is not None:
            _skip_other_tables(file, source.head())
        # The UCR archive's tables are named so, and always have the label first.
        from_archive = file.suffix in (".tsv", ".txt") and file.stem.endswith(("_TRAIN", "_TEST"))
        plan = sniff_table(source, request, plan_notes := Notes(), from_archive)
        notes.extend(plan_notes)
        # Names that stand in no header could not be checked against the next file's.
        if plan.is_long and isinstance(source, DelimitedSource) and not source.dialect.names:
            self._last_layout = source.dialect, plan, plan_notes
        return load_table(source, plan, request, notes)


def read_files(
    files: list[File],
    request: ReadRequest,
    may_be_side_file: Callable[[File], bool],
    report: ReadReport,
    progress: bool,
) -> list[Source]:
    """The files that hold data. A side file that cannot be read is skipped, with the reason."""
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
                    read.append(reader.read(file, notes))
                except (ValueError, ImportError) as fault:
                    is_empty = isinstance(fault, NoDataError) and file.depth is not None
                    if not (is_empty or may_be_side_file(file)):
                        raise
                    notes.warnings.clear()
                    notes.guesses.clear()
                    report.skipped.append((file.name, str(fault).partition(";")[0]))
            advance(file.size)
            done += file.size
    return read
