import os
import subprocess
import sys

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

from aeon_lvq.distances import (
    dtw_alignment_path,
    dtw_distance,
    dtw_pairwise_distance,
    dtw_subgradient,
    valence_matrix,
    warping_matrix,
)

rng = np.random.default_rng


@st.composite
def pairs(draw):
    channels = draw(st.integers(1, 3))
    values = st.floats(-100, 100, width=32)
    return [draw(arrays(float, (channels, draw(st.integers(1, 6))), elements=values)) for _ in "xy"]


@settings(max_examples=200, deadline=None, derandomize=True, database=None)
@given(pairs(), st.none() | st.floats(0, 1))
@pytest.mark.filterwarnings("ignore:.*channels of length")
def test_the_distance_is_the_least_cost_of_any_path(pair, window):
    x, y = pair
    truth = oracles.brute_force(x, y, window)
    path, distance = dtw_alignment_path(x, y, window)
    assert distance == dtw_distance(x, y, window) == dtw_distance(y, x, window)
    assert distance == pytest.approx(truth)
    assert oracles.cell_costs(x, y)[tuple(path.T)].sum() == pytest.approx(truth)
    assert oracles.allowed(x.shape[1], y.shape[1], window)[tuple(path.T)].all()
    assert warping_matrix(path).shape == (x.shape[1], y.shape[1])


@pytest.mark.parametrize("channels", [1, 3])
@pytest.mark.parametrize(("m", "n", "window"), [(70, 70, None), (70, 70, 0.1), (41, 130, None)])
@pytest.mark.slow
def test_aeon_and_tslearn_agree(channels, m, n, window):
    from aeon import distances as aeon
    from tslearn.metrics import dtw_path

    x, y = rng(0).normal(size=(channels, m)), rng(1).normal(size=(channels, n))
    path, distance = dtw_alignment_path(x, y, window)
    their_path, their_distance = aeon.dtw_alignment_path(x, y, window)
    np.testing.assert_array_equal(path, their_path)
    assert distance == pytest.approx(their_distance)
    their_path, root = dtw_path(x.T, y.T, sakoe_chiba_radius=window and int(window * n))
    np.testing.assert_array_equal(path, their_path)
    assert distance == pytest.approx(root**2)


@pytest.mark.parametrize("count", [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 33, 140])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_batches_around_the_lane_count(count, dtype):
    from aeon import distances as aeon

    X = rng(count).normal(size=(count, 1, 21)).astype(dtype)
    truth = aeon.dtw_pairwise_distance(X.astype(float))
    for n_jobs in (1, 3):
        matrix = dtw_pairwise_distance(X, n_jobs=n_jobs)
        assert matrix.dtype == dtype
        np.testing.assert_allclose(matrix, truth, rtol=100 * np.finfo(dtype).eps)
        np.testing.assert_array_equal(dtw_pairwise_distance(X, X[:3], n_jobs=n_jobs), matrix[:, :3])
        np.testing.assert_array_equal(dtw_pairwise_distance(X[:3], X, n_jobs=n_jobs), matrix[:3])


@pytest.mark.parametrize("window", [0, 0.01, 0.1])
def test_very_different_lengths_under_a_narrow_window(window):
    X = [rng(n).normal(size=n) for n in (1, 2, 3, 7, 60, 301)]
    truth = [[oracles.dtw(x, y, window)[0] for y in X] for x in X]
    assert np.isfinite(truth).all()
    np.testing.assert_allclose(dtw_pairwise_distance(X, window=window), truth)


def test_a_lone_series_is_a_collection_of_one():
    X = rng(0).normal(size=(4, 2, 9))
    np.testing.assert_array_equal(dtw_pairwise_distance(X, X[1]), dtw_pairwise_distance(X)[:, 1:2])
    assert dtw_pairwise_distance(X[1], X).shape == (1, 4)
    for lone in (X[1, 0], X[1, 0].tolist()):
        assert dtw_pairwise_distance(X[:, 0], lone).shape == (4, 1)


def test_a_multiindex_frame_is_read_by_case():
    from aeon.utils.conversion import convert_collection

    X = rng(0).normal(size=(4, 2, 9))
    frame = convert_collection(X, "pd-multiindex")
    np.testing.assert_array_equal(dtw_pairwise_distance(frame), dtw_pairwise_distance(X))


def test_the_worked_example():
    x = [0, 2, 5, 7, 2]
    path, distance = dtw_alignment_path([4, 2, 0], x)
    assert (path.tolist(), distance) == ([[0, 0], [0, 1], [0, 2], [0, 3], [1, 4], [2, 4]], 34)
    assert dtw_subgradient([4, 2, 0], x).tolist() == [4, 0, -4]


