import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest
from benchmarking.toys import TOY, Toy, predictions, wait_for_stalled_process, write_dataset
from sklearn.model_selection import cross_val_score

from aeon_lvq.benchmarking import load_results, run_benchmark
from aeon_lvq.benchmarking._datasets import dataset_names
from aeon_lvq.benchmarking._protocols import stratified_folds


@pytest.fixture(autouse=True)
def archive(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(
        "aeon.datasets.load_classification", lambda *_, **__: pytest.fail("network")
    )
    write_dataset(Path("data"), "Big", n_cases=30)
    return write_dataset(Path("data"), "Small")


def run(classifiers=TOY, datasets="Small", out="out", **options):
    return run_benchmark(classifiers, datasets, out=out, **{"data": "data", "folds": 5, **options})


def test_accuracy_is_scikit_learns_on_the_same_folds(archive):
    X, y = archive
    run({"exact": Toy(noise=0)})
    scores = cross_val_score(Toy(noise=0), X, y, cv=stratified_folds(y, 5, 0), scoring="accuracy")
    summary = load_results("out").iloc[0]
    assert summary["accuracy"] == pytest.approx(100 * scores.mean())
    assert summary["arguments"] == "noise=0"


def test_file_has_tsml_evals_layout(archive):
    X, y = archive
    run(protocol="split")
    lines = Path("out/Toy/Predictions/Small/testResample0.csv").read_text().splitlines()
    assert lines[0].startswith("Small,Toy,TEST,0,MILLISECONDS,")
    model = Toy(random_state=0).fit(X[:20], y[:20])
    third = lines[2].split(",")
    assert (float(third[0]), third[5], len(third)) == (
        np.mean(model.predict(X[20:]) == y[20:]),
        "2",
        9,
    )
    cases = np.genfromtxt(lines[3:], delimiter=",")
    np.testing.assert_array_equal(cases[:, 0], y[20:] == "2")
    np.testing.assert_array_equal(cases[:, 1], model.predict(X[20:]) == "2")
    np.testing.assert_allclose(cases[:, 3:], model.predict_proba(X[20:]))


def test_small_datasets_run_first_and_partial_ones_are_cross_validated():
    write_dataset(Path("data"), "Tiny", parts=["TRAIN"])
    tasks = run(datasets=None, protocol="split")
    assert tasks["dataset"].tolist() == ["Tiny"] * 5 + ["Small", "Big"]
    summary = load_results("out").set_index("dataset")
    assert summary["partial"].to_dict() == {"Big": False, "Small": False, "Tiny": True}


def test_a_class_of_one_keeps_its_column():
    with open("data/Small/Small_TEST.tsv", "a") as file:
        file.write("0" + "\t1" * 8 + "\n")
    assert set(run()["status"]) == {"done"}
    lines = predictions(Path("out"))[Path("Toy/Predictions/Small/testResample0.csv")]
    cases = np.genfromtxt(lines, delimiter=",")
    assert 0 in cases[:, 0]
    assert not cases[:, 3].any()
    np.testing.assert_array_equal(cases[:, 3:].argmax(axis=1), cases[:, 1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"classifiers": f"{TOY}(noise=1)"}, "Toy on Small.*noise 0.5, not 1"),
        ({"classifiers": "Toy=kmeans"}, "class 'Toy', not 'KMeansDBAClassifier'"),
        ({"classifiers": f"other={TOY}", "seed": 1}, "seed 0, not 1"),
        ({"folds": 4}, "n_splits 5, not 4"),
        ({"protocol": "resamples", "resamples": 5}, "protocol 'cv', not 'resamples'"),
        ({"data": "edited"}, "other data"),
    ],
)
def test_other_settings_or_data_are_refused(options, message):
    write_dataset(Path("edited"), "Small", seed=1)
    run()
    before = predictions(Path("out"))
    with pytest.raises(ValueError, match=message):
        run(**options)
    assert predictions(Path("out")) == before


def test_settings_may_differ_by_dataset_and_by_label():
    run(f"{TOY}(noise=1)", "Big")
    run(f"{TOY},a={TOY}(random_state=1),b={TOY}(random_state=2)")
    assert load_results("out")[["classifier", "dataset", "arguments"]].to_numpy().tolist() == [
        ["Toy", "Big", "noise=1"],
        ["Toy", "Small", ""],
        ["a", "Small", "random_state=1"],
        ["b", "Small", "random_state=2"],
    ]
    assert set(run(f"{TOY}(noise=0.5)")["status"]) == {"kept"}


def test_files_mixed_by_hand_are_refused():
    run()
    run(f"{TOY}(noise=1)", out="other")
    name = "Toy/Predictions/Small/testResample2.csv"
    Path("other", name).replace(Path("out", name))
    with pytest.raises(ValueError, match="other settings"):
        load_results("out")


def test_selection_methods_have_short_names_and_their_prototypes_are_counted():
    run("k-medoids,min-max,drop3,1-nn", prototypes=[3])
    summary = load_results("out").set_index("classifier")
    assert summary.loc["min-max-k3", "arguments"] == "method='min-max', prototypes_per_class=3"
    counts = summary["n_prototypes"]
    assert counts["k-medoids-k3"] == counts["min-max-k3"] == 6
    assert 2 <= counts["drop3"] < counts["1-nn"] == 0.8 * summary.loc["1-nn", "n_cases"]
    assert np.isnan(summary.loc["drop3", "prototypes_per_class"])


