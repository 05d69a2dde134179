"""What the report says, a function a section."""

from collections.abc import Iterable
from functools import partial

import numpy as np
import pandas as pd

from aeon_lvq.benchmarking import _figures
from aeon_lvq.benchmarking._page import Page
from aeon_lvq.benchmarking._statistics import (
    average_ranks,
    by_pair,
    friedman_p_value,
    mean_percentage_difference,
    ranks,
    wilcoxon_p_values,
    winning_percentage,
)
from aeon_lvq.benchmarking._study import Study

_MISSING = "\N{EN DASH}"
_BOLD = "font-weight:bold"


def accuracy(page: Page, study: Study) -> None:
    page.section("Accuracy")
    page.csv("results", study.summary)
    table = study.accuracies
    if len(study.unfinished):
        page.text("This run is unfinished. A result counts only when all of its splits are done.")
        page.details(
            f"Begun, and left out: {_count(len(study.unfinished), 'result')}",
            "; ".join(
                f"{cell.classifier} on {study.mark(cell.dataset)}, "
                f"{cell.splits_done} of {cell.n_splits} splits"
                for cell in study.unfinished.itertuples()
            ),
        )
    if table.empty:
        return
    page.csv("accuracy", _with_index(table.rename(index=study.mark)))
    protocols = " or ".join(dict.fromkeys(map(_protocol, study.main.itertuples())))
    page.text(
        f"Accuracy in percent of {_count(table.shape[1], 'classifier')} on "
        f"{_count(len(table), 'dataset')}, by {protocols}. The best of each row is bold, and "
        "a deeper blue is a better rank."
        + " A dash marks a result that was not run or is unfinished." * _has_gaps(table)
        + " A partial dataset has no TEST file, and was cross-validated on its TRAIN file alone."
        * bool(study.partial)
    )

    def shade(rank: float) -> str:
        if np.isnan(rank):
            return ""
        depth = 0.6 * (1 - (rank - 1) / max(table.shape[1] - 1, 1)) ** 2
        return f"background:rgba(66,146,214,{depth:.2f});{_BOLD * bool(rank == 1)}"

    page.table(_format(table, ".1f").rename(index=study.mark), ranks(table).map(shade))


def ranking(page: Page, study: Study) -> None:
    page.section("Ranks")
    comparisons = study.comparisons()
    if not comparisons:
        page.text("Ranks need two classifiers that have finished the same dataset.")
        return
    page.text(
        "Rank 1 is best, and ties share the lowest rank, as in the paper. Friedman's test and the "
        "critical difference diagram average tied ranks instead, so their means can be higher."
        + " Ranks need a table without gaps, so there are two: one with as many datasets as "
        "possible, and one with as many classifiers." * (len(comparisons) > 1)
    )
    for table, suffix in zip(comparisons, ["", "_most_classifiers"], strict=False):
        _scope(page, study, table)
        _rank_one(page, study, table, suffix)


def _rank_one(page: Page, study: Study, table: pd.DataFrame, suffix: str) -> None:
    ranked = ranks(table)
    summary = pd.DataFrame(
        {"mean_accuracy": table.mean(), "mean_rank": ranked.mean(), "rank_std": ranked.std()}
    ).sort_values("mean_rank", kind="stable")
    counts = pd.DataFrame({r: (ranked == r).sum() for r in range(1, table.shape[1] + 1)})
    counts = counts.loc[summary.index]
    p_value = friedman_p_value(table)
    stored = summary.join(counts.add_prefix("rank_")).assign(
        friedman_p=p_value, n_datasets=len(table), datasets="; ".join(map(study.mark, table.index))
    )
    page.csv(f"ranks{suffix}", stored.reset_index())
    headers = ["Mean accuracy (%)", "Mean rank", "Standard deviation of rank"]
    page.table(_format(summary, ".2f").set_axis(headers, axis=1))
    draw = partial(_figures.rank_distribution, counts)
    page.figure(f"rank_distribution{suffix}", "How often each classifier takes each rank", draw)
    if p_value is None:
        page.text(
            "Friedman's test and the critical difference diagram need three classifiers and two "
            "datasets, and some difference between the classifiers."
        )
        return
    page.text(
        f"Friedman's test that all rank alike gives p = {p_value:.2g}. In the diagram, a bar joins "
        "classifiers that aeon's corrected Wilcoxon tests do not tell apart at the 0.05 level."
    )
    draw = partial(_figures.critical_difference, table)
    page.figure(f"critical_difference{suffix}", "Critical difference diagram", draw)


