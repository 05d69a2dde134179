"""Storing tables as float16 where that loses nothing that matters."""

from typing import Any, ClassVar

import numpy as np

from aeon_lvq._kernels.arrays import Array


def rounded(values: Array, tolerance: float = np.inf) -> Array:
    """Float32 values that float16 can hold, unless the rms error would pass ``tolerance``."""
    with np.errstate(over="ignore"):
        halves = values.astype(np.float16).astype(np.float32)
    error = np.sqrt(np.sum((halves - values) ** 2, dtype=float) / max(values.size, 1))
    return halves if error < tolerance else values.astype(np.float32)


def narrowed(values: Array) -> Array:
    """As float16 if that is exact."""
    with np.errstate(over="ignore"):
        halves = values.astype(np.float16)
    return halves if np.array_equal(halves, values) else values


class PickledNarrow:
    """A dataclass that pickles only its fields, and float32 as float16 where that is exact."""

    __dataclass_fields__: ClassVar[dict[str, Any]]

    def __getstate__(self) -> dict[str, Any]:
        return {
            name: narrowed(value) if getattr(value, "dtype", None) == np.float32 else value
            for name, value in vars(self).items()
            if name in self.__dataclass_fields__
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        for name, value in state.items():
            is_half = getattr(value, "dtype", None) == np.float16
            vars(self)[name] = value.astype(np.float32) if is_half else value
