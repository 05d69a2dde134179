"""The sketch Adapt, on a mock board that runs on this machine."""

import csv
import shutil
import subprocess
import zipfile
from pathlib import Path

import boards
import numpy as np
import pytest
from c_programs import needs
from oracles import bumps
from streams import stream

from aeon_lvq import ElasticLVQClassifier, EventSpotter, PrototypeAnomalyDetector, export_arduino
from aeon_lvq.spotting import count_events

pytestmark = needs("c++")


def as_counts(x):
    return np.rint(500 + 100 * x)


@pytest.fixture
def build(tmp_path):
    def built(model, has_eeprom=True):
        export_arduino(model, tmp_path / "Mine.zip")
        zipfile.ZipFile(tmp_path / "Mine.zip").extractall(tmp_path)
        shutil.copy(Path(__file__).with_name("mock_board.h"), tmp_path / "EEPROM.h")
        flags = ["-std=gnu++11", "-Wall", "-Wextra", "-Werror", "-I.", "-IMine/src"]
        source = ["-include", "EEPROM.h", "-xc++", "Mine/examples/Adapt/Adapt.ino"]
        boards.call(tmp_path, "c++", *flags, *["-DESP32"] * has_eeprom, *source, "-o", "board")

        def run(recordings, typed=""):
            """The sketch's remarks, and its rows."""
            counts = " ".join(map(str, np.hstack(list(recordings)).T.astype(int).ravel()))
            lines = subprocess.check_output(
                ["./board", typed], cwd=tmp_path, input=counts, text=True
            ).splitlines()
            rows = list(csv.reader(line for line in lines if line[0] != "#"))
            return [line for line in lines if line[0] == "#"], rows[1:]

        return run

    return built


def test_a_classifier_learns_as_in_python_and_remembers(build, tmp_path):
    X, y = bumps(n=48, channels=2)
    model = ElasticLVQClassifier(views=["shape", "covariance"], max_epochs=1, random_state=0)
    model.fit(as_counts(X[:30]), y[:30])
    mine, labels = as_counts(0.6 * X[30:] + 0.5), y[30:]
    shown = np.argsort(labels[:9], kind="stable")
    expected = model.adapt(mine[shown], labels[shown]).predict_proba(mine[9:])
    assert not np.allclose(model.predict_proba(mine[9:]), expected, atol=0.02)

    run = build(model)
    remarks, rows = run([*mine[shown], *mine[9:]], "\r\n" * 9)
    assert remarks[-1] == "# saved in EEPROM"
    assert [int(row[0]) for row in rows] == expected.argmax(axis=1).tolist()
    np.testing.assert_allclose([float(row[1]) for row in rows], expected.max(axis=1), atol=0.02)
    assert run(mine[9:]) == (["# loaded from EEPROM; send r to learn again"], rows)

    saved = (tmp_path / "eeprom").read_bytes()
    assert run(mine[9:], "r\n" + "s\n" * 3)[0][-1] == "# saved in EEPROM"
    (tmp_path / "eeprom").write_bytes(saved[:5] + bytes([saved[5] ^ 1]) + saved[6:])
    assert run(mine[9:], "s\n" * 3)[0][0].startswith("# nothing valid")
    (tmp_path / "eeprom").write_bytes(saved)
    other = build(model.fit(as_counts(X[3:33]), y[3:33]))
    assert other(mine[9:], "s\n" * 3)[0][0].startswith("# nothing valid")


def test_a_detector_learns_its_machine_and_then_watches(build):
    rng, times = np.random.default_rng(0), np.arange(24)
    first, mine = (as_counts(np.sin(times / k) + rng.normal(0, 0.1, (110, 2, 24))) for k in (3, 1))
    detector = PrototypeAnomalyDetector(random_state=0).fit(first)
    assert detector.predict(mine).all()
    mine[-1, 0, 5:9] += 300
    remarks, rows = build(detector, has_eeprom=False)(mine, "\n")
    assert remarks[-1].startswith("# no EEPROM")
    assert [row[0] for row in rows] == ["normal"] * 9 + ["anomaly"]
    expected = detector.partial_fit(mine[:100]).novelty_score(mine[100:])
    np.testing.assert_allclose([float(row[2]) for row in rows], expected, rtol=0.03, atol=0.01)


def test_a_spotter_finds_its_examples_in_the_stream(build):
    def worn_otherwise(x):
        return as_counts(np.array([[0.7, 0.7], [-0.7, 0.7]]) @ x)

    x, table = stream(16, seed=0)
    spotter = EventSpotter(window=32, penalty=3, rate=50, unit="points", random_state=0)
    spotter.fit([as_counts(x)], [table])
    x, table = stream(6, seed=1, pauses=(100, 110))
    examples = {
        label: [
            worn_otherwise(x[:, start - 50 : end + 10]) for start, end, k in table if k == label
        ]
        for label in ("bump", "wave")
    }
    rest = worn_otherwise(np.random.default_rng(0).normal(0, 0.05, (2, 3 * 32)))
    live, truth = stream(10, seed=2)
    live = np.hstack([worn_otherwise(live), rest])

    run = build(spotter)
    remarks, _ = run([*examples["bump"], rest, *examples["wave"], rest], "\n" * 9)
    assert (remarks.count("# go"), remarks[-1]) == (6, "# saved in EEPROM")
    found = [(50 * float(start), 50 * float(end), label) for start, end, label, _ in run([live])[1]]
    assert count_events(truth, found).f1 >= 0.9 > spotter.score(live, truth)
