"""The modes that a detector learns after its fit. The C of a header follows the same rule."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._elastic.codebooks.modes import LEARNED_MODES, MODE_LIMIT, ModeCodebook
from aeon_lvq._elastic.features import MAX_STANDARDISED
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._learning.starts import averaged_in
from aeon_lvq._validation.fields import Fields, Tree

# A mean is a 16-bit integer, in which a standardised feature of 1 is this.
MEAN_STEPS = 1000.0
# Older series fade beyond these counts, so that a drift is followed.
MODE_MEMORY, SCORE_MEMORY = 64, 255
# In standard deviations of the score: where a series starts a mode, and the most that it counts.
NEW_MODE_FROM, LARGEST_DEVIATION = 3.0, 4.0
# Two modes are one if a series that fits them scores this alike, in the fit's standard deviations.
SAME_MODE_WITHIN = 1.0
# The fit's variance of the score counts as this many series.
PRIOR_SERIES = 4.0
LEAST_VARIANCE = 1e-4
# The spread of the scores is too wide beyond both of these: a multiple of the fit's, and a floor.
WIDEST_SPREAD, HARMLESS_SPREAD = 3.0, 0.3


def mode_codebooks(model: ElasticModel) -> list[ModeCodebook]:
    return [v.codebook for v in model.vector_views if isinstance(v.codebook, ModeCodebook)]


def learned_features(model: ElasticModel, series: Series) -> list[Array]:
    """For each view but the shape, the standardised features that learned modes use."""
    views = model.vector_views
    parts = zip(views, mode_codebooks(model), model.features(series, views), strict=True)
    return [view.standardised(rows)[:, :: c.stride] for view, c, rows in parts]


@dataclass(frozen=True)
class LearnedModes:
    """``means`` has a row for each mode, with the views' features one after another.

    Each series is scored before it is learned, so ``mean`` and ``variance`` are of ``scored``
    held-out scores. One standard deviation of those is ``slope`` in the log of the novelty score.
    ``shapes`` are the modes' prototypes in the shape view, which are only for show.
    """

    means: Array
    counts: Array
    shapes: Array
    mean: float
    variance: float
    scored: int
    slope: float

    @classmethod
    def none(cls, model: ElasticModel, held_out: Array, slope: float) -> Self:
        """``held_out`` has the fit's scores in all views but the shape."""
        size = sum(codebook.learned_size for codebook in mode_codebooks(model))
        variance = max(float(held_out.var()), LEAST_VARIANCE)
        nothing = (
            np.zeros((0, size), np.int16),
            np.zeros(0, int),
            model.shape.codebook.prototypes[:0],
        )
        return cls(*nothing, float(held_out.mean()), variance, 0, slope)

    def residuals(self, features: Sequence[Array]) -> list[Array]:
        """For each view, the differences ``(series, modes, features)``."""
        means = np.split(self.means / MEAN_STEPS, np.cumsum([f.shape[1] for f in features])[:-1], 1)
        return [rows[:, np.newaxis] - own for rows, own in zip(features, means, strict=True)]

    def log_distances(self, model: ElasticModel, features: Sequence[Array]) -> Array:
        """Of the shape ``(views, series, modes)``."""
        # The mean of few series lies farther from the next one by chance.
        shares = self.counts / (self.counts + 1)
        parts = zip(
            model.vector_views, mode_codebooks(model), self.residuals(features), strict=True
        )
        return np.array(
            [np.log1p(shares * c.stride * (apart**2).sum(axis=2) / v.unit) for v, c, apart in parts]
        )

    def deviations(self, model: ElasticModel, features: Sequence[Array]) -> Array:
        """Each series' score for each mode, in standard deviations above the usual one."""
        scores = np.tensordot(model.weights[1:], self.log_distances(model, features), 1)
        return (scores - self.mean) / np.sqrt(self.variance)

    def novelty(self, model: ElasticModel, series: Series) -> Array:
        """The novelty score of each series under each mode."""
        deviations = self.deviations(model, learned_features(model, series))
        return np.exp(np.minimum(self.slope * deviations, 80))

    def _with_score(self, deviation: float) -> Self:
        """The first score sets the mean, as another machine may be noisier or steadier."""
        limit = LARGEST_DEVIATION if self.scored else np.inf
        apart = float(np.clip(deviation, -limit, limit)) * self.variance**0.5
        count = self.scored + 1
        square = apart**2 * self.scored / count if self.scored else self.variance
        variance = self.variance + (square - self.variance) / (count + PRIOR_SERIES)
        return replace(
            self,
            mean=self.mean + apart / count,
            variance=max(variance, LEAST_VARIANCE),
            scored=min(count, SCORE_MEMORY),
        )

    def _with_series(self, model: ElasticModel, features: list[Array], shape: Array) -> Self:
        deviations = self.deviations(model, features)[0]
        row, least = MEAN_STEPS * np.hstack(features)[0], deviations.min(initial=np.inf)
        if least > NEW_MODE_FROM and len(self.counts) < LEARNED_MODES:
            means = np.vstack([self.means, row.round().astype(np.int16)])
            shapes = np.concatenate([self.shapes, shape])
            return replace(self, means=means, counts=np.append(self.counts, 1), shapes=shapes)
        k, means, counts = deviations.argmin(), self.means.copy(), self.counts.copy()
        means[k] = (means[k] + (row - means[k]) / (counts[k] + 1)).round()
        owners, metric = np.arange(len(counts)), model.shape.codebook.metric
        averaged = averaged_in(
            self.shapes, owners, shape, owners[[k]], (owners == k) / (counts + 1), metric
        )
        counts[k] = min(counts[k] + 1, MODE_MEMORY)
        moved = replace(self, means=means, counts=counts, shapes=np.array(averaged, np.float32))
        moved = moved._with_score(least)
        alike = min(least + SAME_MODE_WITHIN * self.slope / self.variance**0.5, NEW_MODE_FROM)
        rivals = [j for j in np.flatnonzero(deviations < alike) if j != k]
        if not rivals:
            return moved
        return moved._without(rivals[0] if counts[rivals[0]] <= counts[k] else k)

    def _without(self, mode: int) -> Self:
        """The last mode takes its place."""
        last = len(self.counts) - 1
        kept = np.where(np.arange(last) == mode, last, np.arange(last))
        return replace(
            self, means=self.means[kept], counts=self.counts[kept], shapes=self.shapes[kept]
        )

    def partial_fit(self, model: ElasticModel, series: Series) -> Self:
        """Each series starts a mode, if it is far from all and one is free, or else moves one."""
        features, learned = learned_features(model, series), self
        shapes = model.shape.standardised(model.features(series, [model.shape])[0])
        for n in range(len(series)):
            learned = learned._with_series(
                model, [f[n : n + 1] for f in features], shapes[n : n + 1]
            )
        return learned

    @property
    def is_too_wide(self) -> bool:
        """Whether the scores vary so much that a fault would pass for one of them."""
        return self.variance**0.5 > max(WIDEST_SPREAD * self.slope, HARMLESS_SPREAD)

    def store(self) -> Tree:
        return {
            **vars(self),
            "means": self.means.astype(np.int32),
            "counts": self.counts.astype(np.int64),
        }

    @classmethod
    def restore(cls, fields: Fields, model: ElasticModel) -> Self:
        counts = fields.array("counts", "i8", (None,), (1, MODE_MEMORY))
        fields.require(len(counts) <= LEARNED_MODES, "counts", f"be at most {LEARNED_MODES}")
        size = sum(codebook.learned_size for codebook in mode_codebooks(model))
        largest, shape = MEAN_STEPS * MODE_LIMIT, model.shape.codebook.prototypes.shape[1:]
        return cls(
            fields.array("means", "i4", (len(counts), size), (-largest, largest)).astype(np.int16),
            counts,
            fields.singles("shapes", (len(counts), *shape), -MAX_STANDARDISED, MAX_STANDARDISED),
            fields.number("mean", -1e3, 1e3),
            fields.number("variance", LEAST_VARIANCE, 1e6),
            fields.integer("scored", 0, SCORE_MEMORY),
            fields.number("slope", 0, 1e3),
        )
