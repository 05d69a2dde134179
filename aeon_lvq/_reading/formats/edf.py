"""The European Data Format, ``.edf`` and ``.bdf``, through edfio."""

import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.formats.annotations import Annotation, annotate
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.preprocessing.alignment import join_signals
from aeon_lvq._reading.preprocessing.channels import wanted_rows
from aeon_lvq._reading.report import NoDataError, ReadError
from aeon_lvq._reading.sniff.names import unique_names
from aeon_lvq._recordings.clock import Clock
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.extras import require
from aeon_lvq._utils.messages import advice, message_of


@contextmanager
def _opened(file: File, notes: Notes) -> Iterator[Any]:
    edfio, content = require("edfio", "edf"), file.read()
    check_memory(6 * len(content))
    with library_errors_wrapped(file.suffix), warnings.catch_warnings(record=True) as caught:
        # These concern a file that is cut short, or a signal with no calibration.
        warnings.simplefilter("always", UserWarning)
        read = edfio.read_bdf if content.startswith(b"\xffBIOSEMI") else edfio.read_edf
        yield read(content, header_encoding="latin-1")
    notes.warnings += dict.fromkeys(" ".join(str(each.message).split()) for each in caught)


def _annotations(edf: Any) -> list[Annotation]:
    return [Annotation(a.onset, a.onset + (a.duration or 0), a.text) for a in edf.annotations]


def read_edf_annotations(file: File, notes: Notes) -> list[Annotation]:
    with _opened(file, notes) as edf:
        return _annotations(edf)


def read_edf(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    """The signals in their physical units, at the rate of the fastest one that is wanted."""
    with _opened(file, notes) as edf:
        signals, annotations = edf.signals, _annotations(edf)
        if not (signals and edf.num_data_records):
            raise NoDataError("the file holds no signals; annotations alone are read as events")
        if not edf.is_continuous:
            raise ReadError("the recording is discontinuous (EDF+D); save each part as a file")
        names = unique_names(signal.label for signal in signals)
        try:
            rows = wanted_rows(names, request)
        except ValueError as error:
            raise ReadError(message_of(error)) from None
        if rows is None:
            rows = [row for row, name in enumerate(names) if name != "Status" or len(names) == 1]
            if len(rows) < len(names):
                notes.guess(
                    "the signal 'Status' holds triggers, and is no channel",
                    advice(channels=...),
                    sure=True,
                )
        units = {names[row]: signals[row].physical_dimension for row in rows}
        parts = {
            names[row]: RawRecording(
                np.array(signals[row].data, float)[np.newaxis],
                clock=Clock(rate=float(signals[row].sampling_frequency), unit="s"),
            )
            for row in rows
        }
    for name, part in parts.items():
        if not (
            part.n_points and 0 < (part.clock.rate or 0) < np.inf and np.isfinite(part.values).all()
        ):
            raise ValueError(
                f"the signal {name!r} has no usable values; pass "
                + advice(channels=...)
                + " without it"
            )
    recording = join_signals(parts, units, notes)
    annotate(recording, annotations, notes)
    return [recording]
