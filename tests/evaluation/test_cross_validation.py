"""Folds and scores from Python, with no command line."""

import subprocess
import sys

import numpy as np
import pytest
from streams import stream

from aeon_lvq import DTWNeighborClassifier, EventSpotter, KMeansDBAClassifier
from aeon_lvq._evaluation.cross_validation import (
    cross_val_predict,
    cross_validate_spotter,
    evaluate_spotter,
    fit_annotated,
)
from aeon_lvq._evaluation.folds import RecordingKFold
from aeon_lvq._evaluation.series_scores import score_classes, score_clusters
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq.io import Recording

# Six recordings of two runs, and two series in each run.
RECORDINGS, RUNS = np.arange(24) // 4, np.arange(24) // 2
Y = RUNS % 2
VALUES, EVENTS = stream(12, seed=0)


def new_spotter():
    return EventSpotter(KMeansDBAClassifier(window=0), window=24, penalty=2, random_state=0)


@pytest.mark.parametrize(("by", "groups"), [(None, RECORDINGS), ("run", RUNS)])
def test_each_series_is_tested_once_and_no_group_is_divided(by, groups):
    folds, unit = RecordingKFold(3, by).split_series(Y, RECORDINGS, RUNS)
    assert unit == (by or "recording")
    assert sorted(np.concatenate(folds)) == list(range(24))
    for test in folds:
        assert set(groups[test]).isdisjoint(np.delete(groups, test))


def test_too_few_recordings_give_way_to_runs_except_for_windows():
    one = np.zeros(24, int)
    with pytest.warns(UserWarning, match="too few recordings for n_splits=3"):
        assert RecordingKFold(3).split_series(Y, one, RUNS)[1] == "run"
    with pytest.raises(ValueError, match="other data; by='run' holds out"):
        RecordingKFold(3).split_series(Y, one, RUNS, are_windows=True)


def test_held_out_predictions_and_their_score():
    X = Y[:, np.newaxis] + np.random.default_rng(0).normal(0, 0.1, (24, 5))
    X[0] += 2
    folds, _ = RecordingKFold(3).split_series(Y, RECORDINGS, RUNS)
    predictions = cross_val_predict(DTWNeighborClassifier(), X, Y, folds)
    score = score_classes(Y.astype(float).astype(str), predictions, np.array([0, 1]))
    assert (score.counts[0, 1], score.unknown, score.accuracy) == (1, [], 23 / 24)
    assert score_clusters(Y, 1 - Y).adjusted_rand_index == 1


def test_one_recording_is_split_in_time_between_its_events():
    folds, unit = RecordingKFold(3).split_recordings(
        [AnnotatedRecording(Recording(VALUES), EVENTS)]
    )
    assert (len(folds), unit) == (3, "stretch of time")
    counts = cross_validate_spotter(new_spotter(), folds)
    assert counts.found.total() + counts.missed.total() == len(EVENTS)
    assert counts.n_points == VALUES.shape[1]


def test_a_clip_shorter_than_the_window_is_found_only_when_padded():
    spotter = fit_annotated(new_spotter(), [AnnotatedRecording(Recording(VALUES), EVENTS)])
    assert spotter.unit is None
    start, _, label = min(EVENTS, key=lambda event: event[1] - event[0])
    clip = Recording(VALUES[:, start : start + 23])
    assert evaluate_spotter(spotter, [AnnotatedRecording(clip, [(0, 23, label)], True)]).f1 == 1
    with pytest.warns(UserWarning, match="shorter than the window"):
        assert spotter.score(clip, label) == 0


def test_the_layer_does_not_need_click():
    code = (
        "import sys; sys.modules['click'] = None; "
        "from aeon_lvq._evaluation import cross_validation, folds, series_scores"
    )
    subprocess.run([sys.executable, "-c", code], check=True)
