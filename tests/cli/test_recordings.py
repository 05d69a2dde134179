"""The commands on folders of recordings: inspect, fit with --cv, and matching data to a model."""

import re
import shutil
from pathlib import Path

import numpy as np
import pytest
from cli.commands import error_line, gesture, invoke, output, rows, save, save_gestures

from aeon_lvq import DTWNeighborClassifier, load_model, read_dataset, save_model
from aeon_lvq._recordings.metadata import InputMetadata

FIT = "fit -o m.lvq --classifier 1-nn"


@pytest.fixture(autouse=True)
def data(_empty_folder):
    save_gestures("data")


def predictions(paths):
    return [row["prediction"] for row in rows(f"predict m.lvq {paths}")]


def hum(hertz, rate, seconds=2, phase=0):
    return np.sin(2 * np.pi * (hertz * np.arange(seconds * rate) / rate + phase))[np.newaxis]


def test_inspect():
    Path("data/README.txt").write_text("Two gestures.\n")
    save("data/wave/long.csv", np.repeat([[-9.0], [0], [9]], 30, axis=1))
    overview, channels, classes, guessed, skipped = output("inspect data").split("\n\n")
    assert overview.splitlines() == [
        "files:         7",
        "recordings:    7",
        "series:        7",
        "channels:      3 (x, y, z)",
        "rate:          50 Hz",
        "lengths:       20 to 30 time points (0.4 s to 0.6 s)",
        "classes:       2",
    ]
    assert re.search(r"^x +-9 .*\n.*\nz .* 9$", channels, re.MULTILINE)
    assert classes.splitlines() == [
        "class  series  recordings  time points",
        "punch       3           3           20",
        "wave        4           4     20 to 30",
    ]
    assert re.search(r"folder.*--label-pattern", guessed)
    assert "README.txt" in skipped


def test_inspect_draws_a_few_series_of_each_class():
    pytest.importorskip("matplotlib")
    save_gestures("data", each=5)
    output("inspect data --plot classes.svg")
    picture = Path("classes.svg").read_text()
    assert all(text in picture for text in ("class punch", "class wave", "seconds"))
    assert picture.count("3 of 5 series") == 2


def test_fit_says_what_it_read_and_the_model_remembers_it():
    read, guessed = invoke(f"{FIT} data --cut 10").stderr.splitlines()
    assert read == (
        "data: 12 series from 6 recordings, 3 channels (x, y, z) at 50 Hz, 10 time points, "
        "2 classes (punch: 6, wave: 6)"
    )
    assert re.match("Guessed: .*--label-pattern", guessed)
    assert load_model("m.lvq")._signal == InputMetadata(("x", "y", "z"), 50, 10)
    assert re.search(r"3 \(x, y, z\)\nrate: +50 Hz\ncut: +10 time points", output("info m.lvq"))


def test_several_paths_and_a_zip():
    shutil.make_archive("data", "zip", "data")
    assert "with 6 prototypes" in output(f"{FIT} data.zip")
    assert "with 6 prototypes" in output(f"{FIT} data/punch data/wave")
    save("b.csv", gesture("punch", 7))
    save("a.csv", gesture("wave", 8))
    result = invoke("predict m.lvq b.csv a.csv")
    # These files' names are no labels, so nothing is scored.
    assert (result.stdout, result.stderr) == ("recording,prediction\nb.csv,punch\na.csv,wave\n", "")
    assert "accuracy: 1.0000 (6 of 6)" in invoke("predict m.lvq data").stderr


def test_channels_are_matched_by_name():
    save("new/punch_1.csv", gesture("punch", 7)[::-1], "zyx")
    save("new/wave_1.csv", gesture("wave", 8)[[1, 2, 0]], "yzx", battery=3.7)
    assert "accuracy: 1.0000 (2 of 2)" in output(f"{FIT} data --test new")
    assert predictions("new") == ["punch", "wave"]


def test_channels_that_do_not_match():
    output(f"{FIT} data")
    save("some.csv", gesture("wave"), "xyb")
    assert "lacks the channel 'z'" in error_line("predict m.lvq some.csv")
    save("none.csv", gesture("wave"), "abc")
    result = invoke("predict m.lvq none.csv")
    assert result.stdout == "prediction\nwave\n"
    assert "by position" in result.stderr


def test_data_is_resampled_to_the_models_rate():
    for label, hertz in {"slow": 4, "fast": 8}.items():
        save(f"hums/{label}.csv", hum(hertz, 50), "v")
        save(f"new/{label}.csv", hum(hertz, 100, phase=0.1), "v", rate=100)
    fit = "fit hums -o m.lvq --classifier '1-nn(window=0.05)' --test new"
    assert "accuracy: 1.0000" in output(fit)
    assert predictions("new") == ["fast", "slow"]
    assert "--rate 80 is not used" in invoke("predict m.lvq new --rate 80").stderr
    save("bare.csv", hum(8, 100), "v", rate=None)
    # Left as it is, its first half would be the slow hum.
    assert predictions("bare.csv --cut 100") == ["slow", "slow"]
    assert predictions("bare.csv --cut 100 --rate 100") == ["fast"]


