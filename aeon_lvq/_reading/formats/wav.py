"""The ``.wav`` format, through SciPy."""

import io
import warnings

import numpy as np

from aeon_lvq._reading.files.file import File, damage_reported
from aeon_lvq._reading.files.limits import reserve
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import NoData, Notes


def read_wav(file: File, notes: Notes) -> list[Take]:
    """Whole numbers of any width are scaled to lie within 1, as floats do, so that widths agree."""
    from scipy.io import wavfile

    # From memory, a header that claims too much allocates nothing.
    content = io.BytesIO(file.read())
    with damage_reported(".wav"), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        rate, samples = wavfile.read(content)
    if not len(samples):
        raise NoData("the file holds no sound")
    if any("EOF" in str(each.message) for each in caught):
        notes.warn(f"the file is cut short: it ends after {len(samples):,} points")
    reserve(16 * samples.size)
    with np.errstate(invalid="ignore"):
        values = np.array(samples.reshape(len(samples), -1).T, float, order="C")
    if samples.dtype.kind != "f":
        # SciPy puts 24 bits at the top of 32. Only 8 bits are unsigned.
        values /= 2.0 ** (8 * samples.itemsize - 1)
        values -= samples.dtype.kind == "u"
    return [Take(values, rate=float(rate) or None, time_unit="s")]
