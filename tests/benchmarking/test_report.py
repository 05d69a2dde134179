import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
from benchmarking.toys import TOY, write_dataset

from aeon_lvq.benchmarking import load_results, run_benchmark, write_report

pytest.importorskip("matplotlib")

# Written by release 0.1.0. Never regenerate it: every later release must read it.
FORMAT_1 = Path(__file__).parent / "results_format_1"
ACCURACIES = {"exact": 55.0, "noisy": 50.0}


@pytest.fixture
def results(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "results")


def table(page, name):
    return pd.read_csv(page.with_name(f"{name}.csv"), index_col=0)


def test_format_1_with_two_classifiers_on_one_dataset(results):
    page = write_report(results)
    assert table(page, "accuracy").loc["Small"].to_dict() == ACCURACIES
    assert "need three classifiers" in page.read_text()


def test_format_1_is_resumed(results, tmp_path):
    write_dataset(tmp_path, "Small", n_cases=10)
    (results / "exact/Predictions/Small/testResample1.csv").unlink()
    tasks = run_benchmark(f"exact={TOY}(noise=0)", "Small", data=tmp_path, out=results, folds=2)
    assert tasks["status"].tolist() == ["kept", "done"]
    assert load_results(results).set_index("classifier")["accuracy"].to_dict() == ACCURACIES


def test_an_unfinished_run_replaces_an_earlier_report(results):
    page = write_report(results)
    page.with_name("mine.csv").touch()
    (results / "exact/Predictions/Small/testResample1.csv").unlink()
    assert list(table(write_report(results), "accuracy")) == ["noisy"]
    assert "exact on Small, 1 of 2 splits" in page.read_text()
    assert not page.with_name("ranks.csv").exists()
    assert page.with_name("mine.csv").exists()
    (results / "noisy/Predictions/Small/testResample1.csv").unlink()
    assert "2 results" in write_report(results).read_text()


@pytest.mark.parametrize(
    ("edit", "message"),
    [
        (lambda text: text.replace('"format_version": 1', '"format_version": 2'), "later release"),
        (lambda text: text[: text.rindex("\n", 0, -1)], "damaged"),
        (lambda text: "", "damaged"),
    ],
)
def test_unreadable_results_are_named(results, edit, message):
    path = results / "exact/Predictions/Small/testResample0.csv"
    path.write_text(edit(path.read_text()))
    with pytest.raises(ValueError, match=f"testResample0.csv .*{message}"):
        write_report(results)


def test_names_stay_text(results):
    (results / "exact").rename(results / "=1+1&$^$")
    page = write_report(results)
    assert "=1+1&amp;$^$" in page.read_text()
    assert "'=1+1&$^$" in table(page, "accuracy")


@pytest.mark.slow
def test_a_study_with_gaps_partial_data_and_prototype_counts(tmp_path):
    write_dataset(tmp_path, "Beef", seed=1)
    write_dataset(tmp_path, "Coffee", seed=2)
    write_dataset(tmp_path, "Wafer", parts=["TRAIN"])
    options = {"data": tmp_path, "out": tmp_path / "results"}
    run_benchmark("1-nn,kmeans,glvq(max_epochs=2)", "Beef,Wafer", **options)
    run_benchmark("1-nn,kmeans,glvq(max_epochs=1)", "Coffee", **options)
    run_benchmark(f"slvq={TOY}", "Beef,Coffee", **options)
    run_benchmark(TOY, "Beef", prototypes=[1, 2], **options)
    page = write_report(options["out"], tmp_path / "page")

    accuracy = table(page, "accuracy")
    assert list(accuracy) == ["1-nn", "kmeans", "slvq", "glvq"]
    assert set(table(page, "ranks")["datasets"]) == {"Beef; Coffee; Wafer (partial)"}
    assert set(table(page, "ranks_most_classifiers")["datasets"]) == {"Beef; Coffee"}
    assert table(page, "shared_datasets").loc["glvq"].tolist() == [3, 3, 2, 3]
    paper = table(page, "paper")
    # Wafer is partial, and this slvq is the paper's in name only.
    assert set(paper.index) == {"Beef", "Coffee"}
    assert paper.loc["Beef", "paper"].tolist() == [53.3, 43.3, 63.3]
    assert paper.loc["Beef", "ours"].tolist() == accuracy.drop(columns="slvq").loc["Beef"].tolist()
    assert table(page, "accuracy_against_k")["classifier"].tolist() == ["1-nn", "Toy", "Toy"]

    html = page.read_text()
    assert "(max_epochs=1)</td><td>Coffee<" in html
    assert "(max_epochs=2)</td><td>Beef, Wafer (partial)<" in html
    links = re.findall(r'(?:src|href)="(.{5})', html)
    assert set(links) == {"data:", "#sect"}
    assert links.count("data:") == len(list(page.parent.glob("*.png"))) == 9
