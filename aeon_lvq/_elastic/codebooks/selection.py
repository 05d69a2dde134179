"""Choosing among features by backward elimination: single ones for bytes, whole units for time."""

from collections.abc import Callable

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.lda import MAX_DIRECTIONS, discriminant_directions
from aeon_lvq._elastic.codebooks.mahalanobis import MAX_RESIDUALS, means_and_within
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.threads import stop_if_cancelled

# While more features than this are left, as many series rank them, which bounds the time.
COARSE_STAGE = 768


def _importances(rows: Array, labels: Array, kept: Array, rank: int, shrinkage: float) -> Array:
    """The squared weights of the ``kept`` columns in the directions that separate the classes."""
    stop_if_cancelled()
    most = COARSE_STAGE if len(kept) > COARSE_STAGE else MAX_RESIDUALS
    _, means, within = means_and_within(rows.take(kept, axis=1), labels, most, shrinkage)
    directions = discriminant_directions(means, within).directions[:rank]
    return np.log1p((means @ directions.T).var(axis=0)) @ directions**2


def select_features(rows: Array, labels: Array, count: int, rank: int, shrinkage: float) -> Array:
    """The ``count`` columns that recursive feature elimination keeps."""
    kept = np.arange(rows.shape[1])
    while len(kept) > count:
        order = np.argsort(-_importances(rows, labels, kept, rank, shrinkage), kind="stable")
        kept = np.sort(kept[order[: max(count, int(tuning.KEPT_SHARE * len(kept)))]])
    return kept


def select_units(
    rows: Array,
    labels: Array,
    units: Array,
    cost: Callable[[Array], float],
    budget: float,
    shrinkage: float,
) -> Array:
    """The columns of those ``units`` that give most for their cost. One must be affordable.

    ``cost`` is of a set of columns. It need not be a sum, as units may share work.
    """
    is_kept = np.zeros(units.max() + 1, bool)
    for unit in np.unique(units):
        is_kept[unit] = cost(np.flatnonzero(units == unit)) <= budget

    def cost_with(unit: int, state: bool) -> float:
        is_kept[unit] = state
        return cost(np.flatnonzero(is_kept[units]))

    dropped = []
    while (total := cost(kept := np.flatnonzero(is_kept[units]))) > budget:
        importances = _importances(rows, labels, kept, MAX_DIRECTIONS, shrinkage)
        gains, present = np.bincount(units[kept], importances), np.flatnonzero(is_kept)
        savings = []
        for unit in present:
            savings.append(max(total - cost_with(unit, False), 1))
            is_kept[unit] = True
        for unit in present[np.argsort(gains[present] / savings, kind="stable")][:-1]:
            dropped.append(unit)
            if cost_with(unit, False) <= max(tuning.KEPT_SHARE * total, budget):
                break
    # The last unit to go may have left room for cheaper ones.
    for unit in reversed(dropped):
        is_kept[unit] = cost_with(unit, True) <= budget
    return np.flatnonzero(is_kept[units])
