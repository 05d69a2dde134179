"""Dynamic time warping: distances, paths and the subgradient.

The names are aeon's, and so is the distance: the **squared** DTW distance, whose root
is tslearn's ``dtw``. A series is 1-D or ``(n_channels, n_timepoints)``. Functions
compute in float64 unless all their input is float32 and its squares fit that type.
"""

from numbers import Real
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from aeon_lvq._kernels import pairwise, paths
from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._validation.arguments import check_n_jobs, check_path, check_window
from aeon_lvq._validation.series import (
    as_collection,
    as_series,
    check_channels,
    check_each,
    check_values,
    fits_float32,
    refuse_sideways,
)

__all__ = [
    "dtw_alignment_path",
    "dtw_distance",
    "dtw_pairwise_distance",
    "dtw_subgradient",
    "valence_matrix",
    "warping_matrix",
]


def _prepare(
    first: ArrayLike, second: ArrayLike, window: float | None, names: tuple[str, str]
) -> tuple[Aligner, Collection]:
    both = [as_series(first, names[0]), as_series(second, names[1])]
    if len(both[0]) != len(both[1]):
        check_channels(both[1:], len(both[0]), names[1], names[0])
    refuse_sideways(both, names[0])
    pair, magnitude = check_each(both, names)
    in_double = not fits_float32(magnitude, both)
    return Aligner(pair.channels, check_window(window), 0, in_double), pair


def dtw_distance(x: ArrayLike, y: ArrayLike, window: float | None = None) -> float:
    r"""The squared DTW distance, :math:`\min_\pi \sum_{(i,j) \in \pi} \|x_i - y_j\|^2`.

    Parameters
    ----------
    x, y : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)
        Two series with the same channels. Their lengths may differ.
    window : float or None, default=None
        How far a path may stray from the corner-to-corner line, as a fraction of the
        longer length. Equal lengths n allow ``|i - j| <= int(window * n)``.

    Returns
    -------
    float

    Examples
    --------
    >>> dtw_distance([1, 4, 3], [0, 2, 5, 7, 2])
    13.0
    """
    return pairwise.distance(*_prepare(x, y, window, ("x", "y")))


def dtw_alignment_path(
    x: ArrayLike, y: ArrayLike, window: float | None = None
) -> tuple[Array, float]:
    """An optimal warping path, and its cost.

    Walking back from the end, ties go to the diagonal, then to ``(i - 1, j)``.

    Parameters
    ----------
    x, y, window
        As for `dtw_distance`.

    Returns
    -------
    path : ndarray of shape (path_length, 2)
        Pairs of an index into ``x`` and an index into ``y``.
    distance : float

    Examples
    --------
    >>> path, distance = dtw_alignment_path([1, 4, 3], [0, 2, 5, 7, 2])
    >>> path.tolist()
    [[0, 0], [0, 1], [1, 2], [1, 3], [2, 4]]
    """
    return paths.alignment(*_prepare(x, y, window, ("x", "y")))


def _collection_or_one(X: Any, name: str, other: Any) -> Series:
    """As in aeon, a lone series stands for a collection of one.

    A 2-D array is a lone series if the ``other`` argument has several channels.
    """
    if isinstance(X, np.ndarray) and X.ndim == 2:
        first = (
            other[0]
            if isinstance(other, list | np.ndarray) and np.iterable(other) and len(other)
            else None
        )
        lone = isinstance(first, np.ndarray) and first.ndim == 2 and len(first) > 1
    else:
        lone = (
            np.iterable(X) and getattr(X, "ndim", 1) == 1 and isinstance(next(iter(X), None), Real)
        )
    return [as_series(X, name)] if lone else as_collection(X, name)


def dtw_pairwise_distance(
    X: ArrayLike | list[Array],
    y: ArrayLike | list[Array] | None = None,
    window: float | None = None,
    n_jobs: int | None = 1,
) -> Array:
    """The squared DTW distance from each series of ``X`` to each of ``y``.

    Parameters
    ----------
    X : collection of series
        ``(n_cases, n_channels, n_timepoints)``, ``(n_cases, n_timepoints)``, or a list
        of series of any lengths.
    y : collection of series or None, default=None
        A second collection, or a single series. None compares ``X`` with itself.
    window : float or None, default=None
        As for `dtw_distance`.
    n_jobs : int, default=1
        Threads; -1 uses every core.

    Returns
    -------
    ndarray of shape (len(X), len(y))

    Examples
    --------
    >>> dtw_pairwise_distance([[1, 4, 3], [4, 2, 0]], [[0, 2, 5, 7, 2]]).tolist()
    [[13.0], [34.0]]
    """
    given = {"X": _collection_or_one(X, "X", y)}
    if y is not None:
        given["y"] = _collection_or_one(y, "y", given["X"])
        check_channels(given["y"], len(given["X"][0]), "y", "X")
    refuse_sideways(given["X"], "X")
    magnitude = max(check_values(series, name) for name, series in given.items())
    metric = Metric(check_window(window), in_double=not fits_float32(magnitude, *given.values()))
    others = None if y is None else Collection(given["y"])
    return metric.pairwise(Collection(given["X"]), others, check_n_jobs(n_jobs))


def dtw_subgradient(p: ArrayLike, x: ArrayLike, window: float | None = None) -> Array:
    """A subgradient in ``p`` of the squared DTW distance: ``2 (V p - W x)``.

    ``W`` and ``V`` are the warping and valence matrices of an optimal path.

    Parameters
    ----------
    p : array-like of shape (length,) or (n_channels, length)
        The prototype.
    x, window
        As for `dtw_distance`.

    Returns
    -------
    ndarray shaped as ``p``

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> dtw_subgradient([1, 4, 3], [0, 2, 5, 7, 2]).tolist()
    [0.0, -8.0, 2.0]
    """
    aligner, pair = _prepare(p, x, window, ("p", "x"))
    i, j = paths.alignment(aligner, pair)[0].T
    prototype, series = as_series(p, "p"), as_series(x, "x")
    gaps = prototype[:, i].astype(float) - series[:, j]
    gradient = 2 * np.add.reduceat(gaps, np.flatnonzero(np.diff(i, prepend=-1)), axis=1)
    single = fits_float32(pair.largest_magnitude()[0], [prototype, series])
    return gradient.reshape(np.shape(p)).astype(np.float32 if single else np.float64)


def _zeros(rows: int, columns: int) -> Array:
    require_memory(
        8 * rows * columns,
        f"a {rows:,} by {columns:,} matrix",
        "use dtw_subgradient instead",
    )
    return np.zeros((rows, columns))


def warping_matrix(path: ArrayLike) -> Array:
    """The warping matrix ``W`` of a path: 1 at each of its points, 0 elsewhere.

    Examples
    --------
    >>> warping_matrix([(0, 0), (0, 1), (1, 2)]).tolist()
    [[1.0, 1.0, 0.0], [0.0, 0.0, 1.0]]
    """
    i, j = check_path(path).T
    matrix = _zeros(int(i[-1]) + 1, int(j[-1]) + 1)
    matrix[i, j] = 1
    return matrix


def valence_matrix(path: ArrayLike) -> Array:
    """The diagonal valence matrix ``V`` of a path: the number of its points in each row.

    Examples
    --------
    >>> valence_matrix([(0, 0), (0, 1), (1, 2)]).tolist()
    [[2.0, 0.0], [0.0, 1.0]]
    """
    valence = np.bincount(check_path(path)[:, 0])
    matrix = _zeros(len(valence), len(valence))
    np.fill_diagonal(matrix, valence)
    return matrix
