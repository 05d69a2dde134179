"""Comparing a spotter's events with the true ones."""

import warnings
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.text import counted, join_first, printable
from aeon_lvq.cli._annotated import Annotated
from aeon_lvq.cli._text import duration, table
from aeon_lvq.spotting import EventCounts, count_events

CLIPS_NOTE = "Clips are scored between pieces of background; a real recording is a better test."
# Without a clock, false alarms are counted in this many points.
_POINTS = 10_000


def _with_values(clip: Annotated, values: Array, offset: int = 0) -> Annotated:
    events = [(start + offset, end + offset, label) for start, end, label in clip.events]
    return Annotated(replace(clip.recording, values=values, times=None, labels=None), events)


def _surrounded(clip: Annotated, pauses: Array | None, window: int) -> Annotated:
    """Between the pauses that join it best; with none, its first and last values are held."""
    x = clip.recording.values
    if pauses is None:
        return _with_values(clip, np.pad(x, ((0, 0), (window, window)), "edge"), window)
    before = pauses[((pauses[:, :, -1] - x[:, 0]) ** 2).sum(axis=1).argmin()]
    after = pauses[((pauses[:, :, 0] - x[:, -1]) ** 2).sum(axis=1).argmin()]
    return _with_values(clip, np.hstack([before, x, after]), window)


def _as_streams(clips: Sequence[Annotated], window: int) -> list[Annotated]:
    """Clips as a spotter would meet them. It cannot find an event in less than its window."""
    quiet = [clip for clip in clips if not clip.events]
    streams = [clip for clip in quiet if clip.n_points >= window]
    short = [clip.recording.values for clip in quiet if clip.n_points < window]
    if sum(x.shape[1] for x in short) >= window:
        streams.append(_with_values(quiet[0], np.hstack(short)))
    pieces = [
        each.recording.values[:, start : start + window]
        for each in streams
        for start in range(0, each.n_points - window + 1, window)
    ]
    pauses = np.array(pieces) if pieces else None
    return streams + [_surrounded(clip, pauses, window) for clip in clips if clip.events]


def has_clips(truth: Sequence[Annotated]) -> bool:
    return any(each.is_clip and each.events for each in truth)


def compare(truth: Sequence[Annotated], found: Sequence[Sequence[Any]]) -> EventCounts:
    pairs = zip(truth, found, strict=True)
    counts = (count_events(each.events, events, each.n_points) for each, events in pairs)
    return sum(counts, EventCounts())


def evaluate(spotter: Any, truth: Sequence[Annotated]) -> EventCounts:
    streams = [each for each in truth if not each.is_clip]
    streams += _as_streams([each for each in truth if each.is_clip], spotter.window_)
    return compare(streams, [spotter.predict_events(each.recording) for each in streams])


def event_report(spotter: Any, counts: EventCounts, rate: float | None) -> str:
    """The F1, and a row for each class."""
    classes = [label for label in spotter.classes_.tolist() if label != spotter._background]
    unknown = sorted(set(counts.missed) - set(classes), key=str)
    if unknown:
        warnings.warn(
            f"the spotter does not know {join_first(map(printable, unknown))}; "
            "such events count as missed",
            stacklevel=2,
        )
    spans = counts.n_points / (rate * 3600 if rate else _POINTS)
    columns = (counts.found, counts.missed, counts.false_alarms)
    rows = [[label, *(column[label] for column in columns)] for label in classes + unknown]
    rows.append(["all", *(column.total() for column in columns)])
    heading = ["class", "found", "missed", "false alarms"]
    heading.append("an hour" if rate else f"in {_POINTS:,} points")
    extent = duration(counts.n_points / rate) if rate else counted(counts.n_points, "time point")
    events = counted(counts.found.total() + counts.missed.total(), "event")
    return f"event F1: {counts.f1:.4f} ({events} in {extent})\n" + table(
        [heading, *([*row, f"{row[-1] / (spans or 1):,.1f}"] for row in rows)]
    )
