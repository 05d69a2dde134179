"""Every container gives the answers of the plain array, or says how it was read."""

import pickle
from collections import deque

import numpy as np
import pandas as pd
import pytest
from numba.typed import List

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    NeuralGas,
    load_model,
    save_model,
)
from aeon_lvq._validation.series import as_collection
from aeon_lvq.io import LayoutWarning

pytestmark = pytest.mark.filterwarnings("error::aeon_lvq.io.LayoutWarning")

XYZ = ["x", "y", "z"]
X = np.random.default_rng(0).normal(0, 0.2, (6, 3, 12))
X[0::2, 0] += 2 * np.hanning(12)
X[1::2, 2] += 2 * np.hanning(12)
y = np.resize(["punch", "wave"], 6)
TIMES = pd.date_range("2024-01-01", periods=12, freq="20ms")


def frames(index=None, names=XYZ):
    return [pd.DataFrame(x.T, index, names) for x in X]


def indexed(*levels, times=range(12), names=None):
    index = pd.MultiIndex.from_product([*(levels or [range(6)]), times], names=names)
    return pd.DataFrame(np.hstack(X).T, index, XYZ)


def nested(cell=pd.Series):
    return pd.DataFrame({name: [cell(x[c]) for x in X] for c, name in enumerate(XYZ)})


def mixed(frame):
    """The rows of each series in a random order."""
    return frame.groupby(level=0, sort=False).sample(frac=1, random_state=0)


NAMED = {
    "frames": frames(),
    "frames in other orders": [f[XYZ[::-1]] if k else f for k, f in enumerate(frames())],
    "frames by shuffled time": [f.sample(frac=1, random_state=0) for f in frames(TIMES)],
    "nullable frames": [f.astype("Float64") for f in frames()],
    "frames with a channel a row": [f.T for f in frames()],
    "multiindex": indexed(),
    "unsorted keys": indexed(list("fbdcea")),
    "shuffled times": mixed(indexed()),
    "times as text": mixed(indexed(times=[f"t{k}" for k in range(12)])),
    "dates as text": mixed(indexed(times=[f"2024-01-{k + 1:02}" for k in range(12)])),
    "time by time": indexed().sort_index(level=1),
    "time level first": indexed(names=["case", "time"]).swaplevel().sort_index(),
    "three levels": indexed(["s1", "s2"], range(3)),
    "nested": nested(),
    "nested arrays": nested(np.array),
    "nested by falling time": nested(lambda x: pd.Series(x, TIMES)[::-1]),
}
UNNAMED = {
    "aeon's frames": [pd.DataFrame(x) for x in X],
    "counted points": [pd.DataFrame(x).add_prefix("t") for x in X],
    "numba": List(list(X)),
    "deque": deque(X),
    "pandas series of arrays": pd.Series(list(X)),
}


@pytest.fixture(scope="module")
def model():
    return DTWNeighborClassifier().fit(indexed(), y)


@pytest.mark.parametrize("name", NAMED | UNNAMED)
def test_each_container_is_read_as_the_array(name, model):
    data = (NAMED | UNNAMED)[name]
    fitted = DTWNeighborClassifier().fit(data, y)
    np.testing.assert_array_equal(fitted.prototypes_, X)
    assert fitted._signal.channels == (tuple(XYZ) if name in NAMED else None)
    np.testing.assert_array_equal(model.prototype_distances(data), model.prototype_distances(X))
    assert model.score(data, y) == 1


@pytest.mark.parametrize(
    "backwards",
    [[f[["z", "y", "x"]].assign(note="a") for f in frames()]]
    + [table[["z", "y", "x"]] for table in (indexed(), nested())],
    ids=["frames", "multiindex", "nested"],
)
def test_every_entry_point_matches_channels_by_name(backwards):
    model = ElasticLVQClassifier(max_epochs=2, random_state=0).fit(frames(), y)
    model = pickle.loads(pickle.dumps(model))
    for method in ("predict", "predict_proba", "novelty_score", "prototype_distances"):
        np.testing.assert_array_equal(getattr(model, method)(backwards), getattr(model, method)(X))
    one = backwards[0] if isinstance(backwards, list) else backwards.loc[[0]]
    assert model.predict_one(one) == "punch"
    np.testing.assert_array_equal(model.explain(one).series, X[0])
    for make in (
        lambda: AsymmetricGLVQClassifier(random_state=0),
        lambda: NeuralGas(2, random_state=0),
    ):
        named, plain = make().partial_fit(frames(), y), make().partial_fit(X, y)
        named.partial_fit(backwards, y), plain.partial_fit(X, y)
        if hasattr(named, "classes_"):
            named.partial_fit(one, "punch"), plain.partial_fit(X[0], "punch")
        np.testing.assert_allclose(named.prototypes_, plain.prototypes_)
    np.testing.assert_allclose(named.transform(backwards), plain.transform(X))
    assert named.score(backwards) == pytest.approx(plain.score(X))


def test_a_start_is_matched_by_name():
    start = [f[["z", "y", "x"]] for f in frames()[:2]]
    model = AsymmetricGLVQClassifier(init=start, max_epochs=0).fit(frames(), y)
    np.testing.assert_allclose(model.prototypes_, X[:2], atol=1e-6)


