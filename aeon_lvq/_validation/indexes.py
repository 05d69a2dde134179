"""pandas' indexes: sorting rows by time, and dividing a MultiIndex into series."""

import re
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.frame_clock import is_named_as_time, is_time_index
from aeon_lvq._validation.layout import warn_ambiguous, warn_layout

_CASE = re.compile(r"(\w+_)?(id|case|instance|series|recording|trial|subject)s?")
_NUMBERED = re.compile(r"(\D*)(\d+)")


def holds_strings(labels: Any) -> bool:
    return labels.dtype.kind == "O" and all(isinstance(label, str) for label in labels.tolist())


def time_ranks(times: Any) -> Array | None:
    """Numbers that rise with ``times``, or None for text that has no order."""
    import pandas as pd

    codes, distinct = pd.factorize(pd.Index(times))
    if holds_strings(distinct) and not getattr(distinct, "ordered", False):
        numbered = [_NUMBERED.fullmatch(label) for label in distinct]
        if len({match and match[1] for match in numbered}) == 1 and numbered[0]:
            distinct = pd.Index([int(match[2]) for match in numbered if match])
        elif not (numbers := pd.to_numeric(distinct.astype(str), errors="coerce")).hasnans:
            distinct = numbers
        else:
            distinct = pd.to_datetime(distinct, errors="coerce", format="ISO8601", utc=True)
    if distinct.hasnans or (codes < 0).any():
        return None
    return distinct.argsort().argsort()[codes]


def _time_order(cases: Array, times: Any, name: str) -> Array:
    """The indices of the rows, case by case, and by time within each."""
    given, ranks = np.argsort(cases, kind="stable"), time_ranks(times)
    if ranks is None:
        warn_ambiguous(f"the times of {name} are missing or have no order, so its rows keep theirs")
        return given
    order = np.lexsort((ranks, cases))
    repeated = (np.diff(cases[order]) == 0) & (np.diff(ranks[order]) == 0)
    if repeated.any() and (order != given).any():
        warn_ambiguous(
            f"the time of {name} starts again within a series, so its rows keep their order; "
            "give each series an index of its own"
        )
        return given
    return order


def sort_by_time(rows: Any, name: str) -> Any:
    """A frame or a pandas series, sorted if its index is the time."""
    index = rows.index
    if index.nlevels > 1 or not is_time_index(index):
        return rows
    if index.dtype.kind != "O" and index.is_monotonic_increasing:
        return rows
    return rows.iloc[_time_order(np.zeros(len(rows), int), index, name)]


def _time_level(index: Any, name: str) -> int:
    """The level of the time: the last, as in aeon, unless the levels' names say otherwise."""
    last = index.nlevels - 1
    clocks = [level for level in range(last) if is_named_as_time(index.levels[level])]
    if not clocks or is_time_index(index.levels[last]):
        return last
    if _CASE.fullmatch(str(index.names[last]).lower()):
        return clocks[-1]
    warn_ambiguous(
        f"the last level of {name}'s index is read as the time, although level {clocks[-1]} "
        "looks like it; if that is wrong, use swaplevel"
    )
    return last


def split_cases(index: Any, name: str) -> tuple[Any, Array, Array]:
    """The keys of a MultiIndex's series, the rows in order, and how many each series has."""
    import pandas as pd

    if any((codes < 0).any() for codes in index.codes):
        raise ValueError(f"the index of {name} has a missing value; drop those rows")
    level = _time_level(index, name)
    cases, keys = pd.factorize(index.droplevel(level))
    order = _time_order(cases, index.get_level_values(level), name)
    grouped = bool((np.diff(cases) >= 0).all())
    shuffled = bool((order != np.argsort(cases, kind="stable")).any())
    if (shuffled or not grouped) and not keys.is_monotonic_increasing:
        if shuffled and not grouped:
            # These rows say nothing of the order of the series, so only their keys can.
            keys, moved = keys.sort_values(return_indexer=True)
            cases = moved.argsort()[cases]
            order = order[np.argsort(cases[order], kind="stable")]
        warn_layout(
            f"the rows of {name} are out of order; its series are taken in the order "
            f"{', '.join(map(repr, keys[:3].tolist()))}, ...; sort_index() settles it"
        )
    return keys, order, np.bincount(cases)
