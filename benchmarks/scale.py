"""Time and peak extra memory at the usual size and at ten times that. Linux only."""

import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from common import command_line, extra_memory, header, once, row, walks

from aeon_lvq import AsymmetricGLVQClassifier, ElasticLVQClassifier

# Series, channels, length and classes: the usual size, and then ten times one of them.
SIZES = {
    "series": [(5_000, 1, 100, 4), (50_000, 1, 100, 4)],
    "length": [(40, 1, 2_000, 4), (40, 1, 20_000, 4)],
    "classes": [(1_000, 1, 100, 10), (1_000, 1, 100, 100)],
    "channels": [(200, 10, 100, 4), (200, 100, 100, 4)],
    "memory-mapped": [(50_000, 1, 100, 4)],
}


def dataset(n: int, channels: int, length: int, classes: int) -> tuple[np.ndarray, np.ndarray]:
    y = np.arange(n) % classes
    return walks(classes, channels, length, seed=1)[y] + 0.5 * walks(n, channels, length), y


def cost(work: Callable[..., object], *arguments: Any) -> str:
    seconds: list[float] = []
    memory = extra_memory(lambda: seconds.append(once(work, *arguments)))
    return f"{seconds[0]:.3g} s, {memory / 1e6:,.0f} MB"


def main() -> None:
    sections = command_line(__doc__, SIZES).only
    # Two epochs, so that every size does the same work for each series.
    elastic = ElasticLVQClassifier(max_epochs=2, random_state=0)
    glvq = AsymmetricGLVQClassifier(max_epochs=2, window=0.02, random_state=0)
    elastic.fit(*dataset(40, 1, 100, 4))

    def report(name: str, X: np.ndarray, y: np.ndarray) -> None:
        row(name, *(c for m in (elastic, glvq) for c in (cost(m.fit, X, y), cost(m.predict, X))))

    header(
        "series, channels, length, classes", "elastic `fit`", "`predict`", "GLVQ `fit`", "`predict`"
    )
    with tempfile.TemporaryDirectory() as folder:
        for section in sections:
            for size in SIZES[section]:
                (X, y), name = dataset(*size), "; ".join(f"{n:,}" for n in size)
                if section == "memory-mapped":
                    np.save(path := Path(folder, "X.npy"), X)
                    X, name = np.load(path, mmap_mode="r"), f"{name}, {section}"
                report(name, X, y)


if __name__ == "__main__":
    main()
