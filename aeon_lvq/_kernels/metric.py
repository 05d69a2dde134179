"""DTW between whole collections: ordering the work, and sharing it between threads."""

import math
from dataclasses import dataclass

import numpy as np

from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.neighbors import nearest_by_bounds
from aeon_lvq._kernels.pairwise import fill_distances
from aeon_lvq._kernels.search import nearest
from aeon_lvq._utils.memory import require_memory
from aeon_lvq._utils.threads import thread_map

# From this length on, it pays to guess the winner by the Euclidean distance first.
GUESS_FROM_LENGTH = 32
# From this many prototypes on, it pays to rule most of them out by a lower bound.
BOUNDS_FROM_SIZE = 16


def by_length(series: Collection) -> Array:
    """Indices that put similar lengths side by side, so that they fill the lanes."""
    if series.shortest == series.longest:
        return np.arange(series.size)
    return np.argsort(series.lengths(), kind="stable")


@dataclass(frozen=True)
class Metric:
    """Squared DTW with a window and a penalty on each step off the diagonal.

    A ``slope`` puts Itakura's parallelogram in the window's place.
    """

    window: float | None = None
    penalty: float = 0.0
    in_double: bool = True
    slope: float | None = None

    def aligner(self, channels: int) -> Aligner:
        return Aligner(channels, self.window, self.penalty, self.in_double, self.slope)

    def radius(self, length: int) -> int:
        """How far from the diagonal a path between two series of this length may stray."""
        return self.aligner(1).band_radius(length)

    def pairwise(
        self, series: Collection, others: Collection | None = None, n_jobs: int = 1
    ) -> Array:
        """The matrix from ``series`` to ``others``, whose relevances count, or to itself."""
        mirror = others is None
        columns = series if others is None else others
        shape = (series.size, columns.size)
        dtype = np.dtype(np.float64 if self.in_double else np.float32)
        require_memory(
            math.prod(shape) * dtype.itemsize, "the distance matrix", "compute it in blocks"
        )
        out = np.empty(shape, dtype)
        chosen, partners = by_length(series), by_length(columns)

        def fill(part: slice) -> None:
            aligner = self.aligner(series.channels)
            rest = partners[part.start :] if mirror else partners
            if split_columns:
                fill_distances(aligner, series, chosen, columns, partners[part], out, False)
            else:
                fill_distances(aligner, series, chosen[part], columns, rest, out, mirror)

        split_columns = series.size < min(16 * n_jobs, columns.size)
        count = shape[split_columns]
        step = count if n_jobs == 1 else 16 * -(-count // (256 * n_jobs))
        thread_map(fill, [slice(at, at + step) for at in range(0, count, step)], n_jobs)
        return out

    def nearest(
        self, series: Collection, prototypes: Collection, guesses: Array | None = None
    ) -> tuple[Array, Array]:
        """Each series' nearest prototype (-1 if all distances overflow), and its distance."""
        aligner, unwarped = self.aligner(series.channels), None
        lengths = {series.shortest, series.longest, prototypes.shortest, prototypes.longest}
        if guesses is None and len(lengths) == 1:
            if self._can_use_bounds(prototypes):
                return nearest_by_bounds(aligner, series, prototypes)
            if series.longest >= GUESS_FROM_LENGTH:
                unwarped = Aligner(series.channels, 0, 0, self.in_double)
        winners = np.zeros(series.size, np.intc) if guesses is None else np.array(guesses, np.intc)
        order = by_length(series)
        return winners, nearest(aligner, unwarped, series, prototypes, order, winners)

    def _can_use_bounds(self, prototypes: Collection) -> bool:
        # The bounds are in float64 and unweighted, and so hold only for such a distance.
        valid = self.in_double and not prototypes.weighted
        return valid and prototypes.size >= BOUNDS_FROM_SIZE
