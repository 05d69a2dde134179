"""An exported spotter tells the listener's events, at the same samples."""

from dataclasses import replace

import boards
import numpy as np
import pytest
from c_programs import CXX, assert_same_events, build, needs, on
from oracles import bumps
from sklearn.exceptions import NotFittedError
from streams import stream

from aeon_lvq import EventSpotter, KMeansDBAClassifier, RelationalGLVQClassifier, export_c

pytestmark = needs("cc", "c++")


def fitted(**arguments):
    arguments = {"window": 16, "hop": 4, "penalty": 2, "random_state": 0} | arguments
    x, table = stream(8, seed=0)
    return EventSpotter(KMeansDBAClassifier(window=0.1), **arguments).fit([x], [table])


def spot(folder, spotter, recording, board=boards.HOST):
    export_c(spotter, folder / "model.h")
    return boards.Firmware(board, folder).spot(recording)


def with_gaps(x):
    """Gaps on both sides of the longest that is bridged, in one channel or all, and at the ends."""
    rng, x = np.random.default_rng(0), x.copy()
    for start in range(0, x.shape[1], 37):
        x[rng.integers(2) :, start : start + rng.integers(1, 9)] = np.nan
    x[0, -2:] = np.nan
    return x


@pytest.mark.parametrize(
    "arguments",
    [{}, {"hop": 1, "delay": 9}, {"hop": 16}, {"window": 15, "hop": 2, "penalty": 0}],
    ids=["usual", "no lag", "no overlap", "no penalty"],
)
def test_events_with_and_without_gaps(tmp_path, arguments):
    spotter, (x, _) = fitted(**arguments), stream(10, seed=1, pauses=(0, 30))
    x = np.hstack([x, with_gaps(x)])
    events, refused, _ = spot(tmp_path, spotter, x)
    assert refused == 0
    assert len(events) > 5
    assert_same_events(events, spotter, x)


def test_any_transitions_and_shortest_events(tmp_path):
    spotter, (x, _) = fitted(), stream(20, seed=1, pauses=(0, 30), noise=0.3)
    transitions = np.uint16([[9, 30_000, 40], [5, 0, 70], [20, 90, 3]])
    settings = replace(spotter._settings, transitions=transitions, shortest=np.array([25, 0, 13]))
    spotter._fitted_settings = settings
    assert_same_events(spot(tmp_path, spotter, x)[0], spotter, x)


@pytest.mark.filterwarnings("ignore:.*background")
def test_a_spotter_that_rejects_by_novelty(tmp_path):
    X, y = bumps(n=30, length=16, channels=3, classes=2)
    spotter = EventSpotter(KMeansDBAClassifier(), window=16, penalty=2, random_state=0)
    spotter.fit(list(3 * X), np.array(["a", "b"])[y].tolist())
    assert spotter.rejects_by_novelty_
    noise = 5 * np.random.default_rng(0).normal(size=(3, 40))
    x = np.hstack([part for clip in 3 * X[:8] for part in (noise, clip)])
    assert_same_events(spot(tmp_path, spotter, x)[0], spotter, x)


@pytest.mark.parametrize(("window", "hop"), [(48, 4), (50, 6)])
@pytest.mark.slow
def test_motifs_of_earlier_hops_are_used_again(tmp_path, window, hop):
    spotter = EventSpotter(window=window, hop=hop, penalty=2, random_state=0).fit(*stream(8, 0))
    x = np.hstack([stream(4, 1)[0], np.full((2, 30), np.nan), stream(3, 2)[0]])
    assert_same_events(spot(tmp_path, spotter, x)[0], spotter, x)
    assert "model_reuse" in (tmp_path / "model.h").read_text()


def test_refused_samples_change_nothing(tmp_path):
    spotter, (x, _) = fitted(), stream(3, seed=1)
    bad = np.array([[np.nan, np.inf], [0, -np.inf], [1e30, 0]]).T
    events, refused, _ = spot(tmp_path, spotter, np.hstack([x[:, :30], bad, x[:, 30:]]))
    assert refused == 3
    assert_same_events([event._replace(call=event.call - 3) for event in events], spotter, x)


@pytest.mark.parametrize("board", [on(boards.avr("atmega328p", "c++")), on(boards.CORTEX_M0)])
def test_on_other_chips(tmp_path, board):
    spotter, x = fitted(), with_gaps(stream(3, seed=1)[0])
    assert_same_events(spot(tmp_path, spotter, x, board)[0], spotter, x)


def test_the_state_has_the_stated_size(tmp_path):
    export_c(fitted(), tmp_path / "model.h")
    source = """#include "model.h"
    #include <stdio.h>
    int main(void) { printf("%zu", sizeof(model_state)); }"""
    size = build(tmp_path, source, CXX)().decode()
    assert f"takes {size} bytes" in (tmp_path / "model.h").read_text()


def test_what_cannot_be_exported(tmp_path):
    with pytest.raises(NotFittedError):
        export_c(EventSpotter(), tmp_path / "model.h")
    spotter = fitted()
    with pytest.raises(TypeError, match="EventSpotter cannot be exported in integers"):
        export_c(spotter, tmp_path / "model.h", integer=True)
    spotter.classifier_ = RelationalGLVQClassifier()
    with pytest.raises(TypeError, match="RelationalGLVQClassifier cannot be exported"):
        export_c(spotter, tmp_path / "model.h")
