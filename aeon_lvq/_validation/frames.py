"""Series in pandas' containers: which way time runs, in what order, and the channels' names."""

import re
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.formats.frames import is_pandas
from aeon_lvq._recordings.metadata import match_channels, respell_channels
from aeon_lvq._validation.frame_clock import find_frame_clocks, find_frame_keys, is_time_index
from aeon_lvq._validation.indexes import holds_strings, sort_by_time, split_cases, time_ranks
from aeon_lvq._validation.layout import warn_ambiguous, warn_layout

TRAINING_DATA = "the training data"
_POINT = re.compile(r"(t|time|step|att)?[ _]?\d+|[-+.:/\d T]+")


class Channels(NamedTuple):
    """The channels that some input must have. ``source`` names what requires them."""

    number: int
    names: tuple[str, ...] | None = None
    source: str = TRAINING_DATA


_Converted = tuple[list[Any], Channels | None]


def _names(labels: Any) -> tuple[str, ...]:
    return tuple(map(str, labels.tolist()))


def _values(frame: Any, name: str) -> Array:
    array = frame.to_numpy()
    if array.dtype.kind in "fiub":
        return array
    array = np.empty(frame.shape)
    for index, (label, column) in enumerate(frame.items()):
        try:
            if column.dtype.kind in "mMc" or holds_strings(column.dropna()):
                raise TypeError
            array[:, index] = column.to_numpy(float, na_value=np.nan)
        except (TypeError, ValueError, OverflowError):
            raise TypeError(
                f"{name} must hold real numbers, but its column {label!r} is {column.dtype}; "
                "convert or drop it"
            ) from None
    return array


def _channel_order(
    names: tuple[str, ...], expected: Channels | None, name: str
) -> list[int] | None:
    """The index in ``names`` of each expected channel, or None to match by position."""
    if expected is None or expected.names in (None, names):
        return None
    if expected.source == TRAINING_DATA:
        return match_channels(expected.names, names, name, warn_layout)
    wanted = expected.names or ()
    if sorted(wanted) == sorted(respelt := respell_channels(names, wanted, any_unit=False)):
        return [respelt.index(each) for each in wanted]
    found = f"{name} has the channels {list(names)}, but {expected.source} has {list(wanted)}"
    if set(wanted) & set(names):
        raise ValueError(f"{found}; give both the same")
    if len(names) == len(wanted) > 1:
        warn_layout(f"{found}; they are matched by position, so rename them if that is wrong")
    return None


def _in_expected_order(frame: Any, expected: Channels | None, name: str) -> tuple[Any, Channels]:
    """A frame with its columns in the expected order, and its channels."""
    order = _channel_order(_names(frame.columns), expected, name)
    if order is not None:
        frame = frame.iloc[:, order]
    names = _names(frame.columns)
    return frame, Channels(len(names), names if len(set(names)) == len(names) else None, name)


def _no_channels(frames: Sequence[Any], expected: Channels | None) -> tuple[list[Any], list[Any]]:
    """The labels of the clocks, and those of the keys; none if all columns are needed."""
    longest, names = max(frames, key=len), expected.names or () if expected else ()
    if expected and expected.names is None and expected.number == longest.shape[1]:
        return [], []
    clocks, keys = find_frame_clocks(longest, names), find_frame_keys(frames, names)
    return clocks, keys if len(clocks) + len(keys) < longest.shape[1] else []


def _rows_are_time_points(frames: Sequence[Any], expected: Channels | None, name: str) -> bool:
    """Whether a row of these frames is a time point. In aeon's lists of frames it is a channel."""
    first = frames[0]
    (rows, columns), known = first.shape, set(expected.names or ()) if expected else set()
    named = holds_strings(first.columns) and not is_time_index(first.columns)
    if is_time_index(first.index) or (
        named and known & set(respell_channels(first.columns.tolist(), sorted(known)))
    ):
        return True
    if not named:
        # Numbered columns are channels only if a model's channels have those very numbers.
        return bool(expected and known == set(_names(first.columns)) and rows != expected.number)
    if len({len(frame) for frame in frames}) > 1:
        return True
    if expected and (rows == expected.number) != (columns == expected.number):
        return columns == expected.number
    if all(_POINT.fullmatch(label.lower()) for label in first.columns):
        return False
    if holds_strings(first.index) or len({frame.shape[1] for frame in frames}) > 1:
        return rows > columns
    if rows < columns:
        warn_ambiguous(
            f"each row of {name} is read as a channel of {columns} time points; if the columns "
            "are the channels, name the index 'time', or pass frame.to_numpy().T"
        )
    return rows >= columns


def from_frames(
    items: Sequence[Any], name: str, expected: Channels | None, one: bool
) -> _Converted:
    """Convert a list with frames or pandas series in it, and return their channels if named.

    With ``one``, the list holds a single series, and messages speak of it as such.
    """
    frames = [x for x in items if is_pandas(x) and x.ndim == 2]
    rows_are_times = bool(frames) and _rows_are_time_points(
        frames, expected, name if one else f"{name}'s frames"
    )
    clocks, keys = _no_channels(frames, expected) if rows_are_times else ([], [])
    series, channels, in_order = [], None, set()
    for case, x in enumerate(items):
        case_name = name if one else f"case {case} of {name}"
        if is_pandas(x) and x.ndim == 1:
            x = sort_by_time(x, case_name)
        elif is_pandas(x):
            named = rows_are_times or holds_strings(x.index)
            x = x if rows_are_times else x.T
            if clocks and clocks[0] in x and not is_time_index(x.index):
                x = x.set_index(clocks[0]).rename_axis("time")
            x = x.drop(columns=clocks + keys, errors="ignore") if clocks or keys else x
            x = sort_by_time(x, case_name)
            if named and (names := _names(x.columns)) not in in_order:
                x, own = _in_expected_order(
                    x, expected if expected and expected.names else channels, case_name
                )
                channels = channels or own
                if _names(x.columns) == names:
                    in_order.add(names)
            x = _values(x, case_name).T
        series.append(x)
    if not (expected and expected.names):
        for label in clocks:
            warn_layout(
                f"the column {label!r} of {name} is taken for the time, and not for a channel; "
                f"make it the index with set_index({label!r}), or rename it if it is a channel"
            )
        for label in keys:
            warn_layout(
                f"the column {label!r} of {name} names each series, and is left out; drop it, or "
                "rename it if it is a channel"
            )
    return series, channels


