import pickle

import numpy as np
import oracles
import pytest

import aeon_lvq

pytestmark = pytest.mark.parametrize(
    "kind",
    [
        aeon_lvq.ElasticLVQClassifier,
        aeon_lvq.AsymmetricGLVQClassifier,
        aeon_lvq.AsymmetricLVQ1Classifier,
        aeon_lvq.SymmetricLVQ1Classifier,
        aeon_lvq.AsymmetricLVQClassifier,
    ],
)


@pytest.mark.parametrize("unequal", [False, True])
@pytest.mark.slow
def test_one_series_at_a_time_from_scratch_in_constant_memory(kind, unequal):
    X, y = oracles.bumps(240, unequal=unequal)
    model, sizes = kind(random_state=0), []
    for x, label in zip(X, y, strict=True):
        sizes.append(len(pickle.dumps(model.partial_fit(x, label))))
    assert model.score(*oracles.bumps(60, unequal=unequal, seed=1)) > 0.9
    assert sizes[-1] < sizes[150] + 32


def test_a_late_class_gets_prototypes_and_a_declared_one_waits(kind):
    X, y = oracles.bumps(60)
    names = np.array(["longer name", "a", "z"])[y]
    model = kind(max_epochs=5, random_state=0).fit(X[y > 0], names[y > 0].astype("U1"))
    model.partial_fit(X[y > 0], names[y > 0], classes=["b"])
    assert model.classes_.tolist() == ["a", "b", "z"]
    assert not model.predict_proba(X)[:, 1].any()
    for _ in range(3):
        model.partial_fit(X, names)
    np.testing.assert_array_equal(model.predict(X), names)


@pytest.mark.slow
def test_a_drift_is_followed(kind):
    options = {"learning_rate": 0.1} if "LVQ1" in kind.__name__ else {}
    frozen = kind(max_epochs=10, random_state=0, **options).fit(*oracles.bumps(60, noise=0.2))
    model = pickle.loads(pickle.dumps(frozen))
    for step in range(1, 121):
        X, y = oracles.bumps(30, noise=0.2, seed=step)
        X += step / 60 * np.exp(-(((np.linspace(0, 1, 20) - 0.5) / 0.15) ** 2))
        accuracy = model.score(X, y)
        model.partial_fit(X, y)
    assert frozen.score(X, y) < 0.7 < 0.85 < accuracy


def test_a_failed_batch_changes_nothing(kind):
    X, y = oracles.bumps()
    model = kind(random_state=0).partial_fit(X, y)
    before = pickle.dumps(model)
    for batch, labels, message in [
        (X, y.astype(str), "all text or all numbers"),
        (X, y[1:], "23 labels"),
        (X * np.nan, y, "NaN"),
        (np.ones((24, 2, 5)), y, "2 channels"),
    ]:
        with pytest.raises((ValueError, TypeError), match=message):
            model.partial_fit(batch, labels)
    model.set_params(class_weight="even")
    with pytest.raises(ValueError, match="class_weight"):
        model.partial_fit(X, y + 5)
    assert pickle.dumps(model.set_params(class_weight=None)) == before


def stream(model, X, y, passes=3):
    for batch in np.array_split(np.tile(np.arange(len(y)), passes), passes * len(y) // 8):
        model.partial_fit(X[batch], y[batch])
    return model


def test_an_odd_first_series_is_forgotten(kind):
    X, y = oracles.bumps(60)
    for first in (0 * X[2], np.random.default_rng(0).normal(size=X[2].shape)):
        assert stream(kind(random_state=0).partial_fit(first, 2), X, y).score(X, y) > 0.9


def test_a_stream_keeps_what_fit_chose_and_the_labels_type(kind):
    X, y = oracles.bumps()
    labels = (2**60 + y).astype(np.uint64)
    model = kind(max_epochs=0).fit(X, labels)
    chosen = getattr(model, "learning_rate_", None), getattr(model, "sigma_", None)
    model.partial_fit(X[1], 2**60 + 1).partial_fit(X[0] + 9, 5)
    assert (getattr(model, "learning_rate_", None), getattr(model, "sigma_", None)) == chosen
    assert model.classes_.dtype == np.uint64
    assert model.classes_.tolist() == [5, 2**60, 2**60 + 1, 2**60 + 2]
