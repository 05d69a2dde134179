"""What ``read_recordings`` gives."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import stamp


@dataclass(frozen=True, eq=False)
class Recording:
    """One whole recording. What its file does not say is ``None``.

    Attributes
    ----------
    values : ndarray
        float64, ``(n_channels, n_timepoints)``.
    channels : tuple of str or None
        The channels' names.
    rate : float or None
        Time points a second.
    times : ndarray or None
        The clock at each time point, in seconds. Dates are seconds since 1970, in UTC if they
        have a time zone.
    labels : ndarray or None
        The label of each time point, as text; ``""`` where its cell is empty.
    name : str
        The file's path, followed by ``#`` and an id or a number if it holds several recordings.
    time_unit : str or None
        How the file writes its times: ``"s"``, ``"ms"`` and so on, ``"date"`` or
        ``"time of day"``.
    times_as_read : ndarray or None
        The clock at each of the file's rows, if the recording was resampled.
    """

    values: Array
    channels: tuple[str, ...] | None = None
    rate: float | None = None
    times: Array | None = None
    labels: Array | None = None
    name: str = ""
    time_unit: str | None = None
    times_as_read: Array | None = None

    def stamp(self, point: int) -> str | None:
        """The time of a point, or of the end, in the file's unit; ``None`` with no clock."""
        return stamp(self.times, self.rate, self.time_unit, point)

    def __repr__(self) -> str:
        return (
            f"Recording(name={self.name!r}, shape={np.shape(self.values)}, "
            f"channels={self.channels}, rate={self.rate})"
        )


@dataclass(slots=True)
class RawRecording:
    # (n_channels, n_timepoints). NaN marks padding and gaps until they are filled.
    values: Array
    # Where it is in its file, for messages.
    location: str = "the recording"
    # The point at which each run of one label starts, and that label; "" is no label.
    runs: list[tuple[int, Any]] | None = None
    # What a table's id column calls it.
    id: str | None = None
    channels: tuple[str, ...] | None = None
    rate: float | None = None
    # Rising seconds. A take with a rate and no times is even, and starts at 0.
    times: Array | None = None
    # How the file spelt its times: a key of SECONDS_IN, "date" or "time of day".
    time_unit: str | None = None
    unit_is_guess: bool = False
    # Whether its labels come from a column that has none of the usual names.
    label_is_guess: bool = False
    file: str = ""
    name: str = ""

    def seconds(self) -> Array | None:
        if self.times is None and self.rate:
            return np.arange(self.values.shape[1]) / self.rate
        return self.times

    def spans(self) -> list[tuple[int, int, Any]]:
        """The start, the end and the label of each run."""
        length = self.values.shape[1]
        if len(self.runs or ()) < 2:
            return [(0, length, self.runs[0][1] if self.runs else None)]
        runs = [run for run in self.runs or () if run[0] < length]
        ends = [start for start, _ in runs[1:]] + [length]
        return [(start, end, label) for (start, label), end in zip(runs, ends, strict=True)]


def from_cases(
    series: Iterable[Array],
    labels: Sequence[str] | Array | None,
    lines: Sequence[int] | None = None,
) -> list[RawRecording]:
    """Series with one label each and no clock. ``lines`` are where they start in a text file."""
    return [
        RawRecording(
            x,
            f"case {case}" if lines is None else f"the series at line {lines[case]}",
            None if labels is None else [(0, labels[case])],
        )
        for case, x in enumerate(series)
    ]
