"""Finding columns by name or position, and keeping track of those left for the series."""

import re
from collections.abc import Collection

from aeon_lvq._reading.problems import listing, quote

LABEL_NAMES = frozenset(
    {"label", "labels", "class", "classlabel", "classval", "classname", "target", "category"}
)
ID_NAMES = frozenset(
    stem + ending
    for stem in ("case", "series", "instance", "recording", "sequence")
    for ending in ("", "id")
) | {"id", "sampleid", "uniqueid"}
TIME_NAMES = frozenset(
    {"t", "time", "times", "timestamp", "timepoint", "timestep", "step", "date", "datetime"}
    | {"timems", "timeus", "timens", "timesec", "timeindex", "timestampms", "seconds"}
)


def simplified(name: str) -> str:
    """A name without its letter case, punctuation and unit: ``Time_Stamp (s)`` is timestamp."""
    return re.sub(r"[\W_]+", "", re.split(r"[(\[]", name, maxsplit=1)[0]).casefold()


class Columns:
    """The columns of a table. Those that are given no role stay in ``left``."""

    def __init__(self, names: list[str] | None, width: int, ignore: str | None) -> None:
        self.names = names or []
        self.width = width
        ignored = {self._find("ignore_columns", name) for name in (ignore or "").split(",") if name}
        self.left = [column for column in range(width) if column not in ignored]

    def describe(self, column: int) -> str:
        name = f" ({quote(self.names[column])})" if self.names else ""
        return f"column {column + 1}{name}"

    def called(self, names: Collection[str]) -> list[int]:
        """The columns left that have one of these simplified names."""
        return [c for c in self.left if self.names and simplified(self.names[c]) in names]

    def _find(self, option: str, wanted: str) -> int:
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
        names = f", or one of {listing(self.names)}" if self.names else " (there is no header)"
        raise ValueError(
            f"{option}={wanted!r} names {'several columns' if found else 'no column'}; "
            f"pass 'first', 'last', a position from 1 to {self.width}{names}"
        )

    def take(self, option: str, wanted: str | None, usual: Collection[str]) -> int | None:
        """Give a role to the column asked for, or else to the one with a usual name.

        With ``"none"`` too, a column of a usual name is kept out of the series.
        """
        if wanted is None or wanted == "none":
            found = self.called(usual)
            if len(found) > 1:
                raise ValueError(
                    f"{self.describe(found[0])} and {self.describe(found[1])} could both be the "
                    f"{option}; pass one as {option} and the other in ignore_columns"
                )
            if not found:
                return None
            column = found[0]
        elif (column := self._find(option, wanted)) not in self.left:
            raise ValueError(f"{option}={wanted!r} names a column that is ignored or in use")
        self.left.remove(column)
        return column
