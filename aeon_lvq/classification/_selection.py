"""Prototypes that are chosen among the training series."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, copy_as_floats, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.selection import METHODS, select
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._utils.progress import progress
from aeon_lvq._validation.arguments import (
    check_class_weight,
    check_counts,
    check_random_state,
    check_verbose,
    check_window,
)
from aeon_lvq.classification._prototype import PrototypeClassifier


class PrototypeSelectionClassifier(PrototypeClassifier):
    """The nearest of a few training series, chosen by their DTW distances.

    Every prototype is a series that was really recorded. Time and memory grow with the
    square of the largest class, and for DROP3 with that of the training set: 10,000 series
    take 800 MB.

    The choice is exact for one centre a class, and for several in a class that is small enough to
    try every choice (159 series for two centres, and 53 for three). In larger classes, the best of
    four local searches is kept.

    Parameters
    ----------
    method : {"k-medoids", "min-max", "drop3"}, default="k-medoids"
        ``"k-medoids"`` takes, in each class, the series with the least summed distance
        from each member to its nearest. ``"min-max"`` clusters each class around the
        members whose largest distance to the others is least. ``"drop3"`` removes each
        series that its 3 nearest neighbours misclassify, and then each without which
        the series that have it as a neighbour are classified as well.
    prototypes_per_class : int or dict, default=1
        One number for all classes, or one by label. A class never gets more prototypes
        than it has series. DROP3 ignores this, and keeps at least one of each class.
    window : float or None, default=None
        The warping window, as a fraction of the length. The paper uses none.
    class_weight : dict, "balanced" or None, default=None
        Multiplies each class's odds, by shrinking or stretching its distances.
    random_state : int, RandomState or None, default=None
        Seeds the search for several centres in a class too large to try every choice.
    n_jobs : int, default=1
        Threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Show a progress bar.

    Attributes
    ----------
    prototypes_ : ndarray or list of ndarray
        Copies of the chosen series.
    prototype_labels_ : ndarray
        The class of each prototype.
    prototype_indices_ : ndarray
        Where each prototype stood in the training set.

    See Also
    --------
    DTWNeighborClassifier : Keeps every training series.
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.

    References
    ----------
    L. Kaufman and P. Rousseeuw, "Clustering by Means of Medoids", 1987.

    L. Rabiner, "On Creating Reference Templates for Speaker Independent Recognition of
    Isolated Words", 1978.

    D. R. Wilson and T. R. Martinez, "Reduction Techniques for Instance-Based Learning
    Algorithms", Machine Learning 38, 2000.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, 3, 0, 0], [0, -5, 0, 0]]
    >>> model = PrototypeSelectionClassifier().fit(X, ["up", "up", "up", "down"])
    >>> model.prototype_indices_.tolist()
    [3, 1]
    >>> model.predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    def __init__(
        self,
        method: str = "k-medoids",
        prototypes_per_class: int | dict[Any, int] = 1,
        *,
        window: float | None = None,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.method = method
        self.prototypes_per_class = prototypes_per_class
        self.window = window
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    def _fit(self, X: Series, y: Array) -> None:
        if not isinstance(self.method, str) or self.method not in METHODS:
            raise ValueError(
                f"method must be one of {', '.join(map(repr, METHODS))}, not {self.method!r}"
            )
        labels, metric = self._encode(y), Metric(check_window(self.window))
        counts = check_counts(self.prototypes_per_class, self.classes_)
        weights = check_class_weight(self.class_weight, self.classes_, np.bincount(labels))
        rng, n_jobs = check_random_state(self.random_state), self._set_threads()

        with progress(len(labels), type(self).__name__, check_verbose(self.verbose)) as advance:

            def distances_among(cases: Array) -> Array:
                require_memory(
                    16 * len(cases) ** 2,
                    f"choosing among {len(cases):,} series",
                    "fit on a sample, or use KMeansDBAClassifier",
                )
                distances = metric.pairwise(Collection(take(X, cases)), n_jobs=n_jobs)
                advance(len(cases))
                return distances

            chosen = select(self.method, distances_among, labels, counts, rng)
        self.prototype_indices_ = chosen.astype(np.int64)
        codebook = Codebook(copy_as_floats(take(X, chosen)), labels[chosen], metric)
        self._codebook = codebook.favouring(weights)
        # A prototype lies on itself, which says nothing of how far new series will lie.
        others = np.setdiff1d(np.arange(len(labels)), chosen) if len(chosen) < len(X) else chosen
        self._measure_typical(take(X, others), labels[others])

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        return [{"prototypes_per_class": 2}, {"method": "drop3"}]
