"""LVQ1, with the asymmetric and with the symmetric update."""

from typing import Any

from aeon_lvq._learning.rules import LEARNING_RATES, Rule
from aeon_lvq._learning.updates import AsymmetricUpdate, SymmetricUpdate, Update
from aeon_lvq._validation.arguments import check_grid
from aeon_lvq.classification._lvq import LVQClassifier


class _LVQ1Classifier(LVQClassifier):
    _update: type[Update]

    def __init__(
        self,
        prototypes_per_class: int | dict[Any, int] = 1,
        *,
        prototype_length: Any = None,
        window: float | None = None,
        init: Any = "kmeans",
        learning_rate: float | tuple[float, ...] = LEARNING_RATES,
        max_epochs: int = 1000,
        early_stopping: bool = True,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.prototypes_per_class = prototypes_per_class
        self.prototype_length = prototype_length
        self.window = window
        self.init = init
        self.learning_rate = learning_rate
        self.max_epochs = max_epochs
        self.early_stopping = early_stopping
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    def _rule(self) -> Rule:
        return Rule("lvq1", check_grid(self.learning_rate, "learning_rate"), update=self._update)


class AsymmetricLVQ1Classifier(_LVQ1Classifier):
    """LVQ1 under DTW, by the asymmetric rule.

    The nearest prototype alone moves, ``p <- p - learning_rate * force * (V p - W x)``,
    with force +1 if its label is right and -1 if not. The codebook with the lowest
    training error is kept. The cost in ``history_`` is the mean distance to the nearest
    prototype, counted negative where its label is wrong.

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
    init : {"kmeans", "random"}, arrays or dict, default="kmeans"
        The start: each class's k-means centres under DTW, random training series, or
        given series, either class by class or as a list for each label.
    learning_rate : float or tuple of float, default=(0.001, 0.0025, ..., 0.5)
        Of several values, the one with the lowest training error is kept.
    max_epochs : int, default=1000
        The most passes over the training set.
    early_stopping : bool, default=True
        Stop training with one ``sigma`` and ``learning_rate`` once the training error has not
        fallen for 100 epochs, or 20 if it is zero, and for as many as its last gain took.
    class_weight : dict, "balanced" or None, default=None
        Weights each series' force and its share of the training error.
    random_state : int, RandomState or None, default=None
        Seeds the start and the order of the series.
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
    best_epoch_ : int
        The epoch whose codebook was kept; 0 is the start.
    history_ : dict of ndarray
        The selected candidate's mean ``"cost"`` and training ``"error"`` by epoch, from 0.
    learning_rate_ : float
        The selected value.

    See Also
    --------
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.
    SymmetricLVQ1Classifier : LVQ1 by the older, symmetric average.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = AsymmetricLVQ1Classifier(random_state=0)
    >>> model.fit(X, ["up", "up", "down", "down"]).predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    _update = AsymmetricUpdate


class SymmetricLVQ1Classifier(_LVQ1Classifier):
    """LVQ1 under DTW, by the symmetric average.

    With ``a = learning_rate * force``, the nearest prototype becomes
    ``(1 - a) p[i] + a x[j]`` at each point of the path, interpolated linearly back to
    its length.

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
    init : {"kmeans", "random"}, arrays or dict, default="kmeans"
        The start: each class's k-means centres under DTW, random training series, or
        given series, either class by class or as a list for each label.
    learning_rate : float or tuple of float, default=(0.001, 0.0025, ..., 0.5)
        Of several values, the one with the lowest training error is kept.
    max_epochs : int, default=1000
        The most passes over the training set.
    early_stopping : bool, default=True
        Stop training with one ``sigma`` and ``learning_rate`` once the training error has not
        fallen for 100 epochs, or 20 if it is zero, and for as many as its last gain took.
    class_weight : dict, "balanced" or None, default=None
        Weights each series' force and its share of the training error.
    random_state : int, RandomState or None, default=None
        Seeds the start and the order of the series.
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
    best_epoch_ : int
        The epoch whose codebook was kept; 0 is the start.
    history_ : dict of ndarray
        The selected candidate's mean ``"cost"`` and training ``"error"`` by epoch, from 0.
    learning_rate_ : float
        The selected value.

    See Also
    --------
    AsymmetricLVQ1Classifier : Moves only the nearest prototype.

    References
    ----------
    P. Somervuo and T. Kohonen, "Self-Organizing Maps and Learning Vector Quantization
    for Feature Sequences", Neural Processing Letters 10, 1999.

    Examples
    --------
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = SymmetricLVQ1Classifier(random_state=0)
    >>> model.fit(X, ["up", "up", "down", "down"]).predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    _update = SymmetricUpdate