def pairs(page: Page, study: Study) -> None:
    table = study.accuracies
    if not study.comparisons():
        return
    page.section("Pair by pair")
    page.text(
        "Each cell sets the row's classifier against the column's, on the datasets that both have "
        "finished; blue favours the row and red the column. "
        "The winning percentage counts strict wins, so ties "
        "count for neither. The percentage difference is 200 (a - b) / (a + b)."
    )
    for statistic in (winning_percentage, mean_percentage_difference):
        name, values = statistic.__name__, statistic(table)
        title = name.replace("_", " ").capitalize()
        page.csv(name, _with_index(values))
        page.figure(name, title, partial(_figures.heat_map, values, title))
    page.heading("Wilcoxon signed-rank tests")
    page.text(
        "One-sided p-values for the row being better than the column, with no correction for "
        "multiple tests; those under 0.05 are bold, which takes at least five datasets. "
        "In brackets is the number of datasets that the pair shares, here and in the heat maps."
    )
    p_values = wilcoxon_p_values(table).mask(np.eye(table.shape[1], dtype=bool))
    shared = by_pair(table, lambda a, b: len(a)).fillna(0)
    page.csv("wilcoxon", _with_index(p_values))
    page.csv("shared_datasets", _with_index(shared))
    cells = (
        _format(p_values, ".3f").replace("0.000", "<0.001") + " (" + _format(shared, ".0f") + ")"
    )
    page.table(cells.where(p_values.notna(), _MISSING), p_values.map(lambda p: _BOLD * (p < 0.05)))


def cost(page: Page, study: Study) -> None:
    if study.accuracies.empty:
        return
    page.section("Time and size")
    page.text(
        "Times are wall-clock, after a warm-up, on one thread unless n_jobs was set. Size is that "
        "of the pickled model. Times, sizes and counts are geometric means over the datasets."
    )
    table = (study.comparisons() or [study.accuracies.iloc[:, :1].dropna()])[-1]
    _scope(page, study, table)
    costs = pd.DataFrame({"mean_accuracy": table.mean()})
    for measure in ("predict_ms_per_series", "fit_ms", "model_bytes", "n_prototypes"):
        values = study.table(measure).loc[table.index, table.columns]
        costs[measure] = np.exp(np.log(values.clip(lower=1e-6)).mean(skipna=False))
    costs.insert(4, "n_datasets", len(table))
    page.csv("time_and_size", costs.reset_index())
    shown = {
        "Mean accuracy (%)": _format(costs["mean_accuracy"], ".2f"),
        "Predict, a series (ms)": _format(costs["predict_ms_per_series"], ",.4f"),
        "Fit (s)": _format(costs["fit_ms"] / 1000, ",.3f"),
        "Model (kB)": _format(costs["model_bytes"] / 1000, ",.1f"),
        "Prototypes": _format(costs["n_prototypes"], ",.1f"),
    }
    page.table(pd.DataFrame(shown))
    draw = partial(_figures.accuracy_against_time, table.mean(), costs["predict_ms_per_series"])
    page.figure("accuracy_against_time", "Accuracy against prediction time", draw)


def prototypes(page: Page, study: Study) -> None:
    cells = study.by_prototypes()
    if cells.empty:
        return
    page.section("Accuracy against k")
    page.text("k is the number of prototypes a class. A dashed line is a classifier with no k.")
    page.csv("accuracy_against_k", cells)
    cells = cells.assign(dataset=cells["dataset"].map(study.mark))
    draw = partial(_figures.accuracy_against_k, cells)
    page.figure("accuracy_against_k", "Accuracy against prototypes a class", draw)
    table = cells.dropna().pivot(
        index=["dataset", "classifier"], columns="prototypes_per_class", values="accuracy"
    )
    shown = _format(table, ".1f").rename(columns="k = {:g}".format)
    page.table(shown.set_axis(table.index.map(", ".join).rename("Dataset, classifier")))


