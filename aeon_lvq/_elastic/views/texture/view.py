"""The texture view: how a series moves, in each third of it and as a whole."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.relevance import RelevanceCodebook, TrainingOptions
from aeon_lvq._elastic.codebooks.training import fit_codebook
from aeon_lvq._elastic.features import MAX_STANDARDISED, MAX_WEIGHT, OUTLIER, FeatureScaler
from aeon_lvq._elastic.kernels.predictor import Projection, VectorScorer
from aeon_lvq._elastic.view import (
    MAX_LAGS,
    Budget,
    BudgetCandidate,
    FitContext,
    FittedView,
    SeriesSpec,
)
from aeon_lvq._elastic.views.relevance import RelevanceView
from aeon_lvq._elastic.views.texture.export import texture_cost, texture_program
from aeon_lvq._elastic.views.texture.extractor import TextureExtractor
from aeon_lvq._elastic.views.texture.ridge import MAX_SCORES, RidgeScores
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Tree
from aeon_lvq._validation.series import MAX_LENGTH


@dataclass(frozen=True)
class TextureView(RelevanceView):
    """Statistics at ``lags`` lags; the ridge regression also sees ``length`` values a channel."""

    channels: int
    length: int
    lags: int
    ridge_scores: RidgeScores

    name = "texture"
    summary = "how the series moves as a whole, in no one place"
    novelty_power = 1.5
    # Added to each distance, so that an exact match does not outweigh all other views.
    floor = 1e-6

    @classmethod
    def unfitted(cls, spec: SeriesSpec, rng: np.random.Generator) -> Self:
        return cls._of_size(spec.channels, spec.length, spec.lags)

    @classmethod
    def _of_size(cls, channels: int, length: int, lags: int) -> Self:
        sizes = channels, length, lags
        extractor = TextureExtractor(*sizes)
        codebook = RelevanceCodebook.unfitted(1, extractor.n_statistics, 0)
        return cls(
            *sizes,
            RidgeScores.none(extractor.size),
            scaler=FeatureScaler.unfitted(extractor.size),
            codebook=codebook,
        )

    @property
    def extractor(self) -> TextureExtractor:
        return TextureExtractor(self.channels, self.length, self.lags)

    @property
    def _projection(self) -> Projection:
        return self.ridge_scores.projection(self.extractor.n_statistics)

    def fit(self, features: Array, context: FitContext, rng: np.random.Generator) -> FittedView:
        scaler = self.scaler.partial_fit(features).in_half_precision()
        ridge_scores, vectors, tests = RidgeScores.fit(
            scaler.transform(features, OUTLIER), self.extractor.n_statistics, context, rng
        )
        seen = context.training_set(vectors[:, np.newaxis])
        quiet = replace(context, advance=lambda share_done: None)
        codebook, held_out, _ = fit_codebook(
            self.codebook,
            seen,
            quiet,
            lambda sizes: [1] * len(sizes),
            TrainingOptions(),
            rng,
            tests[:, np.newaxis],
        )
        return FittedView(
            replace(self, scaler=scaler, ridge_scores=ridge_scores, codebook=codebook), held_out
        )

    def within(self, budget: Budget, context: FitContext) -> BudgetCandidate | None:
        classes = len(context.sizes)
        n_bytes = min(budget.n_bytes, int(tuning.TEXTURE_SIZE * context.usual_bytes))
        scores = min(classes, MAX_SCORES)

        def size(length: int, lags: int) -> int:
            extractor = TextureExtractor(self.channels, length, lags)
            each = 2 * (extractor.n_statistics + 2 * scores + 1) + context.label_bytes
            return (4 + scores) * extractor.size + 9 * scores + classes * each

        # The values get at most half of the bytes, unless the statistics leave more.
        for_values = max(n_bytes // 2, n_bytes - size(1, self.lags))
        length = min(self.length, max(for_values // ((4 + scores) * self.channels), 1))
        # Only a budget can leave the view out, and not its usual size.
        n_bytes = max(n_bytes, min(size(length, 0), budget.n_bytes))
        for lags in range(self.lags, -1, -1):
            view = self._of_size(self.channels, length, lags)
            cost = texture_cost(view, scores, budget.length, classes)
            if size(length, lags) <= n_bytes and budget.allows(cost):
                return BudgetCandidate(view, size(length, lags))
        return None

    def rescaled(self, features: Array) -> Self:
        scaler, count = self.scaler.partial_fit(features), self.extractor.n_statistics
        factors, shifts = scaler.change_from(self.scaler)
        codebook = self.codebook.rescaled(factors[:count], shifts[:count])
        return replace(self, scaler=scaler, codebook=codebook)

    def partial_fit(
        self, features: Array, context: FitContext, shares: Array, rng: np.random.Generator
    ) -> Self:
        seen = context.training_set(self.standardised(features))
        return replace(
            self, codebook=self.codebook.partial_fit(seen, shares, [1] * len(shares), rng)
        )

    def standardised(self, features: Array) -> Array:
        return self._projection(self.scaler.transform(features, OUTLIER))[:, np.newaxis]

    def scorer(self) -> VectorScorer:
        scaler, codebook, projection = self.scaler, self.codebook, self._projection
        return VectorScorer(
            self.extractor,
            scaler.means,
            scaler.gains,
            OUTLIER,
            codebook.prototypes,
            codebook.relevances,
            codebook.labels,
            projection,
            self.floor,
            # A mean, not a sum, so that distances lie around 1 for any size of texture.
            projection.size,
        )

    def tables(self) -> Tables:
        return {**self.scaler.tables(), **vars(self.ridge_scores), **self.codebook.tables()}

    def cost(self, length: int, n_classes: int) -> Cost:
        return texture_cost(self, len(self.ridge_scores.weights), length, n_classes)

    def program(self, n_classes: int) -> Program:
        return texture_program(self, n_classes)

    def store(self) -> Tree:
        return {
            "length": self.length,
            "lags": self.lags,
            "scaler": self.scaler.store(),
            **store_tables(vars(self.ridge_scores)),
            **self.codebook.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, channels: int, n_classes: int, adaptive: bool) -> Self:
        sizes = (
            channels,
            fields.integer("length", 1, MAX_LENGTH),
            fields.integer("lags", 0, MAX_LAGS),
        )
        extractor = TextureExtractor(*sizes)
        weights = restore_table(fields, "weights", (None, extractor.size), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(not (adaptive and len(weights)), "weights", "be empty in an adaptive model")
        shape = (2, len(weights))
        biases = restore_table(fields, "biases", shape, -MAX_STANDARDISED, MAX_STANDARDISED)
        codebook = RelevanceCodebook.restore(
            fields, 1, extractor.n_statistics + biases.size, n_classes
        )
        fields.require(
            len(set(codebook.labels)) == len(codebook.labels), "labels", "name a class once"
        )
        scaler = FeatureScaler.restore(fields.section("scaler"), extractor.size)
        return cls(*sizes, RidgeScores(weights, biases), scaler=scaler, codebook=codebook)
