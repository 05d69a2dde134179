"""Which series are of normal running."""

import os
from collections.abc import Collection
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.alarm_scores import guess_normal
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._utils.messages import advice, either, mention
from aeon_lvq._utils.text import join_first, printable
from aeon_lvq._validation.labels import label_list

ALL_ARE_NORMAL = "all of the labels mean normal running"
_NAME_IT = advice(normal=...) + either("", " LABEL")


class NormalLabels(NamedTuple):
    """The labels that mean normal running. Any other is that of an anomaly."""

    labels: list[Any]
    guess: Guess | None = None

    def mask(self, y: Array) -> Array:
        return np.array([label in self.labels for label in label_list(y)])


def distinct_labels(data: SeriesSet) -> list[Any]:
    return [] if data.y is None else label_list(np.unique(data.y))


def refuse_unless_detector(model: Any, label: str | None) -> None:
    if label is not None and role_of(model) != "detector":
        name = type(model).__name__
        raise ValueError(mention(normal=...) + f" is for a detector, and the model is a {name}")


def _spelt_as_in(data: SeriesSet, given: Any) -> Any:
    labels = distinct_labels(data)
    (label,) = match_to_classes([given], labels)
    if label in labels:
        return label
    found = f"the labels are {join_first(map(printable, labels))}" if labels else "it has no labels"
    hint = (
        "; if that is a path to read, put it before --normal" if os.path.exists(str(given)) else ""
    )
    raise ValueError(
        mention(normal=given) + f" is no label of {data.source}: {found}" + either("", hint)
    )


def select_normal(data: SeriesSet, given: str | None) -> NormalLabels:
    """The labels to learn from: all of them, unless one is given."""
    if given:
        return NormalLabels([_spelt_as_in(data, given)])
    labels, guess = distinct_labels(data), Guess(ALL_ARE_NORMAL, _NAME_IT)
    return NormalLabels(labels, guess if len(labels) > 1 else None)


def normal_labels(
    data: SeriesSet, given: Any, learned: Collection[Any] = ()
) -> NormalLabels | None:
    """What to score a detector by, if that can be told. It knows the ``learned`` labels."""
    labels = distinct_labels(data)
    if shared := [each for each in match_to_classes(list(learned), labels) if each in labels]:
        return NormalLabels(shared)
    if given is not None:
        return NormalLabels([_spelt_as_in(data, each) for each in np.ravel(given).tolist()])
    if named := guess_normal(labels):
        what = f"{join_first(map(printable, named))} means normal running"
        return NormalLabels(named, Guess(what, _NAME_IT))
    return None
