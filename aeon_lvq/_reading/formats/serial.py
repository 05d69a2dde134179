"""What a serial monitor, or a program's ``print``, puts around a row of numbers."""

import re
from collections.abc import Callable
from functools import partial

from aeon_lvq._reading.report import Notes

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
