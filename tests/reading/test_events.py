import json

import numpy as np
import pytest
from data_files import moves, rows, write

from aeon_lvq import read_recordings
from aeon_lvq._reading.events import read_events

pytestmark = pytest.mark.usefixtures("here")
A = moves(0, 500)
EVENTS = [(50, 100, "tap"), (200, 500, "shake")]


def recorded(name="a.csv", clock="time", start=0, step=0.02):
    return write(name, f"{clock},x,y,z\n" + rows(start + step * np.arange(500), A))


@pytest.mark.parametrize(
    ("table", "clock"),
    [
        ("start,end,label\n50,100,tap\n200,500,shake\n", {}),
        ("Gesture;From;To\nshake;4,0;10,0\ntap;1,01;1,995\n", {}),
        ("1.000000\t2.004000\ttap\n4.000000\t10.000000\tshake\n", {}),
        ("onset (s),duration (s),trial_type\n1,1,tap\n4,6,shake\n", {}),
        ("start_ms,end_ms,label\n1000,2000,tap\n4000,10000,shake\n", {}),
        ("start,end,label\n0:00:01,0:00:02,tap\n0:00:04,0:00:10,shake\n", {"start": 100}),
        ("start_time,end_time,label\n1001,1002,tap\n1004,1010,shake\n", {"start": 1000}),
        ("start,end,label\n1000,2000,tap\n4000,10000,shake\n", {"clock": "millis", "step": 20}),
        ("id,start,end,label\n1,50,100,tap\n2,200,500,shake\n", {}),
    ],
)
def test_events_in_points_or_on_any_clock(table, clock):
    recordings = read_recordings(recorded(**clock))
    assert read_events(write("events.txt", table), recordings)[0] == [EVENTS]


def test_points_are_those_of_the_file_though_it_is_resampled():
    recordings = read_recordings(recorded(), rate=25)
    write("events.csv", "start,end,label\n50,100,tap\n200,500,shake\n")
    assert read_events("events.csv", recordings)[0] == [[(25, 50, "tap"), (100, 250, "shake")]]


def test_several_recordings():
    recordings = read_recordings([recorded("data/a.csv"), recorded("data/b.csv")])
    write("all.csv", "file,start,end,label\nb,200,500,shake\ndata/a.csv,50,100,tap\n")
    write("data/a.events.csv", "start,end,label\n50,100,tap\n")
    write("data/b_labels.csv", "start,end,label\n200,500,shake\n")
    for path in ("all.csv", "data"):
        assert read_events(path, recordings)[0] == [EVENTS[:1], EVENTS[1:]]
    _, report = read_events("data/a.events.csv", recordings)
    assert "no event is listed for 'data/b.csv'" in report.warnings[0]
    with pytest.raises(ValueError, match="add a column called file"):
        read_events(write("which.csv", "start,end,label\n50,100,tap\n"), recordings)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("start,end,label\n1,2,tap\n", "both as points and as times; pass --events-unit points"),
        ("start,end,label\n50,100,tap\n400,501,tap\n", "line 3 does not lie within 'a.csv'"),
        ("start,end,label\n50,50,tap\n", "line 2 does not end after"),
        ("start,end,label\n50,60,\n", "line 2 has no label"),
        ("start,end,label\n50,x,tap\n", "line 2, column 2"),
        ("start,end,label\n", "no events"),
        ("file,start,end,label\nc.csv,50,60,tap\n", "line 2: 'c.csv' names none"),
        ("a,b\n1,2\n", "start, end, label"),
    ],
)
def test_faults_are_named(table, message):
    with pytest.raises(ValueError, match=message):
        read_events(write("events.csv", table), read_recordings(recorded()), flags=True)


def test_the_unit_settles_it():
    recordings = read_recordings(recorded())
    write("events.csv", "start,end,label\n1,2,tap\n")
    assert read_events("events.csv", recordings, unit="points")[0] == [[(1, 2, "tap")]]
    assert read_events("events.csv", recordings, unit="seconds")[0] == [EVENTS[:1]]


