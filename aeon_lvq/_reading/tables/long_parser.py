"""Parsing the rows of a long table into columns, a block at a time."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.tables.long_fast_path import EMPTY, SHORT_TEXT, count_cells, parse_lines
from aeon_lvq._reading.tables.source import TableSource, TextBlock
from aeon_lvq._recordings.options import ReadOptions
from aeon_lvq._recordings.report import NoDataError, Notes
from aeon_lvq._recordings.schema import TableSchema
from aeon_lvq._recordings.tables.buffers import ArrayBuffer, LineNumbers, TextBuffer, TimeBuffer
from aeon_lvq._recordings.tables.cells import Locator, find_decimal, is_number, is_rule, is_text
from aeon_lvq._recordings.tables.header import check_width
from aeon_lvq._recordings.tables.table import CellTable
from aeon_lvq._utils.text import quote

# A spreadsheet's errors, such as #DIV/0!, start with # but are not comments.
_COMMENT = re.compile(r"\s*(//|#(?![A-Z/0]+[!?]|N/A))")


class SchemaMismatchError(ValueError):
    """The file does not start like the one from which the schema was inferred."""


def _letters(cells: Iterable[str]) -> str:
    return re.sub(r"\W+", "", "".join(cells)).casefold()


class _NonDataLines:
    """Recognises the lines that are not rows: repeated headers, messages and truncated rows."""

    def __init__(self, schema: TableSchema, notes: Notes) -> None:
        self._schema, self._notes, self._has_warned = schema, notes, False
        # The last line of the block before.
        self._previous = ""

    @cached_property
    def _headers(self) -> set[str]:
        return {_letters(line) for line in self._schema.header_text or ()} - {""}

    def includes(self, line: int, row: list[str]) -> bool:
        """Whether the line is a repeated header, a comment or a program's message."""
        schema = self._schema
        starts_with_text = 0 in (*schema.ids, *schema.texts, schema.label, schema.group)
        is_full = len(row) == schema.columns.width
        is_comment = bool(_COMMENT.match(row[0]))
        if is_full and is_number(row[schema.channels[0]]) and (starts_with_text or not is_comment):
            return False
        if _letters(row) in self._headers or (is_rule(row) and not is_comment and is_full):
            return True
        if is_comment:
            is_message = not (starts_with_text and is_full)
        elif schema.ids_given or is_full or row[0].lstrip()[:1].isdigit() or not is_text(row[0]):
            is_message = False
        else:
            is_message = len(row) == 1 or not (starts_with_text or all(map(is_number, row[1:])))
        if is_message and not self._has_warned:
            self._has_warned = True
            effect = "" if schema.ids_given else ", and divide recordings unless id_column='none'"
            self._notes.warn(
                f"line {line} ({quote(' '.join(row))}) is not a row of values; such lines are "
                f"left out{effect}"
            )
        return is_message

    def drop_truncated_start(self, block: TextBlock) -> TextBlock:
        """Drop a truncated first line, as a capture may begin in the middle of a row."""
        if (
            self._schema.columns.names
            or len(block.lines) < 3
            or not self._is_truncated(block, 0, block.lines[1])
        ):
            return block
        return block._replace(lines=block.lines[1:], first_line=block.first_line + 1)

    def drop_truncated_end(self, block: TextBlock) -> TextBlock:
        """Drop a truncated last line, as a logger may lose power in the middle of a row."""
        previous, self._previous = (
            [self._previous, *block.lines[-2:]][-2:] if block.lines else ("", "")
        )
        if block.is_open and previous and self._is_truncated(block, len(block.lines) - 1, previous):
            return block._replace(lines=block.lines[:-1])
        return block

    def _is_truncated(self, block: TextBlock, index: int, neighbour: str) -> bool:
        text, separator = block.lines[index], block.separator
        if self._schema.ids_given or not any(map(str.isdigit, text)):
            return False
        usual = min(count_cells(neighbour, separator), self._schema.columns.width)
        # The row may also be cut just after a minus sign.
        is_signed = text.endswith("-") and self._schema.columns.width - 1 in self._schema.channels
        is_last = index == len(block.lines) - 1
        is_cut_in_cell = is_signed or (is_last and self._ends_early(text, neighbour, separator))
        if count_cells(text, separator) >= usual and not is_cut_in_cell:
            return False
        self._notes.warn(f"line {block.first_line + index} is cut short, and is left out")
        return True

    def _ends_early(self, text: str, previous: str, separator: str) -> bool:
        """Whether a line ends with only the start of a time stamp."""
        clock, last = self._schema.clock, self._schema.columns.width - 1
        cell, above = (line.rpartition(separator)[2].strip() for line in (text, previous))
        is_timed = clock is not None and last in clock.columns
        return is_timed and len(cell) < len(above.partition(".")[0])


