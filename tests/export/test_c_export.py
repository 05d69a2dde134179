import copy
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from aeon import datasets
from boards import stated
from c_programs import CXX, SANITIZED, C, assert_same, build, exported, needs
from machines import gestures
from manual import DOCS, blocks
from oracles import bumps
from sklearn.exceptions import NotFittedError
from sounds import words
from streams import shared_spotter, stream

from aeon_lvq import (
    AsymmetricGLVQClassifier,
    AsymmetricLVQ1Classifier,
    AsymmetricLVQClassifier,
    DTWNeighborClassifier,
    ElasticLVQClassifier,
    KMeansDBAClassifier,
    PrototypeSelectionClassifier,
    RelationalGLVQClassifier,
    SymmetricLVQ1Classifier,
    VectorQuantizer,
    export_c,
    load_model,
)
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq._validation.profile import unchecked_profile

pytestmark = needs("cc", "c++")

SMALL_CHIP = [f"-DM{k}_{name}=1" for k in range(9) for name in ("INTEGER_LOOPS", "LOW_RAM")]
LOADERS = {
    "GunPoint": datasets.load_gunpoint,
    "BasicMotions": datasets.load_basic_motions,
    "JapaneseVowels": datasets.load_japanese_vowels,
    "PickupGestureWiimoteZ": datasets.load_pickup_gesture_wiimoteZ,
}


def elastic(**arguments):
    return ElasticLVQClassifier(max_epochs=2, random_state=0, **arguments)


def assert_agree(ask, models, X, tolerance=1e-2, usual=1e-4):
    for number, model in enumerate(models):
        assert_same(ask(number, X), model, X, tolerance, usual)


@pytest.fixture(scope="module")
def each_kind():
    """Models that between them use every template, and every branch of the preprocessor."""
    X, y = bumps(n=30, channels=2, unequal=True)
    for x in X:
        x[1] *= 30
    models = [
        elastic(views=("shape", "texture", "motif")).fit(X, y),
        elastic(texture=False, window=None).fit(X, y),
        elastic(window=0, max_length=7).partial_fit(X[:9], y[:9], classes=[-1]).partial_fit(X, y),
        elastic(max_bytes=300).fit(X, y),
        elastic(max_bytes=2000).fit(X, y),
        elastic(views=("shape", "covariance")).fit(X, y),
        elastic(max_operations=9000).fit(X, y),
        elastic(max_operations=60_000, views=("shape", "motif"))
        .fit(X, y)
        .set_params(max_operations=70_000)
        .adapt(X[:2], [0, 7]),
        elastic(max_length=1).fit(X, y + 1).partial_fit(X[::3], y[::3]),
        KMeansDBAClassifier(2, window=0.1, class_weight={0: 9, 1: 1, 2: 2}, random_state=0),
        KMeansDBAClassifier(prototype_length=[1, 2, 40], window=0),
        DTWNeighborClassifier(0.3),
        AsymmetricLVQClassifier(random_state=0).partial_fit(X, y, classes=[-1, 5]),
        PrototypeSelectionClassifier(method="drop3", class_weight={0: 1, 1: 3, 2: 1}),
        AsymmetricLVQ1Classifier(max_epochs=2, random_state=0),
        SymmetricLVQ1Classifier(max_epochs=2, random_state=0),
    ]
    return [model if model.is_fitted else model.fit(X, y) for model in models]


@pytest.mark.parametrize("name", LOADERS)
@pytest.mark.slow
def test_whole_test_sets(tmp_path, name):
    X, y = LOADERS[name](split="train")
    models = [
        elastic().fit(X, y),
        elastic(max_bytes=4000).fit(X, y),
        AsymmetricGLVQClassifier(max_epochs=2, random_state=0).fit(X, y),
        DTWNeighborClassifier(0.1).fit(X[::4], y[::4]),
    ]
    ask = exported(tmp_path, models, [*C, "-O1"])
    assert_agree(ask, models, LOADERS[name](split="test")[0])


