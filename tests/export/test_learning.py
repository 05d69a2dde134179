"""Learning on the chip gives what learning in Python gives."""

import boards
import numpy as np
import pytest
from c_programs import CXX, SANITIZED, C, build, exported, needs
from machines import gestures, humming, knocking, noisy_humming, pairs_of_tones
from sounds import words

from aeon_lvq import ElasticLVQClassifier, PrototypeAnomalyDetector, export_c

pytestmark = needs("cc", "c++")

# Reads a length, a label and the values. It learns from them, or for the label -1 it answers.
LEARNER = r"""
#include "model.h"
#include <stdio.h>
#include <stdlib.h>

int main(void) {
    model_personal personal;
    int32_t head[2];
    model_personal_reset(&personal);
    while (fread(head, sizeof head, 1, stdin)) {
        const size_t length = (size_t)head[0], bytes = MODEL_CHANNELS * length * sizeof(float);
        float *series = (float *)malloc(bytes), scores[1 + MODEL_CLASSES];
        if (fread(series, 1, bytes, stdin) != bytes) return 1;
        if (head[1] >= 0 && %s) return 2;
        if (head[1] < 0) {
            printf("%%d ", model_assess_personal(&personal, series, length, scores + 1, scores));
            for (int k = 0; k <= MODEL_CLASSES; ++k) printf("%%.9g ", (double)scores[k]);
        }
        free(series);
    }
    return 0;
}
"""


def answers_after(folder, model, examples, labels, X, compiler=C):
    """Rows of the label, the novelty score and the probabilities, after the examples."""
    export_c(model, folder / "model.h")
    learn = "model_adapt(&personal, series, length, head[1])"
    if isinstance(model, PrototypeAnomalyDetector):
        learn = "model_partial_fit(&personal, series, length)"
    pairs = zip([*examples, *X], [*labels, *[-1] * len(X)], strict=True)
    given = [np.int32([x.shape[1], k]).tobytes() + np.float32(x).tobytes() for x, k in pairs]
    said = build(folder, LEARNER % learn, compiler)(b"".join(given))
    return np.array(said.split(), float).reshape(len(X), -1)


@pytest.mark.parametrize(
    ("options", "count", "compiler"),
    [
        ({}, 12, SANITIZED),
        ({}, 2, CXX),
        ({"max_operations": 20_000}, 7, [*C, "-DMODEL_INTEGER_LOOPS=1"]),
    ],
    ids=["three each", "some classes", "integers and no shape"],
)
def test_a_classifier_adapts(tmp_path, options, count, compiler):
    model = ElasticLVQClassifier(max_epochs=2, random_state=0, **options).fit(*gestures(80, 0))
    shown, (X, _) = gestures(count, 1, style=0.6), gestures(100, 2, style=0.6)
    said, expected = (
        answers_after(tmp_path, model, *shown, X, compiler),
        model.adapt(*shown).predict_proba(X),
    )
    assert abs(expected - model.predict_proba(X)).max() > 0.5
    # Python rounds the moved prototypes to the tables' types.
    np.testing.assert_allclose(said[:, 2:], expected, atol=0.05)
    is_clear = expected.max(axis=1) > 0.55
    np.testing.assert_array_equal(said[is_clear, 0], expected.argmax(axis=1)[is_clear])


@pytest.mark.parametrize("compiler", [SANITIZED, [*C, "-DMODEL_INTEGER_LOOPS=1"]])
def test_a_classifier_with_landmarks_adapts(tmp_path, compiler):
    model = ElasticLVQClassifier(views=["shape", "motif"], max_epochs=2, random_state=0)
    assert model.fit(*pairs_of_tones(200, 0))._model.views[1].codebook.landmarks
    shown, (X, _) = pairs_of_tones(6, 1), pairs_of_tones(50, 2)
    said = answers_after(tmp_path, model, 1.1 * shown[0], shown[1], X, compiler)
    expected = model.adapt(1.1 * shown[0], shown[1]).predict_proba(X)
    np.testing.assert_allclose(said[:, 2:], expected, atol=0.05)


