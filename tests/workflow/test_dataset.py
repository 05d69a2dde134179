"""`Dataset`: what it holds, how it prints, and its folds."""

import pickle

import numpy as np
import pandas as pd
import pytest
from cli.commands import gesture, output, save, save_gestures
from sklearn.model_selection import cross_val_score

from aeon_lvq import Dataset, DTWNeighborClassifier, fit_dataset, read_dataset, read_recordings

Y = ["punch", "wave"] * 6
X = np.array([gesture(label, seed) for seed, label in enumerate(Y)])


@pytest.fixture(autouse=True)
def _here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def test_it_reads_as_read_dataset_does_and_prints_what_inspect_does():
    save_gestures("data")
    data, (series, labels) = Dataset.read("data", channels="z,x"), read_dataset("data")
    assert (data.X.tolist(), data.y.tolist()) == (series[:, [2, 0]].tolist(), labels.tolist())
    assert (len(data), data.channels, data.rate, data.groups) == (6, ("z", "x"), 50, None)
    ours, _, our_guesses = str(data).partition("guessed:")
    theirs, _, their_guesses = output("inspect data --channels z,x").partition("guessed:")
    assert ours == theirs
    assert "(time_column)" in our_guesses
    assert "(--time-column)" in their_guesses
    assert pickle.loads(pickle.dumps(data)).X.tolist() == data.X.tolist()


def test_recordings_and_frames_bring_their_names_and_their_rate():
    save_gestures("data")
    data = Dataset(read_recordings("data"))
    assert (data.channels, data.rate, data.y[0]) == (("x", "y", "z"), 50, "punch")
    clock = pd.to_timedelta(np.arange(20) / 10, "s")
    data = Dataset([pd.DataFrame(x.T, clock, list("abc")) for x in X], Y)
    assert (data.channels, data.rate, data.X.tolist()) == (tuple("abc"), 10, X.tolist())


def test_new_data_is_read_like_a_models():
    model = fit_dataset(DTWNeighborClassifier(), Dataset(X, Y, channels="x,y,z", rate=50))
    save("new.csv", X[1, ::-1].repeat(2, axis=1), channels="zyx", rate=100)
    data = Dataset.read("new.csv", like=model)
    assert (data.channels, data.rate, data.X.shape) == (("x", "y", "z"), 50, (1, 3, 20))
    assert model.predict(data.X).tolist() == ["wave"]


def test_a_users_text_stays_text_in_a_notebook():
    page = Dataset(X, ["<b>$1", "a&b"] * 6, channels=["<i>", "y", "z"])._repr_html_()
    assert "&lt;b&gt;$1" in page
    assert "<b>" not in page
    assert "<i>" not in page


def test_folds_keep_groups_and_copies_together():
    groups = np.arange(12) // 4
    folds = Dataset(X, Y, groups).splits()
    assert [set(groups[test]) for _, test in folds] == [{0}, {1}, {2}]
    assert cross_val_score(DTWNeighborClassifier(), X, Y, cv=folds).tolist() == [1, 1, 1]
    with pytest.warns(UserWarning, match="12 copies"):
        folds = Dataset(np.vstack([X, X]), Y + Y).splits(3)
    assert all(set(train % 12).isdisjoint(test % 12) for train, test in folds)


def test_windows_that_overlap_a_test_window_are_not_trained_on():
    counts = np.arange(400.0)[np.newaxis] + np.random.default_rng(0).uniform(0, 0.9, 400)
    save("day.csv", counts, "x", label=np.repeat(["a", "b"], 200))
    data = Dataset.read("day.csv", cut=20, hop=5, channels="x")
    for train, test in data.splits(4, by="time"):
        assert set(data.X[train].ravel()).isdisjoint(data.X[test].ravel())


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Dataset(X, Y[1:]), "12 series, but y has 11"),
        (lambda: Dataset(X, Y, groups=[1, 2]), "groups has 2"),
        (lambda: Dataset(X, Y, channels=["x", "x", "y"]), "3 channels of X once each"),
        (lambda: Dataset(X, Y, rate=0), "rate must be"),
        (lambda: Dataset(X, Y).splits(1), "cv must be"),
        (lambda: Dataset(X, Y).splits(by="person"), "by must be"),
        (lambda: Dataset(X, Y).splits(by="group"), "by='group' needs several groups"),
        (lambda: Dataset.read("data", lable_column="y"), "did you mean label_column"),
        (lambda: fit_dataset(DTWNeighborClassifier(), X), "data must be a Dataset"),
        (lambda: fit_dataset(DTWNeighborClassifier(), Dataset(X)), "no labels; pass them as y"),
        (lambda: fit_dataset(DTWNeighborClassifier, Dataset(X, Y)), "estimator must be"),
        (lambda: fit_dataset(DTWNeighborClassifier(), Dataset(X, Y), "due"), "board must be"),
    ],
)
def test_a_mistake_is_named(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()


def test_channels_that_have_names_are_picked_by_them():
    frames = [pd.DataFrame(x.T, columns=list("xyz")) for x in X]
    assert Dataset(frames, Y, channels=["z", "x"]).X.tolist() == X[:, [2, 0]].tolist()
    assert Dataset(frames, Y, channels=list("abc")).X.tolist() == X.tolist()
    with pytest.raises(ValueError, match="channels='w' names no column"):
        Dataset(frames, Y, channels=list("xyw"))


def test_labels_that_are_read_for_a_model_are_of_its_type():
    model = fit_dataset(DTWNeighborClassifier(), Dataset(X, [2, 10] * 6, channels="x,y,z"))
    save("new.csv", X[1], label=10)
    data = Dataset.read("new.csv", like=model)
    assert model.score(data.X, data.y) == 1


def test_days_are_groups():
    days = pd.date_range("2024-03-01", periods=3).repeat(4)
    assert [len(test) for _, test in Dataset(X, Y, days).splits()] == [4, 4, 4]
