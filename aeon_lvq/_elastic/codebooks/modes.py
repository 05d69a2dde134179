"""A prototype for each mode of normal running, among the standardised features themselves."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import Tables, restore_table, rounded, store_tables
from aeon_lvq._elastic.codebooks.export import modes_cost, modes_program
from aeon_lvq._elastic.codebooks.lda import class_means, squared_distances
from aeon_lvq._elastic.codebooks.mahalanobis import MahalanobisCodebook
from aeon_lvq._elastic.kernels.predictor import Projection
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import MAX_COUNT, Fields, Tree

# The further modes that a detector can learn once it is fitted.
LEARNED_MODES = 4
ITERATIONS = 8
# A smaller cluster is an outlier, and no mode.
LEAST_MEMBERS = 3
# Of a distance, for each feature, so that an exact match does not outweigh all other views.
FLOOR = 0.01


def mode_centres(rows: Array, count: int) -> Array:
    """K-means from evenly spaced rows, as the modes of a recording follow each other in time."""
    centres = rows[np.linspace(0, len(rows) - 1, count).astype(int)]
    for _ in range(ITERATIONS):
        owners = ((centres**2).sum(axis=1) - 2 * rows @ centres.T).argmin(axis=1)
        sizes = np.bincount(owners)
        centres = class_means(rows, owners, len(sizes))[sizes >= min(LEAST_MEMBERS, sizes.max())]
    return centres


@dataclass(frozen=True)
class ModeCodebook(MahalanobisCodebook):
    """It has no directions, and all its prototypes are of one class.

    The modes that are learned later use every ``stride``-th feature, which is a power of two.
    """

    stride: int = 1

    # So wide that another machine's features still vary.
    limit = 32.0

    @classmethod
    def of(cls, prototypes: Array, stride: int) -> Self:
        count, none = len(prototypes), prototypes[:0]
        labels, handicaps = np.zeros(count, np.intc), np.zeros(count, np.float32)
        return cls(labels, np.ones(count), none, prototypes, handicaps, stride=stride)

    @classmethod
    def cluster(cls, rows: Array, count: int, stride: int) -> Self:
        return cls.of(rounded(mode_centres(rows, count)), stride)

    @property
    def learned_size(self) -> int:
        return -(-self.prototypes.shape[1] // self.stride)

    def unit(self, least: float) -> float:
        return FLOOR * self.prototypes.shape[1]

    def distances(self, rows: Array) -> Array:
        return squared_distances(rows, self.prototypes)

    def projection(self) -> Projection:
        size = self.prototypes.shape[1]
        return Projection(size, [0, size], self.directions, np.zeros((1, 0), np.float32))

    def cost(self, n_classes: int) -> Cost:
        modes, size = self.prototypes.shape
        return modes_cost(modes, size, LEARNED_MODES, self.learned_size)

    def program(self, n_classes: int) -> Program:
        return modes_program(len(self.labels), LEARNED_MODES, self.stride)

    def tables(self) -> Tables:
        return {"prototypes": self.prototypes}

    def store(self) -> Tree:
        return {**store_tables(self.tables()), "stride": self.stride}

    @classmethod
    def restore(cls, fields: Fields, size: int, n_classes: int) -> Self:
        prototypes = restore_table(fields, "prototypes", (None, size), -cls.limit, cls.limit)
        stride = fields.integer("stride", 1, MAX_COUNT)
        fields.require(len(prototypes) and n_classes == 1, "prototypes", "be those of one class")
        fields.require(stride.bit_count() == 1, "stride", "be a power of two")
        return cls.of(prototypes, stride)
