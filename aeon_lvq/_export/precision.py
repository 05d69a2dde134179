"""Whether floats can carry the series that a model expects."""

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.warning import warn

# Leaves room below float's largest number for outliers, and for their differences.
LARGEST = 1e35
# Many processors flush smaller numbers to zero.
SMALLEST = float(np.finfo(np.float32).tiny)
# The gap between floats, as a share of the spread, from which a prediction may change.
COARSE = 1e-3


def as_positive_floats(values: Array) -> Array:
    return np.clip(values, SMALLEST, LARGEST).astype(np.float32)


def check_magnitude(magnitude: float) -> None:
    if magnitude > LARGEST:
        raise ValueError(
            f"the C code takes floats, and values of {magnitude:.0e} are too large for it; "
            "change the data's unit and fit again"
        )


def check_resolution(offsets: Array, spreads: Array) -> None:
    """Refuse or warn if floats lie far apart near a channel's offset. A spread of 0 is skipped."""
    used = np.flatnonzero(spreads)
    if len(used) == 0:
        return
    sizes = np.abs(offsets[used]) + spreads[used]
    check_magnitude(sizes.max())
    gaps = np.maximum(np.spacing(sizes.astype(np.float32)).astype(float), SMALLEST)
    worst = np.argmax(gaps / spreads[used])
    channel, gap = used[worst], gaps[worst]
    cause = (
        f"the C code takes floats, which lie {gap:.2g} apart near channel {channel}'s level of "
        f"{offsets[channel]:.6g}, where the signal varies by {spreads[channel]:.2g}"
    )
    remedy = "change the data's unit" if gap == SMALLEST else "subtract that level from the data"
    if gap >= spreads[channel]:
        raise ValueError(f"{cause}; {remedy} and fit again")
    if gap > COARSE * spreads[channel]:
        warn(f"{cause}, so its predictions may differ; {remedy} and fit again")
