"""The elastic model as a whole: the scaling of its channels, and a list of weighted views."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.tables import (
    Tables,
    count_bytes,
    indices,
    restore_table,
    rounded,
    store_tables,
)
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.codebooks.personal import fixed_weight
from aeon_lvq._elastic.codebooks.scatter import MEMORY
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.frames.export import frames_cost
from aeon_lvq._elastic.kernels.predictor import Predictor, Scorer
from aeon_lvq._elastic.view import FitContext, SeriesSpec, View
from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._elastic.views.shape import ShapeView
from aeon_lvq._elastic.weighting import fit_biases, fit_weights
from aeon_lvq._kernels.arrays import Array, Series, chunks
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.scores import safe_log
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH

LEAST_WEIGHT = 1e-6
# Within these, no power of a view's distance overflows.
MAX_WEIGHT, MAX_BIAS = 2.0, 100.0

CALL = price(100, 3000, 6000)
CLASS = price(100, 2636, 3571)
CHECK_CHANNEL = price(20, 350, 600)
CHECK_POINT = price(9, 10, 40)


class ViewScores(NamedTuple):
    """What each view measures between each series and each shape prototype."""

    features: Array  # the shape view's
    distances: Array  # the shape view's
    scores: Array  # the other views', for the prototype's class

    def combined(self, weights: Sequence[float], biases: Array | float = 0) -> Array:
        """The product of the views' distances, each to the power of its weight."""
        logs = sum(weight * each for weight, each in zip(weights[1:], self.scores, strict=True))
        return self.distances ** weights[0] * np.exp(logs + biases)


def shared_bytes(channels: int, n_classes: int, frames: Frames | None) -> int:
    """A device holds three floats for each channel's scaling, and one for each class's novelty."""
    framing = count_bytes(frames.tables()) + 8 * len(frames.scaler.scales) if frames else 0
    return 4 * (3 * channels + n_classes) + framing


def shared_cost(channels: int, length: int, n_classes: int, frames: Frames | None) -> Cost:
    """Of checking the series, making its frames, and turning the views' scores into an answer."""
    cost = CALL + CLASS * n_classes + channels * (CHECK_CHANNEL + CHECK_POINT * length)
    return cost + frames_cost(frames, length) if frames else cost


def device_tables(view: View) -> Tables:
    """What the C header holds of a view, and so what ``n_bytes`` counts."""
    return {**view.tables(), "labels": indices(view.labels)}


def view_bytes(view: View) -> int:
    return count_bytes(device_tables(view))


