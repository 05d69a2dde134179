from itertools import pairwise

import numpy as np
import oracles
import pytest
from aeon.datasets import load_basic_motions, load_japanese_vowels
from scipy.ndimage import gaussian_filter1d
from sklearn.linear_model import Ridge
from sklearn.metrics import log_loss

from aeon_lvq import ElasticLVQClassifier
from aeon_lvq._elastic import book
from aeon_lvq._elastic.discriminants import PENALTIES, ridge
from aeon_lvq._elastic.lens import Lens
from aeon_lvq._elastic.views.shape import slope_filter
from aeon_lvq._kernels.views import ShapeDescriber, TextureDescriber
from aeon_lvq._learning.training import TrainingSet


def statistics(e):
    """Of each third of a sequence, and of the whole."""
    above = np.append(e, e[-1:]) > 1e-4
    ends = len(e) * np.arange(4) // 3
    for start, stop in [*pairwise(ends), (0, len(e))]:
        part = e[start:stop]
        if len(part) == 0:
            yield from [np.log(1e-4)] + [0] * 7
            continue
        r = np.sqrt(np.mean(part**2) + 1e-8)
        z = part / r
        yield from (
            np.log(r),
            abs(z).mean(),
            np.sqrt(abs(z) + 1e-4 / r).mean(),
            (z * abs(z)).mean(),
        )
        yield from (z.max(), z.min(), above[start:stop].mean(), np.diff(above)[start:stop].mean())


@pytest.mark.parametrize("n", [1, 2, 7, 33, 60, 61, 97, 180, 415])
def test_the_views_are_their_definitions(n):
    x = 1e6 + np.random.default_rng(n).normal(size=(2, n))
    lens = Lens(np.array([1e6, 1e6 + 1]), np.array([2.0, 0.5]))
    shapes = lens.describe(ShapeDescriber(2, 60, slope_filter(60)), [x]).reshape(1, 6, 60)
    textures = lens.describe(TextureDescriber(2, 60, 3), [x])
    expected, values = [], []
    for channel, scaled in enumerate((x - lens.offsets[:, None]) * lens.scales[:, None]):
        if n >= 60:
            y = np.repeat(scaled, 60).reshape(60, n).mean(axis=1)
        else:
            y = np.interp(np.linspace(0, n - 1, 60), np.arange(n), scaled)
        padded = np.pad(y, 1, mode="edge")
        slope = gaussian_filter1d(y, 1.2, order=1, mode="nearest", radius=3)
        ours = shapes[0, 3 * channel : 3 * channel + 3]
        np.testing.assert_allclose(ours[:2], [y, padded[2:] - padded[:-2]], atol=1e-5)
        # scipy's filter does not answer a unit slope with exactly 1.
        np.testing.assert_allclose(ours[2], slope, rtol=0.05, atol=1e-5)
        values += list(y)
        expected += [scaled.mean(), *statistics(scaled - scaled.mean())]
        for lag in (1, 2, 4):
            first = scaled[lag:] - scaled[:-lag]
            expected += [*statistics(first), *statistics(first[lag:] - first[:-lag])]
    np.testing.assert_allclose(textures.ravel(), [*expected, np.log(n), *values], atol=2e-4)


@pytest.mark.parametrize("size", [5, 40])
def test_ridge_is_scikit_learns_and_its_scores_leave_one_out(size):
    rng = np.random.default_rng(0)
    features = rng.normal(size=(12, size))
    targets = features[:, :2] + rng.normal(size=(12, 2))

    def left_out(alpha):
        others = ~np.eye(12, dtype=bool)
        fits = [Ridge(alpha).fit(features[rest], targets[rest]) for rest in others]
        return np.array([fit.predict([row])[0] for fit, row in zip(fits, features, strict=True)])

    best = min(PENALTIES * size, key=lambda alpha: ((left_out(alpha) - targets) ** 2).sum())
    weights, biases, honest = ridge(features, targets)
    theirs = Ridge(best).fit(features, targets)
    np.testing.assert_allclose(weights, theirs.coef_, atol=1e-9)
    np.testing.assert_allclose(biases, theirs.intercept_, atol=1e-9)
    np.testing.assert_allclose(honest, left_out(best), atol=1e-7)


