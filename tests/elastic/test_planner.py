"""The planner's choices, and the limits that it is given."""

from collections import Counter
from pathlib import Path

import numpy as np
import oracles
import pytest
from machines import humming

from aeon_lvq import ElasticLVQClassifier, PrototypeAnomalyDetector
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.fitting import Classification
from aeon_lvq._elastic.planning.limits import BudgetTooSmall, for_device

DATA = oracles.bumps(45, 40, 2, noise=1.5)
FITS = {
    "classifier": lambda **limits: ElasticLVQClassifier(random_state=0, **limits).fit(*DATA),
    "detector": lambda **limits: PrototypeAnomalyDetector(0.1, random_state=0, **limits).fit(
        humming(40, 0)
    ),
}


def test_no_view_of_one_size_is_fitted_twice(monkeypatch):
    fit, counts = Classification.fit, Counter()

    def counted(task, view):
        fitted = fit(task, view)
        counts[view.key, *(table.shape for table in fitted.view.tables().values())] += 1
        return fitted

    monkeypatch.setattr(Classification, "fit", counted)
    FITS["classifier"](max_bytes=5000)
    assert len(counts) > 4
    assert set(counts.values()) == {1}


@pytest.mark.parametrize("kind", FITS)
def test_no_budget_is_a_large_budget(kind):
    free, ample = FITS[kind](), FITS[kind](max_bytes=10**8)
    assert list(ample.view_weights_) == list(free.view_weights_)
    assert ample.n_bytes_ == pytest.approx(free.n_bytes_, rel=0.05)


@pytest.mark.parametrize("kind", FITS)
def test_a_device_is_one_more_limit(kind):
    def load(model):
        return model.n_bytes(model.shape.labels.max() + 1) / 1500

    with for_device(load):
        assert 700 < FITS[kind](max_bytes=20_000).n_bytes_ <= 1500
        assert FITS[kind]().n_bytes_ > 1500
    assert FITS[kind](max_bytes=20_000).n_bytes_ > 1500
    with for_device(lambda model: 2), pytest.raises(BudgetTooSmall, match="even the smallest"):
        FITS[kind](max_bytes=20_000)


@pytest.mark.parametrize("kind", FITS)
def test_budgets_that_fail_only_together_name_one_that_will_do(kind):
    budgets = {"max_bytes": 1, "max_operations": 1}
    for _ in budgets:
        with pytest.raises(BudgetTooSmall, match="the least that will do is") as refusal:
            FITS[kind](**budgets)
        budgets[refusal.value.name] = refusal.value.least
    model = FITS[kind](**budgets)
    assert model.n_bytes_ <= budgets["max_bytes"]
    assert model.n_operations_ <= budgets["max_operations"]


def test_the_views_that_are_named_are_kept_without_texture():
    assert list(FITS["classifier"](texture=False).view_weights_) == ["shape"]
    X, y = oracles.bumps()
    model = ElasticLVQClassifier(texture=False, views=["shape", "motif"], random_state=0)
    assert list(model.fit(X, y).view_weights_) == ["shape", "motif"]
    with pytest.warns(UserWarning, match="texture=False is ignored"):
        model.set_params(views=["shape", "texture"]).fit(X, y)
    assert list(model.view_weights_) == ["shape", "texture"]


def test_every_tuned_constant_has_a_reason_and_a_use():
    table = Path(tuning.__file__)
    lines = table.read_text().splitlines()
    sources = "".join(path.read_text() for path in table.parents[1].rglob("*.py"))
    for name in filter(str.isupper, vars(tuning)):
        (place,) = np.flatnonzero([line.startswith(f"{name} = ") for line in lines])
        assert lines[place - 1].startswith("# "), name
        assert f"tuning.{name}" in sources, name
