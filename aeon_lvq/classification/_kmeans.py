"""Nearest centroid, with k-means under DTW in each class."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, stack_if_equal
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.starts import KMEANS_ITERATIONS, adapted_centres, class_centres
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.progress import progress
from aeon_lvq._validation.arguments import (
    check_class_weight,
    check_counts,
    check_integer,
    check_lengths,
    check_random_state,
    check_verbose,
    check_window,
)
from aeon_lvq.classification._adapting import AdaptingClassifier


class KMeansDBAClassifier(AdaptingClassifier):
    """The nearest of each class's k-means centres, averaged by DBA.

    With one prototype a class this is DTW barycentre averaging from the class's medoid.
    With more, the centres start from k-means++ seeds.

    Parameters
    ----------
    prototypes_per_class : int or dict, default=1
        One number for all classes, or one by label. A class never gets more prototypes
        than it has series.
    prototype_length : int, sequence, dict or None, default=None
        One length for all prototypes, one for each, or one by label. None keeps the
        length of the series that each prototype starts from.
    window : float or None, default=None
        The warping window, as a fraction of the length. The paper uses none.
    max_iter : int, default=50
        The most rounds of assigning and averaging.
    class_weight : dict, "balanced" or None, default=None
        Multiplies each class's odds, by shrinking or stretching its distances.
    random_state : int, RandomState or None, default=None
        Seeds k-means++.
    n_jobs : int, default=1
        Threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Show a progress bar.

    Attributes
    ----------
    prototypes_ : ndarray or list of ndarray
        Each ``(n_channels, length)``, in the input's units.
    prototype_labels_ : ndarray
        The class of each prototype.

    See Also
    --------
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.

    References
    ----------
    F. Petitjean et al., "Dynamic Time Warping Averaging of Time Series Allows Faster
    and More Accurate Classification", ICDM 2014.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = KMeansDBAClassifier()
    >>> model.fit(X, ["up", "up", "down", "down"]).predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    def __init__(
        self,
        prototypes_per_class: int | dict[Any, int] = 1,
        *,
        prototype_length: Any = None,
        window: float | None = None,
        max_iter: int = KMEANS_ITERATIONS,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.prototypes_per_class = prototypes_per_class
        self.prototype_length = prototype_length
        self.window = window
        self.max_iter = max_iter
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    def _fit(self, X: Series, y: Array) -> None:
        labels, metric = self._encode(y), Metric(check_window(self.window))
        counts = check_counts(self.prototypes_per_class, self.classes_)
        weights = check_class_weight(self.class_weight, self.classes_, np.bincount(labels))
        with progress(len(labels), type(self).__name__, check_verbose(self.verbose)) as advance:
            centres, centre_labels = class_centres(
                X,
                labels,
                check_lengths(self.prototype_length, self.classes_, counts),
                metric,
                check_random_state(self.random_state),
                max_iter=check_integer(self.max_iter, "max_iter", 0),
                n_jobs=self._set_threads(),
                advance=advance,
            )
        codebook = Codebook(stack_if_equal(centres), centre_labels, metric)
        self._codebook = codebook.favouring(weights)
        self._measure_typical(X, labels)

    def _adapt(self, examples: TrainingSet, rng: np.random.Generator) -> None:
        old = self._codebook
        centres, owners = adapted_centres(old.prototypes, old.labels, examples, old.metric, rng)
        relevances = old.relevances
        if relevances is not None:
            new = map(np.ones_like, centres[len(old.labels) :])
            relevances = stack_if_equal([*relevances, *new])
        self._codebook = Codebook(stack_if_equal(centres), owners, old.metric, relevances)
