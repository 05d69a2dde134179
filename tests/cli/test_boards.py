"""fit --board, and the times that export and info print. An Uno's are held against simavr."""

import re
import subprocess
import zipfile
from pathlib import Path

import boards
import numpy as np
import pytest
from c_programs import needs
from cli.commands import error_line, gesture, invoke, output, save, save_gestures
from scipy.io import wavfile
from sounds import words
from streams import by_point, stream

from aeon_lvq import (
    Dataset,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    export_arduino,
    export_c,
    fit_dataset,
    load_model,
    read_dataset,
    save_model,
)
from aeon_lvq._device.boards import BOARDS
from aeon_lvq.cli._input.options import BOARD

needs_uno = needs(*boards.UNO.needs)
CYCLES_A_SECOND = 16e6


def on_an_uno(model_file, length=0):
    export_c(load_model(model_file), "model.h")
    return boards.Firmware(boards.UNO, Path.cwd(), length)


def test_the_options_are_the_boards():
    assert list(BOARD.choices) == list(BOARDS)


@needs_uno
@pytest.mark.parametrize("kind", ["", "--normal punch --false-alarm-rate 0.2"])
def test_a_model_for_an_uno_works_at_most_half_of_the_time(kind):
    save_gestures("data", each=8)
    report = output(f"fit data -o m.lvq --board uno {kind}")
    model = load_model("m.lvq")
    assert f"set --max-bytes {model.max_bytes} --max-operations {model.max_operations};" in report
    firmware = on_an_uno("m.lvq", 20)
    seconds = firmware.classify(read_dataset("data")[0][:2]).ticks.max() / CYCLES_A_SECOND
    assert seconds <= float(re.search(r"Uno +([\d.]+) ms", report)[1]) / 1000 <= 20 / 50 / 2
    assert firmware.flash < 30_000
    assert firmware.static_ram + firmware.stack < 1_800


@needs_uno
@pytest.mark.slow
def test_a_spotter_for_an_uno_keeps_up():
    x, table = stream(12, seed=0)
    save("day.csv", x, "uv", label=by_point(x, table))
    assert re.search(
        r"set --window \d+ --hop \d+", output("fit day.csv --spot -o s.lvq --board uno")
    )
    spotter, (live, events) = load_model("s.lvq"), stream(2, seed=1)
    told, _, longest = on_an_uno("s.lvq").spot(live)
    assert [spotter.classes_[each.label] for each in told] == [label for *_, label in events]
    assert longest / CYCLES_A_SECOND <= spotter.hop_ / 50 / 2


@pytest.mark.slow
def test_a_spotters_window_is_limited_by_the_ram():
    x, table = stream(8, seed=0)
    wide = np.repeat(np.vstack([x, -x, x[::-1]]), 3, axis=1)
    save("day.csv", wide, "abcdef", rate=10, label=by_point(x, table).repeat(3))
    output("fit day.csv --spot -o s.lvq --board uno --penalty 4")
    assert 4 * 6 * load_model("s.lvq").window_ < 1_200


def test_a_guessed_rate_and_a_given_budget_are_told():
    for k in range(6):
        for label in ("punch", "wave"):
            save(f"data/{label}/{k}.csv", gesture(label, k), rate=None)
    result = invoke("fit data -o m.lvq --board nano33 --max-bytes 4k")
    report = result.stdout
    assert "taken to come at 50 Hz; if that is wrong, pass --rate" in result.stderr
    assert re.search(r"every 400 ms, --board set --max-operations \d+;", report)
    assert load_model("m.lvq").max_bytes == 4000
    assert "every 100 ms" in output("fit data -o m.lvq --board pico --rate 100 --cut 20 --hop 10")


def test_a_warning_of_every_trial_fit_is_shown_once():
    save("pump.csv", np.random.default_rng(0).normal(size=(3, 3000)), "xyz", rate=200)
    result = invoke("fit pump.csv --normal --cut 100 -o m.lvq --board uno")
    assert result.stderr.count("too few to measure") == 1
    assert "so some may be missed; use fewer --channels" in result.stderr


def test_a_sound_keeps_its_frames_though_the_board_is_busier_for_it():
    for part, seed in {"data": 0, "test": 1}.items():
        for k, (x, label) in enumerate(zip(*words(18, seed), strict=True)):
            Path(part, label).mkdir(parents=True, exist_ok=True)
            wavfile.write(f"{part}/{label}/take{k}.wav", 8000, x[0].astype("f4"))
    assert "(18 of 18)" in output("fit data -o m.lvq --board pico --test test")


