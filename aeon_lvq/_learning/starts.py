"""Where prototypes start: k-means++ seeds and k-means centres under DTW."""

from collections.abc import Callable, Sequence

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series, resample, take
from aeon_lvq._kernels.barycenter import kmeans, medoid
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.threads import thread_map

KMEANS_ITERATIONS = 50
# A prototype counts as this many examples when it moves towards a new person's.
PRIOR_EXAMPLES = 0.7


def move_shares(counts: Array) -> Array:
    """How far a prototype moves towards the mean of so many examples."""
    return counts / (counts + PRIOR_EXAMPLES)


def random_seeds(series: Series, count: int, rng: np.random.Generator) -> list[Array]:
    return [np.array(series[n], dtype=float) for n in rng.choice(len(series), count, replace=False)]


def spread_seeds(
    series: Series,
    count: int,
    metric: Metric,
    rng: np.random.Generator,
    n_jobs: int = 1,
) -> list[Array]:
    """Greedy k-means++: of a few series drawn by distance, keep the one that helps most."""
    collection = Collection(series)
    trials = 2 + int(np.log(count))
    seeds: list[Array] = []
    nearest = np.full(len(series), np.inf)
    for _ in range(count):
        total = nearest.sum()
        chances = nearest / total if 0 < total < np.inf else None
        drawn = rng.choice(len(series), trials, p=chances)
        distances = metric.pairwise(collection, Collection(take(series, drawn)), n_jobs)
        outcomes = np.minimum(nearest[:, np.newaxis], distances)
        best = int(outcomes.sum(axis=0).argmin())
        seeds.append(np.array(series[drawn[best]], dtype=float))
        nearest = outcomes[:, best]
    return seeds


def class_centres(
    series: Series,
    labels: Array,
    lengths: Sequence[Sequence[int | None]],
    metric: Metric,
    rng: np.random.Generator,
    *,
    max_iter: int = KMEANS_ITERATIONS,
    random: bool = False,
    n_jobs: int = 1,
    advance: Callable[[float], object] = lambda series_done: None,
) -> tuple[list[Array], Array]:
    """Prototypes and their labels: one for each of a class's ``lengths``, if it has the series.

    They are k-means centres from the medoid or from k-means++ seeds, or ``random`` series.
    """
    generators = rng.spawn(len(lengths))
    sizes = np.bincount(labels, minlength=len(lengths))
    # Threads go to whole classes unless those are large enough to be split.
    inner_jobs = n_jobs if sizes.max() > 512 else 1

    def centres_of(label: int) -> list[Array]:
        count = min(len(lengths[label]), sizes[label])
        if count == 0:
            return []
        members = take(series, np.flatnonzero(labels == label))
        if random:
            seeds = random_seeds(members, count, generators[label])
        elif count == 1:
            seeds = [medoid(members, metric, inner_jobs)]
        else:
            seeds = spread_seeds(members, count, metric, generators[label], inner_jobs)
        seeds = [
            seed if length is None else resample(seed, length)
            for seed, length in zip(seeds, lengths[label], strict=False)
        ]
        centres = seeds if random else kmeans(members, seeds, metric, max_iter, inner_jobs)
        advance(len(members))
        return centres

    groups = thread_map(centres_of, range(len(lengths)), n_jobs // inner_jobs)
    return flatten(groups)


def averaged_in(
    prototypes: Series, owners: Array, series: Series, labels: Array, shares: Array, metric: Metric
) -> list[Array]:
    """Each class's prototypes, moved by its share of the way to the average of its series."""
    result = [np.array(p, dtype=float) for p in prototypes]
    for label in np.intersect1d(np.flatnonzero(shares), owners):
        own, members = np.flatnonzero(owners == label), np.flatnonzero(labels == label)
        averages = kmeans(take(series, members), [result[k] for k in own], metric, 1)
        for k, average in zip(own, averages, strict=True):
            result[k] += shares[label] * (average - result[k])
    return result


def adapted_centres(
    prototypes: Series,
    owners: Array,
    examples: TrainingSet,
    metric: Metric,
    rng: np.random.Generator,
) -> tuple[list[Array], Array]:
    """Prototypes moved towards a few examples, with one for each new class; and their labels."""
    series, labels = examples.series, examples.labels
    sizes = np.bincount(labels, examples.weights)
    moved = averaged_in(prototypes, owners, series, labels, move_shares(sizes), metric)
    length = int(np.median([each.shape[1] for each in prototypes]))
    lengths = [[length] * (label not in owners) for label in range(len(sizes))]
    new, new_labels = class_centres(series, labels, lengths, metric, rng)
    return moved + new, np.concatenate([owners, new_labels])


def flatten(groups: Sequence[Sequence[Array]]) -> tuple[list[Array], Array]:
    """Each class's prototypes as one list, and their labels."""
    labels = np.repeat(np.arange(len(groups), dtype=np.intc), [len(g) for g in groups])
    return [prototype for group in groups for prototype in group], labels
