"""The classifiers of a benchmark, each under the label of its column."""

import hashlib
import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from inspect import signature
from typing import Any

import numpy as np
from sklearn.base import clone

from aeon_lvq.benchmarking._specification import (
    check_classifier,
    has_prototype_count,
    parse_classifiers,
)
from aeon_lvq.benchmarking._store import check_name

Classifiers = str | Sequence[str] | Mapping[str, Any]


@dataclass(frozen=True)
class LabelledClassifier:
    """An unfitted classifier, and the arguments that its user chose."""

    label: str
    classifier: Any
    arguments: dict[str, Any]
    series: str | None = None

    def describe(self) -> dict[str, Any]:
        """The classifier's share of the stored settings."""
        parameters = self.classifier.get_params(deep=False)
        return {
            "classifier": type(self.classifier).__name__,
            "arguments": _plain(self.arguments),
            "parameters": _plain({k: v for k, v in parameters.items() if k != "verbose"}),
            "series": self.series,
        }


def make_classifiers(
    classifiers: Classifiers, prototypes: Sequence[int] | None
) -> list[LabelledClassifier]:
    """Build the classifiers, once for each count of prototypes where they take one."""
    if isinstance(classifiers, Mapping):
        entries = [_from_instance(label, item) for label, item in classifiers.items()]
    else:
        texts = [classifiers] if isinstance(classifiers, str) else classifiers
        if not isinstance(texts, Sequence) or not all(isinstance(text, str) for text in texts):
            raise TypeError("classifiers must be names, or a dict from labels to classifiers")
        specifications = [item for text in texts for item in parse_classifiers(text)]
        entries = [
            LabelledClassifier(item.label, item.build(), item.arguments) for item in specifications
        ]
    if not entries:
        raise ValueError("no classifiers were given")
    if prototypes:
        entries = [each for entry in entries for each in _by_count(entry, prototypes)]
        if not any(entry.series for entry in entries):
            raise ValueError("prototypes were given, but no classifier takes prototypes_per_class")
    # Some file systems ignore case.
    labels = [check_name(entry.label, "classifier").casefold() for entry in entries]
    for entry in entries:
        if labels.count(entry.label.casefold()) > 1:
            raise ValueError(
                f"two classifiers have the label {entry.label}; give each its own, "
                "as in 'LABEL=NAME(...)'"
            )
    return entries


def _from_instance(label: str, classifier: Any) -> LabelledClassifier:
    check_classifier(classifier, label)
    defaults = {k: v.default for k, v in signature(type(classifier)).parameters.items()}
    given = classifier.get_params(deep=False).items()
    arguments = {k: v for k, v in given if _plain(v) != _plain(defaults.get(k))}
    return LabelledClassifier(label, classifier, arguments)


def _by_count(entry: LabelledClassifier, counts: Sequence[int]) -> list[LabelledClassifier]:
    if not has_prototype_count(entry.classifier.get_params()):
        return [entry]
    if "prototypes_per_class" in entry.arguments:
        raise ValueError(f"{entry.label} sets prototypes_per_class; give that or prototypes")
    return [
        LabelledClassifier(
            f"{entry.label}-k{count}",
            clone(entry.classifier).set_params(prototypes_per_class=count),
            entry.arguments | {"prototypes_per_class": count},
            series=entry.label,
        )
        for count in dict.fromkeys(counts)
    ]


def _plain(value: Any) -> Any:
    """Describe a parameter in JSON's terms, the same in every process."""
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, float):
        return value if math.isfinite(value) else repr(value)
    if value is None or isinstance(value, int | str):
        return value
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, set | frozenset):
        return sorted(map(repr, value))
    if isinstance(value, np.random.RandomState):
        return f"RandomState {_digest(_plain(value.get_state()))}"
    if isinstance(value, np.ndarray):
        return f"array {_digest(value.tolist())}"
    if hasattr(value, "get_params") and not isinstance(value, type):
        return {type(value).__name__: _plain(value.get_params(deep=False))}
    return re.sub(r" at 0x[0-9a-fA-F]+", "", repr(value))


def _digest(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:16]
