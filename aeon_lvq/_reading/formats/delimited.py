"""Delimited text, with whatever a serial monitor or ``print`` puts around its rows.

The text is split a block at a time, so that a long file need not fit in memory.
"""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property, partial

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import file_blocks, whole_text
from aeon_lvq._reading.options import ReadOptions
from aeon_lvq._reading.tables.source import NAMED_SEPARATORS, TextBlock, find_separator
from aeon_lvq._reading.tables.table import SAMPLE_ROWS, CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._utils.messages import advice

# Excel names the separator in a first line such as "sep=;".
_DECLARED = re.compile(r'\A"?sep=([^"\n])"?[,;\t ]*$', re.IGNORECASE | re.MULTILINE)
_HEAD_LINES = SAMPLE_ROWS + 40

Cleaner = Callable[[str], str]
# The Arduino IDE can put the time of arrival before each line.
_ARRIVAL_TIME = re.compile(r"^\d\d:\d\d:\d\d[.:]\d{3} ?-> ?", re.MULTILINE)
_BRACKETS = re.compile(r"^[ \t]*[\[(][ \t]*([^\[\]()\n]*?)[ \t]*[\])],?[ \t]*$", re.MULTILINE)
_TERMINATOR = re.compile(r";[ \t]*$", re.MULTILINE)
_EMPTY_CELL = re.compile(r'^""$', re.MULTILINE)
_NUMBER = r"[-+]?(?:\d+\.?\d*(?:[eE][-+]?\d+)?|\.\d+|nan)"
_GAP = r"[ \t,;|]"
_PAIR = re.compile(rf"([^\W\d][\w .]{{0,40}}?)[ \t]*[:=][ \t]*({_NUMBER})(?:{_GAP}+|$)")


def _named_values(line: str) -> list[tuple[str, str]]:
    """The pairs in a line such as ``x:0.5, y:1``, as for the Arduino plotter; else none."""
    line = line.strip().removeprefix(">")
    pairs, position = [], 0
    while match := _PAIR.match(line, position):
        pairs.append((match[1], match[2]))
        position = match.end()
    return pairs if position == len(line) else []


def _values_alone(names: list[str], text: str) -> str:
    def convert(line: str) -> str:
        pairs = dict(_named_values(line))
        if pairs.keys() == set(names):
            return ",".join(pairs[name] for name in names)
        return line.strip() and "# " + re.sub('[,"]', " ", line)

    return "\n".join(map(convert, text.split("\n")))


def _without_terminators(text: str) -> str:
    text = text.replace(";\n", "\n")
    return _TERMINATOR.sub("", text) if ";" in text else text


def _with_missing_marked(text: str) -> str:
    """In a single column, pandas quotes an empty cell, to tell it from a blank line."""
    return _EMPTY_CELL.sub("NaN", text) if '""' in text else text


def _find_cleaners(
    sample: str, keeps_semicolons: bool, notes: Notes
) -> tuple[list[Cleaner], list[str] | None]:
    """The cleaners that leave only the cells of each line, and the columns' names.

    There are names only if the lines are pairs such as ``x:0.5, y:1``.
    """
    steps: list[Cleaner] = []

    def lines() -> list[str]:
        text = sample
        for step in steps:
            text = step(text)
        return [line for line in text.split("\n") if line.strip()]

    def most(test: Callable[[str], object]) -> bool:
        found = lines()
        return 2 * sum(bool(test(line)) for line in found) > len(found)

    if most(_ARRIVAL_TIME.match):
        steps.append(partial(_ARRIVAL_TIME.sub, ""))
        notes.guess(
            "the serial monitor's times of arrival are no clock, and are left out",
            advice(rate=...),
            sure=True,
        )
    if most(_BRACKETS.match):
        steps.append(partial(_BRACKETS.sub, r"\1"))
    if most(_named_values):
        layouts = [tuple(name for name, _ in _named_values(line)) for line in lines()]
        names = list(max((each for each in layouts if each), key=layouts.count))
        if len(set(names)) == len(names) and 2 * layouts.count(tuple(names)) > len(layouts):
            return [*steps, partial(_values_alone, names)], names
    if not keeps_semicolons and most(
        lambda line: line.count(";") == 1 and _TERMINATOR.search(line)
    ):
        steps.append(_without_terminators)
    return steps, None


@dataclass(frozen=True)
class Dialect:
    """How to split lines into cells. The cleaners are applied first, in order."""

    separator: str
    cleaners: list[Cleaner] = field(default_factory=list)
    # The columns' names, where they do not stand in a header.
    names: list[str] | None = None


def find_dialect(text: str, options: ReadOptions, notes: Notes) -> Dialect:
    separator = NAMED_SEPARATORS.get(options.separator or "", options.separator)
    steps: list[Cleaner] = []
    if declared := _DECLARED.match(text):
        separator = separator or declared[1]
        steps.append(lambda block: _DECLARED.sub("", block))
    sample = "\n".join(line[:2000] for line in _DECLARED.sub("", text).split("\n", 200)[:200])
    more, names = _find_cleaners(sample, separator == ";" or options.decimal == ",", notes)
    for step in more:
        sample = step(sample)
    separator = "," if names else separator or find_separator(sample.split("\n"))
    if separator not in sample:
        more.append(_with_missing_marked)
    return Dialect(separator, steps + more, names)


@dataclass(frozen=True)
class DelimitedSource:
    """A table in text, which is read again from its start for each pass."""

    # Gives the text from its start, in pieces that end with a line.
    text: Callable[[], Iterator[str]]
    dialect: Dialect

    def _cleaned(self) -> Iterator[str]:
        for text in self.text():
            for step in self.dialect.cleaners:
                text = step(text)
            yield text

    def _table(self, lines: list[str], is_whole: bool) -> CellTable:
        table = TextBlock(lines, 1, self.dialect.separator).table()
        table.names, table.is_whole = self.dialect.names, is_whole
        return table

    def head(self) -> CellTable:
        blocks = self._cleaned()
        lines = next(blocks).split("\n")
        count = filled = quotes = 0
        # The head must not end within a cell of several lines.
        while count < len(lines) and (filled < _HEAD_LINES or quotes % 2):
            filled, quotes = filled + bool(lines[count]), quotes + lines[count].count('"')
            count += 1
        return self._table(lines[:count], count >= len(lines) and not any(blocks))

    def whole(self) -> CellTable:
        return self._whole.whole()

    @cached_property
    def _whole(self) -> CellTable:
        return self._table(whole_text(self._cleaned()).split("\n"), is_whole=True)

    def parts(self) -> Iterator[TextBlock]:
        first_line = 1
        for text in self._cleaned():
            lines = text.split("\n")
            is_open = bool(lines[-1])
            if not is_open:
                lines.pop()
            yield TextBlock(lines, first_line, self.dialect.separator, is_open)
            first_line += len(lines)


def open_delimited(
    file: File, options: ReadOptions, notes: Notes, dialect: Dialect | None = None
) -> DelimitedSource:
    text = partial(file_blocks, file, options, notes)
    return DelimitedSource(text, dialect or find_dialect(next(text()), options, notes))
