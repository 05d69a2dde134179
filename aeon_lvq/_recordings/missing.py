"""Missing values, which are NaN: at the end of a series they are padding, and elsewhere gaps."""

import numpy as np

from aeon_lvq._kernels.arrays import Array


def without_padding(x: Array, name: str) -> Array:
    """``x`` up to the last time point at which any channel has a value."""
    present = np.flatnonzero(~np.isnan(x).all(axis=0))
    if not len(present):
        raise ValueError(f"{name} has no values, only NaN; remove it")
    return x[:, : present[-1] + 1]


def interpolated(x: Array, name: str) -> Array:
    """A copy with each gap filled linearly. A gap at a channel's end takes the nearest value."""
    filled = x.copy()
    for channel, values in enumerate(filled):
        gaps = np.isnan(values)
        if gaps.all():
            raise ValueError(
                f"channel {channel} of {name} has no values; fill it, or leave the channel out"
            )
        values[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), values[~gaps])
    if not np.isfinite(filled).all():
        raise ValueError(f"{name} has values too large to interpolate; rescale them")
    return filled
