"""Writing rows of CSV while the stream that they answer is still arriving."""

from collections.abc import Callable
from pathlib import Path
from typing import Any, Protocol

import click

from aeon_lvq.cli._input.streams import open_stream
from aeon_lvq.cli._output.files import as_csv


class LiveModel(Protocol):
    """Turns the bytes of a stream into the rows that they settle."""

    @property
    def n_points(self) -> int: ...

    def feed(self, data: bytes) -> list[list[Any]]: ...

    def close(self, is_cut_off: bool) -> list[list[Any]]: ...


def write_live(
    start: Callable[[str], LiveModel],
    columns: list[str],
    path: Path,
    baud: int | None,
    out: Path | None,
) -> None:
    """``start`` is given the stream's name."""
    with (
        open_stream(path, baud) as stream,
        click.open_file(str(out or "-"), "wb", lazy=True) as sink,
    ):
        live = start(stream.name)
        # A file is left as it was until the input is known to be readable.
        header = [columns]

        def write(rows: list[list[Any]], is_due: bool) -> None:
            if rows or (header and is_due):
                sink.write(as_csv(header + rows))
                sink.flush()
                header.clear()

        write([], is_due=out is None)
        for data in stream:
            write(live.feed(data), is_due=live.n_points > 0)
        is_cut_off = bool(stream.signal or stream.error)
        if live.n_points or not is_cut_off:
            write(live.close(is_cut_off), is_due=True)
    stream.raise_if_stopped()
