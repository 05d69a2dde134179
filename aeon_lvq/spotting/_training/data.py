"""The data that a spotter learns from."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import Any, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event, Span
from aeon_lvq._recordings.recording import Recording
from aeon_lvq.spotting._decoding import max_gap_for
from aeon_lvq.spotting._training.clips import ClipSplicer, synthetic_background
from aeon_lvq.spotting._training.segments import Excerpt, Segment, split_at_gaps, split_by_event

# Each clip is spliced into several surroundings, so that its class has at least this many excerpts.
SPLICES = 24


def event_lengths(recordings: Sequence[list[Span]]) -> dict[int, list[int]]:
    """The lengths of the events of each class."""
    lengths = defaultdict(list)
    for events in recordings:
        for start, end, label in events:
            lengths[label].append(end - start)
    return dict(lengths)


@dataclass(frozen=True)
class TrainingData:
    """Segments with their events. ``targets`` has the classifier's label for each class index."""

    segments: list[Segment]
    targets: Array
    background: int
    seed: int

    @classmethod
    def of(
        cls,
        recordings: Sequence[Recording],
        events: Sequence[Sequence[Event]],
        classes: tuple[Array, Array],
        background: Any,
        window: Callable[[dict[int, list[int]]], int],
        seed: int,
    ) -> Self:
        """``classes`` has the labels and the targets. ``window`` is given the events' lengths."""
        index = {label: code for code, label in enumerate(classes[0].tolist())}
        spans = [[(e.start, e.end, index[e.label]) for e in each] for each in events]
        lengths = event_lengths(spans)
        max_gap = max_gap_for(window(lengths))
        segments = [
            segment
            for number, (recording, each) in enumerate(zip(recordings, spans, strict=True))
            for segment in split_at_gaps(recording, number, each, max_gap)
        ]
        data = cls(segments, classes[1], index[background], seed)
        for label, code in index.items():
            if code in lengths and code not in data.lengths:
                raise ValueError(f"all events of {label!r} lie in gaps, where values are NaN")
        return data

    @property
    def n_channels(self) -> int:
        return len(self.segments[0].values)

    @cached_property
    def backgrounds(self) -> list[Array]:
        return [values for segment in self.segments for values in segment.backgrounds()]

    @cached_property
    def lengths(self) -> dict[int, list[int]]:
        return event_lengths([segment.events for segment in self.segments])

    def excerpts(
        self, window: int, make_background: Callable[..., list[Array]] = synthetic_background
    ) -> tuple[list[list[Excerpt]], set[tuple[int, int]]]:
        """The excerpts in order, and the pairs of classes in which one directly follows the other.

        Excerpts come in groups that must be held out together: those that are made from one clip.
        """
        rng, segments = np.random.default_rng(self.seed), self.segments
        backgrounds = self.backgrounds
        if not backgrounds:
            events = [x.values[:, start:end] for x in segments for start, end, _ in x.events]
            backgrounds = make_background(events, window, rng)
            segments = segments + [Segment(values, []) for values in backgrounds]
        clips = [segment for segment in segments if segment.is_clip]
        splicer = ClipSplicer(clips, backgrounds, self.background, window, rng) if clips else None
        groups, touching = [], set()
        for segment in segments:
            if splicer and segment.is_clip:
                copies = -(-SPLICES // len(self.lengths[segment.events[0][2]]))
                groups.append([splicer.surround(segment) for _ in range(copies)])
            else:
                groups += [[excerpt] for excerpt in split_by_event(segment)]
                pairs = pairwise(segment.events)
                touching |= {(a[2], b[2]) for a, b in pairs if b[0] - a[1] <= window // 8}
        return groups, touching | (splicer.joined if splicer else set())