def test_what_no_model_can_do_is_refused():
    for k in range(3):
        for label in ("punch", "wave"):
            save(f"long/{label}/{k}.csv", gesture(label, k, 200))
            save(f"fast/{label}/{k}.csv", gesture(label, k), rate=20_000)
    fit = "fit -o m.lvq --quiet --board uno"
    assert "takes 2,400 bytes of RAM" in error_line(f"{fit} long")
    assert re.search(
        "Arduino Uno: --max-operations .* least that will do", error_line(f"{fit} fast")
    )
    assert "runs as C" in error_line(f"{fit} fast --classifier rglvq")
    assert "Warning: on the Arduino Uno" in invoke(f"{fit} fast --classifier kmeans").stderr


def test_a_board_that_cannot_hold_the_model_is_named():
    for label in ("punch", "wave"):
        save(f"data/{label}/0.csv", gesture(label, 0, 200))
    output("fit data -o m.lvq --classifier kmeans")
    # A series of 200 points in 3 channels takes 2,400 bytes, and an Uno has 2,048.
    assert "the series. The Arduino Uno has too little RAM.\n" in output("info m.lvq")


def test_export_and_info_print_the_times_and_warn_of_slow_boards():
    for label in ("punch", "wave"):
        save(f"data/{label}/0.csv", gesture(label), rate=1000)
    output("fit data -o m.lvq --classifier kmeans")
    for command in ("info m.lvq", "export m.lvq -o m.h"):
        result = invoke(command)
        assert "for a series of 20 time points, which lasts 20 ms:" in result.stdout
        assert re.search(r"Arduino Uno +[\d.]+ ms( +[\d.]+ kB){2} +simulated cycles", result.stdout)
        assert re.search(r"ESP32 .* estimated", result.stdout)
        assert "The model fits." in result.stdout
        assert "loose bounds" in result.stdout
        assert "may not keep up on the Arduino Uno, where" in result.stderr
    result = invoke("export m.lvq -o signal.zip --arduino --board esp32")
    assert ("Uno" in result.stdout, result.stderr) == (False, "")
    assert "it is called Model_signal" in result.stdout


@pytest.mark.slow
def test_a_model_that_overflows_a_boards_stack_does_not_fit_it():
    """Half a second of eight microphones needs over 32 kB of stack for their frames."""
    rng, pitches = np.random.default_rng(0), [0.3, 0.9] * 3
    X = np.sin(np.outer(pitches, np.arange(4000)))[:, None] + rng.normal(0, 0.1, (6, 8, 4000))
    model = ElasticLVQClassifier(frames=True, random_state=0).fit(X, [0, 1] * 3)
    save_model(model, "calls.lvq")
    assert "too little stack" in output("export calls.lvq -o calls.h --board nano33")
    assert "too little stack" not in output("export calls.lvq -o calls.h --board esp32")
    with pytest.raises(ValueError, match="no model was found for the Nano 33"):
        fit_dataset(model, Dataset(X, [0, 1] * 3, rate=8000), "nano33")


@needs("cpp")
@pytest.mark.parametrize(
    ("macros", "ram", "stack", "pin"),
    [
        ("ARDUINO_ARCH_SAMD", 12_000, None, "A0"),
        ("ARDUINO_ARCH_MBED ARDUINO_ARCH_NRF52840", 190_000, "30000", "A0"),
        ("ARDUINO_ARCH_RP2040", 220_000, "7000", "A0"),
        ("ESP8266", 12_000, "3000", "A0"),
        ("ESP32 CONFIG_IDF_TARGET_ESP32", 110_000, None, "36"),
    ],
)
def test_a_sketch_knows_each_cores_memory_and_pins(macros, ram, stack, pin):
    export_arduino(DTWNeighborClassifier().fit([[0, 5, 0], [0, -5, 0]], [0, 1]), "Tilt.zip")
    sketch = zipfile.Path("Tilt.zip", "Tilt/examples/Run/Run.ino").read_text()
    command = ["cpp", "-P", *(f"-D{macro}" for macro in macros.split())]
    text = subprocess.check_output(command, input=re.sub("#include.*", "", sketch), text=True)
    assert f"FREE_RAM = {ram};" in text
    assert re.findall(r"static_assert\(MODEL_STACK_BYTES <= (\d+)", text) == [stack] * bool(stack)
    assert f"SENSOR_PINS[] = {{{pin}" in text
