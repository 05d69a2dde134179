"""`fit_dataset` and `cross_validate` give what the commands give."""

import ast
import zipfile
from pathlib import Path

import numpy as np
import pytest
from aeon.classification import DummyClassifier
from cli.commands import gesture, invoke, output, save
from sklearn.model_selection import GridSearchCV, cross_val_predict
from sklearn.pipeline import make_pipeline
from sklearn.preprocessing import StandardScaler
from streams import by_point, stream

import aeon_lvq
from aeon_lvq import (
    Dataset,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    EventSpotter,
    PrototypeAnomalyDetector,
    cross_validate,
    export_arduino,
    export_c,
    fit_dataset,
    load_model,
)

PATTERN = "{group}/{label}_{}.csv"
RNG = np.random.default_rng(0)


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def save_study():
    for seed in range(30):
        label = ["punch", "wave"][seed % 2]
        x = gesture(label, seed) + np.random.default_rng(seed).normal(0, 1.8, (3, 20))
        save(f"study/p{seed % 3}/{label}_{seed}.csv", x, rate=10)


def assert_as_the_command(command, model, report):
    result = invoke(f"fit {command} -o theirs.lvq")
    export_c(model, "ours.h")
    export_c(load_model("theirs.lvq"), "theirs.h")
    assert Path("ours.h").read_text() == Path("theirs.h").read_text()
    assert str(report).removesuffix("\n".join(["", *report.notes])) in result.stdout


@pytest.mark.parametrize("board", [None, "uno"])
def test_a_classifier_as_the_command(board):
    save_study()
    data, estimator = Dataset.read("study", path_pattern=PATTERN), ElasticLVQClassifier()
    model = fit_dataset(estimator.set_params(random_state=0), data, board)
    flags = f"--board {board}" if board else ""
    assert_as_the_command(
        f"study --path-pattern {PATTERN} --cv 5 {flags}", model, cross_validate(model, data)
    )
    assert not estimator.is_fitted
    export_arduino(model, "Moves.zip")
    header = zipfile.Path("Moves.zip", "Moves/src/Moves.h").read_text()
    assert (model.input_.rate, "Rate:  10 Hz" in header) == (10, True)


@pytest.mark.parametrize("by", [None, "recording"])
def test_the_scores_are_those_of_scikit_learn_on_the_same_folds(by):
    save_study()
    data, model = Dataset.read("study", path_pattern=PATTERN), DTWNeighborClassifier()
    report, folds = cross_validate(model, data, 3, by), data.splits(3, by)
    is_right = cross_val_predict(model, data.X, data.y, cv=folds) == data.y
    assert (report.predictions == data.y).tolist() == is_right.tolist()
    assert 0.5 < report.scores["accuracy"] == is_right.mean() < 1
    frame = report.to_frame()
    assert frame["accuracy"].tolist() == [is_right[test].mean() for _, test in folds]
    assert frame.index.tolist() == (["p0", "p1", "p2"] if by is None else [0, 1, 2])
    assert "<table>" in report._repr_html_()


def test_another_librarys_classifier_is_scored_too():
    data = Dataset(RNG.normal(size=(12, 1, 9)), [0, 0, 1] * 4)
    with pytest.warns(UserWarning, match="no better than chance"):
        scores = cross_validate(DummyClassifier(), data, 2).scores
    assert scores == {"accuracy": 2 / 3, "balanced_accuracy": 0.5, "largest_class_share": 2 / 3}


def test_a_detector_as_the_command():
    for seed in range(40):
        label, move = ("ok", "punch") if seed < 34 else ("worn", "wave")
        save(f"runs/{label}/{seed}.csv", gesture(move, seed))
    data, estimator = Dataset.read("runs"), PrototypeAnomalyDetector(0.1, random_state=0)
    with pytest.warns(UserWarning, match="ok means normal running; if that is wrong, pass normal"):
        model = fit_dataset(estimator, data)
    report = cross_validate(estimator, data, 3, normal="ok")
    assert_as_the_command("runs --normal ok --false-alarm-rate 0.1 --cv 3", model, report)
    assert report.scores["detection_rate"] == report.scores["roc_auc"] == 1
    assert report.scores["false_alarm_rate"] == np.mean(report.predictions[:34] > 1)


