"""A table that is in memory by column, as JSON, MATLAB, Parquet and data frames give it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.tables.table import BYTES_PER_CELL, SAMPLE_ROWS, CellTable

# An array, or a list of numbers and text in which None is a missing value.
Values = Array | Sequence[Any]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        # A label is the same class whether its column holds integers or floats.
        return "" if value != value else repr(value).removesuffix(".0")
    return "" if value is None else str(value)


def as_cells(values: Values) -> list[str]:
    listed = values.tolist() if isinstance(values, np.ndarray) else values
    return [value if type(value) is str else _cell(value) for value in listed]


@dataclass(frozen=True)
class ColumnTable:
    """Its ``columns`` are equally long. Messages call a row by its number in ``lines``."""

    names: list[str] | None
    columns: list[Values]
    lines: Sequence[int]
    # The lines at which a recording starts.
    blank_lines: list[int] = field(default_factory=list)

    @classmethod
    def of(cls, names: list[str] | None, columns: list[Values]) -> "ColumnTable":
        return cls(names, columns, range(1, len(columns[0]) + 1) if columns else ())

    def _select(self, rows: slice) -> "ColumnTable":
        return replace(self, columns=[each[rows] for each in self.columns], lines=self.lines[rows])

    def below(self, line: int) -> "ColumnTable":
        count = bisect_left(self.lines, line)
        return self._select(slice(count, None)) if count else self

    def head(self) -> CellTable:
        table = self._select(slice(SAMPLE_ROWS)).whole()
        if len(self.lines) <= SAMPLE_ROWS:
            return table
        return replace(table, is_whole=False) if table.rows else self.whole()

    def whole(self) -> CellTable:
        check_memory(BYTES_PER_CELL * len(self.lines) * len(self.columns))
        table = CellTable(names=self.names, blank_lines=self.blank_lines[:])
        rows = zip(*map(as_cells, self.columns), strict=True)
        for line, row in zip(self.lines, rows, strict=True):
            table.add(line, list(row))
        return table

    def parts(self) -> Iterator["ColumnTable"]:
        yield self
