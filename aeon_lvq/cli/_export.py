"""``aeon-lvq export``."""

from pathlib import Path

import click

from aeon_lvq.cli._output import OUTPUT_FILE, check_output
from aeon_lvq.cli._reading import INPUT_FILE


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.option("-o", "--out", required=True, type=OUTPUT_FILE, help="Header to write.")
@click.option(
    "--prefix",
    default="model",
    show_default=True,
    help="Starts every name in the header. Give each model of a program its own.",
)
def export(model_file: Path, out: Path, prefix: str) -> None:
    """Write a classifier as one C99 header, for a microcontroller.

    The header needs no heap, and states its flash and RAM at the top.

    \b
    Examples:
      aeon-lvq export model.lvq -o model.h
      aeon-lvq export gestures.lvq -o gestures.h --prefix gesture
    """
    from aeon_lvq.io import export_c, load_model

    check_output(out, model_file)
    export_c(load_model(model_file), out, prefix=prefix)
    click.echo(f"{out}: call {prefix}_predict(series, length)")
