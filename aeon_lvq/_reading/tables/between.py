"""The lines of a log that are no rows: repeated headers, messages, and rows torn at its ends."""

import re
from collections.abc import Iterable
from functools import cached_property

from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.tables.bulk import count_cells
from aeon_lvq._reading.tables.numbers import is_number, is_text
from aeon_lvq._reading.tables.plan import Plan
from aeon_lvq._reading.tables.splitting import Block
from aeon_lvq._utils.text import quote

# A spreadsheet's errors, such as #DIV/0!, are cells.
_COMMENT = re.compile(r"\s*(//|#(?![A-Z/0]+[!?]|N/A))")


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
