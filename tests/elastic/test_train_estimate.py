"""``fit_predict`` answers for each series by views that have not learned it."""

import numpy as np
import oracles
import pytest

from aeon_lvq import ElasticLVQClassifier


def model():
    return ElasticLVQClassifier(random_state=0, max_epochs=2)


def test_it_leaves_the_model_that_fit_would():
    X, y = oracles.bumps(channels=2)
    estimated, fitted = model(), model().fit(X, y)
    chances = estimated.fit_predict_proba(X, y)
    assert estimated.get_tag("capability:train_estimate")
    assert estimated.predict_proba(X).tolist() == fitted.predict_proba(X).tolist()
    assert chances.sum(axis=1) == pytest.approx(1)
    assert chances.argmax(axis=1).tolist() == model().fit_predict(X, y).tolist()
    assert np.mean(chances.argmax(axis=1) == y) > 0.9


@pytest.mark.parametrize("n_series", [120, 1800])
def test_noise_is_at_chance_and_a_signal_is_found(n_series):
    X, y = np.random.default_rng(0).normal(size=(n_series, 1, 16)), np.arange(n_series) % 2
    assert np.mean(model().fit_predict(X, y) == y) < 0.5 + 1.3 / np.sqrt(n_series)
    X[y == 1, :, 4:8] += 4
    assert np.mean(model().fit_predict(X, y) == y) > 0.97


def test_the_only_series_of_a_class_is_never_right():
    X, y = oracles.bumps()
    y = np.append(y[:-1], 9)
    assert model().fit_predict_proba(X, y)[-1, -1] == 0
