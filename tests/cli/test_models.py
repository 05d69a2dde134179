"""The commands fit, predict, info and export."""

import csv
import inspect
import io
import os
import re
import zipfile
from pathlib import Path

import numpy as np
import pytest
from cli.commands import error_line, invoke, output

from aeon_lvq import DTWNeighborClassifier, export_c, load_model, read_dataset, save_model
from aeon_lvq.cli import main

UP, DOWN = "0.5,5.5,0.5,0.5", "0.5,-5.5,0.5,0.5"


def write(name, *rows, header="label,t0,t1,t2,t3"):
    Path(name).write_text("\n".join([header, *rows]) + "\n", encoding="utf-8")


def save_neighbor(labels):
    X = [[float(value) for value in row.split(",")] for row in (UP, DOWN)]
    save_model(DTWNeighborClassifier().fit(X, labels), "model.lvq")


@pytest.fixture(autouse=True)
def files(_empty_folder):
    write("train.csv", f"up,{UP}", f"down,{DOWN}", "up,0,0,4,0", "down,0,0,-4,0")
    write("test.csv", f"up,{UP}", f"up,{DOWN}", f"down,{DOWN}")
    write("new.csv", DOWN, UP, header="t0,t1,t2,t3")
    write("long.csv", "a,0,1,2,up", "a,1,2,1,up", header="id,time,x,y,label")
    save_neighbor(["up", "down"])


DOUBT = (
    "Warning: the model is no better than chance, as far as these series can show: its balanced "
    "accuracy is 0.75, and guessing would give 0.50\n"
)
SCORE = """\
accuracy: 0.6667 (2 of 3)
balanced accuracy: 0.7500
largest class's share: 0.6667
label \\ prediction  down  up
down                   1   0
up                     1   1
"""


def test_fit_then_predict():
    result = invoke("fit train.csv -o new.lvq --test test.csv")
    assert result.stdout == "new.lvq: ElasticLVQClassifier with 2 prototypes\n" + SCORE
    assert "4 series, 1 channel, 4 time points" in result.stderr
    assert "%|" not in result.stderr
    assert "100%|" in invoke("fit train.csv -o new.lvq --progress").stderr
    result = invoke("predict new.lvq test.csv")
    assert (result.stdout, result.stderr) == ("prediction\nup\ndown\ndown\n", DOUBT + SCORE)
    result = invoke("predict new.lvq new.csv -o out.csv")
    assert (result.exit_code, result.output) == (0, "")
    assert Path("out.csv").read_bytes() == b"prediction\ndown\nup\n"


@pytest.mark.parametrize(
    "name",
    [
        "1-nn",
        "rglvq",
        "kmeans",
        "slvq",
        "alvq",
        "glvq",
        "AsymmetricLVQClassifier",
        "drop3",
        "min-max",
    ],
)
def test_each_classifier_by_name(name):
    assert invoke(f"fit train.csv -o new.lvq --quiet --classifier {name}").stderr == ""
    assert invoke("predict new.lvq new.csv").stdout == "prediction\ndown\nup\n"
    assert type(load_model("new.lvq")).__name__ in invoke("info new.lvq").stdout


def test_arguments_win_over_flags():
    invoke("fit train.csv -o a.lvq --seed 5 --jobs 2 --classifier 'kmeans(window=0.5, n_jobs=1)'")
    model = load_model("a.lvq")
    assert (model.window, model.n_jobs, model.random_state) == (0.5, 1, 5)


def test_a_saved_model_shows_no_progress_bar_in_python():
    invoke("fit train.csv -o a.lvq --classifier kmeans")
    assert load_model("a.lvq").verbose is False


def test_probabilities_are_those_of_python():
    header, *rows = csv.reader(io.StringIO(invoke("predict model.lvq train.csv --proba").stdout))
    assert header == ["prediction", "proba_down", "proba_up"]
    assert [row[0] for row in rows] == ["up", "down", "up", "down"]
    expected = load_model("model.lvq").predict_proba(read_dataset("train.csv")[0])
    assert [list(map(float, row[1:])) for row in rows] == expected.tolist()


def test_ids_stand_beside_their_predictions():
    peaks = {"run10": 5, "run2": -5, "=A1": 5}
    rows = [f"{name},{t},{peak * (t == 1)}" for t in (2, 0, 1) for name, peak in peaks.items()]
    write("long.csv", *rows, header="id,time,x")
    output = invoke("predict model.lvq long.csv").stdout
    assert output == "id,prediction\n'=A1,up\nrun2,down\nrun10,up\n"
    write("wide.csv", f"z,{UP}", f"007,{DOWN}", header="ID,t0,t1,t2,t3")
    assert invoke("predict model.lvq wide.csv").stdout == "id,prediction\nz,up\n007,down\n"


def test_a_formula_stays_text_and_a_number_a_number():
    save_neighbor(["=1+1", "-1"])
    assert invoke("predict model.lvq new.csv").stdout == "prediction\n-1\n'=1+1\n"


