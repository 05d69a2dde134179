import copy
import pickle
import re
import warnings

import numpy as np
import pandas as pd
import pytest
from machines import humming, knocking, noisy_humming
from sklearn.exceptions import NotFittedError
from sounds import words

from aeon_lvq import PrototypeAnomalyDetector, load_model, save_model

TRAIN, NORMAL = humming(300, 0), humming(400, 1)


def detector(**arguments):
    return PrototypeAnomalyDetector(**{"false_alarm_rate": 0.05, "random_state": 0} | arguments)


@pytest.fixture(scope="module")
def fitted():
    return detector().fit(TRAIN)


def test_both_modes_are_normal_but_a_knock_or_a_speed_between_them_is_not(fitted):
    assert 0.01 <= fitted.predict(NORMAL).mean() <= 0.09
    assert np.median(fitted.novelty_score(NORMAL)) == pytest.approx(1, abs=0.05)
    assert fitted.predict(knocking(NORMAL)).mean() > 0.98
    assert fitted.predict(humming(10, 2, pitch=0.6)).all()
    np.testing.assert_array_equal(
        fitted.predict(NORMAL), fitted.novelty_score(NORMAL) > fitted.threshold_
    )


def test_the_threshold_comes_from_series_that_were_not_learned():
    # Eighty series are few enough for the prototypes to lie clearly nearer to their own.
    model = detector(false_alarm_rate=0.25).fit(TRAIN[:80])
    assert model.predict(TRAIN[:80]).mean() < 0.05 < model.predict(NORMAL).mean() < 0.35


def test_too_few_series_for_the_rate_are_said_to_be():
    with pytest.warns(UserWarning, match="98 series are too few.*0.01, which takes 99"):
        model = PrototypeAnomalyDetector().fit(TRAIN[:98])
    assert model.predict(NORMAL).mean() < 0.05
    with pytest.raises(ValueError, match="at least 3 normal series"):
        detector().fit(TRAIN[:2])


@pytest.mark.parametrize(("channel", "moment"), [(0, 5), (1, 40), (2, 60)])
def test_an_explanation_names_the_channel_and_the_moment(fitted, channel, moment):
    x = knocking(NORMAL[:1], channel, moment)[0]
    why = fitted.explain(x)
    assert why.is_anomaly
    assert why.score == pytest.approx(fitted.novelty_score([x])[0])
    assert why.channel == channel
    assert abs(why.moment - moment) <= 2
    assert why.index == fitted.prototype_distances([x]).argmin()
    assert abs(why.prototype - NORMAL[0]).mean() < 0.3
    weights = fitted.view_weights_
    assert np.prod([why.views[view] ** w for view, w in weights.items()]) == pytest.approx(
        why.score, 1e-3
    )


def test_a_channel_that_never_moved_is_watched_too():
    X, test = TRAIN.copy(), NORMAL[:40].copy()
    X[:, 2] = test[:, 2] = 5
    model = detector().fit(X)
    assert model.predict(test).mean() < 0.2
    test[:, 2, 30:] = 6
    assert model.predict(test).all()
    assert model.explain(test[0]).channel == 2


def test_a_new_machine_is_learned_and_the_old_one_is_kept(fitted, tmp_path):
    model = pickle.loads(pickle.dumps(fitted))
    shown, test = (humming(200, seed, pitch=1.5, level=0.3) for seed in (2, 3))
    assert model.predict(test).all()
    for part in np.split(shown, 4):
        model.partial_fit(part)
    assert model.predict(test).mean() < 0.1
    assert model.predict(knocking(test)).mean() > 0.95
    assert model.predict(NORMAL).mean() < 0.09
    why = model.explain(knocking(test)[0])
    assert (why.channel, why.index >= len(fitted.prototypes_)) == (1, True)
    assert abs(why.prototype - test[0]).mean() < 0.3
    save_model(model, tmp_path / "model.lvq")
    for same in (
        load_model(tmp_path / "model.lvq"),
        detector().partial_fit(TRAIN).partial_fit(shown),
    ):
        np.testing.assert_allclose(same.novelty_score(test), model.novelty_score(test), 1e-6)


@pytest.mark.parametrize(
    ("name", "size"), [("max_bytes", "n_bytes_"), ("max_operations", "n_operations_")]
)
def test_every_budget_is_kept_or_the_least_is_named(name, size):
    with pytest.raises(ValueError, match=f"{name}=1 .* least that will do") as refusal:
        detector(**{name: 1}).fit(TRAIN)
    least = int(re.findall(r"\d+", str(refusal.value))[-1])
    with pytest.raises(ValueError, match=f"least that will do is {least}"):
        detector(**{name: least - 1}).fit(TRAIN)
    for budget in (least, 3 * least, 10 * least, 100 * least):
        model = detector(**{name: budget}).fit(TRAIN)
        caught = model.predict(knocking(NORMAL)).mean()
        for level in (3, 6, 9, 12, 15):
            model.partial_fit(humming(2, 2, level=level))
        assert getattr(model, size) <= budget
    assert caught > 0.95


