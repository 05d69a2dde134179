"""CSV whose text stays text when a spreadsheet opens it."""

import csv
import io
import re
from collections.abc import Iterable

_NUMBER = re.compile(r"[+-]?(\d+(\.\d*)?|\.\d+)([eE][+-]?\d+)?", re.ASCII)
_FORMULA_STARTS = ("=", "+", "-", "@")


def escape_formula(cell: str) -> str:
    """Put an apostrophe before a cell that would be run as a formula. Numbers are kept."""
    risky = cell.startswith(("\t", "\r")) or cell.lstrip().startswith(_FORMULA_STARTS)
    return f"'{cell}" if risky and not _NUMBER.fullmatch(cell) else cell


def unescape_formula(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and cell[1:2] in _FORMULA_STARTS else cell


def to_csv(rows: Iterable[Iterable[object]]) -> str:
    """Format rows as CSV with Unix line ends. ``None`` is an empty cell."""
    lines = []
    for row in rows:
        line = io.StringIO()
        # The default terminator makes the writer quote both kinds of line break.
        csv.writer(line).writerow(escape_formula(c) if isinstance(c, str) else c for c in row)
        lines.append(line.getvalue().removesuffix("\r\n") + "\n")
    return "".join(lines)
