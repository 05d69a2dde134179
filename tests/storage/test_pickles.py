import copy
import pickle
import re
import threading

import joblib
import numpy as np
import pytest
from saved_models import ESTIMATORS, only_pickled, trained_models, waves

import aeon_lvq
from aeon_lvq import AsymmetricGLVQClassifier, KMeansDBAClassifier, save_model

X, y = waves(18, 0)


@pytest.fixture(scope="module")
def models():
    return trained_models()


def test_no_pickle_names_a_module_that_may_move(models):
    unfitted = [getattr(aeon_lvq, name)() for name in ESTIMATORS]
    reset = copy.copy(models["glvq"]).reset()
    content = pickle.dumps([models, only_pickled(), unfitted, reset], protocol=2)
    named = set(re.findall(rb"c(aeon_lvq[\w.]*)\n", content))
    assert named == {b"aeon_lvq", b"aeon_lvq.io._models.values"}


def test_a_pickle_is_about_as_small_as_a_file(models, tmp_path):
    for name, model in models.items():
        save_model(model, tmp_path / name)
        # NumPy pickles a RandomState at twice its size.
        spare = 600 + len(pickle.dumps(getattr(model, "random_state", None)))
        assert len(pickle.dumps(model)) < (tmp_path / name).stat().st_size + spare


def test_arrays_may_be_mapped_into_memory(models, tmp_path):
    joblib.dump(models, tmp_path / "models")
    for name, model in joblib.load(tmp_path / "models", mmap_mode="r").items():
        np.testing.assert_array_equal(model.predict_proba(X), models[name].predict_proba(X))


class Guarded(AsymmetricGLVQClassifier):
    def __getstate__(self):
        return {key: value for key, value in super().__getstate__().items() if key != "lock"}

    def __setstate__(self, state):
        vars(self).update(state, lock=threading.Lock())


@pytest.mark.parametrize("twin", [copy.deepcopy, lambda model: pickle.loads(pickle.dumps(model))])
def test_what_users_add_or_change_is_kept(twin):
    model = Guarded(max_epochs=2).fit(X, y)
    model.lock, model.notes, model.history_["mine"] = threading.Lock(), [model], "kept"
    other = twin(model)
    assert other.notes[0] is other
    assert other.history_["mine"] == "kept"
    assert not np.shares_memory(other.prototypes_, model.prototypes_)
    np.testing.assert_array_equal(other.predict_proba(X), model.predict_proba(X))

    renamed = KMeansDBAClassifier().fit(X, y)
    renamed.classes_ = np.array(["c", "b", "a"])
    np.testing.assert_array_equal(twin(renamed).predict(X), renamed.predict(X))


def test_a_shallow_copy_shares_what_was_learned(models):
    assert copy.copy(models["elastic"])._model is models["elastic"]._model


def test_a_newer_pickle_asks_for_an_upgrade(models):
    rebuild, (name, version, tree), _ = models["glvq"].__reduce_ex__(4)
    with pytest.raises(ValueError, match="upgrade aeon-lvq"):
        rebuild(name, version + 1, tree)
