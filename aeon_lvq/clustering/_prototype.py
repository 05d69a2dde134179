"""The fit that the clusterers share. A subclass only names its force."""

from abc import abstractmethod
from dataclasses import replace
from typing import Any, Self

import numpy as np
from aeon.clustering import BaseClusterer

from aeon_lvq._base import INPUT_HOOK, TAGS, PrototypeMixin, ensure_checks
from aeon_lvq._kernels.arrays import Array, Series, resample, stack_if_equal
from aeon_lvq._kernels.barycenter import kmeans
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._learning.quantizing import (
    FINAL_RATE_SHARE,
    Annealing,
    Neighbourhood,
    distinct,
    reseed_empty,
)
from aeon_lvq._learning.scaling import Moments
from aeon_lvq._learning.scores import SHARPNESS, probabilities, safe_log
from aeon_lvq._learning.starts import random_seeds, spread_seeds
from aeon_lvq._utils.progress import progress
from aeon_lvq._validation.arguments import (
    check_integer,
    check_number,
    check_verbose,
    check_window,
)
from aeon_lvq._validation.labels import check_prototypes
from aeon_lvq._validation.series import MAX_LENGTH

# A stream anneals over this many series a centre, and stops short of the end of a
# fit's schedule, so that it can still follow a drift.
STREAM_SERIES_PER_CENTRE = 100
STREAM_PROGRESS = 0.8
# Until then, a centre that has not won for this many series a centre is dead.
STREAM_PATIENCE_PER_CENTRE = 10


