"""PhysioNet's WFDB records, through wfdb: a ``.hea`` file, with the files that it names."""

import re
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.formats.annotations import Annotation, annotate
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.preprocessing.alignment import join_signals
from aeon_lvq._reading.preprocessing.channels import wanted_rows
from aeon_lvq._reading.preprocessing.missing import fill_missing
from aeon_lvq._reading.report import NoDataError, ReadError
from aeon_lvq._reading.sniff.names import unique_names
from aeon_lvq._recordings.clock import Clock
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.extras import require
from aeon_lvq._utils.messages import mention

_BEATS = frozenset("NLRBAaJSVrFejnE/fQ")
_RHYTHM = "+"
# The library takes a name for a record, and finds its files on disk by that.
_RECORD = "record"


def _header_lines(header: File) -> list[list[str]]:
    lines = (line.split() for line in header.read().decode("latin-1").splitlines())
    return [words for words in lines if words and not words[0].startswith("#")]


def companions(header: File) -> set[str]:
    """The names of the files that belong to a header, and are not read on their own."""
    signals = {words[0] for words in _header_lines(header)[1:]}
    return {name for name in signals if re.fullmatch(r"\w[\w.-]*", name)} | {f"{header.stem}.atr"}


@contextmanager
def _on_disk(files: dict[str, File | None]) -> Iterator[str]:
    """The record's name in a folder of copies, as the files themselves may lie in a zip."""
    with tempfile.TemporaryDirectory() as folder:
        for name, file in files.items():
            if file is not None:
                with Path(folder, name).open("wb") as copy:
                    copy.writelines(file.chunks())
        yield str(Path(folder, _RECORD))


def read_wfdb_annotations(
    file: File, end: float = np.inf, *, rhythms: bool = False
) -> list[Annotation]:
    """The beats, else the rhythms, else all marks. The last rhythm lasts until ``end``."""
    wfdb = require("wfdb", "wfdb")
    files = {f"{_RECORD}.atr": file, f"{_RECORD}.hea": file.beside(f"{file.stem}.hea")}
    with _on_disk(files) as record, library_errors_wrapped(file.suffix):
        found = wfdb.rdann(record, "atr")
        if not found.fs:
            raise ReadError(f"the annotations have no rate; put {file.stem}.hea beside them")
        texts = [text.strip("(\0 ") for text in found.aux_note]
        marks = list(
            zip((found.sample / found.fs).tolist(), map(str, found.symbol), texts, strict=True)
        )
    beats = [Annotation(time, time, symbol) for time, symbol, _ in marks if symbol in _BEATS]
    changes = [(time, text) for time, symbol, text in marks if symbol == _RHYTHM and text]
    if rhythms or (changes and not beats):
        ends = [*(time for time, _ in changes[1:]), end]
        return [Annotation(t, last, text) for (t, text), last in zip(changes, ends, strict=False)]
    return beats or [Annotation(time, time, symbol) for time, symbol, _ in marks]


def read_wfdb(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    """The signals in their physical units. ``label_column`` may name an annotator or "rhythm"."""
    wfdb, lines = require("wfdb", "wfdb"), _header_lines(file)
    if len(lines) < 2 or "/" in lines[0][0]:
        raise NoDataError("the header has no signals of its own; pass those of its segments")
    signals = {name: file.beside(name) for name in companions(file) - {f"{file.stem}.atr"}}
    if missing := [words[0] for words in lines[1:] if signals.get(words[0]) is None]:
        raise ValueError(f"the header names the file {missing[0]!r}; put it in the same folder")
    size = sum(each.size for each in signals.values() if each)
    # The library allocates as many points as the header claims.
    claimed = int(lines[0][3]) if lines[0][3:] and lines[0][3].isdecimal() else 0
    check_memory(max(16 * size, 16 * claimed * (len(lines) - 1)))
    with _on_disk({**signals, f"{_RECORD}.hea": file}) as name, library_errors_wrapped(".hea"):
        record = wfdb.rdrecord(name, smooth_frames=False)
        rate = float(record.fs)
        if not 0 < rate < np.inf:
            raise ReadError("the header gives no rate; correct its first line")
    names = unique_names(name or "" for name in record.sig_name)
    # A signal may have several samples in each of the record's frames.
    parts = {
        names[row]: RawRecording(
            np.array(record.e_p_signal[row], float)[np.newaxis],
            f"the signal {names[row]!r}",
            clock=Clock(rate=rate * record.samps_per_frame[row], unit="s"),
        )
        for row in wanted_rows(names, request) or range(len(names))
    }
    if len({part.clock.rate for part in parts.values()}) > 1:
        fill_missing(list(parts.values()), request.options.missing, notes)
    recording = join_signals(parts, dict(zip(names, record.units or (), strict=False)), notes)
    asked = request.options.label_column
    marks = file.beside(f"{file.stem}.{'atr' if asked in (None, 'rhythm') else asked}")
    if marks is None and asked not in (None, "none"):
        raise ValueError(
            mention(label_column=asked)
            + " must be 'rhythm', or the extension of a file of annotations"
        )
    if marks is not None:
        end = record.sig_len / rate
        annotate(recording, read_wfdb_annotations(marks, end, rhythms=asked == "rhythm"), notes)
    return [recording]
