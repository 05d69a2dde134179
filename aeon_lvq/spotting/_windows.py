"""Bridging the missing points of a recording, and cutting it into sliding windows."""

from collections.abc import Iterator

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array

# The most values in one batch of windows.
BATCH_VALUES = 1 << 19


def count_missing_runs(values: Array, before: int) -> Array:
    """For each point, how many points in a row up to it lack a value.

    ``before`` such points are taken to precede the first.
    """
    points = np.arange(values.shape[1])
    whole = np.where(np.isnan(values).any(axis=0), -1 - before, points)
    return points - np.maximum.accumulate(whole)


def forward_fill(values: Array) -> Array:
    """A copy with each NaN replaced by its channel's last number, if there is one."""
    sources = np.where(np.isnan(values), 0, np.arange(values.shape[1]))
    return np.take_along_axis(values, np.maximum.accumulate(sources, axis=1), axis=1)


def count_windows(n_points: int, window: int, hop: int) -> int:
    return max(0, (n_points - window) // hop + 1)


def window_batches(values: Array, window: int, hop: int) -> Iterator[Array]:
    """All complete windows, as arrays ``(n, n_channels, window)`` of a bounded size."""
    if values.shape[1] < window:
        return
    windows = sliding_window_view(values, window, axis=1)[:, ::hop].transpose(1, 0, 2)
    step = max(1, BATCH_VALUES // windows[0].size)
    for first in range(0, len(windows), step):
        yield np.ascontiguousarray(windows[first : first + step])


def sample_windows(values: Array, window: int, count: int) -> list[Array]:
    """Up to ``count`` windows, spread evenly, without those that lack a value."""
    starts = np.unique(np.linspace(0, max(0, values.shape[1] - window), count).astype(int))
    windows = (values[:, start : start + window] for start in starts)
    return [x for x in windows if x.shape[1] == window and not np.isnan(x).any()]
