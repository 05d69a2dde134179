"""The arrays that the package passes around."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

Array: TypeAlias = NDArray[Any]
# (n_cases, n_channels, n_timepoints), or a list of (n_channels, length) arrays.
Series: TypeAlias = Array | list[Array]


def take(series: Series, indices: Array) -> Series:
    """The series at ``indices``, in the same kind of container."""
    if isinstance(series, np.ndarray):
        return series[indices]
    return [series[index] for index in indices]


def stack_if_equal(series: list[Array]) -> Series:
    """One 3-D array if the lengths allow it, else a list; in C order."""
    if len({x.shape for x in series}) == 1:
        return np.array(series, order="C")
    return [np.ascontiguousarray(x) for x in series]


def resample(x: Array, length: int) -> Array:
    """Stretch or shrink a series linearly, as float64."""
    times = np.linspace(0, x.shape[1] - 1, length)
    return np.stack(
        [np.interp(times, np.arange(x.shape[1]), channel) for channel in x.astype(float)]
    )


def chunks(series: Series, n_jobs: int = 1, outputs: int = 1) -> list[slice]:
    """Slices that keep ``n_jobs`` threads busy, each small in memory.

    ``outputs`` is the number of values that each series will produce.
    """
    size = series[0].size if isinstance(series, np.ndarray) else max(x.size for x in series)
    step = max(1, (1 << 18) // max(size, outputs))
    if n_jobs > 1:
        step = min(step, -(-len(series) // (8 * n_jobs)))
    if step > 1:
        whole = 16 if step > 8 else 8  # vectors
        step = -(-step // whole) * whole
    return [slice(start, start + step) for start in range(0, len(series), step)]


def copy_as_floats(series: Series) -> Series:
    """A copy that a model can keep: float32 stays, all else becomes float64."""
    dtype = np.float32 if all(x.dtype == np.float32 for x in series) else np.float64
    if isinstance(series, np.ndarray):
        return np.array(series, dtype=dtype, order="C")
    return stack_if_equal([np.array(x, dtype=dtype, order="C") for x in series])
