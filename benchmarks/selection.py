"""Prototype selection on the folds of the paper's study. Run it again to resume.

The accuracies are those of ``aeon-lvq benchmark --classifiers k-medoids,min-max,drop3``, but
all folds and methods share one distance matrix a dataset.
"""

import argparse
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd
from study import COSTLIEST, HARD, OTHERS

from aeon_lvq._learning.selection import METHODS, select
from aeon_lvq._utils.files import write_atomically
from aeon_lvq._validation.arguments import check_random_state
from aeon_lvq.benchmarking._datasets import load_dataset
from aeon_lvq.benchmarking._protocols import stratified_folds
from aeon_lvq.distances import dtw_pairwise_distance

COLUMNS = ["dataset", "classifier", "prototypes_per_class", "accuracy", "n_prototypes"]


def folds(d: np.ndarray, labels: np.ndarray, method: str, k: int) -> Iterator[tuple[float, int]]:
    """The accuracy and the number of prototypes on each fold."""
    for seed, (train, test) in enumerate(stratified_folds(labels, 10, 0)):

        def among(cases: np.ndarray, train: np.ndarray = train) -> np.ndarray:
            return d[np.ix_(train[cases], train[cases])]

        classes, codes = np.unique(labels[train], return_inverse=True)
        chosen = train[select(method, among, codes, [k] * len(classes), check_random_state(seed))]
        predicted = labels[chosen][d[np.ix_(test, chosen)].argmin(axis=1)]
        yield 100 * np.mean(predicted == labels[test]), len(chosen)


def measure(name: str, data: Path | None) -> pd.DataFrame:
    dataset, rows = load_dataset(name, data), []
    d = dtw_pairwise_distance(dataset.X)
    for method in METHODS:
        for k in (1, 2, 4, 8) if name in HARD and method != "drop3" else (1,):
            means = np.mean(list(folds(d, dataset.y, method, k)), axis=0)
            rows.append((name, method, None if method == "drop3" else k, *means))
    return pd.DataFrame(rows, columns=COLUMNS)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--data", type=Path, help="folder with NAME/NAME_TRAIN.ts or .tsv")
    parser.add_argument("--out", type=Path, default="results", help="gets selection.csv")
    parser.add_argument("--datasets", nargs="+", default=OTHERS + COSTLIEST)
    arguments = parser.parse_args()
    arguments.out.mkdir(parents=True, exist_ok=True)
    path = arguments.out / "selection.csv"
    tables = [pd.read_csv(path)] if path.exists() else []
    for name in arguments.datasets:
        if not any(name in table["dataset"].values for table in tables):
            tables.append(measure(name, arguments.data))
            table = pd.concat(tables).sort_values(COLUMNS[:3])
            write_atomically(path, table.to_csv(index=False, float_format="%.8g"))
            print(name, flush=True)
    print(path)


if __name__ == "__main__":
    main()
