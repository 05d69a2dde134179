"""Prototype selection, against brute force and a plain DROP3."""

from collections import Counter
from itertools import combinations

import numpy as np
import oracles
import pytest
from scipy.spatial.distance import cdist

from aeon_lvq import PrototypeSelectionClassifier
from aeon_lvq._learning import selection


def scattered(count, seed, grid=False):
    """Distances between points of three classes. On a grid, many are equal or zero."""
    rng = np.random.default_rng(seed)
    labels = rng.permutation(count) % 3
    points = rng.normal(size=(count, 2)) + labels[:, None]
    points = points.round() if grid else points
    return cdist(points, points, "sqeuclidean"), labels


@pytest.mark.parametrize(("method", "cost"), [("k-medoids", np.sum), ("min-max", np.max)])
@pytest.mark.parametrize("count", [1, 3])
def test_small_classes_get_the_best_of_all_choices(method, cost, count):
    X, y = oracles.bumps(14, 10, 2, classes=2, noise=1, unequal=True)
    model = PrototypeSelectionClassifier(method, count).fit(X, y)
    d = np.array([[oracles.dtw(a, b)[0] for a in X] for b in X])
    for prototype, index in zip(model.prototypes_, model.prototype_indices_, strict=True):
        np.testing.assert_array_equal(prototype, X[index])
    np.testing.assert_array_equal(model.prototype_labels_, y[model.prototype_indices_])
    for label in (0, 1):
        members = np.flatnonzero(y == label)
        costs = {c: cost(d[np.ix_(c, members)].min(axis=0)) for c in combinations(members, count)}
        chosen = model.prototype_indices_[model.prototype_labels_ == label]
        assert costs[tuple(chosen)] == pytest.approx(min(costs.values()))


@pytest.mark.parametrize("grid", [False, True])
def test_no_swap_improves_the_medoids_of_a_large_class(grid):
    d, _ = scattered(150, 0, grid)
    medoids = selection.k_medoids(d, 5, np.random.default_rng(0))
    assert len(set(medoids)) == 5
    for leaves in range(5):
        rest = d[np.delete(medoids, leaves)].min(axis=0)
        assert np.minimum(d, rest).sum(axis=1).min() >= d[medoids].min(axis=0).sum() - 1e-9


def test_each_min_max_centre_of_a_large_class_is_that_of_its_cluster():
    d, _ = scattered(150, 0)
    centres = selection.min_max_centres(d, 5, np.random.default_rng(0))
    for cluster, centre in enumerate(centres):
        members = np.flatnonzero(d[centres].argmin(axis=0) == cluster)
        assert d[centre, members].max() == min(d[n, members].max() for n in members)


@pytest.mark.parametrize("choose", [selection.k_medoids, selection.min_max_centres])
def test_identical_series_give_distinct_centres(choose):
    assert len(set(choose(np.zeros((150, 150)), 6, np.random.default_rng(0)))) == 6


def plain_drop3(d, labels):
    def neighbours(n, kept):
        return sorted(kept - {n}, key=lambda other: (d[n, other], other))[:3]

    def right(n, kept):
        votes = Counter(labels[neighbours(n, kept)]).most_common(1)
        return bool(votes) and votes[0][0] == labels[n]

    everyone = set(range(len(d)))
    kept = {n for n in everyone if right(n, everyone)}
    for label in set(labels) - set(labels[list(kept)]):
        members = np.flatnonzero(labels == label)
        kept.add(min(members, key=lambda n: d[n, members].sum()))
    enemy = {n: min(d[n, m] for m in kept if labels[m] != labels[n]) for n in kept}
    for n in sorted(kept, key=lambda n: (-enemy[n], n)):
        associates = [m for m in everyone if n in neighbours(m, kept)]
        gain = sum(int(right(m, kept - {n})) - int(right(m, kept)) for m in associates)
        if gain >= 0 and labels[n] in labels[list(kept - {n})]:
            kept.remove(n)
    return sorted(kept)


@pytest.mark.parametrize("count", [3, 4, 7, 20, 60, 140])
@pytest.mark.parametrize("grid", [False, True])
def test_drop3_keeps_what_the_plain_algorithm_keeps(count, grid):
    d, labels = scattered(count, count, grid)
    kept = selection.drop3(d, labels)
    assert kept.tolist() == plain_drop3(d, labels)
    assert set(labels[kept]) == {0, 1, 2}


def test_drop3_removes_a_mislabelled_series_and_most_others():
    X, y = oracles.bumps(60, classes=2)
    y[7] = 1 - y[7]
    chosen = PrototypeSelectionClassifier("drop3").fit(X, y).prototype_indices_
    assert 7 not in chosen
    assert len(chosen) < 15
