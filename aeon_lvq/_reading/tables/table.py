"""A table of text cells, from a file of any format or from live rows."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import accumulate

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.tables.cells import find_decimal, parse_numbers
from aeon_lvq._utils.messages import advice

# Guesses about a table look at this many of its first rows.
SAMPLE_ROWS = 300
# A short str object, a pointer or two to it, and its value as a float.
BYTES_PER_CELL = 90


@dataclass
class CellTable:
    """The rows that are not blank, without their trailing empty cells, and their line numbers."""

    rows: list[list[str]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)
    # Semicolons hint at a locale in which 1.234 is over a thousand.
    point_may_group: bool = False
    # The columns' names, in a format that keeps them apart from the rows.
    names: list[str] | None = None
    blank_lines: list[int] = field(default_factory=list)
    # By line, the header and any units below it, once they are removed from the rows.
    header: dict[int, list[str]] = field(default_factory=dict)
    # False if these are only the first rows of a longer file.
    is_whole: bool = True

    # With these three methods, a table in memory is also a source of tables for the reader.
    def head(self) -> "CellTable":
        return self.whole()

    def whole(self) -> "CellTable":
        return replace(self, rows=self.rows[:], lines=self.lines[:], header={})

    def parts(self) -> Iterator["CellTable"]:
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

    def pop_header_row(self) -> None:
        self.header[self.lines.pop(0)] = self.rows.pop(0)

    def below(self, line: int) -> "CellTable":
        """From that line on."""
        count = bisect_left(self.lines, line)
        return replace(self, rows=self.rows[count:], lines=self.lines[count:])

    def column(self, column: int, n_rows: int | None = None) -> list[str]:
        return [row[column].strip() if column < len(row) else "" for row in self.rows[:n_rows]]

    def sample(self, count: int) -> "CellTable":
        return replace(self, rows=self.rows[:count], lines=self.lines[:count])

    def locate(self, row: int, column: int) -> str:
        return f"line {self.lines[row]}, column {column + 1}"

    def check_width(self, width: int, has_header: bool) -> None:
        """Refuse a row that has more than ``width`` cells."""
        for line, row in zip(self.lines, self.rows, strict=True):
            if len(row) > width:
                raise ValueError(
                    f"line {line} has {len(row)} cells, but the header has {width}; name every "
                    "column, and quote cells that hold the separator"
                    if has_header
                    else f"line {line} has {len(row)} cells, but the other rows have {width}; "
                    "correct or remove it"
                )

    def numbers(
        self, columns: Sequence[int], counts: Iterable[int], decimal: str | None
    ) -> tuple[Array, list[int]]:
        """Parse the first ``counts[i]`` of ``columns`` in each row ``i``.

        Return all the values in one array, and the index at which each row starts.
        """
        starts = [0, *accumulate(counts)]
        cells = [
            row[column] if column < len(row) else ""
            for row, start, stop in zip(self.rows, starts, starts[1:], strict=False)
            for column in columns[: stop - start]
        ]

        def locate(index: int) -> str:
            row = bisect_right(starts, index) - 1
            return self.locate(row, columns[index - starts[row]])

        decimal = decimal or find_decimal(cells, locate, self.point_may_group)
        hint = (
            ", or name the column in "
            + advice(label_column=...)
            + " or "
            + advice(ignore_columns=...)
        )
        return parse_numbers(cells, locate, decimal, hint), starts
