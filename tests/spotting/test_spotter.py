import copy
import itertools
import pickle
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError
from sklearn.model_selection import GridSearchCV
from streams import by_point, shared_spotter, stream

from aeon_lvq import (
    ElasticLVQClassifier,
    EventSpotter,
    KMeansDBAClassifier,
    VectorQuantizer,
    load_model,
    read_recordings,
    save_model,
)
from aeon_lvq._storage.estimators import restore_model, store_model
from aeon_lvq._validation.fields import Invalid
from aeon_lvq.spotting import events_of

X, TABLE = stream(12, seed=0)
TEST, TRUTH = stream(20, seed=1)
FRAME = pd.DataFrame(TABLE, columns=["start", "end", "label"])


def quick(**arguments):
    """With a classifier that trains at once."""
    classifier = KMeansDBAClassifier(window=0)
    return EventSpotter(
        **{"classifier": classifier, "window": 24, "penalty": 2, "random_state": 0, **arguments}
    )


def recording(x, **fields):
    blank = dict.fromkeys(["channels", "rate", "times", "labels", "name"])
    return SimpleNamespace(values=x, **blank | fields)


def clips(x, table):
    return [x[:, start:end] for start, end, _ in table], [label for *_, label in table]


def test_the_defaults_find_the_events():
    spotter = EventSpotter(random_state=0).fit([X], [by_point(X, TABLE)])
    events, labels = spotter.predict_events(TEST), spotter.predict(TEST)
    assert [event.label for event in events] == [label for *_, label in TRUTH]
    assert np.abs(np.array([e[:2] for e in events]) - [e[:2] for e in TRUTH]).max() <= 6
    assert all(0.5 < event.confidence <= 1 for event in events)
    assert [e[:3] for e in events_of(labels)] == [e[:3] for e in events]
    assert spotter.score(TEST, TRUTH) == spotter.validation_score_ == 1
    assert spotter.classes_.tolist() == ["bump", "none", "wave"]
    assert not spotter.rejects_by_novelty_


def test_evaluate_counts_by_label():
    flipped = [(*TRUTH[0][:2], "other"), *TRUTH[1:]]
    counts = shared_spotter().evaluate([TEST, TEST], [TRUTH, flipped])
    assert (counts.missed, counts.false_alarms) == ({"other": 1}, {TRUTH[0][2]: 1})
    assert (counts.found.total(), counts.n_points) == (39, 2 * TEST.shape[1])
    with pytest.raises(TypeError, match="has the label 1"):
        shared_spotter().score(TEST, [(5, 9, 1)])


def in_seconds(origin=0.0):
    return FRAME.assign(start=FRAME.start / 50 + origin, end=FRAME.end / 50 + origin)


TIMES = np.arange(X.shape[1]) / 50
DATES = pd.Timestamp("2020-01-01", tz="CET") + pd.to_timedelta(TIMES, unit="s")
FORMS = {
    "labels": (X, by_point(X, TABLE)),
    "a list of labels": ([X], [by_point(X, TABLE, background="").tolist()]),
    "nested lists": (X.tolist(), pd.Series(by_point(X, TABLE))),
    "rows out of order": (X, [*TABLE[::-1], (0, 5, "none")]),
    "an array of rows": ([X], [np.array(TABLE)]),
    "events": ([X], [events_of(by_point(X, TABLE))]),
    "a frame": ([X], FRAME[["label", "end", "start"]].assign(note="")),
    "a dict": (X, FRAME.to_dict("list")),
    "points with a clock": (recording(X, rate=50, times=TIMES), TABLE),
    "seconds by rate": (recording(X, rate=50), in_seconds()),
    "seconds by clock": (recording(X, times=TIMES + 1e9), in_seconds(1e9)),
    "seconds by index": (pd.DataFrame(X.T, pd.Index(TIMES, name="time")), in_seconds()),
    "dates": (pd.DataFrame(X.T, DATES), [(DATES[s], DATES[e], label) for s, e, label in TABLE]),
    "own labels": ([recording(X, labels=by_point(X, TABLE))], None),
}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("form", FORMS)
def test_every_form_of_labels_gives_the_same_spotter(form):
    expected = quick().fit([X], [TABLE]).predict_events(TEST)
    assert len(expected) > 10
    assert quick().fit(*FORMS[form]).predict_events(TEST) == expected


def test_whole_seconds_are_a_guess_that_can_be_settled():
    spotter, x = copy.copy(shared_spotter()), recording(np.zeros((2, 1000)), rate=50)
    with pytest.warns(UserWarning, match="read as seconds"):
        assert spotter.true_events(x, [(2, 15, "bump")])[0][:2] == (100, 750)
    assert spotter.set_params(unit="points").true_events(x, [(2, 15, "bump")])[0][:2] == (2, 15)


