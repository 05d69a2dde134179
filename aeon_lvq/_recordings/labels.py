"""Labels: their runs along a recording, their spellings, and the background."""

import re
import unicodedata
from decimal import Decimal
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array

# A recording's label stays for at least this many rows, on average.
MIN_RUN = 5

_AS_SAVETXT_WRITES = re.compile(r"[+-]?\d\.\d+[eE][+-]0?\d\d", re.ASCII)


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
    return "" if label == "?" else unicodedata.normalize("NFC", label)


def is_background(label: Any, background: Any) -> bool:
    """An empty cell of a label column is background too."""
    if isinstance(label, bytes) and isinstance(background, str):
        background = background.encode()
    return bool(label in (background, "", b""))
