"""Sources of tables, and splitting lines of text into cells.

aeon's ``.tsv`` loader reads other separators as series of length 0 and retypes labels. pandas
cannot say on which line a cell stood, and rounds the last digit of a third of all floats wrongly.
"""

import csv
import re
from collections.abc import Iterator
from contextlib import suppress
from typing import NamedTuple, Protocol

from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.columnar import ColumnTable
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._utils.messages import advice

NAMED_SEPARATORS = {"tab": "\t", "space": " "}


class TextBlock(NamedTuple):
    """Lines that are not split yet."""

    lines: list[str]
    first_line: int
    separator: str
    # Whether the file ends in the middle of the last line.
    is_open: bool = False

    def table(self) -> CellTable:
        table = CellTable(point_may_group=self.separator == ";")
        for number, cells in split_rows(self.lines, self.separator, self.first_line):
            table.add(number, cells)
        return table


class TableSource(Protocol):
    """A table that may be too long to hold as cells of text.

    It gives its first rows, all its rows, or all of them in parts. A `CellTable` is a source too.
    """

    def head(self) -> CellTable: ...

    def whole(self) -> CellTable: ...

    def parts(self) -> Iterator[TextBlock | CellTable | ColumnTable]: ...


def split_rows(lines: list[str], separator: str, first: int = 1) -> Iterator[tuple[int, list[str]]]:
    """The number and the cells of each line."""
    if separator == " ":
        lines = [line.replace("\t", " ").strip() for line in lines]
    elif any('"' in line for line in lines):
        # The csv module allows no padding after a closing quote.
        padding = re.compile(rf'(?<=[^"{re.escape(separator)}]") +(?={re.escape(separator)}|$)')
        lines = [padding.sub("", line) for line in lines]
    reader = csv.reader(
        (line + "\n" for line in lines), delimiter=separator, skipinitialspace=True, strict=True
    )
    number = first
    try:
        for cells in reader:
            yield number, cells
            number = reader.line_num + first
    except csv.Error as error:
        raise ValueError(
            f"line {number} cannot be split into cells ({error}); check its quotes, or pass "
            "the right " + advice(separator=...)
        ) from None


def find_separator(lines: list[str]) -> str:
    """The separator that gives the most cells of numbers, and then the fewest cells."""
    sample = [line[:2000] for line in lines[:200] if line.strip()][:40]

    def split(separator: str) -> list[str]:
        found: list[str] = []
        for line in sample:
            with suppress(ValueError):
                _, cells = next(split_rows([line], separator))
                if len(cells) > 1:
                    found += filter(str.strip, cells)
        return found

    def score(separator: str) -> tuple[int, int]:
        numeric = list(map(is_number, split(separator)))
        return sum(numeric), -len(numeric) if any(numeric) else len(numeric)

    best = max("\t;,| ", key=score)
    if best == " " and not score(" ")[0]:
        # With no numbers to go by, spaces may as well lie within the cells.
        best = max("\t;,|", key=score)
        return best if split(best) else " "
    if best == " " and score("\t")[0]:
        # Between tabs, a space belongs to its cell ("run 1"), unless it parts two numbers.
        texts = [cell for cell in split("\t") if not is_number(cell)]
        if not any(all(map(is_number, cell.split())) for cell in texts):
            return "\t"
    return best
