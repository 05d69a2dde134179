"""Events as a table states them, and the days on which its times of day lie."""

from collections.abc import Sequence
from typing import Any, NamedTuple, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import SECONDS_IN, unit_since_1970
from aeon_lvq._recordings.recording import Recording

_DAY = SECONDS_IN["d"]


class EventTable(NamedTuple):
    """Events as they were written. ``bounds`` has a start and an end in each row."""

    bounds: Array
    labels: list[Any]
    # "points" or a key of SECONDS_IN, if the table's header or the type of its values says.
    unit: str | None = None
    # For messages: the line of each row in a file, or the name of the argument.
    lines: Sequence[int] = ()
    name: str = ""
    # Whether its format defines that times count from the start of the recording.
    from_start: bool = False
    # Whether it has times such as 08:30:00, which may be times of day; and the date of each row.
    has_colons: bool = False
    days: Array | None = None
    # Whether it has whole dates with no time zone.
    lacks_zone: bool = False

    def select(self, rows: list[int]) -> Self:
        """These rows of a table from a file."""
        return self._replace(
            bounds=self.bounds[rows],
            labels=[self.labels[row] for row in rows],
            lines=[self.lines[row] for row in rows],
            days=None if self.days is None else self.days[rows],
        )


def is_dated(recording: Recording) -> bool:
    """Whether its clock holds dates, or the time since 1970."""
    if recording.times is None or not len(recording.times):
        return False
    return recording.time_unit == "date" or unit_since_1970(recording.times[0]) == "s"


def on_the_recordings_days(table: EventTable, recording: Recording) -> Array:
    """Times of day as seconds on the clock: within the recording, or else nearest to it."""
    times = recording.times
    if times is None or not (is_dated(recording) or recording.time_unit == "time of day"):
        return table.bounds.copy()
    seconds = table.bounds - (recording.utc_offset or 0)
    if table.days is not None and is_dated(recording):
        return seconds + table.days[:, np.newaxis]
    earliest = times[0] - max(_DAY - (times[-1] - times[0]), 0) / 2
    return seconds + _DAY * np.ceil((earliest - seconds[:, :1]) / _DAY)


def is_likelier_elapsed(table: EventTable, recording: Recording) -> bool:
    """Whether its times would need a day that neither it nor the clock's own numbers give."""
    if not table.has_colons or table.days is not None or recording.times is None:
        return False
    return bool(table.bounds[:, 1].min() < recording.times[0])


def doubt_about_days(table: EventTable, recording: Recording, from_start: bool) -> str | None:
    if table.lacks_zone and recording.utc_offset:
        return "the events' dates have no time zone, and are taken for UTC; add the recording's"
    if not table.has_colons or (times := recording.times) is None:
        return None
    if table.days is not None and from_start and times[0] > _DAY:
        return "the events' dates do not fit the clock, so their times count from its start"
    if is_dated(recording) and recording.time_unit != "date" and table.bounds.min() >= 3600:
        how = "count from the recording's start" if from_start else "be in UTC, as the clock is"
        return f"the events' times are taken to {how}; if they are local, add a date and a zone"
    if (
        table.days is None
        and is_dated(recording)
        and table.bounds.max() <= _DAY < times[-1] - times[0]
    ):
        return (
            "the recording lasts for several days, and all events are taken to lie in its first "
            "24 hours; if they do not, give each its date, as in 2024-03-05 08:30:00"
        )
    return None
