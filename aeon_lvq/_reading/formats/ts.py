"""The ``.ts`` format.

aeon's loader changes the case of labels, drops minus signs in time-stamped files and fails on a
byte-order mark, so it cannot be used.
"""

import re
from itertools import pairwise
from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.files.file import File
from aeon_lvq._reading.files.text import content_lines, file_text
from aeon_lvq._reading.options import ReadOptions, ReadRequest
from aeon_lvq._reading.tables.cells import Locator, parse_numbers
from aeon_lvq._reading.tables.timestamps import DAY_OR_MONTH, parse_timestamps
from aeon_lvq._recordings.notes import Notes
from aeon_lvq._recordings.recording import RawRecording, from_cases
from aeon_lvq._utils.messages import advice
from aeon_lvq._utils.text import quote, quote_all

_PAIR = re.compile(r"\(([^(),]*),([^(),]*)\)")


def parse_channels(channels: list[list[str]], line: int) -> Array:
    length = len(channels[0])
    for number, cells in enumerate(channels):
        if len(cells) != length:
            raise ValueError(
                f"line {line}: channel {number} has {len(cells)} values, but channel 0 has "
                f"{length}; the channels of a case must have one length"
            )

    def locate(index: int) -> str:
        channel = f", channel {index // length}" if len(channels) > 1 else ""
        return f"line {line}{channel}, column {index % length + 1}"

    values = parse_numbers([cell for cells in channels for cell in cells], locate)
    return np.reshape(values, (len(channels), length))


def _flag(tags: dict[str, list[str]], name: str) -> bool | None:
    if name.lower() not in tags:
        return None
    word = "".join(tags[name.lower()][:1]).lower()
    if word not in ("true", "false"):
        raise ValueError(f"@{name} must be followed by true or false, not {quote(word)}")
    return word == "true"


def _split_fields(text: str) -> list[str]:
    """Split at the colons that are not inside a time stamp's brackets."""
    fields: list[list[str]] = []
    depth = 0
    for piece in text.split(":"):
        if depth <= 0:
            fields.append([])
        fields[-1].append(piece)
        depth += piece.count("(") - piece.count(")")
    return [":".join(pieces) for pieces in fields]


def _time_order(interpretations: list[list[Any]], locate: Locator) -> list[int]:
    try:
        order, *others = (
            sorted(range(len(keys)), key=keys.__getitem__) for keys in interpretations
        )
    except TypeError:
        raise ValueError(f"{locate(0)}: only some times have a time zone; give all one") from None
    if any(other != order for other in others):
        raise ValueError(f"{locate(0)}: {DAY_OR_MONTH}")
    for before, after in pairwise(order):
        if interpretations[0][before] == interpretations[0][after]:
            raise ValueError(
                f"{locate(after)} repeats the time of {locate(before)} in the same series; remove "
                "one"
            )
    return order


def _stamped_channels(fields: list[str], line: int, options: ReadOptions) -> list[list[str]]:
    channels, stamps = [], []
    for field in fields:
        pairs = _PAIR.findall(field)
        if not pairs or _PAIR.sub("", field).strip(", \t"):
            raise ValueError(f"line {line}: {quote(field)} is not a list of (time,value) pairs")

        def locate(index: int) -> str:
            return f"line {line}, pair {index + 1}"

        times = [time.strip() for time, _ in pairs]
        interpretations = list(parse_timestamps(times, locate, ".", options.time_format).values())
        order = _time_order(interpretations, locate)
        channels.append([pairs[index][1] for index in order])
        stamps.append([interpretations[0][index] for index in order])
    if any(times != stamps[0] for times in stamps):
        raise ValueError(f"line {line}: the channels have different time stamps; align them")
    return channels


def _check_declared_shape(cases: list[RawRecording], tags: dict[str, list[str]]) -> None:
    """Catch a line that was cut short, or a label that the header does not announce."""
    declared = [
        (0, "channels", ["1"] if _flag(tags, "univariate") else tags.get("dimensions")),
        (1, "time points", tags.get("serieslength") if _flag(tags, "equalLength") else None),
    ]
    for axis, what, words in declared:
        for case in cases:
            size = case.values.shape[axis]
            if words and str(size) != words[0]:
                raise ValueError(
                    f"{case.location} has {size} {what}, but the header declares "
                    f"{quote(words[0])}; correct one of them"
                )


def read_ts(file: File, request: ReadRequest, notes: Notes) -> list[RawRecording]:
    options = request.options
    content = content_lines(file_text(file, options, notes).split("\n"), "#%")
    tags: dict[str, list[str]] = {}
    for number, text in content:
        if text[0] != "@":
            raise ValueError(
                f"line {number} comes before @data but is no @tag or #comment; "
                "a .ts file starts with a header, such as '@classLabel true a b' and '@data'"
            )
        tag, *words = text.split()
        if tag.lower() == "@data":
            break
        tags[tag[1:].lower()] = words
    flags = [_flag(tags, "classLabel"), _flag(tags, "targetLabel")]
    if flags == [None, None]:
        raise ValueError("the header lacks '@classLabel true ...' or '@classLabel false'; add it")
    if flags[1] and not flags[0] and options.label_column != "none":
        notes.warn(
            "@targetLabel marks a regression problem, and each target becomes a class of its "
            "own; pass " + advice(label_column="none") + " to read the series alone"
        )
    stamped = _flag(tags, "timeStamps")
    classes = tags["classlabel"][1:] if flags[0] else []
    # The archives' headers and cases do not always agree on letter case.
    known = {word.casefold() for word in classes}

    series, labels, numbers = [], [], []
    for number, text in content:
        fields = _split_fields(text) if stamped else text.split(":")
        if any(flags):
            if len(fields) < 2:
                raise ValueError(f"line {number} has no ':label' at its end; is it cut short?")
            labels.append(label := fields.pop().strip())
            if known and label != "?" and not known.issuperset(label.casefold().split()):
                raise ValueError(
                    f"line {number}: the label {quote(label)} is not among those after "
                    f"@classLabel ({quote_all(classes)}); correct one of them"
                )
        if stamped:
            channels = _stamped_channels(fields, number, options)
        else:
            channels = [field.split(",") for field in fields]
        series.append(parse_channels(channels, number))
        numbers.append(number)
    cases = from_cases(series, labels if any(flags) else None, numbers)
    _check_declared_shape(cases, tags)
    return cases
