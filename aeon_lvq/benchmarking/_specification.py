"""Classifiers given as text: ``[LABEL=]NAME[(ARGUMENT=VALUE, ...)]``."""

import ast
import difflib
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import Any

from aeon_lvq._learning.selection import METHODS

SHORT_NAMES = {
    "1-nn": "aeon_lvq:DTWNeighborClassifier",
    "rglvq": "aeon_lvq:RelationalGLVQClassifier",
    "kmeans": "aeon_lvq:KMeansDBAClassifier",
    "slvq": "aeon_lvq:SymmetricLVQ1Classifier",
    "alvq": "aeon_lvq:AsymmetricLVQ1Classifier",
    "glvq": "aeon_lvq:AsymmetricGLVQClassifier",
    **dict.fromkeys(METHODS, "aeon_lvq:PrototypeSelectionClassifier"),
    "elastic": "aeon_lvq:ElasticLVQClassifier",
    "tslearn-dba": "aeon_lvq.benchmarking._tslearn_dba:TslearnDBAClassifier",
}

_SYNTAX = re.compile(
    r"(?:(?P<label>[^=()]+?)\s*=\s*)?(?P<name>[\w.:-]+)\s*(?:\((?P<arguments>.*)\))?", re.DOTALL
)
_WORDS = {"true": True, "false": False, "none": None, "inf": float("inf")}


@dataclass(frozen=True)
class Specification:
    """A classifier's name and arguments, and the label that its results go under."""

    label: str
    name: str
    arguments: dict[str, Any] = field(default_factory=dict)

    def build(self) -> Any:
        """Make the unfitted classifier."""
        kind = _find_class(self.name)
        try:
            classifier = kind(**self.arguments)
        except TypeError as error:
            from inspect import signature

            known = ", ".join(signature(kind).parameters) or "none"
            raise ValueError(f"{self.name}: {error}; its arguments are: {known}") from None
        check_classifier(classifier, self.name)
        return classifier


def has_prototype_count(parameters: Mapping[str, Any]) -> bool:
    """Whether a classifier with these parameters is told how many prototypes to keep."""
    return "prototypes_per_class" in parameters and parameters.get("method") != "drop3"


def check_classifier(classifier: Any, name: str) -> None:
    """Refuse anything but an instance with scikit-learn's interface."""
    methods = ("fit", "predict", "get_params")
    if isinstance(classifier, type) or not all(hasattr(classifier, m) for m in methods):
        raise TypeError(f"{name} is not a classifier: an object with fit, predict and get_params")


def parse_classifiers(text: str) -> list[Specification]:
    """Parse specifications separated by commas."""
    specifications, pending = [], ""
    for piece in text.split(","):
        pending += piece
        if "(" in pending and not _is_closed(pending):
            pending += ","
        elif pending.strip():
            specifications.append(parse_classifier(pending))
            pending = ""
    if pending.strip():
        specifications.append(parse_classifier(pending.removesuffix(",")))
    return specifications


def parse_classifier(text: str) -> Specification:
    """Parse one specification. Values are Python literals or bare words; none is executed."""
    match = _SYNTAX.fullmatch(text.strip())
    call = _as_call(match["arguments"] or "") if match else None
    if not match or not call or call.args or not all(item.arg for item in call.keywords):
        raise ValueError(
            f"cannot read the classifier {text.strip()!r}; write NAME, "
            "'NAME(argument=value, ...)' or 'LABEL=NAME(argument=value, ...)'"
        )
    arguments = {str(item.arg): _value(item) for item in call.keywords}
    if len(arguments) < len(call.keywords):
        raise ValueError(f"{text.strip()!r} gives an argument twice")
    if match["name"] in METHODS and arguments.setdefault("method", match["name"]) != match["name"]:
        raise ValueError(f"{text.strip()!r} names two methods")
    return Specification(match["label"] or match["name"].split(":")[-1], match["name"], arguments)


def _is_closed(text: str) -> bool:
    arguments = text[text.index("(") + 1 :].rstrip()
    return arguments.endswith(")") and _as_call(arguments[:-1]) is not None


def _as_call(arguments: str) -> ast.Call | None:
    try:
        call = ast.parse(f"f({arguments})", mode="eval").body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return call if isinstance(call, ast.Call) and isinstance(call.func, ast.Name) else None


def _value(item: ast.keyword) -> Any:
    if isinstance(item.value, ast.Name):
        return _WORDS.get(item.value.id, item.value.id)
    try:
        return ast.literal_eval(item.value)
    except (ValueError, TypeError):
        raise ValueError(
            f"{item.arg}={ast.unparse(item.value)} is not a number, word, string, tuple, list "
            "or dict; put text in quotes"
        ) from None


def _find_class(name: str) -> type:
    import aeon_lvq

    ours = {n: f"aeon_lvq:{n}" for n in aeon_lvq.__all__ if n.endswith("Classifier")}
    target = (SHORT_NAMES | ours).get(name, name)
    if ":" not in target:
        from aeon.utils.discovery import all_estimators

        theirs = dict(all_estimators(type_filter="classifier"))
        if name in theirs:
            return theirs[name]
        close = difflib.get_close_matches(name, [*SHORT_NAMES, *ours, *theirs], n=1)
        raise ValueError(
            f"unknown classifier {name!r}{f' (did you mean {close[0]}?)' if close else ''}; use "
            f"{', '.join(SHORT_NAMES)}, the name of an aeon classifier, or module:Class"
        )
    module, _, attribute = target.partition(":")
    try:
        kind = getattr(import_module(module), attribute)
    except (ImportError, AttributeError, TypeError, ValueError) as error:
        raise ValueError(
            f"cannot load {name}: {error}; the module must be installed or on PYTHONPATH"
        ) from None
    if not isinstance(kind, type):
        raise TypeError(f"{name} is not a class")
    return kind
