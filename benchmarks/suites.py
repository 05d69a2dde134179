"""The datasets on which the elastic classifier is measured, and its models for them."""

import hashlib
from collections.abc import Iterable
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import common
import joblib
import pandas as pd

import aeon_lvq
from aeon_lvq._kernels.aligner import instruction_set

HERE = Path(__file__).parent
# These chose the defaults.
UNIVARIATE = pd.read_csv(HERE / "published_accuracy.csv", index_col=0, comment="#")
MULTIVARIATE = pd.read_csv(HERE / "published_multivariate.csv", index_col=0, comment="#")
HARD = pd.read_csv(HERE / "published_hard.csv", index_col=0, comment="#")
LIBRARIES = ("aeon", "numpy", "scikit-learn", "scipy")
STATES = range(3)
BUDGETS = (4_000, 16_000)

load = cache(common.load)


def fingerprint(paths: Iterable[Path]) -> str:
    """A hash of these files, and of the libraries and the instruction set that run them."""
    digest = hashlib.sha1(repr([instruction_set(), *map(version, LIBRARIES)]).encode())
    for path in sorted(paths):
        if path.is_file() and "__pycache__" not in path.parts:
            digest.update(path.name.encode() + path.read_bytes())
    return digest.hexdigest()


def _cache(paths: Iterable[Path]) -> joblib.Memory:
    """Lets a run go on where it stopped, until one of these files changes."""
    return joblib.Memory(HERE.parent / "build/fitted" / fingerprint(paths), verbose=0)


# joblib notices a change to a cached function itself. These prepare the data for such functions.
_PREPARATION = [HERE / name for name in ("common.py", "field_tasks.py", "flaws.py")]
# Every file of the package counts, with the kernels' sources and what was compiled from them.
memory = _cache([*Path(aeon_lvq.__file__).parent.rglob("*"), *_PREPARATION])
rival_memory = _cache(_PREPARATION)


@memory.cache
def fitted(name: str, data: Path | None, state: int, **options: Any) -> Any:
    return aeon_lvq.ElasticLVQClassifier(random_state=state, **options).fit(*load(name, data)[0])


def accuracy(name: str, data: Path | None, state: int, **options: Any) -> float:
    return 100 * fitted(name, data, state, **options).score(*load(name, data)[1])