def test_prototype_counts_apply_only_where_they_can():
    tasks = run(f"{TOY},1-nn", prototypes=[1, 4], folds=2)
    assert tasks["classifier"].unique().tolist() == ["Toy-k1", "Toy-k4", "1-nn"]
    assert load_results("out")["prototypes_per_class"].dropna().tolist() == [1, 4]


@pytest.mark.parametrize(
    ("trouble", "n_jobs", "message"), [("raise", 1, "RuntimeError: cannot fit"), ("die", 2, "died")]
)
@pytest.mark.slow
def test_a_failing_task_does_not_stop_the_others(trouble, n_jobs, message):
    tasks = run(f"bad={TOY}(trouble='{trouble}'),{TOY}", protocol="split", n_jobs=n_jobs)
    assert tasks["status"].tolist() == ["failed", "done"]
    assert message in tasks["error"][0]
    run(out="serial", protocol="split")
    assert predictions(Path("out")) == predictions(Path("serial"))


@pytest.mark.slow
def test_a_killed_run_resumes_to_the_same_predictions():
    classifier = f"{TOY}(trouble='stalled')"
    command = [sys.executable, "-m", "aeon_lvq", "benchmark", "--classifiers", classifier]
    command += ["--data", "data", "--datasets", "Small", "--folds", "5", "--out", "out"]
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)}
    with subprocess.Popen(command, env=environment) as process:
        try:
            wait_for_stalled_process(Path("stalled"))
        finally:
            process.kill()
    assert run(classifier)["status"].tolist() == ["kept"] * 3 + ["done"] * 2
    run(out="whole")
    assert predictions(Path("out")) == predictions(Path("whole"))


@pytest.mark.slow
def test_dask_survives_a_killed_worker(tmp_path, monkeypatch):
    distributed = pytest.importorskip("distributed")
    marker = tmp_path / "stalled"
    # The workers start elsewhere, so the relative paths of data and results mean nothing to them.
    (tmp_path / "elsewhere").mkdir()
    monkeypatch.chdir(tmp_path / "elsewhere")
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        ) as cluster,
        ThreadPoolExecutor(1) as killer,
    ):
        monkeypatch.chdir(tmp_path)
        killed = killer.submit(lambda: os.kill(wait_for_stalled_process(marker), signal.SIGTERM))
        tasks = run({"Toy": Toy(trouble=str(marker))}, "Small,Big", dask=cluster.scheduler_address)
        killed.result()
    assert set(tasks["status"]) == {"done"}
    run(datasets="Small,Big", out="serial")
    assert predictions(Path("out")) == predictions(Path("serial"))


def test_aeons_own_datasets_need_no_folder_and_may_be_ragged():
    tasks = run("kmeans", "JapaneseVowels", data=None, protocol="split")
    assert tasks["status"].tolist() == ["done"]
    assert load_results("out")[["n_cases", "n_classes"]].to_numpy().tolist() == [[640, 9]]


def test_other_datasets_come_from_aeons_loader(monkeypatch, archive):
    X, y = archive
    parts = {"train": (X[:20], y[:20]), "test": (X[20:], y[20:])}
    monkeypatch.setattr("aeon.datasets.load_classification", lambda name, split: parts[split])
    run(datasets="Beef,UnitTest", data=None)
    run()
    fingerprints = load_results("out").set_index("dataset")["fingerprint"]
    assert fingerprints["Beef"] == fingerprints["Small"] != fingerprints["UnitTest"]


def test_a_binary_file_of_names_is_named_in_the_error():
    Path("names.txt").write_bytes(b"PK\x03\x04\x14\0\x08\x08")
    with pytest.raises(ValueError, match=r"names in names\.txt: the file is binary"):
        dataset_names("names.txt", None)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_dataset_names(encoding):
    Path("names.txt").write_text("A\n\n# café\nB # yes\nA\n", encoding=encoding)
    assert dataset_names("names.txt,C", None) == ["A", "B", "C"]
    assert len(dataset_names("paper", None)) == 30


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"datasets": "Beef"}, "there is no"),
        ({"datasets": "Nowhere", "data": None}, "aeon knows no dataset"),
        ({"datasets": ".."}, "cannot name"),
        ({"classifiers": f"../up={TOY}"}, "cannot name"),
        ({"classifiers": f"{TOY},toy={TOY}"}, "two classifiers"),
        ({"classifiers": ""}, "no classifiers"),
        ({"classifiers": "1-nn", "prototypes": [2]}, "no classifier takes"),
        ({"prototypes": [0]}, "at least 1"),
        ({"prototypes": [2**31]}, "at most 2,147,483,647"),
        ({"folds": 41}, "too few"),
        ({"protocol": "loo"}, "protocol must"),
        ({"n_jobs": 0}, "cannot be 0"),
    ],
)
def test_mistakes_are_refused_before_anything_is_written(options, message):
    with pytest.raises(ValueError, match=message):
        run(**options)
    assert not Path("out").exists()
