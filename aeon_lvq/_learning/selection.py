"""Choosing prototypes among the training series, from their distances alone."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import combinations

import numpy as np

from aeon_lvq._kernels.arrays import Array

METHODS = ("k-medoids", "min-max", "drop3")
# Every choice of centres is tried if that takes no more distances than this.
EXHAUSTIVE_WORK = 4_000_000
STARTS = 4
VOTERS = 3
# Rows of a matrix that are worked on at once.
BLOCK = 128


def _blocks(indices: Array) -> Iterator[Array]:
    return (indices[at : at + BLOCK] for at in range(0, len(indices), BLOCK))


def _best_of(d: Array, choices: Array, cost: Callable[..., Array]) -> Array:
    """The row of ``choices`` with the least cost of each series' distance to its nearest."""
    return choices[cost(d[choices].min(axis=1), axis=1).argmin()]


def _every_choice(size: int, count: int) -> Array | None:
    if min(count, size - count) > 12 or math.comb(size, count) * count * size > EXHAUSTIVE_WORK:
        return None
    return np.array(list(combinations(range(size), count)))


def _spread(d: Array, count: int, rng: np.random.Generator) -> Array:
    """Distinct series, each drawn by its distance from those before it."""
    chosen = [int(rng.integers(len(d)))]
    nearest = d[chosen[0]].copy()
    while len(chosen) < count:
        chances = nearest.copy() if nearest.any() else np.ones(len(d))
        chances[chosen] = 0
        chances /= chances.max()
        chosen.append(int(rng.choice(len(d), p=chances / chances.sum())))
        np.minimum(nearest, d[chosen[-1]], out=nearest)
    return np.array(chosen)


def _swapped(d: Array, medoids: Array) -> Array:
    """Partitioning around medoids: swap one for another series while that lowers the sum."""
    medoids, improved = medoids.copy(), True
    while improved:
        improved = False
        for candidates in _blocks(np.arange(len(d))):
            rows = d[medoids]
            first, second = np.partition(rows, 1, axis=0)[:2]
            owners = rows.argmin(axis=0)
            # A series moves to the candidate, or stays; if its medoid leaves, to its second.
            stays = np.minimum(d[candidates], first)
            losses = np.minimum(d[candidates], second) - stays
            sums = np.array([np.bincount(owners, loss, len(medoids)) for loss in losses])
            sums += stays.sum(axis=1, keepdims=True)
            enters, leaves = np.unravel_index(sums.argmin(), sums.shape)
            if sums[enters, leaves] < first.sum() * (1 - 1e-12):
                medoids[leaves], improved = candidates[enters], True
    return medoids


def k_medoids(d: Array, count: int, rng: np.random.Generator) -> Array:
    """The series with the least summed distance from each series to its nearest."""
    if count == 1:
        return d.sum(axis=1).argmin(keepdims=True)
    choices = _every_choice(len(d), count)
    if choices is None:
        choices = np.array([_swapped(d, _spread(d, count, rng)) for _ in range(STARTS)])
    return _best_of(d, choices, np.sum)


def _recentred(d: Array, centres: Array) -> Array:
    """Assign, and centre each cluster on the member nearest to its farthest, until none moves."""
    centres, moved = centres.copy(), True
    while moved:
        moved, owners = False, d[centres].argmin(axis=0)
        owners[centres] = np.arange(len(centres))
        for cluster, centre in enumerate(centres):
            members = np.flatnonzero(owners == cluster)
            radii = d[np.ix_(members, members)].max(axis=1)
            if radii.min() < d[centre, members].max():
                centres[cluster], moved = members[radii.argmin()], True
    return centres


def min_max_centres(d: Array, count: int, rng: np.random.Generator) -> Array:
    """The centres of clusters, each the member whose largest distance to the others is least."""
    if count == 1:
        return d.max(axis=1).argmin(keepdims=True)
    choices = _every_choice(len(d), count)
    if choices is None:
        choices = np.array([_recentred(d, _spread(d, count, rng)) for _ in range(STARTS)])
    return _recentred(d, _best_of(d, choices, np.max))


def _neighbours(d: Array, series: Array, kept: Array) -> Array:
    """The nearest other ``kept`` series of each, nearest first; -1 where they run out."""
    found, candidates = [], np.flatnonzero(kept)
    for part in _blocks(series):
        rows, each = d[np.ix_(part, candidates)], np.arange(len(part))
        rows[part[:, np.newaxis] == candidates] = np.inf
        nearest = np.empty((len(part), VOTERS), np.intp)
        for rank in range(VOTERS):
            places = rows.argmin(axis=1)
            nearest[:, rank] = np.where(rows[each, places] < np.inf, candidates[places], -1)
            rows[each, places] = np.inf
        found.append(nearest)
    return np.concatenate(found) if found else np.empty((0, VOTERS), np.intp)


def _votes(neighbours: Array, labels: Array) -> Array:
    """The class of most of three neighbours, or else of the nearest."""
    first, second, third = np.where(neighbours >= 0, labels[neighbours], -1).T
    return np.where((second == third) & (second >= 0), second, first)


def drop3(d: Array, labels: Array) -> Array:
    """The series that Wilson and Martinez's DROP3 keeps, with at least one of each class."""
    everyone = np.arange(len(d))
    kept = _votes(_neighbours(d, everyone, np.ones(len(d), bool)), labels) == labels
    for label in np.setdiff1d(labels, labels[kept]):
        members = np.flatnonzero(labels == label)
        kept[members[d[np.ix_(members, members)].sum(axis=1).argmin()]] = True

    candidates, sizes = np.flatnonzero(kept), np.bincount(labels[kept])
    enemies = np.array([d[n, kept & (labels != labels[n])].min(initial=np.inf) for n in candidates])
    neighbours = _neighbours(d, everyone, kept)
    for candidate in candidates[np.argsort(-enemies, kind="stable")]:
        if sizes[labels[candidate]] == 1:
            continue
        associates = np.flatnonzero(neighbours.ravel() == candidate) // VOTERS
        kept[candidate] = False
        without = _neighbours(d, associates, kept)
        right_with, right_without = (
            np.count_nonzero(_votes(voters, labels) == labels[associates])
            for voters in (neighbours[associates], without)
        )
        if right_without >= right_with:
            neighbours[associates] = without
            sizes[labels[candidate]] -= 1
        else:
            kept[candidate] = True
    return np.flatnonzero(kept)


def select(
    method: str,
    distances_among: Callable[[Array], Array],
    labels: Array,
    counts: Sequence[int],
    rng: np.random.Generator,
) -> Array:
    """The indices of the prototypes, class by class. DROP3 finds its own ``counts``."""
    if method == "drop3":
        chosen = drop3(distances_among(np.arange(len(labels))), labels)
        return chosen[np.argsort(labels[chosen], kind="stable")]
    centres_of, groups = k_medoids if method == "k-medoids" else min_max_centres, []
    for label, count in enumerate(counts):
        members = np.flatnonzero(labels == label)
        if count < len(members):
            members = np.sort(members[centres_of(distances_among(members), count, rng)])
        groups.append(members)
    return np.concatenate(groups)
