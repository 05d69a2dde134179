"""Training without labels: annealing a force, and reseeding centres that win no series."""

from dataclasses import dataclass

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, resample
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.forces import LVQ1Force, MapForce, NeuralGasForce
from aeon_lvq._learning.loop import Loop
from aeon_lvq._learning.updates import AsymmetricUpdate

# The learning rate ends at this share of its start.
FINAL_RATE_SHARE = 1 / 50


@dataclass(frozen=True)
class Neighbourhood:
    """A force, and its reach at the start and at the end of training."""

    force: LVQ1Force | NeuralGasForce | MapForce
    first_reach: float = 1
    last_reach: float = 1

    def shrink(self, progress: float) -> None:
        if not isinstance(self.force, LVQ1Force):
            self.force.reach = self.first_reach ** (1 - progress) * self.last_reach**progress


class Annealing:
    """Moves ``centres``, which are float64 and contiguous, in place."""

    def __init__(
        self,
        centres: list[Array],
        series: Series,
        window: float | None,
        neighbourhood: Neighbourhood,
        learning_rate: float,
        final_share: float = FINAL_RATE_SHARE,
    ) -> None:
        self.neighbourhood, self.learning_rate = neighbourhood, learning_rate
        self.final_share = final_share
        self.update = AsymmetricUpdate([learning_rate], cap=1)
        self.loop = Loop(
            Metric(window, in_double=False).aligner(len(series[0])),
            Collection(centres),
            np.zeros(len(centres), dtype=np.intc),
            Collection(series),
            np.full(len(series), -1, dtype=np.intc),
            np.ones(len(series)),
            neighbourhood.force,
            self.update,
        )

    def epoch(self, progress: float, rng: np.random.Generator) -> float:
        """One pass at ``progress`` in [0, 1]; the mean distance that the series met."""
        self.neighbourhood.shrink(progress)
        self.update.rates[0] = self.learning_rate * self.final_share**progress
        met = self.loop.least[0, :, 0]
        self.loop.run(rng.permutation(len(met)), np.zeros(1, dtype=np.intp))
        return float(met.mean())


def distinct(series: Series) -> list[Array]:
    return list({x.tobytes(): x for x in series}.values())


def reseed_empty(
    centres: list[Array],
    series: Series,
    metric: Metric,
    length: int | None,
    keep_order: bool,
    unused: Array | None = None,
) -> None:
    """Move each centre that wins no series onto one that another centre fits badly.

    With ``keep_order`` it takes the series nearest to it instead, so a map stays a map.
    One batch of a stream cannot show that a centre is unused, so there only the centres in
    ``unused`` may move, if need be onto any series.
    """
    collection, cluster = Collection(series), None
    candidates = np.arange(len(centres)) if unused is None else unused
    for _ in range(2 * len(candidates)):
        cluster, distances = metric.nearest(collection, Collection(centres), cluster)
        if len(dead := np.setdiff1d(candidates, cluster)) == 0:
            return
        spare = _in_mixed_clusters(series, cluster)
        if len(spare) == 0 and unused is not None:
            spare = np.flatnonzero(distances)
        if len(spare) == 0:
            return
        cost = -distances
        if keep_order:
            # A series that already is a centre would only tie with it.
            spare = spare[distances[spare] > 0] if distances[spare].any() else spare
            cost = metric.pairwise(collection, Collection([centres[dead[0]]]))[:, 0]
        chosen = series[spare[cost[spare].argmin()]]
        centres[dead[0]] = resample(chosen, length or chosen.shape[1])


def _in_mixed_clusters(series: Series, cluster: Array) -> Array:
    """The series whose cluster is more than one series repeated."""
    _, firsts, inverse = np.unique(cluster, return_index=True, return_inverse=True)
    pairs = zip(series, firsts[inverse], strict=True)
    differs = np.array([not np.array_equal(x, series[first]) for x, first in pairs])
    return np.flatnonzero(np.isin(cluster, cluster[differs]))
