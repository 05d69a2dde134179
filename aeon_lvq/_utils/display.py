"""Numbers and tables, as text for a terminal and as HTML for a notebook."""

import html
import unicodedata
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from aeon_lvq._utils.messages import Message, joined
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


def _cells(tag: str, cells: Iterable[object]) -> str:
    return "".join(f"<{tag}>{html.escape(printable(cell))}</{tag}>" for cell in cells)


class Table(NamedTuple):
    """The first row is the heading."""

    rows: Sequence[Sequence[object]]

    def __str__(self) -> str:
        return format_table(self.rows)

    def as_html(self) -> str:
        body = "".join(f"<tr>{_cells('td', row)}</tr>" for row in self.rows[1:])
        heading = f"<thead><tr>{_cells('th', self.rows[0])}</tr></thead>"
        return f"<table>{heading}<tbody>{body}</tbody></table>"


class Facts(NamedTuple):
    named: dict[str, Any]

    def __str__(self) -> str:
        return format_facts(self.named)

    def as_html(self) -> str:
        rows = (_cells("th", [name]) + _cells("td", [fact]) for name, fact in self.named.items())
        return f"<table>{''.join(f'<tr>{row}</tr>' for row in rows)}</table>"


Block = str | Table | Facts


def first_rows(rows: Sequence[Sequence[object]], most: int) -> list[Block]:
    """A table, with no more than so many rows below its heading."""
    n_left_out = len(rows) - 1 - most
    table = Table(rows[: most + 1])
    return [table, f"... and {n_left_out:,} more"] if n_left_out > 0 else [table]


def as_text(blocks: Iterable[Block], separator: str = "\n") -> Message:
    return joined(separator, (block if isinstance(block, str) else str(block) for block in blocks))


def _paragraph(text: str) -> str:
    return "<p>" + "<br>".join(map(html.escape, text.split("\n"))) + "</p>"


def as_html(blocks: Iterable[Block]) -> str:
    parts = (_paragraph(block) if isinstance(block, str) else block.as_html() for block in blocks)
    # These classes keep Jupyter from taking the dollars in a label for mathematics.
    return f'<div class="tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
