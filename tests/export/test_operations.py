"""A model's stated cost against the instructions that qemu counts."""

import boards
import calibrate
import numpy as np
import pytest
from c_programs import assert_same, assert_same_events, needs
from machines import gestures, humming, pairs_of_tones
from oracles import bumps
from sounds import speech, words
from streams import stream

from aeon_lvq import ElasticLVQClassifier, EventSpotter, PrototypeAnomalyDetector, export_c
from aeon_lvq._elastic.planning.limits import BudgetTooSmall

pytestmark = [needs(*boards.CORTEX_M4.needs), pytest.mark.slow]


def assert_bounded(folder, model, X, calls=(False, True)):
    """``calls`` says whether to ask for the probabilities too, or for the label alone."""
    export_c(model, folder / "model.h")
    for assess in calls:
        firmware = boards.Firmware(boards.CORTEX_M4, folder, X.shape[2], assess)
        answers = firmware.classify(X)
        assert answers.ticks.max() <= model.n_operations_ <= 1.5 * answers.ticks.min()
    assert boards.stated(firmware.header, "OPERATIONS") == model.n_operations_
    assert model.n_operations_ <= model.max_operations
    assert firmware.stack <= boards.stated(firmware.header, "STACK_BYTES")
    return answers


# The prices were fitted to other seeds.
@pytest.mark.parametrize("seed", range(1000, 1016))
def test_random_classifiers(tmp_path, seed):
    model, x = calibrate.random_classifier(np.random.default_rng(seed))
    X = np.array([x, 3 * x[:, ::-1], 0 * x])
    assert_same(assert_bounded(tmp_path, model, X), model, X)


@pytest.mark.parametrize("budget", [15_000, 150_000, 10**9])
def test_detectors_with_every_learned_mode(tmp_path, budget):
    model = PrototypeAnomalyDetector(0.05, max_operations=budget, random_state=0).fit(
        humming(80, 0)
    )
    for level in range(1, 5):
        model.partial_fit(humming(1, 1, level=level))
    assert_bounded(tmp_path, model, humming(2, 1))


@pytest.mark.parametrize(
    ("channels", "length", "classes"), [(1, 4, 2), (1, 200, 2), (3, 500, 4), (9, 12, 25)]
)
def test_the_least_model(tmp_path, channels, length, classes):
    X, y = bumps(4 * classes, length, channels, classes)
    with pytest.raises(BudgetTooSmall) as refusal:
        ElasticLVQClassifier(max_operations=1).fit(X, y)
    model = ElasticLVQClassifier(max_operations=refusal.value.least, random_state=0).fit(X, y)
    # In so small a model, the probabilities of many classes are a third of the work.
    assert_bounded(tmp_path, model, X[:3], calls=[True])


def test_a_budget_that_does_not_bind(tmp_path):
    model = ElasticLVQClassifier(max_operations=10**9, random_state=0).fit(*gestures(40, 0))
    assert_bounded(tmp_path, model, gestures(4, 1)[0])


def test_landmarks(tmp_path):
    model = ElasticLVQClassifier(views=["shape", "motif"], max_operations=10**9, random_state=0)
    assert model.fit(*pairs_of_tones(200, 0))._model.views[1].codebook.landmarks
    X = pairs_of_tones(4, 1)[0]
    assert_same(assert_bounded(tmp_path, model, X), model, X)


def test_a_model_without_a_budget_never_takes_longer_than_it_says(tmp_path):
    X, y = words(15, 0)
    model = ElasticLVQClassifier(random_state=0).fit([x[:, :1500] for x in X], y)
    export_c(model, tmp_path / "model.h")
    X = np.random.default_rng(0).normal(size=(2, 1, 1500))
    assert (
        boards.Firmware(boards.CORTEX_M4, tmp_path, 1500).classify(X).ticks.max()
        <= model.n_operations_
    )


@pytest.mark.parametrize(
    ("make", "window", "budget"),
    [(stream, 24, 30_000), (speech, 3000, 1_200_000)],
)
def test_spotters(tmp_path, make, window, budget):
    spotter = EventSpotter(window=window, penalty=3, max_operations=budget, random_state=0)
    export_c(spotter.fit(*make(12, 0)), tmp_path / "model.h")
    firmware, (x, _) = boards.Firmware(boards.CORTEX_M4, tmp_path), make(4, 1)
    events, _, longest = firmware.spot(x)
    assert_same_events(events, spotter, x)
    # Silence is trimmed, so a stream with none takes longest.
    noise = np.random.default_rng(0).normal(size=(len(x), 3 * window))
    hop = calibrate.count(boards.CORTEX_M4, tmp_path, spotter, noise)[window]
    assert max(longest, hop) <= spotter.n_operations_ <= min(1.5 * hop, budget)