def test_other_names_are_an_error_unless_none_match(model):
    with pytest.raises(ValueError, match="lacks the channel 'z'"):
        model.predict(frames(names=["x", "y", "battery"]))
    with pytest.raises(ValueError, match=r"case 1 of X has .*'w'.*case 0"):
        as_collection([frames()[0], frames(names=["x", "y", "w"])[1]])
    with pytest.warns(LayoutWarning, match="by position") as caught:
        assert model.score(frames(names=["a", "b", "c"]), y) == 1
    assert [each.filename for each in caught] == [__file__]


def test_numbered_columns_are_names_too():
    table = indexed().set_axis(range(3), axis=1)
    assert DTWNeighborClassifier().fit(table, y).score(table[[2, 1, 0]], y) == 1


@pytest.mark.parametrize("clock", [np.arange(12) / 50, TIMES], ids=["seconds", "dates"])
def test_a_column_of_times_is_no_channel(clock, model):
    timed = [f.assign(time=clock)[::-1] for f in frames()]
    with pytest.warns(LayoutWarning, match="'time' of X is taken for the time"):
        np.testing.assert_array_equal(as_collection(timed), X)
    np.testing.assert_array_equal(model.prototype_distances(timed), model.prototype_distances(X))


def test_a_saved_index_is_no_channel():
    with pytest.warns(LayoutWarning, match="Unnamed: 0"):
        found = as_collection([f.reset_index(names="Unnamed: 0") for f in frames()])
    np.testing.assert_array_equal(found, X)


def test_labels_that_are_indexed_by_the_keys_follow_them():
    table, labels = indexed(list("fbdcea")), pd.Series(y, list("fbdcea")).sort_index()
    for model in (
        DTWNeighborClassifier().fit(table, labels),
        AsymmetricGLVQClassifier().partial_fit(table, labels),
    ):
        assert model.score(X, y) == model.score(table, labels) == 1
    assert model.score(indexed([5, 4, 3, 2, 1, 0]), pd.Series(y)) == 1


def test_rows_in_no_order_are_sorted_by_their_keys():
    with pytest.warns(LayoutWarning, match="in the order 0, 1, 2.*sort_index"):
        found = as_collection(indexed().sample(frac=1, random_state=0))
    np.testing.assert_array_equal(found, X)


@pytest.mark.parametrize(
    ("data", "shape", "message"),
    [
        (X.transpose(0, 2, 1), (6, 12, 3), "12 channels of length 3.*from_tslearn"),
        ([pd.DataFrame(x.T) for x in X], (6, 12, 3), "12 channels of length 3"),
        (frames(names=["t0", "t1", "t2"]), (6, 12, 3), "12 channels of length 3"),
        ([f[:2] for f in frames()], (6, 2, 3), "name the index 'time'"),
        (X[0, :1].T, (12, 1, 1), "12 series of length 1.*transpose"),
        (frames()[0], (12, 1, 3), "put it in a list"),
        (pd.DataFrame(X[:, 0]).add_prefix("t").sort_index(axis=1), (6, 1, 12), "not in order"),
        (indexed([0, 1, 2, 0, 1, 2]), (3, 3, 24), "starts again"),
        (indexed().assign(time=1.0), (6, 4, 12), "'time' of X is read as a channel"),
        (indexed(names=["time", "k"]), (6, 3, 12), "swaplevel"),
    ],
)
def test_a_doubtful_reading_is_kept_with_a_warning(data, shape, message):
    with pytest.warns(LayoutWarning, match=message):
        model = DTWNeighborClassifier().fit(data, np.arange(shape[0]) % 2)
    assert model.prototypes_.shape == shape


def test_series_in_columns_are_noticed_by_a_fitted_model():
    model = DTWNeighborClassifier().fit(X[:, 0], y)
    for columns in (X[:1, 0].T, X[:4, 0].T, pd.DataFrame({"x": X[0, 0]})):
        with pytest.warns(LayoutWarning, match="12 series of length"):
            model.predict(columns)
    with pytest.raises(ValueError, match="transpose"):
        model.predict_one(X[:1, 0].T)
    assert model.predict_one(pd.DataFrame({"x": X[0, 0]})) == "punch"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (frames()[0], "put a single series in a list"),
        (X[0], "put a single series in a list"),
        ([f.assign(z="a") for f in frames()], "column 'z'"),
        (indexed([0, 1, 2, 3, 4, None]), "index of X has a missing value"),
        ([f.astype("Float64").mask(f > 1) for f in frames()], "missing value"),
        (indexed()[:0], "empty"),
        ([x[:, : 8 + k].T for k, x in enumerate(X)], "from_tslearn"),
    ],
)
def test_what_cannot_be_read_names_its_cause(data, message, model):
    with pytest.raises((ValueError, TypeError), match=message):
        model.predict(data)


@pytest.mark.parametrize("form", [np.array, list, lambda labels: labels.astype(object)])
def test_bytes_labels_come_back_as_bytes(form, tmp_path):
    labels = form(np.resize([b"punch", b"\xe9"], 6))
    model = AsymmetricGLVQClassifier(class_weight={b"punch": 2}, max_epochs=2, random_state=0)
    assert list(model.fit_predict(X, labels)) == list(labels)
    save_model(model, tmp_path / "m.lvq")
    model = load_model(tmp_path / "m.lvq").partial_fit(X[0], b"punch")
    assert list(model.predict(X)) == list(labels)
    assert model.score(X, labels) == 1
    with pytest.raises(TypeError, match="all bytes"):
        model.partial_fit(X, y)
