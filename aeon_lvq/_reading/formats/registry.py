"""The table of file formats. To add one, write its module and give it a line in `FORMATS`."""

from collections.abc import Callable
from typing import NamedTuple

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.formats.arff import read_arff
from aeon_lvq._reading.formats.cbor import open_cbor
from aeon_lvq._reading.formats.delimited import open_delimited
from aeon_lvq._reading.formats.edf import read_edf
from aeon_lvq._reading.formats.excel import open_excel
from aeon_lvq._reading.formats.frames import frame_table, open_parquet
from aeon_lvq._reading.formats.grt import read_grt
from aeon_lvq._reading.formats.json_records import open_json
from aeon_lvq._reading.formats.mat import read_mat
from aeon_lvq._reading.formats.numpy_files import read_npy, read_npz
from aeon_lvq._reading.formats.ts import read_ts
from aeon_lvq._reading.formats.wav import read_wav
from aeon_lvq._reading.formats.wfdb_records import read_wfdb
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.tables.source import TableSource
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording


class TableFormat(NamedTuple):
    """A format of rows and columns. Its header, layout and clock are then found as for CSV."""

    open: Callable[[File, ReadOptions, Notes], TableSource]


class RecordingFormat(NamedTuple):
    """A format that says itself where its recordings are.

    If it names their channels, it must also apply the ``channels`` option.
    """

    read: Callable[[File, ReadRequest, Notes], list[RawRecording]]


DELIMITED = TableFormat(open_delimited)

# By extension, without any .gz. Messages list the extensions in this order.
FORMATS: dict[str, TableFormat | RecordingFormat] = {
    **dict.fromkeys([".csv", ".tsv", ".txt", ".dat", ".data", ".log"], DELIMITED),
    ".xlsx": TableFormat(open_excel),
    ".parquet": TableFormat(open_parquet),
    **dict.fromkeys([".json", ".jsonl", ".ndjson"], TableFormat(open_json)),
    ".cbor": TableFormat(open_cbor),
    ".wav": RecordingFormat(read_wav),
    ".mat": RecordingFormat(read_mat),
    ".npy": RecordingFormat(read_npy),
    ".npz": RecordingFormat(read_npz),
    ".ts": RecordingFormat(read_ts),
    ".arff": RecordingFormat(read_arff),
    ".grt": RecordingFormat(read_grt),
    **dict.fromkeys([".edf", ".bdf"], RecordingFormat(read_edf)),
    ".hea": RecordingFormat(read_wfdb),
}


def open_table(file: File, options: ReadOptions, notes: Notes) -> TableSource:
    """The cells of a data frame, or of a file that has a `TableFormat`."""
    if file.frame is not None:
        return frame_table(file.frame, options, notes)
    format_ = FORMATS[file.suffix]
    assert isinstance(format_, TableFormat)
    return format_.open(file, options, notes)
