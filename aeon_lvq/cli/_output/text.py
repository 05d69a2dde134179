"""Numbers and tables as text for a terminal."""

import unicodedata
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

from aeon_lvq._utils.text import counted, printable


def format_range(counts: Iterable[int]) -> str:
    """The least and the greatest, or the one number that all are."""
    ordered = sorted(set(counts))
    return f"{ordered[0]:,} to " * (len(ordered) > 1) + f"{ordered[-1]:,}"


def format_lengths(series: Iterable[Any]) -> str:
    """The series' length, or the range of their lengths."""
    lengths = format_range(x.shape[1] for x in series)
    return f"{lengths} time point{'s' * (lengths != '1')}"


def format_rate(rate: float) -> str:
    return f"{rate:,.6g} Hz"


def format_duration(seconds: float) -> str:
    for unit, size in (("days", 86400), ("h", 3600), ("min", 60)):
        if seconds >= 2 * size:
            return f"{seconds / size:,.1f} {unit}"
    return f"{seconds:.3g} s"


def format_time(seconds: float) -> str:
    """As `format_duration`, with milliseconds for under a second."""
    return f"{1000 * seconds:.3g} ms" if seconds < 0.9995 else format_duration(seconds)


def format_extent(n_points: int, rate: float | None) -> str:
    """A duration, or a number of points if the rate is unknown."""
    return format_duration(n_points / rate) if rate else counted(n_points, "time point")


def format_paths(paths: Sequence[Path]) -> str:
    return printable(paths[0]) + f" and {len(paths) - 1:,} more" * (len(paths) > 1)


def format_facts(named: dict[str, Any]) -> str:
    """A line for each name and value, with the values aligned."""
    return "\n".join(f"{name + ':':14} {fact}" for name, fact in named.items())


def _width(text: str) -> int:
    """The columns that the text takes in a terminal."""
    spacing = (character for character in text if not unicodedata.combining(character))
    return sum(1 + (unicodedata.east_asian_width(character) in "WF") for character in spacing)


def format_table(rows: Sequence[Sequence[object]]) -> str:
    """Aligned columns: the first to the left, the others to the right."""
    cells = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*cells, strict=True)]
    lines = []
    for first, *rest in cells:
        line = first + " " * (widths[0] - _width(first))
        for cell, width in zip(rest, widths[1:], strict=True):
            line += " " * (2 + width - _width(cell)) + cell
        lines.append(line)
    return "\n".join(lines)
