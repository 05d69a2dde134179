"""Checks of series and collections. Arrays that need no conversion are not copied."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, chunks, stack_if_equal
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._reading.formats.frames import as_pandas
from aeon_lvq._recordings.missing import interpolated, without_padding
from aeon_lvq._validation.frames import (
    TRAINING_DATA,
    Channels,
    from_frames,
    from_one,
    from_table,
    is_pandas,
)
from aeon_lvq._validation.layout import check_not_transposed, warn_if_series_in_columns

MAX_LENGTH = 10_000_000
# Squares of larger values, summed over a long series, would overflow float64.
MAX_MAGNITUDE = 1e140


def as_numbers(values: Any, name: str) -> Array:
    """``values`` as an array of real numbers, of any shape."""
    if hasattr(values, "toarray"):
        raise TypeError(f"{name} is sparse, and sparse input is not supported; use its toarray()")
    if type(values) is np.ndarray and values.dtype.kind in "fiub":
        return values
    rows = (
        values if isinstance(values, list | tuple) and values and np.ndim(values[0]) else [values]
    )
    if any(np.ma.is_masked(row) for row in rows):
        raise ValueError(f"{name} has masked values; fill or remove them")
    try:
        array = np.asarray(values)
    except ValueError:
        raise ValueError(f"{name} has channels of different lengths") from None
    if array.dtype.kind in "fiub":
        return array
    if array.dtype.kind == "O" and array.ndim and not any(isinstance(v, str) for v in array.flat):
        try:
            return array.astype(float)
        except OverflowError:
            raise ValueError(f"{name} has a value too large for a float") from None
        except (TypeError, ValueError):
            pass
    found = {"c": "complex numbers", "U": "text", "S": "text"}.get(array.dtype.kind)
    kind = array.dtype if array.ndim else type(values).__name__
    raise TypeError(f"{name} must hold real numbers, not {found or kind}")


def _check_extent(channels: int, length: int, name: str) -> None:
    if channels == 0 or length == 0:
        raise ValueError(f"{name} is empty: it has {channels} channels and {length} time points")
    if length > MAX_LENGTH:
        raise ValueError(
            f"{name} has {length:,} time points, over the limit of {MAX_LENGTH:,}; "
            "split or downsample it"
        )


def as_series(x: Any, name: str, expected: Channels | None = None) -> Array:
    """``x`` as ``(n_channels, length)``, with any named channels in the ``expected`` order.

    Its values are not checked yet.
    """
    if type(x) is not np.ndarray and is_pandas(x := as_pandas(x)):
        x = from_one(x, name, expected)[0]
    array = as_numbers(x, name)
    if array.ndim == 1:
        array = array[np.newaxis]
    elif array.ndim != 2:
        raise ValueError(
            f"{name} must be one series, 1-D or (n_channels, n_timepoints), "
            f"but has shape {array.shape}"
        )
    _check_extent(array.shape[0], array.shape[1], name)
    return array


def named_series(x: Any, name: str) -> tuple[Array, Channels | None]:
    """As ``as_series``, with the channels if they have names."""
    channels = None
    if type(x) is not np.ndarray and is_pandas(x := as_pandas(x)):
        x, channels = from_one(x, name, None)
    return as_series(x, name), channels


def named_collection(
    X: Any, name: str = "X", expected: Channels | None = None
) -> tuple[Series, Channels | None]:
    """As ``as_collection``, with the channels if they have names."""
    channels = None
    if is_pandas(X := as_pandas(X)):
        X, channels = from_table(X, name, expected)
    elif _is_list(X):
        X = [x if type(x) is np.ndarray else as_pandas(x) for x in X]
        if any(map(is_pandas, X)):
            X, channels = from_frames(X, name, expected, one=False)
    return _from_arrays(X, name), channels


def as_collection(X: Any, name: str = "X", expected: Channels | None = None) -> Series:
    """``X`` as a 3-D array or a list of 2-D arrays, with named channels in the ``expected`` order.

    Its values are not checked yet.
    """
    return named_collection(X, name, expected)[0]


def _is_list(X: Any) -> bool:
    if isinstance(X, np.ndarray):
        return X.dtype == object and X.ndim == 1
    return isinstance(X, Sequence) and not isinstance(X, str | bytes | memoryview)


def _from_arrays(X: Any, name: str) -> Series:
    if not isinstance(X, list):
        X = as_numbers(X, name)
    if getattr(X, "ndim", 1) and len(X) == 0:
        raise ValueError(f"{name} is empty: it needs at least one series")
    if isinstance(X, list) and not np.isscalar(X[0]):
        series = [as_series(x, f"case {case} of {name}") for case, x in enumerate(X)]
        for case, x in enumerate(series):
            if len(x) != len(series[0]):
                raise ValueError(
                    f"case {case} of {name} has {len(x)} channels, but case 0 has "
                    f"{len(series[0])}; each series must be (n_channels, n_timepoints), so if "
                    "time comes before channels, use aeon_lvq.io.from_tslearn"
                )
        return series
    array = as_numbers(X, name)
    if array.ndim == 2:
        array = array[:, np.newaxis]
    elif array.ndim != 3:
        raise ValueError(
            f"{name} must be (n_cases, n_channels, n_timepoints), (n_cases, n_timepoints) "
            f"or a list of series, but has shape {array.shape}; put a single series in a list"
        )
    _check_extent(array.shape[1], array.shape[2], f"each series of {name}")
    return array


def check_channels(series: Series, expected: int, name: str, source: str) -> None:
    """Refuse series whose channel count is not that of ``source``."""
    channels, length = series[0].shape
    if channels != expected:
        hint = "; if time comes before channels, transpose it or use aeon_lvq.io.from_tslearn"
        if channels == 1 and len(series) == expected > 1:
            hint = "; put a single series in a list"
        elif length != expected:
            hint = ""
        raise ValueError(f"{name} has {channels} channels, but {source} has {expected}{hint}")


def _refuse_values(x: Array, name: str) -> None:
    channel, time = np.argwhere(~(np.abs(x.astype(float)) <= MAX_MAGNITUDE))[0]
    value = float(x[channel, time])
    place = f"at channel {channel}, time point {time}"
    if np.isnan(value):
        raise ValueError(
            f"{name} has a missing value (NaN) {place}; fill gaps, as aeon's SimpleImputer does, "
            "and pass series of unequal length as a list without padding "
            "(aeon_lvq.io.from_tslearn removes it)"
        )
    if np.isinf(value):
        raise ValueError(f"{name} has an infinite value {place}; remove or replace it")
    raise ValueError(
        f"{name} has the value {value:g} {place}, too large to square (the limit is "
        f"{MAX_MAGNITUDE:g}); rescale the data"
    )


def check_values(series: Series, name: str = "X") -> float:
    """Refuse NaN, infinity and huge values, and return the largest magnitude."""
    largest = 0.0
    for part in chunks(series):
        magnitude, case = Collection(series[part]).largest_magnitude()
        if magnitude > MAX_MAGNITUDE:
            _refuse_values(series[part.start + case], f"case {part.start + case} of {name}")
        largest = max(largest, magnitude)
    return largest


def _filled(x: Array, name: str) -> Array:
    """Without the padding at its end, and with its gaps interpolated."""
    if x.dtype.kind != "f" or not (gaps := np.isnan(x)).any():
        return x
    check_each([np.where(gaps, 0, x)], (name,))
    return interpolated(without_padding(x, name), name)


def _complete(series: Series, fill_gaps: bool) -> tuple[Series, float]:
    """Series whose values are all fit to use, and their largest magnitude."""
    # Looking for gaps would cost every caller a pass, so it waits until a value is refused.
    try:
        return series, check_values(series)
    except ValueError:
        if not fill_gaps:
            raise
    series = stack_if_equal([_filled(x, f"case {case} of X") for case, x in enumerate(series)])
    return series, check_values(series)


def check_each(series: list[Array], names: tuple[str, ...]) -> tuple[Collection, float]:
    """As ``check_values``, for single series that each have a name."""
    collection = Collection(series)
    magnitude, case = collection.largest_magnitude()
    if magnitude > MAX_MAGNITUDE:
        _refuse_values(series[case], names[case])
    return collection, magnitude


def fits_float32(magnitude: float, *collections: Series) -> bool:
    """Whether all series are float32, and their squares safely within its range."""
    for series in collections:
        for array in [series] if isinstance(series, np.ndarray) else series:
            if array.dtype != np.float32:
                return False
    return magnitude == 0 or 1e-10 <= magnitude <= 1e14


def check_training_input(X: Any, fill_gaps: bool) -> tuple[Series, tuple[str, ...] | None]:
    """A collection to fit on, and the names of its channels."""
    series, channels = named_collection(X)
    if channels is None:
        check_not_transposed(series, "X", max_channels=1)
        warn_if_series_in_columns(series, None)
    series, magnitude = _complete(series, fill_gaps)
    if 0 < magnitude < 1 / MAX_MAGNITUDE:
        raise ValueError(f"X has no value above {magnitude:g}, too small to square; rescale it")
    return series, channels.names if channels else None


def check_input(
    X: Any,
    fitted_channels: int,
    names: tuple[str, ...] | None,
    fitted_length: int | None,
    fill_gaps: bool,
) -> Series:
    """A collection for a fitted estimator."""
    series = as_collection(X, "X", Channels(fitted_channels, names))
    check_channels(series, fitted_channels, "X", TRAINING_DATA)
    warn_if_series_in_columns(series, fitted_length)
    return _complete(series, fill_gaps)[0]


def check_one(
    x: Any, fitted_channels: int, names: tuple[str, ...] | None, fill_gaps: bool
) -> Array:
    """A single series for a fitted estimator."""
    expected = None if type(x) is np.ndarray else Channels(fitted_channels, names)
    series = [as_series(x, "x", expected)]
    check_channels(series, fitted_channels, "x", TRAINING_DATA)
    if fill_gaps:
        series = [_filled(series[0], "x")]
    check_each(series, ("x",))
    return series[0]
