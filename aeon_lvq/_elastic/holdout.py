"""Which training series are held out, and which must be held out together.

Copies of a series, and windows that overlap much, are *twins*. A view that has seen one of them
seems to know the other, so twins form a *group*, and a group is never split.
"""

from collections.abc import Iterator, Sequence

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from aeon_lvq._elastic import tuning
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.threads import stop_if_cancelled

# A few weights need no more series than this, however large the training set.
ENOUGH_SERIES = 1500
# The fold of a series that is never held out.
NEVER_HELD_OUT = -1
# Twins are sought among so many consecutive series, by so many features, which bounds the time.
SEARCHED_SERIES, SEARCHED_FEATURES = 2048, 256
# Leaving a group out takes a time that is cubic in its size.
MAX_GROUP = 64


def _twins(rows: Array, labels: Array) -> Array:
    """For each pair of rows, whether they lie far closer together than to their neighbours.

    Those are the nearest row of another class, and a dozen of their own.
    """
    products, is_same = rows @ rows.T, labels[:, np.newaxis] == labels
    distances = products.diagonal()[:, np.newaxis] + products.diagonal() - 2 * products
    ranks = np.minimum(is_same.sum(axis=1) - 1, tuning.TWIN_NEIGHBOUR)
    own = np.sort(np.where(is_same, distances, np.inf), axis=1)[np.arange(len(rows)), ranks]
    usual = np.minimum(own, np.where(is_same, np.inf, distances).min(axis=1))
    return is_same & (distances < tuning.TWIN_SHARE * np.minimum.outer(usual, usual))


def twin_groups(descriptions: Sequence[Array], labels: Array) -> Array:
    """A number for each series' group. Series are twins if they are so in any description.

    Only a class in which most series have a twin was made by copying. In any other, a new series
    is as likely to have a twin as a held-out one. A group has at most half of its class, so that
    the class can still be tested, and a longer chain of twins is cut in the order of the series.
    """
    cases, sizes = np.arange(len(labels)), np.bincount(labels)
    chains = np.empty(len(labels), int)
    for part in np.array_split(cases, -(-len(cases) // SEARCHED_SERIES)):
        stop_if_cancelled()
        are_twins = np.any([_twins(rows[part], labels[part]) for rows in descriptions], axis=0)
        chains[part] = part[0] + connected_components(csr_array(are_twins), directed=False)[1]
    is_copied = np.bincount(labels, np.bincount(chains)[chains] > 1) > tuning.TWIN_MAJORITY * sizes
    most = np.where(is_copied, np.clip(sizes // 2, 1, MAX_GROUP), 1)[labels]
    order, groups = chains.argsort(kind="stable"), np.empty(len(labels), int)
    places = cases - np.searchsorted(chains[order], chains[order])
    # A group is numbered by its first series.
    groups[order] = order[cases - places % most[order]]
    return groups


def assign_folds(
    labels: Array,
    groups: Array,
    rng: np.random.Generator,
    n_folds: int = tuning.FOLDS,
    enough: int = ENOUGH_SERIES,
) -> Array:
    """Each series' stratified fold. A class's only group is never held out.


    A large set has fewer folds, not smaller training parts, which would understate a view
    that gains from every series.
    """
    _, firsts, owners, sizes = np.unique(groups, True, True, True)
    classes, order = labels[firsts], rng.permutation(len(firsts))
    folds = np.empty(len(firsts), int)
    folds[order[classes[order].argsort(kind="stable")]] = np.arange(len(firsts)) % n_folds
    needed = -(-n_folds * enough // len(labels))
    folds[(folds >= needed) | (np.bincount(classes)[classes] == 1)] = NEVER_HELD_OUT
    held = order[folds[order] >= 0]
    folds[held[sizes[held].cumsum() > enough]] = NEVER_HELD_OUT
    return folds[owners]


def training_parts(folds: Array) -> Iterator[tuple[int, Array]]:
    """Each fold that has members, and the mask of the series to train on without it."""
    for fold in np.unique(folds[folds != NEVER_HELD_OUT]):
        yield fold, folds != fold


def groups_by_size(groups: Array) -> list[Array]:
    """For each size of group, the indices of their series, with a row for each group."""
    _, owners, sizes = np.unique(groups, return_inverse=True, return_counts=True)
    order = owners.argsort(kind="stable")
    return [order[sizes[owners[order]] == size].reshape(-1, size) for size in np.unique(sizes)]
