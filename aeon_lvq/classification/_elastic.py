"""The default classifier."""

from typing import Any

import numpy as np

from aeon_lvq._elastic.book import BATCH_SIZE, SLOPE
from aeon_lvq._elastic.calibration import USUAL_SHARPNESS, fit_sharpness, hold_out
from aeon_lvq._elastic.fitting import fit_model
from aeon_lvq._elastic.lens import Lens
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._elastic.views.base import Layout, Lesson
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._learning.codebook import Codebook, least_by_class
from aeon_lvq._learning.scores import safe_log
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.progress import progress
from aeon_lvq._utils.threads import thread_map
from aeon_lvq._validation.arguments import (
    check_counts,
    check_flag,
    check_integer,
    check_verbose,
    check_window,
)
from aeon_lvq.classification._online import OnlineClassifier

SERIES_PER_PROTOTYPE = 5
# By default, training takes at least this many epochs, and at least this many steps.
LEAST_EPOCHS = 12
LEAST_STEPS = 150
# The twin that calibrates the probabilities trains for this many times fewer epochs.
TWIN_SHORTCUT = 3


class ElasticLVQClassifier(OnlineClassifier):
    """The classifier to start with: a few prototypes, in two views, and nothing to tune.

    The *shape* view compares a series' values and slopes with prototypes under DTW. The
    *texture* view compares statistics of how it moves. Both codebooks are trained by the
    asymmetric rule, and learn a relevance for each of their numbers. The class with the
    least ``log d_shape + 1.5 log d_texture`` wins. ``predict_proba`` is calibrated on
    training series that a quickly trained twin of the model has not seen.

    Parameters
    ----------
    prototypes_per_class : int or dict, default=3
        The most shape prototypes of a class, or of each label. Each needs five series.
    window : float or None, default=0.25
        The warping window, as a fraction of the length.
    max_length : int or None, default=128
        The shape view sees every series at the training set's median length, or at
        this if it is less. The texture view always sees the whole series.
    max_epochs : int or None, default=None
        The passes over which the learning rate falls. None takes 12, or more if a small
        training set needs them to make 150 steps.
    texture : bool, default=True
        False leaves the shape view alone: smaller, but less accurate.
    class_weight : dict, "balanced" or None, default=None
        Weights each series' force.
    random_state : int, RandomState or None, default=None
    n_jobs : int, default=1
        Threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Show a progress bar.

    Attributes
    ----------
    prototypes_ : ndarray of shape (n_prototypes, n_channels, length)
        The shape prototypes, in the input's units.
    prototype_labels_ : ndarray of shape (n_prototypes,)
    relevances_ : ndarray of shape (n_prototypes, n_channels, length)
        Where each prototype looks: the weight of a difference at that point, averaged
        over the value and its two slopes. All start at 1.
    history_ : dict of ndarray
        The mean ``"cost"`` and the ``"error"`` that the series met in each epoch.

    Examples
    --------
    >>> from aeon.datasets import load_gunpoint
    >>> model = ElasticLVQClassifier(random_state=0).fit(*load_gunpoint("train"))
    >>> model.score(*load_gunpoint("test")) > 0.97
    True
    >>> model.prototypes_.shape
    (6, 1, 128)
    """

    def __init__(
        self,
        prototypes_per_class: int | dict[Any, int] = 3,
        *,
        window: float | None = 0.25,
        max_length: int | None = 128,
        max_epochs: int | None = None,
        texture: bool = True,
        class_weight: dict[Any, float] | str | None = None,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.prototypes_per_class = prototypes_per_class
        self.window = window
        self.max_length = max_length
        self.max_epochs = max_epochs
        self.texture = texture
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    @property
    def _codebook(self) -> Codebook:  # type: ignore[override]
        return self._model.lead.book.codebook

    @property
    def prototypes_(self) -> Array:
        self._check_is_fitted()
        return self._model.lens.undo(self._model.lead.values())

    @property
    def relevances_(self) -> Array:
        self._check_is_fitted()
        return self._model.lead.relevances()

    def _blank(self, series: Series, rng: np.random.Generator) -> ElasticModel:
        limit = None if self.max_length is None else check_integer(self.max_length, "max_length")
        layout = Layout(Lens.fit(series), series, limit, check_window(self.window))
        kinds = list(VIEWS.values())[: None if check_flag(self.texture, "texture") else 1]
        return ElasticModel.blank(layout, kinds, rng)

    def _wanted(self, class_sizes: Array, strict: bool) -> list[int]:
        most = check_counts(self.prototypes_per_class, self.classes_, strict=strict)
        return np.clip(class_sizes // SERIES_PER_PROTOTYPE, 1, most).tolist()

    def _fit(self, X: Series, y: Array) -> None:
        labels = self._encode(y)
        weights, rng = self._begin(labels)
        epochs = max(LEAST_EPOCHS, -(-LEAST_STEPS // -(-len(X) // BATCH_SIZE)))
        if self.max_epochs is not None:
            epochs = check_integer(self.max_epochs, "max_epochs", 0)
        blank = self._blank(X, rng)
        model_rng, twin_rng = rng.spawn(2)

        def train() -> None:
            with progress(epochs, type(self).__name__, check_verbose(self.verbose)) as advance:
                wanted = self._wanted(self._class_sizes, strict=True)
                lesson = Lesson(labels, weights, wanted, epochs, advance)
                self._model, margins = fit_model(blank, X, lesson, model_rng, self._n_jobs)
            self._keep_history(margins, weights)

        def calibrate() -> None:
            # A model's own training series lie too close to it to say how sure it should be.
            seen, unseen = hold_out(labels, twin_rng)
            wanted = self._wanted(np.bincount(labels[seen]), strict=True)
            lesson = Lesson(labels[seen], weights[seen], wanted, -(-epochs // TWIN_SHORTCUT))
            twin, _ = fit_model(blank, take(X, seen), lesson, twin_rng)
            distances = np.zeros((0, self.n_classes_))
            if len(unseen):
                distances = twin.verdict(take(X, unseen)).combined(twin.weights)
                distances = least_by_class(distances, twin.lead.labels, self.n_classes_)
            self._sharpness = fit_sharpness(distances, labels[unseen])

        thread_map(lambda job: job(), [train, calibrate], self._n_jobs)
        self._measure_typical(X, labels)

    def _keep_history(self, margins: Array, weights: Array) -> None:
        shares = weights / weights.sum()
        self.history_ = {
            "cost": np.array([(np.logaddexp(0, SLOPE * m) * shares).sum() for m in margins], "f4"),
            "error": np.array([shares[m > 0].sum() for m in margins], "f4"),
        }

    def _learn_batch(self, batch: TrainingSet, shares: Array, rng: np.random.Generator) -> None:
        if not self.is_fitted:
            self._model = self._blank(batch.series, rng)
            self.history_ = {"cost": np.zeros(0), "error": np.zeros(0)}
            self._sharpness = USUAL_SHARPNESS
        lesson = Lesson(batch.labels, batch.weights, self._wanted(self._class_sizes, strict=False))
        self._model = self._model.stepped(batch.series, lesson, shares, rng)

    def _relabel(self, places: Array) -> None:
        self._model = self._model.renumbered(places)

    def _numbers_per_series(self) -> int:
        model = self._model
        return len(model.views) * len(model.lead.labels) + model.lead.book.prototypes[0].size

    def _distances(self, series: Series) -> Array:
        return self._model.verdict(series).combined(self._model.weights)

    def _winners(self, series: Series) -> Array:
        return self._model.judge.winners(Collection(series))

    def _winner(self, x: Any) -> int:
        series = Collection([self._query_one(x)])
        return self._model.judge.winner(series)

    def _remoteness(self, series: Series) -> tuple[Array, Array]:
        verdict = self._model.verdict(series)
        nearest = verdict.combined(self._model.weights).argmin(axis=1)
        distances = verdict.combined(self._model.novelty_powers)
        return self._codebook.labels[nearest], distances[np.arange(len(nearest)), nearest]

    def _remoteness_by_class(self, series: Series) -> Array:
        distances = self._model.verdict(series).combined(self._model.novelty_powers)
        return least_by_class(distances, self._codebook.labels, self.n_classes_)

    def _break_down(self, index: int, x: Array) -> tuple[Array, Array, dict[str, float]]:
        model = self._model
        verdict = model.verdict([x])
        path, costs = self._codebook.align(index, verdict.descriptions[0])
        scores = [safe_log(verdict.distances[0, index]), *verdict.scores[:, 0, index]]
        views = {
            view.name: float(weight * score)
            for view, weight, score in zip(model.views, model.weights, scores, strict=True)
        }
        total = costs.sum()
        factor = verdict.combined(model.weights)[0, index] / total if total else 0
        # The shape view's points stand for equal spans of the series.
        seen, length = model.lead.length, x.shape[1]
        running = np.concatenate([[0], np.cumsum(np.bincount(path[:, 1], costs))])
        spread = np.interp(np.linspace(0, seen, length + 1), np.arange(seen + 1), running)
        path[:, 1] = np.linspace(0, length - 1, seen).round()[path[:, 1]]
        return path, factor * np.diff(spread), views

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> dict[str, Any]:
        return {"max_epochs": 3}
