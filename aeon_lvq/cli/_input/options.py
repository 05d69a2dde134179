"""The options that several commands share."""

import functools
from collections.abc import Callable
from pathlib import Path
from typing import Any

import click

from aeon_lvq.cli._input.amounts import as_bytes, as_count
from aeon_lvq.cli._output.help import QuietRange, under

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
INPUT_PATH = click.Path(exists=True, path_type=Path)
# The keys of the table of boards, which help must not wait for.
BOARD = click.Choice(["uno", "nano33", "pico", "esp32"])
# The arguments of read_dataset.
_OPTIONS: dict[str, dict[str, Any]] = {
    "channels": {
        **under("Reading: channels, rate and windows"),
        "metavar": "NAMES",
        "help": "The channels to use, in order, such as x,y,z.",
    },
    "rate": {
        "metavar": "HZ",
        "type": float,
        "help": "Resample to this rate. For a model that has one: the rate of data with no clock.",
    },
    "cut": {"metavar": "POINTS", "type": int, "help": "Cut recordings into windows this long."},
    "hop": {
        "metavar": "POINTS",
        "type": int,
        "help": "The points from one window's start to the next.",
    },
    "path_pattern": {
        **under("Reading: labels and groups"),
        "metavar": "PATTERN",
        "help": "What each path means, such as '{group}/{label}_{}.csv'; also takes {sensor}.",
    },
    "label_pattern": {
        "metavar": "REGEX",
        "help": "Finds the label in a file's name, such as '^(\\d)_'.",
    },
    "label_column": {
        "metavar": "COLUMN",
        "help": "The labels: a name, a position from 1, 'first', 'last' or 'none'.",
    },
    "group_column": {
        "metavar": "COLUMN",
        "help": "The person, animal, machine or day of each row; 'none' guesses no groups.",
    },
    "id_column": {
        **under("Reading: tables and clocks"),
        "metavar": "COLUMNS",
        "help": "Says which series a row belongs to; 'none' if the file is one series.",
    },
    "channel_column": {
        "metavar": "COLUMN",
        "help": "In a melted table, says which channel a row holds; 'none' guesses none.",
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
    "time_format": {
        "metavar": "FORMAT",
        "help": "The format of time stamps, such as '%d/%m/%Y %H:%M'.",
    },
    "time_unit": {
        "type": click.Choice(["s", "ms", "us", "ns", "min", "h", "d"]),
        "help": "What a clock of plain numbers counts.",
    },
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
    "missing": {
        "type": click.Choice(["interpolate", "error"]),
        "default": "interpolate",
        "help": "Fill the gaps inside a series (the default), or refuse them.",
    },
}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options of ``read_dataset``, gathered in one argument ``reading``."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> None:
        reading = {name: options.pop(name) for name in _OPTIONS}
        command(*arguments, reading=reading, **options)

    decorated: Callable[..., None] = gathered
    for name, settings in reversed(_OPTIONS.items()):
        flag = "--header/--no-header" if name == "header" else f"--{name.replace('_', '-')}"
        decorated = click.option(flag, **settings)(decorated)
    return decorated


def budget_options(command: Callable[..., None]) -> Callable[..., None]:
    size = click.option(
        "--max-bytes",
        **under("Size and speed on a device"),
        metavar="SIZE",
        callback=as_bytes,
        help="The most that the model's tables may take, such as 16k (16,000) or 16KiB.",
    )
    time = click.option(
        "--max-operations",
        metavar="COUNT",
        callback=as_count,
        help="The most instructions of a Cortex-M4F for a series, or for a spotter's hop, such as "
        "100k or 1.5M.",
    )
    return size(time(command))


baud_option = click.option(
    "--baud",
    metavar="RATE",
    type=QuietRange(click.IntRange(1, 2**31 - 1)),
    help="The speed of a serial port.  [default: 115200, unless it has been set up with another]",
)


def refuse_windows(reading: dict[str, Any]) -> None:
    for name in ("cut", "hop"):
        if reading[name] is not None:
            raise click.UsageError(f"--{name} has no use here: a spotter slides its own window.")


def events_options(command: Callable[..., None]) -> Callable[..., None]:
    tables = click.option(
        "--events",
        **under("Events in a recording"),
        metavar="TABLE",
        multiple=True,
        type=INPUT_PATH,
        help="The true events: a table of start, end and label, or a folder of them; repeatable.",
    )
    unit = click.option(
        "--events-unit",
        type=click.Choice(["points", "seconds", "elapsed", "clock"]),
        help="What the table's starts and ends count. 'elapsed' is the time from the recording's "
        "start, and 'clock' is the time on its own clock.",
    )
    return tables(unit(command))