def test_the_gradients_by_finite_differences():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(5, 2, 6)), np.array([0, 1, 0, 1, 1], np.intc)
    # Prototypes, and the logarithms of their relevances.
    state = (0.5 * rng.normal(size=(2, 2, 2, 6))).astype(np.float32).astype(float)
    start = book.Book(state[0], np.exp(state[1]), np.array([0, 1], np.intc), 0.4, 1.0)

    def loss(state):
        pairs = list(zip(state[0], np.exp(state[1]), strict=True))
        d = np.array([[oracles.dtw(p, x, 0.4, 0.2, w)[0] for p, w in pairs] for x in X])
        return np.logaddexp(0, 5 * np.log(d[range(5), y] / d[range(5), 1 - y])).mean()

    steps = 1e-6 * np.eye(state.size).reshape(-1, *state.shape)
    gradient = np.array([loss(state + step) - loss(state - step) for step in steps]) / 2e-6
    moved = start.stepped(TrainingSet(X, y, np.ones(5)), rng)
    np.testing.assert_allclose(moved.momentum.ravel(), 0.1 * gradient, atol=1e-5)

    # Adam's first step is the gradient over its rms, taken over a whole prototype.
    gradient = gradient.reshape(state.shape)[0]
    direction = gradient / np.sqrt((gradient**2).mean(axis=(1, 2), keepdims=True))
    rate = book.RATE * book.STREAM_PACE * np.sqrt(5 / 32)
    np.testing.assert_allclose(moved.prototypes, state[0] - rate * direction, atol=1e-5)


@pytest.mark.parametrize(
    ("load", "least"), [(load_basic_motions, 0.975), (load_japanese_vowels, 0.95)]
)
def test_real_multivariate_data(load, least):
    assert ElasticLVQClassifier(random_state=0).fit(*load("train")).score(*load("test")) >= least


@pytest.mark.parametrize("texture", [True, False])
def test_channels_in_any_units_and_prototypes_in_those_units(texture):
    X, y = oracles.bumps(45, 30, 3)
    X[:, 1] = 0
    units, offsets = np.array([[1e-6], [1], [1e5]]), np.array([[0], [0.1], [1e12]])
    plain = ElasticLVQClassifier(texture=texture, random_state=0).fit(X, y)
    model = plain.clone().fit(X * units + offsets, y)
    assert model.score(X * units + offsets, y) == 1
    np.testing.assert_allclose((model.prototypes_ - offsets) / units, plain.prototypes_, atol=0.15)
    np.testing.assert_allclose(
        plain.prototypes_[plain.prototype_labels_ == 2, 0].max(axis=1), 3, atol=0.8
    )
    with pytest.raises(ValueError, match="check its units"):
        plain.predict(X * 1e30)


def test_relevance_finds_where_the_classes_differ():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(400, 2, 40)), np.arange(400) % 2
    X[y == 1, 0, 10:15] += 2
    relevances = (
        ElasticLVQClassifier(1, window=0, random_state=0).fit(X, y).relevances_.mean(axis=0)
    )
    assert relevances[0, 10:15].mean() > 1.3 * max(relevances[0, 25:].mean(), relevances[1].mean())


def test_tiny_differences_on_a_common_shape_survive_storage():
    rng = np.random.default_rng(0)
    y = np.arange(80) % 2
    X = np.sin(np.arange(50) / 4) + 2e-5 * (rng.normal(size=(80, 50)) + 4 * y[:, None])
    model = ElasticLVQClassifier(texture=False, random_state=0).fit(X[:40], y[:40])
    assert model.score(X[40:], y[40:]) > 0.9


def test_labels_that_are_noise_get_humble_probabilities():
    rng = np.random.default_rng(0)
    X, y = rng.normal(size=(900, 30)), rng.integers(0, 2, 900)
    model = ElasticLVQClassifier(random_state=0).fit(X[:600], y[:600])
    assert log_loss(y[600:], model.predict_proba(X[600:])) < np.log(2) + 0.03
