"""Comparing reported events with the true ones."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Self

from aeon_lvq._recordings.events import AnnotatedRecording, Event


@dataclass(frozen=True)
class EventCounts:
    """Events by label, in recordings of ``n_points`` time points. Counts add with ``+``."""

    found: Counter[Any] = field(default_factory=Counter)
    missed: Counter[Any] = field(default_factory=Counter)
    false_alarms: Counter[Any] = field(default_factory=Counter)
    n_points: int = 0

    def __add__(self, other: Self) -> Self:
        return type(self)(
            self.found + other.found,
            self.missed + other.missed,
            self.false_alarms + other.false_alarms,
            self.n_points + other.n_points,
        )

    @property
    def f1(self) -> float:
        """Over the events of all classes together; 1 if there are none, and none is reported."""
        right, wrong = 2 * self.found.total(), self.missed.total() + self.false_alarms.total()
        return right / (right + wrong) if wrong else 1.0


def overlaps(
    true: Sequence[Sequence[Any]], reported: Sequence[Sequence[Any]]
) -> Iterator[tuple[Any, float]]:
    """The label and the intersection over union of each true and reported pair that overlaps.

    Only pairs of one class count. Both lists are in order of time, with no overlap inside either.
    """
    first = 0
    for start, end, label, *_ in true:
        while first < len(reported) and reported[first][1] <= start:
            first += 1
        for index in range(first, len(reported)):
            low, high, other, *_ = reported[index]
            if low >= end:
                break
            if other == label:
                yield label, (min(end, high) - max(start, low)) / (max(end, high) - min(start, low))


def _in_order(events: Iterable[Sequence[Any]], name: str) -> list[Sequence[Any]]:
    ordered = sorted(events, key=lambda event: event[0])
    for index, event in enumerate(ordered):
        if event[1] <= event[0] or (index and event[0] < ordered[index - 1][1]):
            raise ValueError(f"the {name} event {tuple(event[:3])} is empty or overlaps another")
    return ordered


def count_events(
    true: Iterable[Sequence[Any]], reported: Iterable[Sequence[Any]], n_points: int = 0
) -> EventCounts:
    """Count the events of one recording that were found, missed and falsely reported.

    An event is found if a reported one has its label, and their overlap is over half their union.

    Parameters
    ----------
    true, reported : list of Event, or of (start, end, label)
    n_points : int, default=0
        The recording's length, which is kept for rates of false alarms.

    Returns
    -------
    EventCounts

    Examples
    --------
    >>> counts = count_events([(0, 10, "tap"), (20, 30, "tap")], [(2, 11, "tap"), (26, 30, "tap")])
    >>> counts.found["tap"], counts.missed["tap"], counts.false_alarms["tap"], counts.f1
    (1, 1, 1, 0.5)
    """
    true, reported = _in_order(true, "true"), _in_order(reported, "reported")
    # Over half the union is over half of each, so no event has two matches.
    found = Counter(label for label, share in overlaps(true, reported) if share > 0.5)
    missed, false_alarms = (Counter(e[2] for e in events) - found for events in (true, reported))
    return EventCounts(found, missed, false_alarms, n_points)


def count_all_events(
    data: Sequence[AnnotatedRecording], reported: Sequence[Sequence[Event]]
) -> EventCounts:
    """The sum of `count_events` over several recordings."""
    pairs = zip(data, reported, strict=True)
    counts = (count_events(each.events, events, each.n_points) for each, events in pairs)
    return sum(counts, EventCounts())
