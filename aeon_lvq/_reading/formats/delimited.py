"""Tables as text, which are split a block at a time so that a long one need not fit in memory."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from aeon_lvq._reading.formats.serial import Tidy, find_tidying
from aeon_lvq._reading.options import Options
from aeon_lvq._reading.orientation import SAMPLE_ROWS
from aeon_lvq._reading.report import Notes
from aeon_lvq._reading.tables.splitting import NAMED_SEPARATORS, Block, find_separator
from aeon_lvq._reading.tables.table import Table
from aeon_lvq._reading.text import whole_text

# Excel's way of naming the separator.
_DECLARED = re.compile(r'\A"?sep=([^"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_HEAD_LINES = SAMPLE_ROWS + 40


@dataclass(frozen=True)
class Dialect:
    separator: str
    tidying: list[Tidy] = field(default_factory=list)
    # The columns' names, where they do not stand in a header.
    names: list[str] | None = None


def find_dialect(text: str, options: Options, notes: Notes) -> Dialect:
    separator = NAMED_SEPARATORS.get(options.separator or "", options.separator)
    steps: list[Tidy] = []
    if declared := _DECLARED.match(text):
        separator = separator or declared[1]
        steps.append(lambda block: _DECLARED.sub("", block))
    sample = "\n".join(line[:2000] for line in _DECLARED.sub("", text).split("\n", 200)[:200])
    more, names = find_tidying(sample, separator == ";" or options.decimal == ",", notes)
    for step in more:
        sample = step(sample)
    separator = "," if names else separator or find_separator(sample.split("\n"))
    return Dialect(separator, steps + more, names)


@dataclass(frozen=True)
class TextTable:
    # Gives the text from its start, in pieces that end with a line.
    text: Callable[[], Iterator[str]]
    dialect: Dialect

    def _tidied(self) -> Iterator[str]:
        for text in self.text():
            for step in self.dialect.tidying:
                text = step(text)
            yield text

    def _table(self, lines: list[str], is_whole: bool) -> Table:
        table = Block(lines, 1, self.dialect.separator).table()
        table.names, table.is_whole = self.dialect.names, is_whole
        return table

    def head(self) -> Table:
        blocks = self._tidied()
        lines = next(blocks).split("\n")
        count = filled = quotes = 0
        # The head must not end within a cell of several lines.
        while count < len(lines) and (filled < _HEAD_LINES or quotes % 2):
            filled, quotes = filled + bool(lines[count]), quotes + lines[count].count('"')
            count += 1
        return self._table(lines[:count], count >= len(lines) and not any(blocks))

    def whole(self) -> Table:
        return self._table(whole_text(self._tidied()).split("\n"), is_whole=True)

    def parts(self) -> Iterator[Block]:
        first_line = 1
        for text in self._tidied():
            lines = text.split("\n")
            is_open = bool(lines[-1])
            if not is_open:
                lines.pop()
            yield Block(lines, first_line, self.dialect.separator, is_open)
            first_line += len(lines)
