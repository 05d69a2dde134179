"""Resampling, cutting, and matching to a model."""

import numpy as np
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series, read_whole_recordings
from aeon_lvq._recordings.metadata import InputMetadata

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A = moves(0, 100)
T = np.arange(100) / 50


def tone(times, hertz):
    return np.sin(2 * np.pi * hertz * times)


def clock(kind, rate):
    rng, even = np.random.default_rng(0), np.arange(4 * rate) / rate
    if kind == "jittered":
        return np.append(0, even[1:] + rng.uniform(-0.3, 0.3, len(even) - 1) / rate)
    if kind == "lossy":
        return even[(rng.random(len(even)) > 0.1) | (even == 0) | (even == even[-1])]
    if kind == "slowing":
        return np.append(even[: 2 * rate], even[2 * rate + 1 :: 2])
    return even.round(3) if kind == "rounded" else even


@pytest.mark.parametrize("kind", ["even", "rounded", "jittered", "lossy", "slowing"])
@pytest.mark.parametrize(("source", "rate"), [(200, 50), (119, 50), (100, 100), (100, 250)])
def test_resampling_follows_the_clock(kind, source, rate):
    times = clock(kind, source)
    write("log.csv", "time,x\n" + rows(times + 7, 1000 + tone(times, 2)))
    (found,) = read_recordings("log.csv", rate=rate)
    length = found.values.shape[1]
    assert (found.rate, abs(length - 4 * rate) <= 1) == (rate, True)
    np.testing.assert_allclose(found.times, 7 + np.arange(length) / rate)
    expected = 1000 + tone(found.times - 7, 2)
    np.testing.assert_allclose(found.values[0, :-4], expected[:-4], rtol=0, atol=0.035)


@pytest.mark.parametrize("kind", ["even", "jittered"])
def test_what_is_too_fast_for_the_rate_is_removed(kind):
    times = clock(kind, 400)
    write("log.csv", "time,x\n" + rows(times, tone(times, 2) + tone(times, 47)))
    (x,), _ = read_dataset("log.csv", rate=50)
    np.testing.assert_allclose(x[0, 10:190], tone(np.arange(10, 190) / 50, 2), atol=0.01)


def test_the_files_own_rate_changes_nothing():
    assert_same(read_dataset(write("log.csv", "time,x,y,z\n" + rows(T, A)), rate=50)[0], [A])


def test_one_label_does_not_leak_into_the_next():
    write("log.csv", "time,x,label\n" + rows(T, 9.0 * (T >= 1), np.where(T >= 1, "b", "a")))
    X, y = read_dataset("log.csv", rate=10, channels="x")
    np.testing.assert_allclose(X, [[[0] * 10], [[9] * 10]], atol=1e-12)
    assert y.tolist() == ["a", "b"]
    (whole,) = read_recordings("log.csv", rate=10)
    assert "".join(whole.labels) == "a" * 10 + "b" * 10


def test_nothing_is_made_up_for_a_pause():
    write("log.csv", "time,x,y,z\n" + rows(T + 3600 * (T >= 1), A))
    with pytest.warns(UserWarning, match="pauses for 3,600 seconds"):
        assert read_dataset("log.csv", rate=25)[0].shape == (1, 3, 50)
    with pytest.warns(UserWarning, match="no window crosses"):
        assert_same(read_dataset("log.csv", cut=40)[0], [A[:, :40], A[:, 50:90]])


def test_a_rate_that_rests_on_a_guess_is_warned_of():
    with pytest.warns(UserWarning, match="no clock gives the rate"):
        (found,) = read_recordings(write("log.csv", "x,y,z\n" + rows(A)), rate=25)
    assert (found.rate, found.values.shape) == (25, (3, 100))
    write("log.csv", "time,x,y,z\n" + rows(20 * np.arange(100), A))
    with pytest.warns(UserWarning, match="count in ms.*time_unit"):
        assert read_dataset("log.csv", rate=25)[0].shape == (1, 3, 50)
    with pytest.raises(ValueError, match="too far below"):
        read_dataset("log.csv", rate=25, time_unit="s")


def test_windows_cross_neither_files_nor_labels():
    write("data/1.csv", "time,x,y,z,label\n" + rows(T, A, np.where(T < 0.9, "a", "b")))
    write("data/2.csv", "time,x,y,z,label\n" + rows(T[:35], A[:, :35], "b"))
    found = read_series("data", ReadOptions(cut=30, hop=12))
    assert_same(found.X, [A[:, start : start + 30] for start in (0, 12, 45, 57, 69, 0)])
    assert "".join(found.y) == "aabbbb"
    assert found.starts.tolist() == [0, 12, 45, 57, 69, 0]
    assert (found.recordings.tolist(), found.runs.tolist()) == ([0] * 5 + [1], [0, 0, 1, 1, 1, 2])
    assert (found.time_span(3), found.metadata) == (
        ("1.14", "1.74"),
        InputMetadata(("x", "y", "z"), 50, 30),
    )
    with pytest.warns(UserWarning, match="left out 2 of 3 .* all of 'a'; cut=35 keeps"):
        assert_same(read_dataset("data", cut=50)[0], [A[:, 45:95]])
    with pytest.raises(ValueError, match="pass cut=55 or less"):
        read_dataset("data", cut=56)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"hop": 5}, "hop needs cut"),
        ({"cut": 0}, "cut must be"),
        ({"cut": 2.5}, "cut must be"),
        ({"rate": float("nan")}, "rate must be"),
        ({"rate": "50"}, "rate must be"),
        ({"channels": "x,x"}, "each channel once"),
        ({"channels": "x,w"}, "'w' names no column.*'x', 'y', 'z'"),
        ({"label_pattern": "("}, "not a regular expression"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises((ValueError, TypeError), match=message):
        read_dataset(write("log.csv", "x,y,z\n" + rows(A)), **options)


def test_data_is_matched_to_a_model():
    times = np.arange(200) / 100
    write("log.csv", "time,z,battery,x\n" + rows(times, tone(times, 2), 3.7, -tone(times, 2)))
    found = read_series("log.csv", ReadOptions(), metadata=InputMetadata(("x", "z"), 50, 40))
    expected = np.array([-tone(T, 2), tone(T, 2)])
    np.testing.assert_allclose(found.X, [expected[:, :40], expected[:, 40:80]], atol=0.01)
    (whole,), _ = read_whole_recordings(
        "log.csv", ReadOptions(), metadata=InputMetadata(("x", "z"), 50, 40)
    )
    assert (whole.values.shape, whole.channels) == ((2, 100), ("x", "z"))
    with pytest.raises(ValueError, match=r"log.csv: the file lacks the channel 'y'"):
        read_series("log.csv", ReadOptions(), metadata=InputMetadata(("x", "y", "z")))
    (warning,) = read_series(
        "log.csv", ReadOptions(), metadata=InputMetadata(("a", "b", "c"))
    ).report.warnings
    assert "by position" in warning


def test_a_recording_shorter_than_the_models_window_still_gets_an_answer():
    found = read_series(
        write("log.csv", "x,y,z\n" + rows(A)), ReadOptions(), metadata=InputMetadata(cut=120)
    )
    assert_same(found.X, [A])
    assert "kept whole" in found.report.warnings[0]


def test_a_model_settles_what_a_row_is():
    write("log.csv", rows(A))
    for n_channels, expected in [(3, [A]), (1, A.T[:, None])]:
        found = read_series("log.csv", ReadOptions(), n_channels=n_channels)
        assert_same(found.X, expected)
        assert found.report.warnings == []
