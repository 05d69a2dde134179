"""Building a program from exported headers on this machine, and asking it about series."""

import os
import subprocess

import boards
import numpy as np
import pytest

from aeon_lvq import export_c

STRICT = [*boards.STRICT, "-Wdouble-promotion"]
C = ["cc", "-std=c99", "-O2", "-Wconversion", *STRICT]
CXX = ["c++", "-x", "c++", "-std=c++11", "-O1", *STRICT]
SANITIZED = [*C, "-O1", *boards.SANITIZERS]

# Reads a model's number, a length and the values; buffers are exact, for the sanitizer.
_MAIN = r"""
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define ANSWER(name, channels, classes) { \
    const size_t length = head[1], size = channels * length, bytes = size * sizeof(name##_value); \
    name##_value *values = (name##_value *)malloc(bytes), *mixed = (name##_value *)malloc(bytes); \
    name##_score scores[1 + classes] = {0}, again[1 + classes] = {0}; \
    if (fread(values, 1, bytes, stdin) != bytes) return 1; \
    for (size_t k = 0; k < size; ++k) mixed[k %% length * channels + k / length] = values[k]; \
    const int found = name##_assess(values, length, scores + 1, scores); \
    if (found != name##_predict_interleaved(mixed, length)) return 2; \
    if (asked++ %% 16 == 0) { \
        if (found != name##_predict(values, length)) return 3; \
        if (found != name##_assess_interleaved(mixed, length, again + 1, NULL)) return 4; \
        if (found != name##_assess(values, length, NULL, again)) return 5; \
        if (memcmp(scores, again, sizeof scores)) return 6; \
    } \
    printf("%%d ", found); \
    for (int k = 0; k <= classes; ++k) printf("%%.9g ", (double)scores[k]); \
    free(values); \
    free(mixed); \
}

int main(void) {
    uint32_t head[2], asked = 0;
    while (fread(head, sizeof head, 1, stdin)) {
        %s
    }
    return 0;
}
"""


def needs(*tools):
    """Skips a test where a tool is absent, unless the environment says that none may be."""
    absent = boards.absent(*tools)
    skip = bool(absent) and not os.environ.get("AEON_LVQ_REQUIRE_TOOLS")
    return pytest.mark.skipif(skip, reason=f"needs {', '.join(absent)}; .ci/run installs them")


def on(board):
    return pytest.param(board, id=board.name, marks=needs(*board.needs))


def build(folder, source, compiler=C):
    """Compile ``source``, and return a function from its input to its output."""
    (folder / "main.c").write_text(source)
    subprocess.run([*compiler, "main.c", "-o", "main", "-lm"], cwd=folder, check=True)
    return lambda given=b"": subprocess.check_output([folder / "main"], input=given)


def exported(folder, models, compiler=C, **options):
    """All ``models`` in one program: ``ask(number, X)`` gives its `boards.Answers`."""
    includes, cases, headers = "", "", []
    for k, model in enumerate(models):
        export_c(model, folder / f"m{k}.h", prefix=f"m{k}", **options)
        headers.append((folder / f"m{k}.h").read_text())
        includes += f'#include "m{k}.h"\n'
        cases += f"if (head[0] == {k}) ANSWER(m{k}, M{k}_CHANNELS, M{k}_CLASSES)\n"
    run = build(folder, includes + _MAIN % cases, compiler)

    def ask(number, X):
        arrays = [boards.as_input(headers[number], x) for x in X]
        given = b"".join(np.uint32([number, x.shape[-1]]).tobytes() + x.tobytes() for x in arrays)
        rows = np.array(run(given).split(), float).reshape(len(X), -1)
        scores = rows[:, 1:] / boards.stated(headers[number], "ONE")
        return boards.Answers(rows[:, 0].astype(int), None, scores[:, 0], scores[:, 1:])

    return ask


def assert_same(answers, model, X, tolerance=1e-2, usual=1e-4):
    """The same labels; and the same scores, which shows faults that change no label."""
    assert answers.found.min() >= 0
    np.testing.assert_array_equal(model.classes_[answers.found], model.predict(X))
    np.testing.assert_allclose(answers.probabilities, model.predict_proba(X), atol=tolerance)
    expected = model.novelty_score(X)
    np.testing.assert_allclose(answers.novelty, expected, rtol=tolerance)
    # Statistics magnify rounding where a series is flat, but most series agree closely.
    assert np.median(np.abs(answers.novelty - expected)) <= usual * np.median(expected)


def assert_same_events(told, spotter, recording):
    """The events of a listener that is given one sample at a time, and as early."""
    listener, expected = spotter.listen(), []
    for call, sample in enumerate(recording.T, 1):
        expected += [(call, *event) for event in listener.push(sample[:, np.newaxis])]
    expected += [(recording.shape[1] + 1, *event) for event in listener.close()]
    assert expected
    found = [(each.call, each.start, each.end, spotter.classes_[each.label]) for each in told]
    assert found == [each[:4] for each in expected]
    np.testing.assert_allclose([e.confidence for e in told], [e[4] for e in expected], rtol=0.03)
