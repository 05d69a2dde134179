"""Both sweeps against the textbook table. Whole numbers make every sum, and so every tie, exact."""

import numpy as np
import oracles
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._kernels.paths import alignment, plain_alignment, warp_onto

SEEDED = settings(max_examples=150, deadline=None, derandomize=True, database=None)


@st.composite
def problems(draw):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    channels = draw(st.sampled_from([1, 1, 2, 3, 5]))
    longest = draw(st.sampled_from([2, 7, 20, 45, 80]))
    equal = draw(st.booleans())

    def series(count):
        lengths = np.full(count, longest) if equal else rng.integers(1, longest + 1, count)
        return [rng.integers(-3, 4, (channels, n)).astype(float) for n in lengths]

    prototypes = series(draw(st.integers(1, 3)))
    relevances = None
    if draw(st.booleans()):
        relevances = [rng.integers(1, 4, p.shape).astype(float) for p in prototypes]
    metric = Metric(
        draw(st.sampled_from([None, 0.0, 0.05, 0.2, 0.5, 1.0])),
        draw(st.sampled_from([0.0, 0.0, 2.0])),
        draw(st.booleans()),
    )
    return (
        metric,
        prototypes,
        relevances,
        series(draw(st.integers(1, 10 if longest > 20 else 18))),
    )


def expected(metric, prototypes, relevances, series):
    weights = relevances or [None] * len(prototypes)
    return [
        [
            oracles.dtw(p, x, metric.window, metric.penalty, w)
            for p, w in zip(prototypes, weights, strict=True)
        ]
        for x in series
    ]


@SEEDED
@given(problems())
def test_distances_paths_and_searches_equal_the_table(problem):
    metric, prototypes, relevances, series = problem
    truth = expected(*problem)
    distances = np.array([[d for d, _ in row] for row in truth])
    queries, codebook = Collection(series), Collection(prototypes, relevances)
    np.testing.assert_array_equal(metric.pairwise(queries, codebook), distances)

    for guess in (None, np.full(len(series), len(prototypes) - 1)):
        winners, least = metric.nearest(queries, codebook, guess)
        np.testing.assert_array_equal(winners, distances.argmin(axis=1))
        np.testing.assert_array_equal(least, distances.min(axis=1))

    aligner = metric.aligner(queries.channels)
    pair = Collection([prototypes[0], series[0]], relevances and [relevances[0], series[0]])
    path, distance = alignment(aligner, pair)
    assert distance == distances[0, 0]
    np.testing.assert_array_equal(path, truth[0][0][1])

    first = Collection(prototypes[:1], relevances and relevances[:1])
    # As bounds, the last prototype's distances are too low for some series and not for others.
    bounds = distances[:, -1].copy()
    valence, warped = warp_onto(aligner, first, queries, np.arange(len(series)), bounds)
    np.testing.assert_array_equal(bounds, distances[:, 0])
    for x, row in zip(series, truth, strict=True):
        for i, j in row[0][1]:
            valence[i] -= 1
            warped[:, i] -= x[:, j]
    assert not valence.any()
    assert not warped.any()


@pytest.mark.parametrize("in_double", [True, False])
@pytest.mark.parametrize("window", [None, 0.1])
@pytest.mark.parametrize(("channels", "penalty"), [(1, 0.0), (3, 0.0), (3, 0.3), (6, 0.3)])
@pytest.mark.parametrize("unequal", [False, True])
def test_a_pair_rounds_alike_alone_in_lanes_and_under_a_cutoff(
    in_double, window, channels, penalty, unequal
):
    X, _ = oracles.bumps(110, 150, channels, unequal=unequal)
    metric = Metric(window, penalty, in_double)
    queries, prototypes = Collection(X[:19]), Collection(X[19:])
    matrix = metric.pairwise(queries, prototypes)
    for row in range(19):
        assert metric.pairwise(Collection([X[row]]), Collection([X[20]])) == matrix[row, 1]

    winners, least = metric.nearest(queries, prototypes)
    np.testing.assert_array_equal(winners, matrix.argmin(axis=1))
    np.testing.assert_array_equal(least, matrix.min(axis=1))
    _, least = metric.nearest(Collection(X[:1]), Collection(X[19:22]))
    assert least == matrix[0, :3].min()


