"""``aeon-lvq record``."""

import os
import re
import time
from contextlib import ExitStack
from itertools import count
from pathlib import Path
from typing import IO

import click

from aeon_lvq._utils.text import counted
from aeon_lvq._utils.warning import warn_all
from aeon_lvq.cli._input.options import baud_option
from aeon_lvq.cli._input.streams import PATH_OR_PORT, forward_typing, open_stream
from aeon_lvq.cli._output.files import as_csv, check_output

# The most seconds of rows that a loss of power can cost.
_SYNC_SECONDS = 2


class _Take:
    """A new file, which is made when its first rows come, and never replaces another."""

    def __init__(self, out: Path, stack: ExitStack) -> None:
        self._is_named = out.suffix.lower() == ".csv" and not out.is_dir()
        if out.exists() and not out.is_dir():
            raise ValueError(f"{out} exists already; name a new file, or a folder")
        self._out, self._stack, self._synced = out, stack, time.monotonic()
        self._folder = out.parent if self._is_named else out
        self._folder.mkdir(parents=True, exist_ok=True)
        check_output(self._folder / "take.csv")
        self.file: IO[bytes] | None = None

    def _create(self) -> IO[bytes]:
        if self._is_named:
            return self._out.open("xb")
        taken = (re.match(r"take(\d+)\.", name) for name in os.listdir(self._folder))
        numbers = count(1 + max((int(match[1]) for match in taken if match), default=0))
        while True:
            try:
                return (self._folder / f"take{next(numbers)}.csv").open("xb")
            except FileExistsError:
                continue

    def write(self, rows: list[list[str]], is_last: bool = False) -> None:
        if rows:
            self.file = self.file or self._stack.enter_context(self._create())
            self.file.write(as_csv(rows))
            self.file.flush()
        if self.file and (is_last or time.monotonic() > self._synced + _SYNC_SECONDS):
            os.fsync(self.file.fileno())
            self._synced = time.monotonic()


@click.command()
@click.argument("port", type=PATH_OR_PORT)
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(path_type=Path),
    help="A folder, which gets the next of take1.csv, take2.csv and so on; or a new .csv file.",
)
@baud_option
def record(port: Path, out: Path, baud: int | None) -> None:
    """Save the rows of a serial port as a recording, until Ctrl-C.

    PORT is such as /dev/ttyACM0 or COM3, a pipe, or '-'. Each row is saved as it comes, so none is
    lost if the cable is pulled. Lines that you type go to the board, whose Log sketch takes them
    for labels.

    \b
    Examples:
      aeon-lvq record /dev/ttyACM0 -o gestures/punch/
      aeon-lvq record COM3 --baud 9600 -o monday.csv
    """
    from aeon_lvq._reading.live.recorder import RowRecorder

    recorder = RowRecorder()
    with ExitStack() as stack:
        take = _Take(out, stack)
        stream = stack.enter_context(open_stream(port, baud))
        speed = f" at {stream.port.baudrate} baud" if stream.port else ""
        typing = " Lines that you type go to the board." * forward_typing(stream)
        click.echo(f"Recording {stream.name}{speed}; Ctrl-C stops.{typing}", err=True)
        try:
            for data in stream:
                take.write(recorder.feed(data))
                warn_all(recorder.pop_warnings())
            take.write(recorder.close(bool(stream.signal or stream.error)), is_last=True)
        except ValueError as error:
            raise ValueError(f"{stream.name}{speed}: {error}") from None
    warn_all(recorder.pop_warnings() + [stream.loss] * bool(stream.error))
    if take.file is None:
        raise ValueError(f"{stream.name}{speed} sent no whole row, so nothing was saved")
    left_out = f", and {counted(recorder.n_left_out, 'line')} left out" * bool(recorder.n_left_out)
    click.echo(f"{take.file.name}: {counted(recorder.n_rows, 'row')}{left_out}")
