"""The base of the views whose prototypes and relevances are trained by the asymmetric rule."""

from abc import abstractmethod
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.codebooks.relevance import RelevanceCodebook
from aeon_lvq._elastic.features import FeatureScaler
from aeon_lvq._elastic.view import View
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.training import TrainingSet


@dataclass(frozen=True, kw_only=True)
class RelevanceView(View):
    scaler: FeatureScaler
    codebook: RelevanceCodebook

    @abstractmethod
    def standardised(self, features: Array) -> Array:
        """As the codebook sees them, with the shape ``(series, features, length)``."""

    def adapted(
        self, features: Array, labels: Array, weights: Array, rng: np.random.Generator
    ) -> Self:
        examples = TrainingSet(self.standardised(features), labels, weights)
        return replace(self, codebook=self.codebook.adapted(examples, rng))

    @property
    def labels(self) -> Array:
        return self.codebook.labels

    def renumbered(self, places: Array, n_classes: int) -> Self:
        return replace(self, codebook=self.codebook.renumbered(places))
