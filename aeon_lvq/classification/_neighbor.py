"""The nearest neighbour: every training series is a prototype."""

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, copy_as_floats, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.scores import Typical, sample_by_class
from aeon_lvq._validation.arguments import check_window
from aeon_lvq.classification._prototype import PrototypeClassifier


class DTWNeighborClassifier(PrototypeClassifier):
    """Exact 1-nearest-neighbour under DTW.

    A distance is abandoned as soon as it must exceed the best one so far. Where all lengths are
    equal, a lower bound (LB_Keogh) rules out most series without measuring them.
    Of tied neighbours the first wins, as in aeon.

    Parameters
    ----------
    window : float or None, default=None
        The warping window, as a fraction of the length.
    n_jobs : int, default=1
        Threads; -1 uses every core.

    Attributes
    ----------
    prototypes_ : ndarray or list of ndarray
        A copy of the training series.
    prototype_labels_ : ndarray
        The class of each prototype.

    See Also
    --------
    PrototypeSelectionClassifier : Keeps some of the training series.
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.

    References
    ----------
    E. Keogh, "Exact indexing of dynamic time warping", International Conference on Very Large
    Data Bases, 2002.

    Examples
    --------
    >>> model = DTWNeighborClassifier().fit([[0, 5, 0, 0], [0, -5, 0, 0]], ["up", "down"])
    >>> model.predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    def __init__(self, window: float | None = None, *, n_jobs: int | None = 1) -> None:
        self.window = window
        self.n_jobs = n_jobs
        super().__init__()

    def _fit(self, X: Series, y: Array) -> None:
        labels, metric = self._encode(y), Metric(check_window(self.window))
        self._set_threads()
        self._codebook = Codebook(copy_as_floats(X), labels, metric)
        self._measure_typical(self._codebook.prototypes, labels)

    def _by_class(self, series: Series) -> tuple[Array, Array]:
        # A search within each class prunes, where the whole matrix could not.
        labels = self._codebook.labels
        nearest = np.empty((len(series), self.n_classes_), dtype=int)
        distances = np.empty(nearest.shape)
        for label in range(self.n_classes_):
            members = np.flatnonzero(labels == label)
            part = Codebook(
                take(self._codebook.prototypes, members), labels[members], self._codebook.metric
            )
            found, distances[:, label] = part.nearest(series)
            nearest[:, label] = members[found]
        tied = distances == distances.min(axis=1, keepdims=True)
        return distances, labels[np.where(tied, nearest, len(labels)).min(axis=1)]

    def _measure_typical(self, series: Series, labels: Array) -> None:
        # A training series is its own prototype, so it is measured to the next nearest.
        sample = sample_by_class(labels, 8)
        nearest = []
        for label in range(self.n_classes_):
            members, asked = (
                np.flatnonzero(labels == label),
                sample[labels[sample] == label],
            )
            distances = self._codebook.metric.pairwise(
                Collection(take(series, asked)),
                Collection(take(series, members)),
                self._n_jobs,
            )
            distances[asked[:, np.newaxis] == members] = np.inf
            nearest.append(distances.min(axis=1))
        self._typical = Typical.of(np.concatenate(nearest), labels[sample], self.n_classes_)
