"""Labels and tables as text for a terminal."""

import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any


def shown(label: object) -> str:
    """A label on one line, quoted if it has characters that could not be seen."""
    text = str(label)
    return text if text and text.isprintable() and text == text.strip() else repr(text)


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def points(series: Iterable[Any]) -> str:
    """The series' length, or the range of their lengths."""
    lengths = sorted({x.shape[1] for x in series})
    return f"{lengths[0]:,} to " * (len(lengths) > 1) + counted(lengths[-1], "time point")


def _width(text: str) -> int:
    spacing = (character for character in text if not unicodedata.combining(character))
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in spacing)


def table(rows: Sequence[Sequence[object]]) -> str:
    """Aligned columns: the first to the left, the others to the right."""
    cells = [[shown(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for first, *rest in cells:
        line = first + " " * (widths[0] - _width(first))
        for cell, width in zip(rest, widths[1:], strict=True):
            line += " " * (2 + width - _width(cell)) + cell
        lines.append(line)
    return "\n".join(lines)
