"""What a kind of model puts into the header."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from aeon_lvq._kernels.arrays import Array


@dataclass(frozen=True)
class Program:
    """The templates, and the constants and tables that they name."""

    templates: list[str]
    constants: dict[str, float]
    tables: dict[str, Array]
    # The floats in its local arrays.
    buffer_floats: int
    # Upper bounds for Cortex-M4F with libm, which the tests hold against the compiler.
    code_bytes: int
    frame_bytes: int


def indices(values: ArrayLike) -> Array:
    """In the smallest unsigned type that holds them."""
    array = np.asarray(values)
    return array.astype(np.min_scalar_type(int(array.max())))
