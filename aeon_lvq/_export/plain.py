"""The program of a codebook in the input's units."""

import math

import numpy as np

from aeon_lvq._export.precision import check_magnitude, check_resolution
from aeon_lvq._export.program import Program, indices
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import Codebook

# In units of the spread. Farther out, floats no longer tell the distances apart.
SCALED_LIMIT = 1e5


def _fixed_point(window: float | None) -> Array:
    """The whole part and 96 bits of fraction, in words of 32 bits."""
    bits = int(math.ldexp(1 if window is None else window, 96))
    return np.frombuffer(bits.to_bytes(16), ">u4").astype(np.uint32)


def _stretches(codebook: Codebook) -> Array:
    """The factor on each class's distances: such a codebook has one relevance a class."""
    stretches = np.ones(codebook.labels.max() + 1, np.float32)
    if codebook.relevances is not None:
        stretches[codebook.labels] = [each[0, 0] for each in codebook.relevances]
    return stretches


def plain_program(codebook: Codebook) -> Program:
    values = np.concatenate(list(codebook.prototypes), axis=1, dtype=float)
    channels, magnitude = len(values), np.abs(values).max()
    check_magnitude(magnitude)
    # One of the values and a power of two: whole numbers stay exact, and so do their ties.
    levels = np.quantile(values, 0.5, axis=1, method="lower")
    spread = np.sqrt(np.mean((values - levels[:, np.newaxis]) ** 2)) or magnitude or 1.0
    check_resolution(levels, np.full(channels, spread))
    offsets, scale = levels.astype(np.float32), 2.0 ** -round(math.log2(spread))

    centre = offsets.astype(float)[:, np.newaxis]
    prototypes = [((each - centre) * scale).ravel() for each in codebook.prototypes]
    sizes = [each.shape[1] for each in codebook.prototypes]
    return Program(
        templates=["warping", "plain"],
        constants={
            "PROTOTYPES": len(sizes),
            "FEATURES": channels,
            "LONGEST": max(sizes),
            "PENALTY": codebook.metric.penalty * scale**2,
            "SCALED_LIMIT": SCALED_LIMIT,
        },
        tables={
            "offsets": offsets,
            "scales": np.full(channels, scale, np.float32),
            "window": _fixed_point(codebook.metric.window),
            "stretches": _stretches(codebook),
            "owners": indices(codebook.labels),
            "sizes": indices(sizes),
            "codebook": np.concatenate(prototypes).astype(np.float32),
        },
        buffer_floats=max(sizes) + channels,
        code_bytes=1536,
        frame_bytes=256,
    )
