"""Converting between aeon's layout and tslearn's."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, stack_if_equal
from aeon_lvq._recordings.missing import without_padding
from aeon_lvq._validation.layout import check_not_transposed
from aeon_lvq._validation.series import as_collection, as_numbers


def from_tslearn(X: Any) -> Series:
    """Convert a tslearn dataset to the layout of aeon and aeon-lvq.

    Parameters
    ----------
    X : array-like
        ``(n_cases, n_timepoints, n_channels)``, or 2-D for one channel, with shorter series
        padded by NaN at the end; or a list of ``(length, n_channels)`` series.

    Returns
    -------
    ndarray or list of ndarray
        A float64 copy, ``(n_cases, n_channels, n_timepoints)``, or a list of
        ``(n_channels, length)`` arrays if the lengths differ. NaN inside a series is kept.

    Examples
    --------
    >>> from aeon_lvq.io import from_tslearn
    >>> from_tslearn([[[1], [2], [3]], [[4], [5], [float("nan")]]])
    [array([[1., 2., 3.]]), array([[4., 5.]])]
    """
    cases: list[Array] = []
    for case, values in enumerate(X):
        name = f"case {case} of X"
        x = as_numbers(values, name).astype(float)
        if x.ndim not in (1, 2):
            raise ValueError(
                f"{name} has shape {x.shape}; X must be (n_cases, n_timepoints, n_channels)"
            )
        cases.append(without_padding(np.atleast_2d(x.T), name))
    return stack_if_equal(list(as_collection(cases)))


def to_tslearn(X: Any) -> Array:
    """Convert a collection in aeon's layout to a tslearn dataset.

    Parameters
    ----------
    X : array-like
        ``(n_cases, n_channels, n_timepoints)``, 2-D for one channel, or a list of
        ``(n_channels, length)`` series.

    Returns
    -------
    ndarray of shape (n_cases, max_length, n_channels)
        A float64 copy, with shorter series padded by NaN at the end.

    Examples
    --------
    >>> from aeon_lvq.io import to_tslearn
    >>> to_tslearn([[1, 2, 3], [4, 5]])[:, :, 0]
    array([[ 1.,  2.,  3.],
           [ 4.,  5., nan]])
    """
    series = as_collection(X)
    check_not_transposed(series, "X")
    padded = np.full((len(series), max(x.shape[1] for x in series), len(series[0])), np.nan)
    for row, x in zip(padded, series, strict=True):
        row[: x.shape[1]] = x.T
    return padded
