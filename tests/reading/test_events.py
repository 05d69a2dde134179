import json

import numpy as np
import pandas as pd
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
        ("start_s,duration_ms,label\n1,1000,tap\n4,6000,shake\n", {}),
        ("Start (mm:ss),End (mm:ss),label\n00:01,00:02,tap\n00:04,00:10,shake\n", {}),
        ("time,label,state\n1.001,tap,on\n2,tap,off\n4,shake,on\n10,shake,off\n", {}),
        ("onset,duration_ms,label\n1000,1000,tap\n4000,6000,shake\n", {}),
        ("start_ms,end_s,label\n1000,2,tap\n4000,10,shake\n", {}),
        (
            "date,start,end,label\n2024-03-05,0:00:01,0:00:02,tap\n2024-03-05,0:00:04,0:00:10,shake\n",
            {},
        ),
        ("time,label,status\n1.001,tap,start\n2,tap,stop\n4,shake,Start\n10,shake,Stop\n", {}),
        ("arm\t01\t1000\t2000\t1000\ttap\narm\t01\t4000\t10000\t6000\tshake\n", {}),
        ("arm\t01\t1000\t2000\ttap\narm\t01\t4000\t10000\tshake\n", {}),
        ("arm\t1000\t2000\t1000\ttap\narm\t4000\t10000\t6000\tshake\n", {}),
        (
            "Begin Time - hh:mm:ss.ms\tEnd Time - hh:mm:ss.ms\tarm\tFile\tFile Path\n"
            "00:00:01.000\t00:00:02.000\ttap\ta.eaf\t/x/a.eaf\n"
            "00:00:04.000\t00:00:10.000\tshake\ta.eaf\t/x/a.eaf\n",
            {},
        ),
        (
            "Source,Behavior,Start (s),Stop (s),Media file name\n"
            "player #1:/v/a.mp4,tap,1,2,/v/a.mp4\nplayer #1:/v/a.mp4,shake,4,10,/v/a.mp4\n",
            {},
        ),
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
        ("start,end,label\n1,2,tap\n", "both as points and as times; pass events_unit='points'"),
        ("start,end,label\n50,100,tap\n400,501,tap\n", "line 3 does not lie within 'a.csv'"),
        ("start,end,label\n50,50,tap\n", "line 2 does not end after"),
        ("start,end,label\n50,60,\n", "line 2 has no label"),
        ("start,end,label\n50,x,tap\n", "line 2, column 2"),
        ("start,end,label\n", "no events"),
        ("file,start,end,label\nc.csv,50,60,tap\n", "line 2: 'c.csv' names none"),
        ("a,b\n1,2\n", "start, end, label"),
        ("start,end,label\n1,2,tap\n4,5,tap\n8,11,shake\n", "both as points and as times"),
        ("start_sample,duration_s,label\n50,1,tap\n", "starts are in points, but .* in s"),
        ('start_s,duration_ms,label\n1,"1,000",tap\n', "with no marks in them"),
        ("start,end,label\n0:01,0:02,tap\n", "1:30 means hours and minutes"),
        ("recording,start,end,label\n1,50,100,tap\n2,200,500,shake\n", "'1' names none"),
    ],
)
def test_faults_are_named(table, message):
    with pytest.raises(ValueError, match=message):
        read_events(write("events.csv", table), read_recordings(recorded()))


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
    with pytest.raises(ValueError, match="if it marks an instant, pass window"):
        read_events(name, recordings)


def test_an_event_that_outlasts_its_recording_is_cut_with_a_warning():
    events, report = read_events(
        write("e.csv", "start,end,label\n9.5,10.5,tap\n"), read_recordings(recorded())
    )
    assert events == [[(475, 500, "tap")]]
    assert "reach beyond" in report.warnings[0]


def overnight(style):
    """A row a minute, from 20:00 to 04:20."""
    times = pd.date_range("2024-03-05 20:00", periods=500, freq="min").strftime(style)
    return read_recordings(write("night.csv", "time,x,y,z\n" + rows(times.tolist(), A)))


