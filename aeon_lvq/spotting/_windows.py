"""From a recording with missing points to stretches, and from a stretch to windows."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array

# The most values in one batch of windows.
BATCH_VALUES = 1 << 19


def missing_in_a_row(values: Array, before: int) -> Array:
    """For each point, how many up to it lack a channel, ``before`` of them preceding the first."""
    points = np.arange(values.shape[1])
    whole = np.where(np.isnan(values).any(axis=0), -1 - before, points)
    return points - np.maximum.accumulate(whole)


def held(values: Array) -> Array:
    """With each NaN replaced by its channel's last number, if there is one."""
    sources = np.where(np.isnan(values), 0, np.arange(values.shape[1]))
    return np.take_along_axis(values, np.maximum.accumulate(sources, axis=1), axis=1)


def count_windows(n_points: int, window: int, hop: int) -> int:
    return max(0, (n_points - window) // hop + 1)


def batches(values: Array, window: int, hop: int) -> Iterator[Array]:
    """All complete windows, as arrays ``(n, n_channels, window)`` of a bounded size."""
    if values.shape[1] < window:
        return
    windows = sliding_window_view(values, window, axis=1)[:, ::hop].transpose(1, 0, 2)
    step = max(1, BATCH_VALUES // windows[0].size)
    for first in range(0, len(windows), step):
        yield np.ascontiguousarray(windows[first : first + step])