BORIS = (
    "Observation id,Time offset (s),Media file,Total length,FPS,Subject,Behavior,Modifiers,"
    "Behavior type,Start (s),Stop (s),Duration (s)\n"
    "one,0,pen.mp4,10,25,hen,tap,,STATE,1.0,2.0,1.0\n"
    "one,0,pen.mp4,10,25,hen,shake,,STATE,4.0,10.0,6.0\n"
)
REGIONS = [
    {"start": s / 50, "end": e / 50 - 1e-3, "timeserieslabels": [name]} for s, e, name in EVENTS
]
EXPORTS = {
    "boris.csv": BORIS,
    "boris_rows.csv": "Time,FPS,Behavior,Status\n1.001,25,tap,START\n2,25,tap,STOP\n"
    "4,25,shake,START\n10,25,shake,STOP\n",
    "elan.txt": "arm\t\t1.0\t2.0\t1.0\ttap\narm\t\t4.0\t10.0\t6.0\tshake\n",
    "elan_comma.txt": "arm\t\t1,0\t2,0\t1,0\ttap\narm\t\t4,0\t10,0\t6,0\tshake\n",
    "elan_ms.txt": "arm\tann\t1000\t2000\t1000\ttap\narm\tann\t4000\t10000\t6000\tshake\n",
    "elan_both.txt": "arm\t\t00:00:01.000\t1.0\t00:00:02.000\t2.0\ttap\n"
    "arm\t\t00:00:04.000\t4.0\t00:00:10.000\t10.0\tshake\n",
    "elan_tiers.txt": "Begin Time - ss.msec\tEnd Time - ss.msec\tarm\tleg\n"
    "1\t2\ttap\t\n4\t10\t\tshake\n",
    "elan.eaf": "<D>"
    + "".join(
        f'<TIME_SLOT TIME_SLOT_ID="t{t}" TIME_VALUE="{20 * t}"/>' for e in EVENTS for t in e[:2]
    )
    + "".join(
        f'<ALIGNABLE_ANNOTATION TIME_SLOT_REF1="t{s}" TIME_SLOT_REF2="t{e}">'
        f"<ANNOTATION_VALUE>{name}</ANNOTATION_VALUE></ALIGNABLE_ANNOTATION>"
        for s, e, name in EVENTS
    )
    + "</D>",
    "audacity.txt": "1.000000\t2.000000\ttap\n\\\t5.000000\t20.000000\n"
    "4.000000\t10.000000\tshake\n",
    "studio_min.json": json.dumps(
        [{"id": 1, "csv": "/data/upload/1/0a1b2c3d-a.csv", "label": REGIONS}]
    ),
    "studio.json": json.dumps(
        [{"data": {"csv": "a.csv"}, "annotations": [{"result": [{"value": r} for r in REGIONS]}]}]
    ),
}


@pytest.mark.parametrize("name", EXPORTS)
def test_the_exports_of_annotation_tools(name):
    assert read_events(write(name, EXPORTS[name]), read_recordings(recorded()))[0] == [EVENTS]


@pytest.mark.parametrize(
    "table", ["start_s,end_s,label\n1,1,tap\n1.2,,tap\n", "time_s,label\n1,tap\n1.2,tap\n"]
)
def test_instants_are_centred_in_the_window(table):
    recordings, name = read_recordings(recorded()), write("events.csv", table)
    assert read_events(name, recordings, instant_length=20)[0] == [
        [(40, 55, "tap"), (55, 70, "tap")]
    ]
    with pytest.raises(ValueError, match="if it marks an instant, pass --window"):
        read_events(name, recordings, flags=True)


def test_an_event_that_outlasts_its_recording_is_cut_with_a_warning():
    events, report = read_events(
        write("e.csv", "start,end,label\n9.5,10.5,tap\n"), read_recordings(recorded())
    )
    assert events == [[(475, 500, "tap")]]
    assert "reach beyond" in report.warnings[0]
