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
    assert model.prototypes_.shape == (8, 3, 32)
    assert model.partial_fit(X, y).score(*oracles.bumps(40, 100, 3, 4, seed=1)) > 0.95
    assert model.set_params(views=["shape", "texture", "motif"]).fit(X, y).n_bytes_ > 25_000


@pytest.mark.parametrize("budget", [0, -5, 1.5, "16k", True])
def test_a_bad_budget_is_named(budget):
    with pytest.raises((ValueError, TypeError), match="max_bytes"):
        ElasticLVQClassifier(max_bytes=budget).fit(*oracles.bumps())


def test_a_stream_refuses_a_budget_that_it_cannot_keep():
    model = ElasticLVQClassifier(max_bytes=2000, max_epochs=1).fit(*oracles.bumps())
    before = pickle.dumps(model)
    with pytest.raises(ValueError, match="max_bytes=None"):
        model.partial_fit(*oracles.bumps())
    assert pickle.dumps(model) == before
    assert (
        model.set_params(max_bytes=None).partial_fit(*oracles.bumps()).score(*oracles.bumps()) > 0.9
    )
