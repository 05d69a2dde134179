"""Search by example, against trying every stretch. Whole numbers make ties exact."""

import tracemalloc

import numpy as np
import oracles
import pytest

from aeon_lvq._kernels import subsequences
from aeon_lvq.distances import dtw_distance, dtw_subsequence_search


def every_stretch(query, series, window):
    m, n = query.shape[1], series.shape[1]
    for start in range(n):
        if window is None:
            last_row = oracles.table(query, series[:, start:])[-1, 1:]
            yield from ((cost, start + j + 1, start) for j, cost in enumerate(last_row))
        elif start + m <= n:
            yield oracles.dtw(query, series[:, start : start + m], window)[0], start + m, start


def brute_force(query, series, k, window):
    found = []
    ranked = sorted(every_stretch(query, series, window), key=lambda s: (s[0], s[1], -s[2]))
    for cost, end, start in ranked:
        if len(found) < k and all(end <= a or b <= start for a, b, _ in found):
            found.append((start, end, cost))
    return found


@pytest.mark.parametrize("window", [None, 0.0, 0.3])
@pytest.mark.parametrize("seed", range(24))
def test_the_matches_are_those_of_brute_force(seed, window, monkeypatch):
    monkeypatch.setattr(subsequences, "PIECE", [1, 7, 2048][seed % 3])
    monkeypatch.setattr(subsequences, "MAX_BLOCKS", 4 if seed % 5 == 0 else 4096)
    rng = np.random.default_rng(seed)
    channels, m = rng.choice([1, 1, 3]), [1, 3, 4, 5, 6, 16, 17, 20][seed % 8]
    query, series = (rng.integers(-3, 4, (channels, n)) for n in (max(m, channels), 60))
    if seed % 2:
        series[:, 15:45] = query[:, -1:]  # a rest, along which a match can grow for nothing
    k = [3, 100][seed // 12]
    matches, distances = dtw_subsequence_search(query, series, k, window)
    found = [(*match, cost) for match, cost in zip(matches.tolist(), distances, strict=True)]
    assert found == brute_force(query, series, k, window)


@pytest.mark.parametrize("channels", [1, 2])
@pytest.mark.slow
def test_tslearn_finds_the_same_best_match(channels):
    from tslearn.metrics import dtw_subsequence_path

    rng = np.random.default_rng(channels)
    query, series = (rng.normal(size=(channels, n)).cumsum(axis=1) for n in (70, 9000))
    ((start, end),), (distance,) = dtw_subsequence_search(query, series)
    path, root = dtw_subsequence_path(query.T, series.T)
    assert (start, end - 1) == (path[0][1], path[-1][1])
    assert distance == pytest.approx(root**2)


@pytest.mark.parametrize("window", [None, 0.2])
def test_planted_gestures_are_found_across_the_pieces_of_a_long_recording(window):
    series = np.random.default_rng(0).normal(0, 0.01, 30_000).astype(np.float32)
    starts = [0, 2040, 2150, 16_380, 29_900]
    for start, length in zip(starts, (90, 100, 110, 95, 100), strict=True):
        series[start : start + length] += np.cos(np.linspace(0, 7, length))
    query = np.cos(np.linspace(0, 7, 100))
    matches, distances = dtw_subsequence_search(query, series, 6, window)
    np.testing.assert_allclose(sorted(matches[:5, 0]), starts, atol=8)
    assert distances[5] > 5 * distances[4]
    for (start, end), distance in zip(matches, distances, strict=True):
        assert distance == pytest.approx(dtw_distance(query, series[start:end], window))


def test_a_long_series_is_never_copied():
    series = np.random.default_rng(0).integers(-99, 99, (2, 1_000_000), np.int8)
    tracemalloc.start()
    matches, _ = dtw_subsequence_search(series[:, 700_000:700_020], series, k=3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert matches[0].tolist() == [700_000, 700_020]
    assert peak < series.nbytes / 2


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        (([1, 2], [1, 2, 3], 0), ValueError, "k must be at least 1"),
        (([1, 2], [1, 2, 3], 1.5), TypeError, "k must be an integer"),
        (([1, 2], [1, 2, 3], 1, 5), ValueError, "window must be a fraction"),
        (([1, 2, 3], [1, 2], 1, 0.5), ValueError, "the series has only 2"),
        (([], [1, 2]), ValueError, "query is empty"),
        (([1, np.inf], [1, 2]), ValueError, "query has an infinite value"),
        (([1, 2], np.r_[np.zeros(70_000), np.nan]), ValueError, "series has a miss.*point 70000"),
        (([1, 2], np.zeros((2, 9))), ValueError, "series has 2 channels, but query has 1"),
    ],
)
def test_bad_input_is_named(arguments, error, message):
    with pytest.raises(error, match=message):
        dtw_subsequence_search(*arguments)
