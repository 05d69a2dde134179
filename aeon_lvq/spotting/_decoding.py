"""From the costs of a stretch's windows to its events."""

import math

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.spotting._events import Event, runs
from aeon_lvq.spotting._plan import COST_UNIT, Plan, margin
from aeon_lvq.spotting._viterbi import decide


class Decoder:
    """Decodes the stretch that begins at point ``origin``. Its labels are class indices.

    Fields are replaced, never changed, so a shallow copy is independent.
    """

    def __init__(self, plan: Plan, origin: int = 0) -> None:
        self.plan, self.origin = plan, origin
        self.undecided = np.zeros((0, len(plan.transitions)), np.uint8)
        self.n_decided = 0
        # The open run: its class, first point, summed cost and number of windows.
        self.label, self.start, self.total, self.count = plan.background, origin, 0, 0

    def push(self, costs: Array) -> list[Event]:
        """Take the next windows' costs, and return the events that they settle."""
        self.undecided = np.concatenate([self.undecided, costs])
        return self._decide(len(self.undecided) - self.plan.lag)

    def close(self, end: int) -> list[Event]:
        """The remaining events of a stretch whose last point is ``end - 1``."""
        return self._decide(len(self.undecided)) + self._finish(end)

    @property
    def open_from(self) -> int:
        return self._edge(self.n_decided) if self.label == self.plan.background else self.start

    def _edge(self, window: int) -> int:
        """The first point that a window speaks for."""
        plan = self.plan
        return self.origin + (window and window * plan.hop + margin(plan.window, plan.hop))

    def _decide(self, count: int) -> list[Event]:
        if count <= 0:
            return []
        labels = decide(self.undecided, self.plan.transitions, self.plan.lag, self.label, count)
        totals = [0, *self.undecided[np.arange(count), labels].cumsum().tolist()]
        events = []
        for first, last in runs(labels):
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
        if self.label == self.plan.background or end - self.start < self.plan.shortest[self.label]:
            return []
        return [
            Event(self.start, end, self.label, math.exp(-self.total / (COST_UNIT * self.count)))
        ]
