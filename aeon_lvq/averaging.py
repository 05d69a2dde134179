"""Averaging series under dynamic time warping."""

import numpy as np
from numpy.typing import ArrayLike

from aeon_lvq._kernels.arrays import Array, resample
from aeon_lvq._kernels.barycenter import kmeans, medoid
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._validation.arguments import (
    check_integer,
    check_n_jobs,
    check_number,
    check_window,
)
from aeon_lvq._validation.layout import check_not_transposed
from aeon_lvq._validation.series import (
    as_series,
    check_channels,
    check_each,
    check_values,
    fits_float32,
    named_collection,
)

__all__ = ["dba"]


def dba(
    X: ArrayLike | list[Array],
    init: str | ArrayLike = "medoid",
    max_iter: int = 50,
    tol: float = 1e-5,
    window: float | None = None,
    n_jobs: int | None = 1,
) -> Array:
    """The DTW barycentre average of a collection.

    Each step aligns every series with the average, and sets each of its points to the
    mean of the values matched to it. The summed squared distance never rises.

    Parameters
    ----------
    X : collection of series
        ``(n_cases, n_channels, n_timepoints)``, ``(n_cases, n_timepoints)``, or a list
        of series of any lengths.
    init : {"medoid", "mean"} or array-like, default="medoid"
        The start, which fixes the result's length. The medoid is taken among at most
        64 evenly spaced series; the mean, after stretching all to their median length.
    max_iter : int, default=50
        The most steps to take.
    tol : float, default=1e-5
        Stop when a step lowers the summed distance by no more than this share of it.
    window : float or None, default=None
        As for `aeon_lvq.distances.dtw_distance`.
    n_jobs : int, default=1
        Threads. The result does not depend on it.

    Returns
    -------
    ndarray of shape (n_channels, length)

    References
    ----------
    F. Petitjean, A. Ketterlin and P. Gançarski, "A global averaging method for dynamic
    time warping, with applications to clustering", Pattern Recognition 44(3), 2011.

    Examples
    --------
    >>> dba([[0, 4, 0, 0], [0, 0, 6, 0]]).tolist()
    [[0.0, 5.0, 0.0, 0.0]]
    """
    series, channels = named_collection(X)
    check_not_transposed(series, "X")
    single = fits_float32(check_values(series), series)
    steps = check_integer(max_iter, "max_iter", 0)
    tolerance = check_number(tol, "tol", allow_zero=True)
    threads = check_n_jobs(n_jobs)

    if not isinstance(init, str):
        given = [as_series(init, "init", channels)]
        check_channels(given, len(series[0]), "init", "X")
        single &= fits_float32(check_each(given, ("init",))[1], given)
    metric = Metric(check_window(window), in_double=not single)

    if not isinstance(init, str):
        start = given[0].astype(float)
    elif init == "medoid":
        start = medoid(series, metric, threads)
    elif init == "mean":
        length = int(np.median([x.shape[1] for x in series]))
        start = np.asarray(sum(resample(x, length) for x in series)) / len(series)
    else:
        raise ValueError(f"init must be 'medoid', 'mean' or a series, not {init!r}")
    (average,) = kmeans(series, [start], metric, steps, threads, tolerance)
    return average.astype(np.float32) if single else average
