"""Classes that no flat boundary separates."""

import pickle

import numpy as np
import pytest
from machines import pairs_of_tones
from scipy.spatial.distance import cdist

from aeon_lvq import ElasticLVQClassifier, load_model, save_model
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.landmarks import Landmarks

TRAIN, TEST = pairs_of_tones(200, 0), pairs_of_tones(200, 1)


def fitted():
    return ElasticLVQClassifier(views=["shape", "motif"], random_state=0).fit(*TRAIN)


@pytest.fixture(scope="module")
def model():
    return fitted()


def test_landmarks_are_taken_where_they_pay(model, monkeypatch):
    monkeypatch.setattr(tuning, "EARNED_SIZE", 0)
    assert model.score(*TEST) > max(0.95, fitted().score(*TEST) + 0.1)


def test_the_compiled_scores_follow_the_formula(model):
    view, X = model._model.views[1], TEST[0][:20]
    codebook, landmarks = view.codebook, view.codebook.landmarks
    rows = view.scaler.transform(model._model.features(X, [view])[0], view.limit).astype(float)
    nearness = np.exp(-cdist(rows @ landmarks.axes.T, landmarks.points, "sqeuclidean"))
    coordinates = rows @ codebook.directions.T + nearness @ landmarks.shifts
    distances = cdist(coordinates, codebook.prototypes, "sqeuclidean") + codebook.handicaps
    expected = np.log1p(distances / view.unit)[:, model._model.shape.labels]
    np.testing.assert_allclose(model._model.scores(X).scores[0], expected, atol=1e-3)


def test_the_features_reproduce_the_kernel_and_the_slopes_add_up():
    rng = np.random.default_rng(0)
    rows = rng.normal(size=(30, 8)).astype("f4")
    landmarks = Landmarks.drawn(rows, np.arange(30) % 2, rng).with_shifts(rng.normal(size=(30, 2)))
    features, places = landmarks.features(rows)[0], rows @ landmarks.axes.T
    products, kernel = features @ features.T, np.exp(-cdist(places, places, "sqeuclidean"))
    np.testing.assert_allclose(products / products.diagonal().mean(), kernel, atol=0.04)
    change = np.diff(landmarks.coordinates(np.array([0 * rows[0], rows[0]])), axis=0)[0]
    np.testing.assert_allclose(landmarks.mean_slopes(rows[0]) @ rows[0], change, atol=0.01)


def test_they_are_stored_explained_adapted_and_streamed_on(model, tmp_path):
    save_model(model, tmp_path / "model.lvq")
    for again in (load_model(tmp_path / "model.lvq"), pickle.loads(pickle.dumps(model))):
        np.testing.assert_array_equal(again.predict_proba(TEST[0]), model.predict_proba(TEST[0]))
    why = model.explain(TEST[0][0])
    assert (why.deciding_view, why.winner.label) == ("motif", TEST[1][0])
    assert sum(motif.share for motif in why.motifs) > 0
    adapted = model.adapt(*pairs_of_tones(8, 2))
    assert adapted.n_bytes_ == model.n_bytes_
    assert adapted.score(*TEST) > 0.95
    for seed in range(3, 9):
        again.partial_fit(*pairs_of_tones(100, seed))
    assert again.score(*TEST) > 0.95


def test_a_stream_gives_them_up_when_the_classes_change():
    model = fitted()
    for seed in range(3, 12):
        X = pairs_of_tones(100, seed)[0]
        y = np.arange(100) % 2
        model.partial_fit(X + y[:, None, None] * np.sin(np.arange(48)), y)
    assert model._model.views[1].codebook.landmarks is None
