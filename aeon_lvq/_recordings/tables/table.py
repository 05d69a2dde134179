"""A table of text cells, whether it came from a text file or a workbook."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.tables.cells import find_decimal, parse_numbers


@dataclass
class Table:
    """Rows that are not blank, without their trailing empty cells, and their line numbers."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    # Semicolons hint at a locale in which 1.234 is over a thousand.
    point_may_group: bool = False
    # The columns' names, in a format that keeps them apart from the rows.
    names: list[str] | None = None
    blank_lines: list[int] = field(default_factory=list)
    # The lines of the header and of any units below it, once they are taken off.
    heading: list[int] = field(default_factory=list)
    is_whole: bool = True

    def head(self) -> "Table":
        return self.whole()

    def whole(self) -> "Table":
        return replace(self, rows=self.rows[:], lines=self.lines[:], heading=[])

    def parts(self) -> Iterator["Table"]:
        yield self

    def add(self, line: int, cells: list[str]) -> None:
        while cells and not cells[-1].strip():
            cells.pop()
        if cells:
            self.rows.append(cells)
            self.lines.append(line)
        else:
            self.blank_lines.append(line)

    def drop_first(self, count: int) -> None:
        del self.rows[:count], self.lines[:count]

    def column(self, column: int) -> list[str]:
        return [row[column].strip() if column < len(row) else "" for row in self.rows]

    def sample(self, count: int) -> "Table":
        return replace(self, rows=self.rows[:count], lines=self.lines[:count])

    def place(self, row: int, column: int) -> str:
        return f"line {self.lines[row]}, column {column + 1}"

    def numbers(
        self, columns: Sequence[int], counts: Iterable[int], decimal: str | None
    ) -> tuple[Array, list[int]]:
        """Each row's first ``count`` of ``columns``, end to end, and where each row starts."""
        starts = [0, *accumulate(counts)]
        cells = [
            row[column] if column < len(row) else ""
            for row, start, stop in zip(self.rows, starts, starts[1:], strict=False)
            for column in columns[: stop - start]
        ]

        def place(index: int) -> str:
            row = bisect_right(starts, index) - 1
            return self.place(row, columns[index - starts[row]])

        decimal = decimal or find_decimal(cells, place, self.point_may_group)
        hint = ", or name the column in label_column or ignore_columns"
        return parse_numbers(cells, place, decimal, hint), starts
