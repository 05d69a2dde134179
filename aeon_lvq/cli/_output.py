"""Checking an output file before the work that fills it."""

import os
import tempfile
from pathlib import Path

import click

OUTPUT_FILE = click.Path(dir_okay=False, readable=False, writable=True, path_type=Path)


def check_output(out: Path, *inputs: Path | None) -> None:
    """Refuse a file that is one of the ``inputs``, or that could not be written."""
    if out.exists():
        if any(path and out.samefile(path) for path in inputs):
            raise ValueError(f"{out} is an input of this command; write to another file")
        if out.is_dir():
            raise ValueError(f"{out} is a folder; name a file to write")
        if not out.is_file():
            return
    folder = Path(os.path.realpath(out)).parent
    try:
        tempfile.TemporaryFile(dir=folder).close()
    except OSError as error:
        raise OSError(f"cannot write {out}: {folder}: {error.strerror}") from None
