"""The elastic model as a whole: a lens, and a list of views with weights."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._elastic.lens import MAX_SCALED, Lens
from aeon_lvq._elastic.tables import Tables, count_bytes, indices
from aeon_lvq._elastic.view import Lesson, View
from aeon_lvq._elastic.views.shape import ShapeView
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.judge import Judge

LEAST_WEIGHT = 1e-6


class Verdict(NamedTuple):
    """Each view's word on each series and each of the first view's prototypes."""

    descriptions: Array  # the first view's
    distances: Array  # the first view's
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

    lens: Lens
    views: tuple[View, ...]
    weights: tuple[float, ...]
    sharpness: float
    adaptive: bool

    @classmethod
    def weighted(cls, lens: Lens, views: Sequence[View], weights: Array, adaptive: bool) -> Self:
        """With the odds of a class at ``exp(-weights @ scores)``."""
        total = float(weights.sum())
        shares = np.maximum(weights / total, LEAST_WEIGHT)
        return cls(lens, tuple(views), tuple(shares.tolist()), total, adaptive)

    @property
    def lead(self) -> ShapeView:
        """The view whose prototypes stand for the model."""
        assert isinstance(self.views[0], ShapeView)
        return self.views[0]

    @cached_property
    def judge(self) -> Judge:
        scorers = [view.scorer() for view in self.views]
        return Judge(self.lens.offsets, self.lens.scales, MAX_SCALED, scorers, self.weights)

    def verdict(self, series: Series) -> Verdict:
        descriptions, scores = self.judge.look(Collection(series))
        distances = self.lead.book.codebook.distances(descriptions).astype(float)
        return Verdict(descriptions, distances, scores.take(self.lead.labels, axis=2))

    @property
    def novelty_powers(self) -> list[float]:
        return [view.novelty_power for view in self.views]

    def stepped(
        self, series: Series, lesson: Lesson, shares: Array, rng: np.random.Generator
    ) -> Self:
        """After one batch of a stream, which has these ``shares`` in young classes' averages."""
        lens = self.lens.awakened(series) if self.adaptive else self.lens

        def step(view: View) -> View:
            descriptions = lens.describe(view.describer, series)
            scaled = view.rescaled(descriptions) if self.adaptive else view
            return scaled.stepped(descriptions, lesson, shares, rng)

        return replace(self, lens=lens, views=tuple(map(step, self.views)))

    def renumbered(self, places: Array, n_classes: int) -> Self:
        """With class c as ``places[c]``, among ``n_classes``."""
        return replace(self, views=tuple(view.renumbered(places, n_classes) for view in self.views))

    def n_bytes(self, n_classes: int) -> int:
        """The size of all the tables on a device."""
        return shared_bytes(len(self.lens.offsets), n_classes) + sum(map(view_bytes, self.views))

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "judge"}
