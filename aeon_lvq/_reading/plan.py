"""How a table is to be read. The sniffers make these plans, and loading only follows them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._utils.text import quote

# Rows are a range while they are neighbours, so that nothing is copied.
Rows = range | Array


def as_index(rows: Rows) -> slice | Array:
    """Rows as an index into an array: a slice where possible."""
    if isinstance(rows, range):
        return slice(rows.start, rows.stop if rows.stop >= 0 else None, rows.step)
    return rows


class Heading(NamedTuple):
    """A column's place from 0, and its name, which is None in a table with no header."""

    place: int
    name: str | None
    # What names it in an option.
    selector: str

    def __str__(self) -> str:
        return f"column {self.place + 1}" + ("" if self.name is None else f" ({quote(self.name)})")


@dataclass(frozen=True)
class ClockPlan:
    """The column of a table that serves as its clock."""

    # One column, or a date's and a time of day's.
    columns: tuple[int, ...]
    # How NumPy is to parse it: as a float, a whole number too long for a float, or text.
    dtype: str
    # What its name says: a unit, or that it only counts the rows.
    unit: str | None
    is_count: bool
    # False if it names a unit that is not known, such as years.
    may_be_seconds: bool
    # Whether its first rows leave a doubt that it is a clock.
    is_guess: bool
    # A column of the parts of a second, and the seconds in one of those.
    fraction: tuple[int, float] | None = None


@dataclass(frozen=True, kw_only=True)
class TablePlan:
    """The role of each column, as the first rows show it. Columns with no role are left out."""

    # Whether a row is a time point. In a wide table it is a series.
    is_long: bool
    headings: tuple[Heading, ...]
    # The first line of data, and the cells on each line of the header.
    start: int
    header: Mapping[int, list[str]]
    # The channels, or the time points of a wide table.
    values: tuple[int, ...]
    label: int | None
    ids: tuple[int, ...]
    group: int | None
    clock: ClockPlan | None = None
    # The column that the caller says holds the name of each row's channel.
    channel: int | None = None
    # Columns of text that have no role yet. One may turn out to be the label.
    texts: tuple[int, ...] = ()
    channel_names: tuple[str, ...] | None = None
    # From a row of units, by the channels' names.
    units: dict[str, str] | None = None
    # Whether the label's column has one of the less usual names.
    label_is_guess: bool = False
    # Whether an id column, or the word that there is none, decides what a recording is.
    ids_given: bool = False
    # Whether the caller or a model picked the channels, so that other columns do not matter.
    channels_given: bool = False

    @property
    def width(self) -> int:
        return len(self.headings)

    @property
    def names(self) -> list[str]:
        """Those in the header, if there is one."""
        return [heading.name for heading in self.headings if heading.name is not None]

    def selectors(self, *columns: int) -> str:
        """These columns, as an option names them."""
        return ",".join(self.headings[column].selector for column in sorted(set(columns)))

    @property
    def text_columns(self) -> list[int]:
        """Those whose cells are kept as they are written."""
        keys = [column for column in (self.label, self.group, self.channel) if column is not None]
        return [*self.ids, *self.texts, *keys]


class RecordingRows(NamedTuple):
    """The rows of one recording, in order of time. ``id`` is empty if it has none."""

    id: str
    rows: Rows
    # In a melted table, ``rows`` has one for each time point, and these are each channel's.
    by_channel: dict[str, Rows] | None = None


@dataclass(frozen=True)
class RowPlan:
    """What only all the rows of a long table can show."""

    recordings: list[RecordingRows]
    label: int | None
    # A key of SECONDS_IN, "date" or "time of day"; None if the clock gives no rate.
    time_unit: str | None = None
    unit_is_guess: bool = False
