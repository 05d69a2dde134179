"""The shape view: what a series looks like, up to warping."""

from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables
from aeon_lvq._elastic.codebooks.relevance import RelevanceCodebook, TrainingOptions
from aeon_lvq._elastic.codebooks.training import fit_codebook
from aeon_lvq._elastic.features import FeatureScaler
from aeon_lvq._elastic.kernels.predictor import WarpingScorer
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, SeriesSpec
from aeon_lvq._elastic.views.relevance import RelevanceView
from aeon_lvq._elastic.views.shape.export import shape_cost, shape_program
from aeon_lvq._elastic.views.shape.extractor import ShapeExtractor
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH


class Size(NamedTuple):
    """The most prototypes of a class and points of a prototype, and what each point has."""

    prototypes: int | None = None
    points: int = MAX_LENGTH
    slopes: bool = True
    relevances: bool = True


# Ever smaller views, for a budget.
SIZES = (
    Size(),
    *(Size(*size) for size in [(16, 64), (8, 48), (5, 32), (3, 32), (2, 32)]),
    Size(3, 32, slopes=False),
    Size(2, 32, slopes=False),
    Size(2, 32, slopes=False, relevances=False),
    *(Size(1, points, slopes=False, relevances=False) for points in (32, 24, 16, 12, 8, 6, 4)),
)
# The slopes of frames are the same in another voice or room, so they go last.
FRAME_SIZES = (
    Size(),
    Size(2),
    *(Size(*size, relevances=False) for size in [(2, 24), (1, 24), (1, 16), (1, 12)]),
    *(Size(1, points, slopes=False, relevances=False) for points in (16, 12, 8, 6, 4)),
)
# Without a budget, prototypes keep the length that the user expects.
FULL_LENGTH_SIZES = (
    Size(),
    *(Size(count) for count in (8, 5, 3, 2)),
    Size(2, slopes=False),
    Size(1, slopes=False),
)


@lru_cache
def gaussian_slope(length: int) -> Array:
    """One side of a Gaussian's derivative, whose width grows with the length."""
    width = max(1, length / 50)
    steps = np.arange(1, int(3 * width) + 1)
    weights = steps * np.exp(-0.5 * (steps / width) ** 2)
    return (weights / (2 * weights @ steps)).astype(np.float32)


@dataclass(frozen=True)
class ShapeView(RelevanceView):
    """Each channel gives ``per_channel`` features: its values, and with 3 its two slopes."""

    per_channel: int
    # The limits of an unfitted view.
    size: Size = SIZES[0]
    # Whether its C abandons no distance, and so always takes the same time.
    every_cell: bool = False

    name = "shape"
    summary = "how closely the series follows a prototype"
    # Standardised features are clipped only against overflow.
    limit = 1e12

    @classmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        features = 3 * spec.channels
        return cls(
            3,
            scaler=FeatureScaler.unfitted(features),
            codebook=RelevanceCodebook.unfitted(features, spec.length, spec.window),
        )

    @property
    def length(self) -> int:
        return self.codebook.prototypes.shape[2]

    @property
    def slope_filter(self) -> Array:
        return gaussian_slope(self.length)[: None if self.per_channel == 3 else 0]

    @property
    def extractor(self) -> ShapeExtractor:
        channels = len(self.scaler.means) // self.per_channel
        return ShapeExtractor(channels, self.length, self.slope_filter)

    def fit(self, features: Array, context: FitContext, rng: np.random.Generator) -> FittedView:
        view = self.rescaled(features)
        seen = context.training_set(view.standardised(features))
        options = TrainingOptions(self.size.relevances, self.per_channel)
        codebook, held_out, margins = fit_codebook(
            view.codebook, seen, context, partial(self._counts, context), options, rng
        )
        return FittedView(replace(view, codebook=codebook, size=Size()), held_out, margins)

    def _counts(self, context: FitContext, sizes: Array) -> list[int]:
        most = self.size.prototypes
        return [min(count, most or count) for count in context.prototype_counts(sizes)]

    def sized(self, size: Size, context: FitContext) -> BudgetCandidate:
        """An unfitted view within ``size``."""
        per_channel, length = 3 if size.slopes else 1, min(self.length, size.points)
        features = per_channel * self.extractor.channels
        view = replace(
            self,
            per_channel=per_channel,
            scaler=FeatureScaler.unfitted(features),
            codebook=RelevanceCodebook.unfitted(features, length, self.codebook.window),
            size=size,
        )
        each = (1 + size.relevances) * (features * length + 1) + context.label_bytes
        n_bytes = 8 * features + view.slope_filter.nbytes
        return BudgetCandidate(view, n_bytes + each * sum(view._counts(context, context.sizes)))

    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        for size in (SIZES, FRAME_SIZES)[self.on_frames]:
            view, n_bytes = candidate = self.sized(size, context)
            assert isinstance(view, ShapeView)
            count = sum(view._counts(context, context.sizes))
            cost = shape_cost(view, count, size.relevances, budget.length, len(context.sizes))
            if n_bytes <= budget.n_bytes and budget.allows(cost):
                return candidate
        return None

    def rescaled(self, features: Array) -> Self:
        scaler = self.scaler.partial_fit(features)
        factors, shifts = scaler.change_from(self.scaler)
        codebook = self.codebook.rescaled(factors[:, np.newaxis], shifts[:, np.newaxis])
        return replace(self, scaler=scaler, codebook=codebook)

    def partial_fit(
        self, features: Array, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        seen = context.training_set(self.standardised(features))
        codebook = self.codebook.partial_fit(
            seen, shares, context.prototype_counts(context.sizes), rng
        )
        return replace(self, codebook=codebook)

    def standardised(self, features: Array) -> Array:
        return self.scaler.transform(features, self.limit).reshape(len(features), -1, self.length)

    def scorer(self) -> WarpingScorer:
        codebook = self.codebook
        return WarpingScorer(
            self.extractor,
            *self.scaler.repeated(self.extractor.size),
            self.limit,
            codebook.prototypes,
            codebook.relevances,
            codebook.labels,
            codebook.metric,
            codebook.metric.radius(self.length),
        )

    def values(self) -> Array:
        """The prototypes without their slopes, in the channel scaler's units."""
        return self.scaler.inverse_transform(self.codebook.prototypes)[:, :: self.per_channel]

    def relevances(self) -> Array:
        """For each value, the mean of its own relevance and those of its slopes."""
        relevances = self.codebook.relevances
        return relevances.reshape(len(relevances), -1, self.per_channel, self.length).mean(axis=2)

    def tables(self) -> Tables:
        return {
            "slope_filter": self.slope_filter,
            **self.scaler.tables(),
            **self.codebook.tables(),
        }

    def cost(self, length: int, n_classes: int) -> Cost:
        relevances = "relevances" in self.codebook.tables()
        return shape_cost(self, len(self.labels), relevances, length, n_classes)

    def program(self, n_classes: int) -> Program:
        return shape_program(self, n_classes)

    def store(self) -> Tree:
        return {
            "length": self.length,
            "slopes": self.per_channel == 3,
            "every_cell": self.every_cell,
            "scaler": self.scaler.store(),
            **self.codebook.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        per_channel = 3 if fields.flag("slopes") else 1
        features, length = per_channel * channels, fields.integer("length", 1, MAX_LENGTH)
        codebook = RelevanceCodebook.restore(fields, features, length, n_classes)
        scaler = FeatureScaler.restore(fields.section("scaler"), features)
        every_cell = fields.has("every_cell") and fields.flag("every_cell")
        return cls(per_channel, scaler=scaler, codebook=codebook, every_cell=every_cell)
