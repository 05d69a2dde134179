"""Columns that grow a block at a time, and take only a few bytes a row."""

from bisect import bisect_right
from collections.abc import Sequence
from unicodedata import normalize

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.cells import Locator, find_decimal
from aeon_lvq._reading.tables.timestamps import as_floats, parse_timestamps
from aeon_lvq._recordings.clock import unit_since_1970
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._utils.messages import advice


class ArrayBuffer:
    """An array that grows. A bytearray grows in place, whereas joining arrays copies them."""

    def __init__(self, dtype: type = float) -> None:
        self._dtype, self._bytes = dtype, bytearray()

    def add(self, values: Array | Sequence[float]) -> None:
        self._bytes += np.asarray(values, self._dtype).tobytes()

    def array(self) -> Array:
        return np.frombuffer(self._bytes, self._dtype)


class TextBuffer:
    """A column of text, stored as a code for each row and a list of the distinct texts."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._codes = ArrayBuffer(np.int32)

    def add(self, cells: Array, empty: str = "") -> None:
        starts, numbers = run_starts(cells), self._numbers
        firsts = cells[starts] if cells.dtype == object else cells[starts].astype(str)
        texts = [
            "" if cell == empty else normalize("NFC", cell.strip()) for cell in firsts.tolist()
        ]
        found = [numbers.setdefault(text, len(numbers)) for text in texts]
        self._codes.add(np.repeat(found, np.append(starts[1:], len(cells)) - starts))

    @property
    def codes(self) -> Array:
        return self._codes.array()

    @property
    def is_empty(self) -> Array:
        return self.codes == self._numbers.get("", -1)

    def varies_only_with(self, other: "TextBuffer") -> bool:
        pairs = np.unique(other.codes.astype(np.int64) * len(self._numbers) + self.codes)
        return self is other or (len(self._numbers) > 1 and len(pairs) == len(other.texts))

    @property
    def texts(self) -> list[str]:
        return list(self._numbers)


class TimeBuffer:
    """A column of time stamps, as floats in the column's own unit.

    Dates such as 01/02 can be read in two ways, so it keeps each interpretation that fits all rows.
    """

    def __init__(self, options: ReadOptions, keeps_origin: bool) -> None:
        self._options, self._interpretations = options, dict[str, ArrayBuffer]()
        # Nanoseconds since 1970 do not fit a float, so those are counted from the first.
        self._origin: int | None = None if keeps_origin else 0
        # "date" or "time of day"; None for plain numbers.
        self.kind: str | None = None
        # In seconds, of the first date that has a time zone.
        self.utc_offset: float | None = None

    @property
    def origin(self) -> int:
        return self._origin or 0

    @property
    def is_dated(self) -> bool:
        """Whether it tells the date, and not merely the time since some start."""
        return self.kind == "date" or bool(
            unit_since_1970(self.interpretations()[0][0] + self.origin)
        )

    def interpretations(self) -> list[Array]:
        return [buffer.array() for buffer in self._interpretations.values()]

    def add_numbers(self, numbers: Array, locate: Locator) -> None:
        if self._origin is None:
            self._origin = int(numbers[0])
        self._add({"number": numbers - self._origin if self._origin else numbers}, locate)

    def add_cells(self, cells: list[str], locate: Locator, point_may_group: bool) -> None:
        decimal = self._options.decimal or _decimal(cells, locate, point_may_group)
        interpretations = {}
        parsed = parse_timestamps(cells, locate, decimal, self._options.time_format)
        for way, stamps in parsed.items():
            if self._origin is None:
                self._origin = int(stamps[0]) if way == "number" and abs(stamps[0]) < 1e19 else 0
            times, self.kind = as_floats(stamps, locate, self._origin)
            if self.utc_offset is None and getattr(stamps[0], "tzinfo", None):
                self.utc_offset = stamps[0].utcoffset().total_seconds()
            interpretations[way] = np.array(times)
            if len(huge := np.flatnonzero(abs(interpretations[way]) > 1e100)):
                raise ValueError(f"{locate(huge[0])}: the time is too large; correct it")
        self._add(interpretations, locate)

    def add_fractions(self, seconds: Array, locate: Locator, selector: str) -> None:
        """Add the parts of a second to all the times."""
        if len(wrong := np.flatnonzero(~((seconds >= 0) & (seconds < 1)))):
            raise ValueError(
                f"{locate(wrong[0])}: this is no part of a second, as those above were; "
                "correct it, or pass " + advice(time_column=selector)
            )
        for times in self.interpretations():
            times += seconds

    def _add(self, interpretations: dict[str, Array], locate: Locator) -> None:
        buffers = self._interpretations or {way: ArrayBuffer() for way in interpretations}
        self._interpretations = {
            way: buffer for way, buffer in buffers.items() if way in interpretations
        }
        if not self._interpretations:
            raise ValueError(f"{locate(0)}: times are not spelt as those above; spell all alike")
        for way, buffer in self._interpretations.items():
            buffer.add(interpretations[way])


def _decimal(cells: list[str], locate: Locator, point_may_group: bool) -> str:
    if ":" in cells[0]:
        return "."
    try:
        return find_decimal(cells, locate, point_may_group)
    except ValueError:
        # A mark that comes before the last three digits of every time is the decimal mark.
        marks = {cell[-4:-3] for cell in cells}
        if marks not in ({"."}, {","}):
            raise
        return marks.pop()


class LineNumbers:
    """The line number of each row, stored as runs of consecutive lines."""

    def __init__(self) -> None:
        self._rows: list[int] = []
        self._lines: list[int] = []
        self.count = 0

    def add(self, lines: Sequence[int]) -> None:
        starts = [0]
        if lines[-1] - lines[0] >= len(lines):
            starts = run_starts(np.subtract(lines, np.arange(len(lines)))).tolist()
        elif lines[-1] - lines[0] < len(lines) - 1:
            # Several rows of a nested record share its line.
            starts = run_starts(np.asarray(lines)).tolist()
        self._rows += [self.count + start for start in starts]
        self._lines += [lines[start] for start in starts]
        self.count += len(lines)

    def __getitem__(self, row: int) -> int:
        run = bisect_right(self._rows, row) - 1
        return self._lines[run] + int(row) - self._rows[run]