def test_clips_with_and_without_background():
    x, table = stream(30, seed=2)
    pauses = [(a[1], b[0], "none") for a, b in itertools.pairwise(table)]
    spotter = EventSpotter(window=28, penalty=3, random_state=0)
    assert spotter.fit(*clips(x, table + pauses)).score(TEST, TRUTH) == 1
    assert not spotter.rejects_by_novelty_

    assert spotter.fit(*clips(x, table)).score(TEST, TRUTH) > 0.95
    assert spotter.rejects_by_novelty_
    strange = TEST[:, :28] + np.random.default_rng(0).normal(0, 2, (2, 28))
    assert spotter.predict_events(np.tile(strange, 20)) == []


def test_one_class_of_one_channel_from_a_table_of_clips():
    bumps = np.hanning(30) + np.random.default_rng(0).normal(0, 0.05, (9, 30))
    spotter = EventSpotter(window=30, random_state=0).fit(bumps[:8], ["bump"] * 8)
    rest = np.random.default_rng(1).normal(0, 0.05, 100)
    assert spotter.score(np.hstack([rest, bumps[8], rest]), [(100, 130, "bump")]) == 1


def test_events_of_one_class_that_touch_are_told_apart():
    def steps(seed):
        rng = np.random.default_rng(seed)
        ends = np.cumsum(rng.integers(36, 44, 24))
        table = [(int(a), int(b), "step") for a, b in zip([0, *ends], ends, strict=False)]
        x = np.hstack([np.linspace(0, 1, end - start) ** 2 for start, end, _ in table])
        return x + rng.normal(0, 0.03, len(x)), table

    assert EventSpotter(window=32, random_state=0).fit(*steps(0)).score(*steps(1)) > 0.95


def test_the_window_grows_when_only_the_context_tells():
    def cued(seed):
        x, table = np.random.default_rng(seed).normal(0, 0.05, 3000), []
        for place, start in enumerate(range(60, 2950, 80)):
            x[start : start + 12] += 1
            x[start - 11 : start - 8] += place % 2
            table.append((start, start + 12, "ab"[place % 2]))
        return x, table

    spotter = EventSpotter(random_state=0).fit(*cued(0))
    assert spotter.window_ > 12
    assert spotter.score(*cued(1)) > 0.95


@pytest.mark.parametrize("window", [8, 9])
def test_spikes_are_placed_to_the_point(window):
    def spikes(seed):
        x = np.random.default_rng(seed).normal(0, 0.1, 900)
        x[20::30], x[21::30] = 3, -3
        return x, [(start, start + 2, "spike") for start in range(20, 900, 30)]

    (x, table), spotter = spikes(1), quick(window=window, penalty=1, classifier=None)
    assert [event[:3] for event in spotter.fit(*spikes(0)).predict_events(x)] == table


def test_a_budget_binds_the_default_classifier_or_a_given_one():
    given = ElasticLVQClassifier(max_length=32, max_epochs=2, max_bytes=1500)
    for spotter in quick(classifier=None, max_bytes=1500), quick(classifier=given):
        assert spotter.fit(X, TABLE).classifier_.n_bytes_ <= 1500
        assert spotter.score(TEST, TRUTH) > 0.95


def test_many_channels_keep_the_motif_view_though_others_suffice():
    spotter = EventSpotter(random_state=0).fit(np.tile(X, (4, 1))[:, : TABLE[6][0]], TABLE[:6])
    assert "motif" in spotter.classifier_.view_weights_
    assert spotter.score(np.tile(TEST, (4, 1)), TRUTH) == 1


def test_training_passes_over_gaps():
    x = X.copy()
    x[0, :5] = x[1, 300:340] = x[0, 500] = np.nan
    assert clone(shared_spotter()).fit(x, TABLE).score(TEST, TRUTH) == 1


def test_a_jump_of_the_clock_ends_an_event():
    cut = TRUTH[3][1] - 4
    times = np.arange(TEST.shape[1]) + 100.0 * (np.arange(TEST.shape[1]) >= cut)
    events = shared_spotter().predict_events(recording(TEST, times=times))
    assert not any(event.start < cut < event.end for event in events)
    assert events[:3] == shared_spotter().predict_events(TEST)[:3]


def test_numbered_classes(tmp_path):
    table = [(start, end, 1 + (label == "wave")) for start, end, label in TABLE]
    labels = by_point(X, table, background=0)
    predicted = quick(background=0).fit(X, labels).predict(TEST)
    assert (predicted.dtype, set(predicted)) == (labels.dtype, {0, 1, 2})
    save_model(quick().fit(X, table), tmp_path / "model.lvq")
    assert set(load_model(tmp_path / "model.lvq").predict(TEST)) == {"none", 1, 2}
    with pytest.warns(UserWarning, match="pass background=0"):
        quick().fit(X, labels)


