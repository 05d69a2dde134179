"""Cross-validation that keeps each recording on one side."""

import warnings
from collections import Counter
from collections.abc import Sequence
from itertools import pairwise
from typing import TYPE_CHECKING, Any

import numpy as np
from sklearn.base import clone
from sklearn.model_selection import StratifiedGroupKFold

from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._utils.progress import progress
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._annotated import Annotated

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
    groups = data.runs if unit == "run" else data.recordings
    most = _most_folds(y, groups)
    if most >= count:
        return groups, unit or "recording"
    runs_would_do = _most_folds(y, data.runs) >= count
    if unit is None and runs_would_do and data.metadata.cut is None:
        warnings.warn(
            f"there are too few recordings for --cv {count}, so runs of one label are held out "
            "instead; a new recording may score worse",
            stacklevel=2,
        )
        return data.runs, "run"
    raise _too_few(count, most, unit or "recording", runs_would_do)


def _assign(y: Array, groups: Array, count: int, seed: int) -> list[Array]:
    """The cases of each fold: whole groups, with the classes spread evenly."""
    numbers = np.unique(groups, return_inverse=True)[1]
    shuffled = np.random.default_rng(seed).permutation(numbers.max() + 1)[numbers]
    with warnings.catch_warnings():
        # A class need not be in every fold.
        warnings.filterwarnings("ignore", "The least populated class")
        folds = [held for _, held in StratifiedGroupKFold(count).split(y, y, shuffled) if len(held)]
    return folds


def _warn_of_lone_classes(y: Array, groups: Array, unit: str) -> None:
    alone = sorted(printable(label) for label, spread in _spread(y, groups).items() if spread == 1)
    if alone:
        warnings.warn(
            f"a class in only one {unit} cannot be learned while that is held out, so under --cv "
            f"these count as wrong: {join_first(alone)}",
            stacklevel=2,
        )


def split(
    data: "Dataset", y: Array, count: int, unit: str | None, seed: int
) -> tuple[list[Array], str]:
    """The series that each fold holds out, and what it keeps together."""
    groups, unit = _units(data, y, count, unit)
    folds = _assign(y, groups, count, seed)
    if any(len(set(np.delete(y, held).tolist())) < 2 for held in folds):
        raise ValueError(
            f"--cv {count} would leave a fold with one class to learn; "
            f"it needs two classes with two {unit}s each"
        )
    _warn_of_lone_classes(y, groups, unit)
    return folds, unit


def _stretches(whole: Annotated, count: int) -> list[Annotated]:
    """``count`` parts of about one length, some perhaps empty, cut midway between events."""
    edges = [0, *(point for event in whole.events for point in event[:2]), whole.n_points]
    allowed = np.array([0, *np.reshape(edges, (-1, 2)).sum(axis=1)[1:-1] // 2, whole.n_points])
    wanted = np.linspace(0, whole.n_points, count + 1).round().astype(int)
    if whole.events:
        wanted = allowed[np.abs(allowed - wanted[:, np.newaxis]).argmin(axis=1)]
    return [whole.part(first, last) for first, last in pairwise(wanted.tolist())]


def _events_by_group(groups: Sequence[Sequence[Annotated]]) -> tuple[Array, Array]:
    """The label of each event and the number of its group. "" is a recording with none."""
    pairs = [
        (label, number)
        for number, group in enumerate(groups)
        for each in group
        for label in [event[2] for event in each.events] or [""]
    ]
    return np.array([label for label, _ in pairs]), np.array([number for _, number in pairs])


def split_recordings(
    data: list[Annotated], count: int, seed: int
) -> tuple[list[list[Annotated]], str]:
    """For a spotter: whole recordings if there are enough, else stretches of time."""
    y, groups = _events_by_group([[each] for each in data])
    most, unit = _most_folds(y[y != ""], groups[y != ""]), "recording"
    if most >= count:
        held = _assign(y, groups, count, seed)
        folds = [[data[number] for number in np.unique(groups[cases])] for cases in held]
    elif all(each.is_clip for each in data if each.events):
        raise _too_few(count, most, unit, runs_would_do=False)
    else:
        folds, unit = [[] for _ in range(count)], "stretch of time"
        for number, each in enumerate(data):
            parts = [each] if each.is_clip and each.events else _stretches(each, count)
            for place, part in enumerate(parts, number):
                folds[place % count] += [part] * (part.n_points > 0)
        folds = [fold for fold in folds if fold]
        y, groups = _events_by_group(folds)
    if sum(any(each.events for each in fold) for fold in folds) < 2:
        raise ValueError(f"--cv {count} would leave a fold with no events to learn; record more")
    _warn_of_lone_classes(y[y != ""], groups[y != ""], unit)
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
