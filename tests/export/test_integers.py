"""The export in integers only."""

import re

import boards
import numpy as np
import pytest
from aeon import datasets
from c_programs import CXX, SANITIZED, exported, needs
from oracles import bumps

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    KMeansDBAClassifier,
    export_c,
)

pytestmark = [needs("cc", "c++"), pytest.mark.filterwarnings("ignore:the integer model takes")]


def assert_close(answers, model, X):
    assert np.mean(model.classes_[answers.found] == model.predict(X)) >= 0.99
    np.testing.assert_allclose(answers.probabilities, model.predict_proba(X), atol=0.01)
    np.testing.assert_allclose(answers.novelty, model.novelty_score(X), rtol=0.01, atol=0.002)


@pytest.mark.parametrize(
    "load", [datasets.load_gunpoint, datasets.load_basic_motions, datasets.load_japanese_vowels]
)
@pytest.mark.slow
def test_whole_test_sets(tmp_path, load):
    train, (X, _) = load(split="train"), load(split="test")
    models = [
        AsymmetricGLVQClassifier(max_epochs=2, random_state=0).fit(*train),
        KMeansDBAClassifier(2, window=0.1, max_iter=2, random_state=0).fit(*train),
    ]
    ask = exported(tmp_path, models, integer=True)
    for number, model in enumerate(models):
        assert_close(ask(number, X), model, X)


@pytest.mark.parametrize("compiler", [SANITIZED, CXX], ids=["sanitized", "c++"])
@pytest.mark.slow
def test_no_input_overflows(tmp_path, compiler):
    X, y = bumps(channels=2)
    X /= np.abs(X).max()
    weights = {0: 9, 1: 1, 2: 2}
    models = [
        KMeansDBAClassifier(class_weight=weights, window=0.2).fit(X * 32767, y),
        KMeansDBAClassifier().fit(X * 3000 - 29000, y),
        DTWNeighborClassifier().fit(X[:6] * 90, y[:6]),
    ]
    ask = exported(tmp_path, models, compiler, integer=True, input_scale=1)
    rng = np.random.default_rng(0)
    queries = [np.full((2, n), value) for n in [1, 7, 3000] for value in [-32768, 32767]]
    queries += [rng.choice([-32768, 32767], (2, n)) for n in [2, 30, 2000]]
    queries += [rng.integers(-(2**bits), 2**bits, (2, 30)) for bits in range(16)]
    for number, model in enumerate(models):
        answers = ask(number, queries)
        assert answers.found.min() >= 0
        # So far away, all classes are about as far, and any of those may win.
        chosen = model.predict_proba(queries)[np.arange(len(queries)), answers.found]
        np.testing.assert_allclose(chosen, model.predict_proba(queries).max(axis=1), atol=0.005)
        expected = np.minimum(model.novelty_score(queries), 2**32 / 1000)
        np.testing.assert_allclose(answers.novelty, expected, rtol=0.02)


@pytest.mark.parametrize(("unit", "offset"), [(1e-20, 0), (1e20, 0), (100, 10_000), (1, 20)])
def test_any_unit(tmp_path, unit, offset):
    X, y = bumps(n=60)
    X = np.rint(X * 100) * (unit / 100) + offset
    model = KMeansDBAClassifier().fit(X[:30], y[:30])
    assert_close(exported(tmp_path, [model], integer=True)(0, X[30:]), model, X[30:])


def test_the_header_has_no_floats(tmp_path):
    model = KMeansDBAClassifier(window=0.1, class_weight={0: 2, 1: 1, 2: 1}).fit(*bumps())
    export_c(model, tmp_path / "model.h", integer=True)
    code = re.sub(r"/\*.*?\*/", "", (tmp_path / "model.h").read_text(), flags=re.DOTALL)
    assert not re.search(r"float|double|math\.h|\d\.\d", code)


@pytest.mark.filterwarnings("error")
def test_a_guessed_scale_is_told_unless_the_data_are_counts(tmp_path):
    X, y = bumps()
    path = tmp_path / "model.h"
    with pytest.warns(UserWarning, match="times .* a guess.*input_scale") as caught:
        export_c(KMeansDBAClassifier().fit(X, y), path, integer=True)
    assert caught[0].filename == __file__
    assert f"times {boards.stated(path.read_text(), 'INPUT_SCALE'):.0f}," in str(caught[0].message)
    export_c(KMeansDBAClassifier().fit(np.rint(X * 500), y), path, integer=True)
    assert boards.stated(path.read_text(), "INPUT_SCALE") == 1
    export_c(KMeansDBAClassifier().fit(X, y), path, integer=True, input_scale=409.6)
    assert boards.stated(path.read_text(), "INPUT_SCALE") == 409.6


def test_what_integers_cannot_carry(tmp_path):
    X, y = bumps()
    path, model = tmp_path / "model.h", KMeansDBAClassifier().fit(X, y)
    for scale, message in [
        (1e6, "16 bits cannot hold"),
        (0.01, "raise input_scale"),
        (-1, "above"),
    ]:
        with pytest.raises(ValueError, match=message):
            export_c(model, path, integer=True, input_scale=scale)
    with pytest.raises(ValueError, match="set integer too"):
        export_c(model, path, input_scale=1)
    with pytest.raises(ValueError, match="subtract the data's level"):
        export_c(KMeansDBAClassifier().fit(X + 1e6, y), path, integer=True)
    with pytest.raises(TypeError, match="ElasticLVQClassifier cannot be exported in integers"):
        export_c(ElasticLVQClassifier(max_epochs=1).fit(X, y), path, integer=True)
    assert not path.exists()
    with pytest.warns(UserWarning, match="rounding it may change predictions"):
        export_c(model, path, integer=True, input_scale=5)
