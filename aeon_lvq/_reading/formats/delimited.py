"""Tables as text, which are split a block at a time so that a long one need not fit in memory."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial

from aeon_lvq._reading.files.text import whole_text
from aeon_lvq._reading.tables.orientation import SAMPLE_ROWS
from aeon_lvq._reading.tables.source import NAMED_SEPARATORS, Block, find_separator
from aeon_lvq._recordings.options import Options
from aeon_lvq._recordings.report import Notes
from aeon_lvq._recordings.tables.table import Table

# Excel's way of naming the separator.
_DECLARED = re.compile(r'\A"?sep=([^"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_HEAD_LINES = SAMPLE_ROWS + 40

Tidy = Callable[[str], str]
# The Arduino IDE's time of arrival.
STAMP = re.compile(r"^\d\d:\d\d:\d\d[.:]\d{3} ?-> ?", re.MULTILINE)
BRACKETS = re.compile(r"^[ \t]*[\[(][ \t]*([^\[\]()\n]*?)[ \t]*[\])],?[ \t]*$", re.MULTILINE)
TERMINATOR = re.compile(r";[ \t]*$", re.MULTILINE)
_NUMBER = r"[-+]?(?:\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+|nan)"
_GAP = r"[ \t,;|]"
_PAIR = re.compile(rf"([^\W\d][\w .]{{0,40}}?)[ \t]*[:=][ \t]*({_NUMBER})(?:{_GAP}+|$)")


def named_values(line: str) -> list[tuple[str, str]]:
    """The pairs of a line such as ``x:0.5, y:1``, as the Arduino plotter takes; else none."""
    line = line.strip().removeprefix(">")
    pairs, position = [], 0
    while match := _PAIR.match(line, position):
        pairs.append((match[1], match[2]))
        position = match.end()
    return pairs if position == len(line) else []


def _values_alone(names: list[str], text: str) -> str:
    def convert(line: str) -> str:
        pairs = dict(named_values(line))
        if pairs.keys() == set(names):
            return ",".join(pairs[name] for name in names)
        return line.strip() and "# " + re.sub('[,"]', " ", line)

    return "\n".join(map(convert, text.split("\n")))


def _without_terminators(text: str) -> str:
    text = text.replace(";\n", "\n")
    return TERMINATOR.sub("", text) if ";" in text else text


def find_tidying(
    sample: str, keeps_semicolons: bool, notes: Notes
) -> tuple[list[Tidy], list[str] | None]:
    """The steps that leave only the cells of each line, and the names that the lines gave them."""
    steps: list[Tidy] = []

    def lines() -> list[str]:
        text = sample
        for step in steps:
            text = step(text)
        return [line for line in text.split("\n") if line.strip()]

    def most(test: Callable[[str], object]) -> bool:
        found = lines()
        return 2 * sum(bool(test(line)) for line in found) > len(found)

    if most(STAMP.match):
        steps.append(partial(STAMP.sub, ""))
        notes.guess("the serial monitor's times of arrival are no clock, and are left out", "rate")
    if most(BRACKETS.match):
        steps.append(partial(BRACKETS.sub, r"\1"))
    if most(named_values):
        layouts = [tuple(name for name, _ in named_values(line)) for line in lines()]
        names = list(max((each for each in layouts if each), key=layouts.count))
        if len(set(names)) == len(names) and 2 * layouts.count(tuple(names)) > len(layouts):
            return [*steps, partial(_values_alone, names)], names
    if not keeps_semicolons and most(lambda line: line.count(";") == 1 and TERMINATOR.search(line)):
        steps.append(_without_terminators)
    return steps, None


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
