import subprocess
import sys
from itertools import combinations

import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_rgb
from visualisation.drawn import AWKWARD, collections, lines, walks

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    ElasticLVQClassifier,
    KMeansDBAClassifier,
    SelfOrganizingMap,
)
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.visualisation import plot_explanation, plot_history, plot_map, plot_prototypes
from aeon_lvq.visualisation._style import COLOURS

X, y = walks([1, 2, 3])


@pytest.fixture(scope="module")
def glvq():
    return AsymmetricGLVQClassifier(prototypes_per_class=2, max_epochs=3, random_state=0).fit(X, y)


@pytest.fixture(scope="module")
def som():
    return SelfOrganizingMap((2, 3), max_epochs=3, random_state=0).fit(X)


@pytest.fixture(scope="module")
def elastic():
    long, labels = walks(["a", "b"], length=48)
    long += np.random.default_rng(0).normal(0, 3, long.shape)
    model = ElasticLVQClassifier(max_length=16, max_epochs=3, random_state=0)
    return model.fit(long, labels), long


def heights(ax, gid):
    return [line[:, 1] for line in lines(ax, gid)]


@pytest.mark.parametrize("labels", [y, y.astype(str), y.astype(float)])
def test_each_panel_has_its_class(glvq, labels):
    _, axes = plot_prototypes(glvq, X[::-1], labels)
    for label, ax in zip([1, 2, 3], axes, strict=True):
        assert ax.get_title() == f"class {label}\n3 series"
        own = glvq.prototypes_[glvq.prototype_labels_ == label]
        np.testing.assert_allclose(heights(ax, "prototypes"), own[:, 0])
        np.testing.assert_allclose(heights(ax, "series"), X[::-1][y == label, 0])
        assert not collections(ax, "relevance")


def test_without_labels_series_go_by_prediction(glvq, som):
    _, ax = plot_prototypes(glvq, X, classes=2, max_series=2)
    assert ax.get_title() == "class 2\n2 of 3 series, as predicted"
    np.testing.assert_allclose(heights(ax, "series"), X[[3, 5], 0])
    _, axes = plot_prototypes(som, X, y)
    assert [len(lines(ax, "series")) for ax in axes] == np.bincount(som.labels_).tolist()
    assert axes[0].get_title().startswith("cluster 0")


def test_unequal_lengths_are_drawn_in_percent(glvq):
    _, ax = plot_prototypes(glvq, [X[0], X[1, :, :7]], [1, 1], classes=[1])
    assert "%" in ax.get_xlabel()
    assert {line[-1, 0] for line in lines(ax, "series") + lines(ax, "prototypes")} == {100}


def test_unknown_labels_are_reported(glvq):
    with pytest.warns(UserWarning, match="3 series are not drawn.*'4'"):
        plot_prototypes(glvq, X, y + 1)


def test_short_prototypes_are_stretched_and_shaded(elastic):
    model, long = elastic
    figure, ax = plot_prototypes(model, long, classes="b")
    assert {(len(line), line[-1, 0]) for line in lines(ax, "prototypes")} == {(16, 47)}
    (strokes,) = collections(ax, "relevance")
    expected = {
        (round(height, 9), weight)
        for index in np.flatnonzero(model.prototype_labels_ == "b")
        for height, weight in zip(
            model.prototypes_[index][0].tolist(), model.relevances_[index][0].tolist(), strict=True
        )
    }
    middles = [round(float(piece[1, 1]), 9) for piece in strokes.get_segments()]
    assert set(zip(middles, strokes.get_array().tolist(), strict=True)) == expected
    assert "relevance" in figure.axes[-1].get_ylabel()


def test_relevances_that_are_all_one_get_no_colour_bar():
    model = ElasticLVQClassifier(max_epochs=0, random_state=0).fit(X, y)
    assert (model.relevances_ == 1).all()
    figure, axes = plot_prototypes(model)
    assert figure.axes == list(axes)
    assert not collections(axes[0], "relevance")


