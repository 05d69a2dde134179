"""``aeon-lvq export``."""

from pathlib import Path

import click

from aeon_lvq._estimators import role_of
from aeon_lvq.cli._input.options import BOARD, INPUT_FILE
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.option("-o", "--out", required=True, type=OUTPUT_FILE, help="Header or library to write.")
@click.option(
    "--prefix",
    default="model",
    show_default=True,
    help="Starts every name in the header. Give each model of a program its own.",
)
@click.option("--arduino", is_flag=True, help="Write a .zip library that the Arduino IDE installs.")
@click.option(
    "--integer", is_flag=True, help="Take 16-bit input and use no floats; not for elastic models."
)
@click.option(
    "--input-scale",
    metavar="COUNTS",
    type=float,
    help="With --integer, the input's counts for one unit of the training data.",
)
@click.option("--board", type=BOARD, help="Print the time on this board alone; the C is the same.")
def export(
    model_file: Path,
    out: Path,
    prefix: str,
    arduino: bool,
    integer: bool,
    input_scale: float | None,
    board: str | None,
) -> None:
    """Write a model as C, for a microcontroller.

    It is one C99 header, which needs no heap and states its input, flash and RAM at the top.
    The command prints the most time that it takes on four boards, and warns where that is longer
    than a series lasts, or than a spotter's hop.

    With --arduino it is a library, whose example sketches run the model, record data, and learn on
    the chip.

    \b
    Examples:
      aeon-lvq export model.lvq -o model.h
      aeon-lvq export gestures.lvq --arduino -o Gestures.zip --board uno
      aeon-lvq export glvq.lvq -o tilt.h --prefix tilt --integer --input-scale 4096
    """
    if input_scale is not None and not integer:
        raise click.UsageError("--input-scale needs --integer.")
    if out.suffix.lower() == ".zip" and not arduino:
        raise click.UsageError("a header is no .zip; add --arduino for a library, or end it in .h.")
    check_output(out, model_file)

    from aeon_lvq._export.export import preview
    from aeon_lvq._export.library_names import library_name
    from aeon_lvq.cli._output.boards import format_boards, warn_if_too_slow
    from aeon_lvq.io import export_arduino, export_c, load_model

    model, write = load_model(model_file), export_arduino if arduino else export_c
    write(model, out, prefix, integer=integer, input_scale=input_scale)
    use = f"call {prefix}_predict(series, length)"
    if role_of(model) == "spotter":
        use = f"call {prefix}_start(&state), then {prefix}_push with each sample"
    if arduino:
        use = "install it with Sketch > Include Library > Add .ZIP Library, and open its examples"
        if (name := library_name(out.stem)) != out.stem:
            use += f"; it is called {name}"
    stated = preview(model, integer=integer, input_scale=input_scale)
    (_, flash, ram), boards = stated.sizes, [board] if board else BOARD.choices
    click.echo(
        f"{out}: {use}\nIt takes about {flash:,} bytes of flash and {ram:,} of RAM on a Cortex-M4F."
    )
    click.echo(format_boards(stated, boards))
    warn_if_too_slow(stated, boards)
