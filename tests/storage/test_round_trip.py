import copy
import dataclasses
import errno
import os
import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from saved_models import ESTIMATORS, NAMES, attract, outputs, stream_on, trained_models, waves
from sklearn.exceptions import NotFittedError

import aeon_lvq
from aeon_lvq import (
    AsymmetricGLVQClassifier,
    AsymmetricLVQClassifier,
    ElasticLVQClassifier,
    KMeansDBAClassifier,
    load_model,
    save_model,
)
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._storage.container import unpack

X, y = waves(18, 0)
NEW = waves(6, 1, unequal=True)[0]


def assert_same(a, b, place="model"):
    """Equal, and of equal types, at every depth."""
    if isinstance(a, np.random.RandomState):
        a, b = a.get_state(legacy=False), b.get_state(legacy=False)
    elif isinstance(a, np.random.Generator):
        a, b = a.bit_generator.state, b.bit_generator.state
    elif dataclasses.is_dataclass(a):
        assert type(a) is type(b), place
        a, b = ({f.name: getattr(x, f.name) for f in dataclasses.fields(x)} for x in (a, b))
    assert type(a) is type(b) or place.endswith(".window"), place
    if isinstance(a, dict):
        assert_same(sorted(a, key=repr), sorted(b, key=repr), place)
        for key in a:
            assert_same(a[key], b[key], f"{place}.{key}")
    elif isinstance(a, list | tuple) or getattr(a, "dtype", None) == np.dtype(object):
        assert len(a) == len(b), place
        for first, second in zip(a, b, strict=True):
            assert_same(first, second, place)
    else:
        np.testing.assert_array_equal(a, b, err_msg=place, strict=isinstance(a, np.ndarray))


@pytest.fixture(scope="module")
def models():
    return trained_models()


@pytest.fixture
def path(tmp_path):
    return tmp_path / "model.lvq"


@pytest.fixture
def reloaded(path):
    def reload(model):
        save_model(model, path)
        return load_model(path)

    return reload


def test_every_estimator_is_among_the_models(models):
    assert {type(model).__name__ for model in models.values()} == set(ESTIMATORS)
    assert list(models) == NAMES


@pytest.mark.parametrize("name", NAMES)
@pytest.mark.parametrize("through", ["file", "pickle"])
def test_a_loaded_model_is_the_same_and_stays_so_in_a_stream(models, name, through, reloaded):
    model = copy.copy(models[name])
    # A dictionary of counts by label has no entry for a new class.
    for new_class in (False, name != "glvq"):
        loaded = reloaded(model) if through == "file" else pickle.loads(pickle.dumps(model))
        assert type(loaded) is type(model)
        assert_same(vars(model), vars(loaded))
        assert_same(outputs(model, NEW), outputs(loaded, NEW))
        assert_same(*(vars(stream_on(each, NEW, new_class)) for each in (model, loaded)))


@pytest.mark.parametrize("name", ESTIMATORS)
@pytest.mark.parametrize(
    "series",
    [X * 1e139, X * 1e-139, X + 1e12, X * [[0], [1e-9]] + 7, X * 0, X[:, :1, :1]],
    ids=["huge", "tiny", "offset", "dead channel", "constant", "one point"],
)
def test_the_limits_admit_extreme_models(name, series, reloaded):
    model = getattr(aeon_lvq, name)()
    model.set_params(**{key: 2 for key in ("max_epochs", "max_iter") if hasattr(model, key)})
    model = stream_on(model.fit(series, y), series[:4])
    assert_same(model.predict_proba(series), reloaded(model).predict_proba(series))


@pytest.mark.parametrize(
    "classes",
    [
        np.array([-1, 0, 2**62]),
        np.array([0, 1, 255], np.uint8),
        np.array([-1, 1, 2], np.float32),
        np.array([False, True, True]),
        np.array(["", "=1+1", "猫\n🐈"], "U40"),
        np.array(["007", "7", "a\0b"], object),
    ],
    ids=lambda classes: str(classes.dtype),
)
def test_labels_keep_their_type(classes, reloaded):
    model = KMeansDBAClassifier().fit(X, np.resize(classes, len(X)))
    assert_same(model.predict(X), reloaded(model).predict(X))


def used(generator):
    generator.normal()
    return generator


