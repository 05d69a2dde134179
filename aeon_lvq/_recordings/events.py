"""Events, and their other form: a label for each time point."""

from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._recordings.labels import is_background, run_spans

# A true event: its start, its exclusive end, and its label or the index of its class.
Span = tuple[int, int, Any]


class Event(NamedTuple):
    """Something that happened in the time points ``start`` to ``end - 1`` of a recording.

    ``confidence`` is the geometric mean of its class's probability in its windows.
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
