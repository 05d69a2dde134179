"""Writing CSV and pictures, and checking an output file before the work that fills it."""

import io
import os
import tempfile
from collections.abc import Iterable
from pathlib import Path
from typing import TYPE_CHECKING

import click

from aeon_lvq._utils.extras import require
from aeon_lvq._utils.files import write_atomically
from aeon_lvq._utils.spreadsheet import to_csv

if TYPE_CHECKING:
    from matplotlib.figure import Figure

OUTPUT_FILE = click.Path(dir_okay=False, readable=False, writable=True, path_type=Path)


def check_output(out: Path, *inputs: str | Path | None) -> None:
    """Refuse a file that is one of the ``inputs``, or that could not be written."""
    if out.exists():
        if any(path and os.path.exists(path) and out.samefile(path) for path in inputs):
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


def as_csv(rows: Iterable[Iterable[object]]) -> bytes:
    """CSV as bytes, so that the locale changes neither the encoding nor the line ends."""
    return to_csv(rows).encode(errors="backslashreplace")


def write_rows(rows: Iterable[Iterable[object]], out: Path | None = None) -> None:
    """Write CSV to ``out``, or to standard output."""
    content = as_csv(rows)
    if out:
        write_atomically(out, content)
    else:
        click.echo(content, nl=False)


def prepare_picture(out: Path, flag: str) -> None:
    """Check the format, and load matplotlib so that it opens no window."""
    if out.suffix.lower() not in (".png", ".svg", ".pdf"):
        raise click.UsageError(f"{flag} must end in .png, .svg or .pdf, not '{out.name}'.")
    require("matplotlib", "plot").use("agg")


def write_picture(figure: "Figure", out: Path) -> None:
    import matplotlib.pyplot as plt

    image = io.BytesIO()
    try:
        figure.savefig(image, format=out.suffix.lower().removeprefix("."), dpi=150)
    finally:
        plt.close(figure)
    write_atomically(out, image.getvalue())
