"""A view that the package knows nothing of: one class, and one line in the list."""

import pickle
from dataclasses import dataclass

import matplotlib.pyplot as plt
import numpy as np
import pytest

from aeon_lvq import ElasticLVQClassifier, export_c, load_model, save_model
from aeon_lvq._elastic.kernels.extractor import FunctionExtractor
from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq.visualisation import plot_explanation

BINS = 12


def fine_structure(x):
    """How the sizes of the steps between sorted values are spread."""
    return np.histogram(np.log10(np.diff(np.sort(x)) + 1e-5), BINS, (-5.5, 0.5))[0]


@dataclass(frozen=True)
class GapView(MahalanobisView):
    channels: int

    name = "gaps"
    summary = "how close together the values lie"

    @classmethod
    def unfitted(cls, spec, rng):
        return cls(spec.channels)

    @property
    def all_features(self):
        return FunctionExtractor(fine_structure, self.channels, BINS)

    def store_features(self):
        return {}

    @classmethod
    def restore_features(cls, fields, channels):
        return cls(channels)


def noise(count, seed):
    """Only in class 1 are the values rounded, which the other views can hardly see."""
    X, y = np.random.default_rng(seed).normal(size=(count, 1, 60)), np.arange(count) % 2
    X[y == 1] = X[y == 1].round(1)
    return X, y


@pytest.fixture(autouse=True)
def listed(monkeypatch):
    monkeypatch.setitem(VIEWS, GapView.name, GapView)


@pytest.mark.parametrize("max_bytes", [None, 3000, 700])
def test_it_is_fitted_within_a_budget_and_stored(max_bytes, tmp_path):
    model = ElasticLVQClassifier(max_bytes=max_bytes, random_state=0).fit(*noise(60, 0))
    X, y = noise(60, 1)
    assert model.view_weights_["gaps"] > 0.1
    assert model.score(X, y) > 0.95
    assert model.n_bytes_ <= (max_bytes or np.inf)
    save_model(model, tmp_path / "model.lvq")
    for again in (load_model(tmp_path / "model.lvq"), pickle.loads(pickle.dumps(model))):
        np.testing.assert_array_equal(again.predict_proba(X), model.predict_proba(X))


def test_it_learns_from_a_stream():
    model, (X, y) = ElasticLVQClassifier(views=["shape", "gaps"], random_state=0), noise(60, 0)
    for part in np.split(np.arange(60), 3):
        model.partial_fit(X[part], y[part])
    assert model.score(*noise(60, 1)) > 0.9


def test_it_is_explained_and_drawn_but_needs_c_to_be_exported(tmp_path):
    model = ElasticLVQClassifier(random_state=0).fit(*noise(60, 0))
    explanation = model.explain(noise(2, 1)[0][1])
    assert explanation.deciding_view == "gaps"
    plt.switch_backend("agg")
    figure, axes = plot_explanation(explanation)
    assert figure.get_suptitle() == "The gaps view decided: how close together the values lie"
    assert "gaps" in [tick.get_text() for tick in axes[-1].get_yticklabels()]
    plt.close(figure)
    with pytest.raises(TypeError, match="gaps view has no C code"):
        export_c(model, tmp_path / "model.h")
