"""Splitting the lines of a ``.csv``, ``.tsv`` or ``.txt`` file into cells.

aeon's ``.tsv`` loader reads other separators as series of length 0 and retypes labels, and
pandas cannot say on which line a cell stood, so neither is used.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress

from aeon_lvq._reading.tables.numbers import is_number
from aeon_lvq._reading.tables.table import Table

_NAMED = {"tab": "\t", "space": " "}


def _rows(lines: list[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    elif any('"' in line for line in lines):
        # The csv module allows no padding after a closing quote.
        padding = re.compile(rf'(?<=[^"{re.escape(separator)}]") +(?={re.escape(separator)}|$)')
        lines = [padding.sub("", line) for line in lines]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = 1
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + 1
    except csv.Error as error:
        raise ValueError(
            f"line {number} cannot be split into cells ({error}); check its quotes, or pass "
            "the right separator"
        ) from None


def _find_separator(lines: list[str]) -> str:
    """The separator that frees the most numbers and leaves the least text."""
    sample = [line[:2000] for line in lines[:200] if line.strip()][:40]

    def split(separator: str) -> list[str]:
        found: list[str] = []
        for line in sample:
            with suppress(ValueError):
                _, cells = next(_rows([line], separator))
                if len(cells) > 1:
                    found += filter(str.strip, cells)
        return found

    def score(separator: str) -> tuple[int, int]:
        numeric = list(map(is_number, split(separator)))
        return sum(numeric), -len(numeric) if any(numeric) else len(numeric)

    best = max("\t;,| ", key=score)
    if best == " " and score("\t")[0]:
        # Between tabs, a space belongs to its cell ("run 1"), unless it parts two numbers.
        texts = [cell for cell in split("\t") if not is_number(cell)]
        if not any(all(map(is_number, cell.split())) for cell in texts):
            return "\t"
    return best


def split_table(lines: list[str], separator: str | None) -> Table:
    if declared := re.fullmatch(r'"?sep=([^"])"?[,;\t ]*', lines[0], re.IGNORECASE):
        separator = separator or declared[1]
        lines = ["", *lines[1:]]
    separator = _NAMED.get(separator, separator) if separator else _find_separator(lines)
    table = Table(point_may_group=separator == ";")
    for number, cells in _rows(lines, separator):
        table.add(number, cells)
    return table
