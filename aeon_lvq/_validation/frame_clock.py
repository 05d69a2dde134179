"""The clock and the keys of a data frame, as the sniffers find them in a file."""

from collections.abc import Collection, Sequence
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.formats.frames import frame_values
from aeon_lvq._reading.sniff.clock import find_clocks
from aeon_lvq._reading.sniff.columns import Columns
from aeon_lvq._reading.sniff.names import (
    KEY_NAMES,
    TIME_NAMES,
    Evidence,
    is_counter_name,
    is_time_name,
    time_evidence,
    unit_from_name,
)
from aeon_lvq._reading.sniff.times import Times
from aeon_lvq._reading.sniff.units import guess_unit
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._reading.tables.table import SAMPLE_ROWS
from aeon_lvq._recordings.clock import NO_CLOCK, Clock, in_seconds, max_jitter
from aeon_lvq._recordings.metadata import respell_channels
from aeon_lvq._utils.text import simplify_name

# A table that was saved with its index has the row numbers in this column.
_ROW_NUMBERS = "Unnamed: 0"
# It takes this many rows to tell the rate of an even clock, and of an uneven one.
_MIN_EVEN_ROWS, _MIN_UNEVEN_ROWS = 8, 200


def is_named_as_time(index: Any) -> bool:
    """Whether a pandas index is a clock by its type or name, whatever its values."""
    name = index.name if isinstance(index.name, str) else ""
    is_dated = index.dtype.kind in "mM" or index.dtype.name.startswith("period")
    return is_dated or time_evidence(name) == Evidence.CERTAIN or simplify_name(name) in TIME_NAMES


def is_time_index(index: Any) -> bool:
    """As `is_named_as_time`; but as in a file, a name such as ``ticks`` will do if it rises."""
    if is_named_as_time(index):
        return True
    if not (is_time_name(index.name) and index.dtype.kind in "fiu"):
        return False
    return Times(index[:SAMPLE_ROWS].to_numpy(float, na_value=np.nan)).rises_evenly


def _other_columns(frame: Any, channels: Collection[str]) -> list[Any]:
    """The labels of the columns that are none of ``channels``."""
    if frame.shape[1] == 1 or not frame.columns.is_unique:
        return []
    labels = frame.columns.tolist()
    names = respell_channels(list(map(str, labels)), list(channels))
    return [label for label, name in zip(labels, names, strict=True) if name not in channels]


def find_frame_clocks(frame: Any, channels: Collection[str]) -> list[Any]:
    """The labels of the columns that are clocks or counters, with the one that serves first."""
    dtypes = frame.dtypes
    named = [
        label
        for label in _other_columns(frame, channels)
        if dtypes[label].kind in "mM" or is_time_name(label) or is_counter_name(str(label))
    ]
    found = []
    if named and len(frame):
        names = [f"{label} time" if dtypes[label].kind == "m" else str(label) for label in named]
        values = [frame_values(frame[label].iloc[:SAMPLE_ROWS]) for label in named]
        table = ColumnTable.of(names, values).whole()
        clocks = find_clocks(Columns(table, names).all) if table.rows else None
        found = (
            [named[each.place] for each in clocks.main[-1:] + list(clocks.found)] if clocks else []
        )
    has_row_numbers = _ROW_NUMBERS in _other_columns(frame, channels)
    if has_row_numbers and frame[_ROW_NUMBERS].is_monotonic_increasing:
        found.append(_ROW_NUMBERS)
    return list(dict.fromkeys(found))[: frame.shape[1] - 1]


def find_frame_keys(frames: Sequence[Any], channels: Collection[str]) -> list[Any]:
    """The columns that are named as an id, a label or a group, and have one value in each frame."""
    named = [c for c in _other_columns(frames[0], channels) if simplify_name(str(c)) in KEY_NAMES]
    return [
        c for c in named if all(c in each and each[c].nunique() <= 1 < len(each) for each in frames)
    ]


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
    unit, sure = guess_unit(numbers)
    return unit if sure else None


def frame_times(frame: Any, channels: Collection[str]) -> Any:
    """The index or the column that holds the time of each row, or None."""
    if is_time_index(frame.index):
        return frame.index
    labels = find_frame_clocks(frame, channels) if frame.ndim == 2 else []
    return frame[labels[0]] if labels and labels[0] != _ROW_NUMBERS else None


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
