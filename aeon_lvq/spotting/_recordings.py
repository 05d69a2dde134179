"""Checks of recordings and of chunks, in which NaN is a missing value."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.metadata import InputMetadata, match_channels
from aeon_lvq._validation.frames import Channels, as_pandas, from_one, is_pandas
from aeon_lvq._validation.indexes import is_clock
from aeon_lvq._validation.layout import warn_layout
from aeon_lvq._validation.series import MAX_MAGNITUDE, as_numbers

# Rates that differ by less are those of one sensor, with a clock that drifts.
RATE_TOLERANCE = 0.02


@dataclass(frozen=True)
class Checked:
    """A recording's ``values``, ``(n_channels, n_timepoints)``, and what came with them."""

    name: str
    values: Array
    channels: tuple[str, ...] | None = None
    rate: float | None = None
    times: Array | None = None
    labels: Any = None

    @property
    def n_points(self) -> int:
        return self.values.shape[1]

    def between_jumps(self, max_gap: int) -> list[tuple[int, int]]:
        """The spans in which the clock neither goes back nor skips over ``max_gap`` points."""
        jumps = []
        if self.times is not None and self.n_points > 2:
            steps = np.diff(self.times)
            # A coarse clock stands still for several points, and that is no jump.
            usual = np.median(steps[steps > 0]) if (steps > 0).any() else math.inf
            jumps = (np.flatnonzero((steps < 0) | (steps > (max_gap + 1.5) * usual)) + 1).tolist()
        return list(pairwise([0, *jumps, self.n_points]))


def is_recording(x: Any) -> bool:
    """Whether this is what ``read_recordings`` gives."""
    return not is_pandas(x) and all(hasattr(x, field) for field in ("values", "rate", "labels"))


def as_seconds(times: Any) -> Array:
    """Numbers as they are, durations in seconds, and dates in seconds since 1970."""
    import pandas as pd

    index = pd.Index(times)
    if index.dtype.kind == "M":
        index = index - pd.Timestamp(0, tz=index.tz and "UTC")
    return np.asarray(index.total_seconds() if index.dtype.kind == "m" else index, float)


def _clock_of(frame: Any) -> Array | None:
    columns = [column for _, column in frame.items()] if frame.ndim == 2 else []
    for clock in [frame.index, *columns]:
        if is_clock(clock) and clock.dtype.kind in "mMfiu" and clock.is_monotonic_increasing:
            return as_seconds(clock)
    return None


def _as_values(x: Any, name: str, axis: int) -> Array:
    values = as_numbers(x, name)
    if values.ndim not in (1, 2):
        raise ValueError(
            f"{name} must be 1-D or (n_channels, n_timepoints), but has shape {values.shape}"
        )
    return values[np.newaxis] if values.ndim == 1 else values if axis else values.T


def check_recording(
    x: Any, name: str, expected: Channels | None, axis: int = 1, rate: float | None = None
) -> Checked:
    """With its channels in the ``expected`` order. ``rate`` is the clock of one that has none."""
    names = times = labels = None
    if is_recording(x):
        name = repr(x.name) if getattr(x, "name", None) else name
        values, names = _as_values(x.values, name, 1), x.channels and tuple(x.channels)
        rate, times, labels = x.rate or rate, x.times, x.labels
        if expected and (places := match_channels(expected.names, names, name, warn_layout)):
            values, names = values[places], expected.names
    elif is_pandas(x := as_pandas(x)):
        values, channels = from_one(x, name, expected) if len(x) else (np.zeros(0), None)
        values, names = _as_values(values, name, 1), channels and channels.names
        times = _clock_of(x) if len(x) == values.shape[1] else None
    else:
        values = _as_values(x, name, axis)
    if expected and values.size == 0:
        values = np.zeros((expected.number, 0))
    if expected and len(values) != expected.number:
        sideways = "; time must run along its rows, so transpose it"
        raise ValueError(
            f"{name} has {len(values)} channel{'s' * (len(values) != 1)}, but {expected.source} "
            f"has {expected.number}" + sideways * (values.shape[1] == expected.number)
        )
    return Checked(name, values, names, rate, times, labels)


def check_rate(recording: Checked, rate: float | None, source: str) -> None:
    if rate and recording.rate and abs(recording.rate / rate - 1) > RATE_TOLERANCE:
        raise ValueError(
            f"{recording.name} has {recording.rate:g} points a second, but {source} has "
            f"{rate:g}; resample it, as read_recordings(..., rate={rate:g}) does"
        )


def check_range(recording: Checked, limits: Array | None = None) -> None:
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


def holds_several(X: Any, y: Any, n_channels: int | None) -> bool:
    """Whether ``X`` is a collection of recordings, and not the rows of one."""
    if not isinstance(X, list | tuple | np.ndarray) or getattr(X, "ndim", 1) == 0:
        return False
    if len(X) == 0:
        return not isinstance(X, np.ndarray) or X.ndim == 3
    first = X[0]
    if is_recording(first) or is_pandas(first) or hasattr(first, "columns"):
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


def check_training_set(
    X: Any, axis: int, rate: float | None
) -> tuple[list[Checked], InputMetadata]:
    """Recordings with the same channels and rate, and what is known of those."""
    if len(X) == 0:
        raise ValueError("X is empty: it needs at least one recording")
    recordings: list[Checked] = []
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
