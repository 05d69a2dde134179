"""A prototype for each class, in the few directions that separate the classes."""

from dataclasses import dataclass, replace
from typing import ClassVar, Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, rounded, store_tables
from aeon_lvq._elastic.codebooks.export import projection_cost, projection_program
from aeon_lvq._elastic.codebooks.lda import (
    MAX_DIRECTIONS,
    WithinCovariance,
    class_means,
    discriminant_directions,
    left_out,
    squared_distances,
)
from aeon_lvq._elastic.codebooks.personal import Personal
from aeon_lvq._elastic.codebooks.scatter import MEMORY, ScatterSketch
from aeon_lvq._elastic.features import MAX_STANDARDISED, MAX_WEIGHT, OUTLIER
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree

# The covariance comes from the first rows alone. The folds hold fewer.
MAX_RESIDUALS = 2048
# The rounding error that a coordinate may have, where a class's own spread is about 1.
TOLERANCE = 0.05


def means_and_within(
    rows: Array, labels: Array, most: int, shrinkage: float
) -> tuple[Array, Array, WithinCovariance]:
    sizes = np.bincount(labels)
    means, sample = class_means(rows, labels, len(sizes)), labels[:most]
    freedom = len(sample) - len(np.unique(sample))
    return sizes, means, WithinCovariance.of(rows[:most] - means[sample], freedom, shrinkage)


