"""Removing the padding at the end of a series, and filling its gaps. Both are NaN."""

import numpy as np

from aeon_lvq._reading.report import NoDataError
from aeon_lvq._recordings.missing import interpolated, without_padding
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import counted


def fill_missing(recordings: list[RawRecording], missing: str, notes: Notes) -> None:
    """Cut off the padding of one file's recordings, and fill their gaps, in place."""
    if not recordings:
        raise NoDataError("the file holds no series")
    gap_counts = {}
    n_channels = len(recordings[0].values)
    for recording in recordings:
        x, name = recording.values, recording.location
        if len(x) != n_channels:
            raise ValueError(f"{name} has {len(x)} channels, but the first has {n_channels}")
        if x.size and np.isfinite(x).all():
            continue
        if np.isinf(x).any():
            raise ValueError(f"{name} has an infinite value; replace it")
        recording.values = x = without_padding(x, name)
        if recording.clock.times is not None:
            recording.clock = recording.clock._replace(times=recording.clock.times[: x.shape[1]])
        if len(gaps := np.argwhere(np.isnan(x))):
            if missing == "error":
                raise ValueError(
                    f"{name} has a missing value at time point {gaps[0, 1]} of channel "
                    f"{gaps[0, 0]}; fill it, or pass " + advice(missing="interpolate")
                )
            recording.values = interpolated(x, name)
            gap_counts[name] = len(gaps)
    if gap_counts:
        notes.warn(
            f"interpolated {counted(sum(gap_counts.values()), 'missing value')} in "
            f"{len(gap_counts)} series, first in {next(iter(gap_counts))}; "
            + advice(missing="error")
            + " refuses them instead"
        )
