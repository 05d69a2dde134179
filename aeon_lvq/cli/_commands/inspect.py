"""``aeon-lvq inspect``."""

from pathlib import Path
from typing import Any

import click

from aeon_lvq._utils.messages import as_flags
from aeon_lvq.cli._input.data import read_series
from aeon_lvq.cli._input.options import INPUT_PATH, reading_options
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output, prepare_picture, write_picture
from aeon_lvq.cli._output.help import SectionedCommand


@click.command(cls=SectionedCommand)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option(
    "--plot",
    "picture",
    type=OUTPUT_FILE,
    help="Draw a few series of each class in this .png, .svg or .pdf.",
)
@click.option("--quiet", is_flag=True, help="Show no progress.")
@reading_options
def inspect(
    paths: tuple[Path, ...], picture: Path | None, quiet: bool, reading: dict[str, Any]
) -> None:
    """Show how data is read, and by which guesses.

    PATH is a file, a folder or a .zip. Each guess comes with the option that overrides it.
    The other commands take the same options, and read the data in the same way.

    \b
    Examples:
      aeon-lvq inspect recordings --plot classes.png
      aeon-lvq inspect beats.csv --label-column last
    """
    if picture:
        prepare_picture(picture, "--plot")
        check_output(picture, *paths)
    from aeon_lvq._workflow.dataset import as_dataset

    data = read_series(paths, reading, quiet=quiet)
    click.echo(as_flags(str(as_dataset(data))))
    if picture:
        from aeon_lvq.visualisation._classes import plot_classes

        write_picture(plot_classes(data.X, data.y, data.metadata), picture)
