"""Labels: their runs along a recording, their spellings, and the background."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Sequence
from decimal import Decimal, InvalidOperation
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.spreadsheet import unescape_formula
from aeon_lvq._utils.text import label_text

# A recording's label stays for at least this many rows, on average.
MIN_RUN = 5

_AS_SAVETXT_WRITES = re.compile(r"[+-]?\d\.\d+[eE][+-]0?\d\d", re.ASCII)

# Labels that can only mean that nothing happens, with the likeliest first.
BACKGROUND_NAMES = ("none", "null", "nothing", "background", "idle")
# Labels that may mean that, but may also be an event.
POSSIBLE_BACKGROUND_NAMES = frozenset(
    {*BACKGROUND_NAMES, "rest", "other", "noise", "silence", "unknown", "negative", "normal"}
    | {"0", "0.0", "-1", "false"}
)


def run_starts(labels: Array) -> Array:
    """The index at which each run of equal values starts."""
    return np.concatenate([[0], np.flatnonzero(labels[1:] != labels[:-1]) + 1])


def run_spans(values: Array) -> list[tuple[int, int]]:
    """The start and the end of each run of equal values."""
    return list(pairwise([*run_starts(values).tolist(), len(values)])) if len(values) else []


def normalize_label(label: str) -> str:
    """A label in one standard spelling, with "?" as no label.

    This undoes what the program that wrote it chose: Unicode's form, or a float's exponent.
    """
    if _AS_SAVETXT_WRITES.fullmatch(label) and (value := Decimal(label)) == int(value):
        return str(int(value))
    label = unescape_formula(label)
    return "" if label == "?" else unicodedata.normalize("NFC", label)


def casefolded(label: str) -> str:
    """A key that labels share if they differ only as a slip in typing would make them."""
    return unicodedata.normalize("NFKC", label).casefold().rstrip(".")


def group_key(group: str) -> tuple[str, ...]:
    """A key that ``P01``, ``p_1`` and ``p1.0`` share."""
    parts = re.findall(r"\d+|[^\d\s_.#=-]+", re.sub(r"(?<=\d)\.0+$", "", casefolded(group)))
    return tuple(part.lstrip("0") for part in parts) or (group,)


def is_background(label: Any, background: Any) -> bool:
    """An empty cell of a label column is background too."""
    if isinstance(label, bytes) and isinstance(background, str):
        background = background.encode()
    return bool(label in (background, "", b""))


def _as_number(label: Any) -> Decimal | None:
    try:
        number = Decimal({"true": 1, "false": 0}.get(str(label).lower(), str(label)))
    except InvalidOperation:
        return None
    return number if number.is_finite() else None


def _meaning(label: Any, any_number: bool) -> tuple[Any, bool]:
    """A key that all spellings of a label share, and whether it has a decimal point."""
    text = unicodedata.normalize("NFC", label_text(label))
    number = _as_number(text)
    if number is None or not (any_number or number == number.to_integral_value()):
        return text, False
    return number, "." in text


def match_to_classes(labels: list[Any], classes: list[Any]) -> list[Any]:
    """Replace each label by the class that it spells, if there is exactly one.

    A number matches any spelling of it. If both are text, "7.0" matches "7", but "007" does not.
    """
    by_meaning = defaultdict(list)
    for each in classes:
        by_meaning[_meaning(each, True)[0]].append(each)

    def meant(label: Any) -> Any:
        found = by_meaning[_meaning(label, True)[0]]
        if label in found or len(found) != 1:
            return label
        if not all(isinstance(each, str) for each in (label, found[0])):
            return found[0]
        (one, has_point), (other, also) = _meaning(label, False), _meaning(found[0], False)
        return found[0] if one == other and (isinstance(one, str) or has_point or also) else label

    known = {label: meant(label) for label in set(labels)}
    return [known[label] for label in labels]


def guess_background(labels: Sequence[str]) -> str:
    """The label that is named like background, or else "none"."""
    found = (label for name in BACKGROUND_NAMES for label in labels if label.lower() == name)
    return next(found, "none")