def test_the_background_is_recognised_among_bytes():
    spotter = quick().fit(X, by_point(X, TABLE).astype(bytes))
    assert {event.label for event in spotter.predict_events(TEST)} == {b"bump", b"wave"}


def test_files_give_names_and_a_rate_that_other_input_must_match(tmp_path):
    columns = {"time": TIMES, "x": X[0], "y": X[1], "label": by_point(X, TABLE)}
    pd.DataFrame(columns).to_csv(tmp_path / "run.csv", index=False)
    spotter = quick().fit(read_recordings(tmp_path / "run.csv"))
    assert (spotter._signal.channels, spotter._signal.rate) == (("x", "y"), pytest.approx(50))
    expected, swapped = spotter.predict_events(TEST), pd.DataFrame({"y": TEST[1], "x": TEST[0]})
    assert spotter.predict_events(swapped) == expected
    assert spotter.predict_events(recording(TEST[::-1], channels=("y", "x"))) == expected
    listener = spotter.listen()
    events = listener.push(swapped[:1]) + listener.push(swapped[1:3]) + listener.push(swapped[3:])
    assert events + listener.close() == expected
    with pytest.raises(ValueError, match="100 points a second"):
        spotter.predict(recording(TEST, rate=100))


def test_instants_are_centred_in_the_window():
    marks = [(100, 100, "bump"), (110, 110, "wave"), (200, 200, "bump")]
    found = [event[:2] for event in shared_spotter().true_events(TEST, marks)]
    assert found == [(88, 105), (105, 122), (188, 212)]


@pytest.mark.parametrize(("name", "step"), [("time_ms", 20), ("millis", 20), ("time", 0.02)])
def test_a_frames_clock_has_a_unit_and_a_rate(name, step):
    frame = pd.DataFrame(X.T, pd.Index(np.arange(X.shape[1]) * step, name=name), ["u", "v"])
    spotter = quick(unit="seconds").fit([frame], [in_seconds()])
    assert spotter._signal.rate == 50
    assert [event[:3] for event in spotter.true_events(frame, in_seconds())] == TABLE
    on_its_clock = [(start * step, end * step, label) for start, end, label in TABLE]
    assert [event[:3] for event in spotter.true_events(frame, on_its_clock)] == TABLE
    respelt = frame[["v", "u"]].set_axis(["V", "U (g)"], axis=1)
    assert spotter.predict_events(respelt) == spotter.predict_events(X)
    with pytest.raises(ValueError, match="200 points a second"):
        spotter.predict_events(frame.set_axis(frame.index / 4))


def test_a_label_that_is_named_like_background_is_background():
    labels = by_point(X, TABLE, "Idle")
    with pytest.warns(UserWarning, match="'Idle' is taken to mean that nothing happens"):
        assert quick().fit(X, labels).predict_events(TEST) == quick().fit(X, TABLE).predict_events(
            TEST
        )


def test_a_recording_or_a_stream_in_another_unit_is_warned_of():
    with pytest.warns(UserWarning, match="the recording are about .* times larger"):
        shared_spotter().predict_events(1000 * TEST)
    listener = shared_spotter().listen()
    with pytest.warns(UserWarning, match="the stream are about .* times larger") as caught:
        list(map(listener.push, np.split(1000 * TEST[:, :400], 20, axis=1)))
    assert len(caught) == 1


def test_conventions():
    spotter = quick()
    with pytest.raises(NotFittedError):
        spotter.listen()
    labels = spotter.fit_predict(X.T, TABLE, axis=0)
    assert np.array_equal(labels, quick().fit(X, TABLE).predict([X, TEST])[0])
    assert spotter.get_tag("returns_dense") is False
    assert not spotter.classifier.is_fitted
    assert not spotter.reset().is_fitted
    grid = {"penalty": [2, 600], "classifier__window": [0]}
    search = GridSearchCV(spotter, grid, cv=2).fit([X, TEST], [TABLE, TRUTH])
    assert search.best_params_["penalty"] == 2