def test_sounds_of_unequal_lengths():
    (X, y), (test, labels) = words(120, 0), words(60, 1)
    model = detector().fit([x for x, label in zip(X, y, strict=True) if label != "arch"])
    scores = model.novelty_score(test)
    assert "frame_motif" in model.view_weights_
    assert np.median(scores[labels == "arch"]) > np.percentile(scores[labels != "arch"], 90)
    assert model.explain(test[0]).spectrogram.values.shape[0] == len(model.band_centres_)


def test_channels_are_matched_by_name():
    def frames(X):
        return [pd.DataFrame(x.T, columns=list("xyz")) for x in X]

    model = detector().fit(frames(TRAIN[:60]))
    shuffled = [frame[list("zxy")] for frame in frames(NORMAL[:5])]
    np.testing.assert_array_equal(model.novelty_score(shuffled), model.novelty_score(NORMAL[:5]))


def test_series_that_are_marked_as_anomalies_are_left_out(fitted):
    X, y = np.concatenate([TRAIN, knocking(TRAIN[:50])]), np.repeat([0, 1], [300, 50])
    np.testing.assert_array_equal(
        detector(n_jobs=2).fit(X, y).novelty_score(NORMAL), fitted.novelty_score(NORMAL)
    )
    with pytest.raises(ValueError, match="0 for a normal series"):
        detector().fit(TRAIN, ["normal"] * 300)


def test_bad_input_is_refused(fitted):
    for rate in (0, 1, -0.1, "low"):
        with pytest.raises((ValueError, TypeError), match="false_alarm_rate"):
            detector(false_alarm_rate=rate).fit(TRAIN)
    with pytest.raises(NotFittedError):
        detector().novelty_score(NORMAL)
    before = pickle.dumps(fitted)
    for method in (fitted.predict, fitted.novelty_score, fitted.partial_fit):
        with pytest.raises(ValueError, match="NaN"):
            method(NORMAL * np.nan)
    assert pickle.dumps(fitted) == before


@pytest.mark.parametrize("length", [20, 600])
def test_any_change_of_a_constant_raises_an_alarm(length):
    X = np.full((30, 2, length), 5.0)
    assert detector().fit(X).predict([X[0], X[0] + 1]).tolist() == [0, 1]


def test_identical_series_raise_no_alarm():
    model = detector().fit(np.repeat(TRAIN[:1], 30, axis=0))
    assert model.predict(TRAIN[:2]).tolist() == [0, 1]


def test_one_noisy_speed_leaves_the_other_modes_free():
    # For about one seed in five, a second mode lasts beyond these series.
    fitted = detector(random_state=1).fit(TRAIN)
    model, shown = copy.copy(fitted), noisy_humming()
    assert len(model.partial_fit(shown[:4]).prototypes_) > len(fitted.prototypes_) + 1
    assert len(model.partial_fit(shown[4:]).prototypes_) == len(fitted.prototypes_) + 1


@pytest.mark.parametrize("case", ["many speeds", "far louder"])
def test_learning_that_would_hide_faults_is_warned_of(fitted, case):
    model, shown = copy.copy(fitted), [humming(20, 1, pitch) for pitch in (1.4, 2, 2.6, 3.2)]
    if case == "far louder":
        idle = np.random.default_rng(0).normal(0, 1e-3, TRAIN.shape)
        model, shown = detector().fit(idle), [NORMAL]
    with pytest.warns(UserWarning, match="may now miss faults"):
        model.partial_fit(np.concatenate(shown))


@pytest.mark.parametrize(("length", "name"), [(64, "max_operations"), (600, "max_bytes")])
def test_a_channel_that_a_budget_leaves_unwatched_is_named(length, name):
    X, told = humming(40, 0, length=length), set()
    for budget in (12_000, 16_000, 24_000, 40_000) if length == 64 else (200, 550):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            model = detector(**{name: budget}).fit(X)
        named = re.findall(r"faults in channel (.*), counting", str([w.message for w in caught]))
        louder = X[0] * (1 + 999 * np.eye(3)[:, :, np.newaxis])
        missed = set(map(str, np.flatnonzero(model.predict(louder) == 0)))
        assert missed <= set(re.findall(r"\d", "".join(named)))
        told.add(bool(named))
    assert False in told
    assert True in told or length == 600


@pytest.mark.parametrize("unit", [1e-6, 1e6])
def test_a_silent_channel_that_wakes_is_an_anomaly_in_any_unit(unit):
    assert detector().fit(unit * TRAIN[:60] * [[1], [1], [0]]).predict(unit * NORMAL[:5]).all()


@pytest.mark.parametrize("length", [400, 1000])
def test_a_knock_is_placed_though_the_prototypes_are_too_coarse_for_it(length):
    model, moments = detector().fit(humming(60, 0, 0.3, length=length)), [20, 150, 333]
    x = humming(1, 1, 0.3, length=length)
    found = [model.explain(knocking(x, 1, moment)[0]).moment for moment in moments]
    np.testing.assert_allclose(found, moments, atol=length / 20)
