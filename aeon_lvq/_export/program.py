"""What a model, or a part of one, puts into the header."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from aeon_lvq._kernels.arrays import Array


class Footprint(NamedTuple):
    """Bytes beside the tables: upper bounds, which the tests hold against real runs."""

    buffers: int = 0
    # For Cortex-M4F, with what the libraries add.
    code: int = 0
    frames: int = 0
    avr_frames: int = 0


@dataclass(frozen=True)
class Program:
    """The templates, and what they name.

    A template reads the table ``name`` as ``lvq_name(index)``, whatever its type, and the
    constant ``NAME`` as ``LVQ_NAME``. What it has under ``#if HAS_NAME`` reaches the header
    only if that feature is true. ``fields`` fill its ``$name``.
    """

    templates: list[str] = field(default_factory=list)
    constants: dict[str, float] = field(default_factory=dict)
    tables: dict[str, Array] = field(default_factory=dict)
    features: dict[str, bool] = field(default_factory=dict)
    fields: dict[str, float] = field(default_factory=dict)
    footprint: Footprint = field(default_factory=Footprint)

    def __add__(self, other: "Program") -> "Program":
        return Program(
            list(dict.fromkeys(self.templates + other.templates)),
            self.constants | other.constants,
            self.tables | other.tables,
            self.features | other.features,
            self.fields | other.fields,
            Footprint(*map(sum, zip(self.footprint, other.footprint, strict=True))),
        )


def indices(values: ArrayLike) -> Array:
    """In the smallest unsigned type that holds them."""
    array = np.asarray(values)
    return array.astype(np.min_scalar_type(int(array.max())))
