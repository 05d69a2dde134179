"""A spotter for one person, and within a budget of time."""

import pickle
import re

import numpy as np
import pytest
from sounds import speech
from streams import shared_spotter, stream

from aeon_lvq import DTWNeighborClassifier, EventSpotter
from aeon_lvq.spotting._training.segments import Excerpt
from aeon_lvq.spotting._training.validation import validation_splits


def left_handed(n_events, seed):
    x, table = stream(n_events, seed)
    return x[::-1] * [[1], [-1]], table


def clips_of(x, table):
    return [x[:, start:end] for start, end, _ in table], [label for *_, label in table]


# This person's bumps look like the first one's waves, which clips without pauses mend only in part.
@pytest.mark.parametrize(
    ("shown", "least"),
    [(left_handed(6, 1), 0.85), (clips_of(*left_handed(6, 1)), 0.6)],
    ids=["recording", "clips"],
)
def test_three_events_a_class_fit_a_new_person(shown, least):
    spotter, test = shared_spotter(), left_handed(30, 2)
    before, mine = pickle.dumps(spotter), spotter.adapt(*shown)
    assert pickle.dumps(spotter) == before
    assert spotter.score(*test) < 0.2
    assert pickle.loads(pickle.dumps(mine)).score(*test) > least
    assert mine.n_operations_ == spotter.n_operations_


@pytest.mark.parametrize("names", [{"bump": "bump", "wave": "wave"}, {"bump": 7, "wave": 3}])
def test_a_new_kind_of_event(names):
    def renamed(x, table):
        return x, [(start, end, names[label]) for start, end, label in table]

    x, table = stream(16, 0)
    for start, end, label in table:
        x[:, start:end] *= label == "bump"
    bumps = [event for event in table if event[2] == "bump"]
    spotter = EventSpotter(window=24, penalty=4, random_state=0).fit(*renamed(x, bumps))
    mine = spotter.adapt(*renamed(*stream(6, 1)))
    assert len(mine.classes_) == 3
    assert pickle.loads(pickle.dumps(mine)).score(*renamed(*stream(20, 2))) > 0.85


def test_examples_that_cannot_be_learned_are_reported():
    x, table = stream(8, 1)
    with pytest.warns(UserWarning, match="misses or confuses most of the events"):
        shared_spotter().adapt(np.random.default_rng(0).normal(0, 0.05, x.shape), table)


def test_what_cannot_adapt():
    x, table = stream(4, 0)
    with pytest.raises(ValueError, match="no events"):
        shared_spotter().adapt(x, [])
    with pytest.raises(TypeError, match="DTWNeighborClassifier cannot adapt"):
        EventSpotter(DTWNeighborClassifier(), window=24, penalty=4).fit(x, table).adapt(x, table)


def test_a_time_is_kept_or_the_least_is_named():
    spotter, train = EventSpotter(window=24, penalty=4, random_state=0), stream(12, 0)
    with pytest.raises(ValueError, match=r"max_operations=9 .* least that will do") as refusal:
        spotter.set_params(max_operations=9).fit(*train)
    least = int(re.findall(r"\d+", str(refusal.value))[-1])
    for budget in (least, 3 * least):
        assert spotter.set_params(max_operations=budget).fit(*train).n_operations_ <= budget
    assert spotter.score(*stream(20, 1)) > 0.9


def test_whole_recordings_are_held_out_but_no_whole_class():
    # Three people show class 0, in turns, and only the first shows class 1.
    shown = [(person, 0) for _ in range(4) for person in "abc"] + [("a", 1)] * 3
    groups = [[Excerpt(np.zeros((1, 9)), 0, 9, (2, 5, k), source=person)] for person, k in shown]
    splits = validation_splits(groups)
    assert len(splits) == 3
    for train, test in splits:
        seen, unseen = ({x.source for x in part if x.event[2] == 0} for part in (train, test))
        assert (len(seen), len(unseen), seen & unseen) == (2, 1, set())
        assert {x.event[2] for x in train} == {0, 1}


def test_a_budget_of_bytes_can_be_lifted_for_a_new_class():
    x, table = stream(12, 0)
    bumps = [event for event in table if event[2] == "bump"]
    spotter = EventSpotter(window=24, penalty=4, max_bytes=600, random_state=0).fit(x, bumps)
    full = spotter.classifier_.n_bytes_
    with pytest.raises(ValueError, match=f"max_bytes={full}"):
        spotter.set_params(max_bytes=full).adapt(x, table)
    assert len(spotter.set_params(max_bytes=None).adapt(x, table).classes_) == 3


@pytest.mark.slow
def test_a_budget_of_time_counts_each_frame_only_once():
    spotter = EventSpotter(window=1408, hop=128, max_operations=320_000, random_state=0)
    spotter.fit(*speech(15, 0))
    assert spotter.n_operations_ <= 320_000
    assert spotter.score(*speech(9, 1)) > 0.85
