"""Scores to be shown: confusion tables for series, and counts by class for events."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.adaptation import EventAdaptation, SeriesAdaptation
from aeon_lvq._evaluation.event_scores import EventCounts, SpotterScore, n_true, total_score
from aeon_lvq._evaluation.folds import NAME_GROUPS
from aeon_lvq._evaluation.series_scores import HeldOut, score_classes, score_clusters
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.display import Block, Table, first_rows, format_extent, format_range
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq._utils.warning import warn

CLIPS_NOTE = "Clips are scored between pieces of background; a real recording is a better test."
# Without a clock, false alarms are counted in this many points.
_POINTS = 10_000
# A larger confusion table would not fit a terminal, so its largest entries are listed.
MAX_TABLE_SIDE = 20
# In a wider one, the classes' numbers head the columns.
MAX_TABLE_WIDTH = 100


def _cross_table(
    pairs: Counter[tuple[Any, Any]], rows: list[Any], columns: list[Any], what: str
) -> list[Block]:
    if len(columns) <= MAX_TABLE_SIDE and len(rows) <= 2 * MAX_TABLE_SIDE:
        body = [[row, *(pairs[row, column] for column in columns)] for row in rows]
        corner = f"label \\ {what}"
        table = Table([[corner, *columns], *body])
        if str(table).index("\n") <= MAX_TABLE_WIDTH or what == "cluster":
            return [table]
        numbered = [
            [f"[{k}] {printable(row)}", *counts] for k, (row, *counts) in enumerate(body, 1)
        ]
        return [Table([[corner, *(f"[{k + 1}]" for k in range(len(columns)))], *numbered])]
    entries = [
        [*pair, count]
        for pair, count in pairs.most_common()
        if what == "cluster" or pair[0] != pair[1]
    ]
    return first_rows([["label", what, "series"], *entries], MAX_TABLE_SIDE) if entries else []


def class_scores(y: Array, predictions: Array, classes: Array) -> list[Block]:
    """The accuracy, what it must beat, and the confusion table."""
    score = score_classes(y, predictions, classes)
    if score.unknown:
        warn(
            f"the data has {counted(len(score.unknown), 'label')} that the model does not know, "
            f"such as {printable(score.unknown[0])}; such series count as wrong"
        )
    if doubt := score.doubt():
        warn(doubt)
    return [
        f"accuracy: {score.accuracy:.4f} ({score.n_correct:,} of {score.counts.total():,})",
        f"balanced accuracy: {score.balanced_accuracy:.4f}",
        f"largest class's share: {score.largest_share:.4f}",
        *_cross_table(score.counts, score.classes + score.unknown, score.classes, "prediction"),
    ]


def model_scores(model: Any, y: Array, predictions: Array) -> list[Block]:
    """As `class_scores`; for a clusterer, its agreement with the labels."""
    if role_of(model) != "clusterer":
        return class_scores(y, predictions, model.classes_)
    counts, rand_index = score_clusters(y, predictions)
    labels, clusters = sorted({label for label, _ in counts}), list(range(len(model.prototypes_)))
    return [
        f"adjusted Rand index: {rand_index:.4f}",
        *_cross_table(counts, labels, clusters, "cluster"),
    ]


def event_scores(classes: list[Any], counts: EventCounts, rate: float | None) -> list[Block]:
    """The F1, and a row for each class."""
    columns = (counts.found, counts.missed, counts.false_alarms)
    rows = [[label, *(column[label] for column in columns)] for label in classes]
    rows.append(["all", *(column.total() for column in columns)])
    n_periods = counts.n_points / (rate * 3600 if rate else _POINTS) or 1
    period = "an hour" if rate else f"in {_POINTS:,} points"
    heading = ["class", "found", "missed", "false alarms", period]
    events, extent = counted(n_true(counts), "event"), format_extent(counts.n_points, rate)
    return [
        f"event F1: {counts.f1:.4f} ({events} in {extent})",
        Table([heading, *([*row, f"{row[-1] / n_periods:,.1f}"] for row in rows)]),
    ]


def spotter_scores(spotter: Any, counts: EventCounts, rate: float | None) -> list[Block]:
    """As `event_scores`, with the classes of a fitted spotter."""
    classes = [label for label in spotter.classes_.tolist() if label != spotter.background_]
    if unknown := sorted(set(counts.missed) - set(classes), key=str):
        names = join_first(map(printable, unknown))
        warn(f"the spotter does not know {names}; such events count as missed")
    return event_scores(classes + unknown, counts, rate)


def groups_note(groups: Iterable[Any]) -> str:
    """What a score means if no groups were held out."""
    count = len(set(groups) - {None})
    remedy: str = "name them with " + NAME_GROUPS
    if count:
        remedy = "hold out whole groups" if count > 1 else "record more than one group"
    limit = "This score holds only for the people and devices recorded; to test on new ones, "
    return limit + remedy + "."


def _shares(*values: float | None) -> list[str]:
    return ["-" if value is None else f"{value:.4f}" for value in values]


def group_scores(classes: Array, results: dict[str, HeldOut]) -> list[Block]:
    """The scores of all held-out groups together, and then a row for each."""
    whole = HeldOut.join(results.values())
    accuracy, *others = class_scores(whole.y, whole.predictions, classes)
    rows = [
        [
            group,
            f"{len(each.y):,}",
            *_shares(each.accuracy, each.confidence, each.balanced_accuracy),
        ]
        for group, each in results.items()
    ]
    return [
        f"{accuracy}, at a mean confidence of {whole.confidence:.4f}",
        *others,
        Table([["group", "series", "accuracy", "confidence", "balanced"], *rows]),
    ]


def spotter_groups(scores: dict[str, SpotterScore]) -> list[Block]:
    """As `group_scores`. What a spotter's confidence estimates is its precision."""
    whole = total_score(scores.values())
    precision, confidence, balanced = _shares(
        whole.precision, whole.confidence, whole.balanced_accuracy
    )
    rows = [
        [
            group,
            f"{each.n_true:,}",
            *_shares(each.counts.f1, each.precision, each.confidence, each.balanced_accuracy),
        ]
        for group, each in scores.items()
    ]
    return [
        f"precision: {precision}, at a mean confidence of {confidence}",
        f"balanced accuracy: {balanced}",
        Table([["group", "events", "F1", "precision", "confidence", "balanced"], *rows]),
    ]


def _adapted(examples: list[int], measure: str, scores: dict[str, float], rest: str) -> list[Block]:
    """What a new person gains from a few examples. With nothing measured, there is no line."""
    if not examples:
        return []
    before, after = scores.values()
    given = f"{format_range(examples)} example{'s' * (max(examples) > 1)}"
    return [
        f"a new group, after 'adapt' on its first {given} of each class:",
        f"{measure}: {after:.4f}, against {before:.4f} without them (on the other {rest})",
    ]


def adapted_series(counts: SeriesAdaptation) -> list[Block]:
    return _adapted(counts.examples, "accuracy", counts.scores, f"{counts.n_scored:,} series")


def adapted_events(counts: EventAdaptation) -> list[Block]:
    events = counted(n_true(counts.before), "event")
    return _adapted(counts.examples, "event F1", counts.scores, events)
