"""Turning arrays into recordings, whichever format they were saved in."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadRequest
from aeon_lvq._reading.report import ReadError
from aeon_lvq._reading.sniff.orientation import FEW_CHANNELS, rows_are_time_points
from aeon_lvq._reading.tables.table import SAMPLE_ROWS
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import MAX_CHANNELS_OF_ONE_POINT, RawRecording, from_cases
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.text import counted, quote_all

_SERIES_NAMES = ("x", "data", "series", "arr_0")
_LABEL_NAMES = ("y", "labels", "label", "target", "arr_1")


def choose_arrays(names: list[str], label: str | None, how_to_save: str) -> list[str]:
    """The name of the series' array, followed by that of the labels' if there is one."""
    if label is None or label == "none":
        labels = [name for name in names if name.lower() in _LABEL_NAMES]
    elif not (labels := [name for name in names if name == label]):
        raise ReadError(
            mention(label_column=label) + f" is not among the arrays: {quote_all(names)}"
        )
    if label in (None, "none") and len(names) == 1:
        return names
    others = [name for name in names if name not in labels]
    series = [name for name in others if name.lower() in _SERIES_NAMES] or others
    # If no array is named like labels, any other array could hold them.
    if len(series) != 1 or (label != "none" and len(labels or others) != 1):
        raise ReadError(
            f"cannot tell the series and the labels among the arrays [{quote_all(names)}]; save "
            f"them with {how_to_save}, or pass " + advice(label_column=...)
        )
    return series if label == "none" else series + labels


def _as_floats(X: Array) -> Array:
    if X.dtype.kind not in "fiub":
        raise ValueError(f"the series must be real numbers, not {X.dtype}")
    with np.errstate(all="ignore"):
        return np.ascontiguousarray(X, dtype=float)


def _one_recording(X: Array, y: Array | None, request: ReadRequest, notes: Notes) -> Array | None:
    """A matrix as ``(n_channels, n_timepoints)``, or None if its rows are series."""
    rows, width = X.shape
    layout = request.options.layout
    if layout is not None or not X.size or (y is not None and len(y) not in (1, rows)):
        return (X.T if rows >= width else X) if layout == "long" else None
    by_row = None if y is None or len(y) == 1 else y[:SAMPLE_ROWS]
    if rows > width and rows_are_time_points(X[:SAMPLE_ROWS], by_row, request, notes):
        return X.T
    if by_row is not None or rows == 1 or request.n_channels == 1:
        return None
    if request.n_channels == rows:
        return X
    if request.expects_recordings and rows <= FEW_CHANNELS and width >= 4 * rows:
        what = f"an array is taken for one recording of {counted(rows, 'channel')}"
        notes.guess(what, advice(layout="wide"), sure=False)
        return X
    return None


def _with_time_last(X: Array, request: ReadRequest, notes: Notes) -> Array:
    _, channels, length = X.shape
    layout = request.options.layout
    if layout == "long":
        return X.transpose(0, 2, 1)
    if layout is None and 1 < length <= FEW_CHANNELS and channels >= max(16, 4 * length):
        what = f"a series is taken to have {channels} channels of {length} time points"
        notes.guess(what, advice(layout="long"), sure=False)
    return X


def array_recordings(
    X: Array, y: Array | None, request: ReadRequest, notes: Notes
) -> list[RawRecording]:
    X = _as_floats(X[np.newaxis] if X.ndim == 1 else X)
    if y is not None and y.ndim == 2 and y.shape[1] == 1:
        y = y[:, 0]
    if y is not None and y.ndim != 1:
        raise ValueError(f"there are {len(X)} series, but the labels have shape {y.shape}")
    if X.ndim == 2 and (values := _one_recording(X, y, request, notes)) is not None:
        if y is not None and len(y) not in (1, values.shape[1]):
            raise ValueError(f"there are {values.shape[1]} time points, but {len(y)} labels")
        runs = None if y is None else [(start, y[start]) for start in run_starts(y).tolist()]
        return [RawRecording(values, label_runs=runs)]
    if X.ndim not in (2, 3) or not X.size:
        raise ValueError(f"the array has the shape {X.shape}, but needs values along 1 to 3 axes")
    series = _with_time_last(X, request, notes) if X.ndim == 3 else X[:, np.newaxis]
    if series[0].shape[1] == 1 and len(series[0]) > MAX_CHANNELS_OF_ONE_POINT:
        raise ValueError(
            f"the array has {len(series[0])} channels of length 1, which looks like tslearn's "
            "layout, with time before channels; pass " + advice(layout="long")
        )
    return labelled(list(series), y)


def labelled(series: list[Array], y: Array | None) -> list[RawRecording]:
    if y is not None and len(y) != len(series):
        raise ValueError(f"there are {len(series)} series, but the labels have shape {y.shape}")
    return from_cases(series, y)
