"""Guessing whether the rows of a matrix of numbers are time points or series."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted

# Most sensors have at most FEW_CHANNELS, and hardly any has over MANY_CHANNELS.
FEW_CHANNELS = 12
MANY_CHANNELS = 64


def _correlations(values: Array, starts: Array) -> tuple[float, float]:
    """The correlation of neighbouring values down the columns, and along the rows."""
    with np.errstate(all="ignore"):
        values = np.nan_to_num(values, posinf=0, neginf=0)
        # Series sorted by class are alike down the columns too, but only by their class.
        x = np.vstack([run - run.mean(axis=0) for run in np.split(values, starts[1:])])
        x = np.nan_to_num(x / np.sqrt((x * x).sum(axis=0)), posinf=0, neginf=0)
        down, along = (x[1:] * x[:-1]).sum(axis=0), (x[:, 1:] * x[:, :-1]).sum(axis=0)
    return float(np.median(down)), float(np.median(along)) if len(along) else 0


def rows_are_time_points(
    values: Array, labels: Array | None, request: ReadRequest, notes: Notes, *, hinted: bool = False
) -> bool:
    """Guess from the first rows. ``hinted`` says that something else suggests a recording."""
    rows, width = values.shape
    starts = np.zeros(1, int) if labels is None else run_starts(labels)
    if width > MANY_CHANNELS or rows < 2 or (labels is not None and rows < MIN_RUN * len(starts)):
        return False
    if request.n_channels == width or (width == 1 and labels is None):
        return True
    if request.n_channels == 1 and not request.options.channels:
        return False
    down, along = _correlations(values.astype(float), starts)
    is_smooth, is_few = down > 0.5 and rows >= 10, width <= FEW_CHANNELS
    is_tall = rows >= max(20, 4 * width)
    if not (hinted or request.expects_recordings):
        found = is_tall and is_few and (is_smooth or (width <= 3 and labels is None))
        doubtful = is_tall and (is_few or is_smooth)
    elif is_smooth and rows >= 2 * width:
        found, doubtful = True, not is_few
    elif width <= 4:
        found = rows > width and (labels is None or rows >= 20)
        doubtful = rows > width and (labels is not None or rows < 10)
    else:
        has_long_runs = labels is None or rows >= 40 * len(starts)
        found = is_few and rows >= 2 * width and along < 0.6 and has_long_runs
        doubtful = found or (is_tall and labels is None)
    what = "a time point" if found else f"a series of {counted(width, 'point')}"
    if doubtful:
        notes.guess(
            f"a row is taken for {what}", advice(layout="wide" if found else "long"), sure=False
        )
    return found
