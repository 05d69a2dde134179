"""What a dataset holds and how it was read: in full, and in the line or two that ``fit`` prints."""

import warnings
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Series
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._recordings.events import AnnotatedRecording
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._utils.display import (
    Block,
    Facts,
    first_rows,
    format_duration,
    format_extent,
    format_lengths,
    format_range,
    format_rate,
)
from aeon_lvq._utils.messages import joined
from aeon_lvq._utils.text import counted, join_first, natural_key, printable
from aeon_lvq._validation.labels import label_list
from aeon_lvq._workflow.recordings import RecordingSet

MAX_ROWS = 60
# With more classes, the table of groups only counts each one's.
MAX_COLUMNS = 12

Data = SeriesSet | RecordingSet


def _values(data: Data) -> Series:
    return data.X if isinstance(data, SeriesSet) else [each.values for each in data.recordings]


def _groups(data: Data) -> list[str]:
    """That of each series or recording, or none at all."""
    if isinstance(data, SeriesSet):
        return [] if data.groups is None else list(map(str, label_list(data.groups)))
    return [each.group for each in data.recordings if each.group]


def _guesses(data: Data) -> list[Guess]:
    return data.report.guesses if isinstance(data, SeriesSet) else data.guesses


def _events(data: RecordingSet) -> list[AnnotatedRecording]:
    """Only the labels are certain, as a spotter may know the unit of a table or a window."""
    with warnings.catch_warnings(action="ignore"):
        return data.annotated(window=1) if data.has_events else []


def _labels(data: Data) -> list[Any]:
    """That of each series or event."""
    if isinstance(data, SeriesSet):
        return [] if data.y is None else label_list(data.y)
    return [label for each in _events(data) for *_, label in each.events]


def _overview(data: Data) -> Facts:
    names, rate, X = data.metadata.channels, data.metadata.rate, _values(data)
    lengths, labels = format_lengths(X), _labels(data)
    if rate:
        ends = (format_duration(end(x.shape[1] for x in X) / rate) for end in (min, max))
        lengths += f" ({' to '.join(dict.fromkeys(ends))})"
    counts = {"files": len(data.report.files), "recordings": data.report.n_recordings}
    counts |= {"series": len(X)} if isinstance(data, SeriesSet) else {"events": len(labels)}
    facts = {name: f"{count:,}" for name, count in counts.items() if count} | {
        "channels": f"{len(X[0]):,}" + (f" ({join_first(map(printable, names))})" if names else ""),
        "rate": format_rate(rate) if rate else "unknown",
        "lengths": lengths,
        "classes": f"{len(set(labels)):,}" if labels else "no labels",
    }
    if groups := _groups(data):
        facts["groups"] = f"{len(set(groups)):,}"
    return Facts(facts)


def _classes(data: SeriesSet, labels: list[Any]) -> list[list[Any]]:
    members = defaultdict(list)
    for case, label in enumerate(labels):
        members[label].append(case)
    return [
        [
            label,
            f"{len(cases):,}",
            f"{len(set(data.recordings[cases].tolist())):,}",
            format_range(data.X[case].shape[1] for case in cases),
        ]
        for label, cases in sorted(members.items())
    ]


def _classes_by_group(groups: list[str], labels: list[Any]) -> list[list[Any]]:
    """How many series of each class each group has."""
    counts, classes = Counter(zip(groups, labels, strict=True)), sorted(set(labels))
    names = sorted(set(groups), key=natural_key)
    rows = [[counts[name, label] for label in classes] for name in names]
    if len(classes) > MAX_COLUMNS:
        classes, rows = ["series", "classes"], [[sum(row), sum(map(bool, row))] for row in rows]
    return [["group", *classes], *([name, *row] for name, row in zip(names, rows, strict=True))]


def _channels(X: Series, names: Sequence[str] | None) -> list[list[Any]]:
    """Each channel's range, by which a counter or a dead sensor stands out."""
    lows = np.fmin.reduce([np.fmin.reduce(x, axis=1) for x in X])
    highs = np.fmax.reduce([np.fmax.reduce(x, axis=1) for x in X])
    counts = sum(np.isfinite(x).sum(axis=1) for x in X)
    means = np.where(counts, sum(np.nansum(x, axis=1) for x in X) / np.maximum(counts, 1), np.nan)
    return [
        [name, *(f"{value:z.5g}" for value in values)]
        for name, *values in zip(names or range(len(lows)), lows, means, highs, strict=True)
    ]


def _tables(data: Data) -> list[list[list[Any]]]:
    labels, channels = _labels(data), _channels(_values(data), data.metadata.channels)
    tables = [[["channel", "least", "mean", "greatest"], *channels]]
    if isinstance(data, RecordingSet):
        counts = [
            [label, f"{count:,}"] for label, count in sorted(Counter(labels).items(), key=str)
        ]
        return [*tables, [["label", "events"], *counts]] if labels else tables
    if labels:
        tables.append([["class", "series", "recordings", "time points"], *_classes(data, labels)])
    if groups := _groups(data):
        tables.append(_classes_by_group(groups, labels or ["series"] * len(groups)))
    return tables


def describe(data: Data) -> list[Block]:
    blocks: list[Block] = [_overview(data)]
    for rows in _tables(data):
        blocks += first_rows(rows, MAX_ROWS)
    lists: dict[str, Sequence[str]] = {
        "guessed:": [guess.message for guess in _guesses(data)],
        "identical:": [f"{printable(a)} = {printable(b)}" for a, b in data.report.copies()],
        "skipped:": [f"{printable(name)}: {reason}" for name, reason in data.report.skipped],
    }
    for title, lines in lists.items():
        more = f"\n... and {len(lines) - MAX_ROWS:,} more" if lines[MAX_ROWS:] else ""
        if lines:
            blocks.append(joined("\n  ", [title, *lines[:MAX_ROWS]]) + more)
    return blocks


def _class_counts(labels: Iterable[Any]) -> str:
    sizes = sorted(Counter(labels).items(), key=lambda pair: (isinstance(pair[0], str), pair[0]))
    each = join_first(f"{printable(label)}: {size:,}" for label, size in sizes)
    return f"{counted(len(sizes), 'class', 'classes')} ({each})"


def list_facts(data: Data) -> list[str]:
    X, metadata, labels = _values(data), data.metadata, _labels(data)
    names = f" ({join_first(map(printable, metadata.channels))})" if metadata.channels else ""
    rate = f" at {format_rate(metadata.rate)}" if metadata.rate else ""
    classes = _class_counts(labels) if labels else "no labels"
    if isinstance(data, SeriesSet):
        size, extent = f"{len(X):,} series", format_lengths(X)
        if data.report.n_recordings != len(X):
            size += f" from {counted(data.report.n_recordings, 'recording')}"
    else:
        are_clips = labels and all(each.is_clip for each in _events(data))
        size = counted(len(X), "clip" if are_clips else "recording")
        extent = format_extent(sum(x.shape[1] for x in X), metadata.rate)
        classes = f"{counted(len(labels), 'event')} of {classes}" if labels else classes
    facts = [size, counted(len(X[0]), "channel") + names + rate, extent, classes]
    if groups := _groups(data):
        facts.append(counted(len(set(groups)), "group"))
    return facts


def summarise(data: Data, guess: Guess | None = None) -> str:
    guesses = [each.message for each in [*_guesses(data), guess] if each]
    summary = f"{data.source}: {', '.join(list_facts(data))}"
    return summary + "\nGuessed: " + joined("; ", guesses) if guesses else summary
