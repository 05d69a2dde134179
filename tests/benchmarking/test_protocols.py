import numpy as np
import pytest
from aeon.benchmarking.resampling import stratified_resample_data

from aeon_lvq.benchmarking._datasets import Dataset
from aeon_lvq.benchmarking._protocols import Protocol, stratified_folds


@pytest.mark.parametrize("sizes", [(50, 23), (3, 4, 1, 9), (100, 1)])
def test_folds_partition_the_cases_and_spread_each_class(sizes):
    y = np.random.default_rng(0).permutation(np.repeat(np.arange(len(sizes)), sizes))
    folds = stratified_folds(y, 10, seed=0)
    assert sorted(np.concatenate([test for _, test in folds])) == list(range(len(y)))
    assert all(sorted([*train, *test]) == list(range(len(y))) for train, test in folds)
    counts = np.array([np.bincount(y[test], minlength=len(sizes)) for _, test in folds])
    assert np.ptp(counts, axis=0).max() <= 1
    assert np.ptp(counts.sum(axis=1)) <= 1


def test_folds_never_change_since_stored_results_depend_on_them():
    # RandomState(0).permutation(6) is 5, 2, 1, 3, 0, 4: class a is dealt as 2, 1, 0.
    folds = stratified_folds(np.array(list("aaabbb")), 3, seed=0)
    assert [test.tolist() for _, test in folds] == [[2, 5], [1, 3], [0, 4]]


def test_resamples_are_aeons_and_start_with_the_archives_split():
    X, y = np.arange(30.0).reshape(30, 1, 1), np.array(list("abc") * 10)
    _, splits = Protocol("resamples", 10, 3, 0).divide(Dataset("D", X, y, 12))
    assert splits[0][0].tolist() == list(range(12))
    train, _, test, _ = stratified_resample_data(X[:12], y[:12], X[12:], y[12:], random_state=2)
    assert [part.tolist() for part in splits[2]] == [train.ravel().tolist(), test.ravel().tolist()]


@pytest.mark.parametrize("labels", ["abcabc" + "abab", "ababab" + "abcc", "abcabc" + "a"])
def test_resamples_keep_the_class_sizes_of_parts_that_lack_a_class(labels):
    y = np.array(list(labels))
    _, splits = Protocol("resamples", 10, 6, 0).divide(Dataset("D", np.ones((len(y), 1, 1)), y, 6))
    for train, test in splits:
        assert sorted([*train, *test]) == list(range(len(y)))
        assert sorted(y[train]) == sorted(y[:6])
    assert len({frozenset(train) for train, _ in splits}) > 1
