"""From the bytes of a stream to its lines, and finding the rows among the first of those."""

import codecs
import io
from contextlib import suppress
from typing import NamedTuple

from aeon_lvq._reading.files.text import incremental_decoder, marked_encoding
from aeon_lvq._reading.formats.delimited import Dialect, find_dialect
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.sniff.header import stream_table
from aeon_lvq._reading.tables.cells import is_number
from aeon_lvq._reading.tables.source import split_rows
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.text import counted, quote

# The columns and the rate are worked out from this many rows.
FIRST_ROWS = 24
# The search for those rows ends after this many lines.
_MAX_FIRST_LINES = 1000
_MAX_LINE = 1 << 20


class LineDecoder:
    """Gives the lines that each chunk of bytes completes."""

    def __init__(self, encoding: str | None) -> None:
        self._encoding = encoding
        self._decoder: codecs.IncrementalDecoder | None = None
        self._line_ends = io.IncrementalNewlineDecoder(None, translate=True)
        self._bytes, self._partial_line = b"", ""

    def decode(self, data: bytes, is_last: bool) -> list[str]:
        """With ``is_last``, the last line is what follows the last line end, and may be empty."""
        if self._decoder is None:
            self._bytes = data = self._bytes + data
            if len(data) < 4 and not is_last:
                return []
            self._decoder = incremental_decoder(marked_encoding(data) or self._encoding or "utf-8")
            self._decoder.errors = "replace"
        text = self._line_ends.decode(self._decoder.decode(data, is_last), is_last)
        text = self._partial_line + text.replace("\ufeff", "").replace("\0", "")
        *lines, self._partial_line = text.split("\n")
        if len(self._partial_line) > _MAX_LINE:
            raise ValueError("no line ends; check that the sender ends each row, and the baud rate")
        return [*lines, self._partial_line] if is_last else lines


class FirstRows(NamedTuple):
    dialect: Dialect
    table: CellTable
    # The line below the header, if it holds units.
    units: list[str]


def split_line(line: str, dialect: Dialect) -> list[str]:
    for step in dialect.cleaners:
        line = step(line)
    with suppress(ValueError):
        return [cell.strip() for cell in next(split_rows([line], dialect.separator))[1]]
    return [line]


def _is_row(cells: list[str], n_channels: int) -> bool:
    filled = [cell for cell in cells if cell]
    numbers = sum(map(is_number, filled))
    return numbers > 0 and (numbers >= n_channels or 2 * numbers > len(filled))


def find_first_rows(
    lines: list[str],
    is_last: bool,
    options: ReadOptions,
    n_channels: int,
    notes: Notes,
    n_rows: int = FIRST_ROWS,
) -> FirstRows | None:
    """About ``n_rows`` rows, or None while more lines are needed.

    The same lines decide it, in whatever chunks they arrive.
    """
    with_digits = [k for k, line in enumerate(lines) if any(map(str.isdigit, line))]
    for count in range(n_rows, len(with_digits) + n_rows + 1, n_rows):
        if count > len(with_digits) and not is_last and len(lines) < _MAX_FIRST_LINES:
            return None
        first = lines[: with_digits[count - 1] + 1] if count <= len(with_digits) else lines
        recent = [line for line in first if line.strip()][-FIRST_ROWS:]
        dialect = find_dialect("\n".join(recent), options, notes)
        cells = {number: split_line(line, dialect) for number, line in enumerate(first, 1)}
        rows = {number: row for number, row in cells.items() if _is_row(row, n_channels)}
        if len(rows) >= 0.75 * n_rows or count > _MAX_FIRST_LINES:
            break
    if not rows:
        seen = next((f"; it starts with {quote(line)}" for line in lines if line.strip()), "")
        hint = "; check the baud rate" * ("\ufffd" in "".join(lines))
        raise ValueError(f"there is no row of {counted(n_channels, 'number')}{seen}{hint}")
    return FirstRows(dialect, *stream_table(cells, rows, dialect.names, options.header, notes))
