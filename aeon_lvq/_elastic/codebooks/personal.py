"""Moving a codebook's prototypes towards one person's examples. The C follows the same rule."""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np

from aeon_lvq._device.tables import Tables, restore_table, rounded_like, store_tables
from aeon_lvq._elastic.features import MAX_STANDARDISED
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.starts import move_shares
from aeon_lvq._validation.fields import Fields, Tree

# A prototype that has moved towards a person also lies nearer to that person's other classes.
# While those have no examples, it is handicapped: for each direction, and for its squared move.
SPREAD_HANDICAP = 1.5
MOVE_HANDICAP = 0.5
# A device counts a class's examples in one byte.
MAX_EXAMPLES = 255


def example_reach(prototypes: Array) -> float:
    """An example counts as at most this far from its prototype, in each direction."""
    return float(np.float32(4 * np.abs(prototypes).max() + 32))


def fixed_weight(counts: Array, judged: float, mistakes: float) -> float:
    """The share of their weight that is left to the views that do not move.

    They alone have judged some of the examples. At one mistake in two, they are given up.
    """
    doubt = min((2 * mistakes + 1) / (judged + 1), 1)
    return float(1 - doubt * move_shares(counts).mean())


@dataclass(frozen=True)
class Personal:
    """The tables before any example, and the mean of what each class's examples differ by."""

    prototypes: Array
    handicaps: Array
    differences: Array
    counts: Array

    @classmethod
    def without_examples(cls, prototypes: Array, handicaps: Array) -> Self:
        return cls(prototypes, handicaps, np.zeros(prototypes.shape), np.zeros(len(prototypes)))

    def with_prototypes(self, new: Array) -> Self:
        """For new classes, whose means of a few examples must not draw the others' series."""
        handicaps = np.full(len(new), self.handicaps.max())
        return type(self)(
            np.concatenate([self.prototypes, rounded_like(new, self.prototypes)]),
            np.concatenate([self.handicaps, handicaps]),
            np.concatenate([self.differences, np.zeros(new.shape)]),
            np.append(self.counts, np.zeros(len(new))),
        )

    def with_examples(self, points: Array, owners: Array, weights: Array) -> Self:
        """``owners`` has the index of each example's prototype."""
        differences, counts = self.differences.copy(), self.counts.copy()
        reach = example_reach(self.prototypes)
        for point, k, weight in zip(points, owners, weights, strict=True):
            apart = (point - self.prototypes[k]).clip(-reach, reach)
            differences[k] += (apart - differences[k]) * weight / (counts[k] + weight)
            counts[k] = min(counts[k] + weight, MAX_EXAMPLES)
        return replace(self, differences=differences, counts=counts)

    def tables(self) -> Tables:
        """The person's prototypes and handicaps, which are as large as those they replace."""
        shares, unshown = move_shares(self.counts), np.mean(self.counts == 0)
        moves = shares[:, np.newaxis] * self.differences
        extra = SPREAD_HANDICAP * moves.shape[1] * shares + MOVE_HANDICAP * (moves**2).sum(axis=1)
        return {
            "prototypes": rounded_like(self.prototypes + moves, self.prototypes),
            "handicaps": rounded_like(self.handicaps + unshown * extra, self.handicaps),
        }

    def store(self) -> Tree:
        before = store_tables({"prototypes": self.prototypes, "handicaps": self.handicaps})
        return {**before, "differences": self.differences, "counts": self.counts}

    @classmethod
    def restore(cls, fields: Fields, shape: tuple[int, int]) -> Self:
        return cls(
            restore_table(fields, "prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
            restore_table(fields, "handicaps", shape[:1], 0, MAX_STANDARDISED**2),
            fields.doubles("differences", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
            fields.doubles("counts", shape[:1], 0, MAX_EXAMPLES),
        )
