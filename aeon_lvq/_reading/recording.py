"""What ``read_recordings`` gives."""

from dataclasses import dataclass

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.clock import stamp
from aeon_lvq._reading.limits import reserve
from aeon_lvq._reading.take import Take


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


def as_recording(take: Take, as_read: Take) -> Recording:
    length = take.values.shape[1]
    labels = None
    if take.runs:
        starts, ends, names = zip(*take.spans(), strict=True)
        texts = np.array(names).astype(str)
        reserve(texts.itemsize * length)
        labels = np.repeat(texts, np.subtract(ends, starts))
    values = np.ascontiguousarray(take.values)
    return Recording(
        values,
        take.channels,
        take.rate,
        take.seconds(),
        labels,
        take.name,
        take.time_unit,
        None if take is as_read else as_read.seconds(),
    )
