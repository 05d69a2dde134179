"""Scores on people that the model has not seen."""

import re
import shutil

import numpy as np
from cli.commands import error_line, gesture, invoke, output, save, save_gestures
from click.testing import CliRunner
from streams import by_point, stream

from aeon_lvq import load_model
from aeon_lvq.cli import main

FIT = "fit -o m.lvq --classifier 1-nn --quiet"


def clinic():
    """Each person lies nearest to one of the other class, so only a leak can score."""
    noise = np.random.default_rng(0).normal(0, 0.01, (4, 3, 1, 20))
    for person, takes in enumerate(noise):
        for take, x in enumerate(takes):
            level = 10 * (person // 2) + person % 2
            save(f"data/{'ab'[person % 2]}/subject{person}/{take}.csv", x + level, "v")


def test_whole_groups_are_held_out():
    clinic()
    result = invoke(f"{FIT} data --cv 5")
    heading, accuracy, balanced, *_ = lines = result.stdout.splitlines()[1:]
    assert heading == "cross-validation in 4 folds, by group:"
    assert result.stderr.startswith("Warning: the model is no better than chance")
    assert re.fullmatch(r"accuracy: 0.0000 \(0 of 12\), at a mean confidence of [01].\d+", accuracy)
    assert balanced == "balanced accuracy: 0.0000"
    assert lines[-5].split() == ["group", "series", "accuracy", "confidence", "balanced"]
    assert lines[-1].split()[:3] == ["subject3", "3", "0.0000"]
    leaky = invoke(f"{FIT} data --cv 3 --cv-by recording")
    assert "accuracy: 1.0000" in leaky.stdout
    assert "only for the people and devices recorded" in leaky.stderr


def test_inspect_shows_classes_by_group():
    clinic()
    assert "group     a  b\nsubject0  3  0\nsubject1  0  3\n" in output("inspect data")


def test_without_groups_the_score_is_qualified():
    save_gestures("data")
    (note,) = invoke(f"{FIT} data --cv 3").stderr.splitlines()
    assert re.search("only for the people and devices recorded.*--path-pattern", note)
    assert "--group-column" in error_line(f"{FIT} data --cv 3 --cv-by group")
    assert "use --cut" in error_line(f"{FIT} data --cv 3 --cv-by time")


def test_copies_are_reported_and_never_lie_on_both_sides():
    for k in range(8):
        save(f"data/{'ab'[k % 2]}/{k}.csv", np.full((1, 20), 10.0 * (k // 2) + k % 2), "v")
        shutil.copy(f"data/{'ab'[k % 2]}/{k}.csv", f"data/{'ab'[k % 2]}/{k} (1).csv")
    result = invoke(f"{FIT} data --cv 4 --test data")
    assert int(re.findall(r"\((\d+) of 16\)", result.stdout)[1]) <= 8
    assert "8 copies of other recordings" in result.stderr
    assert "the same values as 16 of the test data's 16 recordings" in result.stderr
    assert "identical:\n  data/a/0" in output("inspect data")


def test_one_long_file_a_class_is_held_out_in_stretches():
    for label in ("punch", "wave"):
        save(f"data/{label}.csv", np.hstack([gesture(label, k) for k in range(6)]))
    report = output(f"{FIT} data --cut 20 --cv 3 --cv-by time")
    assert "by stretch of time:\naccuracy: 1.0000 (12 of 12)" in report


def test_a_spotter_is_scored_by_group():
    for seed, person in enumerate(["ann", "bo"]):
        x, table = stream(8, seed)
        save(f"data/{person}.csv", x, "uv", label=by_point(x, table))
    spot = "fit data --spot -o s.lvq --window 24 --penalty 4 --cv 3 --path-pattern '{group}.csv'"
    report = output(spot)
    assert "in 2 folds, by group:\nevent F1: 1.0000 (16 events" in report
    assert re.search(
        r"precision: 1.0000, at a mean confidence of 0.\d+\nbalanced accuracy: 1.0", report
    )
    assert re.search(r"\nbo +8 +1.0000 +1.0000", report)
    assert re.search(
        r"3 examples of each class:\nevent F1: 1.0000, against 1.0+ .* 4 events", report
    )


def test_a_new_person_is_scored_after_three_examples():
    """Each person's classes lie beyond the other's, so only their own examples tell them apart."""
    noise = np.random.default_rng(0).normal(0, 0.01, (2, 2, 5, 1, 20))
    for person, label, take in np.ndindex(2, 2, 5):
        level = 4 * label + 3 * person
        save(
            f"data/{'ab'[label]}/subject{person}/{take}.csv",
            noise[person, label, take] + level,
            "v",
        )
    assert output("fit data -o m.lvq --classifier kmeans --cv 2").splitlines()[-2:] == [
        "a new group, after 'adapt' on its first 3 examples of each class:",
        "accuracy: 1.0000, against 0.5000 without them (on the other 8 series)",
    ]


def test_files_of_whole_numbers_with_a_series_a_row_are_labelled_by_name():
    for label in ("punch", "wave"):
        table = np.random.default_rng(len(label)).integers(400, 600, (20, 70))
        np.savetxt(f"{label}.csv", table, "%d", ",")
    output(f"{FIT} punch.csv wave.csv --label-column none")
    assert load_model("m.lvq").classes_.tolist() == ["punch", "wave"]


def test_any_label_can_be_written_in_any_code_page():
    for label in ("удар", "шаг"):
        save(f"data/{label}/1.csv", gesture("punch", len(label)))
    result = CliRunner(charset="cp1252").invoke(main, "inspect data")
    assert result.exit_code == 0
    assert "\\u0448\\u0430\\u0433" in result.stdout


def test_groups_of_one_file_are_no_groups():
    for k in range(8):
        label = ("punch", "wave")[k % 2]
        save(f"data/{label}/piece{k}.csv", gesture(label, k))
    result = invoke(FIT + " data --cv 2 --path-pattern {label}/{group}.csv")
    assert "folds, by file:" in result.stdout
    assert "each of the 8 groups is one file" in result.stderr
