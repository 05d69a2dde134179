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
from aeon_lvq._kernels.subsequences import best_matches
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._validation.arguments import (
    check_integer,
    check_n_jobs,
    check_number,
    check_path,
    check_window,
)
from aeon_lvq._validation.frames import Channels
from aeon_lvq._validation.layout import check_not_transposed
from aeon_lvq._validation.series import (
    MAX_LENGTH,
    MAX_MAGNITUDE,
    as_series,
    check_channels,
    check_each,
    check_values,
    fits_float32,
    named_collection,
    named_series,
)

__all__ = [
    "dtw_alignment_path",
    "dtw_cost_matrix",
    "dtw_distance",
    "dtw_pairwise_distance",
    "dtw_subgradient",
    "dtw_subsequence_search",
    "valence_matrix",
    "warping_matrix",
]


# Numbers of a long series that are checked at once, as the check may copy them.
_CHECKED_AT_ONCE = 1 << 16


def _check_slope(slope: Any) -> float | None:
    if slope is None:
        return None
    if (share := check_number(slope, "itakura_max_slope")) > 1:
        raise ValueError(
            f"itakura_max_slope must be a fraction of the length, in (0, 1], not {slope}"
        )
    return share


def _is_plain(x: Any) -> bool:
    """Whether x needs no check but of its values. The others cost a tenth of a short path."""
    return (
        type(x) is np.ndarray and x.ndim == 1 and x.dtype.kind == "f" and 0 < len(x) <= MAX_LENGTH
    )


def _two_series(first: Any, second: Any, names: tuple[str, str]) -> list[Array]:
    if _is_plain(first) and _is_plain(second):
        return [first[np.newaxis], second[np.newaxis]]
    x, channels = named_series(first, names[0])
    both = [x, as_series(second, names[1], channels)]
    if len(x) != len(both[1]):
        check_channels(both[1:], len(x), names[1], names[0])
    check_not_transposed(both, names[0])
    return both


def _prepare(
    both: list[Array], names: tuple[str, str], window: Any, slope: Any
) -> tuple[Aligner, Collection]:
    pair, magnitude = check_each(both, names)
    in_double = not fits_float32(magnitude, both)
    return Aligner(pair.channels, check_window(window), 0, in_double, _check_slope(slope)), pair


def dtw_distance(
    x: ArrayLike,
    y: ArrayLike,
    window: float | None = None,
    itakura_max_slope: float | None = None,
) -> float:
    """The squared DTW distance: the least sum of squared differences along any warping path.

    Parameters
    ----------
    x, y : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)
        Two series with the same channels. Their lengths may differ.
    window : float or None, default=None
        How far a path may stray from the corner-to-corner line, as a fraction of the
        longer length. Equal lengths n allow ``|i - j| <= int(window * n)``.
    itakura_max_slope : float or None, default=None
        Keeps the path within Itakura's parallelogram instead; ``window`` then has no
        effect. As in aeon, the steepest slope is this fraction of the shorter length,
        rounded down. A slope that leaves no path is a ``ValueError``.

    Returns
    -------
    float

    Examples
    --------
    >>> dtw_distance([1, 4, 3], [0, 2, 5, 7, 2])
    13.0
    """
    both = _two_series(x, y, ("x", "y"))
    return pairwise.distance(*_prepare(both, ("x", "y"), window, itakura_max_slope))


def dtw_cost_matrix(
    x: ArrayLike,
    y: ArrayLike,
    window: float | None = None,
    itakura_max_slope: float | None = None,
) -> Array:
    """The least cost of a path from the first points to each pair of points.

    Parameters
    ----------
    x, y, window, itakura_max_slope
        As for `dtw_distance`.

    Returns
    -------
    ndarray of shape (length of x, length of y)
        Always float64, and infinite where no path may go. The last cell is the distance.

    Examples
    --------
    >>> dtw_cost_matrix([1, 4, 3], [0, 2, 5]).tolist()
    [[1.0, 2.0, 18.0], [17.0, 5.0, 3.0], [26.0, 6.0, 7.0]]
    """
    both = _two_series(x, y, ("x", "y"))
    pair, _ = check_each(both, ("x", "y"))
    metric = Metric(check_window(window), slope=_check_slope(itakura_max_slope))
    _require_matrix(both[0].shape[1], both[1].shape[1], "use dtw_distance or dtw_alignment_path")
    return paths.cost_table(metric.aligner(pair.channels), pair)


