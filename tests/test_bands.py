"""The cost matrix, which shows a band cell by cell, and Itakura's parallelogram against aeon's."""

import itertools

import numpy as np
import oracles
import pytest
from aeon import distances as aeon

from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.paths import cost_table
from aeon_lvq.distances import (
    dtw_alignment_path,
    dtw_cost_matrix,
    dtw_distance,
    dtw_pairwise_distance,
    dtw_subgradient,
)

rng = np.random.default_rng


@pytest.mark.parametrize("window", [None, 0.0, 0.1, 0.5])
@pytest.mark.parametrize("channels", [1, 3])
def test_the_cost_matrix_is_the_textbook_table(channels, window):
    for m, n in [(3, 1), (4, 9), (16, 16), (33, 33), (17, 70), (70, 17)]:
        x, y = rng(m).normal(size=(channels, m)), rng(n + 1).normal(size=(channels, n))
        matrix = dtw_cost_matrix(x, y, window)
        np.testing.assert_allclose(matrix, oracles.table(x, y, window)[1:, 1:], rtol=1e-12)
        thinned = cost_table(Aligner(channels, window), Collection([x, y]), 2, 3)
        np.testing.assert_array_equal(thinned, matrix[::2, ::3])


@pytest.mark.slow
def test_the_parallelogram_has_aeons_cells_or_is_refused_where_aeons_has_no_path():
    refused = 0
    lengths = [3, 4, 7, 10, 29, 30, 57, 100, 128]
    for (n, m), slope in itertools.product(
        itertools.combinations_with_replacement(lengths, 2), [0.04, 0.1, 0.2, 0.29, 0.35, 0.7, 1.0]
    ):
        x, y = np.zeros((1, m)), np.zeros((1, n))
        try:
            theirs = aeon.dtw_cost_matrix(x, y, itakura_max_slope=slope)
        except ZeroDivisionError:
            theirs = np.full((m, n), np.inf)
        if np.isinf(theirs[-1, -1]):
            refused += 1
            with pytest.raises(ValueError, match=f"no path between series of lengths {m} and {n}"):
                dtw_distance(x, y, itakura_max_slope=slope)
            continue
        np.testing.assert_array_equal(dtw_cost_matrix(x, y, itakura_max_slope=slope), theirs)
        if m > n:
            np.testing.assert_array_equal(dtw_cost_matrix(y, x, itakura_max_slope=slope), theirs.T)
    assert 20 < refused < 150


@pytest.mark.parametrize("unequal", [False, True])
@pytest.mark.parametrize("slope", [0.06, 0.3])
def test_every_function_keeps_to_the_parallelogram(slope, unequal):
    lengths = rng(0).integers(80, 101, 21) if unequal else [100] * 21
    X = [rng(k).normal(size=(2, n)).cumsum(axis=1) for k, n in enumerate(lengths)]
    truth = np.array([[aeon.dtw_distance(x, y, itakura_max_slope=slope) for y in X] for x in X])
    assert (truth > 1.01 * dtw_pairwise_distance(X)).any()
    for n_jobs in (1, 2):
        options = {"itakura_max_slope": slope, "n_jobs": n_jobs}
        np.testing.assert_allclose(dtw_pairwise_distance(X, X, **options), truth)
        np.testing.assert_allclose(np.triu(dtw_pairwise_distance(X, **options)), np.triu(truth))

    x, y = X[:2]
    path, distance = dtw_alignment_path(x, y, itakura_max_slope=slope)
    assert distance == dtw_distance(x, y, 0.01, slope) == pytest.approx(truth[0, 1])
    assert oracles.cell_costs(x, y)[tuple(path.T)].sum() == pytest.approx(distance)
    assert np.isfinite(dtw_cost_matrix(x, y, None, slope)[tuple(path.T)]).all()
    nudge = 1e-7 * rng(1).normal(size=x.shape)
    change = dtw_distance(x + nudge, y, None, slope) - distance
    assert (dtw_subgradient(x, y, None, slope) * nudge).sum() == pytest.approx(change, rel=1e-3)


@pytest.mark.parametrize("slope", [0, -0.1, 2, np.nan, "0.2", True])
def test_a_bad_slope_is_named(slope):
    with pytest.raises((TypeError, ValueError), match="itakura_max_slope must be"):
        dtw_distance([1, 2, 3], [1, 2, 3], itakura_max_slope=slope)


def test_a_cost_matrix_too_large_for_memory_is_refused():
    with pytest.raises(MemoryError, match="2,000,000 by 2,000,000"):
        dtw_cost_matrix(np.zeros(2_000_000), np.zeros(2_000_000))
