"""The program of a plain codebook, in floats."""

import math

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._export.codebook import class_factors, points, search_program
from aeon_lvq._export.precision import as_positive_floats, check_magnitude, check_resolution
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import Codebook

# In units of the spread. Farther out, floats no longer tell the distances apart.
SCALED_LIMIT = 1e5


def plain_program(codebook: Codebook, typical: Array) -> Program:
    """``typical`` is the distance at which each class has the novelty score 1."""
    values, search = points(codebook), search_program(codebook)
    channels, magnitude = values.shape[1], np.abs(values).max()
    check_magnitude(magnitude)
    # One of the values and a power of two: whole numbers stay exact, and so do their ties.
    levels = np.quantile(values, 0.5, axis=0, method="lower")
    spread = np.sqrt(np.mean((values - levels) ** 2)) or magnitude or 1.0
    check_resolution(levels, np.full(channels, spread))
    offsets, scale = levels.astype(np.float32), 2.0 ** -round(math.log2(spread))
    tables = {
        "offsets": offsets,
        "scales": np.full(channels, scale, np.float32),
        "typical": as_positive_floats(typical * scale**2),
        "codebook": ((values - offsets) * scale).astype(np.float32),
    }
    if search.features["CLASS_FACTORS"]:
        tables["class_factors"] = class_factors(codebook, len(typical)).astype(np.float32)
    buffers = 4 * (int(search.constants["LONGEST"]) + channels)
    return search + Program(
        templates=["plain", "classifier"],
        constants={"SCALED_LIMIT": SCALED_LIMIT},
        tables=tables,
        footprint=Footprint(buffers, code=2304, frames=256, avr_frames=216),
    )
