"""Fitting a model to a new person from a few examples."""

import pickle

import numpy as np
import pytest
from machines import gestures
from saved_models import FORMAT_1, waves
from sklearn.exceptions import NotFittedError

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    AsymmetricLVQ1Classifier,
    ElasticLVQClassifier,
    KMeansDBAClassifier,
    SymmetricLVQ1Classifier,
    load_model,
    save_model,
)

QUICK = {"max_epochs": 3, "random_state": 0}
MODELS = {
    "elastic": ElasticLVQClassifier(**QUICK),
    "shape": ElasticLVQClassifier(texture=False, window=0.05, **QUICK),
    "texture": ElasticLVQClassifier(views=["shape", "texture"], **QUICK),
    "bytes": ElasticLVQClassifier(max_bytes=1500, **QUICK),
    "time": ElasticLVQClassifier(max_operations=20_000, **QUICK),
    "glvq": AsymmetricGLVQClassifier(window=0.05, **QUICK),
    "alvq": AsymmetricLVQ1Classifier(window=0.05, **QUICK),
    "slvq": SymmetricLVQ1Classifier(window=0.05, **QUICK),
    "kmeans": KMeansDBAClassifier(window=0.05, class_weight={0: 2, 1: 1, 2: 1, 3: 1}),
}
EXAMPLES, OWN = gestures(12, 1, style=0.6), gestures(200, 2, style=0.6)


@pytest.fixture(scope="module", params=MODELS)
def model(request):
    return MODELS[request.param].clone().fit(*gestures(80, 0))


def test_three_examples_fit_a_new_person_at_the_same_size_and_cost(model, tmp_path):
    before = pickle.dumps(model)
    mine = model.adapt(*EXAMPLES)
    assert pickle.dumps(model) == before
    assert model.score(*OWN) < 0.7
    assert mine.score(*OWN) >= 0.8
    assert np.shape(mine.prototypes_) == np.shape(model.prototypes_)
    for name in ("n_bytes_", "n_operations_"):
        assert getattr(mine, name, None) == getattr(model, name, None)
    save_model(mine, tmp_path / "mine.lvq")
    again = load_model(tmp_path / "mine.lvq")
    np.testing.assert_array_equal(again.predict_proba(OWN[0]), mine.predict_proba(OWN[0]))


def test_examples_of_one_class_leave_the_others_alone(model):
    (X, y), (test, truth) = gestures(12, 1), gestures(200, 2)
    mine, rest = model.adapt(X[y == 1], y[y == 1]), truth != 1
    assert mine.score(test[rest], truth[rest]) >= model.score(test[rest], truth[rest]) - 0.02


@pytest.mark.parametrize("name", ["elastic", "shape", "texture", "glvq"])
def test_a_class_that_the_model_has_never_seen(name):
    (X, y), (shown, labels), test = gestures(80, 0), gestures(12, 1), gestures(200, 2)
    model = MODELS[name].clone().fit(X[y != 1], y[y != 1])
    mine = model.adapt(shown[labels == 1], labels[labels == 1])
    assert (model.classes_.tolist(), mine.classes_.tolist()) == ([0, 2, 3], [0, 1, 2, 3])
    assert mine.score(*test) > 0.9
    assert pickle.loads(pickle.dumps(mine)).partial_fit(X, y).score(*test) > 0.9


def test_a_new_class_needs_room_in_the_budget():
    X, y = gestures(80, 0)
    model = MODELS["bytes"].clone().fit(X[y > 0], y[y > 0])
    model.set_params(max_bytes=model.n_bytes_)
    with pytest.raises(ValueError, match=r"new class 0 the model needs max_bytes=\d+"):
        model.adapt(X[0], 0)
    assert model.set_params(max_bytes=2000).adapt(X[0], 0).n_bytes_ <= 2000


def test_examples_may_come_one_at_a_time_with_a_file_between():
    model = mine = MODELS["elastic"].clone().fit(*gestures(80, 0))
    for x, label in zip(*EXAMPLES, strict=True):
        mine = pickle.loads(pickle.dumps(mine.adapt(x, label)))
    expected = model.adapt(*EXAMPLES).predict_proba(OWN[0])
    np.testing.assert_allclose(mine.predict_proba(OWN[0]), expected, atol=0.02)


def test_a_prototype_moves_as_the_manual_says():
    X, y = np.repeat([[0.0], [10.0]], 4, axis=1), [0, 1]
    mine = KMeansDBAClassifier().fit(X, y).adapt([[3.0] * 4, [2.4] * 4], [0, 0])
    np.testing.assert_allclose(mine.prototypes_[:, 0, 0], [2.7 * 2 / (2 + 0.7), 10])


@pytest.mark.parametrize("name", ["elastic", "elastic_shape", "elastic_stream", "glvq"])
def test_a_model_of_the_first_release_adapts(name):
    X, y = waves(60, 5)
    y = np.roll(y, 1)
    model = load_model(FORMAT_1 / f"{name}.lvq")
    assert model.score(X, y) < 0.2
    assert model.adapt(X[:30], y[:30]).score(X[30:], y[30:]) > 0.7


def test_bad_examples_are_refused():
    model, (X, y) = MODELS["elastic"].clone(), EXAMPLES
    with pytest.raises(NotFittedError):
        model.adapt(X, y)
    model.fit(X, y)
    for examples, labels, message in [
        (X[:, :1], y, "channel"),
        (X, y[1:], "label"),
        (X * np.nan, y, "NaN"),
    ]:
        with pytest.raises(ValueError, match=message):
            model.adapt(examples, labels)
    with pytest.raises((TypeError, ValueError), match="text"):
        model.adapt(X, y.astype(str))


@pytest.mark.parametrize("start", ["fit", "partial_fit"])
def test_a_stream_does_not_undo_adapting(start, tmp_path):
    train, (X, y) = gestures(80, 0), gestures(100, 2, style=0.6)
    model = getattr(ElasticLVQClassifier(**QUICK), start)(*train).partial_fit(*train)
    save_model(model.adapt(*gestures(12, 1, style=0.6)), tmp_path / "mine.lvq")
    assert model.score(X, y) < 0.6
    assert load_model(tmp_path / "mine.lvq").partial_fit(X[:1], y[:1]).score(X, y) > 0.85