class PrototypeClusterer(PrototypeMixin, BaseClusterer):
    _tags = TAGS
    _keeps_order = False
    # A fit ends at this share of the learning rate, and then takes these steps of k-means.
    _final_rate_share = FINAL_RATE_SHARE
    _batch_steps = 0

    def __init__(
        self,
        n_clusters: Any = 8,
        *,
        prototype_length: int | None = None,
        window: float | None = None,
        init: Any = "k-means++",
        learning_rate: float = 0.3,
        max_epochs: int = 15,
        random_state: Any = None,
        n_jobs: int | None = 1,
        verbose: bool | int = False,
    ) -> None:
        self.n_clusters = n_clusters
        self.prototype_length = prototype_length
        self.window = window
        self.init = init
        self.learning_rate = learning_rate
        self.max_epochs = max_epochs
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    @property
    def cluster_centers_(self) -> Series:
        """The centres, each ``(n_channels, length)``, in the input's units."""
        self._check_is_fitted()
        return self._codebook.prototypes

    prototypes_ = cluster_centers_

    @abstractmethod
    def _neighbourhood(self) -> Neighbourhood:
        """The force, and how its reach shrinks."""

    def _count(self) -> int:
        return check_integer(self.n_clusters, "n_clusters")

    def _length(self) -> int | None:
        length = self.prototype_length
        return None if length is None else check_integer(length, "prototype_length", 1, MAX_LENGTH)

    def _fit(self, X: Series, y: None = None) -> None:
        window, max_epochs = (
            check_window(self.window),
            check_integer(self.max_epochs, "max_epochs", 0),
        )
        if len(X) < self._count():
            raise ValueError(
                f"n_clusters asks for {self._count()} centres, but X has {len(X)} series"
            )
        self._set_threads()
        rng, self._moments, self._series_seen = self._new_generator(), Moments.of(X), len(X)
        series = self._moments.standardise(X)
        with progress(max_epochs, type(self).__name__, check_verbose(self.verbose)) as advance:
            centres = self._start(series, window, rng, 0)
            annealing = self._annealing(centres, series, window, self._final_rate_share)
            costs = []
            for epoch in range(max_epochs):
                costs.append(annealing.epoch((epoch + 1) / max_epochs, rng))
                advance(1)
        if max_epochs and self._batch_steps:
            metric = Metric(window, in_double=False)
            centres = kmeans(series, centres, metric, self._batch_steps, self._n_jobs)
        centres = self._moments.restore(centres)
        reseed_empty(centres, X, Metric(window), self._length(), self._keeps_order)
        self.history_ = {"cost": np.array(costs) * self._moments.spread**2}
        self._progress, self._idle = STREAM_PROGRESS, np.zeros(len(centres), np.int64)
        self._keep(centres, window, X)

    def partial_fit(self, X: Any, y: None = None) -> Self:
        """Learn from one more batch, from scratch or after ``fit``.

        The first ``n_clusters`` series may arrive in any number of batches. ``labels_``
        and ``inertia_`` then describe this batch. A call that fails changes nothing.

        Parameters
        ----------
        X : collection of series
            Put a single series in a list.
        y : ignored

        Returns
        -------
        self
        """
        with self._working_copy(X) as (updated, batch):
            updated._learn_batch(batch)
        return self

    def __sklearn_tags__(self) -> Any:
        from sklearn.utils import TransformerTags

        return replace(super().__sklearn_tags__(), transformer_tags=TransformerTags())

    def transform(self, X: Any) -> Array:
        """The squared DTW distance from each series to each centre.

        Its root is what tslearn's ``transform`` gives.

        Parameters
        ----------
        X : collection of series

        Returns
        -------
        ndarray of shape (n_cases, n_clusters)
        """
        return self.prototype_distances(X)

    def fit_transform(self, X: Any, y: None = None) -> Array:
        """`fit`, and then `transform` of the same series."""
        return self.fit(X).transform(X)

    def score(self, X: Any, y: None = None) -> float:
        """Minus the inertia of ``X``, so that more is better, as in scikit-learn.

        Parameters
        ----------
        X : collection of series
        y : ignored

        Returns
        -------
        float
            Minus the sum of the squared DTW distances from each series to its nearest centre.
        """
        return -float(self._in_chunks(lambda part: self._nearest(part)[1], self._query(X)).sum())

    def _learn_batch(self, batch: Series) -> None:
        if self.is_fitted:
            self._moments = self._moments.merged(Moments.of(batch))
            centres = list(self._moments.standardise(self.cluster_centers_, float))
            window = self._codebook.metric.window
        else:
            self._moments, self._series_seen, self._progress = Moments.of(batch), 0, 0.0
            self.history_ = {"cost": np.zeros(0)}
            self._idle = np.zeros(0, np.int64)
            centres, window = [], check_window(self.window)
        self._series_seen += len(batch)
        step = len(batch) / (STREAM_SERIES_PER_CENTRE * self._count())
        self._progress = min(self._progress + step, STREAM_PROGRESS)
        rng, series = self._stream_generator(self._series_seen), self._moments.standardise(batch)
        if len(centres) < self._count():
            centres += self._start(distinct(series), window, rng, len(centres))
        self._annealing(centres, series, window, FINAL_RATE_SHARE).epoch(self._progress, rng)
        centres = self._moments.restore(centres)
        idle = np.pad(self._idle, (0, len(centres) - len(self._idle))) + len(batch)
        if self._progress < STREAM_PROGRESS:
            dead = np.flatnonzero(idle > STREAM_PATIENCE_PER_CENTRE * len(centres))
            reseed_empty(centres, batch, Metric(window), self._length(), self._keeps_order, dead)
        self._keep(centres, window, batch)
        idle[self.labels_] = 0
        self._idle = idle

    def _start(
        self, series: Series, window: float | None, rng: np.random.Generator, owned: int
    ) -> list[Array]:
        """Standardised centres to add to the ``owned`` ones."""
        count, length = min(self._count() - owned, len(series)), self._length()
        if not isinstance(self.init, str):
            if length is not None:
                raise ValueError("prototype_length must be None when init gives the centres")
            given = check_prototypes(self.init, self._channels())
            if len(given) != self._count():
                raise ValueError(
                    f"init has {len(given)} series, but n_clusters asks for {self._count()}"
                )
            return self._moments.standardise_start(given[owned:])
        if self.init == "k-means++":
            seeds = spread_seeds(series, count, Metric(window, in_double=False), rng, self._n_jobs)
        elif self.init == "random":
            seeds = random_seeds(series, count, rng)
        else:
            raise ValueError(f"init must be 'k-means++', 'random' or arrays, not {self.init!r}")
        return seeds if length is None else [resample(seed, length) for seed in seeds]

    def _annealing(
        self, centres: list[Array], series: Series, window: float | None, final_share: float
    ) -> Annealing:
        rate = check_number(self.learning_rate, "learning_rate")
        return Annealing(centres, series, window, self._neighbourhood(), rate, final_share)

    def _keep(self, centres: list[Array], window: float | None, series: Series) -> None:
        numbers = np.arange(len(centres), dtype=np.intc)
        self._codebook = Codebook(stack_if_equal(centres), numbers, Metric(window))
        found = self._in_chunks(lambda part: np.column_stack(self._nearest(part)), series)
        self.labels_, self.inertia_ = found[:, 0].astype(int), float(found[:, 1].sum())

    def _predict(self, X: Series) -> Array:
        return self._in_chunks(lambda part: self._nearest(part)[0], X).astype(int)

    def _predict_proba(self, X: Series) -> Array:
        def answer(series: Series) -> Array:
            distances = self._distances(series)
            return probabilities(-SHARPNESS * safe_log(distances), distances.argmin(axis=1))

        return self._in_chunks(answer, X)

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> dict[str, Any]:
        return {"n_clusters": 3, "max_epochs": 3}


ensure_checks(PrototypeClusterer, BaseClusterer, INPUT_HOOK)
