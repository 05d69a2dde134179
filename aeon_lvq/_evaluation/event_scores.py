"""Comparing reported events with the true ones."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import fmean
from typing import Any, NamedTuple, Self

from aeon_lvq._evaluation.clips import pad_clips
from aeon_lvq._recordings.events import AnnotatedRecording, Event
from aeon_lvq._recordings.recording import Recording


@dataclass(frozen=True)
class EventCounts:
    """How many events were found, missed and falsely reported. Counts add with ``+``.

    Parameters
    ----------
    found, missed, false_alarms : collections.Counter
        The numbers of events, by label.
    n_points : int
        The length of the recordings, in time points.

    Attributes
    ----------
    f1 : float
        The F1 score over the events of all classes together, from 0 to 1.

    See Also
    --------
    count_events : Compares reported events with the true ones.

    Examples
    --------
    >>> one = count_events([(0, 10, "tap")], [(1, 10, "tap")])
    >>> (one + count_events([(0, 10, "tap"), (20, 30, "tap")], [])).f1
    0.5
    """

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


def n_true(counts: EventCounts) -> int:
    return counts.found.total() + counts.missed.total()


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


class SpotterScore(NamedTuple):
    counts: EventCounts
    # That of each reported event.
    confidences: list[float]

    @property
    def n_true(self) -> int:
        return n_true(self.counts)

    @property
    def scores(self) -> dict[str, float]:
        """Those that these events can show."""
        recall = self.counts.found.total() / self.n_true if self.n_true else None
        scores = {"f1": self.counts.f1, "precision": self.precision, "recall": recall}
        return {name: score for name, score in scores.items() if score is not None}

    @property
    def precision(self) -> float | None:
        """The share of the reported events that are right, which their confidence estimates."""
        return self.counts.found.total() / len(self.confidences) if self.confidences else None

    @property
    def confidence(self) -> float | None:
        return fmean(self.confidences) if self.confidences else None

    @property
    def balanced_accuracy(self) -> float | None:
        """The share of a class's events that are found, averaged over the classes."""
        true = self.counts.found + self.counts.missed
        return fmean(self.counts.found[label] / true[label] for label in true) if true else None


def total_score(scores: Iterable[SpotterScore]) -> SpotterScore:
    every = list(scores)
    counts = sum((score.counts for score in every), EventCounts())
    return SpotterScore(counts, [each for score in every for each in score.confidences])


def score_reported(
    data: Sequence[AnnotatedRecording], reported: Sequence[Sequence[Event]]
) -> SpotterScore:
    """The sum of `count_events` over several recordings."""
    return total_score(
        SpotterScore(
            count_events(each.events, events, each.n_points), [e.confidence for e in events]
        )
        for each, events in zip(data, reported, strict=True)
    )


def score_spotted(
    data: Sequence[AnnotatedRecording], window: int, spot: Callable[[Recording], Sequence[Event]]
) -> SpotterScore:
    """Score the events that ``spot`` finds. Clips are padded, so that theirs can be found."""
    padded = pad_clips(data, window)
    return score_reported(padded, [spot(each.recording) for each in padded])
