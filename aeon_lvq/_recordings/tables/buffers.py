"""Columns that grow a block at a time, in a few bytes a row."""

from bisect import bisect_right
from collections.abc import Sequence

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._recordings.labels import run_starts
from aeon_lvq._recordings.options import Options
from aeon_lvq._recordings.tables.cells import Place, find_decimal
from aeon_lvq._recordings.tables.timestamps import as_floats, time_keys


class Store:
    """An array that is added to. A bytearray grows in place, where joining arrays copies."""

    def __init__(self, dtype: type = float) -> None:
        self._dtype, self._bytes = dtype, bytearray()

    def add(self, values: Array | Sequence[float]) -> None:
        self._bytes += np.asarray(values, self._dtype).tobytes()

    def array(self) -> Array:
        return np.frombuffer(self._bytes, self._dtype)


class Words:
    """A column of text, as a number for each row."""

    def __init__(self) -> None:
        self._numbers: dict[str, int] = {}
        self._store = Store(np.int32)

    def add(self, cells: Array, empty: str = "") -> None:
        starts, numbers = run_starts(cells), self._numbers
        firsts = cells[starts] if cells.dtype == object else cells[starts].astype(str)
        texts = ["" if cell == empty else cell.strip() for cell in firsts.tolist()]
        found = [numbers.setdefault(text, len(numbers)) for text in texts]
        self._store.add(np.repeat(found, np.append(starts[1:], len(cells)) - starts))

    @property
    def codes(self) -> Array:
        return self._store.array()

    @property
    def texts(self) -> list[str]:
        return list(self._numbers)


class Ticks:
    """A clock, in each way in which its cells can be read: 01/02 is two dates."""

    def __init__(self, options: Options, keeps_origin: bool) -> None:
        self._options, self._readings = options, dict[str, Store]()
        # Nanoseconds since 1970 do not fit a float, so those are counted from the first.
        self._origin: int | None = None if keeps_origin else 0
        # "date" or "time of day"; None for plain numbers.
        self.kind: str | None = None

    @property
    def origin(self) -> int:
        return self._origin or 0

    def readings(self) -> list[Array]:
        return [store.array() for store in self._readings.values()]

    def add_numbers(self, numbers: Array, place: Place) -> None:
        if self._origin is None:
            self._origin = int(numbers[0])
        self._add({"number": numbers - self._origin if self._origin else numbers}, place)

    def add_cells(self, cells: list[str], place: Place, point_may_group: bool) -> None:
        decimal = self._options.decimal or _decimal(cells, place, point_may_group)
        readings = {}
        for way, keys in time_keys(cells, place, decimal, self._options.time_format).items():
            if self._origin is None:
                self._origin = int(keys[0]) if way == "number" and abs(keys[0]) < 1e19 else 0
            ticks, self.kind = as_floats(keys, place, self._origin)
            readings[way] = np.array(ticks)
            if len(huge := np.flatnonzero(abs(readings[way]) > 1e100)):
                raise ValueError(f"{place(huge[0])}: the time is too large; correct it")
        self._add(readings, place)

    def _add(self, readings: dict[str, Array], place: Place) -> None:
        stores = self._readings or {way: Store() for way in readings}
        self._readings = {way: store for way, store in stores.items() if way in readings}
        if not self._readings:
            raise ValueError(f"{place(0)}: times are not spelt as those above; spell all alike")
        for way, store in self._readings.items():
            store.add(readings[way])


def _decimal(cells: list[str], place: Place, point_may_group: bool) -> str:
    if ":" in cells[0]:
        return "."
    try:
        return find_decimal(cells, place, point_may_group)
    except ValueError:
        # Whole times with thousands marks would not all have theirs in the same place.
        marks = {cell[-4:-3] for cell in cells}
        if marks not in ({"."}, {","}):
            raise
        return marks.pop()


class Lines:
    """The line of each row, as the stretches in which one follows another."""

    def __init__(self) -> None:
        self._rows: list[int] = []
        self._lines: list[int] = []
        self.count = 0

    def add(self, lines: Sequence[int]) -> None:
        starts = [0]
        if lines[-1] - lines[0] >= len(lines):
            starts = run_starts(np.subtract(lines, np.arange(len(lines)))).tolist()
        self._rows += [self.count + start for start in starts]
        self._lines += [lines[start] for start in starts]
        self.count += len(lines)

    def __getitem__(self, row: int) -> int:
        stretch = bisect_right(self._rows, row) - 1
        return self._lines[stretch] + int(row) - self._rows[stretch]
