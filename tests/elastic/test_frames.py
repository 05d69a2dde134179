"""The elastic classifier on sounds."""

import pickle

import numpy as np
import oracles
import pytest
from sounds import speech, words

from aeon_lvq import ElasticLVQClassifier, EventSpotter, load_model, save_model

TRAIN, TEST = words(30, 0), words(30, 1)


@pytest.fixture(scope="module")
def model():
    return ElasticLVQClassifier(random_state=0).fit(*TRAIN)


@pytest.mark.parametrize(("rate", "channels"), [(8000, 1), (16_000, 2), (48_000, 1)])
def test_words_are_heard_by_the_shape_alone_at_any_rate(rate, channels):
    model = ElasticLVQClassifier(texture=False, random_state=0).fit(*words(18, 0, rate, channels))
    assert model.view_weights_ == {"frame_shape": 1}
    assert model.score(*words(30, 1, rate, channels)) == 1
    assert 2000 < rate * model.band_centres_[-1] < 12_000


def test_a_prototype_is_the_spectrogram_of_its_word(model):
    for prototype, label in zip(model.prototypes_, model.prototype_labels_, strict=True):
        hertz = 8000 * model.band_centres_[prototype.argmax(axis=0)]
        first, middle, last = hertz[[2, len(hertz) // 2, -3]]
        assert (first > 1300, middle > 1300, last > 1300) == tuple(
            label == each for each in ("fall", "arch", "rise")
        )
    assert model.relevances_.shape == model.prototypes_.shape


def test_neither_loudness_nor_silence_matters(model):
    X, y = TEST
    assert model.score([np.pad(0.01 * x, [(0, 0), (3000, 500)]) for x in X], y) == 1
    assert np.isfinite(model.predict_proba([np.zeros((1, 2000))])).all()


def test_an_explanation_lies_on_the_word(model):
    x = np.pad(TEST[0][0], [(0, 0), (4000, 0)])
    why = model.explain(x)
    assert why.winner.label == TEST[1][0]
    assert why.winner.path[:, 1].min() > 4000
    assert why.winner.contributions.sum() == pytest.approx(why.winner.distance)
    assert why.spectrogram.values.shape == (len(model.band_centres_), len(why.spectrogram.times))


def test_threads_single_series_and_files_give_the_same(model, tmp_path):
    X, expected = TEST[0], model.predict_proba(TEST[0])
    save_model(model, tmp_path / "model.lvq")
    threaded = model.clone().set_params(n_jobs=2).fit(*TRAIN)
    for other in (load_model(tmp_path / "model.lvq"), pickle.loads(pickle.dumps(model)), threaded):
        np.testing.assert_array_equal(other.predict_proba(X), expected)
    assert [model.predict_one(x) for x in X] == model.classes_[expected.argmax(axis=1)].tolist()


def test_frames_are_learned_from_a_stream(model):
    scratch, (X, y) = ElasticLVQClassifier(random_state=0), TRAIN
    for first in (0, 15):
        scratch.partial_fit(X[first : first + 15], y[first : first + 15])
    assert "frame_shape" in scratch.view_weights_
    assert scratch.score(*TEST) > 0.95
    assert pickle.loads(pickle.dumps(model)).partial_fit(*words(6, 2)).score(*TEST) > 0.95


@pytest.mark.parametrize(
    "budget", [{"max_bytes": 3000}, {"max_operations": 900_000, "frames": True}]
)
def test_frames_keep_to_a_budget(budget):
    model = ElasticLVQClassifier(random_state=0, **budget).fit(*TRAIN)
    assert model.n_bytes_ <= budget.get("max_bytes", np.inf)
    assert model.n_operations_ <= budget.get("max_operations", np.inf)
    assert any(view.startswith("frame_") for view in model.view_weights_)
    assert model.score(*TEST) > 0.95


def test_a_long_series_whose_class_lies_in_its_sign_gets_no_frames():
    X, y = oracles.bumps(30, 600, classes=2)
    assert ElasticLVQClassifier(random_state=0).fit(X, y).band_centres_ is None
    assert ElasticLVQClassifier(frames=True, random_state=0).fit(X, y).band_centres_ is not None
    assert ElasticLVQClassifier(frames=False, max_epochs=1).fit(*TRAIN).band_centres_ is None


@pytest.mark.parametrize(
    ("frames", "message"), [("yes", "'auto', True, False or"), (True, "32 points")]
)
def test_bad_frames_are_named(frames, message):
    with pytest.raises(ValueError, match=message):
        ElasticLVQClassifier(frames=frames).fit(*oracles.bumps())


@pytest.mark.slow
def test_a_spotter_finds_words():
    spotter = EventSpotter(window=3000, penalty=3, random_state=0).fit(*speech(24, 0))
    assert spotter.classifier_.band_centres_ is not None
    assert spotter.score(*speech(15, 1)) > 0.9
