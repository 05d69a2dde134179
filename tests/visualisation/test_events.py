import numpy as np
import pytest
from streams import shared_spotter, stream
from visualisation.drawn import collections, lines

from aeon_lvq.visualisation import plot_events

x, TABLE = stream(4, seed=1)


def bands(ax, row):
    boxes = [path.vertices[:, 0] for each in collections(ax, row) for path in each.get_paths()]
    return sorted((box.min(), box.max()) for box in boxes)


def crosses(ax, row):
    return list(next(line for line in ax.lines if line.get_gid() == f"wrong, {row}").get_xdata())


def test_bands_lie_where_the_events_are_and_mistakes_are_marked():
    found = shared_spotter().predict_events(x)
    true = [(2, 12, r"$\odd{$"), *TABLE[1:]]
    figure, ax = plot_events(shared_spotter(), x, true)
    figure.draw_without_rendering()
    assert bands(ax, "true") == [event[:2] for event in true]
    assert bands(ax, "found") == [event[:2] for event in found]
    assert (crosses(ax, "true"), crosses(ax, "found")) == ([7], [sum(found[0][:2]) / 2])
    assert ax.get_title() == "found: 3, missed: 1, false alarms: 1"
    assert r"$\odd{$" in [text.get_text() for text in ax.get_legend().get_texts()]


def test_a_long_recording_keeps_its_spikes_in_few_points():
    long = np.hstack([x, np.zeros((2, 20_000))])
    long[0, 12_345], long[1, 15_000:15_100] = 9, np.nan
    _, ax = plot_events(shared_spotter(), long)
    first = lines(ax, "recording")[0]
    assert len(first) <= 8000
    assert first[first[:, 1].argmax(), 0] == pytest.approx(12_345, abs=6)
    assert not collections(ax, "true")


def test_a_span():
    _, ax = plot_events(shared_spotter(), x, TABLE, span=TABLE[1][:2], channels=1)
    assert (ax.get_xlim(), bands(ax, "true")) == (TABLE[1][:2], [TABLE[1][:2]])
    with pytest.raises(ValueError, match="runs from 0 to"):
        plot_events(shared_spotter(), x, span=(9000, 9100))
