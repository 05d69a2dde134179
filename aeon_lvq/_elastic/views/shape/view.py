"""The shape view: what a series looks like, up to warping."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import Cost, operations
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables
from aeon_lvq._elastic.codebooks.relevance import RelevanceCodebook, TrainingOptions
from aeon_lvq._elastic.codebooks.training import fit_codebook
from aeon_lvq._elastic.features import OUTLIER, FeatureScaler, usual_range
from aeon_lvq._elastic.kernels.predictor import WarpingScorer
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, SeriesSpec
from aeon_lvq._elastic.views.relevance import RelevanceView
from aeon_lvq._elastic.views.shape.export import shape_cost, shape_program
from aeon_lvq._elastic.views.shape.extractor import ShapeExtractor
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH

MAX_LIMIT = 1e12


class Size(NamedTuple):
    """The most prototypes of a class and points of a prototype, and what each point has."""

    prototypes: int | None = None
    points: int = MAX_LENGTH
    slopes: bool = True
    relevances: bool = True


# The prototypes of a model that decides without them.
SHOWN_SIZE = Size(1, 32, slopes=False, relevances=False)
# Ever smaller views. Unless a budget is too small for that, they keep the length that users expect.
FULL_LENGTH_SIZES = (*map(Size, (None, 8, 5, 3, 2, 1)), Size(1, slopes=False))
SHORTENED_SIZES = (
    *(Size(*size) for size in [(8, 48), (5, 32), (3, 32), (2, 32)]),
    *(Size(*size, relevances=False) for size in [(2, 32), (1, 32), (1, 16)]),
    *(Size(1, points, slopes=False, relevances=False) for points in (32, 24, 16, 12, 8, 6, 4)),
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
    size: Size = FULL_LENGTH_SIZES[0]
    # Whether its C abandons no distance, and so always takes the same time.
    every_cell: bool = False
    # Where the standardised features are clipped. A stream's are clipped only against overflow.
    limit: float = MAX_LIMIT

    name = "shape"
    summary = "how closely the series follows a prototype"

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
        view = self._scaled_for(features, context.labels)
        seen = context.training_set(view.standardised(features))
        options = TrainingOptions(self.size.relevances, self.per_channel)
        codebook, held_out, margins = fit_codebook(
            view.codebook, seen, context, partial(self._counts, context), options, rng
        )
        return FittedView(replace(view, codebook=codebook, size=Size()), held_out, margins)

    def _scaled_for(self, features: Array, labels: Array) -> Self:
        """Standardised without the outliers, and clipped where the values' outliers begin."""
        values = features.reshape(len(features), -1, self.length)
        low, high = usual_range(values, labels)
        scaler = self.scaler.partial_fit(values.clip(low, high).reshape(features.shape))
        reaches = np.maximum(high[:, 0] - scaler.means, scaler.means - low[:, 0]) * scaler.gains
        limit = np.float32(np.clip(reaches[:: self.per_channel].max(), OUTLIER, MAX_LIMIT))
        return replace(self, scaler=scaler, limit=float(limit))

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

    def first_within(
        self, sizes: Iterable[Size], budget: Budget, context: FitContext
    ) -> BudgetCandidate | None:
        """Under a budget of time its C measures every cell, so that the time is known."""
        for size in sizes:
            view, n_bytes, _ = replace(self, every_cell=budget.is_timed).sized(size, context)
            assert isinstance(view, ShapeView)
            count = sum(view._counts(context, context.sizes))
            cost = shape_cost(view, count, size.relevances, budget.length, len(context.sizes))
            if n_bytes <= budget.n_bytes and budget.allows(cost):
                return BudgetCandidate(view, n_bytes, operations(cost) * budget.is_timed)
        return None

    def _full_length_size(self, n_bytes: float, context: FitContext) -> Size:
        """The largest within so many bytes, or else the smallest."""
        if context.alone or context.fixed_counts:
            return Size()
        fitting = (
            size for size in FULL_LENGTH_SIZES if self.sized(size, context).n_bytes <= n_bytes
        )
        return next(fitting, FULL_LENGTH_SIZES[-1])

    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        usual = self._full_length_size(context.usual_bytes, context)
        return self.first_within([usual, *SHORTENED_SIZES], budget, context)

    def earned(self, n_bytes: int, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        """With more prototypes or fewer. Only twice or half the size is worth another fit."""
        usual = self.within(budget, context)
        other = self.first_within([self._full_length_size(n_bytes, context)], budget, context)
        if usual and other and not 0.5 <= other.n_bytes / usual.n_bytes <= 2:
            return other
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
            "limit": self.limit,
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
        limit = fields.number("limit", 1, MAX_LIMIT) if fields.has("limit") else MAX_LIMIT
        return cls(
            per_channel, every_cell=every_cell, limit=limit, scaler=scaler, codebook=codebook
        )
