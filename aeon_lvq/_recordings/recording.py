"""The two forms of a recording.

A `Recording` is finished, whether it came from a file, a data frame or an array. A `RawRecording`
is one that the reader is still working on.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.clock import NO_CLOCK, Clock

# A series with more channels than this, and only one time point, must be transposed.
MAX_CHANNELS_OF_ONE_POINT = 8


@dataclass(frozen=True, eq=False)
class Recording:
    """One whole recording. What its file does not say is ``None``.

    Parameters
    ----------
    values : ndarray
        Of float64, with the shape ``(n_channels, n_timepoints)``.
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
    group : str or None
        The person, animal, machine or day that it came from.
    utc_offset : float or None
        The seconds by which the file's first date is ahead of UTC, if it states that.

    See Also
    --------
    read_recordings : Reads them from files.

    Examples
    --------
    >>> import numpy as np
    >>> Recording(np.zeros((2, 500)), channels=("x", "y"), rate=50.0, name="walk")
    Recording(name='walk', shape=(2, 500), channels=('x', 'y'), rate=50.0)
    """

    values: Array
    channels: tuple[str, ...] | None = None
    rate: float | None = None
    times: Array | None = None
    labels: Array | None = None
    name: str = ""
    time_unit: str | None = None
    times_as_read: Array | None = None
    group: str | None = None
    utc_offset: float | None = None

    def stamp(self, point: int) -> str | None:
        """The time of a point, or of the end, in the file's unit; ``None`` with no clock."""
        return Clock(self.times, self.rate, self.time_unit).stamp(point)

    def __repr__(self) -> str:
        return (
            f"Recording(name={self.name!r}, shape={np.shape(self.values)}, "
            f"channels={self.channels}, rate={self.rate})"
        )


@dataclass(slots=True)
class RawRecording:
    """A recording while it is being read. Each step of the reader changes it in place.

    Unlike a `Recording`, it holds no label and no time for each point unless the file does.
    """

    # (n_channels, n_timepoints). NaN marks padding and gaps until they are filled.
    values: Array
    # Where it is in its file, for messages.
    location: str = "the recording"
    # The point at which each run of one label starts, and that label; "" is no label.
    label_runs: list[tuple[int, Any]] | None = None
    # Its value in a table's id column.
    id: str | None = None
    # The cells that make up that id, by their columns' names.
    keys: dict[str, str] | None = None
    channels: tuple[str, ...] | None = None
    clock: Clock = NO_CLOCK
    # What names its column of labels in an option, and whether that has none of the usual names.
    label_column: str | None = None
    label_is_guess: bool = False
    # The name of that column, if it is named as one of groups is, and there was no other.
    group_as_label: str | None = None
    file: str = ""
    name: str = ""
    group: str | None = None
    # The point and the label of each annotation, if those have no duration.
    instants: list[tuple[int, str]] | None = None
    # Whether its format keeps annotations, so that a recording with none is all background.
    is_annotated: bool = False
    # If it was joined from several files, the `fingerprint` of their values.
    joined_from: int | None = None
    # The unit of each channel that states one apart from its name, by that name.
    units: dict[str, str] | None = None
    utc_offset: float | None = None

    @property
    def n_points(self) -> int:
        return self.values.shape[1]

    def seconds(self) -> Array | None:
        return self.clock.seconds(self.n_points)

    def label_spans(self) -> list[tuple[int, int, Any]]:
        """The start, the end and the label of each run. With no labels, the label is None."""
        runs, n_points = self.label_runs or [(0, None)], self.n_points
        if len(runs) == 1:
            return [(0, n_points, runs[0][1])]
        runs = [run for run in runs if run[0] < n_points]
        ends = [start for start, _ in runs[1:]] + [n_points]
        return [(start, end, label) for (start, label), end in zip(runs, ends, strict=True)]


def labels_of(recordings: Iterable[RawRecording]) -> set[Any]:
    return {label for recording in recordings for _, label in recording.label_runs or ()}


def fingerprint(values: Array) -> int:
    """A number that recordings with the same values share, within one process."""
    step = 1 + values.size // 4096
    # Adding 0 makes -0.0 and 0.0 the same bytes.
    sample = (values[:, ::step] + 0.0).tobytes()
    extremes = (*(x.argmax() for x in values), np.count_nonzero(values)) if step > 1 else ()
    return hash((values.shape, sample, extremes))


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
