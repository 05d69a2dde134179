"""Finding columns by name or position, and giving them their roles."""

from collections.abc import Collection
from typing import NamedTuple

from aeon_lvq._recordings.column_names import ID_NAMES, LABEL_NAMES, TIME_NAMES, simplify_name
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import quote, quote_all


class Roles(NamedTuple):
    """The columns of the label, the id and the time, where an option or a usual name gives them."""

    label: int | None
    case: int | None
    time: int | None


class Columns:
    """The columns of a table. Those that are given no role stay in ``left``."""

    def __init__(self, names: list[str] | None, width: int, ignore: str | None) -> None:
        self.names = names or []
        self.width = width
        # The column of groups, if the caller names it. It may be the id's too.
        self.group: int | None = None
        ignored = {self.find("ignore_columns", name) for name in (ignore or "").split(",") if name}
        self.left = [column for column in range(width) if column not in ignored]

    def describe(self, column: int) -> str:
        name = f" ({quote(self.names[column])})" if self.names else ""
        return f"column {column + 1}{name}"

    def name(self, column: int) -> str:
        return self.names[column] if self.names else ""

    def named(self, names: Collection[str]) -> list[int]:
        """The columns left that have one of these simplified names."""
        return [c for c in self.left if self.names and simplify_name(self.names[c]) in names]

    def find(self, option: str, wanted: str) -> int:
        """The column that an option's value names."""
        wanted = wanted.strip()
        found = [c for c, name in enumerate(self.names) if name == wanted] or [
            c for c, name in enumerate(self.names) if name.casefold() == wanted.casefold()
        ]
        if len(found) == 1:
            return found[0]
        if wanted in ("first", "last"):
            return 0 if wanted == "first" else self.width - 1
        if wanted.isdecimal() and 1 <= int(wanted) <= self.width:
            return int(wanted) - 1
        names = f", or one of {quote_all(self.names)}" if self.names else " (there is no header)"
        raise ValueError(
            f"{option}={wanted!r} names {'several columns' if found else 'no column'}; "
            f"pass 'first', 'last', a position from 1 to {self.width}{names}"
        )

    def assign(self, option: str, wanted: str | None, usual: Collection[str]) -> int | None:
        """Give a role to the column asked for, or else to the one with a usual name.

        A column with a usual name is kept out of the series even if ``wanted`` is "none".
        """
        if wanted is None or wanted == "none":
            found = self.named(usual)
            # Of several clocks, the one that serves best is chosen later.
            if len(found) > 1 and usual is not TIME_NAMES:
                raise ValueError(
                    f"{self.describe(found[0])} and {self.describe(found[1])} could both be the "
                    f"{option}; pass one as {option} and the other in ignore_columns"
                )
            if not found:
                return None
            column = found[0]
        elif (column := self.find(option, wanted)) not in self.left:
            raise ValueError(f"{option}={wanted!r} names a column that is ignored or in use")
        self.left.remove(column)
        return column


def find_columns(
    table: CellTable, names: list[str] | None, options: ReadOptions
) -> tuple[Columns, Roles]:
    """The table's columns, of which those of the label, the id and the time are no longer left."""
    columns = Columns(names, len(names or max(table.rows, key=len)), options.ignore_columns)
    wanted = {
        "label_column": (options.label_column, LABEL_NAMES),
        "id_column": (options.id_column, ID_NAMES),
        "time_column": (options.time_column, TIME_NAMES),
    }
    # Columns that the caller names are taken before any is recognised by its name.
    named = [role for role in wanted if wanted[role][0] not in (None, "none")]
    taken = {role: columns.assign(role, *wanted[role]) for role in named}
    if options.group_column not in (None, "none"):
        columns.group = columns.find("group_column", options.group_column or "")
        columns.left = [column for column in columns.left if column != columns.group]
    channels = [c for c in columns.left if columns.name(c) in options.wanted_channels]
    columns.left = [column for column in columns.left if column not in channels]
    taken |= {role: columns.assign(role, *wanted[role]) for role in wanted if role not in named}
    columns.left = sorted(columns.left + channels)
    return columns, Roles(*(taken[role] for role in wanted))
