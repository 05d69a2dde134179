"""Cells as numbers: missing values, decimal marks and thousands separators."""

import math
import re
from collections.abc import Callable, Sequence
from contextlib import suppress

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.messages import choices
from aeon_lvq._utils.text import quote

_MISSING = {"", "?", "na", "n/a", "#n/a", "<na>", "nan", "-nan", "+nan", "null", "none"}
_TYPOGRAPHY = str.maketrans("\u2212\u00a0\u202f\u2009\u2019\uff0e\uff0d", "-   '.-")


def _number_pattern(decimal: str, group: str) -> re.Pattern[str]:
    grouped = "|".join(rf"[1-9]\d{{0,2}}(?:[{mark}]\d{{3}})+" for mark in group + " '")
    return re.compile(
        rf"[+-]?(?:(?:{grouped}|\d+)(?:[{decimal}]\d*)?|[{decimal}]\d+)(?:[eE][+-]?\d+)?"
    )


_NUMBER_PATTERNS = {".": _number_pattern(".", ","), ",": _number_pattern(",", ".")}
_TO_PLAIN = {".": str.maketrans("", "", ", '"), ",": str.maketrans(",", ".", ". '")}

# Gives the location of a cell, such as "line 3, column 2", from its index.
Locator = Callable[[int], str]


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in _MISSING


def normalize_number(cell: str, decimal: str) -> str | None:
    """The number as Python writes it, or None if the cell holds no number."""
    cell = cell.strip() if cell.isascii() else cell.translate(_TYPOGRAPHY).strip()
    return cell.translate(_TO_PLAIN[decimal]) if _NUMBER_PATTERNS[decimal].fullmatch(cell) else None


def try_number(cell: str) -> float | None:
    """The cell's value under either decimal mark, or None. It serves only for guessing."""
    number = (
        normalize_number(cell, ".")
        if "," not in cell
        else normalize_number(cell, ",") or normalize_number(cell, ".")
    )
    return None if number is None else float(number)


def is_number(cell: str) -> bool:
    return try_number(cell) is not None


def is_text(cell: str) -> bool:
    return not (is_number(cell) or is_missing(cell))


def is_rule(row: Sequence[str]) -> bool:
    """Whether a row is only dashes or the like, as some loggers print between recordings."""
    return any(row) and not "".join(row).strip("-=*_~# ")


class AmbiguousMarkError(ValueError):
    """No cell shows what the mark in 1,234 means."""

    cause = ""


def find_decimal(cells: Sequence[str], locate: Locator, point_may_group: bool) -> str:
    """The decimal mark, from the first cell that can be read in only one way.

    ``point_may_group`` says that the dot in 1.234 may separate thousands.
    """
    if not point_may_group and "," not in "".join(cells):
        return "."
    doubtful = None
    for index, cell in enumerate(cells):
        if "," in cell or "." in cell:
            marks = [mark for mark in ".," if normalize_number(cell, mark)]
            if len(marks) == 1:
                return marks[0]
            if marks and doubtful is None:
                doubtful = index
    if doubtful is not None:
        cause = (
            f"{locate(doubtful)}: {quote(cells[doubtful])} may have a decimal mark or a thousands "
            "separator, and no other value tells"
        )
        error = AmbiguousMarkError(cause + "; pass " + choices("decimal", ".", ","))
        error.cause = cause
        raise error
    return "."


def parse_numbers(
    cells: Sequence[str], locate: Locator, decimal: str = ".", hint: str = ""
) -> Array:
    """The cells as float64, with NaN for the missing ones."""
    # float() alone would take 1_000 and infinity.
    if decimal == "." and "_" not in "".join(cells):
        with suppress(ValueError):
            values = np.fromiter(map(float, cells), float, len(cells))
            if not np.isinf(values).any():
                return values
    values = np.full(len(cells), np.nan)
    for index, cell in enumerate(cells):
        number = normalize_number(cell, decimal)
        if number is not None and math.isfinite(value := float(number)):
            values[index] = value
        elif not is_missing(cell):
            if number is None and is_number(cell):
                fault = f"does not fit the decimal mark {decimal!r}; use one mark throughout"
            else:
                fault = "is not a finite number; correct it" + hint
            raise ValueError(f"{locate(index)}: {quote(cell)} " + fault)
    return values
