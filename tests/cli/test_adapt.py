"""The command adapt, on classifiers and spotters."""

import re

import numpy as np
import pandas as pd
import pytest
from cli.commands import error_line, gesture, invoke, output, save, save_gestures
from streams import by_point, shared_spotter, stream

from aeon_lvq import KMeansDBAClassifier, load_model, read_dataset, save_model

CIRCLES = [gesture("punch", k)[[1, 0, 2]] for k in range(3)]


@pytest.fixture(autouse=True)
def files(_empty_folder):
    save_gestures("data", each=4)
    for k, circle in enumerate(CIRCLES):
        save(f"circle/take{k}.csv", circle)
        for label in ("punch", "wave"):
            save(f"mine/{label}/take{k}.csv", (gesture(label, 9 + k) + 0.5)[::-1], "zyx")


def test_it_gives_pythons_model_from_files_in_another_order_of_channels():
    output("fit data -o m.lvq")
    report = output("adapt m.lvq mine -o mine.lvq")
    assert report == "mine.lvq: ElasticLVQClassifier, adapted to 6 examples of 2 classes\n"
    X, y = read_dataset("mine", channels="x,y,z")
    expected = load_model("m.lvq").adapt(X, y).prototype_distances(X)
    np.testing.assert_allclose(load_model("mine.lvq").prototype_distances(X), expected)
    assert not np.allclose(load_model("m.lvq").prototype_distances(X), expected)


def test_a_new_class_needs_room():
    output("fit data -o m.lvq --max-bytes 2k")
    model = load_model("m.lvq")
    save_model(model.set_params(max_bytes=model.n_bytes_), "m.lvq")
    adapt = "adapt m.lvq circle -o more.lvq --quiet"
    needed = re.search(r"needs --max-bytes (\d+)", error_line(adapt))[1]
    result = invoke(f"{adapt} --max-bytes {needed}")
    assert result.stdout.endswith("3 examples of 1 class; new: circle\n")
    assert "the name of a file or folder makes a new class" in result.stderr
    assert load_model("more.lvq").predict(CIRCLES).tolist() == ["circle"] * 3
    assert "never shrinks" in error_line(f"{adapt} --max-bytes 9")


def test_text_in_files_meets_classes_that_are_numbers():
    X, y = read_dataset("data")
    save_model(KMeansDBAClassifier().fit(X, (y == "wave") + 1), "m.lvq")
    for label, x in [("2.0", X[-1]), ("7", CIRCLES[0])]:
        save(f"numbered/{label}/take.csv", x)
    output("adapt m.lvq numbered -o mine.lvq")
    assert load_model("mine.lvq").classes_.tolist() == [1, 2, 7]
    assert "classes are numbers" in error_line("adapt m.lvq circle -o mine.lvq --channels x,y,z")


def test_a_spotter_takes_a_label_column_a_table_or_clips():
    save_model(shared_spotter(), "s.lvq")
    x, table = stream(6, seed=1)
    x = x.round(3)
    save("column.csv", x, "uv", rate=None, label=by_point(x, table))
    save("bare.csv", x, "uv", rate=None)
    pd.DataFrame(table, columns=["start", "end", "label"]).to_csv("events.csv", index=False)
    for k, (start, end, label) in enumerate(table):
        save(f"clips/{label}/clip{k}.csv", x[:, start:end], "uv", rate=None)
    expected = shared_spotter().adapt([x], [table]).predict_events(x)
    for paths in ("clips", "column.csv", "bare.csv --events events.csv"):
        assert output(f"adapt s.lvq {paths} -o mine.lvq").endswith("6 events of 2 classes\n")
        assert load_model("mine.lvq").score(x, table) == 1
    assert load_model("mine.lvq").predict_events(x) == expected
    assert output("adapt s.lvq clips/wave -o mine.lvq").endswith("3 events of 1 class\n")
    assert "no labelled events" in error_line("adapt s.lvq bare.csv -o mine.lvq --channels u,v")
    assert "is an input" in error_line("adapt s.lvq bare.csv --events events.csv -o events.csv")


@pytest.mark.parametrize(
    ("classifier", "arguments", "message"),
    [
        ("kmeans", "mine -o m.lvq", "is an input"),
        ("kmeans", "mine -o mine/wave/take1.csv", "is an input"),
        ("kmeans", "circle/take0.csv -o a.lvq", "has no labels"),
        ("kmeans", "mine -o a.lvq --max-bytes 9k", "has no use"),
        ("kmeans", "mine -o a.lvq --normal wave", "is for a detector"),
        ("kmeans", "mine -o a.lvq --events circle", "is for a spotter"),
        ("1-nn", "mine -o a.lvq", "cannot adapt"),
    ],
)
def test_a_mistake_is_one_line(classifier, arguments, message):
    output(f"fit data -o m.lvq --classifier {classifier}")
    assert message in error_line(f"adapt m.lvq {arguments}")
