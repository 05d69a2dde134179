"""Building a program from exported headers, and asking it about series."""

import subprocess

import numpy as np

from aeon_lvq import export_c

STRICT = ["-Wall", "-Wextra", "-Werror", "-pedantic", "-Wshadow", "-Wdouble-promotion", "-Wvla"]
C = ["cc", "-std=c99", "-O2", "-Wconversion", *STRICT]
CXX = ["c++", "-x", "c++", "-std=c++11", "-O1", *STRICT]
SANITIZED = [*C, "-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]

# Reads a model's number, a length and the values; buffers are exact, for the sanitizer.
_MAIN = r"""
#include <stdio.h>
#include <stdlib.h>

#define ANSWER(name, channels) { \
    const size_t length = head[1], size = channels * length; \
    float *values = (float *)malloc(size * sizeof(float)); \
    float *mixed = (float *)malloc(size * sizeof(float)); \
    if (fread(values, sizeof(float), size, stdin) != size) return 1; \
    for (size_t k = 0; k < size; ++k) mixed[k %% length * channels + k / length] = values[k]; \
    const int found = name##_predict(values, length); \
    if (found != name##_predict_interleaved(mixed, length)) return 2; \
    const name##_series x = {values, (int32_t)length, length, 1}; \
    printf("%%d %%.9g\n", found, found < 0 ? 0.0 : (double)name##_nearest(&x).distance); \
    free(values); \
    free(mixed); \
}

int main(void) {
    uint32_t head[2];
    while (fread(head, sizeof head, 1, stdin)) {
        %s
    }
    return 0;
}
"""


def build(folder, source, compiler=C):
    """Compile ``source``, and return a function from its input to its output."""
    (folder / "main.c").write_text(source)
    subprocess.run([*compiler, "main.c", "-o", "main", "-lm"], cwd=folder, check=True)
    return lambda given=b"": subprocess.check_output([folder / "main"], input=given)


def exported(folder, models, compiler=C):
    """All ``models`` in one program: ``ask(number, X)`` gives its answers and distances."""
    includes = cases = ""
    for k, model in enumerate(models):
        export_c(model, folder / f"m{k}.h", prefix=f"m{k}")
        includes += f'#include "m{k}.h"\n'
        cases += f"if (head[0] == {k}) ANSWER(m{k}, M{k}_CHANNELS)\n"
    run = build(folder, includes + _MAIN % cases, compiler)

    def ask(number, X):
        arrays = [np.asarray(x, np.float32) for x in X]
        given = b"".join(np.uint32([number, x.shape[-1]]).tobytes() + x.tobytes() for x in arrays)
        found, distances = np.array(run(given).split(), float).reshape(-1, 2).T
        return found.astype(int), distances

    return ask
