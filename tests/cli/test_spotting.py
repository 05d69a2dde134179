"""fit --spot, spot, and the other commands on a spotter."""

import os
import re
import signal
import subprocess
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from cli.commands import error_line, invoke, output, rows, save, save_gestures
from streams import by_point, shared_spotter, stream

from aeon_lvq import load_model, save_model
from aeon_lvq._recordings.metadata import InputMetadata

FIT = "fit --spot -o new.lvq --window 24 --penalty 4"
TRAIN, TEST = stream(12, seed=0), stream(4, seed=1)
ALL_FOUND = "event F1: 1.0000 (4 events in"


@pytest.fixture(autouse=True)
def files(_empty_folder):
    save("train.csv", TRAIN[0], "uv", label=by_point(*TRAIN))
    save("test.csv", TEST[0], "uv", label=by_point(*TEST))
    save("bare.csv", TEST[0], "uv")
    save_model(shared_spotter(), "m.lvq")
    spotter = load_model("m.lvq")
    spotter._signal = InputMetadata(("u", "v"), 50.0)
    save_model(spotter, "m.lvq")


def save_events(name, table, step=1, **columns):
    events = pd.DataFrame(table, columns=["start", "end", "label"]).assign(**columns)
    events[["start", "end"]] *= step
    events.to_csv(name, index=False)


def spotted(arguments, **options):
    found = rows(f"spot m.lvq {arguments}", **options)
    return [(row["start"], row["end"], row["label"]) for row in found]


def in_python(spell):
    events = shared_spotter().predict_events(TEST[0].round(3))
    assert [event.label for event in events] == [label for *_, label in TEST[1]]
    return [(spell(event.start), spell(event.end), event.label) for event in events]


def test_fit_reports_by_class():
    """Two bumps are labelled as waves, so each is one miss and one false alarm."""
    x = np.pad(TEST[0], ((0, 0), (0, 1800 - TEST[0].shape[1])), "edge")
    save("test.csv", x, "uv", label=by_point(x, [(s, e, "wave") for s, e, _ in TEST[1]]))
    result = invoke(f"{FIT} train.csv --test test.csv")
    assert result.stdout.splitlines() == [
        "new.lvq: EventSpotter of 2 classes, with a window of 24 time points and a penalty of 4",
        "event F1: 0.5000 (4 events in 36 s)",
        "class  found  missed  false alarms  an hour",
        "bump       0       0             2    200.0",
        "wave       2       2             0      0.0",
        "all        2       2             2    200.0",
    ]
    assert "12 events of 2 classes (bump: 6, wave: 6)" in result.stderr
    assert load_model("new.lvq")._signal == InputMetadata(("u", "v"), 50)


def test_fit_from_tables_of_events():
    save("day.csv", TRAIN[0], "uv")
    save_events("marks.csv", TRAIN[1], step=0.02)
    save_events("more.csv", TEST[1])
    given = "day.csv --events marks.csv --test bare.csv"
    assert ALL_FOUND in output(f"{FIT} {given} --test-events more.csv")
    assert "--test-events" in error_line(f"{FIT} {given}")
    save_events("both.csv", TRAIN[1] + TEST[1], file=["day.csv"] * 12 + ["bare.csv"] * 4)
    assert ALL_FOUND in output(f"{FIT} day.csv --events both.csv --test bare.csv")
    assert ALL_FOUND in invoke("spot m.lvq bare.csv --events more.csv").stderr


def test_fit_from_a_folder_of_clips():
    x, table = TRAIN
    for k, (start, end, label) in enumerate(table):
        save(f"clips/{label}/{k}.csv", x[:, start:end], "uv")
        save(f"clips/Idle/{k}.csv", x[:, end : end + 30], "uv")
    save("test.csv", TEST[0], "uv", label=by_point(*TEST, "Idle"))
    result = invoke(f"{FIT} clips --test test.csv --cv 2")
    assert "Idle means that nothing happens (--background)" in result.stderr
    assert ALL_FOUND in result.stdout
    assert "by recording:\nevent F1: 1.0000 (12 events" in result.stdout
    assert "Clips are scored between" in result.stdout


def test_one_recording_is_cross_validated_in_stretches():
    shown = output(f"{FIT} train.csv --cv 2 --window 0.48s")
    seconds = TRAIN[0].shape[1] / 50
    assert "a window of 24 time points" in shown
    assert f"by stretch of time:\nevent F1: 1.0000 (12 events in {seconds:.3g} s)" in shown


CLOCKS = {
    "time": lambda point: f"{100 + point / 50:g}",
    "millis": lambda point: str(7000 + 20 * point),
    "timestamp": lambda point: f"2024-05-01 09:00:{point / 50:06.3f}".removesuffix(".000"),
}


@pytest.mark.parametrize("clock", CLOCKS)
def test_events_are_in_the_recordings_own_clock(clock):
    times = [CLOCKS[clock](point) for point in range(TEST[0].shape[1])]
    save("log.csv", TEST[0][::-1], "vu", rate=None, **{clock: times})
    assert spotted("log.csv") == in_python(CLOCKS[clock])
    assert spotted("-", input=Path("log.csv").read_bytes()) == in_python(CLOCKS[clock])


def test_events_are_in_points_where_there_is_no_clock():
    np.savetxt("log.csv", TEST[0].T, fmt="%.3f", delimiter=",")
    assert spotted("log.csv") == in_python(str)
    output("spot m.lvq - -o live.csv", input=Path("log.csv").read_bytes())
    assert Path("live.csv").read_text() == output("spot m.lvq log.csv")


