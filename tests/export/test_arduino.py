"""The library is unpacked, built with Arduino's core for an Uno, and run under simavr."""

import csv
import re
import subprocess
import zipfile
from pathlib import Path

import boards
import numpy as np
import pytest
from c_programs import needs
from click.testing import CliRunner
from oracles import bumps
from streams import stream

from aeon_lvq import (
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    EventSpotter,
    KMeansDBAClassifier,
    export_arduino,
    export_c,
    load_model,
)
from aeon_lvq._export.library_names import library_name
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.cli import main
from aeon_lvq.spotting import count_events

PLATFORM = Path("/usr/share/arduino/hardware/arduino/avr")
CORE = PLATFORM / "cores" / "arduino"
# As in the platform's own recipes.
FLAGS = [
    *["-mmcu=atmega328p", "-Os", "-flto", "-ffunction-sections", "-fdata-sections"],
    *["-DF_CPU=16000000L", "-DARDUINO=10819", "-DARDUINO_AVR_UNO", "-DARDUINO_ARCH_AVR"],
    *[f"-I{CORE}", f"-I{PLATFORM}/variants/standard"],
]
CXX = ["avr-g++", *FLAGS, "-std=gnu++11", "-fno-exceptions", "-fno-threadsafe-statics"]
# The core's own library does not pass all warnings.
EEPROM = [f"-I{PLATFORM}/libraries/EEPROM/src", "-Wno-ignored-qualifiers"]
needs_arduino = needs(*boards.UNO.needs, str(CORE / "Arduino.h"))


@pytest.fixture(scope="module")
def core(tmp_path_factory):
    """The objects of the core that the sketches use."""
    folder = tmp_path_factory.mktemp("core")
    in_c = ["hooks", "wiring", "wiring_analog", "wiring_digital"]
    in_cxx = ["abi", "main", "HardwareSerial", "HardwareSerial0", "Print"]
    boards.call(folder, "avr-gcc", *FLAGS, "-std=gnu11", "-c", *(f"{CORE / n}.c" for n in in_c))
    boards.call(folder, *CXX, "-c", *(f"{CORE / name}.cpp" for name in in_cxx))
    return list(folder.glob("*.o"))


@pytest.fixture
def run(tmp_path, core):
    def lines(model, sketch, counts, milliseconds, typed="", edit=None, **options):
        """What a sketch prints if its pins read ``counts``, (n_channels, n), one after another."""
        export_arduino(model, tmp_path / "Tilt.zip", "tilt", **options)
        zipfile.ZipFile(tmp_path / "Tilt.zip").extractall(tmp_path)
        path = tmp_path / f"Tilt/examples/{sketch}/{sketch}.ino"
        if edit:
            path.write_text(edit(path.read_text()))
        source = [
            *EEPROM * (sketch == "Adapt"),
            "-include",
            "Arduino.h",
            "-xc++",
            path,
        ]
        boards.call(tmp_path, *CXX, "-Wall", "-Wextra", "-Werror", "-ITilt/src", "-c", *source)
        linking = [f"{sketch}.o", *core, "-Wl,--gc-sections", "-lm", "-o", "image"]
        boards.call(tmp_path, "avr-gcc", *FLAGS, *linking)
        np.asarray(counts, np.uint16).T.tofile(tmp_path / "in")
        boards.call(tmp_path, boards.simulator(), "atmega328p", "image", f"{milliseconds}", typed)
        return (tmp_path / "out").read_bytes()[:-4].decode().split("\r\n")[:-1]

    return lines


@pytest.fixture(scope="module")
def counts():
    X, y = bumps(n=36, channels=2)
    return np.rint(500 + X * (400 / np.abs(X).max())), np.array(["left", "right", "é"])[y]


@needs_arduino
@pytest.mark.parametrize("integer", [False, True])
def test_run_prints_pythons_answers(run, counts, integer):
    X, y = counts
    model = KMeansDBAClassifier(window=0.1).fit(X[3:], y[3:])
    model._signal = InputMetadata(rate=1000)
    options = {"integer": True, "input_scale": 1} if integer else {}
    _, *rows = run(model, "Run", np.hstack(X[:3]), 600, **options)
    labels, probabilities, novelty = np.array([row.split(",") for row in rows[:3]]).T
    assert labels.tolist() == model.predict(X[:3]).tolist()
    assert len(set(labels)) == 3
    scores = np.array([probabilities, novelty], float) / (1000 if integer else 1)
    expected = [model.predict_proba(X[:3]).max(axis=1), model.novelty_score(X[:3])]
    np.testing.assert_allclose(scores, expected, atol=0.01)


