"""A recording on its way from a file to the caller."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array


@dataclass(slots=True)
class Take:
    # (n_channels, n_timepoints). NaN marks padding and gaps until they are filled.
    values: Array
    # Where it is in its file, for messages.
    place: str = "the recording"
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
