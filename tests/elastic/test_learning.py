"""The mathematics of training, against libraries, refits and finite differences."""

import numpy as np
import oracles
import pytest
from scipy.optimize import minimize
from scipy.spatial.distance import cdist
from scipy.special import log_softmax
from sklearn.linear_model import Ridge

from aeon_lvq._device.tables import packed, rounded
from aeon_lvq._elastic import tuning, weighting
from aeon_lvq._elastic.codebooks import lda, relevance
from aeon_lvq._elastic.codebooks.scatter import ScatterSketch
from aeon_lvq._elastic.codebooks.selection import select_features
from aeon_lvq._elastic.views.texture.ridge import PENALTIES, ridge
from aeon_lvq._learning.training import TrainingSet


@pytest.mark.parametrize("size", [5, 40])
@pytest.mark.parametrize("groups", [np.arange(12), np.array([0, 1, 2, 0, 1, 5, 0, 7, 8, 9, 10, 8])])
def test_ridge_is_scikit_learns_and_its_scores_leave_groups_and_folds_out(size, groups):
    rng, folds = np.random.default_rng(0), np.arange(12) % 3
    features = rng.normal(size=(12, size))
    features += 2 * rng.normal(size=(12, 1))
    targets = features[:, :2] + rng.normal(size=(12, 2))

    def left_out(alpha, parts):
        fits = [Ridge(alpha).fit(features[parts != k], targets[parts != k]) for k in parts]
        return np.array([fit.predict([row])[0] for fit, row in zip(fits, features, strict=True)])

    best = min(PENALTIES * size, key=lambda alpha: ((left_out(alpha, groups) - targets) ** 2).sum())
    ours, theirs = ridge(features, targets, groups, folds), Ridge(best).fit(features, targets)
    np.testing.assert_allclose(ours.weights, theirs.coef_, atol=1e-9)
    np.testing.assert_allclose(ours.biases, theirs.intercept_, atol=1e-9)
    np.testing.assert_allclose(ours.without_group, left_out(best, groups), atol=1e-7)
    np.testing.assert_allclose(ours.without_fold, left_out(best, folds), atol=1e-7)


def test_a_ridge_that_predicts_nothing_gives_no_scores():
    # Its leave-one-out scores would be lowest for each series' own class.
    features, targets = np.random.default_rng(0).normal(size=(12, 400)), np.eye(6).repeat(2, axis=0)
    weights, _, left_out_scores, _ = ridge(features, targets, np.arange(12), np.arange(12) % 2)
    assert not weights.any()
    np.testing.assert_allclose(left_out_scores, 1 / 6)


def test_the_gradients_by_finite_differences():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(5, 2, 6)), np.array([0, 1, 0, 1, 1], np.intc)
    # Prototypes, and the logarithms of their relevances.
    state = (0.5 * rng.normal(size=(2, 2, 2, 6))).astype(np.float32).astype(float)
    start = relevance.RelevanceCodebook(
        state[0], np.exp(state[1]), np.array([0, 1], np.intc), 0.4, 1.0
    )

    def loss(state):
        pairs = list(zip(state[0], np.exp(state[1]), strict=True))
        d = np.array([[oracles.dtw(p, x, 0.4, 0.2, w)[0] for p, w in pairs] for x in X])
        return np.logaddexp(0, 5 * np.log(d[range(5), y] / d[range(5), 1 - y])).mean()

    steps = 1e-6 * np.eye(state.size).reshape(-1, *state.shape)
    gradient = np.array([loss(state + step) - loss(state - step) for step in steps]) / 2e-6
    moved = start.step(TrainingSet(X, y, np.ones(5)), rng)
    np.testing.assert_allclose(moved.momentum.ravel(), 0.1 * gradient, atol=1e-5)

    # Adam's first step is the gradient over its rms, taken over a whole prototype.
    gradient = gradient.reshape(state.shape)[0]
    direction = gradient / np.sqrt((gradient**2).mean(axis=(1, 2), keepdims=True))
    rate = tuning.LEARNING_RATE * tuning.STREAM_RATE_SHARE * np.sqrt(5 / 32)
    np.testing.assert_allclose(moved.prototypes, state[0] - rate * direction, atol=1e-5)


