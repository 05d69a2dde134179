"""Cross-validation that keeps each recording on one side."""

import warnings
from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np
from sklearn.base import clone
from sklearn.model_selection import StratifiedGroupKFold

from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._utils.progress import progress
from aeon_lvq.cli._text import counted, listed, shown

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset


def _spread(y: Array, groups: Array) -> Counter[Any]:
    """In how many groups each class occurs."""
    return Counter(label for label, _ in set(zip(y.tolist(), groups.tolist(), strict=True)))


def _most_folds(y: Array, groups: Array) -> int:
    return max(_spread(y, groups).values())


def _too_few(count: int, most: int, unit: str, runs_would_do: bool) -> ValueError:
    ways = [f"use --cv {most}" if most > 1 else "record more, or score other data with --test"]
    if runs_would_do:
        ways.append("--cv-by run holds out runs of one label instead, which scores too well")
    return ValueError(
        f"--cv {count} keeps each {unit} on one side, and no class has more than "
        f"{counted(most, unit)}; {'; '.join(ways)}"
    )


def _units(data: "Dataset", y: Array, count: int, unit: str | None) -> tuple[Array, str]:
    """What must stay together, as a number for each series, and its name."""
    groups = data.runs if unit == "run" else data.groups
    most = _most_folds(y, groups)
    if most >= count:
        return groups, unit or "recording"
    runs_would_do = _most_folds(y, data.runs) >= count
    if unit is None and runs_would_do and data.signal.cut is None:
        warnings.warn(
            f"there are too few recordings for --cv {count}, so runs of one label are held out "
            "instead; a new recording may score worse",
            stacklevel=2,
        )
        return data.runs, "run"
    raise _too_few(count, most, unit or "recording", runs_would_do)


def split(
    data: "Dataset", y: Array, count: int, unit: str | None, seed: int
) -> tuple[list[Array], str]:
    """The series that each fold holds out, and what it keeps together."""
    groups, unit = _units(data, y, count, unit)
    numbers = np.unique(groups, return_inverse=True)[1]
    shuffled = np.random.default_rng(seed).permutation(numbers.max() + 1)[numbers]
    with warnings.catch_warnings():
        # A class need not be in every fold.
        warnings.filterwarnings("ignore", "The least populated class")
        folds = [held for _, held in StratifiedGroupKFold(count).split(y, y, shuffled) if len(held)]
    alone = sorted(shown(label) for label, spread in _spread(y, groups).items() if spread == 1)
    if any(len(set(np.delete(y, held).tolist())) < 2 for held in folds):
        raise ValueError(
            f"--cv {count} would leave a fold with one class to learn; "
            f"it needs two classes with two {unit}s each"
        )
    if alone:
        warnings.warn(
            f"a class with one {unit} cannot be learned while that is held out, so under --cv "
            f"these count as wrong: {listed(alone)}",
            stacklevel=2,
        )
    return folds, unit


def held_out_predictions(model: Any, X: Series, y: Array, folds: list[Array], quiet: bool) -> Array:
    """Each series' label by a copy of ``model`` that trained on the other folds."""
    predictions = np.empty_like(y)
    with progress(len(folds), "cross-validation", not quiet) as advance:
        for held in folds:
            rest = np.delete(np.arange(len(y)), held)
            predictions[held] = clone(model).fit(take(X, rest), y[rest]).predict(take(X, held))
            advance(1)
    return predictions
