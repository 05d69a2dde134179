"""Holding out parts of the training data, and scoring a decoder's settings on them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from aeon_lvq._evaluation.event_scores import EventCounts, count_events, overlaps
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event, Span
from aeon_lvq.spotting._decoding import Decoder, DecoderSettings, as_costs, centre, with_novelty
from aeon_lvq.spotting._training.segments import Excerpt
from aeon_lvq.spotting._windows import window_batches

N_FOLDS = 3
# No further fold is held out once this many events have been tested.
ENOUGH_EVENTS = 48
# The most events of a fold that are scored, and about the most windows of its background.
MAX_EVENTS = 300
MAX_BACKGROUND = 10_000


def _folds_by_source(firsts: Sequence[Excerpt], by_class: dict[Any, list[int]]) -> Array:
    """Each source goes, whole, to the fold that has least of its classes so far."""
    sizes: dict[Any, Array] = defaultdict(lambda: np.zeros(len(by_class)))
    for column, indices in enumerate(by_class.values()):
        for index in indices:
            sizes[firsts[index].source][column] += 1 / len(indices)
    filled, chosen = np.zeros((N_FOLDS, len(by_class))), {}
    for source, size in sorted(sizes.items(), key=lambda each: -each[1].sum()):
        chosen[source] = int((filled @ size).argmin())
        filled[chosen[source]] += size
    return np.array([chosen[each.source] for each in firsts])


def validation_splits(groups: Sequence[list[Excerpt]]) -> list[tuple[list[Excerpt], list[Excerpt]]]:
    """Pairs of training and test excerpts. A test set is whole groups, or else recordings.

    A class that only one of those has is cut into consecutive thirds, so that it stays in training.
    """
    by_class = defaultdict(list)
    for index, (excerpt, *_) in enumerate(groups):
        by_class[excerpt.event and excerpt.event[2]].append(index)
    folds = _folds_by_source([group[0] for group in groups], by_class)
    for indices in by_class.values():
        if len(indices) == 1:
            folds[indices] = -1
        elif len(set(folds[indices])) == 1:
            folds[indices] = (np.arange(len(indices)) + 0.5) * N_FOLDS // len(indices)
    result, tested = [], 0
    for fold in reversed(range(N_FOLDS)):
        test = [groups[index] for index in np.flatnonzero(folds == fold)]
        count = sum(group[0].event is not None for group in test)
        if count and tested < ENOUGH_EVENTS:
            train = [each for index in np.flatnonzero(folds != fold) for each in groups[index]]
            result.append((train, [each for group in test for each in group]))
            tested += count
    return result


def _bounded(excerpts: Sequence[Excerpt], hop: int) -> list[Excerpt]:
    """Fewer and shorter excerpts, so that validation takes a bounded time."""
    excerpts = excerpts[:: -(-len(excerpts) // MAX_EVENTS)]
    cores = [each.event[:2] if each.event else (each.first, each.first) for each in excerpts]
    sides = np.array([(s - x.first, x.last - e) for x, (s, e) in zip(excerpts, cores, strict=True)])
    reach = sides.max()
    while np.minimum(sides, reach).sum() > MAX_BACKGROUND * hop:
        reach = int(0.8 * reach)
    return [
        replace(each, first=max(each.first, start - reach), last=min(each.last, end + reach))
        for each, (start, end) in zip(excerpts, cores, strict=True)
    ]


@dataclass(frozen=True)
class ValidationSegment:
    """Consecutive held-out excerpts, with a classifier's output for their windows.

    The points ``first`` to ``last - 1`` are scored. The windows cover ``origin`` to ``end - 1``,
    which adds some context on each side.
    """

    origin: int
    end: int
    first: int
    last: int
    events: list[Span]
    probabilities: Array
    novelty: Array | None

    @classmethod
    def classify(
        cls, classifier: Any, excerpts: Sequence[Excerpt], window: int, hop: int, novelty: bool
    ) -> list[Self]:
        rows: list[list[Excerpt]] = []
        for each in _bounded(excerpts, hop):
            if rows and rows[-1][-1].values is each.values and rows[-1][-1].last == each.first:
                rows[-1].append(each)
            else:
                rows.append([each])
        parts = []
        for row in rows:
            values, first, last = row[0].values, row[0].first, row[-1].last
            origin, end = max(0, first - window), min(values.shape[1], last + window)
            probabilities, scores = [np.zeros((0, len(classifier.classes_)))], [np.zeros(0)]
            for windows in window_batches(values[:, origin:end].astype(float), window, hop):
                probabilities.append(classifier.predict_proba(windows))
                scores += [classifier.novelty_score(windows)] if novelty else []
            events = [each.event for each in row if each.event]
            outputs = np.concatenate(probabilities), np.concatenate(scores) if novelty else None
            parts.append(cls(origin, end, first, last, events, *outputs))
        return parts

    def novelty_of_events(self, window: int, hop: int) -> list[float]:
        """The median novelty score of each event's windows."""
        assert self.novelty is not None
        centres = self.origin + centre(window, hop) + hop * np.arange(len(self.novelty))
        spans = np.searchsorted(centres, [event[:2] for event in self.events])
        return [float(np.median(self.novelty[first:last])) for first, last in spans if last > first]

    def costs(self, settings: DecoderSettings) -> Array:
        if self.novelty is None or settings.novelty is None:
            return as_costs(self.probabilities)
        relative = self.novelty / settings.novelty
        return as_costs(with_novelty(self.probabilities, relative, settings.background))

    def reported(self, costs: Array, settings: DecoderSettings) -> list[Event]:
        """The decoded events, without those whose centre lies in the context."""
        decoder = Decoder(settings, self.origin)
        events = decoder.push(costs) + decoder.close(self.end)
        return [e for e in events if 2 * self.first <= e.start + e.end < 2 * self.last]


def soft_f1(parts: Sequence[ValidationSegment], reported: Sequence[list[Event]]) -> float:
    """The event F1 with partial credit, so that a few events can tell settings apart.

    An event counts from 0 to 1 as its intersection over union rises from 1/4 to 3/4.
    """
    credit, count = 0.0, 0
    for part, events in zip(parts, reported, strict=True):
        shares = overlaps(part.events, events)
        credit += sum(min(max(2 * share - 0.5, 0), 1) for _, share in shares)
        count += len(part.events) + len(events)
    return 2 * credit / max(count, 1)


def event_f1(parts: Sequence[ValidationSegment], reported: Sequence[list[Event]]) -> float:
    counts = map(count_events, (part.events for part in parts), reported)
    return sum(counts, EventCounts()).f1
