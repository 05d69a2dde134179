import matplotlib.pyplot as plt
import numpy as np
import oracles
import pytest
from visualisation.drawn import lines

from aeon_lvq.visualisation import _cost_matrix, plot_alignment, plot_cost_matrix


def pair(m, n, channels=2):
    rng = np.random.default_rng([m, n])
    return rng.normal(size=(channels, m)), rng.normal(size=(channels, n))


def test_links_join_the_points_of_the_optimal_path():
    x, y = pair(7, 10, 1)
    _, ax = plot_alignment(x, y, 0.2)
    (upper,), (lower,) = lines(ax, "x"), lines(ax, "y")
    _, path = oracles.dtw(x, y, 0.2)
    np.testing.assert_allclose(lines(ax, "links"), [[upper[i], lower[j]] for i, j in path])
    assert upper[:, 1].min() > lower[:, 1].max()
    assert np.corrcoef(upper[:, 1], x[0])[0, 1] == pytest.approx(1)


def test_lanes_name_their_channel_and_range():
    x = [[0, 0, 0], [1000.001, 1000.002, 1000.004], [-2, 5, 15000]]
    _, ax = plot_alignment(x, x, channels=[2, 1, 0])
    assert [tick.get_text() for tick in ax.get_yticklabels()[::2]] == [
        "x, channel 2\n-2 to 15000",
        "x, channel 1\n1000.001 to 1000.004",
        "x, channel 0\nalways 0",
    ]


@pytest.mark.filterwarnings("ignore::aeon_lvq.io.LayoutWarning")
def test_too_many_channels_are_cut_with_a_warning():
    with pytest.warns(UserWarning, match="first 16 of 20 channels") as caught:
        _, ax = plot_alignment(*pair(4, 4, 20))
    assert caught[0].filename == __file__
    assert len(lines(ax, "x")) == 16


@pytest.mark.parametrize("window", [None, 0, 0.3])
@pytest.mark.parametrize("shape", [(1, 1), (1, 4), (5, 1), (6, 6), (4, 11), (9, 5)])
@pytest.mark.filterwarnings("ignore::aeon_lvq.io.LayoutWarning")
def test_the_matrix_is_the_textbook_table(shape, window):
    x, y = pair(*shape)
    costs, band = oracles.cell_costs(x, y), oracles.allowed(*shape, window)
    table = np.full(np.add(shape, 1), np.inf)
    table[0, 0] = 0
    for i, j in np.argwhere(band):
        table[i + 1, j + 1] = costs[i, j] + min(table[i, j], table[i, j + 1], table[i + 1, j])
    _, ax = plot_cost_matrix(x, y, window, ax=plt.subplot())
    np.testing.assert_allclose(ax.images[0].get_array().filled(np.inf), table[1:, 1:])
    np.testing.assert_array_equal(ax.lines[0].get_xydata()[:, ::-1], oracles.dtw(x, y, window)[1])


def test_a_large_matrix_is_thinned(monkeypatch):
    x, y = pair(11, 7)
    whole = plot_cost_matrix(x, y)[1].images[0]
    monkeypatch.setattr(_cost_matrix, "MAX_SIDE", 4)
    thinned = plot_cost_matrix(x, y)[1].images[0]
    np.testing.assert_array_equal(thinned.get_array(), whole.get_array()[::3, ::2])
    assert thinned.get_extent() == whole.get_extent()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("plot", [plot_alignment, plot_cost_matrix])
@pytest.mark.parametrize(("x", "y"), [([1], [1]), ([2, 2], [2, 2, 2]), ([True], [0, 1])])
def test_degenerate_series_are_drawn_in_a_subfigure(plot, x, y):
    figure = plt.figure()
    ax = figure.subfigures(1, 2)[1].subplots()
    assert plot(x, y, ax=ax) == (figure, ax)
    figure.draw_without_rendering()


@pytest.mark.parametrize("plot", [plot_alignment, plot_cost_matrix])
def test_bad_input_opens_no_figure(plot):
    with pytest.raises(ValueError, match="NaN"):
        plot([1, np.nan], [1, 2])
    with pytest.raises(ValueError, match="window"):
        plot([1, 2], [1, 2], 5)
    with pytest.raises(TypeError, match="ax must be"):
        plot([1, 2], [1, 2], ax="left")
    assert plt.get_fignums() == []
