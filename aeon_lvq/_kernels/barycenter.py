"""DTW barycentre averaging (Petitjean, Ketterlin and Gançarski, 2011)."""

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric, by_length
from aeon_lvq._kernels.paths import warp_onto
from aeon_lvq._utils.threads import thread_map

MEDOID_SAMPLE = 64
# Fixed, so that the sums round alike for any number of threads.
SERIES_PER_TASK = 128


def medoid(series: Series, metric: Metric, n_jobs: int = 1) -> Array:
    """The series nearest to the others, within an evenly spaced sample of them."""
    count = min(len(series), MEDOID_SAMPLE)
    sample = take(series, np.arange(count) * len(series) // count)
    distances = metric.pairwise(Collection(sample), n_jobs=n_jobs)
    return np.array(sample[int(distances.sum(axis=1, dtype=float).argmin())], dtype=float)


def average_once(
    centre: Array, series: Collection, members: Array, metric: Metric, n_jobs: int = 1
) -> tuple[Array, float]:
    """One DBA step: the new centre, and the summed distance to the old one."""
    prototype = Collection([centre])

    def warp(start: int) -> tuple[Array, Array, float]:
        part = members[start : start + SERIES_PER_TASK]
        return warp_onto(metric.aligner(series.channels), prototype, series, part)

    parts = thread_map(warp, range(0, len(members), SERIES_PER_TASK), n_jobs)
    valence, warped, cost = (sum(part) for part in zip(*parts, strict=True))
    return warped / valence, cost


def barycenter(
    start: Array,
    series: Series,
    metric: Metric,
    max_iter: int,
    tol: float,
    n_jobs: int = 1,
) -> Array:
    """Repeat DBA steps until the cost falls by no more than ``tol`` of itself."""
    collection = Collection(series)
    members = by_length(collection)
    centre, previous = start, np.inf
    for _ in range(max_iter):
        centre, cost = average_once(centre, collection, members, metric, n_jobs)
        if previous - cost <= tol * cost:
            break
        previous = cost
    return centre
