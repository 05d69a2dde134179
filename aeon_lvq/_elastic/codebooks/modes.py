"""A prototype for each mode of normal running, among the standardised features themselves."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, rounded, store_tables
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.export import modes_cost, modes_program
from aeon_lvq._elastic.codebooks.lda import class_means, squared_distances
from aeon_lvq._elastic.codebooks.mahalanobis import MahalanobisCodebook
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree

# The further modes that a detector can learn once it is fitted.
LEARNED_MODES = 4
# Where a detector's features are clipped: so wide that another machine's still vary.
MODE_LIMIT = 32.0
# Of a distance, for each feature, so that an exact match does not outweigh all other views.
FLOOR = 0.01


def mode_centres(rows: Array, count: int) -> Array:
    """K-means from evenly spaced rows, as the modes of a recording follow each other in time."""
    centres = rows[np.linspace(0, len(rows) - 1, count).astype(int)]
    for _ in range(tuning.KMEANS_ROUNDS):
        owners = ((centres**2).sum(axis=1) - 2 * rows @ centres.T).argmin(axis=1)
        used, owners = np.unique(owners, return_inverse=True)
        centres = class_means(rows, owners, len(used))
    return centres


@dataclass(frozen=True)
class ModeCodebook(MahalanobisCodebook):
    """It has no directions, and all its prototypes are of one class.

    The modes that are learned later use every ``stride``-th feature, which is a power of two. For
    the fitted modes, a feature's size does not grow between the two ends of a ``plateau``.
    """

    stride: int = 1
    plateau: tuple[float, float] | None = None

    @classmethod
    def of(cls, prototypes: Array, stride: int, plateau: tuple[float, float] | None = None) -> Self:
        count, none = len(prototypes), prototypes[:0]
        labels, handicaps = np.zeros(count, np.intc), np.zeros(count, np.float32)
        return cls(
            labels, np.ones(count), none, prototypes, handicaps, stride=stride, plateau=plateau
        )

    def clustered(self, rows: Array) -> Self:
        """With at most as many prototypes, which are the modes of these rows."""
        centres = mode_centres(self.coordinates(rows), len(self.labels))
        return self.of(rounded(centres), self.stride, self.plateau)

    def coordinates(self, rows: Array) -> Array:
        if self.plateau is None:
            return rows
        start, end = self.plateau
        return rows + (rows.clip(-start, start) - rows.clip(-end, end))

    @property
    def learned_size(self) -> int:
        return -(-self.prototypes.shape[1] // self.stride)

    def unit(self, least: float) -> float:
        return FLOOR * self.prototypes.shape[1]

    def distances(self, rows: Array) -> Array:
        return squared_distances(self.coordinates(rows), self.prototypes)

    def projection(self) -> Projection:
        size = self.prototypes.shape[1]
        return Projection(
            size, [0, size], self.directions, np.zeros((1, 0), np.float32), plateau=self.plateau
        )

    def cost(self, n_classes: int) -> Cost:
        modes, size = self.prototypes.shape
        return modes_cost(modes, size, LEARNED_MODES, self.learned_size, bool(self.plateau))

    def program(self, limit: float, n_classes: int) -> Program:
        return modes_program(len(self.labels), LEARNED_MODES, self.stride, self.plateau)

    def tables(self) -> Tables:
        return {"prototypes": self.prototypes}

    def store(self) -> Tree:
        return {
            **store_tables(self.tables()),
            "stride": self.stride,
            "plateau": self.plateau and np.array(self.plateau),
        }

    @classmethod
    def restore(cls, fields: Fields, size: int, n_classes: int) -> Self:
        prototypes = restore_table(fields, "prototypes", (None, size), -MODE_LIMIT, MODE_LIMIT)
        stride = fields.integer("stride", 1, MAX_COUNT)
        fields.require(len(prototypes) and n_classes == 1, "prototypes", "be those of one class")
        fields.require(stride.bit_count() == 1, "stride", "be a power of two")
        if not fields.has("plateau"):
            return cls.of(prototypes, stride)
        start, end = fields.doubles("plateau", (2,), 0, MODE_LIMIT).tolist()
        fields.require(start <= end, "plateau", "start before it ends")
        return cls.of(prototypes, stride, (start, end))
