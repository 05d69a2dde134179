"""The datasets on which the elastic classifier is measured, and its models for them."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

import common
import joblib
import pandas as pd

import aeon_lvq

HERE = Path(__file__).parent
# These chose the defaults.
UNIVARIATE = pd.read_csv(HERE / "published_accuracy.csv", index_col=0, comment="#")
MULTIVARIATE = pd.read_csv(HERE / "published_multivariate.csv", index_col=0, comment="#")
STATES = range(3)
BUDGETS = (4_000, 16_000)

load = cache(common.load)


def _cache() -> joblib.Memory:
    """Lets a run go on where it stopped, until the model's code changes."""
    package = Path(aeon_lvq.__file__).parent
    sources = [*package.glob("_elastic/**/*.py"), package / "classification/_elastic.py"]
    version = hashlib.sha1(b"".join(path.read_bytes() for path in sorted(sources))).hexdigest()
    return joblib.Memory(HERE.parent / "build/fitted" / version, verbose=0)


memory = _cache()


@memory.cache
def fitted(name: str, data: Path | None, state: int, **options: Any) -> Any:
    return aeon_lvq.ElasticLVQClassifier(random_state=state, **options).fit(*load(name, data)[0])


def accuracy(name: str, data: Path | None, state: int, **options: Any) -> float:
    return 100 * fitted(name, data, state, **options).score(*load(name, data)[1])
