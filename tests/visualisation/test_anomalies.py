import re

import matplotlib.pyplot as plt
import numpy as np
import pytest
from visualisation.chirps import chirps
from visualisation.drawn import AWKWARD, collections, images, lines

from aeon_lvq import PrototypeAnomalyDetector
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.visualisation import plot_explanation, plot_history, plot_prototypes


@pytest.fixture(scope="module")
def machine():
    """It runs in two modes, which take turns."""
    waves = np.sin(np.linspace(0, 12, 64)) * np.resize([1, -1], (24,))[:, None, None]
    X = waves + np.random.default_rng(0).normal(0, 0.1, (24, 3, 64))
    detector = PrototypeAnomalyDetector(0.1, random_state=0).fit(X)
    detector._signal = InputMetadata(tuple(AWKWARD[:3]), 100.0)
    return detector, X


def test_each_mode_is_drawn_over_its_series(machine):
    _, axes = plot_prototypes(*machine)
    assert [ax.get_title() for ax in axes] == ["mode 0\n12 series", "mode 1\n12 series"]
    for ax in axes:
        assert np.corrcoef(*(lines(ax, g)[0][:, 1] for g in ("prototypes", "series")))[0, 1] > 0.9


def test_the_channel_and_the_moment_of_a_knock_are_shown(machine):
    detector, X = machine
    knock = X[0].copy()
    knock[0, 40] += 4
    figure, axes = plot_explanation(detector, knock)
    figure.canvas.draw()
    assert figure.get_suptitle().startswith("Anomaly: ")
    place = (
        re.escape(AWKWARD[0])
        + r" departs most, at time point (39|40|41) \(0\.\d+ s into the series\)"
    )
    assert re.fullmatch(place, axes[1].get_title())
    areas = [path.vertices for path in collections(axes[1], "departures")[0].get_paths()]
    assert np.argmax([np.ptp(area[:, 1]) for area in areas]) == 0
    assert areas[0][areas[0][:, 1].argmax(), 0] == pytest.approx(40, abs=1)
    assert len(lines(axes[0], "prototype")) == 3
    _, ax = plot_explanation(detector.explain(X[0]), channels=[1], ax=plt.subplots()[1])
    assert ax.get_title().startswith("Normal: ")


def test_a_detector_of_sounds_has_spectrograms():
    X, _ = chirps()
    detector = PrototypeAnomalyDetector(0.2, random_state=0).fit(X[::2])
    assert len(images(plot_prototypes(detector, X)[1], "prototype")) == 1
    assert len(images(plot_explanation(detector, X[1])[1][0], "series")) == 1


def test_a_detector_has_no_history(machine):
    with pytest.raises(TypeError, match="keeps no training history"):
        plot_history(machine[0])
