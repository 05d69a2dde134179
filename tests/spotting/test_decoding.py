"""The decoder against a search of all paths, and the scoring against sets of points."""

import itertools
import math

import numpy as np
import pytest

from aeon_lvq.spotting import Event, count_events, events_of
from aeon_lvq.spotting._decoding import Decoder, DecoderSettings, as_costs
from aeon_lvq.spotting._viterbi import decide


def path_cost(path, costs, transitions, before):
    steps = itertools.pairwise([before, *path])
    return sum(int(row[k]) for row, k in zip(costs, path, strict=True)) + sum(
        int(transitions[step]) for step in steps
    )


def brute_force(costs, transitions, lag, label):
    decided = []
    for window in range(len(costs)):
        seen = costs[window : window + lag + 1]
        paths = itertools.product(range(costs.shape[1]), repeat=len(seen))
        *_, label = min(
            (path_cost(p, seen, transitions, label), p[0] != label, p[0]) for p in paths
        )
        decided.append(label)
    return decided


@pytest.mark.parametrize("lag", [0, 1, 3, 50])
def test_each_decision_is_the_first_step_of_the_cheapest_path(lag):
    rng = np.random.default_rng(lag)
    for _ in range(12):
        # Small numbers make ties common.
        costs = rng.integers(0, 5, (6 if lag > 3 else 14, 3), np.uint8)
        transitions = rng.integers(0, 5, (3, 3))
        found = decide(costs, transitions, lag, 1, len(costs))
        assert found.tolist() == brute_force(costs, transitions, lag, 1)


def test_a_long_lag_gives_the_cheapest_path_of_all():
    rng = np.random.default_rng(0)
    costs, transitions = rng.integers(0, 148, (300, 5), np.uint8), 90 * (1 - np.eye(5, dtype=int))
    least = transitions[0] + costs[0]
    for row in costs[1:]:
        least = (least[:, np.newaxis] + transitions).min(axis=0) + row
    assert path_cost(decide(costs, transitions, 999, 0, 300), costs, transitions, 0) == least.min()


def test_events_worked_by_hand():
    # Windows of 8 points, 2 apart, speak for points 3 and 4, 5 and 6, and so on.
    settings = DecoderSettings(8, 2, 24, 0, 20 * (1 - np.eye(3, dtype=int)), np.array([0, 0, 3]))
    quiet, one, two = [0, 99, 99], [99, 16, 99], [99, 99, 0]
    blip = [30, 0, 99]
    costs = np.array([quiet, blip, quiet, one, one, quiet, two, quiet, two, two], np.uint8)
    decoder = Decoder(settings, origin=100)
    assert decoder.push(costs) + decoder.close(127) == [
        Event(109, 113, 1, math.exp(-1)),
        Event(119, 127, 2, 1.0),
    ]


def test_costs_are_sixteenths_of_the_logarithm():
    assert as_costs(np.array([[1, 0.5, math.exp(-2), 0]])).tolist() == [[0, 11, 32, 147]]


def test_counts_agree_with_sets_of_points():
    rng = np.random.default_rng(0)
    total = 0
    for _ in range(50):
        true, reported = (
            events_of(np.repeat(rng.integers(3, size=30), rng.integers(2, 5, 30)), 0) for _ in "ab"
        )
        points = [[(set(range(e.start, e.end)), e.label) for e in x] for x in (true, reported)]
        found = [
            label
            for (a, label), (b, other) in itertools.product(*points)
            if label == other and 2 * len(a & b) > len(a | b)
        ]
        counts = count_events(true, reported[::-1])
        for label in (1, 2):
            assert counts.found[label] == found.count(label)
            assert counts.missed[label] == sum(e.label == label for e in true) - found.count(label)
        assert counts.false_alarms.total() == len(reported) - len(found)
        assert counts.f1 == pytest.approx(2 * len(found) / (len(true) + len(reported)))
        total += len(found)
    assert total > 50


def test_half_the_union_is_not_enough_and_counts_add():
    half, most = (count_events([(0, 10, "a")], [(0, end, "a")], 50) for end in (5, 6))
    assert (half.f1, most.f1, (half + most).f1, (half + most).n_points) == (0, 1, 0.5, 100)
    assert count_events([], []).f1 == 1
    with pytest.raises(ValueError, match="overlaps"):
        count_events([(0, 10, "a"), (9, 12, "a")], [])
