"""The explanation of a model with several views."""

import re
from dataclasses import replace

import matplotlib.pyplot as plt
import numpy as np
import pytest
from visualisation.drawn import lines, walks

from aeon_lvq import ElasticLVQClassifier
from aeon_lvq.visualisation import plot_explanation, plot_prototypes

VIEWS = ("shape", "texture", "motif")
BURST = slice(70, 90)


@pytest.fixture(scope="module")
def explained():
    """One class has a burst of waves somewhere in its second channel."""
    rng = np.random.default_rng(0)
    X, starts = rng.normal(0, 0.1, (21, 2, 128)), [BURST.start, *rng.integers(0, 108, 10)]
    for x, start in zip(X[::2], starts, strict=True):
        x[1, start : start + 20] += np.sin(np.arange(20))
    y = np.resize(["burst", "calm"], 21)
    model = ElasticLVQClassifier(views=VIEWS, max_length=16, max_epochs=3, random_state=0)
    return model.fit(X[1:], y[1:]), model.explain(X[0])


def decided_by(view, explanation):
    views = explanation.rival.views | {view: explanation.rival.views[view] + 100}
    return replace(explanation, rival=replace(explanation.rival, views=views))


def widths(ax):
    return np.array([bar.get_width() for bar in ax.patches])


def test_the_views_bars_sum_to_the_log_ratio_of_the_distances(explained):
    model, explanation = explained
    distances = model.prototype_distances([explanation.series])[0]
    _, axes = plot_explanation(explanation)
    ratio = distances[explanation.rival.index] / distances[explanation.winner.index]
    assert len(widths(axes[4])) == 3
    assert widths(axes[4]).sum() - widths(axes[5]).sum() == pytest.approx(np.log(ratio), rel=1e-4)
    assert axes[4].get_title().startswith("Predicted: class burst")


def test_the_shape_is_shown_when_it_decided(explained):
    explanation = decided_by("shape", explained[1])
    figure, axes = plot_explanation(explanation)
    assert figure.get_suptitle().startswith("The shape view decided")
    total = axes[3].patches[0].get_data().values.sum()
    assert total == pytest.approx(explanation.rival.distance, rel=1e-4)
    assert lines(axes[1], "prototype")[0][-1, 0] == 127


def test_the_motifs_are_shown_where_they_lie_when_they_decided(explained):
    explanation = decided_by("motif", explained[1])
    figure, axes = plot_explanation(explanation)
    assert figure.get_suptitle().startswith("The motif view decided")
    assert not any(lines(ax, "prototype") for ax in axes)
    strongest = lines(axes[0], "motifs")[0]
    assert strongest[0, 0] < BURST.stop
    assert strongest[-1, 0] >= BURST.start
    assert strongest[:, 1].mean() == pytest.approx(-1, abs=0.4)
    shares = axes[2].patches[0].get_data().values
    assert BURST.start - 9 <= shares.argmax() < BURST.stop + 9
    own, other = (list(map(float, re.findall(r"\d+\.\d{3}", ax.get_title()))) for ax in axes[2:4])
    assert shares.sum() == pytest.approx(own[0], abs=1e-3)
    assert sum(own) - sum(other) == pytest.approx(explanation.margins["motif"], abs=3e-3)


@pytest.mark.parametrize("given", [False, True])
def test_nothing_poses_as_the_reason_when_the_texture_decided(explained, given):
    explanation = decided_by("texture", explained[1])
    _, axes = plot_explanation(explanation, ax=plt.subplots(3, 2)[1] if given else None)
    assert all("not the main reason" in ax.get_title() for ax in axes[:2])
    bold = [tick.get_text() for tick in axes[4].get_yticklabels() if tick.get_weight() == "bold"]
    assert bold == ["texture"]


def test_one_panel_shows_the_views_unless_the_shape_decided(explained):
    explanation = decided_by("motif", explained[1])
    _, ax = plot_explanation(explanation, ax=plt.subplot())
    assert ax.get_title() == "The motif view decided"
    assert widths(ax).tolist() == list(explanation.margins.values())


@pytest.mark.parametrize("views", [("shape",), ("shape", "motif"), ("shape", "texture")])
def test_a_model_that_lacks_a_view(views):
    X, y = walks(["a", "b"], length=24)
    model = ElasticLVQClassifier(views=views, max_epochs=1, random_state=0).fit(X, y)
    assert len(lines(plot_prototypes(model, X, y)[1][0], "prototypes")) == 1
    ticks = plot_explanation(model, X[0])[1][4].get_yticklabels()
    assert tuple(tick.get_text() for tick in ticks) == views
