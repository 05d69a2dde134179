"""Exported models on simulated chips: Python's answers, in no more room than the header states."""

import re
from functools import cache

import boards
import numpy as np
import pytest
from aeon import datasets
from boards import CORTEX_M0, CORTEX_M4, UNO, Firmware, avr, call
from c_programs import assert_same, assert_same_events, needs, on
from machines import pairs_of_tones
from oracles import bumps
from streams import stream

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    EventSpotter,
    KMeansDBAClassifier,
    export_c,
)
from aeon_lvq._device import cost

pytestmark = [pytest.mark.slow, pytest.mark.filterwarnings("ignore:the integer model takes")]
needs_uno = needs(*UNO.needs)
VIEWS = ("shape", "texture", "motif")
UNO_CXX = avr("atmega328p", "c++")


@cache
def case(name):
    """A model, a series of each of two classes, and the options of its export."""
    X, y = datasets.load_gunpoint("train")
    quick = {"max_epochs": 2, "random_state": 0}
    if "glvq" in name:
        model = AsymmetricGLVQClassifier(sigma=1, **quick)
    elif "weighted" in name:
        X, y = bumps(channels=2, unequal=True)
        model = KMeansDBAClassifier(window=0.2, class_weight={0: 2, 1: 1, 2: 1})
    elif name == "landmarks":
        X, y = pairs_of_tones(100, 0)
        model = ElasticLVQClassifier(views=["shape", "motif"], **quick)
    elif name == "elastic":
        X, model = X[:, :, ::3], ElasticLVQClassifier(max_length=32, views=VIEWS, **quick)
    else:
        X, y = datasets.load_basic_motions("train")
        X, model = X[:, :3, :48], ElasticLVQClassifier(max_length=32, **quick)
    queries = [0.9 * X[list(y).index(label)] for label in np.unique(y)[:2]]
    return model.fit(X, y), queries, {"integer": "integer" in name}


def assert_within_bounds(firmware):
    flash, stack = map(int, re.findall(r"at most (\d+) bytes", firmware.header))
    if firmware.board.unit == "cycles":
        stack = int(re.findall(r"STACK_BYTES (\d+)", firmware.header)[0])
        assert firmware.static_ram < 1200
    if firmware.board == CORTEX_M4:
        assert 0 <= flash - firmware.flash < 3072
        symbols = call(firmware.folder, "arm-none-eabi-nm", "image")
        assert not re.search("alloc|sbrk|__aeabi_(d|f2d)", symbols)
    assert 0 <= stack - firmware.stack < 320


@pytest.mark.parametrize("board", [on(UNO), on(CORTEX_M4)])
@pytest.mark.parametrize(
    "name", ["glvq", "integer glvq", "weighted", "integer weighted", "elastic", "three channels"]
)
def test_classifiers(tmp_path, name, board):
    model, X, options = case(name)
    export_c(model, tmp_path / "model.h", **options)
    firmware = Firmware(board, tmp_path, max(x.shape[1] for x in X))
    answers = firmware.classify(X)
    if options["integer"]:
        assert model.classes_[answers.found].tolist() == model.predict(X).tolist()
        np.testing.assert_allclose(answers.probabilities, model.predict_proba(X), atol=0.005)
        np.testing.assert_allclose(answers.novelty, model.novelty_score(X), atol=0.005)
    else:
        assert_same(answers, model, X, 1e-3)
    assert_within_bounds(firmware)


@pytest.mark.parametrize("board", [on(avr("atmega2560")), on(CORTEX_M0), on(CORTEX_M4)])
def test_landmarks(tmp_path, board):
    model, X, _ = case("landmarks")
    assert model._model.views[1].codebook.landmarks
    export_c(model, tmp_path / "model.h")
    firmware = Firmware(board, tmp_path, 48)
    assert_same(answers := firmware.classify(X), model, X)
    processor = {CORTEX_M4: cost.CORTEX_M4, CORTEX_M0: cost.CORTEX_M0}.get(board, cost.AVR)
    assert answers.ticks.max() <= model._model.cost(48, 2)[processor]
    if board == CORTEX_M4:
        assert_within_bounds(firmware)