@pytest.mark.parametrize(
    ("classes", "written", "right"),
    [
        ([1, -1], ["1", "-1"], 2),
        ([1, -1], ["1.0000000e+00", "-1.0"], 2),
        ([1.0, 2.0], ["1", "2"], 2),
        ([True, False], ["TRUE", "0"], 2),
        ([2**60, 2**60 + 1], [str(2**60), str(2**60 + 1)], 2),
        ([1, 2], ["1", "walk"], 1),
        (["7", "a"], ["007", "A"], 0),
        (["1.0000000e+00", "2"], ["1", "2.0"], 2),
        (["1.1", "1.2"], ["1.10", "1.2"], 1),
        (["u\u0308", "a"], ["\u00fc", "a"], 2),
    ],
)
def test_a_files_labels_meet_the_models(classes, written, right):
    save_neighbor(classes)
    write("test.csv", f"{written[0]},{UP}", f"{written[1]},{DOWN}")
    result = invoke("predict model.lvq test.csv")
    assert result.stdout.split() == ["prediction", *map(str, classes)]
    assert f"({right} of 2)" in result.stderr
    assert ("does not know" in result.stderr) == (right < 2)


def test_stored_numbers_meet_a_models_text():
    save_neighbor(["1", "2"])
    np.savez("test.npz", X=read_dataset("new.csv")[0], y=[2.0, 1.0])
    assert "(2 of 2)" in invoke("predict model.lvq test.npz").stderr


def test_many_classes_list_their_confusions():
    X = np.arange(30.0)[:, np.newaxis] * np.ones(4)
    save_model(DTWNeighborClassifier().fit(X, np.arange(30)), "model.lvq")
    np.savez("test.npz", X=X[[3, 3, 5]], y=[4, 4, 5])
    lines = invoke("predict model.lvq test.npz").stderr.splitlines()
    assert [line.split() for line in lines[-2:]] == [["label", "prediction", "series"], list("432")]


def test_long_labels_are_numbered_in_the_confusions():
    first, second = "a" * 40, "b" * 40
    save_neighbor([first, second])
    write("test.csv", f"{first},{DOWN}", f"{second},{DOWN}")
    heading, *rows = invoke("predict model.lvq test.csv").stderr.splitlines()[-3:]
    assert heading.endswith("[1]  [2]")
    assert [row.split() for row in rows] == [["[1]", first, "0", "1"], ["[2]", second, "0", "1"]]


def test_a_clusterer():
    assert invoke("fit new.csv -o gas.lvq --classifier 'NeuralGas(n_clusters=2)'").exit_code == 0
    result = invoke("predict gas.lvq train.csv --proba")
    header, *rows = csv.reader(io.StringIO(result.stdout))
    assert header == ["prediction", "proba_0", "proba_1"]
    assert [row[0] for row in rows] in (list("0101"), list("1010"))
    assert result.stderr.startswith("adjusted Rand index: 1.0000\nlabel \\ cluster")
    assert "inertia:" in invoke("info gas.lvq").stdout


def test_info():
    save_neighbor(["猫", "a\x1b[2J"])
    lines = invoke("info model.lvq").stdout.splitlines()
    assert re.fullmatch(r"tables: +\d+ bytes", lines.pop(2))
    sizes = re.fullmatch(r"in C: +(about [\d,]+ bytes of flash .* Cortex-M4F)", lines.pop(2))[1]
    assert sizes in invoke("export model.lvq -o a.h").stdout
    boards = slice(lines.index("arguments:") - 9, lines.index("arguments:"))
    assert lines[boards][0] == "The most time for a series of 4 time points:"
    del lines[boards]
    assert lines == [
        "estimator:     DTWNeighborClassifier",
        f"file:          {Path('model.lvq').stat().st_size} bytes",
        "channels:      1",
        "trained on:    2 series of 4 time points",
        "prototypes:    2 of 4 time points",
        "",
        "class       prototypes",
        "'a\\x1b[2J'           1",
        "猫                   1",
        "",
        "arguments:",
        "  n_jobs=1",
        "  window=None",
    ]


def test_info_counts_a_stream():
    invoke("fit train.csv -o a.lvq --classifier alvq")
    save_model(load_model("a.lvq").partial_fit(*read_dataset("test.csv")), "a.lvq")
    assert "4 series of 4 time points, then 3 more by" in invoke("info a.lvq").stdout


def test_export():
    assert invoke("export model.lvq -o model.h --prefix tilt").exit_code == 0
    export_c(load_model("model.lvq"), "expected.h", prefix="tilt")
    assert Path("model.h").read_text() == Path("expected.h").read_text()


def test_export_in_integers_and_for_arduino():
    guessed = invoke("export model.lvq -o model.h --integer")
    assert "set --input-scale to" in guessed.stderr
    assert invoke("export model.lvq -o Tilt.zip --arduino --integer --input-scale 100").stderr == ""
    export_c(load_model("model.lvq"), "expected.h", integer=True, input_scale=100)
    assert zipfile.Path("Tilt.zip", "Tilt/src/Tilt.h").read_text() == Path("expected.h").read_text()


