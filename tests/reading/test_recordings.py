"""Tables whose rows are time points, as loggers, phones and serial monitors write them."""

import re
from contextlib import nullcontext
from datetime import datetime, timedelta

import numpy as np
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.files import file
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series
from aeon_lvq._reading.tables import parser
from aeon_lvq._utils.messages import as_flags

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A, B = moves(0), moves(1)
K = np.arange(30)
T = (K * 0.02).round(2)
PLAIN = "x,y,z\n" + rows(A)
TIMED = "time,x,y,z\n" + rows(T, A)


def read(content, **options):
    return read_dataset(write("log.csv", content), **options)


def stamps(spelling, start="2024-03-25 10:00:00"):
    moments = (datetime.fromisoformat(start) + timedelta(seconds=time) for time in T)
    return [moment.strftime(spelling) for moment in moments]


def each_line(pattern, text):
    return "".join(pattern.format(*line.split(",")) + "\n" for line in text.splitlines())


@pytest.mark.parametrize(
    "content",
    [
        PLAIN,
        "roll,pitch,yaw\n" + rows(A),
        "EMG 1,EMG 2,EMG 3\n" + rows(A),
        "north,east,up\n" + rows(A),
        "# x y z\n" + rows(A, separator=" "),
        PLAIN.replace("\n", "\r\r\n"),
        PLAIN.replace("\n", ";\n"),
        PLAIN.replace("\n", ",;\n"),
        PLAIN.replace("\n", ",\n"),
        PLAIN.replace(",", ";").replace(".", ","),
        PLAIN + "\n\n" + "\0" * 100,
        "\n\nStarting IMU...\nRate = 119.00 Hz\n\n" + PLAIN,
        each_line("10:15:02.118 -> {},{},{}", PLAIN),
        each_line("({}, {}, {})", PLAIN),
        each_line("x:{},y:{},z:{}", rows(A)),
        each_line("Accel X: {}\tAccel Y: {}\tAccel Z: {}", rows(A)),
        each_line('"{}","{}","{}"', PLAIN),
        TIMED.replace("\n", "\ns,m/s²,m/s²,m/s²\n", 1),
        TIMED.replace("\n", "\n[s],[g],[g],[g]\n", 1),
        "time,x,y,z\n" + rows(T[::-1], A[:, ::-1]),
        ",x,y,z\n" + rows(K, A),
        "sample,x,y,z\n" + rows(K + 1, A),
        "id,time,x,y,z\n" + rows(K + 7, T, A),
        "subject,time,x,y,z\n" + rows(1600, T, A),
        "time,timestamp,x,y,z\n" + rows(T, 1714558500 + K // 10, A),
        "Time (s),x,y,z,elapsedMillis,packet\n" + rows(T, A, 20 * K, K),
        "x,y,z,marker\n" + rows(A, ""),
        "timestamp,elapsed,x,y,z\n" + rows(stamps("%Y-%m-%dT%H.%M.%S.%f"), T, A),
        "device,x,y,z\n" + rows("nano", A),
    ],
)
def test_one_recording_in_any_spelling(content):
    X, y = read(content)
    assert_same(X, [A])
    assert y is None


@pytest.mark.parametrize(
    ("name", "times", "start", "written"),
    [
        ("time", T, 0, "0.02"),
        ("Zeit", T + 3, 3, "3.02"),
        ("time_ms", 20 * K, 0, "20"),
        ("millis", 500 + 20 * K, 0.5, "520"),
        ("t [µs]", 20_000 * K, 0, "20000"),
        ("timestamp", 500 + 20 * K, 0.5, "520"),
        ("timestamp", 2_000_000_000 + 20_000 * K, 2000, "2000020000"),
        ("timestamp", 1714558500 + T, 1714558500, "1714558500.02"),
        ("timestamp", 1714558500000 + 20 * K, 1714558500, "1714558500020"),
        ("time", 1714558500 * 10**9 + 20_000_000 * K, 1714558500, "1714558500020000000"),
        ("timestamp", 1_500_000_000_000 + 20_000_000 * K, 1500, "1500020000000"),
        ("millis", (65_300 + 20 * K) % 2**16, 65.3, "65320"),
        ("when", stamps("%Y-%m-%dT%H:%M:%S.%f+01:00"), 1711357200, "2024-03-25 09:00:00.020"),
        ("date", stamps("%d.%m.%Y %H:%M:%S.%f"), 1711360800, "2024-03-25 10:00:00.020"),
        ("Date,Time", stamps("%m/%d/%Y,%H:%M:%S.%f"), 1711360800, "2024-03-25 10:00:00.020"),
        ("time", stamps("%H:%M:%S.%f", "2024-03-25 23:59:59.9"), 86399.9, "23:59:59.920"),
        ("time", stamps("0 days 00:00:%S.%f"), 0, "00:00:00.020"),
    ],
)
def test_clocks(name, times, start, written):
    write("log.csv", f"{name},x,y,z\n" + rows(times, A))
    # A step of 20 may as well be a slow logger's seconds.
    is_guess = name == "timestamp" and start < 1e9
    with pytest.warns(UserWarning, match="time_unit") if is_guess else nullcontext():
        (found,) = read_recordings("log.csv")
    assert (found.channels, found.rate, found.stamp(1)) == (("x", "y", "z"), 50, written)
    np.testing.assert_allclose(found.times, start + T, rtol=0, atol=1e-6)
    assert_same([found.values], [A])


def test_the_unit_of_a_clock_can_be_given():
    write("log.csv", "time,x\n" + rows(K, A[0]))
    assert read_recordings("log.csv")[0].rate is None
    assert read_recordings("log.csv", time_unit="ms")[0].rate == 1000
    write("log.csv", "time,x\nmin,V\n" + rows(K, A[0]))
    assert read_recordings("log.csv")[0].rate == pytest.approx(1 / 60, rel=1e-5)


def test_a_coarse_clock_still_gives_the_rate():
    write("log.csv", "timestamp,x\n" + rows(1714558500 + (K + 3) // 5, A[0]))
    with pytest.warns(UserWarning, match="line 3, column 1 repeats the time"):
        (found,) = read_recordings("log.csv")
    assert found.rate == 5
    np.testing.assert_allclose(found.times - 1714558500, (K + 3) / 5, atol=1e-6)


@pytest.mark.parametrize(
    "content",
    [
        PLAIN + "\n" + rows(B),
        rows(A) + "\n \n" + rows(B) + "\n",
        PLAIN + ",,\n" + rows(B),
        (PLAIN + "\n" + rows(B)).replace("\n", "\r\r\n"),
        PLAIN + "x,y,z\n" + rows(B),
        PLAIN + "\ufeffX, Y, Z\n" + rows(B),
        "x,y,z\ng,g,g\n" + rows(A) + "x,y,z\ng,g,g\n" + rows(B),
        TIMED + rows(T, B),
        TIMED + rows(T + 0.013, B),
        TIMED + "\n" + rows(T + 5, B),
        "id,x,y,z\n" + rows("b", B) + rows("a", A),
        "trial,x,y,z\n" + rows(1, A) + rows(2, B),
        "subject,trial,x,y,z\n" + rows("s1", 1, A) + rows("s2", 1, B),
        "id,time,x,y,z\n" + rows(1, T, A) + rows(1, T, B),
    ],
)
def test_what_divides_recordings(content):
    assert_same(read(content)[0], [A, B])


@pytest.mark.parametrize(
    ("content", "expected", "warning"),
    [
        (rows(A), [A], "taken for a time point.*layout='wide'"),
        (
            "millis,x,y,z\n" + rows(20 * K, A) + "\n" + rows(600 + 20 * K, B),
            [A, B],
            "id_column='none'",
        ),
        (PLAIN + "Restarting the board\n" + rows(B), [A, B], "line 32 .*Restarting"),
        (
            PLAIN.replace("z\n", "z\n" + rows(B[:, :1]) + " \n"),
            [np.hstack([B[:, :1], A])],
            "one row",
        ),
        (PLAIN + "# end, at last\n", [A], "line 32"),
        (PLAIN + "0.25,-1", [A], "line 32 is cut short"),
        ("25,0.5\n" + rows(A) + "\n" + rows(B), [A, B], "line 1 is cut short"),
        (rows(T, A), [A], "the time is column 1.*time_column='none'"),
        ("c,x\n" + rows(20 * K, A[0]), [[20 * K, A[0]]], "'c'.* clock.*time_column='c'"),
        (
            "time,q7,x,y\n" + rows(T, A[0], A[1:]).replace("0.04,", "0.07,", 1),
            [A[:, [0, 1, 3, 2, *K[4:]]]],
            "goes back",
        ),
        ("time,up,x\n" + rows(T, 3 * K, A[0]), [[3 * K, A[0]]], "'up'.* second clock"),
        ("T,x\n" + rows(T, A[0]), [A[:1]], "the time is column 1.*channels='T,x'"),
        ("x,y,z,k\n" + rows(A, 2), [[*A, K * 0 + 2]], "'k'.*label_column"),
    ],
)
def test_doubtful_readings_are_warned_of(content, expected, warning):
    with pytest.warns(UserWarning, match=warning):
        assert_same(read(content)[0], expected)


def test_options_override_the_guesses():
    assert_same(read(rows(A), layout="wide")[0], A.T[:, None])
    assert_same(read(rows(A), layout="long")[0], [A])
    assert_same(read(TIMED + rows(T, B), time_column="none")[0], [np.hstack([A, B])])
    assert_same(read(TIMED, channels="x,time")[0], [[A[0], T]])
    assert_same(read(rows(7, "a", A), channels="5,3")[0], [A[[2, 0]]])
    with pytest.warns(UserWarning, match="blank lines, as before line 33"):
        assert_same(read(PLAIN + "\n" + rows(B), id_column="none")[0], [np.hstack([A, B])])


def test_a_thermometer_called_t_is_no_clock():
    values = np.random.default_rng(0).normal(20, 1, (2, 30)).round(2)
    assert_same(read("T,RH\n" + rows(values))[0], [values])


def test_one_column_is_one_series():
    for header in ("", "voltage\n"):
        assert_same(read(header + rows(A[0]))[0], [A[:1]])


@pytest.mark.parametrize("name", ["label", "Activity", "what"])
def test_each_run_of_a_label_is_a_series(name):
    labels = np.repeat(["walk", "run", "walk"], [8, 12, 10])
    X, y = read(f"time,x,y,z,{name}\n" + rows(T, A, labels))
    assert_same(X, np.split(A, [8, 20], axis=1))
    assert y.tolist() == ["walk", "run", "walk"]
    (whole,) = read_recordings("log.csv")
    assert (whole.name, whole.labels.tolist()) == ("log.csv", labels.tolist())
    assert_same([whole.values], [A])


def test_rows_with_no_label():
    labels = np.repeat(["", "tap", ""], 10)
    with pytest.warns(UserWarning, match="left out 20 points with no label"):
        assert_same(read("x,y,z,label\n" + rows(A, labels))[0], [A[:, 10:20]])
    assert read_recordings("log.csv")[0].labels.tolist() == labels.tolist()
    X, y = read("x,y,z,label\n" + rows(A, ["tap"] + [""] * 29))
    assert (X.shape, y.tolist()) == ((1, 3, 30), ["tap"])


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TIMED.replace("0.1,", "0.1,x", 1), "line 7, column 2: 'x"),
        (TIMED.replace("0.1,", "soon,", 1), "line 7, column 1: cannot read 'soon' as a time"),
        (PLAIN + "#DIV/0!,2,3\n", "line 32, column 1"),
        (TIMED + "1,inf,2,3\n", "line 32, column 2"),
        (TIMED + "1,2,3,4,5\n", "line 32 has 5 cells"),
        (rows(A) + "1,2,31,2,3\n" + rows(B), "line 31 has 5 cells"),
        (PLAIN + "z,y,x\n" + rows(B), "line 32, column 1: 'z'"),
        (
            "time,mood,x\n" + rows(T, ["calm", "wild"] * 15, A[0]),
            "line 3, column 2.*id_column='mood'",
        ),
        ("time,x,a,b\n" + rows(T, A[0], "left", "fast"), "could both be the label"),
        (rows(K // 15, T[K % 15], A), "id_column='1' and time_column='2'"),
    ],
)
def test_faults_name_the_line_or_the_option(content, message):
    with pytest.raises(ValueError, match=f"log.csv: .*{message}"):
        read(content)


def test_guesses_are_reported_with_flags():
    write("log.csv", "timestamp,seconds_elapsed,x,y,z\n" + rows(20 * K, T, A))
    guesses = read_series("log.csv", ReadOptions()).report.guesses
    assert [as_flags(guess.message) for guess in guesses] == [
        "a row is a time point (--layout)",
        "the time is column 1 ('timestamp') (--time-column)",
        "column 2 ('seconds_elapsed') is a clock or a counter, and is no channel (--channels)",
        "the clock is taken to count in ms (--time-unit)",
    ]


def untidy_log(rng):
    separator = rng.choice([",", ";", "\t", ", ", "|"])
    lines = ["time,x,y,label"]
    for row in range(700):
        cells = [f"{row % 250 / 50}", *map(repr, rng.normal(size=2).tolist()), "abc"[row // 300]]
        if rng.random() < 0.01:
            cells[1] = rng.choice(["", "NaN", "NA", '"1.5"', " 2 ", "+3.", "\u22124"])
        lines.append(",".join(cells))
        if rng.random() < 0.005:
            lines.append(rng.choice(["", lines[0], ",,,", "# note"]))
    text = rng.choice(["\n", "\r\n"]).join(lines).replace(",", separator)
    return text.replace(".", ",") if separator == ";" else text


@pytest.mark.parametrize("seed", range(12))
def test_blocks_and_bulk_parsing_change_nothing(seed, monkeypatch):
    text = untidy_log(np.random.default_rng(seed))
    write("log.csv", text)
    write("bad.csv", re.sub(r"c$", "c\n1\t2;3|4,oops,5,6,7\n", text))

    def outcome():
        with pytest.raises(ValueError, match=f"line {text.count(chr(10)) + 2}"):
            read_series("bad.csv", ReadOptions())
        found = read_series("log.csv", ReadOptions())
        return [x.tolist() for x in found.X], found.y.tolist(), found.report.warnings

    expected = outcome()
    monkeypatch.setattr(file, "CHUNK_BYTES", 999)
    assert outcome() == expected
    monkeypatch.setattr(parser, "parse_lines", lambda *arguments: None)
    assert outcome() == expected


def test_long_labels_are_kept_whole():
    labels = ["walking_upstairs_with_a_bag_" + side for side in ("left", "right")]
    assert read("x,y,z,label\n" + rows(A, np.repeat(labels, 15)))[1].tolist() == labels


def test_a_person_a_label_and_a_clock_with_no_header():
    content = rows(33, "Jogging", 49105962326000 + 50_000_000 * K, A).replace("\n", ";\n")
    found = read_series(write("log.txt", content), ReadOptions(ignore_columns="1"))
    assert_same(found.X, [A])
    assert (found.y.tolist(), found.metadata.rate) == (["Jogging"], 20)


def test_every_digit_is_kept():
    values = np.random.default_rng(0).normal(size=(3, 500)) * 1e-3
    assert_same(read("x,y,z\n" + rows(values))[0], [values])


def test_ids_that_repeat_only_far_down_still_group_the_rows():
    ids = np.arange(400)
    X, _ = read("id,time,x\n" + rows(ids, 0, ids + 0.5) + rows(ids, 1, -ids))
    assert_same(X, [[[k + 0.5, -k]] for k in ids])


def rate_of(times, name="time", **options):
    write("a.csv", f"{name},x,y,z\n" + rows(times, moves(0, len(times))))
    (found,) = read_recordings("a.csv", **options)
    return found.rate


@pytest.mark.parametrize("rate", [760, 860, 952])
def test_a_clock_of_whole_milliseconds_gives_a_rate_just_under_its_own(rate):
    assert rate_of(np.arange(3000) * 1000 // rate, "millis") == pytest.approx(rate, 1e-3)


def test_rows_that_are_lost_at_random_do_not_lower_the_rate():
    assert rate_of(np.flatnonzero(np.random.default_rng(0).random(3000) > 0.1), "millis") == 1000


def test_rows_that_are_lost_at_even_intervals_do_not_lower_the_rate():
    assert rate_of(10 * np.flatnonzero(np.arange(3000) % 8), "millis") == 100


def test_a_take_of_three_packets():
    k = np.arange(60)
    with pytest.warns(UserWarning, match="packets of about 20"):
        assert rate_of((k // 20 * 0.4 + k % 20 * 1e-4).round(5)) == pytest.approx(50)


@pytest.mark.parametrize("minutes", [1, 10, 15, 60])
def test_a_spreadsheets_days(minutes):
    with pytest.warns(UserWarning, match="count in d;"):
        rate = rate_of(45_000 + np.arange(500) * minutes / 1440)
    assert rate == pytest.approx(1 / 60 / minutes, 1e-4)


@pytest.mark.parametrize("step", [10, 60, 3600])
def test_a_slow_clock_in_plain_seconds_is_not_silently_a_fast_one(step):
    with pytest.warns(UserWarning, match="time_unit"):
        rate_of(np.arange(50) * step)
    assert rate_of(np.arange(50) * step, time_unit="s") == pytest.approx(1 / step, 1e-4)


@pytest.mark.parametrize("rate", [60, 75, 90, 96, 100])
def test_a_clock_with_too_few_decimals_gives_its_rate(rate):
    assert rate_of((np.arange(3000) / rate).round(2)) == pytest.approx(rate, 1e-3)


@pytest.mark.parametrize("rate", [50, 500])
@pytest.mark.parametrize("header", ["time,ms", "secs,nsecs"])
def test_a_clock_may_have_its_parts_of_a_second_in_another_column(header, rate):
    k = np.arange(3 * rate)
    seconds, parts = [f"10:00:{s:02}" for s in k // rate], k % rate * 1000 // rate
    if header == "secs,nsecs":
        seconds, parts = 1714558500 + k // rate, parts * 10**6
    (found,) = read_recordings(write("a.csv", f"{header},x\n" + rows(seconds, parts, k % 7 / 3)))
    assert (found.rate, found.values.shape) == (rate, (1, len(k)))
    np.testing.assert_allclose(found.times - found.times[0], k / rate, atol=1e-6)


def test_minutes_and_seconds_are_not_taken_for_hours():
    times = [f"{s // 60:02}:{s % 60:02}" for s in range(90)]
    with pytest.raises(ValueError, match="time_format='%M:%S'"):
        rate_of(times, "time (mm:ss)")
    assert rate_of(times, "time (mm:ss)", time_format="%M:%S") == 1
    assert rate_of(times, "time (hh:mm)") == pytest.approx(1 / 60, 1e-4)


def test_files_that_state_different_units():
    for name, unit in {"a": "uV", "b": "µV", "c": "mV"}.items():
        write(f"{name}/1.csv", f"time,x\ns,{unit}\n" + rows(np.arange(30) / 50, moves(0, 30, 1)))
    read_dataset(["a", "b"])
    with pytest.warns(UserWarning, match="'x' is in 'mV', but in 'a/1.csv' it is in 'uV'"):
        read_dataset(["a", "c"])


def test_a_label_that_was_guarded_from_spreadsheets_reads_as_it_was():
    write("a.csv", "x,y,z,label\n" + rows(moves(0), "'+x") + rows(moves(1), "'tis"))
    assert read_dataset("a.csv")[1].tolist() == ["+x", "'tis"]
