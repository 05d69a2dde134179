"""What ``explain`` returns."""

from dataclasses import dataclass
from typing import Any

from aeon_lvq._elastic.explanation import Spectrogram
from aeon_lvq._kernels.arrays import Array


@dataclass(frozen=True)
class Match:
    """How a series compares with one prototype.

    Parameters
    ----------
    label : object
        The prototype's class.
    index : int
        Its place in ``prototypes_``, and its column in ``prototype_distances``.
    prototype : ndarray of shape (n_channels, length)
        As in ``prototypes_``, so it may be a spectrogram.
    distance : float
        As in ``prototype_distances``.
    path : ndarray of shape (path_length, 2)
        Pairs of a time point of the prototype and one of the series.
    contributions : ndarray of shape (n_timepoints,)
        What each time point of the series adds. They sum to ``distance``. In a model with
        several views, they show only how the shape view's part is spread.
    views : dict of str to float
        For a model with several views, what each adds to ``log(distance)``. Otherwise it is empty.

    See Also
    --------
    Explanation : Holds this, and comes from ``explain``.

    Examples
    --------
    >>> from aeon_lvq import DTWNeighborClassifier
    >>> model = DTWNeighborClassifier().fit([[0, 5, 0], [0, -5, 0]], ["up", "down"])
    >>> match = model.explain([0, 4, 0]).winner
    >>> match.distance, match.contributions.tolist()
    (1.0, [0.0, 1.0, 0.0])
    """

    label: Any
    index: int
    prototype: Array
    distance: float
    path: Array
    contributions: Array
    views: dict[str, float]


@dataclass(frozen=True)
class Motif:
    """A small shape that bore on the decision, at the place where it fits the series best.

    Parameters
    ----------
    channel : int
        The channel that it lies in, from 0.
    start, end : int
        Time points of the series; ``end`` is exclusive.
    values : ndarray of shape (end - start,)
        The shape, fitted to that stretch, in the input's units.
    share : float
        Its part of the motif view's margin, compared with a series that has the training set's
        mean amount of this motif. A positive share speaks for the winner.
    present : bool
        Whether the series has more of it than that mean. If not, it counts by its absence.

    See Also
    --------
    Explanation : Holds this, and comes from ``explain``.

    Examples
    --------
    >>> from aeon.datasets import load_gunpoint
    >>> from aeon_lvq import ElasticLVQClassifier
    >>> X, y = load_gunpoint("train")
    >>> model = ElasticLVQClassifier(views=["shape", "motif"], random_state=0).fit(X, y)
    >>> motif = model.explain(X[0]).motifs[0]
    >>> len(motif.values) == motif.end - motif.start
    True
    """

    channel: int
    start: int
    end: int
    values: Array
    share: float
    present: bool


@dataclass(frozen=True)
class Explanation:
    """Why a series got its label.

    Parameters
    ----------
    series : ndarray of shape (n_channels, n_timepoints)
        The series that was explained.
    winner : Match
        The nearest prototype, whose label is the prediction.
    rival : Match
        The nearest prototype of any other class.
    motifs : tuple of Motif
        The motifs that bore on the decision, with the greatest share first.
    spectrogram : Spectrogram or None
        The spectrogram of the series, if the prototypes are spectrograms.

    Attributes
    ----------
    margins : dict of str to float
        By how much each view prefers the winner. They sum to the logarithm of the ratio of the
        rival's distance to the winner's.
    deciding_view : str or None
        The view with the greatest margin, or None for a model without views.

    See Also
    --------
    Match : The winner and the rival.
    aeon_lvq.visualisation.plot_explanation : Draws an explanation.

    Examples
    --------
    >>> from aeon_lvq import DTWNeighborClassifier
    >>> model = DTWNeighborClassifier().fit([[0, 5, 0], [0, -5, 0]], ["up", "down"])
    >>> found = model.explain([0, 4, 0])
    >>> str(found.winner.label), str(found.rival.label)
    ('up', 'down')
    """

    series: Array
    winner: Match
    rival: Match
    motifs: tuple[Motif, ...] = ()
    spectrogram: Spectrogram | None = None

    @property
    def margins(self) -> dict[str, float]:
        """By how much each view prefers the winner. They sum to the log of the distances' ratio."""
        return {name: score - self.winner.views[name] for name, score in self.rival.views.items()}

    @property
    def deciding_view(self) -> str | None:
        """The view that prefers the winner most; None for a model without views."""
        margins = self.margins
        return max(margins, key=margins.__getitem__, default=None)