@pytest.mark.parametrize("window", [None, 0.2])
def test_the_subgradient_by_matrices_and_by_finite_differences(window):
    p, x = rng(0).normal(size=(2, 9)), rng(1).normal(size=(2, 14))
    gradient = dtw_subgradient(p, x, window)
    path, _ = dtw_alignment_path(p, x, window)
    np.testing.assert_allclose(
        gradient.T, 2 * (valence_matrix(path) @ p.T - warping_matrix(path) @ x.T)
    )
    for step in 1e-6 * np.eye(p.size).reshape(-1, *p.shape):
        change = dtw_distance(p + step, x, window) - dtw_distance(p - step, x, window)
        assert change / 2 == pytest.approx((gradient * step).sum(), rel=1e-5)


def test_any_numeric_array_works_and_is_left_alone():
    X = rng(0).integers(0, 200, (5, 2, 12))
    truth = dtw_pairwise_distance(X.astype(float))
    frozen = X.astype(float)
    frozen.flags.writeable = False
    strided = np.repeat(X.astype(float), 2, axis=2)[:, :, ::2]
    unaligned = np.frombuffer(b"\0" + frozen.tobytes(), offset=1).reshape(X.shape)
    forms = [X.astype(kind) for kind in ("u1", "f2", ">f8", object)]
    for form in [X, frozen, strided, unaligned, np.asfortranarray(frozen), X.tolist(), *forms]:
        np.testing.assert_array_equal(dtw_pairwise_distance(form), truth)
        assert dtw_distance(form[0], form[1]) == truth[0, 1]
        np.testing.assert_array_equal(form, X)


@pytest.mark.parametrize("scale", [1e-40, 1e-25, 1e19, 1e37])
def test_float32_near_its_limits_gives_the_right_answer(scale):
    X = (scale * rng(0).normal(size=(3, 10))).astype(np.float32)
    truth = [[oracles.dtw(x, y)[0] for y in X] for x in X]
    np.testing.assert_allclose(dtw_pairwise_distance(X), truth)
    np.testing.assert_allclose(dtw_distance(X[0], X[1]), truth[0][1])


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: dtw_distance([1, np.nan], [1]), ValueError, r"x has .*NaN.*time point 1"),
        (lambda: dtw_distance([1], [np.inf] + [0] * 20), ValueError, "y has an infinite"),
        (lambda: dtw_distance([1e200], [1]), ValueError, "too large"),
        (lambda: dtw_distance([10**400], [1]), ValueError, "too large"),
        (lambda: dtw_distance([np.ma.masked_equal([1, 2], 2)], [1]), ValueError, "masked"),
        (lambda: dtw_distance([], [1]), ValueError, "x is empty"),
        (lambda: dtw_distance(["a"], [1]), TypeError, "not text"),
        (lambda: dtw_distance([1j], [1]), TypeError, "complex"),
        (lambda: dtw_distance(None, [1]), TypeError, "NoneType"),
        (lambda: dtw_distance(np.ma.masked_equal([1, 2], 2), [1]), ValueError, "masked"),
        (lambda: dtw_distance(np.ones((2, 5)), np.ones(5)), ValueError, "1 channels, but x has 2"),
        (lambda: dtw_distance(np.ones((50, 1)), np.ones((50, 1))), ValueError, "tslearn"),
        (lambda: dtw_distance([1], [1], window=5), ValueError, "window"),
        (lambda: dtw_distance([1], [1], window=np.nan), ValueError, "window"),
        (lambda: dtw_distance([1], [1], window="0.1"), TypeError, "window"),
        (lambda: dtw_distance(np.broadcast_to(0.0, 10**8), [1]), ValueError, "limit"),
        (lambda: dtw_alignment_path(*np.zeros((2, 10**6))), MemoryError, "narrower window"),
        (lambda: dtw_pairwise_distance(np.zeros((10**6, 1))), MemoryError, "GiB"),
        (lambda: dtw_pairwise_distance([]), ValueError, "empty"),
        (lambda: dtw_pairwise_distance([[1, 2], [1, np.nan]]), ValueError, "case 1 of X"),
        (lambda: dtw_pairwise_distance(np.ones((4, 50, 1))), ValueError, "tslearn"),
        (lambda: dtw_pairwise_distance([[1]], n_jobs=0), ValueError, "n_jobs"),
        (lambda: warping_matrix([(0, 0), (2, 1)]), ValueError, r"step \(2, 1\)"),
        (lambda: valence_matrix([(1, 1)]), ValueError, "start at"),
    ],
)
def test_bad_input_names_its_cause(call, error, message):
    with pytest.raises(error, match=message):
        call()


def test_the_baseline_can_be_forced_and_aeon_is_not_imported():
    code = (
        "import sys, aeon_lvq.distances; aeon_lvq.show_versions(); assert 'aeon' not in sys.modules"
    )
    environment = os.environ | {"AEON_LVQ_SIMD": "baseline"}
    assert b"SIMD: baseline" in subprocess.check_output(
        [sys.executable, "-c", code], env=environment
    )
