"""Series as they are stored, with their padding and gaps, and the removal of those."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.recording import Take
from aeon_lvq._recordings.report import NoData, Notes
from aeon_lvq._utils.text import counted


def without_padding(x: Array, name: str) -> Array:
    """``x`` up to the last time point at which any channel has a value."""
    present = np.flatnonzero(~np.isnan(x).all(axis=0))
    if not len(present):
        raise ValueError(f"{name} has no values; remove it")
    return x[:, : present[-1] + 1]


def _fill_gaps(x: Array, name: str) -> None:
    for channel, values in enumerate(x):
        gaps = np.isnan(values)
        if gaps.all():
            raise ValueError(
                f"channel {channel} of {name} has no values; fill it, or pass channels without it"
            )
        values[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), values[~gaps])
    if not np.isfinite(x).all():
        raise ValueError(f"{name} has values too large to interpolate; rescale them")


def complete(takes: list[Take], missing: str, notes: Notes) -> None:
    """Cut off the padding of one file's takes, and fill their gaps."""
    if not takes:
        raise NoData("the file holds no series")
    gaps_by_place = {}
    n_channels = len(takes[0].values)
    for take in takes:
        x, name = take.values, take.place
        if len(x) != n_channels:
            raise ValueError(f"{name} has {len(x)} channels, but the first has {n_channels}")
        if x.size and np.isfinite(x).all():
            continue
        if np.isinf(x).any():
            raise ValueError(f"{name} has an infinite value; replace it")
        take.values = x = without_padding(x, name)
        if take.times is not None:
            take.times = take.times[: x.shape[1]]
        if len(gaps := np.argwhere(np.isnan(x))):
            if missing == "error":
                raise ValueError(
                    f"{name} has a missing value at time point {gaps[0, 1]} of channel "
                    f"{gaps[0, 0]}; fill it, or pass missing='interpolate'"
                )
            _fill_gaps(x, name)
            gaps_by_place[name] = len(gaps)
    if gaps_by_place:
        notes.warn(
            f"interpolated {counted(sum(gaps_by_place.values()), 'missing value')} in "
            f"{len(gaps_by_place)} series, first in {next(iter(gaps_by_place))}; "
            "missing='error' refuses them instead"
        )
