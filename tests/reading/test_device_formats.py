"""Edge Impulse, CreateAI, the Gesture Recognition Toolkit, UCI HAR's layout, EDF and WFDB."""

import json
import shutil
import sys
from pathlib import Path

import cbor2
import numpy as np
import pytest
from data_files import assert_same, moves, rows, write

from aeon_lvq import read_dataset, read_recordings
from aeon_lvq._reading.events import read_events
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.read import read_series

pytestmark = [pytest.mark.usefixtures("here"), pytest.mark.filterwarnings("error::UserWarning")]
A, B = moves(0), moves(1)


def sample(x):
    sensors = [{"name": f"acc{axis}", "units": "m/s2"} for axis in "XYZ"]
    return {"payload": {"interval_ms": 16, "sensors": sensors, "values": x.T.tolist()}}


def test_an_edge_impulse_export():
    write("set/testing/wave.4k2m7qzt.ingestion-7d9f6c55b8-xwlp.s1.json", json.dumps(sample(B)))
    parts = [
        {"startIndex": 0, "endIndex": 9, "label": "up"},
        {"startIndex": 10, "endIndex": 29, "label": "down"},
    ]
    labels = [
        {"type": "label", "label": "lift"},
        {"type": "multi-label", "labels": parts},
        {"type": "unlabeled"},
    ]
    files = [{"path": f"capture.4k2m{k}qzt.cbor", "label": label} for k, label in enumerate(labels)]
    for each in files:
        write(f"set/training/{each['path']}", cbor2.dumps(sample(A)))
    write("set/training/info.labels", json.dumps({"version": 1, "files": files}))
    found = read_series("set", ReadOptions())
    assert_same(found.X, [B, A, A[:, :10], A[:, 10:]])
    assert (found.y.tolist(), found.metadata.rate) == (["wave", "lift", "up", "down"], 62.5)
    assert [reason for _, reason in found.report.skipped] == ["listed as unlabelled"]


def test_createai():
    takes = [[{"ID": 5, "data": dict(zip("xyz", x.tolist(), strict=True))}] * 2 for x in (A, B)]
    actions = [{"ID": k, "name": name, "recordings": takes[k]} for k, name in enumerate("ab")]
    X, y = read_dataset(write("a.json", json.dumps(actions)))
    assert_same(X, [A, A, B, B])
    assert "".join(y) == "aabb"


GRT = (
    "GRT_LABELLED_TIME_SERIES_CLASSIFICATION_DATA_FILE_V1.0\nDatasetName: Moves\n"
    "NumDimensions: 3\nTotalNumTrainingExamples: 2\nClassIDsAndCounters: \n1\t1\n2\t1\n"
    "LabelledTimeSeriesTrainingData:\n"
) + "".join(
    f"****TIME_SERIES****\nClassID: {k}\nTimeSeriesLength: 30\nTimeSeriesData: \n"
    + rows(x, separator="\t")
    for k, x in enumerate([A, B], 1)
)


@pytest.mark.parametrize("name", ["a.grt", "a.txt"])
def test_the_gesture_recognition_toolkit(name):
    X, y = read_dataset(write(name, GRT))
    assert_same(X, [A, B])
    assert y.tolist() == ["1", "2"]
    with pytest.raises(ValueError, match="declares 30; is the file cut short"):
        read_dataset(write(name, GRT[:-100]))


def test_a_file_for_each_channel():
    for channel, axis in enumerate("xyz"):
        write(
            f"set/train/Signals/acc_{axis}_train.txt",
            rows(np.c_[A[channel], B[channel]], separator=" "),
        )
    write("set/train/y_train.txt", "5\n2\n")
    write("set/train/subject_train.txt", "1\n3\n")
    write("set/train/X_train.txt", "0.5 0.25\n0.1 0.2\n")
    found = read_series("set", ReadOptions())
    assert_same(found.X, [A, B])
    assert (found.y.tolist(), found.groups.tolist()) == (["5", "2"], ["1", "3"])
    assert found.metadata.channels == ("acc_x", "acc_y", "acc_z")
    write("set/train/y_train.txt", "5\n")
    with pytest.raises(ValueError, match=r"y_train.txt: .*channels have 2 series"):
        read_dataset("set")


