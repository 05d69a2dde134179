"""WAV, MAT, Parquet, JSON, and arrays as recordings."""

import gzip
import json
import wave
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from data_files import assert_same, moves, write
from scipy.io import savemat, wavfile

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.files import limits
from aeon_lvq._reading.formats.registry import FORMATS, RecordingFormat, TableFormat
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.clock import Clock
from aeon_lvq._recordings.recording import RawRecording

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error")]
A, B = moves(0), moves(1)
T = np.arange(30) / 50
SOUND = np.array([[0, 0.5, -1, 0.25], [0.75, -0.5, 0, -0.125]])


def frame(x, **constants):
    return pd.DataFrame({"time": T, **dict(zip("xyz", x, strict=True)), **constants})


LONG = pd.concat([frame(A, id=1, label="a"), frame(B, id=2, label="b")], ignore_index=True)


@pytest.mark.parametrize("width", [1, 2, 3, 4, "float32", "float64"])
def test_wav_of_any_width(width):
    if isinstance(width, str):
        wavfile.write("a.wav", 8000, SOUND.T.astype(width))
    else:
        whole = (SOUND.T.ravel() * 2 ** (8 * width - 1)).astype(int) + 128 * (width == 1)
        with wave.open("a.wav", "wb") as file:
            file.setparams((2, width, 8000, 0, "NONE", ""))
            file.writeframes(
                b"".join(n.to_bytes(width, "little", signed=width > 1) for n in whole.tolist())
            )
    (found,) = read_recordings("a.wav")
    assert_same([found.values], [SOUND])
    assert (found.rate, found.times[2]) == (8000, 0.00025)
    assert_same(read_dataset("a.wav", channels="2")[0], [SOUND[1:]])


def test_a_wav_that_is_cut_short():
    wavfile.write("a.wav", 8000, np.arange(100, dtype="i2"))
    write("a.wav", Path("a.wav").read_bytes()[:-40])
    with pytest.warns(UserWarning, match="ends after 80 points"):
        assert read_dataset("a.wav")[0].shape == (1, 1, 80)


def cells(*arrays):
    found = np.empty(len(arrays), object)
    for number, array in enumerate(arrays):
        found[number] = array
    return found


@pytest.mark.parametrize(
    ("variables", "series", "labels"),
    [
        ({"X": A, "y": [[1.0], [2.0], [1.0]]}, A[:, None], [1, 2, 1]),
        ({"X": A.T, "y": [1, 2, 1]}, A[:, None], [1, 2, 1]),
        ({"data": [A, B], "labels": ["up", "down"]}, [A, B], ["up", "down"]),
        ({"set": {"X": [A, B], "Y": cells("up", "down")}}, [A, B], ["up", "down"]),
        ({"X": cells(A, B[:, :9]), "y": [1, 2]}, [A, B[:, :9]], [1, 2]),
        ({"X": cells(A.T, B.T[:9]), "y": [1, 2]}, [A, B[:, :9]], [1, 2]),
        ({"t": T, "x": A[0], "y": A[1], "z": A[2]}, [A], None),
        ({"time": T, "acc": A.T, "label": 1.0 + (T >= 0.2)}, [A[:, :10], A[:, 10:]], ["1", "2"]),
        ({"ecg": A[:1].T, "fs": 50, "note": "resting"}, [A[:1]], None),
    ],
)
def test_mat(variables, series, labels):
    savemat("a.mat", variables, do_compression=True)
    X, y = read_dataset("a.mat")
    assert_same(X, series)
    assert (y if y is None else y.tolist()) == labels
    has_rate = bool({"t", "time", "fs"} & set(variables))
    assert read_recordings("a.mat")[0].rate == (50 if has_rate else None)


def test_a_damaged_mat_is_refused_before_scipy_meets_it():
    savemat("a.mat", {"X": A})
    content = Path("a.mat").read_bytes()
    tag = len(content) - A.nbytes - 8
    with pytest.raises(ValueError, match="unknown type 200"):
        read_dataset(write("a.mat", content[:tag] + bytes([200]) + content[tag + 1 :]))


def test_mat_and_parquet_keep_to_the_size_limit(monkeypatch):
    savemat("a.mat", {"X": np.zeros((10, 1000))}, do_compression=True)
    pd.DataFrame({"x": np.zeros(10_000)}).to_parquet("a.parquet")
    monkeypatch.setattr(limits, "MAX_BYTES", 10_000)
    for name in ("a.mat", "a.parquet"):
        with pytest.raises(ValueError, match=r"unpacks to .* over the limit"):
            read_dataset(name)


def listed(x, label):
    return {"label": label, "fs": 50, "x": x[0].tolist(), "y": x[1].tolist(), "z": x[2].tolist()}


