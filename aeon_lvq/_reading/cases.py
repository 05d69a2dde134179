"""From the series as stored, with padding and gaps, to a collection that estimators accept."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from aeon_lvq._kernels.arrays import Array, Series


@dataclass
class Cases:
    """What a reader found. NaN marks padding and gaps."""

    series: Series
    labels: Sequence[str] | Array | None
    # The line on which each case starts, where the format has lines.
    lines: Sequence[int] | None = None
    # What a table's id column calls each case.
    ids: list[str] | None = None

    def place(self, case: int) -> str:
        return f"case {case}" if self.lines is None else f"the series at line {self.lines[case]}"


def without_padding(x: Array, name: str) -> Array:
    """``x`` up to the last time point at which any channel has a value."""
    present = np.flatnonzero(~np.isnan(x).all(axis=0))
    if not len(present):
        raise ValueError(f"{name} has no values; remove it")
    return x[:, : present[-1] + 1]


def stack_if_equal(series: list[Array]) -> Series:
    if len({x.shape for x in series}) == 1:
        return np.array(series, order="C")
    return [np.ascontiguousarray(x) for x in series]


def _fill_gaps(x: Array, name: str) -> None:
    for channel, values in enumerate(x):
        gaps = np.isnan(values)
        if gaps.all():
            raise ValueError(f"channel {channel} of {name} has no values; fill or remove it")
        values[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), values[~gaps])
    if not np.isfinite(x).all():
        raise ValueError(f"{name} has values too large to interpolate; rescale them")


def complete(cases: Cases, missing: str, notes: list[str]) -> Series:
    """The series with padding cut off and gaps filled."""
    if not len(cases.series):
        raise ValueError("the file holds no series")
    stored = cases.series
    if isinstance(stored, np.ndarray) and stored.size and np.isfinite(stored).all():
        return stored
    series, gaps_by_case = [], {}
    for case, x in enumerate(stored):
        name = cases.place(case)
        if len(x) != len(stored[0]):
            raise ValueError(f"{name} has {len(x)} channels, but the first has {len(stored[0])}")
        if not (x.size and np.isfinite(x).all()):
            if np.isinf(x).any():
                raise ValueError(f"{name} has an infinite value; replace it")
            x = without_padding(x, name)
            if len(gaps := np.argwhere(np.isnan(x))):
                if missing == "error":
                    raise ValueError(
                        f"{name} has a missing value at time point {gaps[0, 1]} of channel "
                        f"{gaps[0, 0]}; fill it, or pass missing='interpolate'"
                    )
                _fill_gaps(x, name)
                gaps_by_case[name] = len(gaps)
        series.append(x)
    if gaps_by_case:
        count = sum(gaps_by_case.values())
        notes.append(
            f"interpolated {count} missing value{'s' * (count > 1)} in {len(gaps_by_case)} "
            f"series, first in {next(iter(gaps_by_case))}; missing='error' refuses them instead"
        )
    return stack_if_equal(series)


def checked_labels(cases: Cases) -> Array | None:
    """The labels as an array; ``None`` if every one is left open, as in a file to predict."""
    labels = cases.labels
    if labels is None or isinstance(labels, np.ndarray):
        return labels
    unknown = [case for case, label in enumerate(labels) if label in ("", "?")]
    if len(unknown) == len(labels):
        return None
    if unknown:
        raise ValueError(
            f"{cases.place(unknown[0])} has no label, though others do; "
            "add it, or pass label_column='none' to read no labels"
        )
    # Every element of a text array is as wide as the longest.
    longest = max(range(len(labels)), key=lambda case: len(labels[case]))
    if len(labels[longest]) > 1000:
        raise ValueError(f"the label of {cases.place(longest)} has over 1,000 characters")
    return np.array(labels, dtype=str)
