"""The options that every command has for reading a data file."""

import functools
import re
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from aeon_lvq._reading.read import Dataset

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)

# The arguments of read_dataset.
_OPTIONS: dict[str, dict[str, Any]] = {
    "label_column": {
        "metavar": "COLUMN",
        "help": "The labels: a name, a position from 1, 'first', 'last' or 'none'.",
    },
    "id_column": {
        "metavar": "COLUMN",
        "help": "Says which series a row belongs to; 'none' if the file is one series.",
    },
    "time_column": {
        "metavar": "COLUMN",
        "help": "Orders the rows of a series; 'none' keeps the file's order.",
    },
    "ignore_columns": {"metavar": "COLUMNS", "help": "Columns to leave out, separated by commas."},
    "layout": {
        "type": click.Choice(["wide", "long"]),
        "help": "Whether a row is a series or a time point.",
    },
    "header": {"default": None, "help": "Whether the table starts with column names."},
    "separator": {"metavar": "CHAR", "help": "One character, 'tab' or 'space'."},
    "decimal": {"type": click.Choice([".", ","]), "help": "The decimal mark."},
    "encoding": {"metavar": "NAME", "help": "The code page of a text file, such as cp1251."},
    "time_format": {"metavar": "FORMAT", "help": "Of time stamps, such as '%d/%m/%Y %H:%M'."},
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
    "missing": {
        "type": click.Choice(["interpolate", "error"]),
        "default": "interpolate",
        "help": "Fill the gaps inside a series (the default), or refuse them.",
    },
}

_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
# Quoted pieces of the file are matched only to leave them alone. An option that is also a plain
# word counts where the sentence is about the option.
_MENTION = re.compile(
    rf"\b(?P<set>{'|'.join(_OPTIONS)})=(?P<value>True|False|{_QUOTED})"
    rf"|(?<!\w)(?:{_QUOTED})"
    r"|\b(?P<named>(?:label|id|time)_column|ignore_columns"
    r"|(?<=the right )(?:encoding|separator)|(?<=one as )sheet|^encoding|^separator)\b"
)


def _flag(name: str) -> str:
    return f"--{name.replace('_', '-')}"


def _as_flag(match: re.Match[str]) -> str:
    if not match["set"]:
        return _flag(match["named"]) if match["named"] else match[0]
    value = match["value"]
    if value in ("True", "False"):
        return _flag(match["set"] if value == "True" else f"no_{match['set']}")
    return f"{_flag(match['set'])} {value[1:-1] if value[1:-1].isalnum() else value}"


def _with_flags(message: object, path: Path) -> str:
    prefix = f"{path}: " if str(message).startswith(f"{path}: ") else ""
    return prefix + _MENTION.sub(_as_flag, str(message).removeprefix(prefix))


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options, as one argument ``reading`` to hand to `read_file`."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> None:
        reading = {name: options.pop(name) for name in _OPTIONS}
        command(*arguments, reading=reading, **options)

    decorated: Callable[..., None] = gathered
    for name, settings in reversed(_OPTIONS.items()):
        flag = "--header/--no-header" if name == "header" else _flag(name)
        decorated = click.option(flag, **settings)(decorated)
    return decorated


def read_file(path: Path, reading: dict[str, Any]) -> "Dataset":
    """The file's ``X``, ``y`` and ``ids``. Errors and warnings name flags, not arguments."""
    from aeon_lvq._reading.options import Options
    from aeon_lvq._reading.read import read_with_ids

    try:
        dataset, notes = read_with_ids(path, Options(**reading))
    except ValueError as error:
        raise ValueError(_with_flags(error, path)) from None
    for note in notes:
        warnings.warn(_with_flags(note, path), stacklevel=2)
    return dataset