@pytest.mark.parametrize("in_double", [True, False])
@pytest.mark.parametrize("window", [None, 0.0, 0.1, 0.13, 0.3, 0.9])
@pytest.mark.parametrize(("rows", "columns"), [(5, 5), (24, 24), (50, 50), (61, 61), (30, 41)])
def test_batches_of_one_shape_equal_their_pairs_alone(in_double, window, rows, columns):
    rng = np.random.default_rng(0)
    X, Y = rng.normal(size=(17, 1, rows)), rng.normal(size=(70, 1, columns))
    metric = Metric(window, 0, in_double)
    aligner = metric.aligner(1)
    alone = [[alignment(aligner, Collection([x, y])) for y in Y] for x in X]
    distances = [[distance for _, distance in row] for row in alone]
    np.testing.assert_array_equal(metric.pairwise(Collection(X), Collection(Y)), distances)

    valence, _ = warp_onto(
        aligner, Collection(X[:1]), Collection(Y), np.arange(len(Y)), np.full(len(Y), np.inf)
    )
    np.testing.assert_array_equal(valence, sum(np.bincount(path[:, 0]) for path, _ in alone[0]))


def test_the_quick_alignment_takes_only_what_needs_no_check():
    x, y = np.random.default_rng(0).normal(size=(2, 40))
    for window in (None, 0.1, 0.1, 0.0, None):
        path, distance = plain_alignment(x, y[np.newaxis], window, 40, 10)
        truth = alignment(Metric(window).aligner(1), Collection([x[np.newaxis], y[np.newaxis]]))
        np.testing.assert_array_equal(path, truth[0])
        assert distance == truth[1]
    for odd in (
        list(x),
        x[::2],
        x[:0],
        x.reshape(2, 20),
        x.reshape(40, 1),
        x.reshape(1, 1, 40),
        np.array(1.0),
        x.astype("f4"),
        x.astype(x.dtype.newbyteorder()),
        np.ma.masked_less(x, 0),
        np.append(x, 0),
        np.array([0, np.nan]),
        np.array([0, -11.0]),
    ):
        assert plain_alignment(odd, y, None, 40, 10) is None
        assert plain_alignment(y, odd, None, 40, 10) is None


def test_the_penalty_is_aeons_amerced_dtw():
    from aeon.distances import adtw_distance

    X, _ = oracles.bumps(6, 30, 2)
    truth = [[adtw_distance(x, p, warp_penalty=0.3) for p in X] for x in X]
    np.testing.assert_allclose(Metric(penalty=0.3).pairwise(Collection(X)), truth)


@pytest.mark.parametrize("value", [np.nan, np.inf, 1e30])
def test_a_diverged_prototype_cannot_lead_a_path_out_of_the_table(value):
    X, _ = oracles.bumps(9, 40)
    for position in (0, 17, 39):
        prototype = X[:1].copy()
        prototype[0, 0, position] = value
        aligner = Metric(0.2, in_double=False).aligner(1)
        valence, _ = warp_onto(
            aligner, Collection(prototype), Collection(X), np.arange(9), np.full(9, np.inf)
        )
        assert valence.sum() <= 9 * 79


def test_collections_refuse_what_a_kernel_would_misread():
    with pytest.raises(ValueError, match="same number of channels"):
        Collection([np.ones((1, 3)), np.ones((2, 3))])
    with pytest.raises(ValueError, match="relevances must match"):
        Collection(np.ones((2, 1, 3)), np.ones((2, 1, 4)))
    with pytest.raises(ValueError, match="expected 1 channels"):
        Metric().pairwise(Collection(np.ones((2, 1, 3))), Collection(np.ones((2, 2, 3))))