@needs_arduino
def test_run_prints_a_spotters_events(run):
    (x, table), (live, _) = stream(8, seed=0), stream(2, seed=1, pauses=(20, 30))
    x, live = np.rint(500 + 300 * x), np.rint(500 + 300 * live)
    classifier = KMeansDBAClassifier(window=0)
    spotter = EventSpotter(classifier, window=24, hop=6, penalty=4, delay=40, rate=200)
    spotter.fit([x], [table])
    lines = run(spotter, "Run", live, 5 * live.shape[1])
    _, *rows = csv.reader(lines)
    expected = spotter.predict_events(live)
    assert [row[2] for row in rows] == [event.label for event in expected] != []
    edges = [(event.start / 200, event.end / 200) for event in expected]
    np.testing.assert_allclose(np.array([row[:2] for row in rows], float), edges)
    spotter._signal = InputMetadata(rate=5000)
    assert any("too slow" in line for line in run(spotter, "Run", live, 200))


def with_live_sensor(x):
    """An edit by which the sensor gives the point of ``x`` at the time when it is read."""
    table = ", ".join(map(str, x.T.astype(int).ravel()))
    sensor = f"""
        static const int16_t world[] PROGMEM = {{{table}}};
        static const uint32_t start = micros() - PERIOD / 2;
        const uint32_t t = min((micros() - start) / PERIOD, {x.shape[1] - 1}UL);
        for (int c = 0; c < {len(x)}; ++c) sample[c] = pgm_read_word(world + {len(x)} * t + c);
    """
    return lambda sketch: re.sub(r"for .*analogRead.*", sensor, sketch)


def buzzes(n_events, seed):
    """Bumps and buzzes, in counts. A buzz that is read in bursts looks like a bump."""
    x, table = stream(n_events, seed, pauses=(30, 50))
    for start, end, label in table:
        swing = np.cos(np.pi / 2 * np.arange(end - start)) if label == "wave" else 1
        x[:, start:end] = np.hanning(end - start) * (1 + swing) / 2
    return np.rint(500 + 300 * (x + np.random.default_rng(seed).normal(0, 0.03, x.shape))), table


