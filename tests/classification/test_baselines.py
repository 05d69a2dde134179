import numpy as np
import oracles
import pytest

from aeon_lvq import DTWNeighborClassifier, KMeansDBAClassifier, RelationalGLVQClassifier
from aeon_lvq._learning import relational
from aeon_lvq.averaging import dba


@pytest.mark.parametrize(("window", "unequal"), [(None, False), (0.1, False), (None, True)])
@pytest.mark.slow
def test_the_neighbour_is_aeons(window, unequal):
    from aeon.classification.distance_based import KNeighborsTimeSeriesClassifier

    X, y = oracles.bumps(150, 40, 2, unequal=unequal, noise=3)
    theirs = KNeighborsTimeSeriesClassifier(distance="dtw", distance_params={"window": window})
    truth = theirs.fit(X[:100], y[:100]).predict(X[100:])
    ours = DTWNeighborClassifier(window).fit(X[:100], y[:100])
    np.testing.assert_array_equal(ours.predict(X[100:]), truth)
    np.testing.assert_array_equal(ours.predict_proba(X[100:]).argmax(axis=1), truth)


def test_one_centre_a_class_is_dba():
    X, y = oracles.bumps(unequal=True)
    for label, centre in enumerate(KMeansDBAClassifier().fit(X, y).prototypes_):
        np.testing.assert_allclose(centre, dba(X[label::3]))


def test_kmeans_finds_the_modes_of_a_class():
    X, modes = oracles.bumps(45)
    y = modes == 1
    assert KMeansDBAClassifier().fit(X, y).score(X, y) < 0.95
    assert KMeansDBAClassifier(2, random_state=0).fit(X, y).score(X, y) == 1


@pytest.mark.parametrize("n_landmarks", [None, 15])
def test_relational_distances_are_euclidean_without_warping(n_landmarks):
    X, y = oracles.bumps(40, 6, noise=1)
    model = RelationalGLVQClassifier(2, window=0, n_landmarks=n_landmarks, random_state=0)
    model.fit(X[:30], y[:30])
    assert model.coefficients_.min() >= 0
    np.testing.assert_allclose(model.coefficients_.sum(axis=1), 1)
    assert model.history_["cost"][-1] < model.history_["cost"][0]
    truth = ((X[30:] - model.coefficients_ @ X[:30, 0]) ** 2).sum(axis=2)
    np.testing.assert_allclose(model.prototype_distances(X[30:]), truth, rtol=1e-4)


@pytest.mark.parametrize("landmarks", [None, np.arange(8)])
def test_the_relational_gradient_by_finite_differences(landmarks):
    X, y = oracles.bumps(15, noise=0.4)
    rng = np.random.default_rng(0)
    matrix = relational.distance_matrix(X, landmarks, None, 1)
    problem = relational.Problem(matrix, y, rng.uniform(1, 2, 15), np.array([0, 0, 1, 2]), 2.0)
    masses = rng.uniform(0.1, 1, (4, 15))
    # A series that is close to all the others makes its relational distances negative.
    values = matrix.values if landmarks is None else matrix.to_landmarks
    values[0] *= 0.05
    if landmarks is None:
        values[:, 0] *= 0.05
    assert relational.distances(matrix, masses / masses.sum(axis=1, keepdims=True))[0].min() < 0
    steps = 1e-6 * np.eye(60).reshape(60, 4, 15)
    changes = [problem.evaluate(masses + s)[0] - problem.evaluate(masses - s)[0] for s in steps]
    np.testing.assert_allclose(
        problem.evaluate(masses)[1].ravel(), np.divide(changes, 2e-6), atol=1e-7
    )


def test_a_matrix_that_cannot_fit_points_to_landmarks():
    X, y = np.zeros((10**6, 1, 2)), np.arange(10**6) % 2
    with pytest.raises(MemoryError, match="n_landmarks"):
        RelationalGLVQClassifier().fit(X, y)


def test_cross_validated_probabilities_read_dicts_by_label():
    X, y = oracles.bumps(40, classes=2, noise=3)
    truth = KMeansDBAClassifier(class_weight={0: 100}).fit_predict_proba(X, y, cv_size=2)
    model = KMeansDBAClassifier(class_weight={1: 100})
    np.testing.assert_array_equal(model.fit_predict_proba(X, y + 1, cv_size=2), truth)
    assert model.classes_.tolist() == [1, 2]
