"""Checks of recordings and of chunks, in which NaN is a missing value."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.formats.frames import as_pandas, is_pandas
from aeon_lvq._recordings.metadata import InputMetadata, match_channels, rates_differ
from aeon_lvq._recordings.recording import Recording
from aeon_lvq._utils.warning import warn
from aeon_lvq._validation.frame_clock import frame_clock, frame_times
from aeon_lvq._validation.frames import Channels, from_one
from aeon_lvq._validation.indexes import sort_by_time
from aeon_lvq._validation.layout import warn_layout
from aeon_lvq._validation.series import MAX_MAGNITUDE, as_numbers


@dataclass(frozen=True, eq=False, repr=False)
class SortedRecording(Recording):
    """From a frame whose rows were not in order of time. ``rows`` has the row of each point."""

    rows: Array | None = None


def _time_order(frame: Any, channels: tuple[str, ...], name: str) -> Array | None:
    """The rows of a frame in order of time, or None if they are in that order."""
    import pandas as pd

    if (times := frame_times(frame, channels)) is None:
        return None
    positions = pd.Series(np.arange(len(frame)), pd.Index(times, name="time"))
    rows = sort_by_time(positions, name).to_numpy()
    return rows if (np.diff(rows) < 0).any() else None


def _is_recording(x: Any) -> bool:
    """Whether this has the attributes of what ``read_recordings`` gives."""
    return not is_pandas(x) and all(hasattr(x, field) for field in ("values", "rate", "labels"))


def _as_values(x: Any, name: str, axis: int) -> Array:
    values = as_numbers(x, name)
    if values.ndim not in (1, 2):
        raise ValueError(
            f"{name} must be 1-D or (n_channels, n_timepoints), but has shape {values.shape}"
        )
    return values[np.newaxis] if values.ndim == 1 else values if axis else values.T


def check_recording(
    x: Any, name: str, expected: Channels | None, axis: int = 1, rate: float | None = None
) -> Recording:
    """An array, a data frame or a recording as a `Recording`.

    Its channels are put in the ``expected`` order. It gets ``rate`` if it has none of its own.
    """
    names = times = labels = unit = group = rows = None
    if _is_recording(x):
        name = repr(x.name) if getattr(x, "name", None) else name
        values, names = _as_values(x.values, name, 1), x.channels and tuple(x.channels)
        rate, times, labels = x.rate or rate, x.times, x.labels
        unit, group = getattr(x, "time_unit", None), getattr(x, "group", None)
        if expected and (order := match_channels(expected.names, names, name, warn_layout)):
            values, names = values[order], expected.names
    elif is_pandas(x := as_pandas(x)):
        values, channels = from_one(x, name, expected) if len(x) else (np.zeros(0), None)
        values, names = _as_values(values, name, 1), channels and channels.names
        if len(x) == values.shape[1] > 0:
            clock = frame_clock(x, names or ())
            times, unit = clock.times, clock.unit
            rows = _time_order(x, names or (), name) if names or x.ndim == 1 else None
            if clock.rate and (not rate or rates_differ(clock.rate, rate)):
                rate = clock.rate
    else:
        values = _as_values(x, name, axis)
    if expected and values.size == 0:
        values = np.zeros((expected.number, 0))
    if expected and len(values) != expected.number:
        transpose = "; time must run along its rows, so transpose it"
        raise ValueError(
            f"{name} has {len(values)} channel{'s' * (len(values) != 1)}, but {expected.source} "
            f"has {expected.number}" + transpose * (values.shape[1] == expected.number)
        )
    if rows is not None:
        return SortedRecording(values, names, rate, times, name=name, time_unit=unit, rows=rows)
    return Recording(values, names, rate, times, labels, name, unit, group=group)


def check_rate(recording: Recording, rate: float | None, source: str) -> None:
    if rate and recording.rate and rates_differ(recording.rate, rate):
        raise ValueError(
            f"{recording.name} has {recording.rate:g} points a second, but {source} has "
            f"{rate:g}; resample it, as read_recordings(..., rate={rate:g}) does"
        )


def warn_of_rate(x: Any, expected: InputMetadata) -> None:
    """Warn if a frame's clock has another rate than a classifier is known to need."""
    if not (expected.rate and is_pandas(x) and len(x) > 1 and x.index.nlevels == 1):
        return
    rate = frame_clock(x, expected.channels or ()).rate
    if rate and rates_differ(rate, expected.rate):
        warn(
            f"the input has {rate:g} points a second, but the training data has {expected.rate:g}, "
            "so the answers may be wrong; resample it, as "
            f"read_dataset(..., rate={expected.rate:g}) does"
        )


def check_range(recording: Recording, limits: Array | None = None) -> None:
    """Refuse infinity, and values outside each channel's ``limits``, ``(2, n_channels)``."""
    values = recording.values
    if values.size == 0:
        return
    low, high = np.array([[-MAX_MAGNITUDE], [MAX_MAGNITUDE]]) if limits is None else limits
    if (np.fmin.reduce(values, 1) < low).any() or (np.fmax.reduce(values, 1) > high).any():
        point, channel = np.argwhere((low > values.T) | (high < values.T))[0]
        value = float(values[channel, point])
        found = "an infinite value" if math.isinf(value) else f"the absurdly large value {value:g}"
        raise ValueError(
            f"{recording.name} has {found} at channel {channel}, time point {point}; "
            "check its units, or mark it as missing with NaN"
        )


def is_collection(X: Any, y: Any, n_channels: int | None) -> bool:
    """Whether ``X`` is a collection of recordings, and not the rows of one."""
    if not isinstance(X, list | tuple | np.ndarray) or getattr(X, "ndim", 1) == 0:
        return False
    if len(X) == 0:
        return not isinstance(X, np.ndarray) or X.ndim == 3
    first = X[0]
    if _is_recording(first) or is_pandas(first) or hasattr(first, "columns"):
        return True
    if not hasattr(first, "__len__") or isinstance(first, str):
        return False
    if len(first) and np.ndim(first[0]):
        return True
    # Rows of numbers: the channels of one recording, or recordings of one channel.
    if n_channels is not None and n_channels > 1:
        return False
    if isinstance(X, np.ndarray) and X.dtype != object:
        one_each = hasattr(y, "__len__") and not isinstance(y, str) and len(y) == len(X)
        return one_each and len(X) != len(first) and all(map(np.isscalar, np.asarray(y, object)))
    if y is None:
        return len(X) > 1 or isinstance(first, np.ndarray)
    return hasattr(y, "__len__") and not isinstance(y, str) and len(y) == len(X)


def check_training_recordings(
    X: Any, axis: int, rate: float | None
) -> tuple[list[Recording], InputMetadata]:
    """Recordings with the same channels and rate, and what is known of those."""
    if len(X) == 0:
        raise ValueError("X is empty: it needs at least one recording")
    recordings: list[Recording] = []
    expected = shared_rate = None
    for case, x in enumerate(X):
        recording = check_recording(x, f"recording {case} of X", expected, axis, rate)
        if recording.values.size == 0:
            raise ValueError(f"{recording.name} is empty")
        check_range(recording)
        check_rate(recording, shared_rate, "an earlier recording")
        if expected is None or (expected.names is None and recording.channels):
            expected = Channels(len(recording.values), recording.channels, recording.name)
        shared_rate = shared_rate or recording.rate
        recordings.append(recording)
    return recordings, InputMetadata(
        expected and expected.names, shared_rate and float(shared_rate)
    )