@needs_arduino
@pytest.mark.slow
def test_a_spotter_keeps_its_score_when_a_windows_work_nears_a_hop(run, tmp_path):
    (x, table), (live, truth) = buzzes(16, seed=0), buzzes(8, seed=1)
    spotter = EventSpotter(window=32, hop=12, penalty=1, max_operations=24_000, random_state=0)
    export_c(spotter.fit([x], [table]), tmp_path / "model.h")
    work = boards.Firmware(boards.UNO, tmp_path).spot(live[:, :80])[2] / 16e6
    rate = int(0.9 * spotter.hop_ / work)
    spotter._signal = InputMetadata(rate=rate)

    def f1(edit):
        lines = run(spotter, "Run", [], 1000 * (live.shape[1] + 96) // rate, edit=edit)
        _, *rows = csv.reader(line for line in lines if not line.startswith("#"))
        return count_events(
            truth, [(float(a) * rate, float(b) * rate, k) for a, b, k, _ in rows]
        ).f1

    sensor = with_live_sensor(live)
    assert f1(sensor) == spotter.score(live, truth) == 1
    unqueued = f1(lambda sketch: sensor(sketch).replace("#define TILT_YIELD", "//"))
    assert unqueued < 1


@needs_arduino
def test_a_classifier_misses_no_sample_between_series(run, counts):
    X, y = counts
    model = KMeansDBAClassifier(window=0.1).fit(X[6:], y[6:])
    model._signal = InputMetadata(rate=125)
    _, *rows = run(model, "Run", [], 7 * 20 * 8, edit=with_live_sensor(np.hstack(X[:6])))
    novelty = [float(row.split(",")[2]) for row in rows]
    np.testing.assert_allclose(novelty, model.novelty_score(X[:6]), atol=0.01)


@needs_arduino
def test_adapt_fits_an_uno_and_saves_in_its_eeprom(run, counts):
    model = ElasticLVQClassifier(max_bytes=3000, max_operations=50_000, random_state=0).fit(*counts)
    lines = run(model, "Adapt", [], 200, "s\r\n" * 3)
    assert lines[1].startswith("# left, example 1: press Enter")
    assert lines[-2:] == ["# saved in EEPROM", "label,probability,novelty"]


@needs_arduino
def test_log_prints_a_labelled_table(run, counts):
    model = KMeansDBAClassifier().fit(*counts)
    model._signal = InputMetadata(("x, raw", 'é"\\'), 100)
    values = counts[0][0]
    header, *rows = csv.reader(run(model, "Log", values, 200, 'a "b", c\r\n'))
    assert header == ["time", "x, raw", 'é"\\', "label"]
    table = np.array([row[:3] for row in rows], float).T
    np.testing.assert_allclose(table, [np.arange(20) / 100, *values[:, :20]])
    assert [row[3] for row in rows] == ["none"] * 11 + ['a "b", c'] * 9
    lines = run(model, "Log", values, 200, "é" * 30 + "s\n")
    assert any(line.startswith("# that label has over 60 bytes") for line in lines)
    assert not any("é" * 2 in line for line in lines)


@needs_arduino
@pytest.mark.filterwarnings("ignore")
def test_fit_and_spot_read_the_log(run, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    model = KMeansDBAClassifier().fit(*bumps(channels=2))
    model._signal = InputMetadata(("x", "y"), 250)
    wave = np.sin(np.arange(200)) * (np.arange(200) > 100)
    log = "\r\n".join(run(model, "Log", np.rint([500 + 300 * wave] * 2), 800, "wave\n")) + "\r\n"
    Path("log.csv").write_text(log)

    def command(line, given=None):
        result = CliRunner().invoke(main, line, input=given, catch_exceptions=False)
        assert result.exit_code == 0, result.output
        return result.stdout

    command("fit log.csv --cut 10 --classifier kmeans -o cut.lvq")
    assert load_model("cut.lvq").classes_.tolist() == ["none", "wave"]
    assert load_model("cut.lvq")._signal == InputMetadata(("x", "y"), 250, 10)
    command("fit log.csv --spot --classifier kmeans -o spotter.lvq")
    (event,) = csv.DictReader(command("spot spotter.lvq -", log).splitlines())
    assert event["label"] == "wave"
    assert float(event["start"]) == pytest.approx(0.4, abs=0.1)


@needs_arduino
def test_run_has_room_for_the_elastic_classifier_on_three_channels(run):
    model = ElasticLVQClassifier(max_length=32, max_epochs=1).fit(*bumps(length=64, channels=3))
    assert run(model, "Run", [], 10) == ["label,probability,novelty"]


@pytest.mark.parametrize(
    ("stem", "name"),
    [
        ("Model", "Model"),
        ("my gestures (2)", "my_gestures_2"),
        ("3d", "Model_3d"),
        ("走", "Model"),
        ("Math", "Model_Math"),
        ("signal", "Model_signal"),
        ("arm_raise", "arm_raise"),
    ],
)
def test_the_layout_that_the_ide_installs(tmp_path, stem, name):
    model = DTWNeighborClassifier().fit(*bumps())
    export_arduino(model, tmp_path / f"{stem}.zip")
    export_c(model, tmp_path / "model.h")
    archive = zipfile.ZipFile(tmp_path / f"{stem}.zip")
    paths = ["library.properties", f"src/{name}.h", "examples/Run/Run.ino", "examples/Log/Log.ino"]
    assert archive.namelist() == [f"{name}/{path}" for path in paths]
    properties, header = (archive.read(f"{name}/{path}").decode() for path in paths[:2])
    assert header == (tmp_path / "model.h").read_text()
    fields = dict(line.split("=") for line in properties.splitlines())
    assert fields["name"] == name
    assert {"version", "author", "maintainer", "sentence", "paragraph", "url"} <= set(fields)


@needs_arduino
def test_no_library_is_named_like_a_header_of_the_compilers_or_the_core():
    folders = [CORE, PLATFORM / "variants/standard", *PLATFORM.glob("libraries/*/src")]
    for compiler in ("avr-gcc", "arm-none-eabi-gcc"):
        if not boards.absent(compiler):
            listing = subprocess.run(
                [compiler, "-xc", "-E", "-v", "-"], input="", capture_output=True, text=True
            ).stderr
            folders += re.findall(r"^ (/\S*include\S*)$", listing, re.MULTILINE)
    taken = {path.stem.lower() for folder in folders for path in Path(folder).glob("*.h")}
    assert {"signal", "wstring", "eeprom"} <= taken
    assert [name for name in taken if library_name(name).lower() in taken] == []


def test_the_name_must_be_a_zips(tmp_path):
    with pytest.raises(ValueError, match=r"installs a \.zip file"):
        export_arduino(DTWNeighborClassifier().fit(*bumps()), tmp_path / "model.h")
    assert not list(tmp_path.iterdir())