def test_a_pause_of_the_clock_ends_an_event_live_as_in_a_file():
    last = TEST[1][1][1] - 5
    times = np.arange(TEST[0].shape[1]) / 50
    times[last + 1 :] += 600
    save("log.csv", TEST[0], "uv", rate=None, time=times.round(2))
    found = spotted("log.csv")
    assert found[1][1:] == (f"{last / 50:g}", TEST[1][1][2])
    assert spotted("-", input=Path("log.csv").read_bytes()) == found


@pytest.mark.parametrize(("clock", "flag"), [(100, ""), (None, "--rate 100")])
def test_a_faster_recording_is_resampled(clock, flag):
    save("fast.csv", TEST[0].repeat(2, axis=1), "uv", rate=clock)
    live = spotted(f"- {flag}", input=Path("fast.csv").read_bytes())
    for found in (spotted(f"fast.csv {flag}"), live):
        assert [label for *_, label in found] == [label for *_, label in TEST[1]]
        starts = [float(start) for start, *_ in found]
        assert starts == pytest.approx([start / 50 for start, *_ in TEST[1]], abs=0.15)


def test_several_recordings_are_named_and_labelled_ones_scored():
    Path("copy.csv").write_bytes(Path("bare.csv").read_bytes())
    result = invoke("spot m.lvq bare.csv copy.csv --quiet")
    names = [line.partition(",")[0] for line in result.stdout.splitlines()]
    assert (names, result.stderr) == (["recording"] + ["bare.csv"] * 4 + ["copy.csv"] * 4, "")
    assert ALL_FOUND in invoke("spot m.lvq test.csv").stderr


def test_an_absurd_value_does_not_end_a_stream():
    x = TEST[0].copy()
    x[0, -20] = 1e30
    save("log.csv", x, "uv")
    result = invoke("spot m.lvq -", input=Path("log.csv").read_bytes())
    assert result.stdout == output("spot m.lvq bare.csv")
    assert "absurdly large" in result.stderr


@pytest.mark.skipif(os.name != "posix", reason="needs SIGINT")
@pytest.mark.slow
def test_a_pipe_gives_each_event_while_it_is_open_and_the_last_at_ctrl_c():
    expected = output("spot m.lvq bare.csv").splitlines(keepends=True)
    lines = Path("bare.csv").read_text().splitlines(keepends=True)
    # The third event is settled by the last of these rows, and the fourth is not yet.
    settled = round(50 * float(expected[3].split(",")[1])) + shared_spotter().delay_
    assert settled < TEST[1][3][1] + 12
    command = [sys.executable, "-m", "aeon_lvq", "spot", "m.lvq", "-"]
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    env = {name: value for name, value in os.environ.items() if name != "PYTHONUNBUFFERED"}

    def heed_ctrl_c():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(command, text=True, env=env, preexec_fn=heed_ctrl_c, **pipes) as process:
        process.stdin.write("".join(lines[: TEST[1][3][1] + 13]))
        process.stdin.flush()
        assert [process.stdout.readline() for _ in range(4)] == expected[:4]
        process.send_signal(signal.SIGINT)
        assert TEST[1][3][2] in process.stdout.read()


def test_info():
    shown = output("info m.lvq")
    assert re.search(r"window: +24 time points \(0.48 s\)", shown)
    assert re.search(r"delay: +72 time points \(1.44 s\)\npenalty: +4\nbackground: +none", shown)
    assert re.search(r"\nbump +\d+\nnone +\d+\nwave +\d+\n", shown)


@pytest.mark.parametrize(
    ("arguments", "shown"),
    [
        ("test.csv", "found: 4, missed: 0, false alarms: 0"),
        (f"bare.csv --channel v --span 0 {TEST[1][1][1] / 50}", "found: 2 -->"),
        ("--class bump", "class bump"),
    ],
)
def test_plot(arguments, shown):
    pytest.importorskip("matplotlib")
    output(f"plot m.lvq {arguments} -o out.svg")
    assert shown in Path("out.svg").read_text()


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("predict m.lvq bare.csv", "aeon-lvq spot"),
        ("spot cut.lvq bare.csv", "fit --spot"),
        ("spot m.lvq - bare.csv", "goes alone"),
        ("spot m.lvq bare.csv --delay 2", "at least"),
        ("spot m.lvq bare.csv --delay 1.5", "such as 1.5s"),
        ("spot m.lvq bare.csv --cut 20", "--cut has no use"),
        ("spot m.lvq bare.csv -o bare.csv", "is an input"),
        ("spot m.lvq data", "lacks the channel"),
        (f"{FIT} bare.csv", "--events"),
        (f"{FIT} train.csv --test bare.csv", "--test-events"),
        (f"{FIT} train.csv --background rest", "none of the labels: bump, none, wave"),
        (f"{FIT} train.csv --cut 20", "give --window"),
        (f"{FIT} data --cv 2", "no class has more than 1 recording"),
        ("fit train.csv -o new.lvq --penalty 0", "--penalty needs --spot"),
        ("fit train.csv -o new.lvq --classifier EventSpotter", "add --spot"),
    ],
)
def test_a_mistake_is_one_line(command, message):
    save_gestures("data", each=1)
    save_model(shared_spotter().classifier_, "cut.lvq")
    assert message in error_line(command)
