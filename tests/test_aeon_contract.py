"""aeon's own checks, its registry, and the private hooks of aeon that we replace."""

import inspect
import subprocess
import sys
from pathlib import Path

import numpy as np
import oracles
import pandas as pd
import pytest
import saved_models
from aeon.base import BaseCollectionEstimator
from aeon.classification import BaseClassifier, DummyClassifier
from aeon.clustering import BaseClusterer
from aeon.testing.estimator_checking import parametrize_with_checks
from aeon.utils.conversion import convert_collection

import aeon_lvq
from aeon_lvq._base import INPUT_HOOK
from aeon_lvq._validation.hooks import reaches_hooks

ESTIMATORS = [getattr(aeon_lvq, name) for name in saved_models.ESTIMATORS]
ESTIMATORS.append(aeon_lvq.PrototypeAnomalyDetector)


@parametrize_with_checks(ESTIMATORS)
def test_aeon_checks(check):
    check()


def test_register_lists_every_estimator_under_its_tags():
    from aeon.utils.discovery import all_estimators

    aeon_lvq.register()
    aeon_lvq.register()
    listed = [kind for _, kind in all_estimators(tag_filter={"capability:unequal_length": True})]
    assert [listed.count(kind) for kind in ESTIMATORS] == [1] * len(ESTIMATORS)


def test_the_private_hooks_are_as_we_expect():
    def names(method):
        return list(inspect.signature(method).parameters)

    assert names(BaseCollectionEstimator._preprocess_collection) == ["self", "X", "store_metadata"]
    assert names(BaseCollectionEstimator._check_shape) == ["self", "X"]
    assert names(BaseClassifier._check_y)[:3] == ["self", "y", "n_cases"]
    for unequal in (False, True):
        X, y = oracles.bumps(channels=2, unequal=unequal)
        ours = aeon_lvq.DTWNeighborClassifier().fit(X, y)
        assert ours.metadata_ == DummyClassifier().fit(X, y).metadata_


@pytest.mark.parametrize("base", [BaseClassifier, BaseClusterer])
def test_a_hook_that_aeon_does_not_call_is_noticed(base):
    class Renamed(base):
        def predict(self, X):
            return self._predict(BaseCollectionEstimator._preprocess_collection(self, X))

    assert reaches_hooks(base, INPUT_HOOK)
    assert not reaches_hooks(Renamed, INPUT_HOOK)


@pytest.mark.slow
def test_the_same_answers_and_errors_under_an_aeon_that_has_renamed_its_private_methods():
    script = Path(__file__).with_name("renamed_aeon.py")
    same, renamed = (
        subprocess.check_output([sys.executable, script, *flag], text=True).splitlines()
        for flag in ([], ["rename"])
    )
    assert (same[0], renamed[0]) == ("hooked: True", "hooked: False")
    assert renamed[1:] == same[1:]
    assert sum("infinite" in line for line in renamed) == 8


def test_aeons_other_containers_give_the_same_distances():
    X, y = oracles.bumps(channels=2)
    model = aeon_lvq.KMeansDBAClassifier().fit(X, pd.Series(y))
    for kind in ("np-list", "df-list", "pd-multiindex"):
        converted = convert_collection(X, kind)
        np.testing.assert_array_equal(
            model.prototype_distances(converted), model.prototype_distances(X)
        )
