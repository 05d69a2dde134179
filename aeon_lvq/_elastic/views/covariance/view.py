"""The covariance view: how large each channel is, and how the channels move together."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.view import Budget, SeriesSpec
from aeon_lvq._elastic.views.covariance.export import covariance_cost, covariance_program
from aeon_lvq._elastic.views.covariance.extractor import CovarianceExtractor
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# The pairs grow with the square of the channels. Beyond this many, only near channels are paired.
MAX_PAIRS = 256
MAX_SPANS = 64


@dataclass(frozen=True)
class CovarianceView(MahalanobisView):
    """Channels up to ``reach`` places apart are paired. Each also gives ``spans`` means in time."""

    channels: int
    spans: int
    reach: int

    name = "covariance"
    summary = "how large the channels are, and how they move together"
    least_unit = 8

    @classmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        channels = spec.channels
        pairs = np.arange(channels - 1, 0, -1).cumsum()
        reach = min(max(int((pairs <= MAX_PAIRS).sum()), 1), channels - 1)
        spans = tuning.SPANS if spec.frames else 0
        return cls(channels, spans, reach, shrinkage=tuning.COVARIANCE_SHRINKAGE)

    def for_budget(self, budget: Budget) -> Self:
        """Where time is short, spans stand in for the shape view."""
        return replace(self, spans=tuning.SPANS) if budget.is_timed else self

    @property
    def all_features(self) -> CovarianceExtractor:
        return CovarianceExtractor(self.channels, self.spans, self.reach)

    @property
    def pairs(self) -> Array:
        """The two channels of each pair, in the order of the features."""
        first, apart = np.divmod(np.arange(self.channels * self.reach), self.reach or 1)
        return np.column_stack([first, first + apart + 1])[first + apart + 1 < self.channels]

    def units(self) -> Array:
        """A unit for each channel's level and spreads, for its spans, and for each pair."""
        own = 2 * np.arange(self.channels)[:, np.newaxis] + (np.arange(3 + self.spans) >= 3)
        return np.append(own, 2 * self.channels + np.arange(len(self.pairs)).repeat(3))

    def feature_channels(self) -> Array:
        own = np.tile(np.arange(self.channels).repeat(3 + self.spans), (2, 1))
        return np.hstack([own, self.pairs.T.repeat(3, axis=1)])

    def feature_cost(self, kept: Array, length: int) -> Cost:
        return covariance_cost(self, kept, length)

    def program(self, n_classes: int) -> Program:
        return covariance_program(self, n_classes)

    def store_features(self) -> Tree:
        return {"spans": self.spans, "reach": self.reach}

    @classmethod
    def restore_features(cls, fields: Fields, channels: int) -> Self:
        spans = fields.integer("spans", 0, MAX_SPANS)
        return cls(channels, spans, fields.integer("reach", 0, min(channels - 1, MAX_PAIRS)))