def _from_multiindex(table: Any, name: str, expected: Channels | None) -> _Converted:
    """Convert a frame whose rows are indexed by case and time, with a column for each channel."""
    frame, channels = (
        (table.to_frame(), None) if table.ndim == 1 else _in_expected_order(table, expected, name)
    )
    if len(frame) == 0:
        return [], channels
    _, order, lengths = split_cases(frame.index, name)
    values = _values(frame, name)[order]
    first = frame.iloc[order[: lengths[0]]]
    clocks, keys = _no_channels([first], expected)
    for label in clocks + keys:
        warn_ambiguous(
            f"the column {label!r} of {name} is read as a channel; drop it if it is a time or a key"
        )
    return [x.T for x in np.split(values, lengths.cumsum()[:-1])], channels


def _is_nested(table: Any) -> bool:
    kinds = table.dtypes.tolist() if table.ndim == 2 else [table.dtype]
    cells = table.iloc[:1].to_numpy().flat if any(kind.kind == "O" for kind in kinds) else ()
    return any(np.ndim(cell) for cell in cells)


def _from_nested(frame: Any, name: str, expected: Channels | None) -> _Converted:
    """Convert a frame with a row for each series, and the values of one channel in each cell."""
    frame, channels = _in_expected_order(frame, expected, name)
    rows = [
        [sort_by_time(cell, name) if is_pandas(cell) else cell for cell in row]
        for row in frame.to_numpy()
    ]
    return rows, channels


def _warn_if_not_wide(frame: Any, name: str) -> None:
    """Warn of a table whose columns do not look like time points in their order."""
    if frame.columns.nlevels > 1:
        warn_ambiguous(
            f"each row of {name} is read as one channel, whatever the levels of its columns"
        )
    elif (
        is_time_index(frame.index)
        and len(frame) > frame.shape[1]
        and not is_time_index(frame.columns)
    ):
        warn_ambiguous(
            f"each row of {name} is read as a series; if it is one series, put it in a list"
        )
    elif (ranks := time_ranks(frame.columns)) is None:
        if len(frame) > frame.shape[1] and frame.shape[1] < 10:
            warn_ambiguous(
                f"each row of {name} is read as a series of length {frame.shape[1]}; if its "
                "columns are the channels of one series, put it in a list"
            )
    elif (np.diff(ranks) < 0).any():
        warn_ambiguous(
            f"the columns of {name} are read as time points, but are not in order; sort them"
        )


def from_table(table: Any, name: str, expected: Channels | None) -> tuple[Any, Channels | None]:
    """The collection in one frame or pandas series."""
    if _is_nested(table):
        if table.ndim == 1:
            return from_frames(table.tolist(), name, expected, one=False)
        return _from_nested(table, name, expected)
    if table.index.nlevels > 1:
        return _from_multiindex(table, name, expected)
    if table.ndim == 1:
        return table.to_numpy(), None
    if expected and expected.number > 1:
        raise ValueError(
            f"{name} is a table, which holds a series of 1 channel in each row, but "
            f"{expected.source} has {expected.number} channels; put a single series in a list"
        )
    values = _values(table, name)
    if table.shape[1] > 1:
        _warn_if_not_wide(table, name)
    return values, None


def _has_cases(x: Any) -> bool:
    """Whether a frame's MultiIndex is of cases and times, and not of channels."""
    if not (is_pandas(x) and x.ndim == 2 and x.index.nlevels > 1):
        return False
    return holds_strings(x.columns) or len(x) > x.shape[1]


def from_one(x: Any, name: str, expected: Channels | None) -> tuple[Any, Channels | None]:
    """The single series in one frame or pandas series."""
    if _is_nested(x):
        series, channels = _from_nested(as_batch(x), name, expected)
    elif _has_cases(x):
        series, channels = _from_multiindex(x, name, expected)
    else:
        series, channels = from_frames([x], name, expected, one=True)
    if len(series) != 1:
        raise ValueError(f"{name} must be one series, but its index has {len(series)}")
    return series[0], channels


def as_batch(x: Any) -> Any:
    """One series as a collection."""
    if is_pandas(x) and _is_nested(x):
        return x if x.ndim == 2 else x.to_frame().T
    return x if _has_cases(x) else [x]


def in_order_of(X: Any, y: Any) -> Any:
    """Reorder labels that are indexed by the cases of X's MultiIndex to follow those cases."""
    if not (is_pandas(X) and is_pandas(y) and X.index.nlevels > 1 and len(X)) or _is_nested(X):
        return y
    by_position = type(y.index).__name__ == "RangeIndex" and y.index.name is None
    if by_position or not y.index.is_unique:
        return y
    keys = split_cases(X.index, "X")[0]
    if len(keys) != len(y) or keys.nlevels != y.index.nlevels:
        return y
    order = y.index.get_indexer(keys)
    return y if (order < 0).any() else y.iloc[order]
