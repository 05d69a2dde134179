"""Writing a figure to the file that the user named."""

import io
from pathlib import Path
from typing import TYPE_CHECKING

import click

from aeon_lvq._utils.extras import require
from aeon_lvq._utils.files import write_atomically

if TYPE_CHECKING:
    from matplotlib.figure import Figure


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