@dataclass(frozen=True)
class MahalanobisCodebook:
    """``sizes`` counts the series behind the prototype of each class in ``labels``.

    A mean of few series lies far from all others by chance, so ``handicaps`` add as much to
    the distances of the better known ones. An adapted codebook is ``personal``.
    """

    labels: Array
    sizes: Array
    directions: Array
    prototypes: Array
    handicaps: Array
    personal: Personal | None = None

    # Where the standardised features are clipped.
    limit: ClassVar[float] = OUTLIER

    @classmethod
    def unfitted(cls) -> Self:
        nothing = np.zeros((0, 1), np.float32)
        return cls(np.zeros(0, np.intc), np.zeros(0), nothing.T, nothing, nothing.ravel())

    @classmethod
    def _of(
        cls,
        labels: Array,
        sizes: Array,
        means: Array,
        directions: Array,
        expected: float,
        compact: bool,
    ) -> Self:
        """``expected`` is a new series' squared distance from its class's true mean."""
        directions = rounded(directions)
        prototypes = rounded(means @ directions.T, np.inf if compact else TOLERANCE)
        handicaps = rounded(expected * (1 / sizes.min() - 1 / sizes), 1e-3 * expected)
        return cls(labels.astype(np.intc), sizes.astype(float), directions, prototypes, handicaps)

    @classmethod
    def fit(
        cls,
        rows: Array,
        labels: Array,
        shrinkage: float,
        rank: int = MAX_DIRECTIONS,
        compact: bool = False,
    ) -> tuple[Self, Array]:
        """Also the ``distances`` of the first rows, as they would be had each not been seen."""
        sizes, means, within = means_and_within(rows, labels, MAX_RESIDUALS, shrinkage)
        discriminants, own = discriminant_directions(means, within), labels[:MAX_RESIDUALS]
        unseen, cases = left_out(within, discriminants, own, sizes), np.arange(len(own))
        others = sizes[own] - 1
        from_true_mean = (unseen[cases, own] * others / sizes[own])[others > 0]
        expected = float(np.median(from_true_mean)) if len(from_true_mean) else 0.0
        directions = discriminants.directions[:rank]
        fitted = cls._of(np.arange(len(sizes)), sizes, means, directions, expected, compact)

        # What lies outside the directions adds the same to every class, and is taken away.
        seen = fitted.distances(rows[: len(own)]) - fitted.handicaps
        unseen += (seen.min(axis=1) - unseen.min(axis=1))[:, np.newaxis] + fitted.handicaps
        unseen[cases, own] -= expected / np.maximum(others, 1) / sizes[own]
        return fitted, np.maximum(unseen, 0)

    @classmethod
    def from_sketch(cls, sketch: ScatterSketch, shrinkage: float) -> Self:
        labels = np.flatnonzero(sketch.counts)
        means, within = sketch.means[labels], sketch.within(shrinkage)
        directions, expected = (
            discriminant_directions(means, within).directions,
            within.expected_distance(),
        )
        return cls._of(labels, sketch.counts[labels], means, directions, expected, compact=False)

    def has_seen_more_than(self, sketch: ScatterSketch) -> bool:
        return bool((sketch.counts[self.labels] < np.minimum(self.sizes, MEMORY)).any())

    def running_means(self, rows: Array, labels: Array, streamed: Array) -> Self:
        """With the prototypes as running means. ``streamed`` counts each class's series."""
        arrived = np.bincount(labels, minlength=len(streamed))[self.labels]
        points = class_means(rows @ self.directions.T, labels, len(streamed))[self.labels]
        seen = np.minimum(self.sizes + streamed[self.labels], MEMORY)
        steps = (arrived / np.maximum(seen, arrived))[:, np.newaxis]
        moved = self.prototypes + steps * (points - self.prototypes)
        return replace(self, prototypes=moved.astype(np.float32), personal=None)

    def adapted(self, rows: Array, labels: Array, weights: Array) -> Self:
        """Moved towards one person's examples. A new class starts at their mean."""
        points, sizes = rows @ self.directions.T, np.bincount(labels)
        personal = self.personal or Personal.without_examples(self.prototypes, self.handicaps)
        if len(new := np.setdiff1d(labels, self.labels)):
            personal = personal.with_prototypes(class_means(points, labels, len(sizes))[new])
        owners = np.append(self.labels, new).astype(np.intc)
        personal = personal.with_examples(
            points, (labels[:, np.newaxis] == owners).argmax(axis=1), weights
        )
        tables, sizes = personal.tables(), np.append(self.sizes, sizes[new])
        return type(self)(
            owners, sizes, self.directions, tables["prototypes"], tables["handicaps"], personal
        )

    def unit(self, least: float) -> float:
        """A class scores ``log(1 + distance / unit)``."""
        return max(self.directions.shape[1] / 2, least)

    def projection(self) -> Projection:
        rank, size = self.directions.shape
        return Projection(0, [0, size], self.directions, np.zeros((1, rank), np.float32))

    def cost(self, n_classes: int) -> Cost:
        """Of its C, once the features are computed."""
        rank, size = self.directions.shape
        return projection_cost(rank, size, n_classes)

    def program(self, n_classes: int) -> Program:
        return projection_program(self.directions, self.prototypes, self.limit, n_classes)

    def distances(self, rows: Array) -> Array:
        """Squared, and with the handicaps."""
        return squared_distances(rows @ self.directions.T, self.prototypes) + self.handicaps

    def tables(self) -> Tables:
        return {name: getattr(self, name) for name in ("directions", "prototypes", "handicaps")}

    def store(self) -> Tree:
        personal = self.personal and self.personal.store()
        return {
            **store_tables(self.tables()),
            "labels": self.labels,
            "sizes": self.sizes,
            "personal": personal,
        }

    @classmethod
    def restore(cls, fields: Fields, size: int, n_classes: int) -> Self:
        labels = fields.labels(n_classes)
        fields.require(len(set(labels)) == len(labels), "labels", "name a class once")
        directions = restore_table(fields, "directions", (None, size), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(len(directions), "directions", "not be empty")
        shape = (len(labels), len(directions))
        return cls(
            labels,
            fields.doubles("sizes", labels.shape, 1, MAX_COUNT),
            directions,
            restore_table(fields, "prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
            restore_table(fields, "handicaps", labels.shape, 0, MAX_STANDARDISED**2),
            Personal.restore(fields.section("personal"), shape) if fields.has("personal") else None,
        )
