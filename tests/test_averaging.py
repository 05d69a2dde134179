import numpy as np
import oracles
import pytest

from aeon_lvq.averaging import dba
from aeon_lvq.distances import dtw_pairwise_distance


@pytest.mark.parametrize("unequal", [False, True])
@pytest.mark.slow
def test_tslearn_agrees(unequal):
    from tslearn.barycenters import dtw_barycenter_averaging

    X, _ = oracles.bumps(11, channels=2, unequal=unequal)
    theirs = dtw_barycenter_averaging([x.T for x in X], init_barycenter=X[0].T, max_iter=3, tol=0)
    np.testing.assert_allclose(dba(X, init=X[0], max_iter=3, tol=0), theirs.T)


def test_the_cost_never_rises_from_the_medoid():
    X, _ = oracles.bumps(unequal=True)
    costs = [
        dtw_pairwise_distance(X, [dba(X, max_iter=n, window=0.3)], 0.3).sum() for n in range(6)
    ]
    assert costs[0] == pytest.approx(dtw_pairwise_distance(X, window=0.3).sum(axis=0).min())
    assert (np.diff(costs) <= 1e-9).all()
    assert costs[-1] < costs[0]


def test_without_warping_it_is_the_mean():
    X, _ = oracles.bumps(300)
    np.testing.assert_allclose(dba(X, window=0), X.mean(axis=0))
    np.testing.assert_allclose(dba(X, init="mean", max_iter=0), X.mean(axis=0))
    np.testing.assert_array_equal(dba(X, n_jobs=2), dba(X))
    assert dba(X.astype(np.float32)).dtype == np.float32


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"init": "median"}, "init must be"),
        ({"init": np.ones((2, 5))}, "init has 2 channels"),
        ({"init": [np.nan]}, "init has a missing"),
        ({"max_iter": -1}, "max_iter"),
        ({"tol": -1}, "tol"),
    ],
)
def test_bad_arguments_are_named(options, message):
    with pytest.raises(ValueError, match=message):
        dba([[1, 2]], **options)
