"""The covariance view: how large each channel is, and how the channels move together."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._elastic.view import SeriesSpec
from aeon_lvq._elastic.views.covariance.extractor import CovarianceExtractor
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._validation.fields import Fields, Tree

# The pairs grow with the square of the channels. Beyond this many, only near channels are paired.
MAX_PAIRS = 256
FRAME_SPANS = 8
MAX_SPANS = 64


@dataclass(frozen=True)
class CovarianceView(MahalanobisView):
    """Channels up to ``reach`` places apart are paired. Each also gives ``spans`` means in time."""

    channels: int
    spans: int
    reach: int

    name = "covariance"
    summary = "how large the channels are, and how they move together"
    prior_weight = 0.5
    least_unit = 8

    @classmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        channels = spec.channels
        pairs = np.arange(channels - 1, 0, -1).cumsum()
        reach = min(max(int((pairs <= MAX_PAIRS).sum()), 1), channels - 1)
        if spec.on_frames:
            return cls(channels, FRAME_SPANS, reach, shrinkage=0.2)
        return cls(channels, 0, reach, shrinkage=0.05)

    @property
    def all_features(self) -> CovarianceExtractor:
        return CovarianceExtractor(self.channels, self.spans, self.reach)

    def store_features(self) -> Tree:
        return {"spans": self.spans, "reach": self.reach}

    @classmethod
    def restore_features(cls, fields: Fields, channels: int) -> Self:
        spans = fields.integer("spans", 0, MAX_SPANS)
        return cls(channels, spans, fields.integer("reach", 0, min(channels - 1, MAX_PAIRS)))
