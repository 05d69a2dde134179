"""Folds and scores for a detector, and what a few examples gain."""

import numpy as np
import pytest

from aeon_lvq._evaluation.adaptation import SeriesAdaptation
from aeon_lvq._evaluation.alarm_scores import AlarmScore, guess_normal
from aeon_lvq._evaluation.folds import RecordingKFold
from aeon_lvq._evaluation.stretches import Origins

# One recording, in windows that overlap by half.
STARTS = 5 * np.arange(12)
WINDOWS = Origins(np.zeros(12, int), np.zeros(12, int), STARTS, STARTS + 10)


def test_a_detectors_folds_are_consecutive_and_train_on_no_anomaly_or_shared_point():
    folds, unit = RecordingKFold(3).split_normal(np.arange(12) < 9, WINDOWS)
    assert unit == "stretch of time"
    assert [fold.test.tolist() for fold in folds] == [[0, 1, 2, 9], [3, 4, 5, 10], [6, 7, 8, 11]]
    assert [fold.train.tolist() for fold in folds] == [[4, 5, 6, 7], [0, 1, 7, 8], [0, 1, 2, 3, 4]]


def test_a_detectors_folds_hold_out_whole_machines():
    machines = np.repeat(["a", "b", "worn"], 4)
    origins = WINDOWS._replace(recordings=np.arange(12), groups=machines)
    folds, unit = RecordingKFold(5).split_normal(machines != "worn", origins)
    assert unit == "group"
    assert [set(machines[fold.test]) for fold in folds] == [{"a", "worn"}, {"b"}]
    assert [set(machines[fold.train]) for fold in folds] == [{"b"}, {"a"}]


def test_alarms_are_counted():
    scores, is_normal = np.array([0.5, 1, 2, 1.5, 3]), np.arange(5) < 3
    assert AlarmScore.of(scores, is_normal) == (3, 1, 2, 2, pytest.approx(5 / 6))
    assert AlarmScore.of(scores[:3], is_normal[:3]) == (3, 1, 0, 0, None)


@pytest.mark.parametrize(
    ("labels", "normal"),
    [(["OK", "worn"], ["OK"]), ([0, 1], [0]), (["0", "1", "2"], []), (["day1"], []), ([], [])],
)
def test_the_label_of_normal_running_is_guessed_only_by_its_name(labels, normal):
    assert guess_normal(labels) == normal


def test_no_example_and_no_window_that_overlaps_one_is_scored():
    class Spy:
        classes_, shown = np.array(["a"]), []

        def adapt(self, X, y):
            self.shown.append(X.ravel().tolist())
            return self

        def predict(self, X):
            self.shown.append(X.ravel().tolist())
            return np.full(len(X), "a")

    adaptation = SeriesAdaptation(
        np.arange(12.0).reshape(12, 1, 1), np.repeat(["a", "new"], [9, 3]), WINDOWS
    )
    adaptation.add(Spy(), np.arange(12))
    assert Spy.shown == [[0, 2, 4], *[[6, 7, 8, 9, 10, 11]] * 2]
    assert (adaptation.examples, adaptation.n_scored, adaptation.right_after) == ([3], 6, 3)