class LongTableParser:
    """Collects the columns of a long table, and notes the lines that lie between its rows."""

    def __init__(self, schema: TableSchema, options: ReadOptions, notes: Notes) -> None:
        self.schema, self.decimal = schema, options.decimal
        self._values, self.lines = ArrayBuffer(), LineNumbers()
        text_columns = [
            *schema.ids,
            *schema.texts,
            *(column for column in (schema.label, schema.group) if column is not None),
        ]
        self.text_buffers = {column: TextBuffer() for column in text_columns}
        self.times = schema.clock and TimeBuffer(options, keeps_origin=schema.clock.dtype == "i8")
        # The row below each blank line, and below each repeated header or message.
        self.after_blanks: list[int] = []
        self.after_headers: list[int] = []
        self._text_dtype = SHORT_TEXT
        self._non_data = _NonDataLines(schema, notes)

    @property
    def values(self) -> Array:
        """The channels, as ``(n_rows, n_channels)``."""
        return self._values.array().reshape(-1, len(self.schema.channels))

    def group_codes(self) -> Array | None:
        """The code of each row's group. A group that is written once holds for the rows below."""
        if self.schema.group is None:
            return None
        buffer = self.text_buffers[self.schema.group]
        if "" not in buffer.texts:
            return buffer.codes
        rows = np.where(buffer.codes == buffer.texts.index(""), 0, np.arange(len(buffer.codes)))
        return buffer.codes[np.maximum.accumulate(rows)]

    def locate(self, column: int, offset: int = 0) -> Locator:
        return lambda row: f"line {self.lines[offset + row]}, column {column + 1}"

    def read(self, source: TableSource) -> None:
        is_reused = self.schema.header_text is not None
        for number, part in enumerate(source.parts()):
            if isinstance(part, CellTable):
                self._add_table(self._below_header(part))
                continue
            block = self._non_data.drop_truncated_end(part if number else self._first_block(part))
            if block.lines and not self._add_in_bulk(block):
                if is_reused and not (number or self.schema.columns.names):
                    raise SchemaMismatchError
                self._add_table(block.table())
            check_memory(16 * self.lines.count * len(self.schema.channels))
        if not self.lines.count:
            raise NoDataError("the file has a header but no series")

    def _below_header(self, table: CellTable) -> CellTable:
        count = bisect_left(table.lines, self.schema.start)
        above = zip(table.rows[:count], table.lines, strict=False)
        self.schema.header_text = [
            "".join(row) for row, n in above if n in self.schema.header_lines
        ]
        return replace(table, rows=table.rows[count:], lines=table.lines[count:])

    def _first_block(self, block: TextBlock) -> TextBlock:
        schema, lines, start = self.schema, block.lines, self.schema.start
        header_text = [lines[line - 1] for line in schema.header_lines if line <= len(lines)]
        if schema.header_text is None:
            schema.header_text = header_text
        elif header_text != schema.header_text or (start > 1 and not header_text):
            raise SchemaMismatchError
        return self._non_data.drop_truncated_start(
            block._replace(lines=lines[start - 1 :], first_line=start)
        )

    def _dtypes(self) -> list[str]:
        schema = self.schema
        dtypes = dict.fromkeys(schema.channels, "f8") | dict.fromkeys(
            self.text_buffers, self._text_dtype
        )
        if schema.clock:
            dtypes |= dict.fromkeys(schema.clock.columns, schema.clock.dtype)
        return [dtypes.get(column, "U1") for column in range(schema.columns.width)]

    def _find_decimal(self, table: CellTable) -> str:
        cells = [row[c] for row in table.rows for c in self.schema.channels if c < len(row)]
        with suppress(ValueError):
            mark = find_decimal(cells, str, table.point_may_group)
            if any(mark in cell for cell in cells):
                self.decimal = mark
        return self.decimal or ""

    def _add_in_bulk(self, block: TextBlock) -> bool:
        """Parse a block by the fast path, and return whether that succeeded."""
        schema, lines, separator = self.schema, block.lines, block.separator
        numbers: Sequence[int] = range(block.first_line, block.first_line + len(lines))
        blanks = {"", *(separator * (schema.columns.width - extra) for extra in (0, 1))}
        between = blanks.union(schema.header_text or ())
        gaps: list[int] = []
        if any(line in lines for line in between):
            is_row = [line not in between for line in lines]
            gaps = np.flatnonzero(np.logical_not(is_row)).tolist()
            lines, numbers = list(compress(lines, is_row)), list(compress(numbers, is_row))
        if not lines:
            return False
        decimal = self.decimal or ("." if separator in ", " else self._bulk_decimal(block, lines))
        columns = parse_lines(lines, separator, self._dtypes(), decimal) if decimal else None
        if columns is None:
            return False
        values = np.empty((len(lines), len(schema.channels)))
        for channel, column in enumerate(schema.channels):
            values[:, channel] = columns[column]
        clock = [columns[column] for column in schema.clock.columns] if schema.clock else []
        if np.isinf(values).any() or (
            clock and clock[0].dtype == float and not abs(clock[0]).max() < 1e100
        ):
            return False

        offset = self.lines.count
        for count, gap in enumerate(gaps):
            marks = self.after_blanks if block.lines[gap] in blanks else self.after_headers
            marks.append(offset + gap - count)
        self.lines.add(numbers)
        self._values.add(values)
        for column, buffer in self.text_buffers.items():
            buffer.add(columns[column], EMPTY)
            if columns[column].dtype == object:
                self._text_dtype = "O"
        if self.times and schema.clock:
            locate = self.locate(schema.clock.columns[-1], offset)
            if clock[0].dtype == object:
                cells = clock[0] if len(clock) == 1 else clock[0] + " " + clock[1]
                texts = ["" if cell == EMPTY else cell.strip() for cell in cells.tolist()]
                self.times.add_cells(texts, locate, separator == ";")
            else:
                self.times.add_numbers(clock[0], locate)
        return True

    def _bulk_decimal(self, block: TextBlock, lines: list[str]) -> str:
        """The decimal mark, or an empty string if the first lines do not settle it."""
        doubtful = ".," if block.separator == ";" else ","
        text = "".join(lines)
        if not any(mark in text for mark in doubtful):
            return "."
        with suppress(ValueError):
            return self._find_decimal(block._replace(lines=lines[:5]).table())
        return ""

    def _without_messages(self, table: CellTable) -> CellTable:
        kept, offset = CellTable(point_may_group=table.point_may_group), self.lines.count
        for line, row in zip(table.lines, table.rows, strict=True):
            if self._non_data.includes(line, row):
                self.after_headers.append(offset + len(kept.rows))
            else:
                kept.add(line, row)
        self.after_blanks += [offset + bisect_left(kept.lines, line) for line in table.blank_lines]
        return kept

    def _add_table(self, table: CellTable) -> None:
        schema, offset = self.schema, self.lines.count
        table = self._without_messages(table)
        if not table.rows:
            return
        check_width(table, schema.columns.width, bool(schema.columns.names))
        self.lines.add(table.lines)
        counts = [len(schema.channels)] * len(table.rows)
        decimal = self.decimal or self._find_decimal(table) or None
        self._values.add(table.numbers(schema.channels, counts, decimal)[0])
        for column, buffer in self.text_buffers.items():
            buffer.add(np.array(table.column(column), object))
        if self.times and schema.clock:
            cells = [
                " ".join(parts)
                for parts in zip(*map(table.column, schema.clock.columns), strict=True)
            ]
            self.times.add_cells(
                cells, self.locate(schema.clock.columns[-1], offset), table.point_may_group
            )
