"""Choosing the reader for a file."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import partial

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import text_blocks, whole_text
from aeon_lvq._reading.formats.arff import read_arff
from aeon_lvq._reading.formats.arrays import array_recordings
from aeon_lvq._reading.formats.delimited import DelimitedSource, Dialect, find_dialect
from aeon_lvq._reading.formats.excel import read_sheet
from aeon_lvq._reading.formats.json_records import read_json
from aeon_lvq._reading.formats.mat import read_mat
from aeon_lvq._reading.formats.numpy_files import read_npy, read_npz
from aeon_lvq._reading.formats.parquet import read_parquet
from aeon_lvq._reading.formats.ts import read_ts
from aeon_lvq._reading.formats.wav import read_wav
from aeon_lvq._reading.preprocessing.channels import select_by_position
from aeon_lvq._reading.tables.long import read_long
from aeon_lvq._reading.tables.reader import read_table
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.column_names import is_event_header
from aeon_lvq._recordings.options import ReadOptions, ReadRequest
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._recordings.report import NoDataError, Notes
from aeon_lvq._recordings.schema import TableSchema
from aeon_lvq._recordings.tables.cells import is_number
from aeon_lvq._recordings.tables.table import CellTable

_TEXT = (".csv", ".tsv", ".txt", ".dat", ".data", ".log")
_JSON = (".json", ".jsonl", ".ndjson")
TABLES = (*_TEXT, ".xlsx", ".parquet", *_JSON)
SUFFIXES = (*TABLES, ".wav", ".mat", ".npy", ".npz", ".ts", ".arff")


def _text(file: File, options: ReadOptions, notes: Notes) -> Iterator[str]:
    return text_blocks(file.chunks(), options.encoding, notes.warnings)


def open_table(file: File, options: ReadOptions, notes: Notes) -> TableSource:
    """A file with one of the extensions in ``TABLES``."""
    if file.suffix == ".xlsx":
        return read_sheet(file, options.sheet)
    if file.suffix == ".parquet":
        return read_parquet(file)
    text = partial(_text, file, options, notes)
    if file.suffix in _JSON:
        return read_json(whole_text(text()))
    return DelimitedSource(text, find_dialect(next(text()), options, notes))


def _refuse_other_tables(file: File, head: CellTable) -> None:
    """Beside their data, folders hold notes, logs and lists of events."""
    if head.rows and is_event_header(head.names or head.rows[0]):
        raise NoDataError("a table of events")
    rows = [row for row in head.rows if 3 * sum(map(is_number, row[:30])) > len(row[:30])]
    if file.suffix in (".txt", ".log") and head.rows and not rows:
        raise NoDataError("text with no rows of numbers")


class FileReader:
    """Reads files of any format, and remembers how the last table of text was laid out."""

    def __init__(self, request: ReadRequest) -> None:
        self.request = request
        self._last: tuple[Dialect, TableSchema] | None = None

    def read(self, file: File, notes: Notes) -> list[RawRecording]:
        options = self.request.options
        if file.suffix in TABLES:
            return self._like_the_last(file, notes) or self._table(file, notes)
        rate = None
        if file.suffix == ".wav":
            recordings = read_wav(file, notes)
        elif file.suffix == ".npy":
            recordings = array_recordings(read_npy(file), None, self.request, notes)
        elif file.suffix == ".npz":
            recordings = array_recordings(
                *read_npz(file, options.label_column), self.request, notes
            )
        elif file.suffix == ".mat":
            found, rate = read_mat(file, self.request, notes)
            if isinstance(found, CellTable):
                return _at(rate, read_table(found, self._as_long(), notes)[0])
            recordings = found
        else:
            lines = whole_text(_text(file, options, notes)).split("\n")
            recordings = (read_ts if file.suffix == ".ts" else read_arff)(lines, options, notes)
        if options.channels and recordings:
            select_by_position(recordings, options.wanted_channels)
        return _at(rate, recordings)

    def _as_long(self) -> ReadRequest:
        return replace(self.request, options=replace(self.request.options, layout="long"))

    def _like_the_last(self, file: File, notes: Notes) -> list[RawRecording] | None:
        """Working out a layout takes many times as long as reading a small file by it."""
        if self._last is not None and file.suffix in _TEXT:
            dialect, schema = self._last
            table = DelimitedSource(partial(_text, file, self.request.options, notes), dialect)
            with suppress(ValueError):
                return read_long(table, schema, self.request, notes)
        return None

    def _table(self, file: File, notes: Notes) -> list[RawRecording]:
        source = open_table(file, self.request.options, notes)
        if file.depth is not None:
            _refuse_other_tables(file, source.head())
        # The UCR archive's tables are named so, and always have the label first.
        from_archive = file.suffix in (".tsv", ".txt") and file.stem.endswith(("_TRAIN", "_TEST"))
        recordings, schema = read_table(source, self.request, notes, from_archive)
        # Names that stand in no header could not be checked against the next file's.
        if schema and isinstance(source, DelimitedSource) and not source.dialect.names:
            self._last = source.dialect, schema
        return recordings


def _at(rate: float | None, recordings: list[RawRecording]) -> list[RawRecording]:
    for recording in recordings:
        recording.rate = recording.rate or rate
    return recordings
