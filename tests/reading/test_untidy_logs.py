"""Clocks, columns and last lines as real loggers leave them."""

import json
import re
import warnings
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from data_files import assert_same, moves, rows, write
from pyarrow import parquet
from scipy.io import wavfile

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.files import file
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series
from aeon_lvq._recordings.clock import split_at_jumps
from aeon_lvq._recordings.metadata import InputMetadata

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A, K = moves(0, 600), np.arange(600)
BURSTS = [f"09:00:{k // 5 / 10:06.3f}" for k in K]


@pytest.mark.parametrize(
    ("name", "size", "times"),
    [
        ("time_s", 5, (K // 5 / 10 + K % 5 * 1e-4).round(6)),
        ("time_s", 2, (K // 2 / 25 + K % 2 * 1e-3).round(6)),
        ("time_s", 50, (K // 50 + K % 50 * 1e-4).round(6)),
        ("time", 5, K // 5 * 100 + K % 5),
        ("millis", 5, (60_000 + K // 5 * 100 + K % 5) % 2**16),
    ],
)
def test_rows_stamped_in_packets_have_their_mean_rate(name, size, times):
    with pytest.warns(UserWarning, match="packets|count in ms") as caught:
        (found,) = read_recordings(write("a.csv", f"{name},x,y,z\n" + rows(times, A)))
    assert re.search(f"packets of about {size}, .* 50 Hz", str(caught[-1].message))
    assert found.rate == 50
    np.testing.assert_allclose(np.diff(found.times), 0.02)


def test_short_recordings_between_pauses_are_no_packets():
    times = (K / 100 + K // 100 * 5).round(2)
    assert read_recordings(write("a.csv", "time,x,y,z\n" + rows(times, A)))[0].rate == 100


def test_a_pause_between_packets_is_the_only_jump():
    times = K // 5 / 10 + K % 5 * 1e-4 + 60 * (K >= 300)
    assert split_at_jumps(times, 600, max_gap=2) == [(0, 300), (300, 600)]


@pytest.mark.parametrize("column", [1709629200000 + K // 5 * 100, K % 256, K % 8, K // 5])
def test_a_second_clock_or_a_counter_with_no_header_is_named(column):
    write("a.txt", rows(A, column, BURSTS))
    said = read_series("a.txt", ReadOptions()).report.warnings
    assert any("column 4 may be a second clock" in each for each in said)
    assert_same(read_series("a.txt", ReadOptions(ignore_columns="4")).X, [A])


def test_every_column_of_flags_is_named():
    write("a.csv", "time,a,b,c,faulty,switch\n" + rows(K / 50, A, 1 * (K > 150), 1 * (K == 150)))
    with pytest.warns(UserWarning, match="'faulty'.*'switch'.*label_column"):
        read_recordings("a.csv")


@pytest.mark.parametrize("chunk", [999, 1 << 20])
@pytest.mark.parametrize("end", ["0.5", "1,2,3,17096"])
def test_a_last_line_that_is_cut_short(chunk, end, monkeypatch):
    monkeypatch.setattr(file, "CHUNK_BYTES", chunk)
    write("a.csv", "x,y,z,time\n" + rows(A, 1709629200000 + 20 * K) + end)
    with pytest.warns(UserWarning, match="line 602 is cut short"):
        assert_same(read_dataset("a.csv")[0], [A])


@pytest.mark.parametrize("first", ["-,-,-\n", ""])
def test_dashes_divide_recordings_and_name_nothing(first):
    write("a.txt", first + "-,-,-\n".join(rows(x) for x in np.split(A, 3, axis=1)))
    found = read_recordings("a.txt")
    assert_same([each.values for each in found], np.split(A, 3, axis=1))
    assert found[0].channels is None


def test_a_column_of_none_with_no_header_is_no_channel():
    write("a.csv", rows(K / 50, A, "none"))
    assert_same(read_series("a.csv", ReadOptions()).X, [A])


@pytest.mark.parametrize("suffix", ["csv", "parquet", "json"])
def test_a_missing_value_in_a_single_column_divides_nothing(suffix):
    frame = pd.DataFrame({"x": [1.5, 2, None, 4, 5, 6]})
    getattr(frame, f"to_{suffix}")(f"a.{suffix}", **{} if suffix == "json" else {"index": False})
    with pytest.warns(UserWarning, match="interpolated 1 missing value"):
        assert read_recordings(f"a.{suffix}")[0].values.tolist() == [[1.5, 2, 3, 4, 5, 6]]


def test_parquet_with_a_range_for_its_clock_or_views_for_its_text():
    frame = pd.DataFrame(A.T, pd.RangeIndex(0, 12_000, 20, name="time_ms"), list("xyz"))
    frame.to_parquet("a.parquet")
    (found,) = read_recordings("a.parquet")
    assert (found.rate, found.channels) == (50, ("x", "y", "z"))
    labels = pa.array(["tap"] * 600, pa.string_view())
    parquet.write_table(pa.table({"x": A[0], "y": A[1], "label": labels}), "b.parquet")
    assert read_dataset("b.parquet")[1].tolist() == ["tap"]


@pytest.mark.parametrize("orient", ["columns", "split", "index"])
@pytest.mark.parametrize("dates", ["epoch", "iso"])
def test_json_from_pandas_keeps_a_clock_that_is_the_index(orient, dates):
    frame = pd.DataFrame(A.T, pd.date_range("2024", periods=600, freq="20ms"), list("xyz"))
    with warnings.catch_warnings(action="ignore"):
        frame.to_json("a.json", orient=orient, date_format=dates)
    (found,) = read_recordings("a.json")
    assert found.rate == 50
    assert_same([found.values], [A])
    write("a.json", json.dumps({"x": {"0": 1, "2": 5, "7": 3}, "y": {"0": 1, "2": 5, "7": 3}}))
    assert read_recordings("a.json", layout="long")[0].rate is None


def test_a_wav_that_is_cut_within_a_frame():
    wavfile.write("a.wav", 8000, np.ones((200, 2), "i2"))
    write("a.wav", Path("a.wav").read_bytes()[:-102])
    with pytest.warns(UserWarning, match="cut short"):
        assert read_recordings("a.wav")[0].values.shape == (2, 174)


def test_channels_match_a_models_whatever_their_spelling():
    model = InputMetadata(("Gyr X [deg/s]", "Gyr Y [deg/s]"))
    write("a.csv", "gyr_y,battery,gyr_x (dps)\n" + rows(A))
    found = read_series("a.csv", ReadOptions(), metadata=model)
    assert_same(found.X, [A[[2, 0]]])
    assert found.report.warnings == []
    write("a.csv", "gyr_y,battery,gyr_x (rad/s)\n" + rows(A))
    (warning,) = read_series("a.csv", ReadOptions(), metadata=model).report.warnings
    assert "'gyr_x (rad/s)', but the model was trained on 'Gyr X [deg/s]'" in warning


def test_files_in_other_units_are_refused_unless_channels_go_by_position():
    for name, unit in [("a", "g"), ("b", "mg")]:
        write(f"data/{name}.csv", f"x ({unit}),y ({unit}),z ({unit})\n" + rows(A))
    with pytest.raises(ValueError, match="pass channels by position"):
        read_dataset("data")
    with pytest.warns(UserWarning, match=r"'x \(mg\)'.* are taken to be 'x \(g\)'"):
        assert_same(read_dataset("data", channels="1,2,3")[0], [A, A])
