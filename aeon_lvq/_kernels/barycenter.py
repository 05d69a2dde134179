"""DTW barycentre averaging (Petitjean, Ketterlin and Gançarski, 2011), and k-means by it."""

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric, by_length
from aeon_lvq._kernels.paths import warp_onto
from aeon_lvq._utils.threads import thread_map

MEDOID_SAMPLE = 64
TOLERANCE = 1e-5
# Fixed, so that the sums round alike for any number of threads.
SERIES_PER_TASK = 128


def medoid(series: Series, metric: Metric, n_jobs: int = 1) -> Array:
    """The series nearest to the others, within an evenly spaced sample of them."""
    count = min(len(series), MEDOID_SAMPLE)
    sample = take(series, np.arange(count) * len(series) // count)
    distances = metric.pairwise(Collection(sample), n_jobs=n_jobs)
    return np.array(sample[int(distances.sum(axis=1, dtype=float).argmin())], dtype=float)


def average_once(
    centre: Array, series: Collection, members: Array, distances: Array, metric: Metric, n_jobs: int
) -> Array:
    """One DBA step. The members' ``distances``, which prune it, become those to ``centre``."""
    prototype = Collection([centre])

    def warp(start: int) -> tuple[Array, Array]:
        part = members[start : start + SERIES_PER_TASK]
        return warp_onto(metric.aligner(series.channels), prototype, series, part, distances)

    parts = thread_map(warp, range(0, len(members), SERIES_PER_TASK), n_jobs)
    valence, warped = (np.sum(part, axis=0) for part in zip(*parts, strict=True))
    return warped / valence


def kmeans(
    series: Series,
    centres: list[Array],
    metric: Metric,
    max_iter: int,
    n_jobs: int = 1,
    tol: float = TOLERANCE,
) -> list[Array]:
    """Assign, then take one DBA step, until the cost falls by no more than ``tol`` of itself.

    With one centre this is DBA alone. A centre with no series stays where it is.
    """
    collection = Collection(series)
    order = by_length(collection)
    centres = list(centres)
    cluster = np.zeros(len(series), dtype=np.intc)
    distances = np.full(len(series), np.inf)
    previous = np.inf
    for _ in range(max_iter):
        if len(centres) > 1:
            cluster, distances = metric.nearest(collection, Collection(centres), cluster)
        for k, centre in enumerate(centres):
            if len(members := order[cluster[order] == k]):
                centres[k] = average_once(centre, collection, members, distances, metric, n_jobs)
        cost = distances.sum()
        if previous - cost <= tol * cost:
            break
        previous = cost
    return centres
