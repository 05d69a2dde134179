"""Reading the rows of a long table into columns, a block at a time."""

import re
from bisect import bisect_left
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import compress

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.limits import reserve
from aeon_lvq._reading.tables.long_fast_path import EMPTY, WORD, count_cells, parse_lines
from aeon_lvq._reading.tables.source import Block, Source
from aeon_lvq._recordings.options import Options
from aeon_lvq._recordings.report import NoData, Notes
from aeon_lvq._recordings.schema import Plan
from aeon_lvq._recordings.tables.buffers import Lines, Store, Ticks, Words
from aeon_lvq._recordings.tables.cells import Place, find_decimal, is_number, is_text
from aeon_lvq._recordings.tables.header import check_width
from aeon_lvq._recordings.tables.table import Table
from aeon_lvq._utils.text import quote

# A spreadsheet's errors, such as #DIV/0!, are cells.
_COMMENT = re.compile(r"\s*(//|#(?![A-Z/0]+[!?]|N/A))")


class OtherShape(ValueError):
    """The file does not start as the one that the plan was made for."""


def _letters(cells: Iterable[str]) -> str:
    return re.sub(r"\W+", "", "".join(cells)).casefold()


class BetweenRows:
    def __init__(self, plan: Plan, notes: Notes) -> None:
        self._plan, self._notes, self._has_warned = plan, notes, False

    @cached_property
    def _headings(self) -> set[str]:
        return {_letters(line) for line in self._plan.written_heading or ()} - {""}

    def holds(self, line: int, row: list[str]) -> bool:
        """Whether the line is a repeated header, a comment or a program's message."""
        plan = self._plan
        starts_with_text = 0 in (*plan.ids, *plan.texts, plan.label)
        is_full = len(row) == plan.columns.width
        is_comment = bool(_COMMENT.match(row[0]))
        if is_full and is_number(row[plan.channels[0]]) and (starts_with_text or not is_comment):
            return False
        if _letters(row) in self._headings:
            return True
        if is_comment:
            is_message = not (starts_with_text and is_full)
        elif plan.is_keyed or is_full or row[0].lstrip()[:1].isdigit() or not is_text(row[0]):
            is_message = False
        else:
            is_message = len(row) == 1 or not (starts_with_text or all(map(is_number, row[1:])))
        if is_message and not self._has_warned:
            self._has_warned = True
            effect = "" if plan.is_keyed else ", and divide recordings unless id_column='none'"
            self._notes.warn(
                f"line {line} ({quote(' '.join(row))}) is not a row of values; such lines are "
                f"left out{effect}"
            )
        return is_message

    def without_torn_start(self, block: Block) -> Block:
        """A capture may begin in the middle of a line."""
        if self._plan.columns.names or len(block.lines) < 3 or not self._is_torn(block, 0, 1):
            return block
        return block._replace(lines=block.lines[1:], first_line=block.first_line + 1)

    def without_torn_end(self, block: Block) -> Block:
        """A logger may lose its power in the middle of a line."""
        last = len(block.lines) - 1
        if block.is_open and last > 0 and self._is_torn(block, last, last - 1):
            return block._replace(lines=block.lines[:-1])
        return block

    def _is_torn(self, block: Block, index: int, neighbour: int) -> bool:
        text, separator = block.lines[index], block.separator
        if self._plan.is_keyed or not any(map(str.isdigit, text)):
            return False
        usual = min(count_cells(block.lines[neighbour], separator), self._plan.columns.width)
        # The tear may also fall just after a minus sign.
        is_signed = text.endswith("-") and self._plan.columns.width - 1 in self._plan.channels
        if count_cells(text, separator) >= usual and not is_signed:
            return False
        self._notes.warn(f"line {block.first_line + index} is cut short, and is left out")
        return True


