"""The base of the views that score a flat vector of features by a Mahalanobis codebook."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, NamedTuple, Self

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4, Cost, price
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, count_bytes, indices
from aeon_lvq._elastic.codebooks.export import KEPT_FEATURE, projection_cost
from aeon_lvq._elastic.codebooks.lda import MAX_DIRECTIONS
from aeon_lvq._elastic.codebooks.mahalanobis import MahalanobisCodebook
from aeon_lvq._elastic.codebooks.modes import ModeCodebook
from aeon_lvq._elastic.codebooks.scatter import ScatterSketch
from aeon_lvq._elastic.codebooks.selection import select_features, select_units
from aeon_lvq._elastic.features import OUTLIER, FeatureScaler
from aeon_lvq._elastic.kernels.extractor import FeatureExtractor, FeatureSubset
from aeon_lvq._elastic.kernels.predictor import VectorScorer
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, View
from aeon_lvq._elastic.weighting import training_parts
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# Under a budget, a view with fewer features than this is not worth its code.
LEAST_FEATURES = 8
# A file that states no shrinkage has this.
FORMAT_2_SHRINKAGE = 0.4
LEAST_CHOSEN_SHRINKAGE = 0.4


class Quota(NamedTuple):
    """The most features and directions, and the budget that gave them."""

    features: int
    rank: int
    budget: Budget


@dataclass(frozen=True, kw_only=True)
class MahalanobisView(View):
    """A subclass gives the features, and stores their settings. This class does all else.

    The view uses the features at the rising indices ``kept``, or all. Only one that has
    learned from a stream has a ``sketch``.
    """

    # The share of the mean variance that is added to each variance.
    shrinkage: float = FORMAT_2_SHRINKAGE
    kept: Array | None = None
    scaler: FeatureScaler = field(default_factory=FeatureScaler.unfitted)
    codebook: MahalanobisCodebook = field(default_factory=MahalanobisCodebook.unfitted)
    sketch: ScatterSketch | None = None
    # For an unfitted view under a budget.
    quota: Quota | None = None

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
        rows, labels = scaler.transform(features, OUTLIER)[order], context.labels[order]
        if self.quota is None:
            codebook, unseen = MahalanobisCodebook.fit(rows, labels, self.shrinkage)
            view = replace(self, scaler=scaler, codebook=codebook)
        else:
            view, unseen = self._fit_within(self.quota, rows, labels, context.folds[order])
            means, gains = scaler.means[view.kept], scaler.gains[view.kept]
            view = replace(view, scaler=replace(scaler, means=means, gains=gains))
        held_out = order[context.folds[order] >= 0].argsort()
        return FittedView(view, np.log1p(unseen[held_out] / view.unit))

    def _fit_within(
        self, quota: Quota, rows: Array, labels: Array, folds: Array
    ) -> tuple[Self, Array]:
        """Whole units of work are chosen for the time, and then single features for the bytes."""
        classes, budget = labels.max() + 1, quota.budget
        affordable = np.arange(rows.shape[1])
        if budget.operations < np.inf:

            def operations(kept: Array) -> float:
                return self._cost(kept, budget.length, classes, quota.rank)[CORTEX_M4]

            affordable = select_units(
                rows, labels, self.units(), operations, budget.operations, self.shrinkage
            )
            rows = rows[:, affordable]
        # A few chosen features are less alike than all of them, and need less shrinkage.
        share = min(len(affordable), quota.features) / self.all_features.size
        shrinkage = min(self.shrinkage, max(self.shrinkage * share, LEAST_CHOSEN_SHRINKAGE))

        def fit_on(seen: Array | slice) -> tuple[Array, MahalanobisCodebook, Array]:
            own, truth = rows[seen], labels[seen]
            kept = select_features(own, truth, quota.features, quota.rank, shrinkage)
            return kept, *MahalanobisCodebook.fit(own[:, kept], truth, shrinkage, quota.rank, True)

        kept, codebook, unseen = fit_on(slice(None))
        if len(kept) < len(affordable) or quota.rank < classes - 1:
            # The choice of features has seen every series, so each fold makes its own.
            unseen = np.zeros((len(rows), classes))
            for fold, seen in training_parts(folds):
                own, model, _ = fit_on(seen)
                unseen[folds == fold] = model.distances(rows[folds == fold][:, own])
        view = replace(
            self, kept=affordable[kept], codebook=codebook, shrinkage=shrinkage, quota=None
        )
        return view, unseen

    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        classes, n_bytes = len(context.sizes), budget.n_bytes
        full_rank = int(np.clip(classes - 1, 1, MAX_DIRECTIONS))

        def fixed_bytes(view: Self, rank: int) -> int:
            per_class = 2 + rank + 4 + context.label_bytes
            return count_bytes(view.feature_tables()) + rank + classes * per_class

        def allows(view: Self, kept: Array, rank: int, is_all: bool = False) -> bool:
            return budget.allows(view._cost(kept, budget.length, classes, rank, is_all))

        everything = np.arange(self.all_features.size)
        whole = fixed_bytes(self, full_rank) + classes * 3 * full_rank
        whole += len(everything) * (4 + full_rank)
        if whole <= n_bytes and allows(self, everything, full_rank, is_all=True):
            return BudgetCandidate(self, whole)
        view = self.reduced(budget)
        size, rank = view.all_features.size, int(np.clip(np.sqrt(n_bytes) // 4, 1, full_rank))
        fixed = fixed_bytes(view, rank)
        per_feature = 4 + rank + np.min_scalar_type(size - 1).itemsize
        count, units = min((n_bytes - fixed) // per_feature, size), view.units()
        is_affordable = (allows(view, np.flatnonzero(units == u), rank) for u in np.unique(units))
        if count < min(LEAST_FEATURES, size) or not any(is_affordable):
            return None
        view = replace(view, quota=Quota(count, rank, budget))
        return BudgetCandidate(view, fixed + count * per_feature)

    def rescaled(self, features: Array) -> Self:
        scaler = self.scaler.partial_fit(features)
        sketch = self.sketch and self.sketch.rescaled(*scaler.change_from(self.scaler), OUTLIER)
        return replace(self, scaler=scaler, sketch=sketch)

    def partial_fit(
        self, features: Array, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        rows = self.scaler.transform(features, OUTLIER)
        sketch = self.sketch or ScatterSketch.unfitted(rows.shape[1])
        sketch = sketch.partial_fit(rows, context.labels, len(context.sizes))
        if self.codebook.has_seen_more_than(sketch):
            codebook = self.codebook.running_means(rows, context.labels, sketch.counts)
        else:
            codebook = MahalanobisCodebook.from_sketch(sketch, self.shrinkage)
        return replace(self, codebook=codebook, sketch=sketch)

    def adapted(
        self, features: Array, labels: Array, weights: Array, rng: np.random.Generator
    ) -> Self:
        rows = self.scaler.transform(features, OUTLIER)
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
            codebook.limit,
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
            "VIEW_LIMIT": self.codebook.limit,
            "VIEW_UNIT": float(self.unit),
        }
        return self.codebook.program(n_classes) + Program(constants=constants)

    def store(self) -> Tree:
        return {
            **self.store_features(),
            "shrinkage": self.shrinkage,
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
        return replace(view, kept=kept, scaler=scaler, codebook=codebook, sketch=sketch)
