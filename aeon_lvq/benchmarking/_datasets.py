"""Finding and loading the datasets of a benchmark."""

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq._reading.files.text import read_lines
from aeon_lvq.benchmarking._paper import paper_accuracies
from aeon_lvq.benchmarking._store import check_name
from aeon_lvq.io import read_dataset

_SUFFIXES = (".ts", ".tsv", ".arff", ".txt", ".csv")
_SHIPPED_WITH_AEON = (
    "ACSF1",
    "ArrowHead",
    "BasicMotions",
    "GunPoint",
    "ItalyPowerDemand",
    "JapaneseVowels",
    "OSULeaf",
    "PickupGestureWiimoteZ",
    "UnitTest",
)


@dataclass(frozen=True)
class Dataset:
    """The archive's training series, followed by its test series."""

    name: str
    X: Any
    y: np.ndarray
    n_train: int

    @property
    def partial(self) -> bool:
        """Whether the test part is missing."""
        return self.n_train == len(self.y)

    @property
    def cost(self) -> float:
        """Cells of DTW between every series and one prototype a class: a guide to time."""
        return float(sum(x.size * x.shape[1] for x in self.X)) * len(np.unique(self.y))

    def take(self, cases: np.ndarray) -> Any:
        """Copy some series, so that a classifier cannot change the next one's data."""
        if isinstance(self.X, list):
            return [np.array(self.X[case]) for case in cases]
        return np.asarray(self.X[cases])

    def fingerprint(self) -> str:
        """A hash of the values, shapes, labels and split, whatever file they came from."""
        digest = hashlib.sha256(repr((self.n_train, self.y.tolist())).encode())
        for series in self.X:
            digest.update(repr(series.shape).encode())
            digest.update(series.astype("<f8").tobytes())
        return digest.hexdigest()[:16]


def dataset_names(
    datasets: str | os.PathLike[str] | Sequence[str] | None, folder: Path | None
) -> list[str]:
    """Expand names, files of names and ``paper``; by default, all that are at hand."""
    if folder is not None and not folder.is_dir():
        raise ValueError(f"the data folder {folder} does not exist")
    if datasets is None:
        if folder is None:
            return list(_SHIPPED_WITH_AEON)
        names = sorted(p.name for p in folder.iterdir() if _find(folder, p.name, "TRAIN"))
        if not names:
            raise ValueError(f"{folder} holds no NAME/NAME_TRAIN.ts or NAME/NAME_TRAIN.tsv")
        return names
    if isinstance(datasets, str | os.PathLike):
        text = os.fspath(datasets)
        datasets = [text] if os.path.isfile(text) else text.split(",")
    names = []
    for item in (str(item).strip() for item in datasets):
        if item == "paper":
            names += paper_accuracies().index.tolist()
        elif os.path.isfile(item):
            names += _read_names(Path(item))
        elif os.sep in item:
            raise ValueError(f"{item} is neither a dataset's name nor a file of names")
        else:
            names.append(item)
    names = [check_name(name, "dataset") for name in dict.fromkeys(names) if name]
    if not names:
        raise ValueError("no datasets were given")
    return names


def _read_names(path: Path) -> list[str]:
    try:
        # A wrongly guessed code page needs no note: it gives a name that is not found.
        lines = read_lines(path, encoding=None, notes=[])
    except ValueError as error:
        raise ValueError(f"cannot read the names in {path}: {error}") from None
    return [line.partition("#")[0].strip() for line in lines]


def load_dataset(name: str, folder: Path | None) -> Dataset:
    """Read from ``folder``, or else from aeon, which may download only if there is no folder."""
    import aeon.datasets

    shipped = Path(aeon.datasets.__file__).parent / "data"
    for home in (folder, shipped if name in _SHIPPED_WITH_AEON else None):
        if home is not None and _find(home, name, "TRAIN"):
            paths = [_find(home, name, part) for part in ("TRAIN", "TEST")]
            return _pool(name, [read_dataset(path) for path in paths if path])
    if folder is not None:
        raise ValueError(f"there is no {folder / name / name}_TRAIN.ts or .tsv")
    return _pool(name, _download(name))


def _find(folder: Path, name: str, part: str) -> Path | None:
    paths = (folder / name / f"{name}_{part}{suffix}" for suffix in _SUFFIXES)
    return next((path for path in paths if path.is_file()), None)


def _download(name: str) -> list[Any]:
    from aeon.datasets import load_classification, tsc_datasets

    if name not in {*tsc_datasets.univariate, *tsc_datasets.multivariate}:
        raise ValueError(f"aeon knows no dataset {name!r}; give the data folder that holds it")
    try:
        return [load_classification(name, split=part) for part in ("train", "test")]
    except (OSError, ValueError) as error:
        raise ValueError(
            f"aeon could not load {name} ({error}); give a data folder that holds it"
        ) from None


def _pool(name: str, parts: list[Any]) -> Dataset:
    series = [np.asarray(x, dtype=np.float64) for X, _ in parts for x in X]
    if any(y is None for _, y in parts):
        raise ValueError(f"{name} has no labels")
    labels = np.concatenate([np.asarray(y, dtype=str) for _, y in parts])
    if len({len(x) for x in series}) > 1:
        raise ValueError(f"the TRAIN and TEST files of {name} differ in their number of channels")
    equal = len({x.shape for x in series}) == 1
    return Dataset(name, np.stack(series) if equal else series, labels, len(parts[0][1]))
