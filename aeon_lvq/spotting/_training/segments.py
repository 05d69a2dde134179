"""Cutting recordings into segments with no gaps, and segments into an excerpt for each event."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import split_at_jumps
from aeon_lvq._recordings.events import Span, background_spans
from aeon_lvq._recordings.labels import run_spans
from aeon_lvq._recordings.recording import Recording
from aeon_lvq.spotting._windows import count_missing_runs, forward_fill


@dataclass(frozen=True, eq=False)
class Segment:
    """Consecutive points with no gap, and their events in order."""

    values: Array
    events: list[Span]
    # What is held out as a whole: the group of its recording, or else the recording's number.
    source: str | int | None = None

    @property
    def n_points(self) -> int:
        return self.values.shape[1]

    @property
    def is_clip(self) -> bool:
        """Whether it is one event, and shows nothing of what comes before or after."""
        return [event[:2] for event in self.events] == [(0, self.n_points)]

    def backgrounds(self) -> list[Array]:
        spans = background_spans(self.events, self.n_points)
        return [self.values[:, start:end] for start, end in spans if end > start]


@dataclass(frozen=True, eq=False)
class Excerpt:
    """The unit from which windows are drawn, and which is held out for validation.

    It is the points ``first`` to ``last - 1`` of ``values``, whose other points serve as context.
    They are background, except for at most one ``event``. ``repeats`` says whether an event of the
    same class touches that one at its start, and at its end.
    """

    values: Array
    first: int
    last: int
    event: Span | None = None
    repeats: tuple[bool, bool] = (False, False)
    source: str | int | None = None


def split_at_gaps(
    recording: Recording, number: int, events: Sequence[Span], max_gap: int
) -> Iterator[Segment]:
    """The parts between a recording's gaps. Up to ``max_gap`` missing points are filled in."""
    starts, ends = [event[0] for event in events], [event[1] for event in events]
    for origin, stop in split_at_jumps(recording.times, recording.values.shape[1], max_gap):
        values = recording.values[:, origin:stop]
        in_gap = count_missing_runs(values, max_gap + 1) > max_gap
        values = forward_fill(values) if np.isnan(values).any() else values
        for first, last in run_spans(in_gap):
            if not in_gap[first]:
                low, high = origin + first, origin + last
                inside = events[bisect_right(ends, low) : bisect_left(starts, high)]
                yield Segment(
                    values[:, first:last],
                    [(max(s, low) - low, min(e, high) - low, label) for s, e, label in inside],
                    number if recording.group is None else recording.group,
                )


def split_by_event(segment: Segment) -> list[Excerpt]:
    """An excerpt for each event, which reaches half way to its neighbours."""
    events = segment.events
    if not events:
        return [Excerpt(segment.values, 0, segment.n_points, source=segment.source)]
    cuts = [0, *((a[1] + b[0]) // 2 for a, b in pairwise(events)), segment.n_points]
    repeats = [False, *(a[2] == b[2] and b[0] - a[1] < 2 for a, b in pairwise(events)), False]
    return [
        Excerpt(segment.values, *span, event, repeated, segment.source)
        for span, event, repeated in zip(pairwise(cuts), events, pairwise(repeats), strict=True)
    ]
