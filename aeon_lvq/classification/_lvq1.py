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
    prototype, counted negative where its label is wrong. The other parameters and the
    attributes are those of `AsymmetricGLVQClassifier`, except that there is no ``sigma_``.

    Parameters
    ----------
    learning_rate : float or tuple of float, default=(0.001, 0.0025, ..., 0.5)
        Of several values, the one with the lowest training error is kept.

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
    its length. Parameters and attributes are those of `AsymmetricLVQ1Classifier`.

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