@pytest.mark.slow
def test_a_struct_is_small_and_a_damaged_or_foreign_one_is_refused(tmp_path):
    for name in "ab":
        model = ElasticLVQClassifier(max_epochs=1, random_state=ord(name))
        export_c(model.fit(*gestures(80, 0, classes=8)), tmp_path / f"{name}.h", name)
    assert boards.stated((tmp_path / "a.h").read_text(), "PERSONAL_BYTES") <= 512
    source = """#include "a.h"
    #include "b.h"
    #include <string.h>
    int main(void) {
        static float x[2 * 40];
        a_personal mine, before;
        union { a_personal a; b_personal b; } stored;
        a_personal_reset(&mine);
        if (a_adapt(&mine, x, 40, 7)) return 1;
        before = mine;
        if (a_adapt(&mine, x, 40, 8) != A_BAD_LABEL) return 2;
        if (a_adapt(&mine, x, 0, 1) != A_BAD_LENGTH) return 2;
        if (memcmp(&mine, &before, sizeof mine)) return 3;
        for (size_t bit = 0; bit < 8 * sizeof mine; ++bit) {
            ((unsigned char *)&mine)[bit / 8] ^= (unsigned char)(1 << bit % 8);
            if (a_assess_personal(&mine, x, 40, NULL, NULL) != A_BAD_PERSONAL) return 4;
            if (a_adapt(&mine, x, 40, 0) != A_BAD_PERSONAL) return 5;
            mine = before;
        }
        for (int erased = 0; erased < 256; erased += 255) {
            memset(&stored, erased, sizeof stored);
            if (!a_personal_check(&stored.a)) return 6;
        }
        stored.a = mine;
        if (a_personal_check(NULL) != A_BAD_PERSONAL) return 7;
        return b_personal_check(&stored.b) != B_BAD_PERSONAL;
    }"""
    assert build(tmp_path, source, SANITIZED)() == b""


def detector(**arguments):
    return PrototypeAnomalyDetector(0.05, random_state=0, **arguments)


@pytest.mark.slow
def test_detectors_give_pythons_scores(tmp_path):
    X, test = humming(100, 0), humming(20, 1)
    other = humming(40, 2, pitch=1.5)
    models = [detector().fit(X), detector(max_operations=15_000).fit(X)]
    models += [detector(max_bytes=2000).fit(X).partial_fit(other[:20])]
    models += [detector().fit(words(40, 0, channels=3)[0])]
    ask = exported(tmp_path, models, [*SANITIZED, "-O0"])
    series = [*test, *knocking(test), *other[20:], test[0, :, :30]]
    for number, model in enumerate(models):
        own = series if number < 3 else words(6, 1, channels=3)[0]
        answers = ask(number, own)
        np.testing.assert_allclose(answers.novelty, model.novelty_score(own), 1e-2)
        np.testing.assert_array_equal(answers.found, model.predict(own))


def test_a_detector_refuses_the_struct_of_itself_before_it_learned(tmp_path):
    model = detector(max_bytes=2000).fit(humming(100, 0))
    export_c(model, tmp_path / "a.h", "a")
    export_c(model.partial_fit(humming(10, 1, 1.5)), tmp_path / "b.h", "b")
    source = """#include "a.h"
    #include "b.h"
    int main(void) {
        union { a_personal a; b_personal b; } stored;
        a_personal_reset(&stored.a);
        return b_personal_check(&stored.b) != B_BAD_PERSONAL;
    }"""
    assert build(tmp_path, source, C)() == b""


def test_a_chip_cannot_learn_a_class_that_has_no_prototype(tmp_path):
    model = ElasticLVQClassifier(random_state=0).partial_fit(*gestures(40, 0), classes=range(5))
    export_c(model, tmp_path / "model.h")
    source = """#include "model.h"
    int main(void) {
        static float x[2 * 40];
        model_personal mine;
        model_personal_reset(&mine);
        return model_adapt(&mine, x, 40, 3) || model_adapt(&mine, x, 40, 4) != MODEL_BAD_LABEL;
    }"""
    assert build(tmp_path, source, C)() == b""


def test_a_detector_gives_up_duplicate_modes_as_python_does(tmp_path):
    model, shown = detector().fit(humming(100, 0)), noisy_humming()
    said = answers_after(tmp_path, model, shown, [0] * len(shown), shown, SANITIZED)
    np.testing.assert_allclose(said[:, 1], model.partial_fit(shown).novelty_score(shown), 1e-2)


@pytest.mark.parametrize("known", [0, 15], ids=["from the fit", "after Python's partial_fit"])
@pytest.mark.slow
def test_a_detector_learns_a_new_machine(tmp_path, known):
    model, (shown, test) = detector().fit(humming(100, 0)), (humming(100, k, 1.5) for k in (1, 2))
    if known:
        model.partial_fit(shown[:known])
    X = [*test, *knocking(test)]
    said = answers_after(tmp_path, model, shown[known:], [0] * (100 - known), X, SANITIZED)
    np.testing.assert_allclose(said[:, 1], model.partial_fit(shown[known:]).novelty_score(X), 1e-2)
    assert said[:100, 0].mean() < 0.15
    assert said[100:, 0].mean() > 0.95
