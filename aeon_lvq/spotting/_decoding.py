"""From the class probabilities of sliding windows to events. The exported C does the same."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.events import Event
from aeon_lvq._recordings.labels import run_spans
from aeon_lvq._validation.arguments import check_integer
from aeon_lvq._validation.profile import unchecked_profile
from aeon_lvq.spotting._viterbi import decide

# Costs are whole numbers, so that every machine decodes alike. This cost is a factor of e in
# probability.
COST_UNIT = 16
MAX_TRANSITION = 30_000
DELAY_IN_WINDOWS = 3

# Is added to each probability, so that no single window can rule a class out.
LEAST_PROBABILITY = 1e-4
# The odds that a window is unknown rise with this power of its novelty score.
NOVELTY_POWER = 8


def margin(window: int, hop: int) -> int:
    """A window labels the ``hop`` points at its centre, which start this far into it."""
    return (window - hop) // 2


def centre(window: int, hop: int) -> int:
    """The point of a window whose class it is trained to predict."""
    return margin(window, hop) + hop // 2


def min_delay(window: int, hop: int) -> int:
    """The points from the first that a window labels to that window's end."""
    return window - margin(window, hop)


def check_delay(delay: Any, window: int, hop: int) -> int:
    if delay is None:
        return DELAY_IN_WINDOWS * window
    delay, least = check_integer(delay, "delay, in points,"), min_delay(window, hop)
    if delay < least:
        raise ValueError(
            f"delay must be at least {least} points, as a window of {window} labels its "
            f"centre, not {delay}; for less, fit with a shorter window"
        )
    return delay


def max_gap_for(window: int) -> int:
    return window // 4


@dataclass(frozen=True, eq=False)
class DecoderSettings:
    """How a stream is cut into windows, and how their costs become events.

    ``transitions[i, j]`` is the cost of a window of class j after one of class i. An event of
    class k under ``shortest[k]`` points is dropped. A window whose novelty score is ``novelty``
    is as likely as not background; None leaves that to the classifier.
    """

    window: int
    hop: int
    delay: int
    background: int
    transitions: Array
    shortest: Array
    novelty: float | None = None

    @property
    def lag(self) -> int:
        """How many later windows the decoder sees before it decides one."""
        return (self.delay - min_delay(self.window, self.hop)) // self.hop

    @property
    def max_gap(self) -> int:
        """The most missing points in a row that are filled in, and do not end a segment."""
        return max_gap_for(self.window)


def with_novelty(probabilities: Array, relative_novelty: Array, background: int) -> Array:
    """Move the probability that each window is of no known class to the background."""
    known = 1 / (1 + np.minimum(relative_novelty, 1e6) ** NOVELTY_POWER)
    probabilities = probabilities * known[:, np.newaxis]
    probabilities[:, background] += 1 - known
    return probabilities


def as_costs(probabilities: Array) -> Array:
    """Negative log probabilities, multiplied by `COST_UNIT` and rounded."""
    costs = -COST_UNIT * np.log(probabilities + LEAST_PROBABILITY)
    return np.floor(costs + 0.5).astype(np.uint8)


def window_costs(classifier: Any, settings: DecoderSettings, windows: Array) -> Array:
    """Costs ``(n_windows, n_classes)``, as bytes."""
    # A window may be far stronger than most; the unit is checked on many at once.
    with unchecked_profile():
        probabilities = classifier.predict_proba(windows)
    if settings.novelty is not None:
        novelty = classifier.novelty_score(windows).astype(float) / settings.novelty
        probabilities = with_novelty(probabilities, novelty, settings.background)
    return as_costs(probabilities)


class Decoder:
    """Decodes a segment with no gaps that begins at point ``origin``. Labels are class indices.

    Its attributes are replaced and never changed in place, so a shallow copy is independent.
    """

    def __init__(self, settings: DecoderSettings, origin: int = 0) -> None:
        self.settings, self.origin = settings, origin
        self.undecided = np.zeros((0, len(settings.transitions)), np.uint8)
        self.n_decided = 0
        # The open run: its class, first point, summed cost and number of windows.
        self.label, self.start, self.total, self.count = settings.background, origin, 0, 0

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Listeners that were pickled by release 0.2.0 call the settings "plan".
        vars(self).update({"settings" if key == "plan" else key: state[key] for key in state})

    def push(self, costs: Array) -> list[Event]:
        """Take the next windows' costs, and return the events that they settle."""
        self.undecided = np.concatenate([self.undecided, costs])
        return self._decide(len(self.undecided) - self.settings.lag)

    def close(self, end: int) -> list[Event]:
        """The remaining events of a segment whose last point is ``end - 1``."""
        return self._decide(len(self.undecided)) + self._finish(end)

    @property
    def open_from(self) -> int:
        return self._edge(self.n_decided) if self.label == self.settings.background else self.start

    def _edge(self, window: int) -> int:
        """The first of the points that a window labels."""
        if window == 0:
            return self.origin
        length, hop = self.settings.window, self.settings.hop
        return self.origin + window * hop + margin(length, hop)

    def _decide(self, count: int) -> list[Event]:
        if count <= 0:
            return []
        labels = decide(
            self.undecided, self.settings.transitions, self.settings.lag, self.label, count
        )
        totals = [0, *self.undecided[np.arange(count), labels].cumsum().tolist()]
        events = []
        for first, last in run_spans(labels):
            if (label := labels.item(first)) != self.label:
                edge = self._edge(self.n_decided + first)
                events += self._finish(edge)
                self.label, self.start, self.total, self.count = label, edge, 0, 0
            self.total += totals[last] - totals[first]
            self.count += last - first
        self.undecided = self.undecided[count:].copy()
        self.n_decided += count
        return events

    def _finish(self, end: int) -> list[Event]:
        """The open run as an event, unless it is background or too short."""
        is_short = end - self.start < self.settings.shortest[self.label]
        if self.label == self.settings.background or is_short:
            return []
        confidence = math.exp(-self.total / (COST_UNIT * self.count))
        return [Event(self.start, end, self.label, confidence)]
