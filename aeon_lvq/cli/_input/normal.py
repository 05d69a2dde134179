"""Which of a command's series are of normal running."""

from collections.abc import Collection, Sequence
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.alarm_scores import guess_normal
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._recordings.labels import match_to_classes
from aeon_lvq._recordings.notes import Guess
from aeon_lvq._utils.text import join_first, printable
from aeon_lvq._validation.labels import label_list
from aeon_lvq.cli._output.text import format_paths


class NormalLabels(NamedTuple):
    """The labels that mean normal running. Any other is that of an anomaly."""

    labels: list[Any]
    guess: Guess | None = None

    def mask(self, y: Array) -> Array:
        return np.array([label in self.labels for label in label_list(y)])


def distinct_labels(data: Dataset) -> list[Any]:
    return [] if data.y is None else label_list(np.unique(data.y))


def refuse_unless_detector(model: Any, label: str | None) -> None:
    if label is not None and role_of(model) != "detector":
        raise ValueError(f"--normal is for a detector, and the model is a {type(model).__name__}")


def _spelt_as_in(data: Dataset, paths: Sequence[Path], given: str) -> Any:
    labels = distinct_labels(data)
    (label,) = match_to_classes([given], labels)
    if label in labels:
        return label
    found = f"the labels are {join_first(map(printable, labels))}" if labels else "it has no labels"
    hint = "; if that is a path to read, put it before --normal" * Path(given).exists()
    raise ValueError(
        f"--normal {printable(given)} is no label of {format_paths(paths)}: {found}{hint}"
    )


def select_normal(
    data: Dataset, paths: Sequence[Path], given: str | None
) -> tuple[Array, list[Guess]]:
    """Whether each series is one to learn from: all are, unless a label is given."""
    if given:
        label = _spelt_as_in(data, paths, given)
        return NormalLabels([label]).mask(np.asarray(data.y)), []
    guess = Guess("all of the labels mean normal running", "--normal LABEL")
    return np.ones(len(data.X), bool), [guess] * (len(distinct_labels(data)) > 1)


def normal_labels(
    data: Dataset, paths: Sequence[Path], given: str | None, learned: Collection[Any] = ()
) -> NormalLabels | None:
    """What to score a detector by, if that can be told. It knows the ``learned`` labels."""
    labels = distinct_labels(data)
    if shared := [each for each in match_to_classes(list(learned), labels) if each in labels]:
        return NormalLabels(shared)
    if given:
        return NormalLabels([_spelt_as_in(data, paths, given)])
    if named := guess_normal(labels):
        what = f"{join_first(map(printable, named))} means normal running"
        return NormalLabels(named, Guess(what, "--normal LABEL"))
    return None
