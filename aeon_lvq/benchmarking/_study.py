"""A results folder, summarised as tables."""

import os
from collections import defaultdict
from pathlib import Path

import pandas as pd

from aeon_lvq.benchmarking._paper import paper_accuracies
from aeon_lvq.benchmarking._specification import SHORT_NAMES, has_prototype_count
from aeon_lvq.benchmarking._store import Result, Settings, check_compatible, read_results


def load_results(results: str | os.PathLike[str]) -> pd.DataFrame:
    """Summarise a results folder, with a row for each classifier on each dataset.

    Parameters
    ----------
    results : path
        A folder written by :func:`run_benchmark`.

    Returns
    -------
    pandas.DataFrame
        ``classifier`` and ``dataset``; ``accuracy`` and ``accuracy_std`` in percent, ``fit_ms``,
        ``predict_ms_per_series``, ``model_bytes`` and ``n_prototypes``, all over the
        ``splits_done`` of ``n_splits``; ``partial``, for a dataset with no TEST file; and the
        settings.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from aeon_lvq.benchmarking import load_results, run_benchmark
    >>> with TemporaryDirectory() as out:
    ...     _ = run_benchmark("1-nn", "GunPoint", out=out, protocol="split")
    ...     summary = load_results(out)
    >>> summary[["classifier", "dataset", "accuracy"]]
      classifier   dataset   accuracy
    0       1-nn  GunPoint  90.666667
    """
    stored = read_results(Path(results))
    if not stored:
        raise ValueError(f"there are no results in {results}; run a benchmark into it first")
    check_compatible((result.label, result.dataset, result.settings) for result in stored)
    cells = defaultdict(list)
    for result in stored:
        cells[result.label, result.dataset].append(result)
    return pd.DataFrame([_summarise(cell) for cell in cells.values()])


def _summarise(cell: list[Result]) -> dict[str, object]:
    settings = cell[0].settings
    splits = pd.DataFrame([vars(result) for result in cell])
    arguments = ", ".join(f"{key}={value!r}" for key, value in sorted(settings.arguments.items()))
    return {
        "classifier": cell[0].label,
        "dataset": cell[0].dataset,
        # Rounded so that equal accuracies tie, whatever the order of the sum.
        "accuracy": round(100 * splits["accuracy"].mean(), 9),
        "accuracy_std": 100 * splits["accuracy"].std(),
        "fit_ms": splits["fit_ms"].mean(),
        "predict_ms_per_series": splits["predict_ms"].sum() / splits["n_test"].sum(),
        "model_bytes": splits["model_bytes"].astype(float).mean(),
        "splits_done": len(cell),
        "n_splits": settings.n_splits,
        "partial": settings.partial,
        "protocol": settings.protocol,
        "seed": settings.seed,
        "n_cases": settings.n_cases,
        "n_classes": len(settings.classes),
        "fingerprint": settings.fingerprint,
        "estimator": settings.classifier,
        "arguments": arguments,
        "prototypes_per_class": _prototypes(settings),
        "series": settings.series,
        "n_prototypes": splits["n_prototypes"].astype(float).mean(),
    }


def _prototypes(settings: Settings) -> float:
    count = has_prototype_count(settings.parameters) and settings.parameters["prototypes_per_class"]
    return count if type(count) is int else float("nan")


class Study:
    """The views of a folder's summary that the report shows. They use finished cells only."""

    def __init__(self, summary: pd.DataFrame) -> None:
        self.summary = summary
        finished = summary["splits_done"] == summary["n_splits"]
        self.unfinished = summary[~finished]
        self.finished = summary[finished]
        self.partial = set(summary.loc[summary["partial"], "dataset"])
        # Runs over prototype counts have their own section, unless they are all there is.
        plain = self.finished[self.finished["series"].isna()]
        self.main = plain if plain["classifier"].nunique() > 1 else self.finished
        self.accuracies = self.table("accuracy")

    def table(self, measure: str) -> pd.DataFrame:
        """Datasets by classifiers, with the paper's classifiers first and in its order."""
        table = self.main.pivot(index="dataset", columns="classifier", values=measure)
        order = {label: place for place, label in enumerate(SHORT_NAMES)}

        def place(label: str) -> tuple[int, int, str]:
            series, _, count = label.rpartition("-k")
            name, k = (series, int(count)) if series and count.isdecimal() else (label, 0)
            return order.get(name, len(order)), k, name

        return table[sorted(table.columns, key=place)]

    def mark(self, dataset: str) -> str:
        """The dataset's name as reported."""
        return f"{dataset} (partial)" if dataset in self.partial else dataset

    def comparisons(self) -> list[pd.DataFrame]:
        """Tables with no gaps: the one with the most datasets, then with the most classifiers."""
        present = self.accuracies.notna()
        coverages = [present[label] for label in present] + [present.all(axis=1)]
        tables = [self.accuracies[rows].dropna(axis=1) for rows in coverages if rows.any()]
        tables = [table for table in tables if table.shape[1] > 1]
        if not tables:
            return []
        longest = max(tables, key=lambda table: table.shape)
        widest = max(tables, key=lambda table: table.shape[::-1])
        return [longest] if longest.equals(widest) else [longest, widest]

    def by_prototypes(self) -> pd.DataFrame:
        """Runs over prototype counts, and the classifiers beside them that have no count."""
        cells = self.finished
        swept = cells["series"].notna()
        beside = cells["prototypes_per_class"].isna() & cells["dataset"].isin(
            cells["dataset"][swept]
        )
        cells = cells[swept | beside]
        cells = cells.assign(classifier=cells["series"].where(swept, cells["classifier"]))
        keys = ["dataset", "classifier", "prototypes_per_class"]
        return cells.sort_values(keys)[[*keys, "accuracy", "partial"]]

    def beside_paper(self) -> pd.DataFrame:
        """Our accuracy and the paper's, wherever its classifier, data and protocol were used."""
        paper = paper_accuracies().reset_index()
        paper = paper.melt("dataset", var_name="classifier", value_name="paper")
        cells = paper.merge(self.finished, on=["dataset", "classifier"])
        expected = cells["classifier"].map(lambda label: SHORT_NAMES[label].partition(":")[2])
        cells = cells[
            (cells["protocol"] == "cv")
            & (cells["n_splits"] == 10)
            & ~cells["partial"]
            & (cells["estimator"] == expected)
            & ~(cells["prototypes_per_class"] > 1)
        ].rename(columns={"accuracy": "ours"})
        cells = cells[["dataset", "classifier", "ours", "paper"]]
        return cells.assign(difference=cells["ours"] - cells["paper"])