@pytest.mark.parametrize(
    "compiler",
    [
        [*SANITIZED, "-O0"],
        pytest.param(CXX, marks=pytest.mark.slow),
        pytest.param([*C, "-O1", "-ffast-math"], marks=pytest.mark.slow),
        pytest.param([*SANITIZED, "-O0", *SMALL_CHIP], marks=pytest.mark.slow),
    ],
    ids=["sanitized", "c++", "fast-math", "as on a small chip"],
)
@pytest.mark.slow
def test_every_kind_in_one_program(tmp_path, each_kind, compiler):
    ask = exported(tmp_path, each_kind, compiler)
    rng = np.random.default_rng(0)
    X = [rng.normal(size=(2, n)).cumsum(axis=1) for n in [*range(1, 45), 257, 3001]]
    assert_agree(ask, each_kind, X + bumps(channels=2, unequal=True, seed=1)[0])

    bad = [[[0, 0], [0, value]] for value in [np.nan, np.inf, -np.inf, 1e20, -3e38]]
    for number in range(len(each_kind)):
        assert ask(number, [np.zeros((2, 0)), *bad])[0].tolist() == [-1, -2, -2, -2, -3, -3]


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], SMALL_CHIP], ids=["floats", "as on a small chip"])
def test_frames_with_each_trimming(tmp_path, options):
    X, y = words(15, 0, channels=2)
    models = [elastic().fit(X, y), elastic(max_operations=1_500_000, frames=True).fit(X, y)]
    models += [elastic().partial_fit(X, y), copy.copy(models[0]), copy.copy(models[0])]
    for model, trimming in zip(models[3:], ["none", "centre"], strict=True):
        model._model = replace(model._model, frames=replace(model._model.frames, trimming=trimming))
    ask = exported(tmp_path, models, [*SANITIZED, "-O0", *options])
    test = words(6, 1, channels=2)[0]
    with unchecked_profile():
        assert_agree(
            ask,
            models,
            [*test, np.hstack(test[:2])[:, :5000], test[0][:, 1000:1040]],
            usual=5e-3 if options else 1e-3,
        )
    assert ask(0, [np.zeros((2, 100_000))]).found.tolist() == [-1]


def test_models_of_the_first_release(tmp_path):
    paths = (Path(__file__).parents[1] / "storage" / "format_1").glob("*.lvq")
    models = [m for m in map(load_model, sorted(paths)) if hasattr(m, "prototype_labels_")]
    models = [model for model in models if not isinstance(model, RelationalGLVQClassifier)]
    assert sum(isinstance(model, ElasticLVQClassifier) for model in models) == 3
    ask = exported(tmp_path, models, [*C, "-O0"])
    for number, model in enumerate(models):
        X, _ = bumps(channels=model.metadata_["n_channels"], unequal=True, seed=1)
        assert_same(ask(number, X), model, X)


def test_the_tables_take_n_bytes(tmp_path, each_kind):
    for model in each_kind[:9]:
        export_c(model, tmp_path / "model.h")
        arrays = re.findall(
            r"const (\w+) \w+\[\] MODEL_IN_FLASH = {(.*?)}",
            (tmp_path / "model.h").read_text(),
            re.S,
        )
        sizes = [
            np.dtype(kind.removesuffix("_t").replace("float", "f4")).itemsize for kind, _ in arrays
        ]
        assert np.dot(sizes, [items.count(",") + 1 for _, items in arrays]) == model.n_bytes_


def test_null_and_overlong_series_are_not_read(tmp_path, each_kind):
    export_c(each_kind[0], tmp_path / "model.h")
    source = """#include "model.h"
    int main(void) {
        const float x[2] = {0, 0};
        return model_predict(NULL, 5) != MODEL_BAD_LENGTH
            || model_predict(x, (size_t)-1) != MODEL_BAD_LENGTH;
    }"""
    assert build(tmp_path, source)() == b""


def test_the_radius_is_rounded_as_in_python(tmp_path):
    windows = [0, 1e-30, 1e-7, 0.07, 0.1, 0.29, 1 / 3, 0.57, 0.7, 1 - 2**-53]
    lengths = [*range(1, 1001), 9_999_900, 10_000_000]
    includes = calls = ""
    for k, window in enumerate(windows):
        model = DTWNeighborClassifier(window).fit([[0, 1], [1, 0]], [0, 1])
        export_c(model, tmp_path / f"m{k}.h", f"m{k}")
        includes += f'#include "m{k}.h"\n'
        calls += f'printf("%d ", (int)m{k}_radius((ptrdiff_t)n));'
    main = f"int main(void) {{ uint32_t n; while (fread(&n, 4, 1, stdin)) {{ {calls} }} }}"
    radii = build(tmp_path, f"{includes}#include <stdio.h>\n{main}")(np.uint32(lengths).tobytes())
    assert list(map(int, radii.split())) == [int(w * n) for n in lengths for w in windows]


