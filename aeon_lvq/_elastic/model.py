"""The elastic model as a whole: the scaling of its channels, and a list of weighted views."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._device.tables import Tables, count_bytes, indices
from aeon_lvq._elastic.channels import MAX_SCALED, ChannelScaler
from aeon_lvq._elastic.kernels.predictor import Predictor
from aeon_lvq._elastic.view import FitContext, View
from aeon_lvq._elastic.views.shape import ShapeView
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.collection import Collection

LEAST_WEIGHT = 1e-6


class ViewScores(NamedTuple):
    """What each view measures between each series and each shape prototype."""

    features: Array  # the shape view's
    distances: Array  # the shape view's
    scores: Array  # the other views', for the prototype's class

    def combined(self, weights: Sequence[float]) -> Array:
        """The product of the views' distances, each to the power of its weight."""
        logs = sum(weight * each for weight, each in zip(weights[1:], self.scores, strict=True))
        return self.distances ** weights[0] * np.exp(logs)


def shared_bytes(channels: int, n_classes: int) -> int:
    """A device holds three floats for each channel's scaling, and one for each class's novelty."""
    return 4 * (3 * channels + n_classes)


def device_tables(view: View) -> Tables:
    """What the C header holds of a view, and so what ``n_bytes`` counts."""
    return {**view.tables(), "labels": indices(view.labels)}


def view_bytes(view: View) -> int:
    return count_bytes(device_tables(view))


@dataclass(frozen=True)
class ElasticModel:
    """The odds of a class are its combined distance to the power ``-sharpness``.

    It is ``adaptive`` if it began as a stream, whose scaling must follow the data.
    """

    channel_scaler: ChannelScaler
    views: tuple[View, ...]
    weights: tuple[float, ...]
    sharpness: float
    adaptive: bool

    @classmethod
    def weighted(
        cls, channel_scaler: ChannelScaler, views: Sequence[View], weights: Array, adaptive: bool
    ) -> Self:
        """With the odds of a class at ``exp(-weights @ scores)``."""
        total = float(weights.sum())
        shares = np.maximum(weights / total, LEAST_WEIGHT)
        return cls(channel_scaler, tuple(views), tuple(shares.tolist()), total, adaptive)

    @property
    def shape(self) -> ShapeView:
        """The view whose prototypes stand for the model."""
        assert isinstance(self.views[0], ShapeView)
        return self.views[0]

    @cached_property
    def predictor(self) -> Predictor:
        scorers = [view.scorer() for view in self.views]
        return Predictor(
            self.channel_scaler.offsets,
            self.channel_scaler.scales,
            MAX_SCALED,
            scorers,
            self.weights,
        )

    def scores(self, series: Series) -> ViewScores:
        features, scores = self.predictor.scores(Collection(series))
        distances = self.shape.codebook.distances(features).astype(float)
        return ViewScores(features, distances, scores.take(self.shape.labels, axis=2))

    @property
    def novelty_powers(self) -> list[float]:
        return [view.novelty_power for view in self.views]

    def partial_fit(
        self, series: Series, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream. For ``shares``, see `View.partial_fit`."""
        channel_scaler = (
            self.channel_scaler.with_new_scales(series) if self.adaptive else self.channel_scaler
        )

        def step(view: View) -> View:
            features = channel_scaler.extract(view.extractor, series)
            scaled = view.rescaled(features) if self.adaptive else view
            return scaled.partial_fit(features, context, shares, rng)

        return replace(self, channel_scaler=channel_scaler, views=tuple(map(step, self.views)))

    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c as ``places[c]``, among ``n_classes``."""
        return replace(self, views=tuple(view.renumbered(places, n_classes) for view in self.views))

    def n_bytes(self, n_classes: int) -> int:
        """The size of all the tables on a device."""
        return shared_bytes(len(self.channel_scaler.offsets), n_classes) + sum(
            map(view_bytes, self.views)
        )

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "predictor"}
