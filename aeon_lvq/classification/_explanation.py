"""What ``explain`` returns."""

from dataclasses import dataclass
from typing import Any

from aeon_lvq._kernels.arrays import Array


@dataclass(frozen=True)
class Match:
    """How a series compares with one prototype.

    Attributes
    ----------
    label : object
        The prototype's class.
    index : int
        Its place in ``prototypes_``, and its column in ``prototype_distances``.
    prototype : ndarray of shape (n_channels, length)
    distance : float
        As in ``prototype_distances``.
    path : ndarray of shape (path_length, 2)
        Pairs of a time point of the prototype and one of the series.
    contributions : ndarray of shape (n_timepoints,)
        What each time point of the series adds. They sum to ``distance``.
    views : dict of str to float
        For a model with several views, what each adds to ``log(distance)``; else empty.
    """

    label: Any
    index: int
    prototype: Array
    distance: float
    path: Array
    contributions: Array
    views: dict[str, float]


@dataclass(frozen=True)
class Explanation:
    """Why a series got its label.

    Attributes
    ----------
    series : ndarray of shape (n_channels, n_timepoints)
    winner : Match
        The nearest prototype, whose label is the prediction.
    rival : Match
        The nearest prototype of any other class.
    """

    series: Array
    winner: Match
    rival: Match
