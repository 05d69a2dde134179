"""The clock of a data frame, by the names and the units that the clock of a file may have."""

from collections.abc import Collection
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.sniff.clock import TimeSample
from aeon_lvq._reading.sniff.names import (
    is_ambiguous_time_name,
    is_counter_name,
    is_only_time_name,
    is_time_name,
    unit_from_name,
)
from aeon_lvq._reading.sniff.units import guess_unit
from aeon_lvq._recordings.clock import NO_CLOCK, Clock, in_seconds, max_jitter
from aeon_lvq._recordings.metadata import respell_channels

# A table that was saved with its index has the row numbers in this column.
_ROW_NUMBERS = "Unnamed: 0"
# It takes this many rows to tell the rate of an even clock, and of an uneven one.
_MIN_EVEN_ROWS, _MIN_UNEVEN_ROWS = 8, 200


def is_named_as_time(index: Any) -> bool:
    """Whether a pandas index or column is a clock by its type or name, whatever its values."""
    is_dated = index.dtype.kind in "mM" or index.dtype.name.startswith("period")
    return is_dated or is_only_time_name(index.name)


def is_time_index(index: Any) -> bool:
    """As `is_named_as_time`; but as in a file, a name such as ``millis`` will do if it rises."""
    if is_named_as_time(index):
        return True
    if not (is_time_name(index.name) and index.dtype.kind in "fiu"):
        return False
    return TimeSample(index.to_numpy(float, na_value=np.nan)[:300], None).rises_evenly()


def find_frame_clock(frame: Any, channels: Collection[str]) -> Any:
    """The label of a data frame's column that is a clock and none of ``channels``, or None."""
    if frame.shape[1] == 1 or not frame.columns.is_unique:
        return None
    labels = frame.columns.tolist()
    names = respell_channels(list(map(str, labels)), list(channels))
    likely = []
    for label, name, dtype in zip(labels, names, frame.dtypes.tolist(), strict=True):
        if name in channels:
            continue
        if dtype.kind in "mM":
            return label
        if is_only_time_name(label) or label == _ROW_NUMBERS:
            is_certain = label != _ROW_NUMBERS and not (
                is_ambiguous_time_name(label) and unit_from_name(label) is None
            )
            if is_certain or frame[label].is_monotonic_increasing:
                return label
        elif is_time_name(label):
            likely.append(label)
    return next((label for label in likely if is_time_index(frame[label])), None)


def pandas_seconds(times: Any) -> Array:
    """Durations in seconds, dates in seconds since 1970, and plain numbers as they are."""
    import pandas as pd

    index = pd.Index(times)
    if index.dtype.kind == "M":
        index = index - pd.Timestamp(0, tz=index.tz and "UTC")
    return np.asarray(index.total_seconds() if index.dtype.kind == "m" else index, float)


def _unit(column: Any, numbers: Array) -> str | None:
    """The unit, if it is certain. Unlike a file, a frame has no option to overrule a guess."""
    if column.dtype.kind in "mM":
        return "date" if column.dtype.kind == "M" else "s"
    if (unit := unit_from_name(column.name)) or is_counter_name(column.name):
        return unit
    unit, is_guess = guess_unit(numbers)
    return None if is_guess else unit


def frame_times(frame: Any, channels: Collection[str]) -> Any:
    """The index or the column that holds the time of each row, or None."""
    if is_time_index(frame.index):
        return frame.index
    label = find_frame_clock(frame, channels) if frame.ndim == 2 else None
    return None if label in (None, _ROW_NUMBERS) else frame[label]


def frame_clock(frame: Any, channels: Collection[str]) -> Clock:
    """The clock of a frame's rows, once they are sorted by it.

    Numbers of no known unit count as seconds, but give no rate.
    """
    if (column := frame_times(frame, channels)) is None:
        return NO_CLOCK
    if column.dtype.kind not in "mMfiu" or column.hasnans:
        return NO_CLOCK
    if not (column.is_monotonic_increasing or column.is_unique):
        return NO_CLOCK
    numbers = np.sort(pandas_seconds(column))
    if (unit := _unit(column, numbers)) is None:
        return Clock(numbers)
    times = in_seconds(numbers, unit)
    is_even = len(times) >= _MIN_EVEN_ROWS and times[-1] > times[0] and max_jitter(times) < 0.1
    has_rate = is_even or len(times) >= _MIN_UNEVEN_ROWS
    return Clock(times, Clock.measure(times, unit, False).rate if has_rate else None, unit)
