"""Reading checked values from the tree of a model file."""

from typing import Any, Self

import numpy as np

from aeon_lvq._kernels.arrays import Array

# Counts stay exact as float64, and their sums within int64.
MAX_COUNT = 2**53

Tree = dict[str, Any]
# None stands for any size.
Shape = tuple[int | None, ...]


class Invalid(ValueError):
    """A model file is undamaged, but its contents do not describe a valid model."""


class Fields:
    """One object of the tree. Each method returns a field, or says what is wrong with it."""

    def __init__(self, values: Any, place: str = "") -> None:
        if not isinstance(values, dict):
            raise Invalid(f"{place.rstrip('.') or 'the tree'} must be an object")
        self.values, self.place = values, place

    def require(self, condition: Any, name: str, rule: str) -> None:
        if not condition:
            raise Invalid(f"{self.place}{name} must {rule}")

    def require_invertible(self, name: str, values: Array, least: float) -> None:
        self.require(not values[values < least].any(), name, f"be 0 or at least {least:g}")

    def has(self, name: str) -> bool:
        return self.values.get(name) is not None

    def _get(self, name: str, kinds: tuple[type, ...], description: str) -> Any:
        value = self.values.get(name)
        self.require(type(value) in kinds, name, f"be {description}")
        return value

    def section(self, name: str) -> Self:
        return type(self)(self.values.get(name), f"{self.place}{name}.")

    def text(self, name: str) -> str:
        return self._get(name, (str,), "text")

    def texts(self, name: str) -> tuple[str, ...]:
        values = self._get(name, (list,), "a list")
        self.require(all(type(value) is str for value in values), name, "hold only text")
        return tuple(values)

    def flag(self, name: str) -> bool:
        return self._get(name, (bool,), "true or false")

    def integer(self, name: str, low: int = 0, high: int = MAX_COUNT) -> int:
        value = self._get(name, (int,), "an integer")
        self.require(low <= value <= high, name, f"lie between {low} and {high}")
        return value

    def number(self, name: str, low: float, high: float) -> float:
        value = self._get(name, (int, float), "a number")
        self.require(low <= value <= high, name, f"lie between {low:g} and {high:g}")
        return float(value)

    def window(self) -> float | None:
        return self.number("window", 0, 1) if self.has("window") else None

    def array(
        self, name: str, types: str, shape: Shape, bounds: tuple[float, float] | None
    ) -> Array:
        """An array of one of ``types``, such as ``"f4 f8"``. NaN is outside any bounds."""
        # joblib may map a pickle's arrays into memory.
        array = np.asarray(self._get(name, (np.ndarray, np.memmap), "an array"))
        self.require(array.dtype.str[1:] in types.split(), name, f"have a type among: {types}")
        wanted = ", ".join("any" if side is None else str(side) for side in shape)
        self.require(
            array.ndim == len(shape)
            and all(side in (None, found) for side, found in zip(shape, array.shape, strict=True)),
            name,
            f"have the shape ({wanted}), not {array.shape}",
        )
        if bounds and array.size:
            low, high = bounds
            with np.errstate(invalid="ignore"):
                inside = low <= array.min().item() and array.max().item() <= high
            self.require(inside, name, f"hold numbers between {low:g} and {high:g}")
        return array

    def doubles(self, name: str, shape: Shape, low: float, high: float) -> Array:
        return self.array(name, "f8", shape, (low, high))

    def singles(self, name: str, shape: Shape, low: float, high: float) -> Array:
        """Float32, which may be stored as float16."""
        return self.array(name, "f2 f4", shape, (low, high)).astype(np.float32, copy=False)

    def labels(self, n_classes: int) -> Array:
        """The class index of each of at least one prototype."""
        labels = self.array("labels", "i4 i8", (None,), (0, n_classes - 1))
        self.require(len(labels), "labels", "not be empty")
        return labels.astype(np.intc)
