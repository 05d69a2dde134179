"""Events, and recordings whose true events are known."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._recordings.labels import is_background, run_spans
from aeon_lvq._recordings.recording import Recording

# A true event: its start, its exclusive end, and its label or the index of its class.
Span = tuple[int, int, Any]


class Event(NamedTuple):
    """Something that happened in the time points ``start`` to ``end - 1`` of a recording.

    Parameters
    ----------
    start, end : int
        Time points of the recording; ``end`` is exclusive.
    label : object
        Its class.
    confidence : float
        The geometric mean of its class's probability in its windows.

    See Also
    --------
    EventSpotter : Finds events in recordings.

    Examples
    --------
    >>> start, end, label, confidence = Event(10, 40, "tap", 0.9)
    >>> end - start
    30
    """

    start: int
    end: int
    label: Any
    confidence: float


def events_of(labels: Any, background: Any = "none") -> list[Event]:
    """The events in a label for each time point: the runs that are not background.

    Examples
    --------
    >>> events_of(["none", "tap", "tap", "none"])
    [Event(start=1, end=3, label='tap', confidence=1.0)]
    """
    labels = np.asarray(labels)
    events = (Event(start, end, labels.item(start), 1.0) for start, end in run_spans(labels))
    return [event for event in events if not is_background(event.label, background)]


class AnnotatedRecording(NamedTuple):
    """A recording with its true events, in order."""

    recording: Recording
    events: list[Span]
    # A clip has one label throughout, so it shows nothing of what comes before or after.
    is_clip: bool = False

    @classmethod
    def from_labels(cls, recording: Recording) -> Self:
        """Each run of one label becomes an event, even if it is background."""
        labels = recording.labels
        if labels is None:
            raise ValueError(f"{recording.name} has no labels, though other files have")
        events = [(start, end, label) for start, end, label, _ in events_of(labels, "")]
        return cls(recording, events, is_clip=bool((labels == labels[0]).all()))

    @classmethod
    def from_events(cls, recording: Recording, events: Sequence[Event]) -> Self:
        """It is a clip if it is all one event, or all background."""
        is_clip = [event[:2] for event in events] in ([], [(0, recording.values.shape[1])])
        return cls(recording, [event[:3] for event in events], is_clip)

    @property
    def n_points(self) -> int:
        return int(self.recording.values.shape[1])

    def without(self, label: Any) -> Self:
        return self._replace(events=[event for event in self.events if event[2] != label])

    def crop(self, first: int, last: int) -> Self:
        """The points ``first`` to ``last - 1``. Neither end may divide an event."""
        times = self.recording.times
        recording = replace(
            self.recording,
            values=self.recording.values[:, first:last],
            times=None if times is None else times[first:last],
            labels=None,
        )
        inside = [(s - first, e - first, label) for s, e, label in self.events if first <= s < last]
        return self._replace(recording=recording, events=inside)


def widen_instants(events: Sequence[Span], length: int, n_points: int) -> list[Span]:
    """The events in order, with those that start where they end centred in ``length`` points.

    An instant reaches no further than half way to the next. One within another event is left out.
    """
    ordered = sorted(events, key=lambda event: event[:2])
    widened: list[Span] = []
    taken = 0
    for index, (start, end, label) in enumerate(ordered):
        if start == end:
            following = ordered[index + 1][:2] if index + 1 < len(ordered) else (n_points, -1)
            limit = (start + following[0] + 1) // 2 if len(set(following)) == 1 else following[0]
            if not taken <= start < limit:
                continue
            first = start - length // 2
            start, end = max(first, taken), min(first + length, limit)
        widened.append((start, end, label))
        taken = max(taken, end)
    return widened


def background_spans(events: Sequence[Span], n_points: int) -> list[tuple[int, int]]:
    """The spans before, between and after events that are in order. Some may be empty."""
    edges = [0, *(point for event in events for point in event[:2]), n_points]
    return list(zip(edges[::2], edges[1::2], strict=True))