@dataclass(frozen=True)
class ElasticModel:
    """The odds of a class are its combined distance to the power ``-sharpness``.

    The first view is a shape view. If its weight is 0, it is there only to be looked at: a device
    does not hold it. ``biases`` are added to the classes' log distances. ``length`` is the median
    of the training series', if known. The model is ``adaptive`` if it began as a stream, whose
    scaling must follow the data until it is adapted. Of a person's examples, the views that do not
    adapt have ``judged`` some, and made ``mistakes``.
    """

    channel_scaler: ChannelScaler
    views: tuple[View, ...]
    weights: tuple[float, ...]
    sharpness: float
    adaptive: bool
    frames: Frames | None = None
    biases: Array | None = None
    length: int | None = None
    judged: float = 0.0
    mistakes: float = 0.0

    @classmethod
    def weighted(
        cls,
        spec: SeriesSpec,
        frames: Frames | None,
        views: Sequence[View],
        weights: Array,
        biases: Array | None = None,
        adaptive: bool = False,
    ) -> Self:
        """With the odds of a class at ``exp(-weights @ scores - biases)``."""
        model = cls(
            spec.channel_scaler, tuple(views), (), 1.0, adaptive, frames, biases, spec.median_length
        )
        return model._reweighted(weights)

    @property
    def shape(self) -> ShapeView:
        """The view whose prototypes stand for the model."""
        assert isinstance(self.views[0], ShapeView)
        return self.views[0]

    @property
    def shape_frames(self) -> Frames | None:
        """The frames, if the prototypes are made of them."""
        return self.frames if self.shape.on_frames else None

    @property
    def deciding_views(self) -> list[tuple[View, float]]:
        """Those that have a weight, and so are on a device."""
        return [each for each in zip(self.views, self.weights, strict=True) if each[1]]

    @property
    def sees_samples(self) -> bool:
        """Whether it needs more of a series than its frames."""
        return not all(view.on_frames for view, _ in self.deciding_views)

    def scaler_of(self, view: View) -> ChannelScaler:
        return self.frames.scaler if self.frames and view.on_frames else self.channel_scaler

    @cached_property
    def predictor(self) -> Predictor:
        scorers: list[Scorer] = [view.scorer() for view in self.views]
        for scorer, view in zip(scorers, self.views, strict=True):
            scorer.on_frames = view.on_frames
        raw, framed = ([s.extractor for s in scorers if s.on_frames == on] for on in (False, True))
        frames = (self.frames.transform, self.frames.scaler.scaling(framed)) if self.frames else ()
        scaling = self.channel_scaler.scaling(raw, *frames)
        return Predictor(scaling, scorers, self.weights, self.biases)

    def scores(self, series: Series) -> ViewScores:
        features, scores = self.predictor.scores(Collection(series))
        distances = self.shape.codebook.distances(features).astype(float)
        return ViewScores(features, distances, scores.take(self.shape.labels, axis=2))

    @property
    def prototype_biases(self) -> Array:
        labels = self.shape.labels
        return np.zeros(len(labels)) if self.biases is None else self.biases[labels].astype(float)

    def distances(self, scores: ViewScores) -> Array:
        """The combined distance to each prototype, of which the least decides."""
        return scores.combined(self.weights, self.prototype_biases)

    @property
    def novelty_powers(self) -> list[float]:
        return [
            view.novelty_power * bool(w) for view, w in zip(self.views, self.weights, strict=True)
        ]

    def partial_fit(
        self, series: Series, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream. For ``shares``, see `View.partial_fit`."""
        model = self
        if self.adaptive:
            model = replace(model, channel_scaler=self.channel_scaler.with_new_scales(series))
        inputs = model._inputs(series, self.views)
        if self.adaptive and self.frames and True in inputs:
            scaler = self.frames.scaler.with_new_scales(inputs[True])
            model = replace(model, frames=replace(self.frames, scaler=scaler))

        def step(view: View) -> View:
            features = model._extract(view, inputs)
            scaled = view.rescaled(features) if self.adaptive else view
            return scaled.partial_fit(features, context, shares, rng)

        if self.biases is not None:
            # They were measured for the prototypes of the fit, which the stream replaces.
            kept = max(1 - len(series) / min(context.sizes.sum(), MEMORY), 0)
            model = replace(model, biases=rounded(kept * self.biases))
        return replace(model, views=tuple(map(step, self.views)))

    def _inputs(self, series: Series, views: Sequence[View]) -> dict[bool, Series]:
        """What these views see, by their ``on_frames``."""
        inputs = {False: series}
        if self.frames and any(view.on_frames for view in views):
            inputs[True] = self.frames.series(self.frames.cut(self.channel_scaler, series))
        return inputs

    def _extract(self, view: View, inputs: dict[bool, Series]) -> Array:
        return self.scaler_of(view).extract(view.extractor, inputs[view.on_frames])

    def features(self, series: Series, views: Sequence[View]) -> list[Array]:
        """The features of the series in each of these views, before they are standardised."""
        inputs = self._inputs(series, views)
        return [self._extract(view, inputs) for view in views]

    @property
    def vector_views(self) -> list[MahalanobisView]:
        """The views whose prototypes a device can move."""
        return [view for view in self.views if isinstance(view, MahalanobisView)]

    @property
    def _fixed_weight(self) -> float:
        personal = self.vector_views[0].codebook.personal if self.vector_views else None
        return fixed_weight(personal.counts, self.judged, self.mistakes) if personal else 1.0

    def _judging(self, examples: TrainingSet, moving: Array) -> Self:
        """With a record of how the views that do not move answer the examples of their classes."""
        if not (weights := np.where(moving, 0, self.weights)).any():
            return self
        parts = [self.scores(examples.series[part]) for part in chunks(examples.series)]
        nearest = np.concatenate(
            [part.combined(weights / weights.sum()).argmin(axis=1) for part in parts]
        )
        judged = examples.weights * np.isin(examples.labels, self.shape.labels)
        mistakes = float(judged @ (self.shape.labels[nearest] != examples.labels))
        return replace(
            self, judged=self.judged + float(judged.sum()), mistakes=self.mistakes + mistakes
        )

    def adapted(self, examples: TrainingSet, rng: np.random.Generator) -> Self:
        """For one person. Beside views that a device can move, the others only lose weight."""
        moving = np.array(
            [isinstance(v, MahalanobisView) or not self.vector_views for v in self.views]
        )
        labels, views = examples.labels, []
        features = self.features(examples.series, self.views)
        for view, rows, moves in zip(self.views, features, moving, strict=True):
            if (used := moves | ~np.isin(labels, self.shape.labels)).any():
                view = view.adapted(rows[used], labels[used], examples.weights[used], rng)
            views.append(view)
        model = replace(self._judging(examples, moving), views=tuple(views), adaptive=False)
        weights = np.where(moving, 1, model._fixed_weight / self._fixed_weight) * self.weights
        return model._reweighted(self.sharpness * weights)

    def recalibrated(self, examples: TrainingSet) -> Self:
        """With the weights and the biases that suit these series best, starting from its own."""
        series, labels, n_classes = examples.series, examples.labels, self.shape.labels.max() + 1
        parts = [self.scores(series[part]) for part in chunks(series)]
        logs = np.concatenate([[safe_log(part.distances), *part.scores] for part in parts], axis=1)
        scores = np.array([least_by_class(each, self.shape.labels, n_classes) for each in logs])
        scores, decides = np.nan_to_num(scores, posinf=MAX_BIAS), np.array(self.weights) > 0
        weights = self.sharpness * np.array(self.weights)
        weights[decides] = fit_weights(
            scores[decides], labels, examples.weights, weights[decides] / tuning.SHARPNESS
        )
        if self.biases is None:
            return self._reweighted(weights)
        costs = np.tensordot(weights, scores, 1) + self.sharpness * self.biases[:n_classes]
        biases = self.biases.copy()
        biases[:n_classes] += fit_biases(costs, labels, examples.weights) / self.sharpness
        return replace(self, biases=biases)._reweighted(weights)

    def _reweighted(self, weights: Array) -> Self:
        """With the odds of a class at ``exp(-weights @ scores)``, and biases of the same effect."""
        total, biases = float(weights.sum()), self.biases
        shares = tuple((np.maximum(weights / total, LEAST_WEIGHT) * (weights > 0)).tolist())
        if biases is not None:
            biases = rounded((biases * self.sharpness / total).clip(-MAX_BIAS, MAX_BIAS))
        return replace(self, weights=shares, sharpness=total, biases=biases)

    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c as ``places[c]``, among ``n_classes``."""
        views, biases = tuple(view.renumbered(places, n_classes) for view in self.views), None
        if self.biases is not None:
            biases = np.bincount(places, self.biases, n_classes).astype(np.float32)
        return replace(self, views=views, biases=biases)

    def tables(self) -> Tables:
        return {} if self.biases is None else {"biases": self.biases}

    def n_bytes(self, n_classes: int) -> int:
        """The size of all the tables on a device."""
        shared = shared_bytes(len(self.channel_scaler.offsets), n_classes, self.frames)
        views = sum(view_bytes(view) for view, _ in self.deciding_views)
        return shared + count_bytes(self.tables()) + views

    def cost(self, length: int, n_classes: int) -> Cost:
        """Of one prediction on a device, for a series of this length."""
        frames, channels = self.frames, len(self.channel_scaler.offsets)
        lengths = {False: length, True: frames.count(length) if frames else 0}
        views = sum(
            view.cost(lengths[view.on_frames], n_classes) for view, _ in self.deciding_views
        )
        return shared_cost(channels, length, n_classes, frames) + views

    def store(self) -> Tree:
        return {
            "sharpness": self.sharpness,
            **self.channel_scaler.store(),
            "adaptive": self.adaptive,
            "length": self.length,
            "examples": {"judged": self.judged, "mistakes": self.mistakes} if self.judged else None,
            "frames": self.frames and self.frames.store(),
            **store_tables(self.tables()),
            "views": {
                view.key: {"weight": float(weight), **view.store()}
                for view, weight in zip(self.views, self.weights, strict=True)
            },
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int) -> Self:
        """From a model file's tree, which is not checked yet."""
        channel_scaler, adaptive = ChannelScaler.restore(fields, channels), fields.flag("adaptive")
        frames = (
            Frames.restore(fields.section("frames"), channels) if fields.has("frames") else None
        )
        stored, views, weights = fields.section("views"), [], []
        for key in sorted(stored.values, key=lambda key: "shape" not in key):
            name, part = key.removeprefix("frame_"), stored.section(key)
            if name not in VIEWS:
                raise ValueError(f"this release has no view {key[:50]!r}; upgrade aeon-lvq")
            stored.require(name == key or frames, key, "come with frames")
            inputs = len(frames.scaler.scales) if frames and name != key else channels
            view = VIEWS[name].restore(part, inputs, n_classes, adaptive)
            views.append(replace(view, on_frames=name != key))
            known = np.isin(view.labels, views[0].labels).all()
            part.require(known, "labels", "name only classes of the shape view")
            is_shown_only = len(views) == 1 < len(stored.values) and part.values.get("weight") == 0
            weights.append(part.number("weight", 0 if is_shown_only else LEAST_WEIGHT, MAX_WEIGHT))
        shapes = sum(isinstance(view, ShapeView) for view in views)
        fields.require(shapes == 1, "views", "have one shape view")
        biases = None
        if fields.has("biases"):
            biases = restore_table(fields, "biases", (n_classes,), -MAX_BIAS, MAX_BIAS)
        length = fields.integer("length", 1, MAX_LENGTH) if fields.has("length") else None
        record = []
        if fields.has("examples"):
            record = [
                fields.section("examples").number(k, 0, MAX_COUNT) for k in ("judged", "mistakes")
            ]
        sharpness = fields.number("sharpness", 5e-324, 1e6)
        return cls(
            channel_scaler,
            tuple(views),
            tuple(weights),
            sharpness,
            adaptive,
            frames,
            biases,
            length,
            *record,
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "predictor"}
