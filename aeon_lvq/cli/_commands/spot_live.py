"""Spotting in rows as they arrive."""

import sys
import warnings
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.live.reader import StreamReader
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._utils.text import label_text
from aeon_lvq._utils.warning import warn_all
from aeon_lvq.cli._output.live import write_live
from aeon_lvq.spotting import Event
from aeon_lvq.spotting._spotter import spotter_parts

COLUMNS = ["start", "end", "label", "confidence"]


def event_row(event: Event, start: str | None, end: str | None) -> list[Any]:
    """A row of `COLUMNS`. Where ``start`` and ``end`` are None, it has the event's points."""
    return [
        start or event.start,
        end or event.end,
        label_text(event.label),
        f"{event.confidence:.3f}",
    ]


class _StreamSpotter:
    """Turns the bytes of a stream into the rows of the events that they settle."""

    def __init__(self, spotter: Any, reading: dict[str, Any], source: str) -> None:
        metadata = spotter.input_
        self.reader = StreamReader(
            ReadOptions(**reading), metadata, spotter.n_channels_, source=source
        )
        self.spotter, self.max_gap = spotter, spotter_parts(spotter).settings.max_gap
        # Each jump of the clock starts a new listener, at this point of the stream.
        self.listener, self.origin = spotter.listen(), 0
        self.has_skipped = False

    @property
    def n_points(self) -> int:
        return self.origin + self.listener.n_points

    def feed(self, data: bytes) -> list[list[Any]]:
        return self._process(self.reader.feed(data))

    def close(self, is_cut_off: bool) -> list[list[Any]]:
        return self._process(self.reader.close(is_cut_off)) + self._rows(self.listener.close())

    def _process(self, values: Array) -> list[list[Any]]:
        warn_all(self.reader.pop_warnings())
        rows = []
        for jump in self.reader.pop_jumps(self.max_gap):
            before, values = np.split(values, [max(0, jump - self.n_points)], axis=1)
            events = self._push(before) + self.listener.close()
            rows += self._rows(events, last=self.n_points - 1)
            self.listener, self.origin = self.spotter.listen(), self.n_points
        return rows + self._rows(self._push(values))

    def _push(self, values: Array) -> list[Event]:
        """One absurd value must not end a stream, so its point counts as missing."""
        try:
            return self.listener.push(values)
        except ValueError:
            if (half := values.shape[1] // 2) > 0:
                return self._push(values[:, :half]) + self._push(values[:, half:])
        if not self.has_skipped:
            self.has_skipped = True
            warnings.warn(
                f"point {self.n_points:,} has an absurdly large value; it and any "
                "others count as missing",
                stacklevel=2,
            )
        return self.listener.skip(1)

    def _rows(self, events: list[Event], last: int = sys.maxsize) -> list[list[Any]]:
        """The events as rows. An end after the point ``last`` gets the time of that point."""
        stamp, origin = self.reader.stamp, self.origin
        placed = (e._replace(start=origin + e.start, end=origin + e.end) for e in events)
        return [event_row(e, stamp(e.start), stamp(min(e.end, last))) for e in placed]


def spot_live(
    spotter: Any, path: Path, baud: int | None, out: Path | None, reading: dict[str, Any]
) -> None:
    """Write each event when it is settled, and the open one when the input ends or is stopped."""
    write_live(lambda name: _StreamSpotter(spotter, reading, name), COLUMNS, path, baud, out)
