"""aeon's own checks, its registry, and the private hooks of aeon that we replace."""

import inspect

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
from aeon_lvq._validation.hooks import require_hooks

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
def test_a_hook_that_aeon_does_not_call_is_an_error(base):
    class Renamed(base):
        def predict(self, X):
            return self._predict(BaseCollectionEstimator._preprocess_collection(self, X))

    require_hooks(base, INPUT_HOOK)
    with pytest.raises(ImportError, match=r"Renamed\.predict does not call _preprocess.*infinity"):
        require_hooks(Renamed, INPUT_HOOK)


def test_aeons_other_containers_give_the_same_distances():
    X, y = oracles.bumps(channels=2)
    model = aeon_lvq.KMeansDBAClassifier().fit(X, pd.Series(y))
    for kind in ("np-list", "df-list", "pd-multiindex"):
        converted = convert_collection(X, kind)
        np.testing.assert_array_equal(
            model.prototype_distances(converted), model.prototype_distances(X)
        )
