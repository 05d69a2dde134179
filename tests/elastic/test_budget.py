import pickle
import re

import numpy as np
import oracles
import pytest
from aeon.datasets import load_gunpoint, load_japanese_vowels

from aeon_lvq import ElasticLVQClassifier, save_model
from aeon_lvq._storage.container import unpack


def stored_bytes(node):
    if isinstance(node, dict):
        return sum(
            stored_bytes(value) for name, value in node.items() if name not in ("labels", "sizes")
        )
    return getattr(node, "nbytes", 0)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("length", "channels", "classes", "unit"), [(3, 1, 2, 1), (40, 3, 4, 1e-6), (90, 1, 12, 1)]
)
def test_every_budget_is_kept_or_the_least_is_named(length, channels, classes, unit, tmp_path):
    X, y = oracles.bumps(4 * classes, length, channels, classes)
    # Levels far beyond float16's range, in units of the spread within a series.
    X = unit * X + (unit < 1) * y[:, None, None]
    model = ElasticLVQClassifier(max_epochs=1, random_state=0)
    with pytest.raises(ValueError, match="least that will do") as refusal:
        model.set_params(max_bytes=1).fit(X, y)
    least = int(re.findall(r"\d+", str(refusal.value))[-1])
    with pytest.raises(ValueError, match=f"least that will do is {least}"):
        model.set_params(max_bytes=least - 1).fit(X, y)
    for budget in [least, *np.geomspace(least + 50, 40_000, 5).astype(int).tolist()]:
        assert model.set_params(max_bytes=budget).fit(X, y).n_bytes_ <= budget
        save_model(model, tmp_path / "model.lvq")
        assert stored_bytes(unpack(tmp_path / "model.lvq")[0]["state"]["views"]) < model.n_bytes_
        again = pickle.loads(pickle.dumps(model))
        np.testing.assert_array_equal(again.predict_proba(X), model.predict_proba(X))


@pytest.mark.parametrize(
    ("load", "budget", "least"), [(load_gunpoint, 1000, 0.96), (load_japanese_vowels, 4000, 0.94)]
)
def test_a_small_model_is_still_accurate(load, budget, least):
    model = ElasticLVQClassifier(max_bytes=budget, random_state=0).fit(*load("train"))
    assert 0.8 * budget < model.n_bytes_ <= budget
    assert model.score(*load("test")) >= least


def test_a_short_shape_on_three_channels_fits_a_small_chip_unless_told_otherwise():
    X, y = oracles.bumps(40, 100, 3, 4)
    model = ElasticLVQClassifier(max_length=32, random_state=0).fit(X, y)
    assert model.n_bytes_ < 12_100
    assert model.prototypes_.shape[1:] == (3, 32)
    assert model.partial_fit(X, y).score(*oracles.bumps(40, 100, 3, 4, seed=1)) > 0.95
    assert model.set_params(views=["shape", "texture", "motif"]).fit(X, y).n_bytes_ > 25_000


@pytest.mark.parametrize("name", ["max_bytes", "max_operations"])
@pytest.mark.parametrize("budget", [0, -5, 1.5, "16k", True])
def test_a_bad_budget_is_named(name, budget):
    with pytest.raises((ValueError, TypeError), match=name):
        ElasticLVQClassifier(**{name: budget}).fit(*oracles.bumps())


@pytest.mark.parametrize(("length", "channels", "classes"), [(3, 1, 2), (40, 3, 4), (600, 1, 7)])
@pytest.mark.slow
def test_every_time_is_kept_or_the_least_is_named(length, channels, classes):
    X, y = oracles.bumps(4 * classes, length, channels, classes)
    model = ElasticLVQClassifier(max_epochs=1, random_state=0)
    with pytest.raises(ValueError, match=r"max_operations=1 .* least that will do") as refusal:
        model.set_params(max_operations=1).fit(X, y)
    least = int(re.findall(r"\d+", str(refusal.value))[-1])
    with pytest.raises(ValueError, match=f"least that will do is {least}"):
        model.set_params(max_operations=least - 1).fit(X, y)
    for budget in np.geomspace(least, 3000 * least, 5).round().astype(int).tolist():
        assert model.set_params(max_operations=budget).fit(X, y).n_operations_ <= budget
    with pytest.raises(ValueError, match="max_bytes=1 is too few"):
        model.set_params(max_operations=20 * least, max_bytes=1).fit(X, y)
    model.set_params(max_operations=20 * least, max_bytes=900).fit(X, y)
    assert model.n_operations_ <= 20 * least
    assert model.n_bytes_ <= 900


def test_a_quick_model_reads_only_the_channels_that_matter_and_shows_class_averages():
    rng, y = np.random.default_rng(0), np.arange(120) % 2
    X = rng.normal(size=(120, 8, 200))
    X[y == 1, 5] *= 2
    model = ElasticLVQClassifier(max_operations=25_000, random_state=0).fit(X[:60], y[:60])
    assert model.score(X[60:], y[60:]) == 1
    assert "shape" not in model.view_weights_
    assert model.prototypes_.shape[:2] == (2, 8)
    why = model.explain(X[61])
    assert why.winner.label == 1
    assert set(why.margins) == set(model.view_weights_)


def test_a_stream_refuses_a_budget_that_it_cannot_keep():
    model = ElasticLVQClassifier(max_bytes=2000, max_epochs=1).fit(*oracles.bumps())
    before = pickle.dumps(model)
    with pytest.raises(ValueError, match="max_bytes=None"):
        model.partial_fit(*oracles.bumps())
    assert pickle.dumps(model) == before
    assert (
        model.set_params(max_bytes=None).partial_fit(*oracles.bumps()).score(*oracles.bumps()) > 0.9
    )