def test_data_is_cut_into_the_models_windows():
    output(f"{FIT} data --cut 20")
    save("day.csv", np.hstack([gesture("wave"), gesture("punch")]))
    assert output("predict m.lvq day.csv") == "start,end,prediction\n0,0.4,wave\n0.4,0.8,punch\n"
    save("day.csv", np.hstack([gesture("wave"), gesture("punch")]), rate=None)
    assert [row["start"] for row in rows("predict m.lvq day.csv --hop 10")] == ["0", "10", "20"]
    assert "--cut 30 is not the model's 20" in invoke("predict m.lvq day.csv --cut 30").stderr


def test_a_whole_recording_for_a_model_of_short_series():
    output(f"{FIT} data")
    save("day.csv", np.tile(gesture("wave"), 5))
    assert "--cut 20 labels windows" in invoke("predict m.lvq day.csv").stderr
    assert invoke("predict m.lvq day.csv --cut 20").stderr == ""


def test_cross_validation_gives_confusions():
    save("data/wave/mistake.csv", gesture("punch", 9) + 0.5)
    assert output(f"{FIT} data --cv 3").splitlines()[1:] == [
        "cross-validation in 3 folds, by recording:",
        "accuracy: 0.8571 (6 of 7)",
        "balanced accuracy: 0.8750",
        "largest class's share: 0.5714",
        "label \\ prediction  punch  wave",
        "punch                   3     0",
        "wave                    1     3",
    ]


@pytest.mark.parametrize("seed", range(3))
def test_cross_validation_keeps_a_recordings_windows_together(seed):
    """Each recording lies nearest to one of the other class, so only a leak can score."""
    noise = np.random.default_rng(0).normal(0, 0.01, (8, 1, 40))
    for k, x in enumerate(noise):
        save(f"levels/{'ab'[k % 2]}_{k}.csv", x + 10 * (k // 2) + k % 2, "v")
    report = output(f"{FIT} levels --cut 10 --cv 4 --seed {seed}")
    folds_with_both = re.search(r"\((\d+) of 32\)", report)
    # A pair that is held out together goes to one neighbour, which has one of its two labels.
    assert int(folds_with_both[1]) <= 16


def test_one_recording_is_cross_validated_by_run():
    labels = ["punch", "wave"] * 3
    x = np.hstack([gesture(label, k) for k, label in enumerate(labels)])
    save("day.csv", x, label=np.repeat(labels, 20))
    result = invoke(f"{FIT} day.csv --cv 3")
    assert "by run:\naccuracy: 1.0000 (6 of 6)" in result.stdout
    assert "too few recordings" in result.stderr
    assert "--cv-by run" in error_line(f"{FIT} day.csv --cv 3 --cut 10")
    assert "of 12)" in output(f"{FIT} day.csv --cv 3 --cut 10 --cv-by run")


def test_a_class_with_one_recording_is_named():
    save("data/rest/take0.csv", np.zeros((3, 20)))
    result = invoke(f"{FIT} data --cv 3")
    assert "(6 of 7)" in result.stdout
    assert "count as wrong: rest" in result.stderr


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (f"{FIT} data --cv 4", "use --cv 3"),
        (f"{FIT} data --cv 1", "--cv"),
        (f"{FIT} data --cv-by run", "needs --cv"),
        (
            f"{FIT} data/punch data/wave/take0.csv --cv 2",
            "one class",
        ),
        (f"{FIT} data/punch/take0.csv", "has no labels"),
        (f"{FIT} data --cut 0", "--cut"),
        (f"{FIT} data --rate -1", "--rate"),
        (f"{FIT} data --label-pattern '('", "--label-pattern"),
        ("fit data -o m.lvq --cv 2 --classifier NeuralGas", "is a clusterer"),
        ("fit data -o data/wave/take1.csv", "is an input"),
        ("inspect data --plot classes.bmp", ".png, .svg or .pdf"),
        ("inspect nowhere", "does not exist"),
    ],
)
def test_a_mistake_is_one_line(command, message):
    assert message in error_line(command)


def test_a_model_that_knows_no_names_says_in_what_order_it_gets_the_channels():
    save_gestures("data")
    save_model(DTWNeighborClassifier().fit(*read_dataset("data")), "m.lvq")
    save("new.csv", gesture("punch")[::-1], "zyx")
    assert "gets 'z', 'y', 'x' in that order" in invoke("predict m.lvq new.csv").stderr
    result = invoke("predict m.lvq new.csv --channels x,y,z")
    assert (result.stdout.split(), result.stderr) == (["prediction", "punch"], "")
