"""The columns of a table, with what their first values are like."""

import re
from collections import Counter
from collections.abc import Collection, Iterable, Sequence
from contextlib import suppress
from functools import cached_property

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import find_column
from aeon_lvq._reading.plan import Heading
from aeon_lvq._reading.tables.cells import is_missing, try_number
from aeon_lvq._reading.tables.table import SAMPLE_ROWS, CellTable
from aeon_lvq._recordings.labels import MIN_RUN, run_starts
from aeon_lvq._utils.text import simplify_name

# A name that an option can hold, and that means nothing else there.
_PLAIN_NAME = re.compile(r"(?!none$|\d+$)[^,]+")


class Column:
    """Its properties tell of the table's first rows, and those of `whole` tell of all."""

    def __init__(
        self, heading: Heading, table: CellTable, unit: str = "", n_rows: int | None = SAMPLE_ROWS
    ) -> None:
        self.heading, self.place, self.name = heading, heading.place, heading.name or ""
        self.selector = heading.selector
        # From the row below the header.
        self.unit = unit
        self._table, self._n_rows = table, n_rows

    def __str__(self) -> str:
        return str(self.heading)

    @cached_property
    def whole(self) -> "Column":
        return Column(self.heading, self._table, self.unit, None)

    @cached_property
    def simple_name(self) -> str:
        return simplify_name(self.name)

    @cached_property
    def cells(self) -> list[str]:
        return self._table.column(self.place, self._n_rows)

    @cached_property
    def numbers(self) -> Array:
        """NaN where a cell holds none."""
        with suppress(ValueError):
            numbers = np.array(self.cells, float)
            if np.isfinite(numbers).all() and "_" not in "".join(self.cells):
                return numbers
        return np.array(list(map(try_number, self.cells)), float)

    @cached_property
    def n_numbers(self) -> int:
        return int(np.count_nonzero(~np.isnan(self.numbers)))

    @cached_property
    def n_texts(self) -> int:
        """The cells that are neither numbers nor missing."""
        return sum(not is_missing(self.cells[k]) for k in np.flatnonzero(np.isnan(self.numbers)))

    @cached_property
    def n_distinct(self) -> int:
        return len(set(self.cells))

    @property
    def repeats(self) -> bool:
        return self.n_distinct < len(self.cells)

    @property
    def is_text(self) -> bool:
        """Whether at least half of it is text, so that a typing error does not count."""
        return self.n_texts >= max(self.n_numbers, 1)

    @property
    def has_fractions(self) -> bool:
        return bool((np.modf(self.numbers)[0] ** 2 > 0).any())

    @property
    def is_whole(self) -> bool:
        """Whether it holds whole numbers, and nothing else but missing values."""
        return self.n_numbers > 0 and not (self.n_texts or self.has_fractions)

    @cached_property
    def n_runs(self) -> int:
        return len(run_starts(np.array(self.cells, object)))

    def lasts(self, n_rows: float = MIN_RUN) -> bool:
        """Whether it keeps its value for this many rows, on average."""
        return len(self.cells) >= n_rows * self.n_runs

    def is_constant_within(self, ids: "Column | None") -> bool:
        return (
            ids is not None and len(set(zip(ids.cells, self.cells, strict=True))) == ids.n_distinct
        )

    @property
    def is_code(self) -> bool:
        """Whether each cell is a whole number, which seldom changes."""
        return self.n_numbers == len(self.cells) and self.is_whole and self.lasts()


class Columns:
    """The columns of a table that has lost its header. Those with no role yet are ``free``."""

    def __init__(
        self, table: CellTable, names: list[str] | None, units: Sequence[str] = ()
    ) -> None:
        self.table, self.names = table, names or []
        self.all, counts = [], Counter(map(str.casefold, self.names))
        for place, name in enumerate(names or [None] * len(max(table.rows, key=len))):
            is_plain = name and counts[name.casefold()] == 1 and _PLAIN_NAME.fullmatch(name)
            heading = Heading(place, name, name if name and is_plain else str(place + 1))
            self.all.append(Column(heading, table, "".join(units[place : place + 1])))
        self.free = list(self.all)

    @property
    def n_rows(self) -> int:
        """Of those that the columns tell of."""
        return min(len(self.table.rows), SAMPLE_ROWS)

    def named(self, names: Collection[str]) -> list[Column]:
        """The free columns that have one of these simplified names."""
        return [column for column in self.free if self.names and column.simple_name in names]

    def find(self, option: str, wanted: str) -> Column:
        """The column that an option's value names."""
        return self.all[find_column(self.names, option, wanted, len(self.all))]

    def take(self, columns: Iterable[Column | None]) -> None:
        taken = set(columns)
        self.free = [column for column in self.free if column not in taken]


def listed(columns: Iterable[Column]) -> str:
    """Columns as a message names them."""
    return " and ".join(map(str, columns))


def selectors(columns: Iterable[Column], others: Iterable[str] = ()) -> str:
    """Columns as an option names them, after the ``others`` that it names already."""
    in_order = sorted(columns, key=lambda column: column.place)
    return ",".join([*others, *(column.selector for column in in_order)])


def combined(columns: Sequence[Column]) -> Column | None:
    """One column whose cells differ wherever those of any of these do."""
    if len(columns) < 2:
        return next(iter(columns), None)
    rows = zip(*(column.whole.cells for column in columns), strict=True)
    return Column(
        columns[0].heading._replace(place=0), CellTable([["/".join(row)] for row in rows])
    )


def places(columns: Iterable[Column]) -> tuple[int, ...]:
    return tuple(column.place for column in columns)


def place_of(column: Column | None) -> int | None:
    return None if column is None else column.place
