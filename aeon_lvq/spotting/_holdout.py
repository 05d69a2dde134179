"""Holding out stretches of the training data, and scoring a plan on them."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, Self

import numpy as np

from aeon_lvq._evaluation.event_scores import EventCounts, count_events, overlaps
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event, Span
from aeon_lvq.spotting._decoding import Decoder, DecoderSettings, as_costs, centre, with_novelty
from aeon_lvq.spotting._excerpts import Excerpt
from aeon_lvq.spotting._windows import batches

FOLDS = 3
# Further folds are held out only until this many events have been.
ENOUGH_EVENTS = 48
# The most events of a fold that are scored, and about the most windows of its background.
MOST_EVENTS = 300
MOST_BACKGROUND = 10_000


def splits(groups: Sequence[list[Excerpt]]) -> list[tuple[list[Excerpt], list[Excerpt]]]:
    """Excerpts to train on, and to test on: a third of each class, consecutive in time.

    So other recordings are tested where there are several, and no class leaves the training.
    """
    by_class = defaultdict(list)
    for place, (excerpt, *_) in enumerate(groups):
        by_class[excerpt.event and excerpt.event[2]].append(place)
    folds = np.full(len(groups), -1)
    for places in by_class.values():
        if len(places) > 1:
            folds[places] = (np.arange(len(places)) + 0.5) * FOLDS // len(places)
    result, tested = [], 0
    for fold in reversed(range(FOLDS)):
        unseen = [groups[place] for place in np.flatnonzero(folds == fold)]
        count = sum(group[0].event is not None for group in unseen)
        if count and tested < ENOUGH_EVENTS:
            seen = [each for place in np.flatnonzero(folds != fold) for each in groups[place]]
            result.append((seen, [each for group in unseen for each in group]))
            tested += count
    return result


def _bounded(excerpts: Sequence[Excerpt], hop: int) -> list[Excerpt]:
    """Few and short enough that testing takes a bounded time."""
    excerpts = excerpts[:: -(-len(excerpts) // MOST_EVENTS)]
    cores = [each.event[:2] if each.event else (each.first, each.first) for each in excerpts]
    sides = np.array([(s - x.first, x.last - e) for x, (s, e) in zip(excerpts, cores, strict=True)])
    reach = sides.max()
    while np.minimum(sides, reach).sum() > MOST_BACKGROUND * hop:
        reach = int(0.8 * reach)
    return [
        replace(each, first=max(each.first, start - reach), last=min(each.last, end + reach))
        for each, (start, end) in zip(excerpts, cores, strict=True)
    ]


@dataclass(frozen=True)
class Passage:
    """Consecutive held-out excerpts, as a classifier saw them from the point ``origin`` on."""

    origin: int
    end: int
    first: int
    last: int
    events: list[Span]
    probabilities: Array
    novelty: Array | None

    @classmethod
    def seen_by(
        cls, classifier: Any, excerpts: Sequence[Excerpt], window: int, hop: int, novelty: bool
    ) -> list[Self]:
        rows: list[list[Excerpt]] = []
        for each in _bounded(excerpts, hop):
            if rows and rows[-1][-1].values is each.values and rows[-1][-1].last == each.first:
                rows[-1].append(each)
            else:
                rows.append([each])
        passages = []
        for row in rows:
            values, first, last = row[0].values, row[0].first, row[-1].last
            origin, end = max(0, first - window), min(values.shape[1], last + window)
            probabilities, scores = [np.zeros((0, len(classifier.classes_)))], [np.zeros(0)]
            for windows in batches(values[:, origin:end].astype(float), window, hop):
                probabilities.append(classifier.predict_proba(windows))
                scores += [classifier.novelty_score(windows)] if novelty else []
            events = [each.event for each in row if each.event]
            seen = np.concatenate(probabilities), np.concatenate(scores) if novelty else None
            passages.append(cls(origin, end, first, last, events, *seen))
        return passages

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
        """Without the events of the context, which are those centred there."""
        decoder = Decoder(settings, self.origin)
        events = decoder.push(costs) + decoder.close(self.end)
        return [e for e in events if 2 * self.first <= e.start + e.end < 2 * self.last]


def merit(passages: Sequence[Passage], reported: Sequence[list[Event]]) -> float:
    """The event F1 with its step at half the union made a ramp, so that few events can choose."""
    credit, count = 0.0, 0
    for passage, events in zip(passages, reported, strict=True):
        shares = overlaps(passage.events, events)
        credit += sum(min(max(2 * share - 0.5, 0), 1) for _, share in shares)
        count += len(passage.events) + len(events)
    return 2 * credit / max(count, 1)


def event_f1(passages: Sequence[Passage], reported: Sequence[list[Event]]) -> float:
    counts = map(count_events, (passage.events for passage in passages), reported)
    return sum(counts, EventCounts()).f1
