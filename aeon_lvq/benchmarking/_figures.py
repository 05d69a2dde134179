"""The report's figures."""

import io
import math
import warnings
from collections.abc import Callable

import matplotlib as mpl
import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, LogLocator, MaxNLocator, NullFormatter

DPI = 160
_MARKERS = "osD^vP*X<>h"


def render(draw: Callable[[], Figure]) -> bytes:
    """Draw a figure as PNG. Names are drawn as they are, never as TeX."""
    with mpl.rc_context({"text.parse_math": False, "text.usetex": False}):
        image = io.BytesIO()
        draw().savefig(image, format="png", dpi=DPI, bbox_inches="tight", facecolor="white")
    return image.getvalue()


def heat_map(table: pd.DataFrame, title: str) -> Figure:
    """A statistic of the row's classifier against the column's; blue favours the row."""
    values = np.where(np.eye(len(table), dtype=bool), np.nan, table)
    # Colour shows the lead over the mirror cell: many ties must not look like a loss for both.
    lead = values - values.T
    reach = max(np.nanmax(np.abs(lead)), 1)
    side = 1.6 + 0.55 * len(table)
    figure = Figure((side + 0.4, side), layout="constrained")
    axes = figure.subplots()
    colours = mpl.colormaps["RdBu"].with_extremes(bad="#eeeeee")
    axes.imshow(lead, cmap=colours, vmin=-reach, vmax=reach)
    for (row, column), value in np.ndenumerate(values):
        if not np.isnan(value):
            ink = "white" if abs(lead[row, column]) > 0.6 * reach else "black"
            axes.text(column, row, f"{value:z.1f}", ha="center", va="center", color=ink, size=9)
    axes.set_xticks(range(len(table)), table.columns, rotation=40, ha="right")
    axes.set_yticks(range(len(table)), table.index)
    axes.set_title(f"{title}\nof the row against the column", size=11)
    return figure


def rank_distribution(counts: pd.DataFrame) -> Figure:
    """How often each classifier (rows) takes each rank (columns)."""
    figure = Figure((7.5, 1.2 + 0.38 * len(counts)), layout="constrained")
    axes = figure.subplots()
    shades = np.linspace(0.1, 0.9, counts.shape[1])
    rows, left = np.arange(len(counts)), np.zeros(len(counts))
    for rank, shade in zip(counts, shades, strict=True):
        widths = counts[rank].to_numpy()
        colour = mpl.colormaps["RdYlBu_r"](shade)
        bars = axes.barh(rows, widths, left=left, color=colour, edgecolor="white", label=str(rank))
        ink = "white" if abs(shade - 0.5) > 0.35 else "black"
        axes.bar_label(bars, [str(w or "") for w in widths], label_type="center", color=ink)
        left = left + widths
    axes.set_yticks(rows, counts.index)
    axes.invert_yaxis()
    axes.xaxis.set_major_locator(MaxNLocator(integer=True))
    axes.set(xlabel="Number of datasets", xlim=(0, left.max()))
    figure.legend(
        title="Rank", loc="outside right upper", frameon=False, ncols=1 + len(shades) // 12
    )
    return figure


def critical_difference(accuracies: pd.DataFrame) -> Figure:
    """aeon's diagram, with its Wilcoxon tests and correction, at a level of 0.05."""
    from aeon.visualisation import plot_critical_difference
    from matplotlib import pyplot

    with warnings.catch_warnings(), pyplot.ioff():
        warnings.filterwarnings("ignore", "Estimators .* have the same performance")
        figure = plot_critical_difference(accuracies.to_numpy(), list(accuracies), alpha=0.05)[0]
    pyplot.close(figure)
    return figure


def accuracy_against_time(accuracy: pd.Series, milliseconds: pd.Series) -> Figure:
    """One point a classifier."""
    figure = Figure((7.5, 4), layout="constrained")
    axes = figure.subplots()
    points = [
        axes.scatter(milliseconds[label], value, 70, marker=_MARKERS[i % len(_MARKERS)], zorder=2)
        for i, (label, value) in enumerate(accuracy.sort_values(ascending=False).items())
    ]
    axes.set(xscale="log", xlabel="Prediction time a series (ms)", ylabel="Mean accuracy (%)")
    axes.set_xlim(milliseconds.min() / 2, milliseconds.max() * 2)
    steps = (1, 2, 5) if milliseconds.max() < 100 * milliseconds.min() else (1,)
    axes.xaxis.set_major_locator(LogLocator(subs=steps))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.grid(alpha=0.3)
    labels = list(accuracy.sort_values(ascending=False).index)
    figure.legend(points, labels, loc="outside right upper", frameon=False)
    return figure


def accuracy_against_k(cells: pd.DataFrame) -> Figure:
    """A panel a dataset. Classifiers with no count of prototypes are level lines."""
    datasets, labels = cells["dataset"].unique(), list(cells["classifier"].unique())
    n_columns = len(datasets) if len(datasets) < 4 else 2 if len(datasets) == 4 else 3
    n_rows = math.ceil(len(datasets) / n_columns)
    figure = Figure((1.4 + 2.8 * n_columns, 0.4 + 2.4 * n_rows), layout="constrained")
    lines = {}
    for place, dataset in enumerate(datasets, 1):
        axes = figure.add_subplot(n_rows, n_columns, place)
        panel = cells[cells["dataset"] == dataset]
        for label, line in panel.groupby("classifier"):
            k, accuracy, i = line["prototypes_per_class"], line["accuracy"], labels.index(label)
            if k.isna().all():
                lines[label] = axes.axhline(accuracy.iloc[0], color=f"C{i}", linestyle="--")
            else:
                marker = _MARKERS[i % len(_MARKERS)]
                (lines[label],) = axes.plot(k, accuracy, color=f"C{i}", marker=marker)
        counts = np.unique(panel["prototypes_per_class"].dropna())
        axes.set_xscale("log")
        axes.set_xticks(counts, [f"{k:g}" for k in counts])
        axes.minorticks_off()
        axes.set_title(dataset, size=10)
        axes.grid(alpha=0.3)
    figure.supxlabel("Prototypes a class, k", size=10)
    figure.supylabel("Accuracy (%)", size=10)
    figure.legend(list(lines.values()), list(lines), loc="outside right upper", frameon=False)
    return figure


def ours_against_paper(cells: pd.DataFrame) -> Figure:
    """A panel a classifier, a point a dataset."""
    groups = cells.groupby("classifier", sort=False)
    n_columns = min(3, len(groups))
    n_rows = math.ceil(len(groups) / n_columns)
    figure = Figure((0.4 + 2.7 * n_columns, 0.4 + 2.8 * n_rows), layout="constrained")
    limits = (cells[["ours", "paper"]].min(axis=None) - 3, 103)
    for place, (label, group) in enumerate(groups, 1):
        axes = figure.add_subplot(n_rows, n_columns, place)
        axes.plot(limits, limits, color="grey", linewidth=0.8)
        axes.scatter(group["paper"], group["ours"], 18, zorder=2)
        axes.set(xlim=limits, ylim=limits, aspect="equal", title=label)
    figure.supxlabel("The paper's accuracy (%)", size=10)
    figure.supylabel("Our accuracy (%)", size=10)
    return figure
