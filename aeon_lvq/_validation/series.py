"""Checks of series and collections. Arrays that need no conversion are not copied."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._kernels.collection import Collection

MAX_LENGTH = 10_000_000
# Squares of larger values, summed over a long series, would overflow float64.
MAX_MAGNITUDE = 1e140
# More channels than this with one time point each is a series on its side.
MAX_CHANNELS_OF_ONE_POINT = 8


def as_numbers(values: Any, name: str) -> Array:
    """``values`` as an array of real numbers, of any shape."""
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


def as_series(x: Any, name: str) -> Array:
    """``x`` as ``(n_channels, length)``. Its values are not checked yet."""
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


def as_collection(X: Any, name: str = "X") -> Series:
    """``X`` as a 3-D array or a list of 2-D arrays. Its values are not checked yet."""
    if getattr(getattr(X, "index", None), "nlevels", 1) > 1:
        # aeon's pd-multiindex: rows by case and time, and a column for each channel.
        X = [case.to_numpy().T for _, case in X.groupby(level=0, sort=False)]
    ragged = isinstance(X, np.ndarray) and X.dtype == object and X.ndim == 1
    if not (ragged or isinstance(X, list | tuple)):
        X = as_numbers(X, name)
    if getattr(X, "ndim", 1) and len(X) == 0:
        raise ValueError(f"{name} is empty: it needs at least one series")
    if (ragged or isinstance(X, list | tuple)) and not np.isscalar(X[0]):
        series = [as_series(x, f"case {case} of {name}") for case, x in enumerate(X)]
        for case, x in enumerate(series):
            if len(x) != len(series[0]):
                raise ValueError(
                    f"case {case} of {name} has {len(x)} channels, but case 0 has "
                    f"{len(series[0])}; each series must be (n_channels, n_timepoints)"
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


def refuse_sideways(
    series: Series, name: str, max_channels: int = MAX_CHANNELS_OF_ONE_POINT
) -> None:
    """Refuse tslearn's layout, which would be read as many channels of length 1."""
    channels, length = series[0].shape
    if length == 1 and channels > max_channels and all(x.shape[1] == 1 for x in series):
        raise ValueError(
            f"{name} has {channels} channels of length 1, which looks like tslearn's layout, "
            "with time before channels; a series is (n_channels, n_timepoints) here, so "
            "transpose it or use aeon_lvq.io.from_tslearn"
        )


def check_channels(series: Series, expected: int, name: str, source: str) -> None:
    """Refuse series whose channel count is not that of ``source``."""
    channels, length = series[0].shape
    if channels != expected:
        hint = "; if this is tslearn's layout, use aeon_lvq.io.from_tslearn"
        raise ValueError(
            f"{name} has {channels} channels, but {source} has {expected}"
            + (hint if length == expected else "")
        )


def _refuse_values(x: Array, name: str) -> None:
    channel, time = np.argwhere(~(np.abs(x.astype(float)) <= MAX_MAGNITUDE))[0]
    value = float(x[channel, time])
    place = f"at channel {channel}, time point {time}"
    if np.isnan(value):
        raise ValueError(
            f"{name} has a missing value (NaN) {place}; fill gaps, and pass series of unequal "
            "length as a list without padding (aeon_lvq.io.from_tslearn removes it)"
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


def check_input(X: Any, fitted_channels: int | None) -> Series:
    """A collection for an estimator: to fit on, or for a model with ``fitted_channels``."""
    series = as_collection(X)
    if fitted_channels is None:
        refuse_sideways(series, "X", max_channels=1)
    else:
        check_channels(series, fitted_channels, "X", "the training data")
    magnitude = check_values(series)
    if fitted_channels is None and 0 < magnitude < 1 / MAX_MAGNITUDE:
        raise ValueError(f"X has no value above {magnitude:g}, too small to square; rescale it")
    return series


def check_one(x: Any, fitted_channels: int) -> Array:
    """A single series for a fitted estimator."""
    series = [as_series(x, "x")]
    check_channels(series, fitted_channels, "x", "the training data")
    check_each(series, ("x",))
    return series[0]