def test_edf():
    edfio = pytest.importorskip("edfio")
    signals = [
        edfio.EdfSignal(np.arange(10 * r) / r, r, label=n) for n, r in [("C3", 100), ("Resp", 25)]
    ]
    marks = [edfio.EdfAnnotation(1, 2, "spindle"), edfio.EdfAnnotation(5, 0.5, "blink")]
    edfio.Edf(signals, annotations=marks).write("a.edf")
    (found,) = read_recordings("a.edf")
    assert (found.channels, found.rate) == (("C3", "Resp"), 100)
    np.testing.assert_allclose(found.values[:, :990], [found.times[:990]] * 2, atol=1e-3)
    assert found.labels[[99, 100, 299, 300, 500]].tolist() == [
        "",
        "spindle",
        "spindle",
        "",
        "blink",
    ]
    assert read_events("a.edf", [found])[0] == [[(100, 300, "spindle"), (500, 550, "blink")]]
    assert read_recordings("a.edf", channels="resp")[0].rate == 25
    with pytest.raises(ValueError, match=r"b.edf: not a readable .edf"):
        read_dataset(write("b.edf", Path("a.edf").read_bytes()[:300]))


def test_wfdb():
    wfdb = pytest.importorskip("wfdb")
    x, beats = np.zeros((1000, 2)), np.array([100, 200, 260, 400])
    x[beats] = [1, -1]
    Path("db").mkdir()
    wfdb.wrsamp("100", 100, ["mV"] * 2, ["MLII", "V5"], x, fmt=["16"] * 2, write_dir="db")
    wfdb.wrann(
        "100", "atr", np.r_[5, beats], list("+NNVN"), aux_note=["(N", *[""] * 4], write_dir="db"
    )
    shutil.make_archive("db", "zip", "db")
    for path in ("db", "db.zip", "db/100.hea", "db/100.dat"):
        X, y = read_dataset(path, cut=150, channels="MLII")
        assert (X.shape, "".join(y)) == ((4, 1, 150), "NNVN")
        np.testing.assert_allclose(X[:, 0, 75], 1, atol=1e-3)
    (found,) = read_recordings("db")
    assert (found.channels, found.rate, "".join(found.labels[beats])) == (
        ("MLII", "V5"),
        100,
        "NNVN",
    )
    assert read_events("db/100.atr", [found], instant_length=20)[0][0][2] == (250, 270, "V")
    assert set(read_recordings("db", label_column="rhythm")[0].labels[5:]) == {"N"}
    Path("db/100.dat").unlink()
    with pytest.raises(ValueError, match=r"names the file '100.dat'"):
        read_dataset("db")


@pytest.mark.parametrize(
    ("name", "module", "extra"), [("a.edf", "edfio", "edf"), ("a.hea", "wfdb", "wfdb")]
)
def test_a_missing_extra_is_named(name, module, extra, monkeypatch):
    monkeypatch.setitem(sys.modules, module, None)
    with pytest.raises(ImportError, match=rf"pip install '.\[{extra}\]'"):
        read_dataset(write(name, "0"))


def test_edf_files_in_different_units():
    edfio = pytest.importorskip("edfio")
    for unit in ("uV", "mV"):
        signal = edfio.EdfSignal(np.arange(100.0), 50, label="ECG", physical_dimension=unit)
        edfio.Edf([signal]).write(f"{unit}.edf")
    with pytest.warns(UserWarning, match="'ECG' is in 'mV', but in 'uV.edf' it is in 'uV'"):
        read_recordings(["uV.edf", "mV.edf"])
