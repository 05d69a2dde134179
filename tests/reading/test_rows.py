"""Rows that come from a pipe."""

import numpy as np
import pytest
from data_files import moves, rows

from aeon_lvq._reading.live.reader import StreamReader
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._recordings.metadata import InputMetadata

A = moves(0, 60)
K = np.arange(60)
METADATA = InputMetadata(("x", "y", "z"), 50)


def listen(content, size=7, metadata=METADATA, **options):
    data = content.encode() if isinstance(content, str) else content
    reader = StreamReader(ReadOptions(**options), metadata, len(metadata.channels))
    parts = [reader.feed(data[start : start + size]) for start in range(0, len(data), size)]
    return np.hstack([*parts, reader.close()]), " ".join(reader.pop_warnings()), reader


@pytest.mark.parametrize("size", [1, 10_000])
@pytest.mark.parametrize(
    ("content", "warning"),
    [
        (rows(A), ""),
        (rows(A).rstrip(), ""),
        (rows(A, separator="\t").replace("\n", "\r\n").encode("utf-16"), ""),
        (rows(A).replace(",", ";").replace(".", ","), ""),
        (rows(A).replace("\n", ";\n"), ""),
        ("Ready.\n\nz,battery,y,x\n" + rows(A[2], 3.7, A[1], A[0]), ""),
        ("time,x,y,z,label\n" + rows(K / 50, A, ["", "tap"] * 30), ""),
        ("".join(f"y:{y} x:{x} z:{z}\n" for x, y, z in A.T), ""),
        (rows(500 + 20 * K, A), "the time is column 1"),
        ("25,0.5\n" + rows(A), "line 1 is left out"),
        (b"\xff\x00\xe3,7\n1,2,3\nReset\nx,y,z\n" + rows(A).encode(), "line 1 is left out"),
        ("x,y,z\n" + rows(A[:, :40]) + "low battery\nx,y,z\n" + rows(A[:, 40:]), "line 42"),
        ("a,b,c\n" + rows(A), "by position"),
    ],
)
def test_rows_in_any_spelling(content, warning, size):
    found, warned, _ = listen(content, size)
    np.testing.assert_array_equal(found, A)
    assert warning in warned
    assert bool(warned) == bool(warning)


def test_each_row_comes_out_as_it_comes_in():
    reader = StreamReader(ReadOptions(), METADATA, 3)
    counts = [reader.feed(line.encode()).shape[1] for line in rows(A).splitlines(keepends=True)]
    assert counts == [0] * 23 + [24] + [1] * 36


def test_a_garbled_row_repeats_the_last_values():
    content = rows(A[:, :40]) + "1,2\n4,?,6\n" + rows(A[:, 40:])
    found, warned, _ = listen(content)
    np.testing.assert_array_equal(found[:, 40:42].T, [A[:, 39], [4, A[1, 39], 6]])
    np.testing.assert_array_equal(found[:, 42:], A[:, 40:])
    assert "line 41" in warned
    assert "2 rows in all" in warned
    with pytest.raises(ValueError, match="standard input: line 41"):
        listen(content, missing="error")


@pytest.mark.parametrize("source", [25, 119, 200])
def test_rows_are_resampled_however_they_arrive(source):
    times = np.delete(np.arange(4 * source), [70]) / source
    hum = np.sin(2 * np.pi * 47 * times) * (source > 100) * (times > 1.5)
    content = "time,x\n" + rows(100 + times, np.sin(2 * np.pi * times) + hum)
    found, warned, reader = listen(content, 50, InputMetadata(("x",), 50))
    assert found.shape == (1, 200)
    error = abs(found[0] - np.sin(2 * np.pi * np.arange(200) / 50))
    assert error[np.r_[20:60, 90:180]].max() < 0.04
    assert f"{source} Hz" in warned
    assert reader.stamp(75) == "101.5"
    np.testing.assert_allclose(
        listen(content, 10**6, InputMetadata(("x",), 50))[0], found, atol=1e-9
    )


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("x,y,w\n" + rows(A), "lacks the channel 'z'"),
        (rows(A, A[:2]), "5 channels, but the model takes 3; pass channels"),
        ("x,y,z\n" + rows(A) + "z,y,x\n", "line 62 puts the columns in another order"),
        ("hello\n", "no row of 3 numbers; it starts with 'hello'"),
    ],
)
def test_faults_are_named(content, message):
    with pytest.raises(ValueError, match=message):
        listen(content)