def test_no_shade_of_relevance_looks_like_a_class(elastic):
    _, ax = plot_prototypes(elastic[0], ax=plt.subplot())
    shades = collections(ax, "relevance")[0].cmap(np.linspace(0, 1, 50))[:, :3]
    for colour in COLOURS:
        assert np.linalg.norm(shades - to_rgb(colour), axis=1).min() > 0.25


def test_channels_go_by_the_names_that_the_model_remembers():
    model = KMeansDBAClassifier().fit(*walks([1, 2], channels=3))
    model._signal = InputMetadata(("x", AWKWARD[0], "z"))
    figure, axes = plot_prototypes(model, channels=["z", 1])
    figure.draw_without_rendering()
    assert [tick.get_text().split()[0] for tick in axes[0].get_yticklabels()] == ["z", AWKWARD[0]]
    with pytest.raises(ValueError, match="no channel 'y', only 'x'"):
        plot_prototypes(model, channels="y")


def test_forty_classes_differ_on_one_axes():
    model = KMeansDBAClassifier().fit(*walks(range(40), each=1))
    _, ax = plot_prototypes(model, ax=plt.subplot())
    drawn = collections(ax, "prototypes")
    assert len({str((c.get_color(), c.get_linestyle())) for c in drawn}) == 40
    assert len(ax.get_legend().get_texts()) == 40


def test_long_labels_stay_apart_and_distinct():
    labels = [f"{'long ' * 20}{middle}{' label' * 20}" for middle in range(5)]
    series, classes = walks(labels, channels=12, each=1)
    figure, axes = plot_prototypes(KMeansDBAClassifier().fit(series, classes), series, classes)
    figure.draw_without_rendering()
    assert len({ax.get_title() for ax in axes}) == 5
    texts = [ax.title for ax in axes] + axes[0].get_yticklabels()
    assert len(texts) == 5 + 12
    for first, second in combinations([text.get_window_extent() for text in texts], 2):
        assert not first.overlaps(second)


@pytest.mark.filterwarnings("error")
def test_labels_are_shown_literally():
    series, labels = walks(AWKWARD)
    model = KMeansDBAClassifier().fit(series, labels)
    _, ax = plot_prototypes(model, ax=plt.subplot())
    shown = [text.get_text().removeprefix("class ") for text in ax.get_legend().get_texts()]
    assert shown == ["$5 or $6", r"$\bad{$", "_hidden", r"two\nlines"]
    plot_prototypes(model)
    plot_explanation(model, series[0])
    plot_explanation(model, series[0], ax=plt.subplots()[1])
    plot_map(SelfOrganizingMap(4, init=series[::3], max_epochs=0).fit(series), series, labels)
    for number in plt.get_fignums():
        # Read as a formula, the first label would raise here.
        plt.figure(number).draw_without_rendering()


def test_history(glvq, som, elastic):
    assert plot_history(elastic[0])[1][0].lines[0].get_xdata().tolist() == [1, 2, 3]
    _, (cost, error) = plot_history(glvq)
    np.testing.assert_array_equal(cost.lines[0].get_xydata().T, [range(4), glvq.history_["cost"]])
    np.testing.assert_allclose(error.lines[0].get_ydata(), 100 * glvq.history_["error"])
    _, cost = plot_history(som)
    np.testing.assert_array_equal(cost.lines[0].get_xydata().T, [[1, 2, 3], som.history_["cost"]])
    figure, ax = plot_history(glvq, ax=plt.subplots()[1])
    assert [panel.get_ylabel() for panel in figure.axes] == ["mean cost", "training error (%)"]
    assert ax is figure.axes[0]


