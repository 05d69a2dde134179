"""Arguments and labels as a tree, so that they come back with their types."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np

from aeon_lvq._validation.fields import Invalid

MAX_DEPTH = 16
_BIT_GENERATORS = {
    "MT19937": np.random.MT19937,
    "PCG64": np.random.PCG64,
    "PCG64DXSM": np.random.PCG64DXSM,
    "Philox": np.random.Philox,
    "SFC64": np.random.SFC64,
}


@dataclass(frozen=True)
class MissingFunction:
    """Stands where a saved model had a function, and refuses to act for it."""

    name: str

    def __call__(self, *arguments: Any) -> NoReturn:
        raise ValueError(
            f"this model was trained with the force {self.name!r}, a function, which its file "
            "could not store; to train it further, assign the function to model.force"
        )


# Pickles name this path, which release 0.1.0 fixed.
MissingFunction.__module__ = "aeon_lvq.io._models.values"


def store_value(value: Any) -> Any:
    if isinstance(value, np.generic):
        return {"scalar": store_value(np.asarray(value))}
    if value is None or isinstance(value, bool | str):
        return value
    if isinstance(value, bytes):
        return {"bytes": value.decode("latin-1")}
    if isinstance(value, Integral):
        return int(value)
    if isinstance(value, Real):
        return float(value) if math.isfinite(value) else {"float": str(float(value))}
    if isinstance(value, list):
        return [store_value(item) for item in value]
    if isinstance(value, tuple):
        return {"tuple": store_value(list(value))}
    if isinstance(value, Mapping):
        return {"dict": [store_value(list(pair)) for pair in value.items()]}
    if isinstance(value, np.random.RandomState):
        return {"random_state": store_value(value.get_state(legacy=False))}
    if isinstance(value, np.random.Generator):
        return {"generator": store_value(value.bit_generator.state)}
    if hasattr(value, "__array__"):
        array = np.asarray(value)
        if array.dtype == object:
            return {"objects": [array.shape, store_value(list(array.flat))]}
        # The layout of long doubles differs between machines.
        return array.astype(float) if array.dtype == np.longdouble else array
    if callable(value):
        name = value.name if isinstance(value, MissingFunction) else None
        return {"function": name or getattr(value, "__name__", type(value).__name__)}
    raise TypeError(f"a value of type {type(value).__name__} cannot be stored")


def _bit_generator(state: dict[str, Any]) -> Any:
    # NumPy uses these as indices without checking them.
    if not (0 <= state["state"].get("pos", 0) <= 624 and 0 <= state.get("buffer_pos", 0) <= 4):
        raise ValueError
    generator = _BIT_GENERATORS[state["bit_generator"]](0)
    generator.state = state
    return generator


def _restore(node: Any, depth: int) -> Any:
    if depth > MAX_DEPTH:
        raise ValueError
    if isinstance(node, list | tuple):
        return [_restore(item, depth + 1) for item in node]
    if not isinstance(node, dict):
        return np.asarray(node) if isinstance(node, np.memmap) else node
    ((kind, stored),) = node.items()
    match kind, _restore(stored, depth + 1):
        case "scalar", np.ndarray(ndim=0) as array:
            return array[()]
        case "float", str(text):
            return float(text)
        case "bytes", str(text):
            return text.encode("latin-1")
        case "tuple", list(items):
            return tuple(items)
        case "dict", list(pairs):
            return dict(pairs)
        case "objects", [list(shape), list(items)]:
            return np.fromiter(items, object, len(items)).reshape(shape)
        case "random_state", dict(state):
            random_state = np.random.RandomState(_bit_generator(state))
            random_state.set_state(state)
            return random_state
        case "generator", dict(state):
            return np.random.Generator(_bit_generator(state))
        case "function", str(name):
            return MissingFunction(name)
    raise ValueError


def restore_value(node: Any, place: str) -> Any:
    try:
        return _restore(node, 0)
    except (ValueError, TypeError, LookupError, AttributeError, OverflowError):
        raise Invalid(f"{place} is not a value that can be stored") from None