class Points:
    """A long table's columns, and the lines between its rows."""

    def __init__(self, plan: Plan, options: Options, notes: Notes) -> None:
        self.plan, self.decimal = plan, options.decimal
        self._values, self.lines = Store(), Lines()
        worded = [*plan.ids, *plan.texts, *([] if plan.label is None else [plan.label])]
        self.words = {column: Words() for column in worded}
        self.ticks = plan.clock and Ticks(options, keeps_origin=plan.clock.dtype == "i8")
        # The row below each blank line, and below each repeated header or message.
        self.after_blanks: list[int] = []
        self.after_headers: list[int] = []
        self._word_type = WORD
        self._between = BetweenRows(plan, notes)

    @property
    def values(self) -> Array:
        """A row for each time point."""
        return self._values.array().reshape(-1, len(self.plan.channels))

    def place(self, column: int, offset: int = 0) -> Place:
        return lambda row: f"line {self.lines[offset + row]}, column {column + 1}"

    def read(self, source: Source) -> None:
        is_borrowed = self.plan.written_heading is not None
        for number, part in enumerate(source.parts()):
            if isinstance(part, Table):
                self._add_table(self._below_heading(part))
                continue
            block = self._between.without_torn_end(part if number else self._first_block(part))
            if block.lines and not self._add_in_bulk(block):
                if is_borrowed and not (number or self.plan.columns.names):
                    raise OtherShape
                self._add_table(block.table())
            reserve(16 * self.lines.count * len(self.plan.channels))
        if not self.lines.count:
            raise NoData("the file has a header but no series")

    def _below_heading(self, table: Table) -> Table:
        count = bisect_left(table.lines, self.plan.start)
        above = zip(table.rows[:count], table.lines, strict=False)
        self.plan.written_heading = ["".join(row) for row, n in above if n in self.plan.heading]
        return replace(table, rows=table.rows[count:], lines=table.lines[count:])

    def _first_block(self, block: Block) -> Block:
        plan, lines, start = self.plan, block.lines, self.plan.start
        heading = [lines[line - 1] for line in plan.heading if line <= len(lines)]
        if plan.written_heading is None:
            plan.written_heading = heading
        elif heading != plan.written_heading or (start > 1 and not heading):
            raise OtherShape
        return self._between.without_torn_start(
            block._replace(lines=lines[start - 1 :], first_line=start)
        )

    def _dtypes(self) -> list[str]:
        plan = self.plan
        dtypes = dict.fromkeys(plan.channels, "f8") | dict.fromkeys(self.words, self._word_type)
        if plan.clock:
            dtypes |= dict.fromkeys(plan.clock.columns, plan.clock.dtype)
        return [dtypes.get(column, "U1") for column in range(plan.columns.width)]

    def _find_decimal(self, table: Table) -> str:
        cells = [row[c] for row in table.rows for c in self.plan.channels if c < len(row)]
        with suppress(ValueError):
            mark = find_decimal(cells, str, table.point_may_group)
            if any(mark in cell for cell in cells):
                self.decimal = mark
        return self.decimal or ""

    def _add_in_bulk(self, block: Block) -> bool:
        plan, lines, separator = self.plan, block.lines, block.separator
        numbers: Sequence[int] = range(block.first_line, block.first_line + len(lines))
        blanks = {"", *(separator * (plan.columns.width - extra) for extra in (0, 1))}
        between = blanks.union(plan.written_heading or ())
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
        values = np.empty((len(lines), len(plan.channels)))
        for channel, column in enumerate(plan.channels):
            values[:, channel] = columns[column]
        clock = [columns[column] for column in plan.clock.columns] if plan.clock else []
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
        for column, words in self.words.items():
            words.add(columns[column], EMPTY)
            if columns[column].dtype == object:
                self._word_type = "O"
        if self.ticks and plan.clock:
            place = self.place(plan.clock.columns[-1], offset)
            if clock[0].dtype == object:
                cells = clock[0] if len(clock) == 1 else clock[0] + " " + clock[1]
                texts = ["" if cell == EMPTY else cell.strip() for cell in cells.tolist()]
                self.ticks.add_cells(texts, place, separator == ";")
            else:
                self.ticks.add_numbers(clock[0], place)
        return True

    def _bulk_decimal(self, block: Block, lines: list[str]) -> str:
        """The decimal mark, or nothing if the first lines do not settle it."""
        doubtful = ".," if block.separator == ";" else ","
        text = "".join(lines)
        if not any(mark in text for mark in doubtful):
            return "."
        with suppress(ValueError):
            return self._find_decimal(block._replace(lines=lines[:5]).table())
        return ""

    def _without_messages(self, table: Table) -> Table:
        kept, offset = Table(point_may_group=table.point_may_group), self.lines.count
        for line, row in zip(table.lines, table.rows, strict=True):
            if self._between.holds(line, row):
                self.after_headers.append(offset + len(kept.rows))
            else:
                kept.add(line, row)
        self.after_blanks += [offset + bisect_left(kept.lines, line) for line in table.blank_lines]
        return kept

    def _add_table(self, table: Table) -> None:
        plan, offset = self.plan, self.lines.count
        table = self._without_messages(table)
        if not table.rows:
            return
        check_width(table, plan.columns.width, bool(plan.columns.names))
        self.lines.add(table.lines)
        counts = [len(plan.channels)] * len(table.rows)
        decimal = self.decimal or self._find_decimal(table) or None
        self._values.add(table.numbers(plan.channels, counts, decimal)[0])
        for column, words in self.words.items():
            words.add(np.array(table.column(column), object))
        if self.ticks and plan.clock:
            cells = [
                " ".join(parts)
                for parts in zip(*map(table.column, plan.clock.columns), strict=True)
            ]
            self.ticks.add_cells(
                cells, self.place(plan.clock.columns[-1], offset), table.point_may_group
            )