SAVERS = {
    "plain.parquet": LONG.to_parquet,
    "indexed.parquet": LONG.set_index(["id", "time"]).astype({"label": "category"}).to_parquet,
    "shuffled.parquet": LONG.sample(frac=1, random_state=0).to_parquet,
    "dated.parquet": LONG.assign(
        time=pd.to_datetime((LONG.time * 1000).round(), unit="ms", utc=True)
    ).to_parquet,
    "spans.parquet": LONG.assign(time=pd.to_timedelta((LONG.time * 1000).round(), "ms")).to_parquet,
    "lists.parquet": pd.DataFrame([listed(A, "a"), listed(B, "b")]).to_parquet,
    "lines.jsonl.gz": lambda name: LONG.to_json(name, orient="records", lines=True),
    "lines.json": lambda name: LONG.to_json(name, orient="records", lines=True),
    **{
        f"{orient}.json": lambda name, orient=orient: LONG.to_json(name, orient=orient)
        for orient in ("records", "columns", "split", "table")
    },
    "lists.json": lambda name: write(name, json.dumps([listed(A, "a"), listed(B, "b")])),
    "wrapped.json": lambda name: write(name, json.dumps({"v": 1, "rows": LONG.to_dict("records")})),
    "plain.tsv.gz": lambda name: LONG.to_csv(name, sep="\t"),
}


@pytest.mark.parametrize("name", SAVERS)
def test_one_table_in_every_format(name):
    SAVERS[name](name)
    X, y = read_dataset(name)
    assert_same(X, [A, B])
    assert y.tolist() == ["a", "b"]
    assert {(each.channels, each.rate) for each in read_recordings(name)} == {(("x", "y", "z"), 50)}


@pytest.mark.parametrize(
    "document",
    [
        [
            {"t": t, "acc": {"z": z, "x": x, "y": y} if t else {"x": x, "y": y, "z": z}}
            for t, x, y, z in zip(T, *A, strict=True)
        ],
        [{"t": t, "acc": row} for t, row in zip(T, A.T.tolist(), strict=True)],
        {"sample_rate": 50, "values": A.T.tolist()},
        {
            "payload": {
                "interval_ms": 20,
                "sensors": [{"name": n} for n in "xyz"],
                "values": A.T.tolist(),
            }
        },
    ],
)
def test_nested_json(document):
    (found,) = read_recordings(write("a.json", json.dumps(document)))
    assert_same([found.values], [A])
    assert found.rate == 50


def test_a_wide_table_in_parquet():
    pd.DataFrame(A.astype("f4")).add_prefix("t").assign(label=[1.0, 2.0, 1.0]).to_parquet(
        "a.parquet"
    )
    X, y = read_dataset("a.parquet")
    assert_same(X, A.astype("f4")[:, None])
    assert y.tolist() == ["1", "2", "1"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("a.jsonl", '{"x": 1}\n\n{"x": }\n', "line 3 is not JSON"),
        ("a.jsonl", '{"t": 0, "x": 1}\n{"t": 1, "x": 2}\n{"t": 2, "x": "no"}', "line 3, column 2"),
        ("a.json", "[" * 100_000, "not a table"),
        ("a.mat", "MATLAB 7.3 MAT-file", "'-v7'"),
        ("a.wav", "ID3", "not a readable .wav"),
        ("a.parquet", "PAR1", "not a readable .parquet"),
    ],
    ids=range(6),
)
def test_faults_are_named(name, content, message):
    with pytest.raises(ValueError, match=message):
        read_dataset(write(name, content))


@pytest.mark.parametrize("turn", [np.transpose, np.asarray])
def test_an_array_a_recording(turn):
    Path("data").mkdir()
    np.save("data/a_1.npy", turn(A))
    with gzip.open("data/b_1.npy.gz", "wb") as file:
        np.save(file, turn(B))
    X, y = read_dataset("data", layout="long")
    assert_same(X, [A, B])
    assert y.tolist() == ["a", "b"]


def test_an_array_with_time_before_channels():
    np.save("a.npy", [A.T, B.T])
    with pytest.warns(UserWarning, match="30 channels of 3 time points.*layout='long'"):
        assert_same(read_dataset("a.npy")[0], [A.T, B.T])
    assert_same(read_dataset("a.npy", layout="long")[0], [A, B])


def read_toy_recording(file, request, notes):
    return [RawRecording(np.frombuffer(file.read()).reshape(3, -1), clock=Clock(rate=50))]


def open_toy_table(file, options, notes):
    table = CellTable(names=["time", "x", "y", "z"])
    for line, row in enumerate(zip(T, *np.frombuffer(file.read()).reshape(3, -1), strict=True), 1):
        table.add(line, list(map(str, row)))
    return table


@pytest.mark.parametrize("toy", [RecordingFormat(read_toy_recording), TableFormat(open_toy_table)])
def test_a_new_format_is_one_function_and_one_line(toy, monkeypatch):
    monkeypatch.setitem(FORMATS, ".toy", toy)
    write("data/a/1.toy", A.tobytes())
    write("data/b/1.toy.gz", gzip.compress(B.tobytes()))
    X, y = read_dataset("data", cut=30)
    assert_same(X, [A, B])
    assert y.tolist() == ["a", "b"]
    assert read_dataset("data", channels="2", rate=25)[0].shape == (2, 1, 15)
