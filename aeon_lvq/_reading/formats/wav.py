"""The ``.wav`` format, through SciPy."""

import io
import struct
import warnings

import numpy as np

from aeon_lvq._reading.files.file import File, library_errors_wrapped
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.report import NoDataError
from aeon_lvq._recordings.clock import Clock
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording


def _whole_frames(content: bytes) -> bytes:
    """Without the part of a frame at the end of a file that was cut short, which SciPy refuses."""
    order, position, frame = ">" if content[:4] == b"RIFX" else "<", 12, 1
    while position + 8 <= len(content):
        name, size = struct.unpack_from(f"{order}4sI", content, position)
        position += 8
        if name == b"fmt " and position + 14 <= len(content):
            frame = struct.unpack_from(f"{order}H", content, position + 12)[0] or 1
        elif name == b"data" and position + size > len(content):
            return content[: len(content) - (len(content) - position) % frame]
        position += size + size % 2
    return content


def read_wav(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    """Integer samples are scaled to lie in [-1, 1], so that all sample widths agree."""
    from scipy.io import wavfile

    # When SciPy reads from memory, a header that claims too many samples allocates nothing.
    content = io.BytesIO(_whole_frames(file.read()))
    with library_errors_wrapped(".wav"), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rate, samples = wavfile.read(content)
    if not len(samples):
        raise NoDataError("the file holds no sound")
    if any("EOF" in str(each.message) for each in caught):
        notes.warn(f"the file is cut short: it ends after {len(samples):,} points")
    check_memory(16 * samples.size)
    with np.errstate(invalid="ignore"):
        values = np.array(samples.reshape(len(samples), -1).T, float, order="C")
    if samples.dtype.kind != "f":
        # SciPy puts 24 bits at the top of 32. Only 8 bits are unsigned.
        values /= 2.0 ** (8 * samples.itemsize - 1)
        values -= samples.dtype.kind == "u"
    return [RawRecording(values, clock=Clock(rate=float(rate) or None, unit="s"))]
