"""Checks of labels, of starting prototypes, and of a user's force."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.arguments import by_class
from aeon_lvq._validation.frames import Channels
from aeon_lvq._validation.series import as_collection, check_channels, check_values


def _kind(label: Any) -> str:
    return "text" if isinstance(label, str) else "bytes" if isinstance(label, bytes) else "numbers"


def as_text(labels: Array) -> Array:
    """Labels with bytes decoded, as scikit-learn's metrics and all that we write need them."""
    if not (len(labels) and isinstance(labels[0], bytes)):
        return labels
    return np.array([label.decode(errors="backslashreplace") for label in labels])


def label_list(labels: Array) -> list[Any]:
    """Labels as Python's own values, with bytes decoded."""
    return as_text(labels).tolist()


def as_labels(y: Any, name: str = "y") -> Array:
    """``y`` as a 1-D array of text, of bytes, or of whole numbers or booleans."""
    if y is None:
        raise ValueError(f"{name} is None, but training needs a label for each series")
    labels = np.asarray(y, dtype=object if isinstance(y, list | tuple) else None)
    if labels.dtype.kind == "T":
        labels = labels.astype(object)
    if labels.ndim == 2 and labels.shape[1] == 1:
        labels = labels[:, 0]
    if labels.ndim != 1:
        raise ValueError(f"{name} must be 1-D, one label a series, but has shape {labels.shape}")
    if labels.dtype == object:
        for case, label in enumerate(labels):
            if not np.isscalar(label) or label != label:
                raise ValueError(f"case {case} of {name} has no usable label: {label!r}")
        kinds = sorted({_kind(label) for label in labels}, reverse=True)
        if len(kinds) > 1:
            raise TypeError(f"{name} mixes {' and '.join(kinds)}; make all labels one type")
        texts = kinds in (["text"], ["bytes"])
        if not texts or isinstance(y, list | tuple):
            exact = labels.tolist()
            labels = np.array(exact)
            if not texts and (labels.dtype == object or labels.tolist() != exact):
                raise ValueError(f"{name} has numbers that fit no 64-bit type; make them text")
    if labels.dtype.kind == "f":
        wrong = np.flatnonzero(~np.isfinite(labels) | (labels != np.round(labels)))
        if len(wrong):
            raise ValueError(
                f"case {wrong[0]} of {name} is {labels[wrong[0]]}, a continuous or missing "
                "value; labels must be whole numbers or text"
            )
    elif labels.dtype.kind not in "biuUSO":
        raise TypeError(f"{name} must hold text or whole numbers, not {labels.dtype}")
    return labels


def labels_for(y: Any, n_series: int) -> Array:
    """As ``as_labels``, with one label for each of X's series."""
    labels = as_labels(y)
    if len(labels) != n_series:
        raise ValueError(f"X has {n_series} series, but y has {len(labels)} labels")
    return labels


def merge_classes(*groups: Array) -> Array:
    """The sorted labels of all the groups, which must agree on being text."""
    filled = [group for group in groups if len(group)]
    by_kind = {_kind(group[0]): group[:1].tolist()[0] for group in filled}
    if len(by_kind) > 1:
        first, *_, last = by_kind.values()
        raise TypeError(
            f"labels must be all text or all numbers or all bytes, but {first!r} meets {last!r}"
        )
    kind = filled[0].dtype
    if kind.kind in "biuf":
        # Keep the first group's type if it can: mixing integers may go through float.
        with np.errstate(invalid="ignore"):
            cast = [group.astype(kind) for group in filled]
        if all(new.tolist() == old.tolist() for new, old in zip(cast, filled, strict=True)):
            filled = cast
        elif kind.kind != "f":
            filled = [as_labels([label for group in filled for label in group.tolist()])]
    return np.unique(np.concatenate(filled))


def check_prototypes(init: Any, channels: Channels) -> list[Array]:
    series = as_collection(init, "init", channels)
    check_channels(series, channels.number, "init", "X")
    check_values(series, "init")
    return [np.array(x, dtype=float) for x in series]


def check_start(
    init: Any,
    classes: Array,
    counts: Sequence[int],
    channels: Channels,
    *,
    strict: bool = True,
) -> list[list[Array]]:
    """Each class's starting prototypes, from a dict by label or a collection in class order."""

    if isinstance(init, Mapping):
        groups = by_class(init, classes, "init", None if strict else (), strict=strict)
        return [
            check_prototypes(group, channels) if strict or len(group) else [] for group in groups
        ]
    prototypes = check_prototypes(init, channels)
    if len(prototypes) != sum(counts):
        raise ValueError(
            f"init has {len(prototypes)} series, but prototypes_per_class asks for "
            f"{sum(counts)}; list them class by class, in the order {classes.tolist()}"
        )
    ends = np.cumsum(counts)
    return [prototypes[end - count : end] for end, count in zip(ends, counts, strict=True)]


def checked_force(force: Callable[..., Any]) -> Callable[[Array, Array, int], Array]:
    """Wrap a user's force so that each of its answers is checked."""

    def call(distances: Array, same_class: Array, epoch: int) -> Array:
        answer = force(distances, same_class.copy(), epoch)
        forces = np.asarray(answer)
        if forces.shape != same_class.shape or forces.dtype.kind not in "fiub":
            raise ValueError(
                f"force must return {len(same_class)} numbers, one a prototype, not {answer!r}"
            )
        if not np.isfinite(forces).all():
            raise ValueError(f"force returned {forces} in epoch {epoch}; it must be finite")
        wrong = np.flatnonzero(np.where(same_class, forces < 0, forces > 0))
        if len(wrong):
            raise ValueError(
                f"force has the wrong sign for prototype {wrong[0]} ({forces[wrong[0]]:g}): it "
                "must be at least 0 for the sample's class, and at most 0 for the others"
            )
        return forces.astype(float)

    return call
