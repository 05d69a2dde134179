"""What a held-out group gains from a few examples of each class, as a new person would.

The examples are the group's first ones, as a person gives them before using the model. The rest is
scored twice: by the model as it is, and by the adapted one.
"""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._evaluation.cross_validation import adapt_annotated, evaluate_spotter
from aeon_lvq._evaluation.event_scores import EventCounts
from aeon_lvq._evaluation.stretches import Origins, cuts_between_events
from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._recordings.events import AnnotatedRecording

EXAMPLES = 3


def _quotas(labels: Iterable[Any], classes: Array) -> Counter[Any]:
    """The examples of each class that the model knows. One is always left to be scored."""
    known = set(classes.tolist())
    return +Counter({k: min(n - 1, EXAMPLES) for k, n in Counter(labels).items() if k in known})


@dataclass
class SeriesAdaptation:
    """Counts of series, over the groups that have been added."""

    X: Series
    y: Array
    origins: Origins
    n_scored: int = 0
    right_before: int = 0
    right_after: int = 0
    # For each class of each group, the number of its examples.
    examples: list[int] = field(default_factory=list)

    @property
    def scores(self) -> dict[str, float]:
        if not self.examples:
            return {}
        return {
            "accuracy_before_adapt": self.right_before / self.n_scored,
            "accuracy_after_adapt": self.right_after / self.n_scored,
        }

    def add(self, fitted: Any, group: Array) -> None:
        """``group`` has the indices of series that ``fitted`` has not seen."""
        X, y, origins = take(self.X, group), self.y[group], self.origins.take(group)
        quotas, chosen, is_left = _quotas(y.tolist(), fitted.classes_), [], np.ones(len(y), bool)
        for case, label in enumerate(y.tolist()):
            if quotas[label] and is_left[case]:
                quotas[label] -= 1
                chosen.append(case)
                # Windows that overlap an example would score too well.
                is_left &= ~origins.sharing_points(np.array([case]))
        if not (chosen and is_left.any()):
            return
        adapted, rest = fitted.adapt(take(X, np.array(chosen)), y[chosen]), np.flatnonzero(is_left)
        before, after = (
            int((m.predict(take(X, rest)) == y[rest]).sum()) for m in (fitted, adapted)
        )
        self.n_scored += len(rest)
        self.right_before += before
        self.right_after += after
        self.examples += Counter(y[chosen].tolist()).values()


@dataclass
class EventAdaptation:
    """As `SeriesAdaptation`, for a spotter. An example is an event with its surroundings."""

    before: EventCounts = field(default_factory=EventCounts)
    after: EventCounts = field(default_factory=EventCounts)
    examples: list[int] = field(default_factory=list)

    @property
    def scores(self) -> dict[str, float]:
        if not self.examples:
            return {}
        return {"f1_before_adapt": self.before.f1, "f1_after_adapt": self.after.f1}

    def add(self, fitted: Any, group: Sequence[AnnotatedRecording]) -> None:
        wanted = _quotas((label for each in group for *_, label in each.events), fitted.classes_)
        quotas, chosen, rest = wanted.copy(), [], []
        for each in group:
            start, pieces = 0, pairwise(cuts_between_events(each))
            for (*_, label), (first, last) in zip(each.events, pieces, strict=False):
                if quotas[label]:
                    quotas[label] -= 1
                    chosen.append(each.crop(first, last))
                    rest.append(each.crop(start, first))
                    start = last
            rest.append(each.crop(start, each.n_points))
        # Only a clip is padded to the length of a window.
        rest = [r for r in rest if r.n_points >= (1 if r.is_clip and r.events else fitted.window_)]
        if chosen and any(each.events for each in rest):
            self.before += evaluate_spotter(fitted, rest).counts
            self.after += evaluate_spotter(adapt_annotated(fitted, chosen), rest).counts
            self.examples += wanted.values()