def dtw_alignment_path(
    x: ArrayLike, y: ArrayLike, window: float | None = None, itakura_max_slope: float | None = None
) -> tuple[Array, float]:
    """An optimal warping path, and its cost.

    Walking back from the end, ties go to the diagonal, then to ``(i - 1, j)``.

    Parameters
    ----------
    x, y, window, itakura_max_slope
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
    if itakura_max_slope is None and (
        found := paths.plain_alignment(x, y, check_window(window), MAX_LENGTH, MAX_MAGNITUDE)
    ):
        return found
    both = _two_series(x, y, ("x", "y"))
    return paths.alignment(*_prepare(both, ("x", "y"), window, itakura_max_slope))


def _collection_or_one(
    X: Any, name: str, other: Any, expected: Channels | None = None
) -> tuple[Series, Channels | None]:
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
    return ([as_series(X, name)], None) if lone else named_collection(X, name, expected)


def dtw_pairwise_distance(
    X: ArrayLike | list[Array],
    y: ArrayLike | list[Array] | None = None,
    window: float | None = None,
    n_jobs: int | None = 1,
    itakura_max_slope: float | None = None,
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
    itakura_max_slope : float or None, default=None
        As for `dtw_distance`. Pass it by name: aeon has it before ``n_jobs``.

    Returns
    -------
    ndarray of shape (len(X), len(y))

    Examples
    --------
    >>> dtw_pairwise_distance([[1, 4, 3], [4, 2, 0]], [[0, 2, 5, 7, 2]]).tolist()
    [[13.0], [34.0]]
    """
    first, channels = _collection_or_one(X, "X", y)
    given = {"X": first}
    if y is not None:
        given["y"] = _collection_or_one(y, "y", first, channels)[0]
        check_channels(given["y"], len(given["X"][0]), "y", "X")
    check_not_transposed(given["X"], "X")
    magnitude = max(check_values(series, name) for name, series in given.items())
    in_double = not fits_float32(magnitude, *given.values())
    metric = Metric(check_window(window), 0, in_double, _check_slope(itakura_max_slope))
    others = None if y is None else Collection(given["y"])
    return metric.pairwise(Collection(given["X"]), others, check_n_jobs(n_jobs))


def dtw_subsequence_search(
    query: ArrayLike, series: ArrayLike, k: int = 1, window: float | None = None
) -> tuple[Array, Array]:
    """The ``k`` stretches of a long series that are nearest to a query, and do not overlap.

    The first is the best of all stretches, and each further one the best that shares no
    point with those before. Of equals, the one that ends first wins, then the shortest.
    Nothing is normalised, so the query must have the series' level and scale. The search
    is in float64, and its memory grows with the query, not with the series.

    Parameters
    ----------
    query, series : array-like of shape (n_timepoints,) or (n_channels, n_timepoints)
        The example, and the recording to search.
    k : int, default=1
        How many matches to find. Fewer are returned if the series has no room for more.
    window : float or None, default=None
        With None or 1, a match may have any length. With a smaller window, it is as long
        as the query, and warps within that window, as in `dtw_distance`.

    Returns
    -------
    matches : ndarray of shape (k, 2)
        Each one's ``start`` and ``end``, best first. The match is ``series[..., start:end]``.
    distances : ndarray of shape (k,)
        The `dtw_distance` from the query to each match.

    Examples
    --------
    >>> matches, distances = dtw_subsequence_search([1, 5, 2], [0, 1, 5, 5, 2, 0, 0, 1, 4, 2], k=2)
    >>> matches.tolist(), distances.tolist()
    ([[1, 5], [7, 10]], [0.0, 1.0])
    """
    example, recording = _two_series(query, series, ("query", "series"))
    count, window = check_integer(k, "k"), check_window(window)
    check_each([example], ("query",))
    _check_in_pieces(recording, "series")
    if window == 1:
        window = None
    if window is not None and example.shape[1] > recording.shape[1]:
        raise ValueError(
            f"with a window a match is as long as the query, {example.shape[1]:,} points, "
            f"but the series has only {recording.shape[1]:,}"
        )
    found = best_matches(np.array(example, float, order="C"), recording, count, window)
    matches = np.array([(match.first, match.last + 1) for match in found], np.intp)
    return matches, np.array([match.cost for match in found])


def _check_in_pieces(x: Array, name: str) -> None:
    step = -(-_CHECKED_AT_ONCE // len(x))
    for at in range(0, x.shape[1], step):
        if Collection([x[:, at : at + step]]).largest_magnitude()[0] > MAX_MAGNITUDE:
            check_each([x[:, : at + step]], (name,))


def dtw_subgradient(
    p: ArrayLike, x: ArrayLike, window: float | None = None, itakura_max_slope: float | None = None
) -> Array:
    """A subgradient in ``p`` of the squared DTW distance: ``2 (V p - W x)``.

    ``W`` and ``V`` are the warping and valence matrices of an optimal path.

    Parameters
    ----------
    p : array-like of shape (length,) or (n_channels, length)
        The prototype.
    x, window, itakura_max_slope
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
    prototype, series = both = _two_series(p, x, ("p", "x"))
    aligner, pair = _prepare(both, ("p", "x"), window, itakura_max_slope)
    i, j = paths.alignment(aligner, pair)[0].T
    gaps = prototype[:, i].astype(float) - series[:, j]
    gradient = 2 * np.add.reduceat(gaps, np.flatnonzero(np.diff(i, prepend=-1)), axis=1)
    single = fits_float32(pair.largest_magnitude()[0], [prototype, series])
    if np.shape(p) == prototype.shape[1:]:
        gradient = gradient[0]
    elif hasattr(p, "columns") and np.array_equal(p, prototype.T):
        gradient = gradient.T  # a frame with a column for each channel
    return gradient.astype(np.float32 if single else np.float64)


def _require_matrix(rows: int, columns: int, advice: str) -> None:
    require_memory(8 * rows * columns, f"a {rows:,} by {columns:,} matrix", advice)


def _zeros(rows: int, columns: int) -> Array:
    _require_matrix(rows, columns, "use dtw_subgradient instead")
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
