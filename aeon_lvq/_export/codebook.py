"""The search of a codebook in the input's units, which floats and integers share."""

import math

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Program
from aeon_lvq._device.tables import indices
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import Codebook

CALL = price(150, 3000, 5000)
ROW = price(90, 130, 400)
CELL = price(30, 40, 110)
FLOAT_VALUE = price(10, 330, 440)
INTEGER_VALUE = price(14, 20, 90)


def points(codebook: Codebook) -> Array:
    """The prototypes one after another, ``(n_points, n_channels)``."""
    return np.concatenate(list(codebook.prototypes), axis=1, dtype=float).T


def class_factors(codebook: Codebook, n_classes: int) -> Array:
    """The factor on each class's distances: such a codebook has one relevance a class."""
    factors = np.ones(n_classes)
    if codebook.relevances is not None:
        factors[codebook.labels] = [each[0, 0] for each in codebook.relevances]
    return factors


def search_cost(codebook: Codebook, length: int, in_integers: bool) -> Cost:
    """If no distance can be abandoned."""
    channels, window = len(codebook.prototypes[0]), codebook.metric.window
    sizes = np.array([each.shape[1] for each in codebook.prototypes])
    radii = np.maximum(sizes, length) * (1 if window is None else window)
    cells = length * (np.minimum(sizes, 2 * radii + sizes / length + 2) + 1).sum()
    value = INTEGER_VALUE if in_integers else FLOAT_VALUE
    rows = 2 * length * len(sizes) * (ROW + 2 * value * channels)
    return CALL * (codebook.labels.max() + 2) + rows + cells * (CELL + value * channels)


def search_program(codebook: Codebook) -> Program:
    sizes, window = [each.shape[1] for each in codebook.prototypes], codebook.metric.window
    tables = {"prototype_labels": indices(codebook.labels), "sizes": indices(np.array(sizes))}
    if window is not None and window < 1:
        # 96 bits of fraction, the lowest word first.
        fraction = int(math.ldexp(window, 96)).to_bytes(12, "little")
        tables["window"] = np.frombuffer(fraction, "<u4").astype(np.uint32)
    return Program(
        templates=["series", "warping", "codebook"],
        constants={
            "PROTOTYPES": len(sizes),
            "FEATURES": len(codebook.prototypes[0]),
            "LONGEST": max(sizes),
        },
        tables=tables,
        features={"WINDOW": "window" in tables, "CLASS_FACTORS": codebook.relevances is not None},
    )