@pytest.mark.parametrize("style", ["%Y-%m-%d %H:%M:%S", "%H:%M:%S"])
def test_times_of_day_lie_on_the_recordings_days(style):
    write("events.csv", "start,end,label\n20:50,21:40,tap\n02:00,02:30,shake\n")
    found = read_events("events.csv", overnight(style))[0]
    assert found == [[(50, 100, "tap"), (360, 390, "shake")]]


def test_a_column_of_dates_says_which_day():
    times = pd.date_range("2024-03-05", periods=500, freq="10min").astype(str).tolist()
    recordings = read_recordings(write("days.csv", "time,x,y,z\n" + rows(times, A)))
    write("events.csv", "date,start,end,label\n2024-03-07,01:00,02:00,tap\n")
    assert read_events("events.csv", recordings)[0] == [[(294, 300, "tap")]]
    write("events.csv", "date,start,end,label\n03/07/2024,01:00,02:00,tap\n")
    assert "first 24 hours" in read_events("events.csv", recordings)[1].warnings[0]


def test_times_that_fit_both_the_clock_and_the_start_can_be_read_either_way():
    recordings = overnight("%H:%M:%S")
    write("events.csv", "start,end,label\n02:00:00,02:30:00,tap\n")
    events, report = read_events("events.csv", recordings)
    assert events == [[(120, 150, "tap")]]
    assert "events_unit='clock'" in report.warnings[0]
    for unit, start in {"elapsed": 120, "clock": 360}.items():
        events, report = read_events("events.csv", recordings, unit=unit)
        assert (events, report.warnings) == ([[(start, start + 30, "tap")]], [])


def test_times_of_day_are_in_the_recordings_time_zone():
    recordings = overnight("%Y-%m-%dT%H:%M:%S+01:00")
    write("events.csv", "start,end,label\n21:40,22:00,tap\n")
    assert read_events("events.csv", recordings)[0] == [[(100, 120, "tap")]]
    write("events.csv", "start,end,label\n2024-03-05 21:40,2024-03-05 22:00,tap\n")
    assert "taken for UTC" in read_events("events.csv", recordings)[1].warnings[0]


def test_counts_of_activity_are_no_table_of_events():
    write("day/a.csv", "timestamp,activity\n" + rows(np.arange(500) / 50, abs(A[:1])))
    assert read_recordings("day")[0].values.shape == (1, 500)


def test_a_lone_recording_takes_only_its_own_table_of_a_folder():
    write("marks/a.csv", "start,end,label\n50,100,tap\n")
    write("marks/b.csv", "start,end,label\n200,500,shake\n")
    events, report = read_events("marks", read_recordings(recorded()))
    assert events == [EVENTS[:1]]
    assert "left out 'marks/b.csv'" in report.warnings[0]
    events, report = read_events("marks", read_recordings(recorded("c.csv")))
    assert events == [EVENTS]
    assert "are taken for the one recording" in report.warnings[0]


def test_label_studios_last_annotation_counts_and_another_files_name_is_told():
    regions = [{"start": 1.001, "end": 2, "timeserieslabels": [name]} for name in ("old", "tap")]
    write("events.json", json.dumps([{"id": 1, "csv": "b.csv", "label": [r]} for r in regions]))
    events, report = read_events("events.json", read_recordings(recorded()))
    assert events == [EVENTS[:1]]
    assert "marked in 'b.csv', but are taken for 'a.csv'" in report.warnings[0]


def test_a_table_of_instants_may_lie_beside_its_recording():
    recorded("day/a.csv")
    write("day/a.events.csv", "time,label\n1.5,tap\n")
    with pytest.warns(UserWarning, match="a table of events"):
        recordings = read_recordings("day")
    assert read_events("day", recordings, instant_length=50)[0] == [EVENTS[:1]]
