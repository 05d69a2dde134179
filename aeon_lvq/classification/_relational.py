"""Relational GLVQ: prototypes as mixtures of training series."""

from typing import Any, NoReturn

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, chunks, copy_as_floats, take
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning import relational
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._learning.scores import SHARPNESS
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.progress import progress
from aeon_lvq._validation.arguments import (
    check_class_weight,
    check_counts,
    check_integer,
    check_number,
    check_random_state,
    check_verbose,
    check_window,
)
from aeon_lvq.classification._prototype import PrototypeClassifier


class RelationalGLVQClassifier(PrototypeClassifier):
    """GLVQ on the matrix D of squared DTW distances between the training series.

    A prototype is a vector ``a`` over the training series, non-negative and summing to
    1. Its distance to series i is ``(D a)[i] - a' D a / 2``, which can be negative, as
    DTW is not Euclidean. L-BFGS-B minimises GLVQ's cost over all ``a``. A prediction
    needs the distances to the training series, or to the landmarks.

    Parameters
    ----------
    prototypes_per_class : int or dict, default=1
        One number for all classes, or one by label.
    window : float or None, default=None
        The warping window, as a fraction of the length.
    n_landmarks : int or None, default=None
        None is exact, and needs memory quadratic in the number of series. A number
        approximates D from that many random series (Nyström), and stores only those.
    sigma : float, default=1.0
        The slope of the cost's sigmoid.
    max_iter : int, default=100
        The most iterations of L-BFGS-B.
    class_weight : dict, "balanced" or None, default=None
        Weights each series' share of the cost.
    random_state : int, RandomState or None, default=None
        Seeds the landmarks and the start.
    n_jobs : int, default=1
        Threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Show a progress bar.

    Attributes
    ----------
    coefficients_ : ndarray of shape (n_prototypes, n_cases)
        Each prototype's ``a``.
    prototypes_ : ndarray or list of ndarray
        To look at only: the series of its class that is nearest to each prototype.
    prototype_labels_ : ndarray
        The class of each prototype.
    history_ : dict of ndarray
        The mean ``"cost"`` and training ``"error"`` by iteration, from 0.

    See Also
    --------
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.

    References
    ----------
    A. Gisbrecht, B. Mokbel, F.-M. Schleif, X. Zhu and B. Hammer, "Linear Time
    Relational Prototype Based Learning", Int. J. Neural Systems 22(5), 2012.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = RelationalGLVQClassifier(random_state=0)
    >>> model.fit(X, ["up", "up", "down", "down"]).predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    def __init__(
        self,
        prototypes_per_class: int | dict[Any, int] = 1,
        *,
        window: float | None = None,
        n_landmarks: int | None = None,
        sigma: float = 1.0,
        max_iter: int = 100,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.prototypes_per_class = prototypes_per_class
        self.window = window
        self.n_landmarks = n_landmarks
        self.sigma = sigma
        self.max_iter = max_iter
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    def _fit(self, X: Series, y: Array) -> None:
        labels, window = self._encode(y), check_window(self.window)
        counts = check_counts(self.prototypes_per_class, self.classes_)
        weights = check_class_weight(self.class_weight, self.classes_, np.bincount(labels))
        sigma = check_number(self.sigma, "sigma")
        max_iter = check_integer(self.max_iter, "max_iter", 0)
        shown, rng = check_verbose(self.verbose), check_random_state(self.random_state)
        landmarks = None
        if self.n_landmarks is not None:
            count = min(check_integer(self.n_landmarks, "n_landmarks"), len(X))
            landmarks = np.sort(rng.choice(len(X), count, replace=False))

        moments = Moments.of(X)
        with (
            one_blas_thread(),
            progress(max_iter, type(self).__name__, shown) as advance,
        ):
            matrix = relational.distance_matrix(
                moments.standardise(X), landmarks, window, self._set_threads()
            )
            start, prototype_labels = relational.start(matrix, labels, counts, rng)
            problem = relational.Problem(matrix, labels, weights[labels], prototype_labels, sigma)
            self.coefficients_, self.history_ = problem.minimise(start, max_iter, advance)
            to_series, self_terms = relational.distances(matrix, self.coefficients_)
            support, self._mixtures = matrix.on_support(self.coefficients_)

        self._offsets = self_terms * moments.spread**2
        self._support = Codebook(copy_as_floats(take(X, support)), labels[support], Metric(window))
        in_class = prototype_labels[:, np.newaxis] == labels
        exemplars = np.where(in_class, to_series, np.inf).argmin(axis=1)
        pictures = copy_as_floats(take(X, exemplars))
        self._codebook = Codebook(pictures, prototype_labels, Metric(window))
        self._measure_typical(X, labels)

    def _distances(self, series: Series) -> Array:
        # Not BLAS, whose rounding depends on the size of the batch.
        mixed = [
            np.einsum("ns,ks->nk", self._support.distances(series[part]), self._mixtures)
            for part in chunks(series, outputs=len(self._support.labels))
        ]
        return np.concatenate(mixed) - self._offsets

    def _nearest(self, series: Series) -> tuple[Array, Array]:
        distances = self._distances(series)
        return distances.argmin(axis=1), distances.min(axis=1)

    def _logits(self, class_distances: Array) -> Array:
        # Distances may be negative here, so they have no logarithm.
        gaps = class_distances - class_distances.min(axis=1, keepdims=True)
        return -SHARPNESS * gaps / (self._typical.overall or 1)

    def _explain(self, x: Array) -> NoReturn:
        raise TypeError(
            "a relational prototype is a mixture of series, with no alignment to explain; "
            "use AsymmetricGLVQClassifier or ElasticLVQClassifier"
        )

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> list[dict[str, Any]]:
        return [{"max_iter": 5}, {"max_iter": 5, "n_landmarks": 4}]