@pytest.mark.parametrize(("size", "budget"), [("2k", 2000), ("2KiB", 2048), ("1.5 kB", 1500)])
def test_a_budget_of_bytes(size, budget):
    output(f"fit train.csv -o new.lvq --max-bytes '{size}'")
    model = load_model("new.lvq")
    assert model.n_bytes_ <= model.max_bytes == budget
    assert re.search(rf"tables: +{model.n_bytes_:,} bytes", output("info new.lvq"))


def test_a_budget_of_operations():
    output("fit train.csv -o new.lvq --max-operations 0.1M")
    model = load_model("new.lvq")
    assert model.n_operations_ <= model.max_operations == 100_000
    assert f"at most {model.n_operations_:,} instructions" in output("info new.lvq")


def test_labels_that_are_bytes_are_written_as_text():
    save_neighbor([b"up", b"down"])
    result = invoke("predict model.lvq test.csv")
    assert (result.stdout, result.stderr) == ("prediction\nup\ndown\ndown\n", DOUBT + SCORE)


@pytest.mark.parametrize("command", ["inspect", "fit", "adapt", "predict", "spot", "plot"])
def test_every_option_of_read_dataset_is_a_flag(command):
    options = set(inspect.signature(read_dataset).parameters) - {"path", "return_groups"}
    assert options <= {parameter.name for parameter in main.commands[command].params}


def test_the_readers_messages_name_flags_but_leave_the_users_text():
    write("id_column.csv", "up,0.5,,0.5,0.5")
    warning = invoke("predict model.lvq id_column.csv").stderr.splitlines()[0]
    assert warning.startswith("Warning: id_column.csv: interpolated 1 missing value in")
    assert warning.endswith("; --missing error refuses them instead")
    write("bad.csv", "up,0.5,header=True,0.5,0.5")
    error = invoke("predict model.lvq bad.csv").stderr
    assert "'header=True'" in error
    assert "in --label-column or --ignore-columns" in error


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("fit train.csv -o train.csv", "is an input"),
        ("fit train.csv --test test.csv -o ./link.csv", "is an input"),
        ("predict model.lvq new.csv -o model.lvq", "is an input"),
        ("predict model.lvq new.csv -o new.csv", "is an input"),
        ("export model.lvq -o model.lvq", "is an input"),
        ("fit train.csv -o no/a.lvq", "cannot write"),
        ("fit train.csv -o ''", "is a folder"),
        ("fit train.csv -o a.lvq --classifier tslearn-dba", "a model file can hold"),
        ("fit train.csv -o a.lvq --classifier RocketClassifier", "use 1-nn, rglvq"),
        ("fit train.csv -o a.lvq --classifier 'glvq(sigma={1, 2})'", "sigma: a value of type set"),
        ("fit train.csv -o a.lvq --classifier 'glvq(size=1)'", "its arguments are"),
        ("fit train.csv -o a.lvq --quiet --classifier 'glvq(window=2)'", "window must be"),
        ("fit new.csv -o a.lvq", "new.csv has no labels"),
        ("fit train.csv -o a.lvq --test new.csv", "new.csv has no labels"),
        ("fit train.csv -o a.lvq --test long.csv", "long.csv has 2 channels"),
        ("fit train.csv -o a.lvq --label-column kind", "--label-column kind names no column"),
        ("fit train.csv -o a.lvq --separator ab", "--separator must be one character"),
        ("fit train.csv -o a.lvq --encoding odd", "--encoding odd is unknown"),
        ("predict model.lvq long.csv", "long.csv has 2 channels"),
        ("predict new.csv model.lvq", "new.csv: not an aeon-lvq model file"),
        ("info nothing.lvq", "does not exist"),
        ("export model.lvq -o a.h --prefix 1x", "prefix"),
        ("export model.lvq -o a.zip", "add --arduino"),
        ("export model.lvq -o a.h --arduino", ".zip"),
        ("export model.lvq -o a.h --input-scale 2", "needs --integer"),
        ("fit train.csv -o a.lvq --quiet --max-bytes 3", "--max-bytes"),
        ("fit train.csv -o a.lvq --quiet --max-operations 3", "--max-operations 3 is too few"),
        ("fit train.csv -o a.lvq --max-operations 4KiB", "such as 50000, 100k"),
        ("fit train.csv -o a.lvq --max-operations 9k --classifier glvq", "for the elastic"),
        ("fit train.csv -o a.lvq --max-bytes 16q", "such as 16000, 16k"),
        ("fit train.csv -o a.lvq --max-bytes 4k --classifier glvq", "for the elastic classifier"),
    ],
)
def test_a_mistake_is_one_line_before_any_training_and_changes_no_file(command, message):
    os.link("test.csv", "link.csv")
    assert message in error_line(command)