@needs(*CORTEX_M4.needs)
@pytest.mark.parametrize(
    ("load", "budget"), [(datasets.load_gunpoint, None), (datasets.load_japanese_vowels, 22_000)]
)
def test_models_that_fit_32_kb_of_flash_and_4_kb_of_ram(tmp_path, load, budget):
    X, y = load("train")
    model = ElasticLVQClassifier(max_epochs=1, max_bytes=budget, random_state=0).fit(X, y)
    export_c(model, tmp_path / "model.h")
    firmware = Firmware(CORTEX_M4, tmp_path, max(x.shape[1] for x in X))
    assert_same(firmware.classify(X[::10]), model, X[::10])
    assert_within_bounds(firmware)
    assert firmware.flash <= 32_000
    assert firmware.static_ram + firmware.stack <= 4000


@pytest.mark.parametrize("board", [on(UNO_CXX), on(avr("atmega2560")), on(CORTEX_M0)])
def test_other_chips_and_languages(tmp_path, board):
    X, y = bumps(length=12)
    model = ElasticLVQClassifier(max_epochs=1, views=VIEWS, random_state=0).fit(X, y)
    export_c(model, tmp_path / "model.h")
    queries = [X[0], X[1, :, :5], np.repeat(X[2], 3, axis=1)]
    assert_same(Firmware(board, tmp_path, 36).classify(queries), model, queries)


@pytest.mark.parametrize("board", [on(UNO), on(CORTEX_M4)])
def test_a_spotter_of_three_channels_under_a_budget(tmp_path, board):
    (x, table), (live, _) = stream(12, seed=0), stream(2, seed=1, pauses=(15, 20))
    x, live = (np.vstack([each, each[0] * each[1]]) for each in (x, live[:, :-40]))
    spotter = EventSpotter(window=24, hop=8, penalty=2, max_bytes=2000, random_state=0)
    export_c(spotter.fit([x], [table]), tmp_path / "model.h")
    firmware = Firmware(board, tmp_path)
    assert_same_events(firmware.spot(live)[0], spotter, live)
    assert_within_bounds(firmware)


@needs_uno
def test_integers_do_not_overflow_where_int_has_16_bits(tmp_path):
    X, y = bumps(channels=2)
    model = KMeansDBAClassifier(window=0.3).fit(X * 10_000, y)
    export_c(model, tmp_path / "model.h", integer=True, input_scale=1)
    rng = np.random.default_rng(0)
    queries = [np.full((2, 250), -32768), rng.choice([-32768, 32767], (2, 9))]
    answers = Firmware(UNO_CXX, tmp_path, 250).classify(queries)
    np.testing.assert_allclose(answers.probabilities, model.predict_proba(queries), atol=0.005)
    np.testing.assert_allclose(answers.novelty, model.novelty_score(queries), rtol=0.01)


@pytest.mark.parametrize("board", [on(UNO), on(CORTEX_M0)])
def test_integers_link_no_floating_point_routine(tmp_path, board):
    for integer in [True, False]:
        export_c(case("weighted")[0], tmp_path / "model.h", integer=integer)
        Firmware(board, tmp_path, 20)
        symbols = call(tmp_path, f"{board.tools}nm", "image")
        assert bool(re.search(r"[sd]f[23]\b|__aeabi_[fd]\w\w\w\b(?<!div0)", symbols)) != integer


@needs_uno
@pytest.mark.parametrize(
    ("board", "shape", "capacity", "message"),
    [
        (UNO, (300, 1, 30), 30, "do not fit this chip's flash"),
        (UNO, (255, 1, 30), 30, "region `text'"),
        (avr("atmega2560"), (300, 1, 30), 30, "too large"),
        (UNO, (2, 1, 100), 400, "model_needs_more_free_ram"),
    ],
    ids=["tables", "tables and code", "one table", "stack and static data"],
)
def test_what_cannot_fit_does_not_build(tmp_path, board, shape, capacity, message):
    X = np.random.default_rng(0).normal(size=shape)
    export_c(DTWNeighborClassifier().fit(X, np.arange(len(X)) % 2), tmp_path / "model.h")
    with pytest.raises(RuntimeError, match=message):
        Firmware(board, tmp_path, capacity)


@needs(*CORTEX_M4.needs)
def test_the_header_has_no_writable_globals(tmp_path):
    export_c(case("elastic")[0], tmp_path / "model.h")
    source = '#include "model.h"\nint f(float *x) { return model_assess(x, 9, x, x); }'
    (tmp_path / "f.c").write_text(source)
    call(tmp_path, "arm-none-eabi-gcc", "-c", "f.c", "-o", "image")
    assert boards.sizes(tmp_path, CORTEX_M4.tools)[1] == 0