@pytest.mark.parametrize(
    ("arguments", "x", "y", "message"),
    [
        ({}, X, None, "has no labels"),
        ({}, [], [], "X is empty"),
        ({}, X, "none", "no events"),
        ({}, [X, X], [TABLE], "2 recordings, but y is for 1"),
        ({}, [X, X[:1]], [TABLE, TABLE], "has 1 channel, but"),
        ({}, X, ["a", "b", "a"], "3 labels, but the recording has"),
        ({}, X.T, TABLE, "axis=0"),
        ({}, X, [(9, 8, "a")], "end after it starts"),
        ({"window": None}, X, [(9, 9, "a")], "instants need the spotter's window"),
        ({}, X, [(0, 9, "a"), (8, 20, "b")], "overlaps"),
        ({}, X, [("a", 0, 9)], "a start, an end and then a label"),
        ({}, X, FRAME.rename(columns={"end": "duration"}), "columns start, end and label"),
        ({}, X, [(0.5, 1.5, "a")], "no rising clock"),
        ({"rate": 50}, X, [(900.5, 901, "a")], "lasts from 0 to"),
        ({}, X, [(0, 9, "a"), (10, 20, 1)], "one type"),
        ({}, X * np.inf, TABLE, "infinite"),
        ({}, X * np.nan, TABLE, "lie in gaps"),
        ({"window": 0.5}, X, TABLE, "window, in points, must be an integer"),
        ({"window": 10**6}, X, TABLE, "longer than"),
        ({"hop": 25}, X, TABLE, "at most the window"),
        ({"penalty": -1}, X, TABLE, "at least 0"),
        ({"penalty": 1e9}, X, TABLE, "at most 625"),
        ({"unit": "ms"}, X, TABLE, "unit must be"),
        ({"background": None}, X, TABLE, "background must be"),
        ({"classifier": ElasticLVQClassifier}, X, TABLE, "classifier must be"),
        ({"classifier": VectorQuantizer()}, X, TABLE, "classifier must be"),
        ({"window": 1}, X, TABLE, "at least 2 points"),
        ({"max_bytes": 999}, X, TABLE, "cannot keep to max_bytes"),
    ],
)
def test_a_failed_fit_names_the_cause_and_keeps_the_model(arguments, x, y, message):
    spotter = copy.copy(shared_spotter()).set_params(**quick(**arguments).get_params(deep=False))
    with pytest.raises((ValueError, TypeError), match=message):
        spotter.fit(x, y)
    assert spotter.classifier_ is shared_spotter().classifier_


@pytest.mark.parametrize("novelty", [False, True])
def test_files_and_pickles_give_the_same_spotter(novelty, tmp_path):
    spotter = quick(rate=50, delay=30).fit(*clips(X, TABLE)) if novelty else shared_spotter()
    save_model(spotter, tmp_path / "model.lvq")
    pickled = pickle.dumps(spotter)
    assert b"spotting._" not in pickled
    for restored in load_model(tmp_path / "model.lvq"), pickle.loads(pickled):
        assert restored.predict_events(TEST) == spotter.predict_events(TEST) != []
        assert repr(restored) == repr(spotter)
        for name in ["_signal", "delay_", "penalty_", "validation_score_", "rejects_by_novelty_"]:
            assert getattr(restored, name) == getattr(spotter, name)


@pytest.mark.parametrize(
    ("field", "value"),
    [
        ("hop", 25),
        ("background", 3),
        ("classes", np.array(["a", "a", "b"])),
        ("transitions", np.zeros((2, 3), np.int32)),
        ("limits", np.full((2, 2), np.nan)),
        ("novelty", 0),
    ],
)
def test_a_damaged_state_is_refused(field, value):
    tree = store_model(shared_spotter())
    tree["state"][field] = value
    with pytest.raises(Invalid, match=field):
        restore_model(tree)


@pytest.mark.parametrize("form", ["index", "column", "array", "own index"])
def test_labels_follow_their_rows_when_a_frame_is_sorted_by_time(form):
    x, table = stream(4, 1)
    frame = pd.DataFrame(x.T, pd.Index(np.arange(x.shape[1]) / 50, name="time"), ["u", "v"])
    frame["label"] = by_point(x, table)
    spotter = EventSpotter(KMeansDBAClassifier(), window=24, penalty=4)
    spotter.fit(frame[["u", "v"]], frame.label)
    rows = (frame.reset_index() if form == "column" else frame).sample(frac=1, random_state=0)
    y = {"array": rows.label.to_numpy(), "own index": frame.label}.get(form, rows.label)
    assert [event[:3] for event in spotter.true_events(rows.drop(columns="label"), y)] == table


def test_the_bias_leans_to_events_where_held_out_ones_allow_it():
    spotter = EventSpotter(window=32, random_state=0).fit(*stream(24, 0))
    stays, background = spotter._settings.transitions.diagonal(), spotter._settings.background
    assert spotter.validation_score_ == 1
    assert stays[background] > np.delete(stays, background).max()
    assert spotter.score(*stream(20, 1)) > 0.95