@pytest.mark.parametrize("size", [6, 50])
@pytest.mark.parametrize(
    "groups", [np.arange(20), np.repeat(np.arange(8), [2, 1, 3, 3, 1, 5, 2, 3])]
)
def test_the_directions_keep_mahalanobis_distances_and_leave_a_group_out(size, groups):
    rng = np.random.default_rng(0)
    y = np.repeat([0, 1, 2], [3, 7, 10])
    rows = (rng.normal(size=(20, size)) @ rng.normal(size=(size, size)) / 3 + y[:, None]).astype(
        "f4"
    )
    means = lda.class_means(rows, y, 3)
    within = lda.WithinCovariance.of(rows - means[y], 17, 0.4)
    discriminants = lda.discriminant_directions(means, within)

    def distances(points, seen):
        centres = np.array([rows[seen & (y == c)].mean(axis=0) for c in range(3)])
        residuals = (rows - centres[y])[seen].astype(float)
        inverse = 18 * np.linalg.inv(residuals.T @ residuals + within.ridge * np.eye(size))
        return cdist(points, centres, "mahalanobis", VI=inverse) ** 2

    projected = means @ discriminants.directions.T
    assert projected.shape == (3, 2)
    np.testing.assert_allclose(
        cdist(projected, projected) ** 2, distances(means, y >= 0), atol=2e-2
    )
    refits = np.vstack([distances(rows[[n]], groups != groups[n]) for n in range(20)])
    unseen = lda.left_out(within, discriminants, y, groups, np.bincount(y))
    np.testing.assert_allclose(unseen, refits, rtol=2e-3)


def test_a_sketch_of_few_numbers_is_the_exact_scatter():
    rng = np.random.default_rng(0)
    rows, y = rng.normal(size=(90, 5)).astype("f4"), rng.integers(3, size=90)
    sketch = ScatterSketch.unfitted(5)
    for part in np.split(np.arange(90), [1, 2, 30, 31]):
        sketch = sketch.partial_fit(rows[part], y[part], 3)
    means = np.array([rows[y == c].mean(axis=0) for c in range(3)])
    np.testing.assert_allclose(sketch.means, means, atol=1e-5)
    residuals = rows - means[y]
    np.testing.assert_allclose(sketch.axes.T @ sketch.axes, residuals.T @ residuals, atol=1e-3)


def test_a_number_that_only_cancels_noise_is_chosen():
    rng = np.random.default_rng(0)
    y, rows = np.arange(400) % 2, rng.normal(size=(400, 30))
    rows[:, 4] = 0.95 * rows[:, 20] + 0.1 * rows[:, 4] + 0.6 * y
    assert select_features(rows.astype("f4"), y, 2, 1, 0.4).tolist() == [4, 20]


def test_the_weights_are_the_most_probable():
    rng = np.random.default_rng(0)
    y, usual = rng.integers(4, size=200), np.array([1.0, 1.0, 2.0])
    scores = rng.normal(size=(3, 200, 4)) - np.array([0, 1, 3])[:, None, None] * np.eye(4)[y]

    def weights(t):
        return tuning.SHARPNESS * usual * np.exp(t[0] + t[1:])

    def surprise(t):
        chances = log_softmax(-np.tensordot(weights(t), scores, 1), axis=1)
        standardised = t / tuning.PRIOR_WIDTH
        return standardised @ standardised / 2 - chances[np.arange(200), y].sum()

    best = weights(minimize(surprise, np.zeros(4)).x)
    np.testing.assert_allclose(
        weighting.fit_weights(scores, y, np.ones(200), usual), best, rtol=0.02
    )


def test_a_class_that_was_never_held_out_takes_no_more_than_it_is_allowed():
    y, costs = np.arange(200) % 2, np.random.default_rng(0).normal(size=(200, 4))
    costs[:, 2:] += [-9, 9]
    biases = weighting.fit_biases(costs, y, np.ones(200), np.full(4, 5.0))
    taken = np.exp(log_softmax(-costs - biases, axis=1)).sum(axis=0)
    assert taken[2] == pytest.approx(5, rel=0.03)
    assert (taken[3] < 1, biases[3]) == (True, 0)


def test_tables_take_the_fewest_bytes_that_are_close_enough():
    values = np.random.default_rng(0).normal(size=(4, 100)) * [[1e-20], [0], [1], [1e3]]
    for tolerance, size in [(np.inf, 404), (0.5, 800), (1e-3, 1600)]:
        table = rounded(values, tolerance)
        assert packed(table).nbytes == size
        np.testing.assert_array_equal(packed(table).unpacked(), table)
    assert (abs(rounded(values) - values) <= abs(values).max(axis=1, keepdims=True) / 127).all()
