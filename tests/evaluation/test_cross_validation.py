"""Folds and scores from Python, with no command line."""

import subprocess
import sys

import numpy as np
import pytest
from streams import stream

from aeon_lvq import DTWNeighborClassifier, EventSpotter, KMeansDBAClassifier
from aeon_lvq._evaluation.cross_validation import (
    cross_val_predict,
    cross_validate_groups,
    cross_validate_spotter,
    evaluate_spotter,
    fit_annotated,
)
from aeon_lvq._evaluation.event_scores import total_score
from aeon_lvq._evaluation.folds import RecordingKFold
from aeon_lvq._evaluation.series_scores import HeldOut, score_classes, score_clusters
from aeon_lvq._evaluation.stretches import Origins
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq.io import Recording

# Six recordings of two runs, and two series in each run.
RECORDINGS, RUNS = np.arange(24) // 4, np.arange(24) // 2
Y, STARTS = RUNS % 2, np.arange(24) % 4 * 5
ORIGINS = Origins(RECORDINGS, RUNS, STARTS, STARTS + 5)
PEOPLE = np.repeat(["ann", "bo", "cy"], 8)
VALUES, EVENTS = stream(12, seed=0)


def new_spotter():
    return EventSpotter(KMeansDBAClassifier(window=0), window=24, penalty=2, random_state=0)


@pytest.mark.parametrize(
    ("by", "groups", "unit", "units"),
    [
        (None, None, "recording", RECORDINGS),
        ("run", None, "run", RUNS),
        (None, PEOPLE, "group", PEOPLE),
        ("recording", PEOPLE, "recording", RECORDINGS),
    ],
)
def test_each_series_is_tested_once_and_no_unit_is_divided(by, groups, unit, units):
    folds, found = RecordingKFold(3, by).split_series(Y, ORIGINS._replace(groups=groups))
    assert found == unit
    assert sorted(np.concatenate([fold.test for fold in folds])) == list(range(24))
    for train, test in folds:
        assert set(units[test]).isdisjoint(units[train])
        assert len(train) + len(test) == 24


def test_with_few_groups_each_is_a_fold():
    folds, _ = RecordingKFold(5).split_series(Y, ORIGINS._replace(groups=PEOPLE))
    assert [set(PEOPLE[fold.test]) for fold in folds] == [{"ann"}, {"bo"}, {"cy"}]


def test_groups_that_are_the_classes_cannot_be_held_out():
    origins = ORIGINS._replace(groups=Y.astype(str))
    with pytest.warns(UserWarning, match="no class occurs in two"):
        assert RecordingKFold(3).split_series(Y, origins)[1] == "recording"
    with pytest.raises(ValueError, match="no class occurs in two"):
        RecordingKFold(3, "group").split_series(Y, origins)


def test_a_copy_in_another_group_is_not_trained_on():
    origins = ORIGINS._replace(recordings=np.where(RECORDINGS == 5, 0, RECORDINGS), groups=PEOPLE)
    folds, _ = RecordingKFold(3).split_series(Y, origins)
    assert [set(RECORDINGS[fold.train]) for fold in folds] == [{2, 3, 4}, {0, 1, 4, 5}, {1, 2, 3}]


def test_windows_that_overlap_a_held_out_stretch_are_not_trained_on():
    y, starts = np.arange(24) // 12, np.arange(24) % 12 * 5
    with pytest.warns(UserWarning, match="stretches of time"):
        folds, _ = RecordingKFold(3).split_series(
            y, Origins(y, y, starts, starts + 10), are_windows=True
        )
    assert folds[1].test.tolist() == [4, 5, 6, 7, 16, 17, 18, 19]
    assert folds[1].train.tolist() == [0, 1, 2, 9, 10, 11, 12, 13, 14, 21, 22, 23]


def test_too_few_recordings_give_way_to_runs_except_for_windows():
    one = Origins(np.zeros(24, int), RUNS, 5 * np.arange(24), 5 * np.arange(1, 25))
    with pytest.warns(UserWarning, match="too few recordings for cv=3"):
        assert RecordingKFold(3).split_series(Y, one)[1] == "run"
    with pytest.raises(ValueError, match=r"other data; by='time' holds out.*by='run' holds out"):
        RecordingKFold(3).split_series(Y, one, are_windows=True)


def test_held_out_predictions_and_their_score():
    X = Y[:, np.newaxis] + np.random.default_rng(0).normal(0, 0.1, (24, 5))
    X[0] += 2
    folds, _ = RecordingKFold(3).split_series(Y, ORIGINS._replace(groups=PEOPLE))
    predictions = cross_val_predict(DTWNeighborClassifier(), X, Y, folds)
    score = score_classes(Y.astype(float).astype(str), predictions, np.array([0, 1]))
    assert (score.counts[0, 1], score.unknown, score.accuracy) == (1, [], 23 / 24)
    assert score_clusters(Y, 1 - Y).adjusted_rand_index == 1
    results = cross_validate_groups(DTWNeighborClassifier(), X, Y, PEOPLE, folds)
    assert {name: each.accuracy for name, each in results.items()} == {
        "ann": 7 / 8,
        "bo": 1,
        "cy": 1,
    }


def test_the_balanced_accuracy_weighs_the_classes_alike():
    held_out = HeldOut(np.array(list("aaab")), np.array(list("aaaa")), np.array([1, 1, 0.5, 0.5]))
    assert (held_out.accuracy, held_out.balanced_accuracy, held_out.confidence) == (0.75, 0.5, 0.75)


def test_one_recording_and_its_copy_are_split_in_time_between_events():
    data = [AnnotatedRecording(Recording(VALUES), EVENTS)] * 2
    folds, unit = RecordingKFold(2).split_recordings(data)
    assert (len(folds), unit) == (2, "stretch of time")
    counts = total_score(cross_validate_spotter(new_spotter(), folds).values()).counts
    assert counts.found.total() + counts.missed.total() == len(EVENTS)
    assert counts.n_points == VALUES.shape[1]


def test_a_clip_shorter_than_the_window_is_padded_wherever_it_is_scored():
    spotter = fit_annotated(new_spotter(), [AnnotatedRecording(Recording(VALUES), EVENTS)])
    assert spotter.unit is None
    start, _, label = min(EVENTS, key=lambda event: event[1] - event[0])
    clip = Recording(VALUES[:, start : start + 23])
    score = evaluate_spotter(spotter, [AnnotatedRecording(clip, [(0, 23, label)], True)])
    assert score.counts.f1 == spotter.score(clip, label) == 1


def test_the_layer_does_not_need_click():
    code = (
        "import sys; sys.modules['click'] = None; "
        "from aeon_lvq._evaluation import cross_validation, folds, series_scores"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
