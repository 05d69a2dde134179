"""The search by lower bounds against measuring every pair."""

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import BOUNDS_FROM_SIZE, Metric
from aeon_lvq._kernels.neighbors import nearest_by_bounds


def search(metric, series, prototypes):
    aligner = metric.aligner(len(series[0]))
    return nearest_by_bounds(aligner, Collection(series), Collection(prototypes))


@settings(max_examples=120, deadline=None, derandomize=True, database=None)
@given(
    seed=st.integers(0, 2**32),
    size=st.sampled_from([1, 3, 13, 30]),
    channels=st.sampled_from([1, 1, 3]),
    length=st.sampled_from([1, 2, 3, 7, 18]),
    window=st.sampled_from([None, 0.0, 0.1, 0.3, 0.6]),
    dtype=st.sampled_from([np.float32, np.float64]),
)
def test_winners_equal_the_tables_and_ties_go_to_the_first(
    seed, size, channels, length, window, dtype
):
    # Walks in whole steps have tight envelopes, exact sums and many ties.
    steps = np.random.default_rng(seed).integers(-1, 2, (size + 3, channels, length))
    walks = steps.cumsum(axis=2).astype(float)
    series, prototypes = walks[:3], walks[3:]
    truth = np.array([[oracles.dtw(p, x, window)[0] for p in prototypes] for x in series])
    winners, least = search(Metric(window), series, prototypes.astype(dtype))
    np.testing.assert_array_equal(winners, truth.argmin(axis=1))
    np.testing.assert_array_equal(least, truth.min(axis=1))


@pytest.mark.parametrize("radius", [1, 2, 3, 6, 7, 12])
@pytest.mark.parametrize("side", [-1, 1])
@pytest.mark.parametrize("height", [-5, 5])
def test_a_match_at_the_edge_of_the_window_is_found(radius, side, height):
    x, prototypes = np.zeros((1, 1, 32)), np.zeros((20, 1, 32))
    x[0, 0, 16] = height
    # All the others are nearer along the diagonal, and are measured first.
    prototypes[:, 0, 16] = 0.9 * height
    prototypes[-1] = np.roll(x[0], side * radius)
    winners, least = search(Metric(radius / 32), x, prototypes)
    assert (winners[0], least[0]) == (19, 0)


@pytest.mark.parametrize("window", [None, 0, 0.1])
@pytest.mark.parametrize("scale", [1e-160, 1, 1e139])
def test_rounding_never_rules_out_the_winner(window, scale):
    # Level series meet both bounds exactly, so that only rounding tells the three apart.
    rng = np.random.default_rng(0)
    levels = np.repeat(rng.normal(size=(30, 1, 1)), 37, axis=2)
    prototypes = scale * np.repeat(levels[:10], 6, axis=0) * rng.normal(1, 1e-15, (60, 1, 1))
    series = scale * levels[10:]
    matrix = Metric(window).pairwise(Collection(series), Collection(prototypes))
    winners, least = search(Metric(window), series, prototypes)
    np.testing.assert_array_equal(winners, matrix.argmin(axis=1))
    np.testing.assert_array_equal(least, matrix.min(axis=1))


@pytest.mark.parametrize("case", ["plain", "relevances", "unequal", "float32"])
def test_a_large_codebook_is_searched_exactly_where_the_bounds_do_not_hold(case):
    X, _ = oracles.bumps(4 * BOUNDS_FROM_SIZE, 40, unequal=case == "unequal", noise=1)
    relevances = np.full_like(X[20:], 0.01) if case == "relevances" else None
    metric = Metric(0.1, in_double=case != "float32")
    series, prototypes = Collection(X[:20]), Collection(X[20:], relevances)
    matrix = metric.pairwise(series, prototypes)
    winners, least = metric.nearest(series, prototypes)
    np.testing.assert_array_equal(winners, matrix.argmin(axis=1))
    np.testing.assert_array_equal(least, matrix.min(axis=1))


def test_unequal_lengths_are_refused():
    with pytest.raises(ValueError, match="one length"):
        search(Metric(), np.ones((1, 1, 4)), np.ones((2, 1, 5)))
