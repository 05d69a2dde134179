"""Events, and their other form: a label for each time point."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array

# An event in training: its start, its end and the index of its class.
Span = tuple[int, int, int]


class Event(NamedTuple):
    """Something that happened in the time points ``start`` to ``end - 1`` of a recording.

    ``confidence`` is the geometric mean of its class's probability in its windows.
    """

    start: int
    end: int
    label: Any
    confidence: float


def runs(values: Array) -> list[tuple[int, int]]:
    """The start and the end of each run of equal values."""
    if len(values) == 0:
        return []
    changes = np.flatnonzero(values[1:] != values[:-1]) + 1
    return list(pairwise([0, *changes.tolist(), len(values)]))


def is_background(label: Any, background: Any) -> bool:
    """An empty cell of a label column is background too."""
    if isinstance(label, bytes) and isinstance(background, str):
        background = background.encode()
    return bool(label in (background, "", b""))


def events_of(labels: Any, background: Any = "none") -> list[Event]:
    """The events in a label for each time point: the runs that are not background.

    Examples
    --------
    >>> events_of(["none", "tap", "tap", "none"])
    [Event(start=1, end=3, label='tap', confidence=1.0)]
    """
    labels = np.asarray(labels)
    events = (Event(start, end, labels.item(start), 1.0) for start, end in runs(labels))
    return [event for event in events if not is_background(event.label, background)]
