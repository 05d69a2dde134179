"""Models that work on frames, and those that decide without a shape view."""

import matplotlib.pyplot as plt
import numpy as np
import pytest
from visualisation.chirps import chirp_classifier, chirps
from visualisation.drawn import images, lines, without_shape

from aeon_lvq.visualisation import plot_explanation, plot_history, plot_map, plot_prototypes


def loudest_hertz(ax, image):
    """For each column of an image, the frequency that the axis gives for its loudest cell."""
    values, (*_, bottom, top) = image.get_array(), image.get_extent()
    heights = bottom + (top - bottom) * (values.argmax(axis=0) + 0.5) / len(values)
    ticks = [(t.get_position()[1], float(t.get_text().split()[-1])) for t in ax.get_yticklabels()]
    return np.interp(heights, *zip(*(t for t in ticks if bottom < t[0] < top), strict=True))


def test_a_prototype_shows_the_tone_that_was_learned():
    _, axes = plot_prototypes(chirp_classifier(), *chirps())
    assert axes[0].get_ylabel() == "frequency (Hz)"
    for ax, ends in zip(axes, [(3000, 500), (500, 3000)], strict=True):
        for gid in ("prototype", "series"):
            found = loudest_hertz(axes[0], images(ax, gid)[0])
            assert np.median(np.abs(found - np.linspace(*ends, len(found)))) < 250


def test_one_panel_has_a_prototype_of_each_class_and_channel():
    _, ax = plot_prototypes(chirp_classifier(channels=2), ax=plt.subplot())
    assert [tick.get_text() for tick in ax.get_xticklabels()] == ["class down", "class up"]
    assert len(ax.images) == 4
    assert len(plot_prototypes(chirp_classifier(channels=2), channels=1)[1][0].images) == 1


def test_an_explanation_joins_two_spectrograms_by_the_path():
    model, x = chirp_classifier(), chirps(1, seed=1)[0][1]
    figure, axes = plot_explanation(model, x)
    assert figure.get_suptitle().startswith("The frame_shape view decided")
    (series,), (rival,) = images(axes[0], "series"), images(axes[1], "prototype")
    found = loudest_hertz(axes[0], series)
    assert np.median(np.abs(found - np.linspace(500, 3000, len(found)))) < 250
    assert series.get_extent()[1] == pytest.approx(x.shape[1], rel=0.1)
    np.testing.assert_array_equal(rival.get_array(), model.prototypes_[0])
    explanation = model.explain(x)
    ends = [link[1, 0] for link in lines(axes[1], "links")]
    assert ends == explanation.rival.path[:, 1].tolist()
    assert "cycles" in plot_explanation(explanation)[1][0].get_ylabel()
    assert len(plot_explanation(explanation, ax=plt.subplot())[1].patches) == 2


def test_prototypes_that_do_not_decide_are_only_for_show():
    model, X = without_shape()
    assert "only for show" in plot_prototypes(model, X)[0].get_suptitle()
    assert "only for show" in plot_prototypes(model, ax=plt.subplots()[1])[1].get_title()
    figure, axes = plot_explanation(model, X[0])
    assert figure.get_suptitle().startswith("The covariance view decided")
    assert axes[0].get_title().startswith("only for show")
    with pytest.raises(ValueError, match="no history"):
        plot_history(model)
    with pytest.raises(TypeError, match="only a SelfOrganizingMap"):
        plot_map(model)