def test_the_first_of_tied_prototypes_wins(tmp_path):
    rng = np.random.default_rng(0)
    X, queries = 1000 + rng.integers(0, 4, (2, 60, 1, 4))
    model = DTWNeighborClassifier().fit(X, rng.integers(0, 5, 60))
    distances = model.prototype_distances(queries)
    last = model.prototype_labels_[::-1][distances[:, ::-1].argmin(axis=1)]
    assert (last != model.predict(queries)).sum() > 10
    assert_agree(exported(tmp_path, [model]), [model], queries, 1e-6)


@pytest.mark.parametrize(("unit", "offset"), [(1e-30, 0), (1e30, 0), (1, 3000)])
@pytest.mark.slow
def test_any_unit_that_floats_can_carry(tmp_path, unit, offset):
    X, y = bumps(n=60, channels=2)
    X[:, 1] = 0.3
    X = (X * unit + offset).astype(np.float32).astype(float)
    models = [elastic().fit(X[:30], y[:30]), KMeansDBAClassifier().fit(X[:30], y[:30])]
    assert_agree(exported(tmp_path, models), models, X[30:])


@pytest.mark.parametrize("value", [0, 7.5])
def test_constant_training_data(tmp_path, value):
    X, y = np.full((4, 1, 6), value), [0, 0, 1, 1]
    models = [elastic().fit(X, y), DTWNeighborClassifier().fit(X, y)]
    ask = exported(tmp_path, models)
    for number, model in enumerate(models):
        assert ask(number, X + 1)[0].tolist() == model.predict(X + 1).tolist()


@pytest.mark.parametrize("model", [elastic(), KMeansDBAClassifier()])
def test_signals_that_floats_cannot_carry(tmp_path, model):
    X, y = bumps()
    cases = [(X * 1e60, "too large"), (X * 1e-60, "data's unit"), (X + 1e9, "subtract that level")]
    for data, message in cases:
        with pytest.raises(ValueError, match=message):
            export_c(model.fit(data, y), tmp_path / "model.h")
    assert not list(tmp_path.iterdir())
    with pytest.warns(UserWarning, match="channel 0's level of 100000.*may differ") as caught:
        export_c(model.fit(X + 1e5, y), tmp_path / "model.h")
    assert caught[0].filename == __file__


@pytest.mark.parametrize("compiler", [C, CXX], ids=["c", "c++"])
def test_label_text_is_kept(tmp_path, compiler):
    labels = ['"', "a\\", "*/ /*", "??/", "a\r\nb", "é1", "走", "a\0" + "1", "", "$code lvq_x %s"]
    X = np.arange(len(labels) + 1)[:, np.newaxis] * np.ones(3)
    model = type("Odd*/\n??/", (DTWNeighborClassifier,), {})().fit(X, [*labels, "é'" * 2000])
    export_c(model, tmp_path / "model.h")
    assert (tmp_path / "model.h").read_bytes().isascii()
    source = """#include "model.h"
    #include <stdio.h>
    int main(void) {
        for (int k = 0; k < MODEL_CLASSES; ++k) {
            fwrite(model_labels[k], 1, (size_t)model_label_lengths[k] + 1, stdout);
        }
    }"""
    expected = "".join(f"{label}\0" for label in model.classes_)
    assert build(tmp_path, source, compiler)().decode() == expected


@pytest.mark.slow
def test_a_header_may_be_included_twice_and_in_two_files(tmp_path, each_kind):
    export_c(each_kind[0], tmp_path / "model.h")
    includes = '#include "model.h"\n' * 2
    call = "model_predict(x, 2)"
    (tmp_path / "other.c").write_text(f"{includes}int other(const float *x) {{ return {call}; }}")
    source = f"""{includes}#include <stdio.h>
    int other(const float *x);
    int main(void) {{ const float x[] = {{1, 2, 3, 4}}; printf("%d %d", other(x), {call}); }}"""
    expected = each_kind[0].predict_one([[1, 2], [3, 4]])
    assert build(tmp_path, source, [*C, "other.c"])().decode() == f"{expected} {expected}"


def test_two_models_with_one_prefix_do_not_compile(tmp_path, each_kind, capfd):
    export_c(each_kind[0], tmp_path / "a.h")
    export_c(each_kind[1], tmp_path / "b.h")
    with pytest.raises(subprocess.CalledProcessError):
        build(tmp_path, '#include "a.h"\n#include "b.h"\nint main(void) { return 0; }')
    assert "another model has the same prefix" in capfd.readouterr().err


