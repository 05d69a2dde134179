"""Pickles made by release 0.2.0, which name private modules that have moved since.

Never write these files again: they stand for what users hold.
"""

import pickle
import subprocess
import sys
from pathlib import Path

import pytest
from streams import stream

from aeon_lvq import EventSpotter, read_dataset, read_recordings
from aeon_lvq.io import LayoutWarning, Recording
from aeon_lvq.spotting import Event, count_events, events_of

pytestmark = pytest.mark.filterwarnings("ignore::sklearn.exceptions.InconsistentVersionWarning")

FOLDER = Path(__file__).parent / "pickles_0.2.0"
X, _ = stream(4, seed=1)


def load(name):
    return pickle.loads((FOLDER / f"{name}.pkl").read_bytes())


def test_a_recording():
    recording = load("recording")
    assert type(recording) is Recording
    assert (recording.values.tolist(), recording.channels) == ([[1, 2]], ("x",))
    assert recording.stamp(2) == "40"


def test_an_event_and_counts():
    assert (type(load("event")), load("event")) == (Event, (1, 3, "tap", 0.5))
    assert load("counts") == count_events([(0, 10, "a"), (20, 30, "b")], [(0, 9, "a")], 40)


def test_functions_and_classes():
    expected = [read_dataset, read_recordings, events_of, count_events, EventSpotter, LayoutWarning]
    assert load("by_reference") == expected


def test_a_listener_goes_on_from_the_middle_of_a_stream():
    listener, expected = load("listener")
    events = listener.push(X[:, listener.n_points :]) + listener.close()
    assert [event[:3] for event in events] == expected != []


def test_a_spotter_that_the_model_format_cannot_describe():
    spotter, expected = load("edited_spotter")
    for each in (spotter, pickle.loads(pickle.dumps(spotter))):
        assert [event[:3] for event in each.predict_events(X)] == expected != []
        assert (each._signal.channels, each._signal.rate) == (("u", "v"), 50)


def test_a_subclass_of_the_spotter():
    spotter, expected = load("subclass")
    assert (type(spotter).__name__, spotter.n_recordings_) == ("CountingSpotter", 1)
    assert [event[:3] for event in spotter.predict_events(X)] == expected != []


def test_a_pickle_may_be_the_first_to_import_the_package():
    code = "import pickle, sys; print(pickle.load(sys.stdin.buffer))"
    content = (FOLDER / "recording.pkl").read_bytes()
    assert b"name='a.csv'" in subprocess.check_output([sys.executable, "-c", code], input=content)
