"""Checks of plain arguments. Each returns the value in the form that the code uses."""

import math
import sys
from collections.abc import Mapping, Sequence
from numbers import Integral, Real
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.series import MAX_LENGTH

MAX_PROTOTYPES_PER_CLASS = 1_000_000


def check_integer(value: Any, name: str, least: int = 1, most: float = sys.maxsize) -> int:
    if isinstance(value, bool) or not isinstance(value, Integral):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    if int(value) < least:
        raise ValueError(f"{name} must be at least {least}, not {value}")
    if int(value) > most:
        raise ValueError(f"{name} must be at most {most:,}, not {value}")
    return int(value)


def check_number(value: Any, name: str, *, allow_zero: bool = False) -> float:
    if isinstance(value, bool) or not isinstance(value, Real):
        raise TypeError(f"{name} must be a number, not {value!r}")
    # A larger integer has no float.
    number = math.inf if isinstance(value, int) and abs(value) >= 2**1023 else float(value)
    if not (math.isfinite(number) and (number >= 0 if allow_zero else number > 0)):
        bound = "at least 0" if allow_zero else "above 0"
        raise ValueError(f"{name} must be finite and {bound}, not {value}")
    return number


def check_flag(value: Any, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def check_verbose(value: Any) -> bool:
    if isinstance(value, bool | np.bool_):
        return bool(value)
    return check_integer(value, "verbose", 0) > 0


def check_grid(value: Any, name: str) -> tuple[float, ...]:
    """A positive number, or several to select from."""
    if isinstance(value, np.ndarray):
        value = value.tolist()
    if not isinstance(value, tuple | list):
        return (check_number(value, name),)
    if len(value) == 0:
        raise ValueError(f"{name} must have at least one value to select from")
    return tuple(check_number(item, name) for item in value)


def check_grid_shape(n_clusters: Any) -> tuple[int, int]:
    """Rows and columns of a map: a number is one row."""
    if not isinstance(n_clusters, tuple | list):
        return 1, check_integer(n_clusters, "n_clusters")
    if len(n_clusters) != 2:
        raise ValueError(f"n_clusters must be a number or (rows, columns), not {n_clusters!r}")
    rows, columns = (check_integer(side, "n_clusters") for side in n_clusters)
    return rows, columns


def check_window(window: Any) -> float | None:
    if window is None:
        return None
    if isinstance(window, bool) or not isinstance(window, Real):
        raise TypeError(f"window must be None or a fraction in [0, 1], not {window!r}")
    if window < 0 or not window <= 1:
        raise ValueError(f"window must be a fraction of the length, in [0, 1], not {window}")
    return float(window)


def check_n_jobs(n_jobs: Any) -> int:
    """The number of threads: -1 is all cores, -2 all but one, None is 1."""
    if n_jobs is None:
        return 1
    count = check_integer(n_jobs, "n_jobs", -(1 << 30))
    if count == 0:
        raise ValueError("n_jobs must not be 0; use 1 for one thread, or -1 for all cores")
    if count > 0:
        return count
    from joblib import cpu_count

    return max(1, cpu_count() + 1 + count)


def check_random_state(random_state: Any) -> np.random.Generator:
    """A generator of our own, seeded as scikit-learn's convention has it."""
    if random_state is None:
        return np.random.default_rng(np.random.randint(2**31))  # noqa: NPY002
    if isinstance(random_state, np.random.RandomState):
        return np.random.default_rng(random_state.randint(2**31))
    if isinstance(random_state, np.random.Generator):
        return np.random.default_rng(random_state.integers(2**31))
    return np.random.default_rng(check_integer(random_state, "random_state", 0, math.inf))


def by_class(
    values: Mapping[Any, Any],
    classes: Array,
    name: str,
    default: Any = None,
    *,
    strict: bool = True,
) -> list[Any]:
    """A dictionary's value for each class. Unless ``strict``, it may name other labels too."""
    labels = classes.tolist()
    unknown = [label for label in values if label not in labels]
    if unknown and strict:
        raise ValueError(f"{name} names {unknown[0]!r}, which is not among the classes {labels}")
    missing = [label for label in labels if label not in values]
    if missing and default is None:
        raise ValueError(f"{name} has no entry for the class {missing[0]!r}")
    return [values.get(label, default) for label in labels]


def check_counts(value: Any, classes: Array, *, strict: bool = True) -> list[int]:
    """``prototypes_per_class`` for each class."""
    name = "prototypes_per_class"
    if isinstance(value, Mapping):
        counts = by_class(value, classes, name, strict=strict)
    else:
        counts = [value] * len(classes)
    return [check_integer(count, name, most=MAX_PROTOTYPES_PER_CLASS) for count in counts]


def check_lengths(
    value: Any, classes: Array, counts: Sequence[int], *, strict: bool = True
) -> list[list[int | None]]:
    """``prototype_length`` for each prototype of each class; None leaves it to the start."""
    name = "prototype_length"
    if value is None:
        return [[None] * count for count in counts]
    if isinstance(value, Mapping):
        entries = by_class(value, classes, name, strict=strict)
    elif isinstance(value, tuple | list | np.ndarray) and len(value) == sum(counts):
        ends = np.cumsum(counts)
        entries = [value[end - count : end] for end, count in zip(ends, counts, strict=True)]
    else:
        entries = [value] * len(counts)
    lengths: list[list[int | None]] = []
    for entry, count in zip(entries, counts, strict=True):
        each = entry if isinstance(entry, tuple | list | np.ndarray) else [entry] * count
        if len(each) != count:
            raise ValueError(
                f"{name} lists {len(each)} lengths, but needs one for each of a class's "
                f"{count} prototypes, or for each of all {sum(counts)}"
            )
        lengths.append([check_integer(length, name, most=MAX_LENGTH) for length in each])
    return lengths


def check_class_weight(
    value: Any, classes: Array, class_sizes: Array, *, strict: bool = True
) -> Array:
    """The weight of each class."""
    if value is None:
        return np.ones(len(classes))
    if isinstance(value, Mapping):
        given = by_class(value, classes, "class_weight", 1.0, strict=strict)
        weights = np.array([check_number(w, "class_weight", allow_zero=True) for w in given])
        if strict and not weights.any():
            raise ValueError("class_weight must be above 0 for at least one class")
        return weights
    if isinstance(value, str) and value == "balanced":
        return class_sizes.sum() / np.count_nonzero(class_sizes) / np.maximum(class_sizes, 1)
    raise ValueError(f"class_weight must be None, 'balanced' or a dict by label, not {value!r}")


def check_path(path: Any) -> Array:
    """A warping path as an ``(L, 2)`` integer array."""
    cells = np.asarray(path)
    if cells.ndim != 2 or cells.shape[1] != 2 or len(cells) == 0:
        raise ValueError(
            f"path must be a non-empty list of (i, j) pairs, not of shape {cells.shape}"
        )
    if cells.dtype.kind not in "iu":
        raise TypeError(f"path must hold integers, not {cells.dtype}")
    cells = cells.astype(np.intp)
    if cells[0].any():
        raise ValueError(f"path must start at (0, 0), not {tuple(cells[0].tolist())}")
    steps = np.diff(cells, axis=0)
    wrong = np.flatnonzero((steps.min(axis=1) < 0) | (steps.max(axis=1) != 1))
    if len(wrong):
        raise ValueError(
            f"path takes the step {tuple(steps[wrong[0]].tolist())} after point {wrong[0]}; "
            "the only steps are (1, 1), (1, 0) and (0, 1)"
        )
    return cells
