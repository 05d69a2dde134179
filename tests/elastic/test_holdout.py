"""Which series are held out together."""

import numpy as np
import oracles
import pytest
from sklearn.metrics import log_loss

from aeon_lvq import ElasticLVQClassifier
from aeon_lvq._elastic.holdout import assign_folds, training_parts, twin_groups


@pytest.mark.parametrize(
    ("largest", "count", "held"), [(60, 3, 92), (3000, 2, 1500), (6000, 1, 1500)]
)
def test_folds_are_stratified_and_leave_every_class_to_train_on(largest, count, held):
    y = np.repeat(np.arange(4), [1, 2, 30, largest])
    folds = assign_folds(y, np.arange(len(y)), np.random.default_rng(0))
    parts = list(training_parts(folds))
    assert (len(parts), (folds >= 0).sum()) == (count, held)
    for _, seen in parts:
        assert (np.bincount(y[seen]) >= [1, 1, 20, 2 * largest // 3]).all()


@pytest.mark.parametrize("noise", [0, 0.05])
def test_shuffled_copies_are_found_and_stay_in_one_fold(noise):
    rng = np.random.default_rng(0)
    originals = rng.permutation(np.arange(60).repeat(rng.integers(2, 6, 60)))
    rows = rng.normal(size=(60, 30))[originals] + noise * rng.normal(size=(len(originals), 30))
    groups = twin_groups([rows.astype("f4")], originals % 3)
    np.testing.assert_array_equal(groups[:, None] == groups, originals[:, None] == originals)
    folds = assign_folds(originals % 3, groups, rng)
    assert all(len(set(folds[originals == k])) == 1 for k in range(60))


def test_only_a_class_that_was_copied_is_grouped():
    rows = np.random.default_rng(0).normal(size=(40, 30))
    # Class 0 has one chance pair, and class 1 was oversampled.
    cases = np.concatenate([[0], np.arange(30), np.tile(np.arange(30, 40), 3)])
    groups = twin_groups([rows[cases]], (cases >= 30).astype(int))
    assert (len(set(groups[cases < 30])), len(set(groups[cases >= 30]))) == (31, 10)


def test_a_chain_of_windows_leaves_each_class_two_groups():
    # Each class drifts along a line of its own.
    rows = np.eye(2).repeat(12, axis=0) * np.tile(np.arange(100.0, 112), 2)[:, np.newaxis]
    y = np.arange(2).repeat(12)
    groups = twin_groups([rows], y)
    assert np.bincount(groups).max() == 6
    assert (assign_folds(y, groups, np.random.default_rng(0)) >= 0).all()


def test_copies_do_not_make_a_model_sure_of_noise():
    rng = np.random.default_rng(0)
    X, y = oracles.bumps(380, 40, noise=0.5)[0], rng.integers(2, size=380)
    copies = X[:80].repeat(3, axis=0) + rng.normal(0, 0.01, (240, 1, 40))
    order = rng.permutation(240)
    model = ElasticLVQClassifier(random_state=0).fit(copies[order], y[:80].repeat(3)[order])
    assert log_loss(y[80:], model.predict_proba(X[80:])) < np.log(2) + 0.15
