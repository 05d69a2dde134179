"""The options that every command has for reading data, and reading by them."""

import functools
import warnings
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._utils.text import counted, printable

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset
    from aeon_lvq._recordings.metadata import InputMetadata
    from aeon_lvq._recordings.options import ReadOptions
    from aeon_lvq._recordings.recording import Recording
    from aeon_lvq._recordings.report import ReadReport

INPUT_FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
INPUT_PATH = click.Path(exists=True, path_type=Path)
# Only these leave open which axis is time.
_ARRAY_FILES = (".npy", ".npz", ".mat")

# The arguments of read_dataset.
_OPTIONS: dict[str, dict[str, Any]] = {
    "channels": {"metavar": "NAMES", "help": "The channels to use, in order, such as x,y,z."},
    "rate": {
        "metavar": "HZ",
        "type": float,
        "help": "Resample to this rate. For a model that has one: the rate of data with no clock.",
    },
    "cut": {"metavar": "POINTS", "type": int, "help": "Cut recordings into windows this long."},
    "hop": {"metavar": "POINTS", "type": int, "help": "From one window's start to the next."},
    "label_pattern": {
        "metavar": "REGEX",
        "help": "Finds the label in a file's name, such as '^(\\d)_'.",
    },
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
    "time_unit": {
        "type": click.Choice(["s", "ms", "us", "ns", "min", "h", "d"]),
        "help": "Of a clock of numbers.",
    },
    "sheet": {"metavar": "NAME", "help": "The sheet of a workbook."},
    "missing": {
        "type": click.Choice(["interpolate", "error"]),
        "default": "interpolate",
        "help": "Fill the gaps inside a series (the default), or refuse them.",
    },
}


def reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command the options, as one argument ``reading``."""

    @functools.wraps(command)
    def gathered(*arguments: Any, **options: Any) -> None:
        reading = {name: options.pop(name) for name in _OPTIONS}
        command(*arguments, reading=reading, **options)

    decorated: Callable[..., None] = gathered
    for name, settings in reversed(_OPTIONS.items()):
        flag = "--header/--no-header" if name == "header" else f"--{name.replace('_', '-')}"
        decorated = click.option(flag, **settings)(decorated)
    return decorated


def source(paths: Sequence[Path]) -> str:
    """What to call the paths in a message."""
    return printable(paths[0]) + f" and {len(paths) - 1:,} more" * (len(paths) > 1)


def is_several(paths: Sequence[Path]) -> bool:
    """Whether the paths may hold several files, so that output should name them."""
    return len(paths) > 1 or paths[0].is_dir() or paths[0].suffix.lower() == ".zip"


def warn(messages: Iterable[str]) -> None:
    for message in messages:
        warnings.warn(message, stacklevel=2)


def as_options(reading: dict[str, Any], metadata: "InputMetadata | None") -> "ReadOptions":
    """The checked options, with a warning if they override a model's window."""
    from aeon_lvq._recordings.options import ReadOptions
    from aeon_lvq._recordings.report import as_flags

    if metadata and metadata.cut and reading["cut"] not in (None, metadata.cut):
        warnings.warn(
            f"--cut {reading['cut']} is not the model's {metadata.cut}, so its answers may be "
            "wrong; leave the option out to match the data to the model",
            stacklevel=2,
        )
    try:
        return ReadOptions(**reading)
    except ValueError as error:
        raise ValueError(as_flags(str(error))) from None


def load_series(
    paths: Sequence[Path],
    reading: dict[str, Any],
    metadata: "InputMetadata | None" = None,
    n_channels: int | None = None,
    *,
    quiet: bool = False,
) -> "Dataset":
    """The series in ``paths``, made to match a model's ``metadata`` and ``n_channels`` if given."""
    from aeon_lvq._reading.read import read_series
    from aeon_lvq._validation.layout import LayoutWarning

    options = as_options(reading, metadata)
    data = read_series(
        paths, options, metadata=metadata, n_channels=n_channels, flags=True, progress=not quiet
    )
    warn(data.report.warnings)
    _check_channels(len(data.X[0]), paths, n_channels)
    if not any(file.lower().endswith(_ARRAY_FILES) for file in data.report.files):
        warnings.filterwarnings("ignore", category=LayoutWarning)
    return data


def load_recordings(
    paths: Sequence[Path],
    reading: dict[str, Any],
    metadata: "InputMetadata | None" = None,
    n_channels: int | None = None,
    *,
    quiet: bool = False,
) -> tuple[list["Recording"], "ReadReport"]:
    """As `load_series`, but whole."""
    from aeon_lvq._reading.read import read_whole_recordings

    options = as_options(reading, metadata)
    recordings, report = read_whole_recordings(
        paths, options, metadata=metadata, n_channels=n_channels, flags=True, progress=not quiet
    )
    warn(report.warnings)
    _check_channels(len(recordings[0].values), paths, n_channels)
    return recordings, report


def refuse_windows(reading: dict[str, Any]) -> None:
    for name in ("cut", "hop"):
        if reading[name] is not None:
            raise click.UsageError(f"--{name} has no use here: a spotter slides its own window.")


def _check_channels(found: int, paths: Sequence[Path], expected: int | None) -> None:
    if expected and found != expected:
        raise ValueError(
            f"{source(paths)} has {counted(found, 'channel')}, but the training data has "
            f"{expected}; check --layout, --label-column and --ignore-columns, or see how it is "
            "read with 'aeon-lvq inspect'"
        )
