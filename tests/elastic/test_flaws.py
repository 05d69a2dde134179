"""Data with an ordinary flaw, on which the default classifier must not collapse."""

import numpy as np
import oracles
import pytest
from aeon.datasets import load_gunpoint, load_osuleaf

from aeon_lvq import ElasticLVQClassifier


def fitted(X, y, **options):
    return ElasticLVQClassifier(random_state=0, **options).fit(X, y)


def test_classes_of_one_series_do_not_take_the_answers():
    (X, y), (test, truth) = load_osuleaf("train"), load_osuleaf("test")
    rare = np.random.default_rng(0).choice(len(y), 12, replace=False)
    labels = y.astype(int)
    labels[rare] = 100 + np.arange(12)
    answers = fitted(X, labels).predict(test)
    # They have 6% of the training series, and the test series that are most like them.
    assert np.mean(answers >= 100) < 0.15
    assert np.mean(answers == truth.astype(int)) > 0.85


@pytest.mark.parametrize("value", [-9999, 1e6])
def test_one_fill_value_changes_neither_the_score_nor_the_prototypes(value):
    X, y = load_gunpoint("train")
    X[0, 0, 5] = value
    model = fitted(X, y, texture=False)
    assert model.score(*load_gunpoint("test")) > 0.95
    assert np.abs(model.prototypes_).max() < 3


def test_a_rare_class_that_is_loud_is_no_outlier():
    X, y = oracles.bumps(200, 40, classes=1)[0], np.arange(200) // 195
    X[y == 1] *= 100
    model = fitted(X, y)
    peak = np.abs(model.prototypes_[model.prototype_labels_ == 1]).max()
    assert peak == pytest.approx(100, rel=0.25)


def test_the_texture_is_kept_for_many_channels_if_it_pays():
    # A process is unsteady in the first, second or last third of a run.
    rng, y = np.random.default_rng(0), np.arange(300) % 3
    X = rng.normal(size=(300, 6, 600))
    for x, label in zip(X, y, strict=True):
        x[2, 200 * label : 200 * (label + 1)] *= 1.5
    model = fitted(X[:150], y[:150], frames=False)
    others = fitted(X[:150], y[:150], frames=False, views=["shape", "motif", "covariance"])
    assert "texture" in model.view_weights_
    assert model.score(X[150:], y[150:]) > max(0.95, others.score(X[150:], y[150:]))
