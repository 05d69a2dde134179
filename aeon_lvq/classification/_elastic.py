"""The default classifier."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any, Literal

import numpy as np

from aeon_lvq._elastic import defaults, tuning
from aeon_lvq._elastic.estimator import ElasticMixin
from aeon_lvq._elastic.explanation import Measurement
from aeon_lvq._elastic.fitting import Fitted, ViewChoice, fit_classifier, start_stream
from aeon_lvq._elastic.planning.limits import CHIP_CHANNELS, CHIP_LENGTH, Limits
from aeon_lvq._elastic.view import FitContext, SeriesSpec, View
from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.progress import progress
from aeon_lvq._utils.text import join_first
from aeon_lvq._utils.warning import warn
from aeon_lvq._validation.arguments import (
    check_counts,
    check_flag,
    check_integer,
    check_verbose,
)
from aeon_lvq._validation.series import MAX_LENGTH, MAX_MAGNITUDE
from aeon_lvq.classification._adapting import RAISE_BUDGET
from aeon_lvq.classification._explanation import Explanation, Motif
from aeon_lvq.classification._online import OnlineClassifier


class ElasticLVQClassifier(ElasticMixin, OnlineClassifier):
    """The classifier to start with: a few prototypes in several views, and nothing to tune.

    A *view* is one way to compare a series with a class, and there are four.

    - The *shape* view compares the series' values and slopes with prototypes under DTW.
    - The *motif* view asks which small shapes occur in it, wherever they are.
    - The *texture* view compares statistics of how it moves.
    - The *covariance* view compares how its channels vary together.

    A long series, such as a sound, may first be cut into *frames*, which are short spectra. The
    views of frames are called ``frame_shape``, ``frame_motif`` and ``frame_covariance``.

    Each view gives each class a distance, and the class with the least weighted sum of their
    logarithms wins. The weights are learned on held-out training series, which also calibrate
    ``predict_proba``. Those series also decide which views stay, and how large each is.

    NaN marks a missing value. A gap is interpolated linearly, and NaN at the end of all channels is
    padding, which is cut off. A channel with no value at all is an error.

    ``fit_predict`` and ``fit_predict_proba`` answer for each training series from the views that
    held it out, which costs little more than ``fit``. Benchmark suites use this estimate in place
    of ten more fits.

    Parameters
    ----------
    prototypes_per_class : int, dict or None, default=None
        The most shape prototypes of a class, as one number or by label. Each needs five training
        series. With None, a class gets more prototypes the more the shape view helps. It gets at
        most 3, unless it has 80 series or more. Then it may get one for every 20 series, up to 16.
    window : float or None, default=0.25
        How far DTW may warp, as a fraction of the length. Frames may warp twice as far.
    max_length : int or None, default=128
        The shape view resamples every series to the training set's median length, or to this if it
        is less. On frames the limit is at most 24. The other views compute their statistics on the
        whole series.

        If it is 32 or less and there are at most three channels, the model is made for an 8-bit
        chip. Its tables are then limited to 12 kB, or more if there are over six classes, and its
        tables and code together to the flash of an ATmega328P. Giving ``views``, a budget or
        ``texture=False`` lifts that limit.
    max_epochs : int or None, default=None
        The passes over the training set. Training takes one step for every 32 series. None makes 6
        passes, or as many more as it takes to reach 45 steps. The texture view aims at three
        times as many steps, and a shape view that stands alone trains three times as long.
    texture : bool, default=True
        False keeps only the shape view, which makes the model smaller but less accurate. If
        ``views`` is given, that decides instead.
    views : list of str or None, default=None
        The views to use, from ``"shape"``, ``"motif"``, ``"texture"`` and ``"covariance"``. The
        list must include ``"shape"``. A named view is left out only to meet a budget, or if it is
        the texture and frames alone do better. None tries all four, and keeps those that pay.
    frames : {"auto", True, False, "centre"}, default="auto"
        Whether to use frames. ``"auto"`` tries them on series of 512 points or more, and keeps them
        if held-out series show that they help. ``"centre"`` uses frames, and keeps only the sound
        at the centre of each series. It and ``True`` need series of at least 32 points.
    max_bytes : int or None, default=None
        A budget for ``n_bytes_``. The best of a few models within the budgets is kept. If none
        fits, the error names the least that will do. A model with a budget refuses ``partial_fit``,
        but can ``adapt``.
    max_operations : int or None, default=None
        A budget for ``n_operations_``. To meet it, any view may be left out, even the shape view.
    class_weight : dict, "balanced" or None, default=None
        How much the series of each class count in training. None gives extra weight only to a class
        with under a tenth of the largest one's series, so that it does not vanish. When the views
        are weighed, a class then counts with the square root of its size.
    random_state : int, RandomState or None, default=None
        The same number gives the same model.
    n_jobs : int, default=1
        The number of threads; -1 uses every core. The model does not depend on it.
    verbose : bool, default=False
        Whether to show a progress bar.

    Attributes
    ----------
    prototypes_ : ndarray of shape (n_prototypes, n_channels, length)
        The shape prototypes, in the input's units. Those of frames are spectrograms in decibels,
        with a row for each band of each channel. If no shape view takes part in the decisions, they
        are class averages that are only for show.
    prototype_labels_ : ndarray of shape (n_prototypes,)
        The class of each prototype.
    relevances_ : ndarray of the same shape as ``prototypes_``
        How much a difference counts at each point of each prototype, where 1 is usual.
    band_centres_ : ndarray or None
        For spectrograms, the frequency of each band in cycles a time point. Multiply it by the rate
        to get hertz.
    view_weights_ : dict of str to float
        The weight of each view that the model kept. They sum to 1, unless release 0.1.0 trained the
        model.
    n_bytes_ : int
        The size of the model's tables, which is the same in Python and in C.
    n_operations_ : int
        The most instructions that a Cortex-M4F needs for a series of the training length. The
        exported C usually needs fewer, because it stops measuring a prototype that cannot win. With
        ``max_operations`` it measures them all, and so needs nearly this many.
    history_ : dict of ndarray
        The mean ``"cost"`` and the ``"error"`` on the training series in each epoch.

    See Also
    --------
    AsymmetricGLVQClassifier : The paper's method, which is plain DTW to a few series.
    aeon_lvq.fit_dataset : Train on a dataset, or for a board.
    aeon_lvq.cross_validate : Score on folds that do not leak.

    References
    ----------
    B. J. Jain and D. Schultz, "Asymmetric Learning Vector Quantization for Efficient
    Nearest Neighbor Classification in Dynamic Time Warping Spaces", 2017.

    Examples
    --------
    >>> from aeon.datasets import load_gunpoint
    >>> model = ElasticLVQClassifier(random_state=0).fit(*load_gunpoint("train"))
    >>> model.score(*load_gunpoint("test")) > 0.97
    True
    >>> model.prototypes_.shape[1:]
    (1, 128)
    """

    _tags = {"capability:train_estimate": True}

    def __init__(
        self,
        prototypes_per_class: int | dict[Any, int] | None = None,
        *,
        window: float | None = 0.25,
        max_length: int | None = 128,
        max_epochs: int | None = None,
        texture: bool = True,
        views: Sequence[str] | None = None,
        frames: bool | Literal["auto", "centre"] = "auto",
        max_bytes: int | None = None,
        max_operations: int | None = None,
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
        self.views = views
        self.frames = frames
        self.max_bytes = max_bytes
        self.max_operations = max_operations
        self.class_weight = class_weight
        self.random_state = random_state
        self.n_jobs = n_jobs
        self.verbose = verbose
        super().__init__()

    @property
    def relevances_(self) -> Array:
        self._check_is_fitted()
        relevances, frames = self._model.shape.relevances(), self._model.shape_frames
        if not frames:
            return relevances
        # A coefficient spans all bands, so these share the mean relevance of their moment.
        by_input = relevances.reshape(len(relevances), frames.inputs, frames.coefficients, -1)
        return by_input.mean(axis=2).repeat(frames.bands, axis=1)

    @property
    def _sharpness(self) -> float:  # type: ignore[override]
        return self._model.sharpness

    def _kinds(self) -> list[type[View]]:
        """The views to consider, with the shape view first."""
        shape, names = next(iter(VIEWS)), self.views
        has_texture = check_flag(self.texture, "texture")
        if names is None:
            return list(VIEWS.values()) if has_texture else [VIEWS[shape]]
        if not isinstance(names, list | tuple) or not all(str(name) in VIEWS for name in names):
            raise ValueError(f"views must be None or a list from {list(VIEWS)}, not {names!r}")
        if shape not in names:
            raise ValueError(f"views must include {shape!r}, which has the prototypes")
        if "texture" in names and not has_texture:
            warn("views names 'texture', so texture=False is ignored; take it out of views instead")
        return [kind for name, kind in VIEWS.items() if name in names]

    def _choice(self, spec: SeriesSpec) -> ViewChoice:
        return ViewChoice(self._kinds(), self._check_frames(spec), self.views is not None)

    def _limits(self, spec: SeriesSpec) -> Limits:
        given = super()._limits(spec)
        is_small = (spec.max_length or np.inf) <= CHIP_LENGTH and spec.channels <= CHIP_CHANNELS
        if is_small and self.views is None and self.texture and not given.budget.is_bounded:
            return Limits.of_small_chip(self.n_classes_, spec.median_length)
        return given

    def _prototype_counts(self, class_sizes: Array, streaming: bool) -> list[int]:
        most = None
        if self.prototypes_per_class is not None:
            given = self.prototypes_per_class
            most = np.array(check_counts(given, self.classes_, strict=not streaming))
        return defaults.prototype_counts(class_sizes, most, streaming)

    def _context(self, labels: Array, weights: Array, streaming: bool) -> FitContext:
        """``weights`` are those that ``class_weight`` gives the series."""
        sizes, priors = self._class_sizes, np.bincount(labels, weights, self.n_classes_)
        if self.class_weight is None:
            weights, priors = defaults.series_weights(labels, sizes), defaults.class_priors(sizes)
        counts = partial(self._prototype_counts, streaming=streaming)
        return FitContext(labels, weights, sizes, counts, priors=priors)

    def _fit(self, X: Series, y: Array) -> None:
        self._fit_views(X, y)

    def _fit_predict(self, X: Series, y: Array, **options: Any) -> Array:
        if "cv_size" in options:
            return super()._fit_predict(X, y, **options)
        chances = self._fit_predict_proba(X, y, **options)
        return self.classes_[chances.argmax(axis=1)]

    def _fit_predict_proba(self, X: Series, y: Array, **options: Any) -> Array:
        """aeon's ``cv_size`` still asks for a real cross-validation."""
        if "cv_size" in options:
            return super()._fit_predict_proba(X, y, **options)
        if options:
            raise TypeError(
                f"fit_predict takes only cv_size, not {', '.join(options)}; to hold out groups, "
                "use aeon_lvq.cross_validate"
            )
        fitted = self._fit_views(X, y)
        with one_blas_thread():
            return fitted.estimate()

    def _fit_views(self, X: Series, y: Array) -> Fitted:
        labels = self._encode(y)
        weights, rng = self._begin(labels)
        spec = self._series_spec(X, labels)
        choice, epochs = self._choice(spec), None
        if self.max_epochs is not None:
            epochs = check_integer(self.max_epochs, "max_epochs", 0)
        limits = self._limits(spec)
        verbose = check_verbose(self.verbose)
        with progress(1, type(self).__name__, verbose) as advance, one_blas_thread():
            context = replace(
                self._context(labels, weights, streaming=False),
                epochs=epochs,
                alone=len(choice.kinds) == 1,
                fixed_counts=self.prototypes_per_class is not None,
                n_jobs=self._n_jobs,
                advance=advance,
            )
            fitted = fit_classifier(spec, choice, limits, context, rng)
        self._model = fitted.model
        self._keep_history(fitted.margins, weights)
        self._measure_typical(X, labels)
        return fitted

    def _keep_history(self, margins: Array, weights: Array) -> None:
        shares = weights / weights.sum()
        self.history_ = {
            "cost": np.array(
                [(np.logaddexp(0, tuning.LOSS_SLOPE * m) * shares).sum() for m in margins], "f4"
            ),
            "error": np.array([shares[m > 0].sum() for m in margins], "f4"),
        }

    def _learn_batch(self, batch: TrainingSet, shares: Array, rng: np.random.Generator) -> None:
        for name, most in self._budgets().items():
            if most is not None:
                raise ValueError(
                    f"partial_fit cannot keep to {name}, as a stream makes tables finer and "
                    f"classes more; use adapt, call fit on all the series, or set {name}=None"
                )
        context = self._context(batch.labels, batch.weights, streaming=True)
        with one_blas_thread():
            if not self.is_fitted:
                spec = self._series_spec(batch.series, batch.labels)
                self._model = start_stream(spec, self._choice(spec), context, rng)
                self.history_ = {"cost": np.zeros(0), "error": np.zeros(0)}
            self._model = self._model.partial_fit(batch.series, context, shares, rng)

    def _adapt(self, examples: TrainingSet, rng: np.random.Generator) -> None:
        self._model = self._model.adapted(examples, rng)

    def _check_room(self, new_classes: list[Any]) -> None:
        if excess := self._exceeded_budget():
            raise ValueError(
                f"with the new class {join_first(map(repr, new_classes))} the model "
                + excess
                + RAISE_BUDGET
            )

    def _relabel(self, places: Array) -> None:
        self._model = self._model.renumbered(places, self.n_classes_)

    def _winners(self, series: Series) -> Array:
        return self._model.predictor.winners(Collection(series))

    def _unchecked_winner(self, x: Any) -> int:
        return self._model.predictor.winner(x, MAX_LENGTH, MAX_MAGNITUDE) if self.is_fitted else -1

    def _novelty_distances(self, series: Series) -> tuple[Array, Array]:
        scores = self._model.scores(series)
        nearest = self._model.distances(scores).argmin(axis=1)
        distances = scores.combined(self._model.novelty_powers)
        return self._codebook.labels[nearest], distances[np.arange(len(nearest)), nearest]

    def _novelty_distances_by_class(self, series: Series) -> Array:
        distances = self._model.scores(series).combined(self._model.novelty_powers)
        return least_by_class(distances, self._codebook.labels, self.n_classes_)

    def _explain(self, x: Array) -> Explanation:
        measured = Measurement(self._model, x)
        winner, rival = self._matches(measured.distances, measured.decompose)
        motifs = self._motifs(x, *self._codebook.labels[[winner.index, rival.index]])
        return Explanation(x, winner, rival, motifs, measured.spectrogram)

    def _motifs(self, x: Array, winner: int, rival: int) -> tuple[Motif, ...]:
        model, motifs = self._model, []
        scaler = model.channel_scaler
        for view, weight in zip(model.views, model.weights, strict=True):
            for match in view.matches(scaler, x, winner, rival):
                if match.share:
                    values = scaler.inverse_transform(match.values[np.newaxis])[match.channel]
                    place = match.channel, match.start, match.start + len(values)
                    motifs.append(Motif(*place, values, weight * match.share, match.present))
        return tuple(sorted(motifs, key=lambda motif: -motif.share))

    @classmethod
    def _get_test_params(cls, parameter_set: str = "default") -> dict[str, Any]:
        return {"max_epochs": 3}