@pytest.mark.parametrize(
    "prefix", ["", "1a", "a-b", "a b", "_a", "a_", "a__b", "é", "a\n", "a" * 33]
)
def test_bad_prefix(tmp_path, each_kind, prefix):
    with pytest.raises(ValueError, match="prefix must be a C name"):
        export_c(each_kind[0], tmp_path / "model.h", prefix=prefix)


def test_what_cannot_be_exported(tmp_path, each_kind):
    for model in [RelationalGLVQClassifier().fit(*bumps()), VectorQuantizer(), "model.lvq"]:
        with pytest.raises(TypeError, match=f"{type(model).__name__} cannot be exported"):
            export_c(model, tmp_path / "model.h")
    with pytest.raises(NotFittedError):
        export_c(elastic(), tmp_path / "model.h")
    with pytest.raises(TypeError, match="prefix must be text"):
        export_c(each_kind[0], tmp_path / "model.h", prefix=None)
    assert not list(tmp_path.iterdir())


def test_importing_io_does_not_import_aeon():
    code = "import sys; from aeon_lvq.io import export_c; print('aeon' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code]).strip() == b"False"


def test_the_header_states_its_input(tmp_path):
    model = DTWNeighborClassifier().fit(*bumps(channels=3))
    names = ("gyro z", "*/ é\\", "??/")
    model._signal = InputMetadata(names, 62.5, 40)
    export_c(model, tmp_path / "model.h")
    top = (tmp_path / "model.h").read_text().partition("*/")[0]
    assert '3 channels, in this order: "gyro z", ' in top
    assert "62.5 Hz" in top
    source = r"""#include "model.h"
    #include <stdio.h>
    int main(void) {
        for (int c = 0; c < MODEL_CHANNELS; ++c) puts(model_channel_names[c]);
        printf("%g %d", (double)MODEL_RATE, MODEL_LENGTH);
    }"""
    assert build(tmp_path, source)().decode().split("\n") == [*names, "62.5 40"]


def test_unused_code_is_left_out(tmp_path):
    X, y = bumps()
    pairs = {
        "radius": (DTWNeighborClassifier(0.1), DTWNeighborClassifier()),
        "class_factors": (
            KMeansDBAClassifier(class_weight={0: 2, 1: 1, 2: 1}),
            KMeansDBAClassifier(),
        ),
        "motif": (elastic(views=("shape", "motif")), elastic(views=("shape", "texture"))),
        "texture": (elastic(views=("shape", "texture")), elastic(texture=False)),
        "PENALTY": (elastic(), KMeansDBAClassifier()),
    }
    for word, models in pairs.items():
        for model, used in zip(models, [True, False], strict=True):
            export_c(model.fit(X, y), tmp_path / "model.h")
            assert (word in (tmp_path / "model.h").read_text()) == used


def test_a_limit_on_ram_stops_the_compiler(tmp_path, capfd):
    model = DTWNeighborClassifier().fit(*bumps(channels=2))
    export_c(model, tmp_path / "model.h")
    header = (tmp_path / "model.h").read_text()
    needed = int(stated(header, "STACK_BYTES")) + 4 * model.prototypes_[0].size
    source = '#define MODEL_MAX_RAM %d\n#include "model.h"\nint main(void) { return 0; }'
    build(tmp_path, source % needed)
    with pytest.raises(subprocess.CalledProcessError):
        build(tmp_path, source % (needed - 1))
    assert "do not fit the RAM" in capfd.readouterr().err


def test_the_manuals_examples(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    spotter, adapting = blocks(DOCS / "c-export.md", "c")
    X, y = gestures(40, seed=0)
    model = ElasticLVQClassifier(random_state=0).fit(X, y)
    export_c(model, "model.h")
    examples = X[y == 0][:3]
    answers = build(tmp_path, adapting, ["cc", "-std=c99"])(np.float32([*examples, *X]).tobytes())
    assert list(map(int, answers.split())) == model.adapt(examples, [0, 0, 0]).predict(X).tolist()

    export_c(shared_spotter(), "model.h")
    x, table = stream(3, seed=1)
    lines = build(tmp_path, spotter, ["cc", "-std=c99"])(np.float32(x.T).tobytes()).splitlines()
    assert [line.decode().split(",")[0] for line in lines] == [label for *_, label in table]
