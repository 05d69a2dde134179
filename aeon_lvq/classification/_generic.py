"""The paper's generic scheme: any force, with the asymmetric update."""

from typing import Any

from aeon_lvq._learning.rules import LEARNING_RATES, SIGMAS, ForceFunction, Rule
from aeon_lvq._validation.arguments import check_grid
from aeon_lvq._validation.labels import checked_force
from aeon_lvq.classification._lvq import LVQClassifier


class AsymmetricLVQClassifier(LVQClassifier):
    """Asymmetric LVQ with a force of your choice.

    For each series x, each prototype moves by
    ``p <- p - learning_rate * force * (V p - W x)``.

    Parameters
    ----------
    force : {"glvq", "lvq1"} or callable, default="glvq"
        A callable is ``force(distances, same_class, epoch)``. It gets the squared
        distances to all prototypes, in units of the training set's variance; a mask of
        the prototypes in the sample's class; and the epoch, from 1. It returns one force
        a prototype: at least 0 in the sample's class, at most 0 in the others.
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
    sigma : float or tuple of float, default=(0.1, 0.5, 1, 5, 10, 25, 50)
        The sigmoid's slope is ``sigma * epoch``. Of several values, the one with the
        lowest training error is kept. Only ``"glvq"`` uses it.
    learning_rate : float, tuple of float or None, default=None
        None is 1 for ``"glvq"``, and LVQ1's grid for any other force.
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
    sigma_, learning_rate_ : float
        The selected values.
    best_epoch_ : int
        The epoch whose codebook was kept; 0 is the start.
    history_ : dict of ndarray
        The selected candidate's mean ``"cost"`` and training ``"error"`` by epoch, from 0.

    See Also
    --------
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.
    AsymmetricLVQ1Classifier : Moves only the nearest prototype.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> def attract(distances, same_class, epoch):
    ...     return same_class / epoch
    >>> X = [[0, 5, 0, 0], [0, 0, 4, 0], [0, -5, 0, 0], [0, 0, -4, 0]]
    >>> model = AsymmetricLVQClassifier(attract, max_epochs=5, random_state=0)
    >>> model.fit(X, ["up", "up", "down", "down"]).predict([[0, 0, 0, 3, 0]]).tolist()
    ['up']
    """

    def __init__(
        self,
        force: str | ForceFunction = "glvq",
        *,
        prototypes_per_class: int | dict[Any, int] = 1,
        prototype_length: Any = None,
        window: float | None = None,
        init: Any = "kmeans",
        sigma: float | tuple[float, ...] = SIGMAS,
        learning_rate: float | tuple[float, ...] | None = None,
        max_epochs: int = 1000,
        early_stopping: bool = True,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.force = force
        self.prototypes_per_class = prototypes_per_class
        self.prototype_length = prototype_length
        self.window = window
        self.init = init
        self.sigma = sigma
        self.learning_rate = learning_rate
        self.max_epochs = max_epochs
        self.early_stopping = early_stopping
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    def _rule(self) -> Rule:
        named = isinstance(self.force, str) and self.force in ("glvq", "lvq1")
        if not (named or callable(self.force)):
            raise ValueError(f"force must be 'glvq', 'lvq1' or a callable, not {self.force!r}")
        default = 1.0 if self.force == "glvq" else LEARNING_RATES
        given = default if self.learning_rate is None else self.learning_rate
        rates = check_grid(given, "learning_rate")
        if self.force == "glvq":
            return Rule("glvq", rates, check_grid(self.sigma, "sigma"))
        return Rule(checked_force(self.force) if callable(self.force) else "lvq1", rates)
