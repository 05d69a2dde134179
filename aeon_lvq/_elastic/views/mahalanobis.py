"""The base of the views that score a flat vector of features by a Mahalanobis codebook."""

from abc import abstractmethod
from dataclasses import dataclass, field, replace
from typing import ClassVar, Self

import numpy as np

from aeon_lvq._device.tables import Tables, count_bytes, indices
from aeon_lvq._elastic.codebooks.lda import MAX_DIRECTIONS
from aeon_lvq._elastic.codebooks.mahalanobis import MahalanobisCodebook, select_features
from aeon_lvq._elastic.codebooks.scatter import ScatterSketch
from aeon_lvq._elastic.features import OUTLIER, FeatureScaler
from aeon_lvq._elastic.kernels.extractor import FeatureExtractor, FeatureSubset
from aeon_lvq._elastic.kernels.predictor import Projection, VectorScorer
from aeon_lvq._elastic.view import BudgetCandidate, FitContext, FittedView, View
from aeon_lvq._elastic.weighting import training_parts
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree

# Under a budget, a view with fewer features than this is not worth its code.
LEAST_FEATURES = 8
# A file that states no shrinkage has this.
FORMAT_2_SHRINKAGE = 0.4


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
    # For an unfitted view under a budget: how many features and directions it may keep.
    quota: tuple[int, int] | None = None

    least_unit: ClassVar[float] = 0

    @property
    @abstractmethod
    def all_features(self) -> FeatureExtractor: ...

    def feature_tables(self) -> Tables:
        """What a device needs to compute the features."""
        return {}

    def reduced(self, n_bytes: int) -> Self:
        """With fewer features to choose from, if the budget is too small for their tables."""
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
        """A class scores ``log(1 + distance / unit)``."""
        return max(len(self.scaler.means) / 2, self.least_unit)

    def fit(self, features: Array, context: FitContext, rng: np.random.Generator) -> FittedView:
        scaler = self.scaler.partial_fit(features).in_half_precision()
        # Shuffled, with the series in folds first, as only the first give the covariance.
        order = np.lexsort([rng.random(len(features)), context.folds < 0])
        rows, labels = scaler.transform(features, OUTLIER)[order], context.labels[order]
        folds = context.folds[order]
        if self.quota is None:
            codebook, unseen = MahalanobisCodebook.fit(rows, labels, self.shrinkage)
            view = replace(self, scaler=scaler, codebook=codebook)
        else:
            kept, codebook = self._select(rows, labels)
            scaler = replace(scaler, means=scaler.means[kept], gains=scaler.gains[kept])
            view = replace(self, kept=kept, scaler=scaler, codebook=codebook, quota=None)
            # The choice of features has seen every series, so each fold makes its own.
            unseen = np.zeros((len(rows), len(context.sizes)))
            for fold, seen in training_parts(folds):
                kept, model = self._select(rows[seen], labels[seen])
                unseen[folds == fold] = model.distances(rows[folds == fold][:, kept])
        held_out = order[folds >= 0].argsort()
        return FittedView(view, np.log1p(unseen[held_out] / view.unit))

    def _select(self, rows: Array, labels: Array) -> tuple[Array, MahalanobisCodebook]:
        assert self.quota is not None
        kept = select_features(rows, labels, *self.quota, self.shrinkage)
        return kept, MahalanobisCodebook.fit(
            rows[:, kept], labels, self.shrinkage, self.quota[1], compact=True
        )[0]

    def within(self, n_bytes: int, context: FitContext) -> BudgetCandidate | None:
        classes = len(context.sizes)
        full_rank = int(np.clip(classes - 1, 1, MAX_DIRECTIONS))

        def fixed_bytes(view: Self, rank: int) -> int:
            per_class = 2 + rank + 4 + context.label_bytes
            return count_bytes(view.feature_tables()) + rank + classes * per_class

        whole = fixed_bytes(self, full_rank) + classes * 3 * full_rank
        whole += self.all_features.size * (4 + full_rank)
        if whole <= n_bytes:
            return BudgetCandidate(self, whole)
        view = self.reduced(n_bytes)
        size, rank = view.all_features.size, int(np.clip(np.sqrt(n_bytes) // 4, 1, full_rank))
        fixed, per_feature = (
            fixed_bytes(view, rank),
            4 + rank + np.min_scalar_type(size - 1).itemsize,
        )
        count = min((n_bytes - fixed) // per_feature, size)
        if count < LEAST_FEATURES:
            return None
        # Chosen features are less alike than all of them, and need less shrinkage.
        shrinkage = min(self.shrinkage, max(self.shrinkage * count / size, 0.4))
        return BudgetCandidate(
            replace(view, quota=(count, rank), shrinkage=shrinkage), fixed + count * per_feature
        )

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

    @property
    def labels(self) -> Array:
        return self.codebook.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        codebook = replace(self.codebook, labels=places[self.labels])
        sketch = self.sketch and self.sketch.renumbered(places, n_classes)
        return replace(self, codebook=codebook, sketch=sketch)

    def scorer(self) -> VectorScorer:
        scaler, codebook = self.scaler, self.codebook
        directions = codebook.directions
        biases = np.zeros((1, len(directions)), np.float32)
        return VectorScorer(
            self.extractor,
            scaler.means,
            scaler.gains,
            OUTLIER,
            codebook.prototypes,
            np.ones_like(codebook.prototypes),
            codebook.labels,
            Projection(0, [0, directions.shape[1]], directions, biases),
            self.unit + codebook.handicaps.astype(float),
            self.unit,
        )

    def tables(self) -> Tables:
        kept = {} if self.kept is None else {"kept": indices(self.kept)}
        return {**self.feature_tables(), **kept, **self.scaler.tables(), **self.codebook.tables()}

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
        codebook, sketch = MahalanobisCodebook.restore(fields, size, n_classes), None
        if adaptive or fields.has("sketch"):
            sketch = ScatterSketch.restore(fields.section("sketch"), size, n_classes)
        scaler = FeatureScaler.restore(fields.section("scaler"), size)
        return replace(view, kept=kept, scaler=scaler, codebook=codebook, sketch=sketch)