@pytest.mark.parametrize("source", ["labels", "whole", "table", "arrays"])
def test_a_spotter_as_the_command(source):
    x, table = stream(12, seed=0)
    save("day.csv", x, "xy", label=by_point(x, table))
    Path("events.csv").write_text(
        "start,end,label\n" + "".join(f"{a},{b},{k}\n" for a, b, k in table)
    )
    if source == "arrays":
        data = Dataset([x.round(3)], [table], channels=["x", "y"], rate=50)
    elif source == "table":
        data = Dataset.read("day.csv", events="events.csv", events_unit="points")
    else:
        data = Dataset.read("day.csv", whole=source == "whole")
    estimator = EventSpotter(window=24, penalty=4.0, random_state=0)
    model, report = fit_dataset(estimator, data), cross_validate(estimator, data, 2)
    assert_as_the_command("day.csv --spot --window 24 --penalty 4 --cv 2", model, report)
    assert report.to_frame()["events"].sum() == 12
    assert report.scores["f1"] > 0.8


def test_a_spotter_learns_from_clips_in_memory():
    labels = ["punch", "wave", "idle"] * 6
    clips = [
        gesture(k, n) if k != "idle" else RNG.normal(0, 0.2, (3, 60)) for n, k in enumerate(labels)
    ]
    with pytest.warns(UserWarning, match="idle means that nothing happens"):
        model = fit_dataset(
            EventSpotter(window=20, random_state=0), Dataset(clips, labels, rate=25)
        )
    assert (model.background_, model.input_.rate) == ("idle", 25)


def test_progress_stays_out_of_a_pipe(capsys):
    save_study()
    cross_validate(DTWNeighborClassifier(), Dataset.read("study", path_pattern=PATTERN))
    assert capsys.readouterr() == ("", "")
    assert "\r" not in invoke(f"fit study --path-pattern {PATTERN} --cv 3 -o m.lvq").stderr
    assert "rate:" in output("info m.lvq")


def test_no_command_exporter_or_plot_reaches_into_private_attributes():
    root, found = Path(aeon_lvq.__file__).parent, []
    for path in (
        p for part in ("cli", "_export", "visualisation") for p in root.glob(f"{part}/**/*.py")
    ):
        for node in ast.walk(ast.parse(path.read_text("utf-8"))):
            if isinstance(node, ast.Attribute) and ast.unparse(node.value) != "self":
                name = node.attr
            elif isinstance(node, ast.Call) and ast.unparse(node.func) in ("getattr", "hasattr"):
                name = ast.unparse(node.args[1]).strip("'")
            else:
                continue
            # A named tuple's public methods start with an underscore.
            if name[0] == "_" and name[1] != "_" and name not in ("_replace", "_asdict", "_fields"):
                found.append(f"{path.name}: {name}")
    assert not found


def test_a_model_in_a_search_remembers_its_rate_and_one_in_a_pipeline_warns():
    data = Dataset(RNG.normal(size=(12, 1, 9)), [0, 1] * 6, rate=25)
    search = GridSearchCV(DTWNeighborClassifier(), {"window": [0.1]}, cv=data.splits(2))
    assert fit_dataset(search, data).best_estimator_.input_.rate == 25
    with pytest.warns(UserWarning, match="pipeline may change the channels or the rate"):
        fit_dataset(make_pipeline(StandardScaler(), DTWNeighborClassifier()), data)


def test_a_spotters_own_rate_serves_data_that_has_none():
    x, table = stream(8, seed=0)
    data = Dataset([x], [[(start / 10, end / 10, label) for start, end, label in table]])
    spotter = EventSpotter(window=24, penalty=4, unit="seconds", rate=10, random_state=0)
    assert fit_dataset(spotter, data).input_.rate == 10