@pytest.mark.parametrize(("rate", "jumps"), [(50, [30, 40, 50]), (100, [60, 120])])
def test_jumps_of_the_clock(rate, jumps):
    times = K / 50 + 9 * (K >= 30) + 0.2 * (K >= 40) - 5 * (K >= 50)
    _, _, reader = listen(
        "time,x,y,z\n" + rows(times, A), metadata=InputMetadata(("x", "y", "z"), rate)
    )
    assert reader.pop_jumps(max_gap=4) == jumps
    assert reader.pop_jumps(max_gap=4) == []


@pytest.mark.parametrize("size", [7, 10_000])
@pytest.mark.parametrize(("row", "cell"), [(40, "8000000"), (55, ".10"), (40, "0.8~"), (5, "0.1~")])
def test_a_garbled_time_is_no_jump(row, cell, size):
    times = [f"{k / 50:.2f}" for k in K]
    times[row] = cell
    found, warned, reader = listen("time,x,y,z\n" + rows(times, A), size)
    np.testing.assert_array_equal(found, A)
    assert "time is garbled" in warned
    assert reader.pop_jumps(max_gap=4) == []
    assert float(reader.stamp(row)) == pytest.approx(row / 50)


@pytest.mark.parametrize(("end", "count"), [("", 59), ("\r", 60), ("\n", 60)])
def test_a_stream_that_is_cut_off_loses_only_its_unfinished_row(end, count):
    reader = StreamReader(ReadOptions(), METADATA, 3)
    found = np.hstack([reader.feed((rows(A).rstrip() + end).encode()), reader.close(True)])
    np.testing.assert_array_equal(found, A[:, :count])


def test_a_row_that_comes_late_is_no_jump():
    times = K / 50
    times[[40, 41]] = times[[41, 40]]
    assert listen("time,x,y,z\n" + rows(times, A))[2].pop_jumps(max_gap=4) == []


@pytest.mark.parametrize(
    ("name", "times"),
    [
        ("micros", (K - 40) * 20_000 % 2**32),
        ("millis", (K - 40) * 20 % 2**16),
        ("millis", (K - 10) * 20 % 2**16),
    ],
)
def test_a_clock_that_goes_round_runs_on(name, times):
    found, warned, reader = listen(f"{name},x,y,z\n" + rows(times, A))
    np.testing.assert_array_equal(found, A)
    assert (warned, reader.pop_jumps(max_gap=4)) == ("", [])
    assert int(reader.stamp(59)) == times[0] + 59 * (times[1] - times[0])


@pytest.mark.parametrize("size", [5, 20, 50])
def test_rows_that_are_stamped_in_packets_are_not_resampled(size):
    k, x = np.arange(500), moves(0, 500)
    times = (k // size * size / 50 + k % size * 1e-4).round(6)
    found, warned, reader = listen("time,x,y,z\n" + rows(times, x), 500)
    np.testing.assert_array_equal(found, x)
    assert (warned, reader.pop_jumps(max_gap=2)) == ("", [])


def test_a_header_is_read_as_in_a_file():
    found, warned, reader = listen(
        "# time z y x\nms g g g\n" + rows(K, A[::-1], separator=" "),
        metadata=InputMetadata(("x", "y", "z"), 1000),
    )
    np.testing.assert_array_equal(found, A)
    assert (warned, reader.stamp(7)) == ("", "7")
