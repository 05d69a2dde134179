"""Parsing the rows of a long table into columns, a block at a time."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import compress
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import check_memory
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.plan import TablePlan
from aeon_lvq._reading.report import NoDataError
from aeon_lvq._reading.tables.buffers import ArrayBuffer, LineNumbers, TextBuffer, TimeBuffer
from aeon_lvq._reading.tables.cells import Locator, find_decimal, is_number, is_rule, is_text
from aeon_lvq._reading.tables.columnar import ColumnTable, as_cells
from aeon_lvq._reading.tables.fast_path import EMPTY, SHORT_TEXT, count_cells, parse_lines
from aeon_lvq._reading.tables.source import TableSource, TextBlock
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote

# A spreadsheet's errors, such as #DIV/0!, start with # but are not comments.
_COMMENT = re.compile(r"\s*(//|#(?![A-Z/0]+[!?]|N/A))")


class OtherLayoutError(ValueError):
    """The file does not start like the one that the plan was made for."""


def _letters(cells: Iterable[str]) -> str:
    return re.sub(r"\W+", "", "".join(cells)).casefold()


class _NonDataLines:
    """Recognises the lines that are not rows: repeated headers, messages and truncated rows."""

    def __init__(self, plan: TablePlan, notes: Notes) -> None:
        self._plan, self._notes, self._has_warned = plan, notes, False
        # The last line of the block before.
        self._previous = ""

    @cached_property
    def _headers(self) -> set[str]:
        return set(map(_letters, self._plan.header.values())) - {""}

    def includes(self, line: int, row: list[str]) -> bool:
        """Whether the line is a repeated header, a comment or a program's message."""
        plan = self._plan
        starts_with_text = 0 in plan.text_columns
        is_full = len(row) == plan.width
        is_comment = bool(_COMMENT.match(row[0]))
        if is_full and is_number(row[plan.values[0]]) and (starts_with_text or not is_comment):
            return False
        if _letters(row) in self._headers or (is_rule(row) and not is_comment and is_full):
            return True
        if is_comment:
            is_message = not (starts_with_text and is_full)
        elif plan.ids_given or is_full or row[0].lstrip()[:1].isdigit() or not is_text(row[0]):
            is_message = False
        else:
            is_message = len(row) == 1 or not (starts_with_text or all(map(is_number, row[1:])))
        if is_message and not self._has_warned:
            self._has_warned = True
            divide = ", and divide recordings unless you pass " + advice(id_column="none")
            self._notes.warn(
                f"line {line} ({quote(' '.join(row))}) is not a row of values; such lines are "
                "left out" + ("" if plan.ids_given else divide)
            )
        return is_message

    def drop_truncated_start(self, block: TextBlock) -> TextBlock:
        """Drop a truncated first line, as a capture may begin in the middle of a row."""
        if (
            self._plan.names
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
        if self._plan.ids_given or not any(map(str.isdigit, text)):
            return False
        usual = min(count_cells(neighbour, separator), self._plan.width)
        # The row may also be cut just after a minus sign.
        is_signed = text.endswith("-") and self._plan.width - 1 in self._plan.values
        is_last = index == len(block.lines) - 1
        is_cut_in_cell = is_signed or (is_last and self._ends_early(text, neighbour, separator))
        if count_cells(text, separator) >= usual and not is_cut_in_cell:
            return False
        self._notes.warn(f"line {block.first_line + index} is cut short, and is left out")
        return True

    def _ends_early(self, text: str, previous: str, separator: str) -> bool:
        """Whether a line ends with only the start of a time stamp."""
        clock, last = self._plan.clock, self._plan.width - 1
        cell, above = (line.rpartition(separator)[2].strip() for line in (text, previous))
        is_timed = clock is not None and last in clock.columns
        return is_timed and len(cell) < len(above.partition(".")[0])


class ParsedTable:
    """Collects the columns of a long table, and notes the lines that lie between its rows."""

    def __init__(self, plan: TablePlan, options: ReadOptions, notes: Notes) -> None:
        self.plan, self.decimal = plan, options.decimal
        self._values, self.lines = ArrayBuffer(), LineNumbers()
        self._fraction = plan.clock.fraction if plan.clock else None
        self._numeric = [*plan.values, *(self._fraction or ())[:1]]
        self.texts = {column: TextBuffer() for column in plan.text_columns}
        self.times = (
            TimeBuffer(options, keeps_origin=plan.clock.dtype == "i8") if plan.clock else None
        )
        # The row below each blank line, and below each repeated header or message.
        self.after_blanks: list[int] = []
        self.after_headers: list[int] = []
        self._text_dtype = SHORT_TEXT
        self._header_lines: list[str] = []
        self._non_data = _NonDataLines(plan, notes)

    @property
    def values(self) -> Array:
        """The channels, as ``(n_rows, n_channels)``."""
        return self._values.array().reshape(-1, len(self._numeric))[:, : len(self.plan.values)]

    def group_codes(self) -> Array | None:
        """The code of each row's group. A group that is written once holds for the rows below."""
        if self.plan.group is None:
            return None
        buffer = self.texts[self.plan.group]
        if "" not in buffer.texts:
            return buffer.codes
        rows = np.where(buffer.is_empty, 0, np.arange(len(buffer.codes)))
        return buffer.codes[np.maximum.accumulate(rows)]

    def locate(self, column: int, offset: int = 0) -> Locator:
        return lambda row: f"line {self.lines[offset + row]}, column {column + 1}"

    def read(self, source: TableSource, is_reused: bool) -> None:
        for number, part in enumerate(source.parts()):
            if isinstance(part, CellTable):
                self._add_table(part.below(self.plan.start))
                continue
            if isinstance(part, ColumnTable):
                if not self._add_columns(rows := part.below(self.plan.start)):
                    self._add_table(rows.whole())
                continue
            part = part if number else self._below_header(part, is_reused)
            block = self._non_data.drop_truncated_end(part)
            if block.lines and not self._add_in_bulk(block):
                if is_reused and not (number or self.plan.names):
                    raise OtherLayoutError
                self._add_table(block.table())
            check_memory(16 * self.lines.count * len(self.plan.values))
        if not self.lines.count:
            raise NoDataError("the file has a header but no series")
        if self.times and self._fraction:
            (column, size), width = self._fraction, len(self._numeric)
            seconds = size * self._values.array()[width - 1 :: width]
            self.times.add_fractions(
                seconds, self.locate(column), self.plan.headings[column].selector
            )

    def _below_header(self, block: TextBlock, is_reused: bool) -> TextBlock:
        plan, lines, start = self.plan, block.lines, self.plan.start
        self._header_lines = [lines[line - 1] for line in plan.header if line <= len(lines)]
        if is_reused and (plan.header or start > 1):
            header = block._replace(lines=self._header_lines).table().rows
            if not header or header != list(plan.header.values()):
                raise OtherLayoutError
        return self._non_data.drop_truncated_start(
            block._replace(lines=lines[start - 1 :], first_line=start)
        )

    def _dtypes(self) -> list[str]:
        plan = self.plan
        dtypes = dict.fromkeys(self._numeric, "f8") | dict.fromkeys(self.texts, self._text_dtype)
        if plan.clock:
            dtypes |= dict.fromkeys(plan.clock.columns, plan.clock.dtype)
        return [dtypes.get(column, "U1") for column in range(plan.width)]

    def _find_decimal(self, table: CellTable) -> str:
        cells = [row[c] for row in table.rows for c in self.plan.values if c < len(row)]
        with suppress(ValueError):
            mark = find_decimal(cells, str, table.point_may_group)
            if any(mark in cell for cell in cells):
                self.decimal = mark
        return self.decimal or ""

    def _add_in_bulk(self, block: TextBlock) -> bool:
        """Parse a block by the fast path, and return whether that succeeded."""
        plan, lines, separator = self.plan, block.lines, block.separator
        numbers: Sequence[int] = range(block.first_line, block.first_line + len(lines))
        blanks = {"", *(separator * (plan.width - extra) for extra in (0, 1))}
        between = blanks.union(self._header_lines)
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
        offset = self.lines.count
        if not self._add_parsed(columns, numbers, separator == ";"):
            return False
        for count, gap in enumerate(gaps):
            marks = self.after_blanks if block.lines[gap] in blanks else self.after_headers
            marks.append(offset + gap - count)
        return True

    def _add_columns(self, table: ColumnTable) -> bool:
        """As `_add_in_bulk`, for a table that needs no splitting."""
        columns, clock = list(table.columns), self.plan.clock
        try:
            for place, dtype in enumerate(self._dtypes()):
                if dtype in ("f8", "i8"):
                    columns[place] = np.asarray(columns[place], dtype)
                elif dtype != "U1":
                    columns[place] = np.array(as_cells(columns[place]), object)
        except (ValueError, TypeError, OverflowError):
            return False
        has_gaps = clock and clock.dtype == "O" and "" in columns[clock.columns[0]]
        if self.decimal == "," or has_gaps or not table.lines or len(columns) > self.plan.width:
            return False
        if not self._add_parsed(columns, table.lines, False):
            return False
        self.after_blanks += [bisect_left(table.lines, line) for line in table.blank_lines]
        return True

    def _add_parsed(
        self, columns: Sequence[Any], lines: Sequence[int], point_may_group: bool
    ) -> bool:
        """Add arrays of the types in `_dtypes`, unless a number in them is unusable."""
        plan, offset = self.plan, self.lines.count
        values = np.empty((len(lines), len(self._numeric)))
        for channel, column in enumerate(self._numeric):
            values[:, channel] = columns[column]
        clock = [columns[column] for column in plan.clock.columns] if plan.clock else []
        is_absurd = clock and clock[0].dtype == float and not abs(clock[0]).max() < 1e100
        if is_absurd or np.isinf(values).any():
            return False
        self.lines.add(lines)
        self._values.add(values)
        for column, buffer in self.texts.items():
            buffer.add(columns[column], EMPTY)
            if columns[column].dtype == object:
                self._text_dtype = "O"
        if self.times and plan.clock:
            locate = self.locate(plan.clock.columns[-1], offset)
            if clock[0].dtype == object:
                cells = clock[0] if len(clock) == 1 else clock[0] + " " + clock[1]
                texts = ["" if cell == EMPTY else cell.strip() for cell in cells.tolist()]
                self.times.add_cells(texts, locate, point_may_group)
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
        plan, offset = self.plan, self.lines.count
        table = self._without_messages(table)
        if not table.rows:
            return
        table.check_width(plan.width, bool(plan.names))
        self.lines.add(table.lines)
        counts = [len(self._numeric)] * len(table.rows)
        decimal = self.decimal or self._find_decimal(table) or None
        self._values.add(table.numbers(self._numeric, counts, decimal)[0])
        for column, buffer in self.texts.items():
            buffer.add(np.array(table.column(column), object))
        if self.times and plan.clock:
            cells = [
                " ".join(parts)
                for parts in zip(*map(table.column, plan.clock.columns), strict=True)
            ]
            self.times.add_cells(
                cells, self.locate(plan.clock.columns[-1], offset), table.point_may_group
            )
