import copy
import pickle

import numpy as np
import pandas as pd
import pytest
from streams import shared_spotter, stream

from aeon_lvq.spotting import count_events


def listen_in_chunks(spotter, x, sizes):
    """Each event, and the number of points at which it came."""
    listener, events, sizes = spotter.listen(), [], iter(sizes)
    while listener.n_points < x.shape[1]:
        earliest = listener.open_from
        new = listener.push(x[:, listener.n_points :][:, : next(sizes)])
        assert all(event.start >= earliest for event in new)
        events += [(event, listener.n_points) for event in new]
    return events + [(event, listener.n_points) for event in listener.close()]


@pytest.mark.parametrize("gaps", [False, True])
@pytest.mark.parametrize("most", [3, 40, 500])
def test_any_chunks_give_the_events_of_predict_events(most, gaps):
    rng, spotter = np.random.default_rng(most), shared_spotter()
    x, _ = stream(10, seed=most, noise=0.15)
    for start in rng.integers(0, x.shape[1], 12 * gaps):
        x[rng.integers(2), start : start + rng.integers(1, 12)] = np.nan
    expected = spotter.predict_events(x)
    assert len(expected) >= 4
    assert [
        event for event, _ in listen_in_chunks(spotter, x, rng.integers(0, most, 9999))
    ] == expected


@pytest.mark.parametrize("delay", [None, 14, 40])
def test_events_come_within_the_delay(delay):
    spotter = copy.copy(shared_spotter()).set_params(delay=delay)
    x, table = stream(4, seed=1)
    events = listen_in_chunks(spotter, x, [1] * x.shape[1])
    assert spotter.delay_ == spotter.listen().delay == (delay or 3 * 24)
    waits = [at - event.end for event, at in events]
    assert spotter.delay_ - spotter.hop_ < max(waits) <= spotter.delay_
    assert [event for event, _ in events] == spotter.predict_events(x)
    assert count_events(table, [event for event, _ in events]).f1 == 1


def test_too_short_a_delay_names_the_least():
    with pytest.raises(ValueError, match="at least 14 points"):
        copy.copy(shared_spotter()).set_params(delay=13).listen()


def test_the_state_does_not_grow():
    x, _ = stream(6, seed=2)
    listener, sizes = shared_spotter().listen(), []
    for _ in range(12):
        listener.push(x[:, : x.shape[1] // 3 * 3])
        sizes.append(len(pickle.dumps(listener)))
        # A view would keep the whole chunk alive.
        assert listener._recent.base is None
        assert listener._decoder.undecided.base is None
    assert max(sizes) - sizes[0] < 16


@pytest.mark.parametrize(
    ("chunk", "message"),
    [
        (np.zeros((3, 5)), "has 3 channels"),
        (np.zeros((5, 2)), "transpose"),
        (np.zeros((1, 2, 5)), "must be 1-D or"),
        ([[0, np.inf], [0, 0]], "infinite value at channel 0, time point 1"),
        ([[0], [1e30]], "check its units"),
        ([["a"], ["b"]], "real numbers"),
        ([[0, 1], [0]], "different lengths"),
        (None, "real numbers"),
    ],
)
def test_a_bad_chunk_changes_nothing(chunk, message):
    x, _ = stream(4, seed=3)
    listener = shared_spotter().listen()
    events = listener.push(x[:, :100])
    with pytest.raises((ValueError, TypeError), match=message):
        listener.push(chunk)
    events += listener.push(x[:, 100:]) + listener.close()
    assert events == shared_spotter().predict_events(x)


def test_an_interrupted_push_changes_nothing(monkeypatch):
    x, _ = stream(4, seed=3)
    x[:, 200:220] = np.nan
    spotter = shared_spotter()
    listener, answer, calls = spotter.listen(), spotter.classifier_.predict_proba, []

    def fail_after_the_gap(windows):
        if calls:
            raise KeyboardInterrupt
        calls.append(windows)
        return answer(windows)

    events = listener.push(x[:, :50])
    with monkeypatch.context() as patch:
        patch.setattr(type(spotter.classifier_), "predict_proba", staticmethod(fail_after_the_gap))
        with pytest.raises(KeyboardInterrupt):
            listener.push(x[:, 50:])
    assert events + listener.push(x[:, 50:]) + listener.close() == spotter.predict_events(x)


def test_empty_chunks_single_points_and_a_reused_buffer():
    x, _ = stream(2, seed=4)
    listener, events, buffer = shared_spotter().listen(), [], np.empty(2)
    for empty in ([], [[], []], np.zeros((2, 0)), pd.DataFrame(columns=["a", "b"])):
        assert listener.push(empty) == []
    for point in x.T:
        buffer[:] = point
        events += listener.push(buffer)
    assert events + listener.close() == shared_spotter().predict_events(x)
    assert listener.close() == []
    with pytest.raises(ValueError, match="closed"):
        listener.push(x)


def test_a_few_missing_points_are_held_and_more_split_the_stream():
    spotter, (x, table) = shared_spotter(), stream(6, seed=5)
    cut = table[2][1] - 6
    holed, filled = x.copy(), x.copy()
    holed[0, cut : cut + 6], filled[0, cut : cut + 6] = np.nan, x[0, cut - 1]
    assert spotter.predict_events(holed) == spotter.predict_events(filled)

    holed[1, cut + 6] = np.nan
    events, resumed = spotter.predict_events(holed), cut + 7
    assert events[2].end == cut
    assert [(e.start - resumed, e.end - resumed, *e[2:]) for e in events[3:]] == (
        spotter.predict_events(x[:, resumed:])
    )
    assert set(spotter.predict(holed)[cut:resumed]) == {"none"}

    listener = spotter.listen()
    assert listener.push(x[:, :cut]) + listener.skip(10**12) == events[:3]
    later = listener.push(x[:, resumed:]) + listener.close()
    assert [e.start - 10**12 + 7 for e in later] == [e.start for e in events[3:]]


@pytest.mark.parametrize("x", [np.zeros((2, 0)), np.ones((2, 23)), np.full((2, 99), np.nan)])
def test_a_recording_with_no_window_is_background(x):
    with pytest.warns(UserWarning, match="shorter than the window of 24"):
        assert shared_spotter().predict(x).tolist() == ["none"] * x.shape[1]
