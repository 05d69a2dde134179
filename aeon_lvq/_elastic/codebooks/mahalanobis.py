"""A prototype for each class, in the few directions that separate the classes."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, rounded, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.export import (
    landmarks_cost,
    landmarks_program,
    projection_cost,
    projection_program,
)
from aeon_lvq._elastic.codebooks.landmarks import Landmarks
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
from aeon_lvq._elastic.features import MAX_STANDARDISED, MAX_WEIGHT
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree

# The covariance comes from the first rows alone. The folds hold fewer.
MAX_RESIDUALS = 2048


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
    the distances of the better known ones. An adapted codebook is ``personal``. A series'
    coordinates are its features along the ``directions``, shifted by any ``landmarks``.
    """

    labels: Array
    sizes: Array
    directions: Array
    prototypes: Array
    handicaps: Array
    personal: Personal | None = None
    landmarks: Landmarks | None = None

    @classmethod
    def unfitted(cls) -> Self:
        nothing = np.zeros((0, 1), np.float32)
        return cls(np.zeros(0, np.intc), np.zeros(0), nothing.T, nothing, nothing.ravel())

    @classmethod
    def _of(
        cls,
        labels: Array,
        sizes: Array,
        prototypes: Array,
        directions: Array,
        expected: float,
        compact: bool,
    ) -> Self:
        """``expected`` is a new series' squared distance from its class's true mean."""
        prototypes = rounded(prototypes, np.inf if compact else tuning.TOLERANCE)
        handicaps = rounded(expected * (1 / sizes.min() - 1 / sizes), 1e-3 * expected)
        return cls(labels.astype(np.intc), sizes.astype(float), directions, prototypes, handicaps)

    @classmethod
    def fit(
        cls,
        rows: Array,
        labels: Array,
        groups: Array,
        shrinkage: float,
        rank: int = MAX_DIRECTIONS,
        compact: bool = False,
        landmarks: Landmarks | None = None,
    ) -> tuple[Self, Array]:
        """Also the ``distances`` of the first rows, as they would be without each one's group."""
        features, size = rows, rows.shape[1]
        if landmarks:
            nearness, mapping = landmarks.features(rows)
            features = np.hstack([rows, nearness])
        sizes, means, within = means_and_within(features, labels, MAX_RESIDUALS, shrinkage)
        discriminants, own = discriminant_directions(means, within), labels[:MAX_RESIDUALS]
        groups, cases = groups[: len(own)], np.arange(len(own))
        unseen = left_out(within, discriminants, own, groups, sizes)
        others = sizes[own] - np.bincount(groups)[groups]
        from_true_mean = (unseen[cases, own] * others / (others + 1))[others > 0]
        expected = float(np.median(from_true_mean)) if len(from_true_mean) else 0.0

        directions = rounded(discriminants.directions[:rank, :size])
        coordinates = rows @ directions.T
        if landmarks:
            landmarks = landmarks.with_shifts(mapping @ discriminants.directions[:rank, size:].T)
            coordinates += landmarks.coordinates(rows)
        prototypes = class_means(coordinates, labels, len(sizes))
        fitted = cls._of(np.arange(len(sizes)), sizes, prototypes, directions, expected, compact)

        # What lies outside the directions adds the same to every class, and is taken away.
        seen = squared_distances(coordinates[: len(own)], fitted.prototypes)
        unseen += (seen.min(axis=1) - unseen.min(axis=1))[:, np.newaxis] + fitted.handicaps
        unseen[cases, own] -= expected * (1 / np.maximum(others, 1) - 1 / sizes[own])
        return replace(fitted, landmarks=landmarks), np.maximum(unseen, 0)

    @classmethod
    def from_sketch(cls, sketch: ScatterSketch, shrinkage: float) -> Self:
        labels = np.flatnonzero(sketch.counts)
        means, within = sketch.means[labels], sketch.within(shrinkage)
        directions = rounded(discriminant_directions(means, within).directions)
        sizes, expected = sketch.counts[labels], within.expected_distance()
        return cls._of(labels, sizes, means @ directions.T, directions, expected, compact=False)

    def coordinates(self, rows: Array) -> Array:
        along = rows @ self.directions.T
        return along + self.landmarks.coordinates(rows) if self.landmarks else along

    def mean_slopes(self, row: Array) -> Array:
        """How the coordinates change with each feature, on the way from 0 to this row."""
        return self.directions + (self.landmarks.mean_slopes(row) if self.landmarks else 0)

    def has_seen_more_than(self, sketch: ScatterSketch) -> bool:
        return bool((sketch.counts[self.labels] < np.minimum(self.sizes, MEMORY)).any())

    def running_means(self, rows: Array, labels: Array, streamed: Array) -> Self:
        """With the prototypes as running means. ``streamed`` counts each class's series."""
        arrived = np.bincount(labels, minlength=len(streamed))[self.labels]
        points = class_means(self.coordinates(rows), labels, len(streamed))[self.labels]
        seen = np.minimum(self.sizes + streamed[self.labels], MEMORY)
        steps = (arrived / np.maximum(seen, arrived))[:, np.newaxis]
        moved = self.prototypes + steps * (points - self.prototypes)
        return replace(self, prototypes=moved.astype(np.float32), personal=None)

    def adapted(self, rows: Array, labels: Array, weights: Array) -> Self:
        """Moved towards one person's examples. A new class starts at their mean."""
        points, sizes = self.coordinates(rows), np.bincount(labels)
        personal = self.personal or Personal.without_examples(self.prototypes, self.handicaps)
        if len(new := np.setdiff1d(labels, self.labels)):
            personal = personal.with_prototypes(class_means(points, labels, len(sizes))[new])
        owners = np.append(self.labels, new).astype(np.intc)
        personal = personal.with_examples(
            points, (labels[:, np.newaxis] == owners).argmax(axis=1), weights
        )
        tables, sizes = personal.tables(), np.append(self.sizes, sizes[new])
        prototypes, handicaps = tables["prototypes"], tables["handicaps"]
        return replace(
            self,
            labels=owners,
            sizes=sizes,
            prototypes=prototypes,
            handicaps=handicaps,
            personal=personal,
        )

    def unit(self, least: float) -> float:
        """A class scores ``log(1 + distance / unit)``."""
        return max(self.directions.shape[1] / 2, least)

    def projection(self) -> Projection:
        weights, landmarks = self._directions_and_axes, self.landmarks
        biases = np.zeros((1, len(weights)), np.float32)
        bends = (landmarks.points, np.ascontiguousarray(landmarks.shifts.T)) if landmarks else ()
        return Projection(0, [0, weights.shape[1]], weights, biases, *bends)

    @property
    def _directions_and_axes(self) -> Array:
        """Both are summed from the features in one pass."""
        if self.landmarks is None:
            return self.directions
        return np.concatenate([self.directions, self.landmarks.axes])

    def cost(self, n_classes: int) -> Cost:
        """Of its C, once the features are computed."""
        rank, size = self.directions.shape
        cost = projection_cost(rank, size, n_classes)
        if self.landmarks:
            count, axes = self.landmarks.points.shape
            return cost + landmarks_cost(count, axes, rank, size)
        return cost

    def program(self, limit: float, n_classes: int) -> Program:
        """For features that are clipped at ``limit``."""
        program = projection_program(self._directions_and_axes, self.prototypes, limit, n_classes)
        return (
            program + landmarks_program(len(self.landmarks.points)) if self.landmarks else program
        )

    def distances(self, rows: Array) -> Array:
        """Squared, and with the handicaps."""
        return squared_distances(self.coordinates(rows), self.prototypes) + self.handicaps

    def _own_tables(self) -> Tables:
        return {name: getattr(self, name) for name in ("directions", "prototypes", "handicaps")}

    def tables(self) -> Tables:
        if self.landmarks is None:
            return self._own_tables()
        bends = {"landmarks": self.landmarks.points, "shifts": self.landmarks.shifts}
        return self._own_tables() | {"directions": self._directions_and_axes} | bends

    def store(self) -> Tree:
        personal = self.personal and self.personal.store()
        return {
            **store_tables(self._own_tables()),
            "labels": self.labels,
            "sizes": self.sizes,
            "personal": personal,
            "landmarks": self.landmarks and self.landmarks.store(),
        }

    @classmethod
    def restore(cls, fields: Fields, size: int, n_classes: int) -> Self:
        labels = fields.labels(n_classes)
        fields.require(len(set(labels)) == len(labels), "labels", "name a class once")
        directions = restore_table(fields, "directions", (None, size), -MAX_WEIGHT, MAX_WEIGHT)
        fields.require(len(directions), "directions", "not be empty")
        shape, landmarks = (len(labels), len(directions)), None
        if fields.has("landmarks"):
            landmarks = Landmarks.restore(fields.section("landmarks"), size, len(directions))
        return cls(
            labels,
            fields.doubles("sizes", labels.shape, 1, MAX_COUNT),
            directions,
            restore_table(fields, "prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
            restore_table(fields, "handicaps", labels.shape, 0, MAX_STANDARDISED**2),
            Personal.restore(fields.section("personal"), shape) if fields.has("personal") else None,
            landmarks,
        )
