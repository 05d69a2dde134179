"""The ``.arff`` format, flat or with one relational attribute for the channels.

aeon's loader keeps the quotes on labels and fails on comments, and SciPy's refuses string
attributes and labels that are not ASCII, so neither can be used.
"""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass

from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import content_lines, file_text
from aeon_lvq._reading.formats.ts import parse_channels
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.sniff.columns import Columns, place_of, places
from aeon_lvq._reading.sniff.keys import named_column, take_ignored, usual_column
from aeon_lvq._reading.sniff.names import LABEL_NAMES
from aeon_lvq._reading.tables.cells import parse_numbers, try_number
from aeon_lvq._reading.tables.table import CellTable
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, from_cases
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, quote_all

_QUOTED = r"""'(?:[^'\\]++|\\.)*+'|"(?:[^"\\]++|\\.)*+\""""
_ATTRIBUTE = re.compile(rf"@attribute\s++({_QUOTED}|[^\s{{]++)\s*+(\{{|\w+)", re.IGNORECASE)
_CELL = re.compile(rf"""\s*+({_QUOTED}|(?!['"])[^,%]*+)\s*+(,|%.*|$)""")
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t"}
_NUMERIC = ("numeric", "real", "integer")


@dataclass
class _Attribute:
    name: str
    kind: str
    # How many attributes a relational one holds.
    length: int = 0
    # The values that a nominal one may take.
    declared: tuple[str, ...] = ()


def _unquote(cell: str) -> str:
    if not cell.startswith(("'", '"')):
        return cell.strip()
    return re.sub(r"\\(.)", lambda match: _ESCAPES.get(match[1], match[1]), cell[1:-1])


def _split(text: str, line: int) -> list[str]:
    if text[0] == "{":
        raise ValueError(f"line {line} is sparse ARFF; save the file in the dense form")
    if not any(mark in text for mark in "'\"%"):
        return text.split(",")
    cells, position = [], 0
    while match := _CELL.match(text, position):
        cells.append(_unquote(match[1]))
        if match[2] != ",":
            return cells
        position = match.end()
    raise ValueError(f"line {line}, column {len(cells) + 1}: the quotes do not match")


def _read_header(content: Iterator[tuple[int, str]]) -> list[_Attribute]:
    attributes: list[_Attribute] = []
    nested = False
    for number, text in content:
        tag = text.split()[0].lower()
        if tag == "@data" and attributes:
            return attributes
        if match := _ATTRIBUTE.match(text):
            if nested:
                attributes[-1].length += 1
            else:
                attributes.append(_Attribute(_unquote(match[1]), match[2].lower()))
                nested = attributes[-1].kind == "relational"
                if match[2] == "{" and (listed := text[match.end() :].rpartition("}")[0].strip()):
                    with suppress(ValueError):
                        attributes[-1].declared = tuple(map(str.strip, _split(listed, number)))
        elif tag == "@end":
            nested = False
        elif tag != "@relation":
            raise ValueError(f"line {number}: expected '@attribute NAME TYPE', not {quote(text)}")
    raise ValueError("the file has no @data line, so it holds no series")


def _choose(
    attributes: list[_Attribute], options: ReadOptions
) -> tuple[int | None, tuple[int, ...]]:
    """The indices of the label's attribute and of the series' attributes."""
    columns = Columns(CellTable(), [each.name for each in attributes])
    take_ignored(columns, options)
    symbolic = [each for each in columns.free if attributes[each.place].kind in ("{", "string")]
    label = named_column(columns, "label_column", options.label_column)
    label = label or usual_column(columns, "label_column", LABEL_NAMES, options)
    columns.take([label := label or next(reversed(symbolic), None)])
    kinds = [attributes[column.place].kind for column in columns.free]
    if not kinds:
        raise ValueError("no attribute is left for the series")
    for column, kind in zip(columns.free, kinds, strict=True):
        if kind not in _NUMERIC and kinds != ["relational"]:
            raise ValueError(
                f"{column} does not fit: a series is numeric attributes or a single relational "
                "one; name the others in "
                + advice(ignore_columns=...)
                + " or "
                + advice(label_column=...)
            )
    return place_of(label), places(columns.free)


def _check_declared(
    cases: list[RawRecording], labels: list[str], declared: tuple[str, ...], notes: Notes
) -> None:
    numbers = set(map(try_number, declared)) - {None}
    for label in dict.fromkeys(labels):
        if declared and label not in (*declared, "?", "") and try_number(label) not in numbers:
            notes.warn(
                f"the label {quote(label)} of {cases[labels.index(label)].location} is not among "
                f"those declared ({quote_all(declared)}), and becomes a class; correct one of them"
            )


def read_arff(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    options = request.options
    content = content_lines(file_text(file, options, notes).split("\n"), "%")
    attributes = _read_header(content)
    label, values = _choose(attributes, options)
    first = attributes[values[0]]
    series, labels, numbers = [], [], []
    for number, text in content:
        cells = _split(text, number)
        if len(cells) == len(attributes) + 1 and not cells[-1]:
            cells.pop()
        if len(cells) != len(attributes):
            raise ValueError(
                f"line {number} has {len(cells)} values, but the header declares {len(attributes)}"
            )
        if first.kind == "relational":
            channels = [row.split(",") for row in cells[values[0]].strip().split("\n")]
            x = parse_channels(channels, number)
            if x.shape[1] != first.length:
                raise ValueError(
                    f"line {number} has {x.shape[1]} values a channel, but the header "
                    f"declares {first.length}"
                )
        else:

            def locate(index: int, line: int = number) -> str:
                return f"line {line}, column {values[index] + 1}"

            x = parse_numbers([cells[column] for column in values], locate)[None]
        series.append(x)
        numbers.append(number)
        if label is not None:
            labels.append(cells[label].strip())
    cases = from_cases(series, None if label is None else labels, numbers)
    if label is not None and options.label_column != "none":
        _check_declared(cases, labels, attributes[label].declared, notes)
    return cases