def test_each_cell_of_the_map_has_its_prototype_upright(som):
    _, ax = plot_map(som)
    for index, line in enumerate(lines(ax, "prototypes")):
        assert np.abs(line - [index % 3, index // 3]).max() < 0.5
        on_screen = ax.transData.transform(line)[:, 1]
        assert np.corrcoef(on_screen, som.prototypes_[index, 0])[0, 1] == pytest.approx(1)
    assert index == 5
    assert ax.collections[0].get_array().ravel().tolist() == np.bincount(som.labels_).tolist()


def test_a_cell_names_its_commonest_class(som):
    _, ax = plot_map(som, X[[0, 0, 0]], ["b", "a", "b"])
    (text,) = (text for text in ax.texts if not text.get_text().startswith("#"))
    assert text.get_text() == "b (2/3)"
    assert np.round(text.get_position()[::-1]).tolist() == list(divmod(som.labels_[0], 3))


def test_explanation(glvq):
    explanation = glvq.explain(X[4])
    _, axes = plot_explanation(explanation)
    assert axes[0].get_title().startswith("Predicted: class 2")
    matches = explanation.winner, explanation.rival
    for match, (alignment, parts) in zip(matches, axes.reshape(2, 2).T, strict=True):
        np.testing.assert_allclose(np.array(lines(alignment, "links"))[:, :, 0], match.path)
        total = parts.patches[0].get_data().values.sum()
        assert total == pytest.approx(glvq.prototype_distances(X[4:5])[0, match.index])
    _, ax = plot_explanation(glvq, X[4], ax=plt.subplots()[1])
    totals = [steps.get_data().values.sum() for steps in ax.patches]
    assert totals == pytest.approx([match.distance for match in matches])


def test_contributions_share_a_scale_unless_one_would_vanish():
    model = KMeansDBAClassifier().fit([[0, 0], [0, 10]], ["flat", "step"])
    _, axes = plot_explanation(model, [0, 4])
    assert axes[2].get_ylim() == axes[3].get_ylim()
    assert axes[2].get_title("right") == ""
    _, axes = plot_explanation(model, [0, 1])
    assert axes[2].get_title("right") == "magnified 81 times"
    assert 81 * axes[2].get_ylim()[1] == pytest.approx(axes[3].get_ylim()[1])


def test_given_panels_are_used(glvq):
    for count, plot, arguments in [
        (3, plot_prototypes, ()),
        (2, plot_history, ()),
        (4, plot_explanation, (X[0],)),
    ]:
        figure, panels = plt.subplots(count)
        returned, axes = plot(glvq, *arguments, ax=panels)
        assert (returned, list(axes)) == (figure, list(panels))
        assert all(ax.has_data() and ax.get_xlabel() for ax in panels)
        with pytest.raises(ValueError, match=f"each of {count} panels, not 5"):
            plot(glvq, *arguments, ax=plt.subplots(5)[1])


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda m, s: plot_prototypes(X), "not ndarray"),
        (lambda m, s: plot_prototypes(KMeansDBAClassifier()), "not fitted"),
        (lambda m, s: plot_prototypes(m, y=y), "without X"),
        (lambda m, s: plot_prototypes(m, X, y[1:]), "8 labels"),
        (lambda m, s: plot_prototypes(m, X, y + 10), "no label of the series"),
        (lambda m, s: plot_prototypes(m, X.repeat(2, axis=1), y), "2 channels"),
        (lambda m, s: plot_prototypes(m, classes=[1, 7]), "no class '7'"),
        (lambda m, s: plot_prototypes(m, classes=[]), "classes is empty"),
        (lambda m, s: plot_prototypes(m, channels=1), "no channel 1"),
        (lambda m, s: plot_prototypes(m, channels=0.5), "whole numbers"),
        (lambda m, s: plot_prototypes(m, max_series=0), "max_series"),
        (lambda m, s: plot_history(KMeansDBAClassifier().fit(X, y)), "no training history"),
        (lambda m, s: plot_history(SelfOrganizingMap(2).partial_fit(X)), "epochs of fit"),
        (lambda m, s: plot_map(m), "only a SelfOrganizingMap"),
        (lambda m, s: plot_explanation(m), "a model and a series"),
        (lambda m, s: plot_explanation(s, X[0]), "nothing to explain"),
        (lambda m, s: plot_explanation(m.explain(X[0]), X[0]), "leave x out"),
    ],
)
def test_a_mistake_is_named_and_opens_no_figure(glvq, som, call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(glvq, som)
    assert plt.get_fignums() == []


def test_without_matplotlib_the_extra_is_named():
    code = "import sys; sys.modules['matplotlib'] = None; import aeon_lvq.visualisation"
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True)
    assert "[plot]" in done.stderr.splitlines()[-1]
