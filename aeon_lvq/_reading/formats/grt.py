"""The labelled time series of the Gesture Recognition Toolkit, as ``.grt`` or as ``.txt``."""

import re
from dataclasses import dataclass, field

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import content_lines, file_text
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.text import quote

SIGNATURE = re.compile(r"\s*GRT_\w+_FILE_V")
_SERIES = "GRT_LABELLED_TIME_SERIES_CLASSIFICATION"
# One recording, whose rows start with their class.
_CONTINUOUS = "GRT_LABELLED_CONTINUOUS_TIME_SERIES_CLASSIFICATION"


@dataclass
class _Block:
    """A series, or the file's header: its lines of ``Name: value``, and its rows."""

    line: int
    tags: dict[str, str] = field(default_factory=dict)
    table: CellTable = field(default_factory=CellTable)

    def number(self, name: str) -> int:
        if not self.tags.get(name, "").isdecimal():
            raise ValueError(f"line {self.line} is not followed by '{name}:' and a number; add it")
        return int(self.tags[name])


def _recording(block: _Block, width: int, decimal: str | None) -> RawRecording:
    table = block.table
    table.check_width(width, has_header=False)
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) < width:
            raise ValueError(
                f"line {line} has {len(row)} values, but needs {width}; is it cut short?"
            )
    values, _ = table.numbers(range(width), [width] * len(table.rows), decimal)
    return RawRecording(values.reshape(-1, width).T, f"the series at line {block.line}")


def read_grt(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    lines = content_lines(file_text(file, request.options, notes).split("\n"), "")
    number, kind = next(lines, (1, ""))
    if not kind.startswith((_SERIES, _CONTINUOUS)):
        raise ValueError(
            f"line {number} is {quote(kind)}; only files of labelled time series are read"
        )
    blocks = [_Block(number)]
    for number, text in lines:
        name, colon, value = text.partition(":")
        if text.startswith("*") and "TIME_SERIES" in text:
            blocks.append(_Block(number))
        elif colon:
            # The rows above a tag count the classes, or give the channels' ranges.
            blocks[-1].tags[name.strip()], blocks[-1].table = value.strip(), CellTable()
        else:
            blocks[-1].table.add(number, text.split())
    header, *series = blocks
    width, decimal = max(1, header.number("NumDimensions")), request.options.decimal
    if kind.startswith(_CONTINUOUS):
        recording = _recording(header, width + 1, decimal)
        classes, recording.values = recording.values[0], recording.values[1:]
        starts = run_starts(classes).tolist() if len(classes) else []
        recording.label_runs = [(start, header.table.rows[start][0]) for start in starts]
        return [recording]
    recordings = []
    for block in series:
        if len(block.table.rows) != (length := block.number("TimeSeriesLength")):
            raise ValueError(
                f"the series at line {block.line} has {len(block.table.rows):,} rows, but declares "
                f"{length:,}; is the file cut short?"
            )
        recordings.append(_recording(block, width, decimal))
        recordings[-1].label_runs = [(0, str(block.number("ClassID")))]
    if len(series) != (declared := header.number("TotalNumTrainingExamples")):
        notes.warn(f"the file has {len(series):,} series, but declares {declared:,}")
    return recordings