def paper(page: Page, study: Study) -> None:
    cells = study.beside_paper()
    if cells.empty:
        return
    page.section("Beside the paper")
    page.csv("paper", cells)
    page.text(
        "Our accuracy, and in brackets that in Table 1 of Jain and Schultz (2017), "
        "arXiv:1703.08403. Blue is more than 5 points above the paper, and orange more than 5 "
        "below. Only 10-fold cross-validation is compared, and partial datasets are left out. "
        "The paper has other folds and trains for up to 1,000 epochs; our settings are below."
    )
    ours, theirs = (
        cells.pivot(index="dataset", columns="classifier", values=source)[
            cells["classifier"].unique()
        ]
        for source in ("ours", "paper")
    )
    complete = ours.dropna().index
    footer = [{"Mean of the column": table.mean()} for table in (ours, theirs)]
    if len(complete) and ours.shape[1] > 1:
        for rows, table in zip(footer, (ours, theirs), strict=True):
            title = f"Mean rank on {_count(len(complete), 'dataset')}"
            rows[title] = average_ranks(table.loc[complete])

    def beside(a: pd.DataFrame, b: pd.DataFrame, layout: str) -> pd.DataFrame:
        return (_format(a, layout) + " (" + _format(b, layout) + ")").where(a.notna(), _MISSING)

    def shade(difference: float) -> str:
        colour = "#c6dbef" if difference > 0 else "#fdd0a2"
        return f"background:{colour}" if abs(difference) > 5 else ""

    means = beside(pd.DataFrame(footer[0]).T, pd.DataFrame(footer[1]).T, ".2f")
    page.table(
        pd.concat([beside(ours, theirs, ".1f"), means]).rename_axis("dataset"),
        pd.concat([(ours - theirs).map(shade), means.map(lambda _: _BOLD)]),
    )
    draw = partial(_figures.ours_against_paper, cells)
    page.figure("paper", "Our accuracy against the paper's", draw)


def settings(page: Page, study: Study) -> None:
    page.section("Settings")
    page.text(
        "Arguments that are not shown had their defaults; the result files list them all. "
        "An unset random_state was the seed plus the number of the split."
    )
    cells, rows = study.summary, []
    everywhere = cells["dataset"].nunique()
    for (label, name, arguments), group in cells.groupby(["classifier", "estimator", "arguments"]):
        names = f"all {everywhere}" if len(group) == everywhere else _names(study, group["dataset"])
        rows.append((label, f"{name}({arguments})", names))
    columns = ["classifier", "Estimator", "Datasets"]
    page.table(pd.DataFrame(rows, columns=columns).set_index("classifier"), words=True)
    datasets = {
        study.mark(cell.dataset): (
            f"{cell.n_cases:,}",
            cell.n_classes,
            _protocol(cell),
            cell.seed,
            cell.fingerprint,
        )
        for cell in cells.sort_values("dataset").itertuples()
    }
    columns = ["Series", "Classes", "Protocol", "Seed", "Fingerprint"]
    page.table(pd.DataFrame(datasets, columns).T.rename_axis("dataset"), words=True)


SECTIONS = (accuracy, ranking, pairs, cost, prototypes, paper, settings)


def _scope(page: Page, study: Study, table: pd.DataFrame) -> None:
    """Say which classifiers and datasets the next statistics use."""
    page.heading(f"{_count(table.shape[1], 'classifier')} on {_count(len(table), 'dataset')}")
    left_out = [
        *study.accuracies.columns.difference(table.columns),
        *study.accuracies.index.difference(table.index),
    ]
    if left_out:
        page.text(f"Left out for missing results: {_names(study, left_out)}.")
    page.details("Datasets used", _names(study, table.index))


def _protocol(cell: pd.Series) -> str:
    return {
        "cv": f"stratified {cell.n_splits}-fold cross-validation",
        "split": "the archive's split",
        "resamples": _count(cell.n_splits, "stratified resample"),
    }[cell.protocol]


def _format(values: pd.DataFrame | pd.Series, layout: str) -> pd.DataFrame | pd.Series:
    return values.map(lambda value: _MISSING if pd.isna(value) else format(value, layout))


def _with_index(table: pd.DataFrame) -> pd.DataFrame:
    return table.reset_index(allow_duplicates=True)


def _has_gaps(table: pd.DataFrame) -> bool:
    return bool(table.isna().any(axis=None))


def _names(study: Study, datasets: Iterable[str]) -> str:
    return ", ".join(map(study.mark, datasets))


def _count(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
