"""Sorting prototypes and series into classes, clusters or a detector's modes."""

import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._utils.text import label_text
from aeon_lvq.visualisation._inputs import as_list, first_few, shape_decides
from aeon_lvq.visualisation._style import shorten

MAX_CLASSES = 48


@dataclass(frozen=True)
class Group:
    """A class, a cluster or a mode. ``series`` are those to draw, of ``size`` in all."""

    name: str
    indices: list[int]
    prototypes: list[Array]
    relevances: list[Array]
    series: list[Array]
    size: int


def _places(labels: list[Any], known: list[Any]) -> Array:
    """Where each label is in ``known``, or -1. A file's "1" is the model's 1."""
    places = {label_text(label): place for place, label in enumerate(known)}
    places |= {label: place for place, label in enumerate(known)}
    return np.array(
        [places.get(label, places.get(label_text(label), -1)) for label in labels], dtype=int
    )


def _listed(labels: list[Any]) -> str:
    names = [repr(shorten(label, 30)) for label in dict.fromkeys(labels)]
    return ", ".join(names[:8]) + (", …" if len(names) > 8 else "")


def _chosen(classes: Any, known: list[Any]) -> list[int]:
    wanted = as_list(classes, "classes")
    places = _places(wanted, known).tolist()
    if -1 in places:
        missing = _listed([wanted[places.index(-1)]])
        raise ValueError(f"the model has no class {missing}; it has {_listed(known)}")
    return places


def _members(labels: Array, known: list[Any]) -> Array:
    places = _places(labels.tolist(), known)
    strangers = labels[places < 0].tolist()
    if len(strangers) == len(labels):
        raise ValueError(
            f"no label of the series ({_listed(strangers)}) is a class of the model "
            f"({_listed(known)}); leave the labels out to group the series by prediction"
        )
    if strangers:
        warnings.warn(
            f"{len(strangers)} series are not drawn: the model has no class {_listed(strangers)}",
            stacklevel=4,
        )
    return places


def _names(kind: str, known: list[Any]) -> list[str]:
    names = [f"{kind} {shorten(label, 36)}" for label in known]
    if len(set(names)) < len(names):
        return [f"{name} [{place}]" for place, name in enumerate(names)]
    return names


def evenly(cases: Array, most: int) -> Array:
    return cases[np.linspace(0, len(cases) - 1, min(len(cases), most)).round().astype(int)]


def find_groups(
    model: Any, series: Series, labels: Array | None, classes: Any, max_series: int
) -> list[Group]:
    """The groups to draw. Series go by ``labels``, or else to their nearest prototype."""
    prototypes, relevances = model.prototypes_, None
    if shape_decides(getattr(model, "view_weights_", ())):
        relevances = getattr(model, "relevances_", None)
    if relevances is not None and all((each == 1).all() for each in relevances):
        relevances = None
    is_classifier = hasattr(model, "prototype_labels_")
    tags = model.prototype_labels_ if is_classifier else np.arange(len(prototypes))
    known = (model.classes_ if is_classifier else tags).tolist()
    is_detector = role_of(model) == "detector"
    kind = "class" if is_classifier else "mode" if is_detector else "cluster"
    owners, names = _places(tags.tolist(), known), _names(kind, known)
    chosen = (
        first_few(len(known), MAX_CLASSES, "classes")
        if classes is None
        else _chosen(classes, known)
    )
    if len(series) == 0:
        members = np.zeros(0, dtype=int)
    elif is_detector:
        members = model.prototype_distances(series).argmin(axis=1)
    else:
        members = _members(
            labels if is_classifier and labels is not None else model.predict(series), known
        )

    groups = []
    for place in chosen:
        own, cases = np.flatnonzero(owners == place), np.flatnonzero(members == place)
        groups.append(
            Group(
                names[place],
                own.tolist(),
                [prototypes[index] for index in own],
                [] if relevances is None else [relevances[index] for index in own],
                [series[case] for case in evenly(cases, max_series)],
                len(cases),
            )
        )
    return groups