@pytest.mark.parametrize(
    "value",
    [
        (0.5, 1, None, float("inf"), float("nan"), 10**30),
        [[1.5, 2], ("array", {"array": "<f8", "shape": []})],
        {1: 2, "1": (3,), False: [X[0]], np.str_("a"): np.float32(0.1), np.int8(5): np.True_},
        np.asfortranarray(X[::2]),
        np.array([X[0], X[1, :, :5], None], object),
        np.zeros((0, 3), np.float16),
        np.str_(""),
        used(np.random.RandomState(1)),
        used(np.random.RandomState(np.random.PCG64(1))),
        *(
            used(np.random.Generator(getattr(np.random, name)(1)))
            for name in ("MT19937", "PCG64", "PCG64DXSM", "Philox", "SFC64")
        ),
    ],
    ids=lambda value: type(value).__name__,
)
def test_arguments_keep_their_types(models, value, reloaded):
    model = copy.copy(models["glvq"])
    model.init = value
    assert_same(value, reloaded(model).init)


def test_other_arguments_become_plain_ones_that_train_alike(reloaded):
    start = pd.DataFrame(X[:3, 0].astype(">f8"))
    model = AsymmetricGLVQClassifier(init=start, window=Fraction(1, 4), max_epochs=2)
    model.set_params(random_state=0).fit(X[:, 0], y)
    assert_same(model.prototypes_, reloaded(model).fit(X[:, 0], y).prototypes_)


def test_a_function_as_force_predicts_but_trains_only_once_it_is_given_back(reloaded):
    model = AsymmetricLVQClassifier(attract, max_epochs=2, random_state=0).fit(X, y)
    with pytest.warns(UserWarning, match="force is a function"):
        loaded = pickle.loads(pickle.dumps(reloaded(reloaded(model))))
    for train in (loaded.partial_fit, loaded.clone().fit):
        with pytest.raises(ValueError, match=r"'attract'.*model\.force"):
            train(X, y)
    assert_same(outputs(model, NEW), outputs(loaded, NEW))
    loaded.force = attract
    assert_same(model.partial_fit(X, y).prototypes_, loaded.partial_fit(X, y).prototypes_)


def test_elastic_tables_are_stored_narrow(models, path):
    save_model(models["elastic"], path)
    shape = unpack(path)[0]["state"]["views"]["shape"]
    assert shape["prototypes"].dtype == shape["relevances"].dtype == np.int8


def test_the_signal_is_kept_until_the_next_fit(models, reloaded):
    model = copy.copy(models["kmeans"])
    model._signal = InputMetadata(("x", "猫"), np.float32(12.5), np.int64(8))
    for loaded in (reloaded(model), pickle.loads(pickle.dumps(model))):
        assert loaded._signal == InputMetadata(("x", "猫"), 12.5, 8)
        assert loaded.fit(X, np.arange(18) % 2)._signal == InputMetadata()
    model._signal = InputMetadata(("x",))
    with pytest.raises(ValueError, match=r"signal\.channels must name each channel"):
        reloaded(model)


def test_what_cannot_be_saved_writes_nothing(models, path):
    class Subclass(KMeansDBAClassifier):
        pass

    odd, broken = copy.copy(models["glvq"]), copy.deepcopy(models["neighbor"])
    odd.init = {1, 2}
    broken.prototypes_[0, 0, 0] = np.nan
    for model, error, message in [
        (ElasticLVQClassifier(), NotFittedError, "fit"),
        (Subclass().fit(X, y), TypeError, "not a Subclass"),
        (None, TypeError, "own estimators"),
        ("model.lvq", TypeError, "model comes first"),
        (odd, TypeError, "init: a value of type set"),
        (broken, ValueError, "would not load"),
    ]:
        with pytest.raises(error, match=message):
            save_model(model, path)
    assert not list(path.parent.iterdir())


def assert_save_fails_harmlessly(model, path, code):
    before = path.read_bytes()
    with pytest.raises(OSError, match=r"model\.lvq") as caught:
        save_model(model, path)
    assert caught.value.errno == code
    assert path.read_bytes() == before
    assert list(path.parent.iterdir()) == [path]


def test_a_disk_that_fills_while_writing_leaves_the_old_file_whole(models, path):
    resource = pytest.importorskip("resource")
    save_model(models["slvq"], path)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (4096, limits[1]))
    try:
        assert_save_fails_harmlessly(models["elastic"], path, errno.EFBIG)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)


def test_a_disk_that_is_found_full_on_flushing_leaves_the_old_file_whole(models, path, monkeypatch):
    def full(descriptor):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    save_model(models["slvq"], path)
    monkeypatch.setattr(os, "fsync", full)
    assert_save_fails_harmlessly(models["elastic"], path, errno.ENOSPC)
