"""Files mean what the programs that write them mean."""

import json

import numpy as np
import pytest
from data_files import moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.events import read_events

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
START = 1709287200
K = np.arange(3000)


def recorded(name="cow.csv", times=K / 10):
    return read_recordings(write(name, "time,x,y,z\n" + rows(times, moves(0, len(K)))))


def events_in(name, content, recordings):
    (events,), report = read_events(write(name, content), recordings)
    return events, " ".join(report.warnings)


def test_each_wfdb_signal_keeps_the_samples_of_its_frames():
    fast = np.tile([0, 1000, 0, -1000], 50)
    write("r.dat", np.column_stack([fast.reshape(50, 4), np.arange(50)]).astype("<i2").tobytes())
    write("r.hea", "r 2 10 50\nr.dat 16x4 1000/mV 16 0 0 0 0 fast\nr.dat 16 1/K 16 0 0 0 0 slow\n")
    (found,) = read_recordings("r.hea")
    assert found.rate == 40
    np.testing.assert_allclose(
        found.values[:, :197], [fast[:197] / 1000, np.arange(197) / 4], atol=1e-9
    )
    assert read_recordings("r.hea", channels="slow")[0].rate == 10


@pytest.mark.parametrize("path", ["set", "set/training", "set/training/a.json"])
def test_edge_impulses_labels_may_lie_above_the_path(path):
    payload = {"interval_ms": 20, "sensors": [{"name": "a"}], "values": moves(0, 40, 1).T.tolist()}
    write("set/training/a.json", json.dumps({"payload": payload}))
    entry = {"path": "training/a.json", "label": {"label": "spin"}}
    write("set/info.labels", json.dumps({"files": [entry]}))
    assert read_dataset(path)[1].tolist() == ["spin"]


@pytest.mark.parametrize(
    ("link", "start", "warning"),
    [
        ('MEDIA_URL="file:///d/cow.wav"', 60, ""),
        ('LINK_URL="file:///d/cow.csv"', 60, ""),
        ('MEDIA_URL="file:///d/barn.wav"', 10, "no offset is added"),
    ],
)
def test_elans_time_starts_at_each_files_origin(link, start, warning):
    content = (
        f'<DOCUMENT><HEADER><DESCRIPTOR {link} TIME_ORIGIN="5000"/></HEADER>'
        '<TIME_SLOT TIME_SLOT_ID="a" TIME_VALUE="1000"/>'
        '<TIME_SLOT TIME_SLOT_ID="b" TIME_VALUE="2000"/>'
        '<ALIGNABLE_ANNOTATION TIME_SLOT_REF1="a" TIME_SLOT_REF2="b">'
        "<ANNOTATION_VALUE>moo</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION></DOCUMENT>"
    )
    events, said = events_in("a.eaf", content, recorded())
    assert events == [(start, start + 10, "moo")]
    assert warning in said
    assert bool(said) == bool(warning)


def test_boris_counts_time_through_the_videos_of_an_observation():
    content = (
        "Observation id,Behavior,Behavior type,Time,Media file name\n"
        "day1,walk,START,100.5,one.mp4\nday1,walk,STOP,200.5,two.mp4\n"
    )
    assert events_in("a.csv", content, recorded()) == ([(1005, 2005, "walk")], "")


def test_label_studio_writes_dates_as_milliseconds_since_1970():
    dates = (np.datetime64(START, "s") + 100 * K.astype("m8[ms]")).astype(str)
    region = {"start": 1000 * START + 3200, "end": 1000 * START + 9600, "timeserieslabels": ["jam"]}
    task = {"data": {"csv": "cow.csv"}, "annotations": [{"result": [{"value": region}]}]}
    assert events_in("a.json", json.dumps([task]), recorded(times=dates)) == ([(32, 96, "jam")], "")


@pytest.mark.parametrize("label", ['"loud call', '"moo"', '5" hop, twice'])
def test_audacity_quotes_nothing(label):
    content = f"3.200000\t9.600000\t{label}\n12.000000\t14.000000\tchew\n"
    assert events_in("a.txt", content, recorded())[0] == [(32, 96, label), (120, 140, "chew")]


def test_times_of_day_lie_on_a_clock_of_seconds_since_1970():
    content = "start,end,label\n10:01:00,10:02:00,graze\n"
    events, said = events_in("a.csv", content, recorded(times=START + K / 10))
    assert events == [(600, 1200, "graze")]
    assert "UTC" in said
