"""Scores as text: confusion tables for series, and counts by class for events."""

import warnings
from collections import Counter
from collections.abc import Iterable
from typing import Any

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.event_scores import EventCounts, SpotterScore, total_score
from aeon_lvq._evaluation.series_scores import HeldOut, score_classes, score_clusters
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._output.text import format_extent, format_table

CLIPS_NOTE = "Clips are scored between pieces of background; a real recording is a better test."
# Without a clock, false alarms are counted in this many points.
_POINTS = 10_000
# A larger confusion table would not fit a terminal, so its largest entries are listed.
MAX_TABLE_SIDE = 20
# In a wider one, the classes' numbers head the columns.
MAX_TABLE_WIDTH = 100


def _cross_table(
    pairs: Counter[tuple[Any, Any]], rows: list[Any], columns: list[Any], what: str
) -> str:
    if len(columns) <= MAX_TABLE_SIDE and len(rows) <= 2 * MAX_TABLE_SIDE:
        body = [[row, *(pairs[row, column] for column in columns)] for row in rows]
        corner = f"label \\ {what}"
        text = format_table([[corner, *columns], *body])
        if text.index("\n") <= MAX_TABLE_WIDTH or what == "cluster":
            return text
        numbered = [
            [f"[{k}] {printable(row)}", *counts] for k, (row, *counts) in enumerate(body, 1)
        ]
        return format_table([[corner, *(f"[{k + 1}]" for k in range(len(columns)))], *numbered])
    entries = [
        [*pair, count]
        for pair, count in pairs.most_common()
        if what == "cluster" or pair[0] != pair[1]
    ]
    more = f"\n... and {len(entries) - MAX_TABLE_SIDE:,} more" * (len(entries) > MAX_TABLE_SIDE)
    return (
        format_table([["label", what, "series"], *entries[:MAX_TABLE_SIDE]]) + more
        if entries
        else ""
    )


def format_series_score(model: Any, y: Array, predictions: Array) -> str:
    """The accuracy and the confusion table; for a clusterer, its agreement with the labels."""
    if role_of(model) == "clusterer":
        counts, rand_index = score_clusters(y, predictions)
        labels, clusters = sorted({label for label, _ in counts}), range(len(model.prototypes_))
        table = _cross_table(counts, labels, list(clusters), "cluster")
        return f"adjusted Rand index: {rand_index:.4f}\n{table}"

    score = score_classes(y, predictions, model.classes_)
    if score.unknown:
        warnings.warn(
            f"the data has {counted(len(score.unknown), 'label')} that the model does not know, "
            f"such as {printable(score.unknown[0])}; such series count as wrong",
            stacklevel=2,
        )
    table = _cross_table(score.counts, score.classes + score.unknown, score.classes, "prediction")
    if doubt := score.doubt():
        warnings.warn(doubt, stacklevel=2)
    return (
        f"accuracy: {score.accuracy:.4f} ({score.n_correct:,} of {score.counts.total():,})\n"
        f"balanced accuracy: {score.balanced_accuracy:.4f}\n"
        f"largest class's share: {score.largest_share:.4f}\n{table}"
    ).rstrip()


def format_event_score(spotter: Any, counts: EventCounts, rate: float | None) -> str:
    """The F1, and a row for each class."""
    classes = [label for label in spotter.classes_.tolist() if label != spotter._background]
    unknown = sorted(set(counts.missed) - set(classes), key=str)
    if unknown:
        warnings.warn(
            f"the spotter does not know {join_first(map(printable, unknown))}; "
            "such events count as missed",
            stacklevel=2,
        )
    columns = (counts.found, counts.missed, counts.false_alarms)
    rows = [[label, *(column[label] for column in columns)] for label in classes + unknown]
    rows.append(["all", *(column.total() for column in columns)])
    n_periods = counts.n_points / (rate * 3600 if rate else _POINTS) or 1
    period = "an hour" if rate else f"in {_POINTS:,} points"
    table = format_table(
        [
            ["class", "found", "missed", "false alarms", period],
            *([*row, f"{row[-1] / n_periods:,.1f}"] for row in rows),
        ]
    )
    events = counted(counts.found.total() + counts.missed.total(), "event")
    extent = format_extent(counts.n_points, rate)
    return f"event F1: {counts.f1:.4f} ({events} in {extent})\n{table}"


def groups_note(groups: Iterable[str | None]) -> str:
    """What a score means if no groups were held out."""
    count = len(set(groups) - {None})
    remedy = "name them with --path-pattern or --group-column"
    if count:
        remedy = "hold out whole groups" if count > 1 else "record more than one group"
    return (
        f"This score holds only for the people and devices recorded; to test on new ones, {remedy}."
    )


def _shares(*values: float | None) -> list[str]:
    return ["-" if value is None else f"{value:.4f}" for value in values]


def format_group_scores(model: Any, results: dict[str, HeldOut]) -> str:
    """The scores of all held-out groups together, and then a row for each."""
    whole = HeldOut.join(results.values())
    accuracy, _, table = format_series_score(model, whole.y, whole.predictions).partition("\n")
    rows = [
        [
            group,
            f"{len(each.y):,}",
            *_shares(each.accuracy, each.confidence, each.balanced_accuracy),
        ]
        for group, each in results.items()
    ]
    lines = [
        f"{accuracy}, at a mean confidence of {whole.confidence:.4f}",
        table,
        format_table([["group", "series", "accuracy", "confidence", "balanced"], *rows]),
    ]
    return "\n".join(filter(None, lines))


def format_spotter_groups(scores: dict[str, SpotterScore]) -> str:
    """As `format_group_scores`. What a spotter's confidence estimates is its precision."""
    whole = total_score(scores.values())
    precision, confidence, balanced = _shares(
        whole.precision, whole.confidence, whole.balanced_accuracy
    )
    rows = [
        [
            group,
            f"{each.counts.found.total() + each.counts.missed.total():,}",
            *_shares(each.counts.f1, each.precision, each.confidence, each.balanced_accuracy),
        ]
        for group, each in scores.items()
    ]
    table = format_table([["group", "events", "F1", "precision", "confidence", "balanced"], *rows])
    return (
        f"precision: {precision}, at a mean confidence of {confidence}\n"
        f"balanced accuracy: {balanced}\n{table}"
    )
