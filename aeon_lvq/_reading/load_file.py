"""Reading one file after another, of any format."""

from collections.abc import Callable
from typing import NamedTuple

from tqdm.std import tqdm

from aeon_lvq._reading.event_tables.columns import is_event_table
from aeon_lvq._reading.files.file import File, Source
from aeon_lvq._reading.formats import grt
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect, open_delimited
from aeon_lvq._reading.formats.registry import DELIMITED, FORMATS, RecordingFormat, open_table
from aeon_lvq._reading.load_table import load_table
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.preprocessing.channels import match_model, select_by_position
from aeon_lvq._reading.preprocessing.missing import fill_missing
from aeon_lvq._reading.report import NoDataError, ReadReport
from aeon_lvq._reading.sniff.table import sniff_table
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._reading.tables.source import TableSource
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
    are_numbers = (3 * sum(map(is_number, row[:30])) > len(row[:30]) for row in head.rows)
    if file.suffix in (".txt", ".log") and head.rows and not any(are_numbers):
        raise NoDataError("text with no rows of numbers")


class _Known(NamedTuple):
    """The plan of a long table, with what another must share to be read by it."""

    form: Dialect | list[str]
    plan: TablePlan
    notes: Notes


class _FileReader:
    """Making a plan takes many times as long as reading a small file, so the last one is tried."""

    def __init__(self, request: ReadRequest) -> None:
        self._request = request
        self._last: _Known | None = None

    def read(self, file: File, notes: Notes) -> Source:
        format_ = FORMATS.get(file.suffix)
        if isinstance(format_, RecordingFormat):
            source = Source(file, self._selected(format_.read(file, self._request, notes)))
        else:
            source = Source(file, self._read_table(file, notes))
        finish_file(source, self._request, notes)
        return source

    def _selected(self, recordings: list[RawRecording]) -> list[RawRecording]:
        options = self._request.options
        if options.channels and recordings and recordings[0].channels is None:
            select_by_position(recordings, options.wanted_channels)
        return recordings

    def _by_last_plan(self, source: TableSource, own: Notes, notes: Notes) -> list[RawRecording]:
        """Empty if the table does not fit it."""
        assert self._last is not None
        try:
            recordings = load_table(source, self._last.plan, self._request, own, is_reused=True)
        except ValueError:
            return []
        notes.extend(self._last.notes)
        notes.extend(own)
        return recordings

    def _read_table(self, file: File, notes: Notes) -> list[RawRecording]:
        request, options, form = (
            self._request,
            self._request.options,
            self._last and self._last.form,
        )
        if isinstance(form, Dialect) and FORMATS.get(file.suffix) is DELIMITED:
            text = open_delimited(file, options, own := Notes(), form)
            if recordings := self._by_last_plan(text, own, notes):
                return recordings
        source = open_table(file, options, notes)
        is_alike = form and isinstance(source, ColumnTable) and source.names == form
        if is_alike and (recordings := self._by_last_plan(source, Notes(), notes)):
            return recordings
        if isinstance(source, DelimitedSource) and grt.SIGNATURE.match(next(source.text())):
            return self._selected(grt.read_grt(file, request, notes))
        if file.depth is not None:
            _skip_other_tables(file, source.head())
        # The UCR archive's tables are named so, and always have the label first.
        from_archive = file.suffix in (".tsv", ".txt") and file.stem.endswith(("_TRAIN", "_TEST"))
        plan = sniff_table(source, request, plan_notes := Notes(), from_archive)
        notes.extend(plan_notes)
        if plan.is_long and isinstance(source, ColumnTable) and source.names:
            self._last = _Known(source.names, plan, plan_notes)
        elif plan.is_long and isinstance(source, DelimitedSource) and not source.dialect.names:
            # Names that stand in no header could not be checked against the next file's.
            self._last = _Known(source.dialect, plan, plan_notes)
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
        # None shows the bar only on a terminal.
        disable=None if progress else True,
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
