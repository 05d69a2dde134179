"""The base of the views that score a flat vector of features by a Mahalanobis codebook."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4, Cost, price
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, count_bytes, indices
from aeon_lvq._elastic.codebooks.export import KEPT_FEATURE, landmarks_cost, projection_cost
from aeon_lvq._elastic.codebooks.landmarks import Landmarks, landmark_shape
from aeon_lvq._elastic.codebooks.lda import MAX_DIRECTIONS
from aeon_lvq._elastic.codebooks.mahalanobis import MahalanobisCodebook
from aeon_lvq._elastic.codebooks.modes import MODE_LIMIT, ModeCodebook
from aeon_lvq._elastic.codebooks.scatter import ScatterSketch
from aeon_lvq._elastic.codebooks.selection import select_features, select_units
from aeon_lvq._elastic.features import OUTLIER, FeatureScaler
from aeon_lvq._elastic.holdout import training_parts
from aeon_lvq._elastic.kernels.extractor import FeatureExtractor, FeatureSubset
from aeon_lvq._elastic.kernels.predictor import VectorScorer
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, View
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# A file that states no shrinkage has this.
FORMAT_2_SHRINKAGE = 0.4


class Quota(NamedTuple):
    """The most features and directions, and the budget that gave them."""

    features: int
    rank: int
    budget: Budget


def _full_rank(context: FitContext) -> int:
    return int(np.clip(len(context.sizes) - 1, 1, MAX_DIRECTIONS))


@dataclass(frozen=True, kw_only=True)
class MahalanobisView(View):
    """A subclass gives the features, and stores their settings. This class does all else.

    The view uses the features at the rising indices ``kept``, or all. Only one that has
    learned from a stream has a ``sketch``.
    """

    # The share of the mean variance that is added to each variance.
    shrinkage: float = FORMAT_2_SHRINKAGE
    # Where the standardised features are clipped.
    limit: float = OUTLIER
    kept: Array | None = None
    scaler: FeatureScaler = field(default_factory=FeatureScaler.unfitted)
    codebook: MahalanobisCodebook = field(default_factory=MahalanobisCodebook.unfitted)
    sketch: ScatterSketch | None = None
    # For an unfitted view under a budget.
    quota: Quota | None = None
    # For an unfitted view that has earned them.
    gets_landmarks: bool = False

    least_unit: ClassVar[float] = 0

    @property
    @abstractmethod
    def all_features(self) -> FeatureExtractor: ...

    def feature_tables(self) -> Tables:
        """What a device needs to compute the features."""
        return {}

    def units(self) -> Array:
        """For each feature, a number for the unit of work that computes it, such as a lag."""
        return np.zeros(self.all_features.size, int)

    def feature_channels(self) -> Array:
        """Two rows: for each feature, the two channels that it tells of, which are often one."""
        raise NotImplementedError(f"the {self.name} view cannot tell its features' channels")

    def feature_cost(self, kept: Array, length: int) -> Cost:
        """Of computing the features at these indices in C."""
        return price(np.inf, np.inf, np.inf)

    def for_budget(self, budget: Budget) -> Self:
        """With the features that suit this kind of budget."""
        return self

    def reduced(self, budget: Budget) -> Self:
        """With fewer features to choose from, if the budget is too small for them all."""
        return self

    @abstractmethod
    def store_features(self) -> Tree: ...

    @classmethod
    @abstractmethod
    def restore_features(cls, fields: Fields, channels: int) -> Self:
        """An unfitted view, from what `store_features` gave."""

    @property
    def extractor(self) -> FeatureExtractor:
        return (
            self.all_features if self.kept is None else FeatureSubset(self.all_features, self.kept)
        )

    @property
    def unit(self) -> float:
        return self.codebook.unit(self.least_unit)

    def fit(self, features: Array, context: FitContext, rng: np.random.Generator) -> FittedView:
        scaler = self.scaler.partial_fit(features).in_half_precision()
        # Shuffled, with the series in folds first, as only the first give the covariance.
        order = np.lexsort([rng.random(len(features)), context.folds < 0])
        rows, labels = scaler.transform(features, self.limit)[order], context.labels[order]
        groups = context.groups[order]
        if self.quota is None:
            landmarks = Landmarks.drawn(rows, labels, rng) if self.gets_landmarks else None
            codebook, unseen = MahalanobisCodebook.fit(
                rows,
                labels,
                groups,
                self.shrinkage,
                compact=context.compact,
                landmarks=landmarks,
            )
            view = replace(self, scaler=scaler, codebook=codebook, gets_landmarks=False)
        else:
            view, unseen = self._fit_within(self.quota, rows, labels, groups, context.folds[order])
            means, gains = scaler.means[view.kept], scaler.gains[view.kept]
            view = replace(view, scaler=replace(scaler, means=means, gains=gains))
        held_out = order[context.folds[order] >= 0].argsort()
        return FittedView(view, np.log1p(unseen[held_out] / view.unit))

    def _fit_within(
        self, quota: Quota, rows: Array, labels: Array, groups: Array, folds: Array
    ) -> tuple[Self, Array]:
        """Whole units of work are chosen for the time, and then single features for the bytes."""
        classes, budget = labels.max() + 1, quota.budget
        affordable = np.arange(rows.shape[1])
        if budget.is_timed:

            def operations(kept: Array) -> float:
                return self._cost(kept, budget.length, classes, quota.rank)[CORTEX_M4]

            affordable = select_units(
                rows, labels, self.units(), operations, budget.operations, self.shrinkage
            )
            rows = rows[:, affordable]

        def fit_on(seen: Array | slice) -> tuple[Array, MahalanobisCodebook, Array]:
            own, truth = rows[seen], labels[seen]
            kept = select_features(own, truth, quota.features, quota.rank, self.shrinkage)
            return kept, *MahalanobisCodebook.fit(
                own[:, kept], truth, groups[seen], self.shrinkage, quota.rank, True
            )

        kept, codebook, unseen = fit_on(slice(None))
        if len(kept) < len(affordable) or quota.rank < classes - 1:
            # The choice of features has seen every series, so each fold makes its own.
            unseen = np.zeros((len(rows), classes))
            for fold, seen in training_parts(folds):
                own, model, _ = fit_on(seen)
                unseen[folds == fold] = model.distances(rows[folds == fold][:, own])
        view = replace(self, kept=affordable[kept], codebook=codebook, quota=None)
        return view, unseen

    def _fixed_bytes(self, rank: int, context: FitContext) -> int:
        """Those that do not grow with the number of features."""
        per_class = 2 + rank + 4 + context.label_bytes
        return count_bytes(self.feature_tables()) + rank + len(context.sizes) * per_class

    def _whole(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        classes, rank, size = len(context.sizes), _full_rank(context), self.all_features.size
        n_bytes = self._fixed_bytes(rank, context) + size * (4 + rank)
        if n_bytes > budget.n_bytes:
            return None
        if budget.is_timed:
            cost = self._cost(np.arange(size), budget.length, classes, rank, is_all=True)
            if not budget.allows(cost):
                return None
        return BudgetCandidate(self, n_bytes)

    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        view, n_bytes = self.for_budget(budget), budget.n_bytes
        if whole := view._whole(budget, context):
            return whole
        view = view.reduced(budget)
        size = view.all_features.size
        rank = int(np.clip(np.sqrt(n_bytes) // 4, 1, _full_rank(context)))
        fixed = view._fixed_bytes(rank, context)
        per_feature = 4 + rank + np.min_scalar_type(size - 1).itemsize
        count, units = min((n_bytes - fixed) // per_feature, size), view.units()
        members = (np.flatnonzero(units == unit) for unit in np.unique(units))
        costs = (view._cost(each, budget.length, len(context.sizes), rank) for each in members)
        if count < 1 or not any(map(budget.allows, costs)):
            return None
        view = replace(view, quota=Quota(count, rank, budget))
        return BudgetCandidate(view, fixed + count * per_feature, budget.operations)

    def with_landmarks(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        """The whole view and its landmarks, if the budget allows both."""
        size, rank = self.all_features.size, _full_rank(context)
        count, axes = landmark_shape(len(context.labels), size)
        n_bytes = axes * (size + 1) + count * (axes + rank + 2)
        rest = budget.less(Budget(n_bytes, landmarks_cost(count, axes, rank, size)[CORTEX_M4]))
        if whole := self._whole(rest, context):
            return BudgetCandidate(replace(self, gets_landmarks=True), whole.n_bytes + n_bytes)
        return None

    def standardised(self, features: Array) -> Array:
        return self.scaler.transform(features, self.limit)

    def rescaled(self, features: Array) -> Self:
        scaler = self.scaler.partial_fit(features)
        sketch = self.sketch and self.sketch.rescaled(*scaler.change_from(self.scaler), self.limit)
        return replace(self, scaler=scaler, sketch=sketch)

    def partial_fit(
        self, features: Array, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        rows = self.standardised(features)
        earlier = self.sketch or ScatterSketch.unfitted(rows.shape[1])
        sketch = earlier.partial_fit(rows, context.labels, len(context.sizes))
        is_informed = self.codebook.has_seen_more_than(sketch)
        if is_informed or self._landmarks_hold(earlier, rows, context.labels):
            codebook = self.codebook.running_means(rows, context.labels, sketch.counts)
        else:
            codebook = MahalanobisCodebook.from_sketch(sketch, self.shrinkage)
        return replace(self, codebook=codebook, sketch=sketch)

    def _landmarks_hold(self, sketch: ScatterSketch, rows: Array, labels: Array) -> bool:
        """A codebook from the sketch has no landmarks, so it must first prove clearly better."""
        codebook = self.codebook
        if codebook.landmarks is None or np.count_nonzero(sketch.counts) > len(codebook.labels):
            return False
        if not sketch.counts.any():
            return True
        own, rival = (
            np.count_nonzero(each.labels[each.distances(rows).argmin(axis=1)] != labels)
            for each in (codebook, MahalanobisCodebook.from_sketch(sketch, self.shrinkage))
        )
        return bool(own <= 2 * (rival + 1))

    def adapted(
        self, features: Array, labels: Array, weights: Array, rng: np.random.Generator
    ) -> Self:
        rows = self.standardised(features)
        # A stream would otherwise solve the codebook anew from the series of other people.
        return replace(self, codebook=self.codebook.adapted(rows, labels, weights), sketch=None)

    @property
    def labels(self) -> Array:
        return self.codebook.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        codebook = replace(self.codebook, labels=places[self.labels])
        sketch = self.sketch and self.sketch.renumbered(places, n_classes)
        return replace(self, codebook=codebook, sketch=sketch)

    def scorer(self) -> VectorScorer:
        scaler, codebook = self.scaler, self.codebook
        return VectorScorer(
            self.extractor,
            scaler.means,
            scaler.gains,
            self.limit,
            codebook.prototypes,
            np.ones_like(codebook.prototypes),
            codebook.labels,
            codebook.projection(),
            self.unit + codebook.handicaps.astype(float),
            self.unit,
        )

    def tables(self) -> Tables:
        kept = {} if self.kept is None else {"kept": indices(self.kept)}
        return {**self.feature_tables(), **kept, **self.scaler.tables(), **self.codebook.tables()}

    @property
    def kept_features(self) -> Array:
        return np.arange(self.all_features.size) if self.kept is None else self.kept

    def _cost(
        self, kept: Array, length: int, n_classes: int, rank: int, is_all: bool = False
    ) -> Cost:
        scoring = projection_cost(rank, len(kept), n_classes)
        return self.feature_cost(kept, length) + scoring + KEPT_FEATURE * len(kept) * (not is_all)

    def cost(self, length: int, n_classes: int) -> Cost:
        lookups = KEPT_FEATURE * (0 if self.kept is None else len(self.kept))
        return (
            self.feature_cost(self.kept_features, length) + self.codebook.cost(n_classes) + lookups
        )

    def projection_program(self, n_classes: int) -> Program:
        """``lvq_view_add`` and ``lvq_view_finish``, for the subclass's C to call."""
        constants = {
            "VIEW_CHANNELS": self.all_features.channels,
            "VIEW_PROTOTYPES": len(self.labels),
            "VIEW_SIZE": len(self.kept_features),
            "VIEW_PLACES": self.all_features.size,
            "VIEW_LIMIT": self.limit,
            "VIEW_UNIT": float(self.unit),
        }
        return Program(constants=constants) + self.codebook.program(self.limit, n_classes)

    def store(self) -> Tree:
        return {
            **self.store_features(),
            "shrinkage": self.shrinkage,
            "limit": self.limit,
            "kept": None if self.kept is None else indices(self.kept),
            "scaler": self.scaler.store(),
            **self.codebook.store(),
            "sketch": self.sketch and self.sketch.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        view = cls.restore_features(fields, channels)
        if fields.has("shrinkage"):
            view = replace(view, shrinkage=fields.number("shrinkage", 1e-3, 1e3))
        size, kept = view.all_features.size, None
        if fields.has("kept"):
            kept = fields.array("kept", "u1 u2 u4", (None,), (0, size - 1)).astype(np.intp)
            fields.require(len(kept) and (np.diff(kept) > 0).all(), "kept", "be rising")
            size = len(kept)
        kind = ModeCodebook if fields.has("stride") else MahalanobisCodebook
        codebook, sketch = kind.restore(fields, size, n_classes), None
        if adaptive or fields.has("sketch"):
            sketch = ScatterSketch.restore(fields.section("sketch"), size, n_classes)
        scaler = FeatureScaler.restore(fields.section("scaler"), size)
        limit = MODE_LIMIT if kind is ModeCodebook else OUTLIER
        if fields.has("limit"):
            limit = fields.number("limit", 0.5, limit)
        return replace(
            view, limit=limit, kept=kept, scaler=scaler, codebook=codebook, sketch=sketch
        )
