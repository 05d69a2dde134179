"""Tables in as few bytes as hold them: in a model file, in a pickle and on a device.

In Python a table is float32 whose values a narrower type holds exactly, so all three agree.
"""

from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.fields import Fields, Shape, Tree

Tables = dict[str, Array]
LARGEST_CODE = 127
# With it, every code times its power of two is a normal float32.
LARGEST_EXPONENT = 100


class Packed(NamedTuple):
    """Numbers as they are; or int8 codes, of which ``values[i]`` count ``2 ** exponents[i]``."""

    values: Array
    exponents: Array | None = None

    @property
    def nbytes(self) -> int:
        return self.values.nbytes + (0 if self.exponents is None else self.exponents.nbytes)

    def unpacked(self) -> Array:
        singles = self.values.astype(np.float32)
        return singles if self.exponents is None else np.ldexp(singles.T, self.exponents).T.copy()


def _in_bytes(values: Array) -> Packed:
    peaks = np.abs(values).reshape(len(values), -1).max(axis=1).astype(float)
    exponents = np.ceil(np.log2(np.maximum(peaks / LARGEST_CODE, 2.0**-LARGEST_EXPONENT)))
    exponents = exponents.clip(max=LARGEST_EXPONENT).astype(np.int8)
    codes = np.ldexp(values.T, -exponents).T.round().clip(-LARGEST_CODE, LARGEST_CODE)
    return Packed(codes.astype(np.int8, order="C"), exponents)


def _narrower(values: Array) -> list[Packed]:
    """The ways to hold the values roughly, the smallest first."""
    with np.errstate(over="ignore"):
        halves = Packed(values.astype(np.float16))
    has_rows = values.ndim > 1 and values.size > len(values) > 0
    return [_in_bytes(values), halves] if has_rows else [halves]


def rounded(values: Array, tolerance: float = np.inf) -> Array:
    """Float32 values that take the fewest bytes with an rms error under ``tolerance``."""
    for option in _narrower(values):
        near = option.unpacked()
        if np.sqrt(np.sum((near - values) ** 2, dtype=float) / max(values.size, 1)) < tolerance:
            return near
    return values.astype(np.float32)


def rounded_like(values: Array, table: Array) -> Array:
    """Float32 values that take as many bytes a number as those of ``table`` do."""
    kind = packed(table).values.dtype
    if kind == np.int8:
        return _in_bytes(values).unpacked()
    largest = np.finfo(kind).max
    return values.clip(-largest, largest).astype(kind).astype(np.float32)


def packed(values: Array) -> Packed:
    """Exactly these values. Integers stay as they are."""
    options = _narrower(values) if values.dtype.kind == "f" else []
    return next(
        (each for each in options if np.array_equal(each.unpacked(), values)), Packed(values)
    )


def indices(values: Array) -> Array:
    """In the smallest unsigned type that holds them."""
    return values.astype(np.min_scalar_type(int(values.max())))


def count_bytes(tables: Tables) -> int:
    return sum(packed(table).nbytes for table in tables.values())


def store_tables(tables: Tables) -> Tree:
    tree = {}
    for name, table in tables.items():
        tree[name], exponents = packed(table)
        if exponents is not None:
            tree[f"{name}_exponents"] = exponents
    return tree


def restore_table(fields: Fields, name: str, shape: Shape, low: float, high: float) -> Array:
    if not fields.has(f"{name}_exponents"):
        return fields.singles(name, shape, low, high)
    codes = fields.array(name, "i1", shape, None)
    limits = (-LARGEST_EXPONENT, LARGEST_EXPONENT)
    exponents = fields.array(f"{name}_exponents", "i1", codes.shape[:1], limits)
    return Fields({name: Packed(codes, exponents).unpacked()}, fields.place).singles(
        name, shape, low, high
    )
