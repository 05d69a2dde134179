"""``aeon-lvq plot``."""

import io
from pathlib import Path
from typing import Any

import click

from aeon_lvq._utils.extras import require
from aeon_lvq._utils.files import write_atomically
from aeon_lvq.cli._output import check_output
from aeon_lvq.cli._reading import INPUT_FILE, read_file, reading_options

_FORMATS = ("png", "svg", "pdf")
# What each picture can use, besides the model.
_USES = {
    "prototypes": {"DATA", "--class", "--channel"},
    "map": {"DATA", "--channel"},
    "history": set(),
    "explanation": {"DATA", "--channel"},
}


def _format(out: Path) -> str:
    name = out.suffix.lower().removeprefix(".")
    if name not in _FORMATS:
        raise click.UsageError(f"--out must end in .png, .svg or .pdf, not '{out.name}'.")
    return name


def _refuse_unused(kind: str, given: dict[str, Any]) -> None:
    for name, value in given.items():
        if value and name not in _USES[kind]:
            raise click.UsageError(f"{name} has no use in a picture of the {kind}.")


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("data", type=INPUT_FILE, required=False)
@click.option(
    "-o",
    "--out",
    required=True,
    type=click.Path(dir_okay=False, path_type=Path),
    help="The picture to write: .png, .svg or .pdf.",
)
@click.option(
    "--kind",
    type=click.Choice(["prototypes", "history", "map"]),
    help="What to draw.  [default: map for a self-organizing map, else prototypes]",
)
@click.option(
    "--explain",
    "case",
    metavar="CASE",
    type=click.IntRange(min=0),
    help="Draw why this series of DATA, counted from 0, gets its label.",
)
@click.option(
    "--class", "classes", metavar="LABEL", multiple=True, help="Draw only this class; repeatable."
)
@click.option(
    "--channel",
    "channels",
    metavar="N",
    type=int,
    multiple=True,
    help="Draw only this channel, counted from 0; repeatable.",
)
@reading_options
def plot(
    model_file: Path,
    data: Path | None,
    out: Path,
    kind: str | None,
    case: int | None,
    classes: tuple[str, ...],
    channels: tuple[int, ...],
    reading: dict[str, Any],
) -> None:
    """Draw a model's prototypes, over the series of DATA if it is given.

    \b
    Examples:
      aeon-lvq plot MODEL GunPoint_TRAIN.ts -o prototypes.png
      aeon-lvq plot MODEL GunPoint_TEST.ts --explain 0 -o why.png
      aeon-lvq plot MODEL --kind history -o history.pdf
    """
    image_format = _format(out)
    check_output(out, model_file, data)
    if case is not None and (kind or data is None):
        raise click.UsageError("--explain needs DATA, and no --kind.")
    require("matplotlib", "plot").use("agg")
    import matplotlib.pyplot as plt

    from aeon_lvq import visualisation
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    usual = "map" if hasattr(model, "grid_shape_") and not classes else "prototypes"
    kind = "explanation" if case is not None else kind or usual
    _refuse_unused(kind, {"DATA": data, "--class": classes, "--channel": channels})
    dataset = None if data is None else read_file(data, reading)
    X, y = (None, None) if dataset is None else (dataset.X, dataset.y)
    shown = channels or None
    if case is not None and X is not None:
        if case >= len(X):
            raise ValueError(f"{data} has no case {case}: they run from 0 to {len(X) - 1}")
        figure, _ = visualisation.plot_explanation(model, X[case], channels=shown)
    elif kind == "history":
        figure, _ = visualisation.plot_history(model)
    elif kind == "map":
        figure, _ = visualisation.plot_map(model, X, y, channels=shown)
    else:
        figure, _ = visualisation.plot_prototypes(
            model, X, y, classes=classes or None, channels=shown
        )
    image = io.BytesIO()
    try:
        figure.savefig(image, format=image_format, dpi=150)
    finally:
        plt.close(figure)
    write_atomically(out, image.getvalue())
