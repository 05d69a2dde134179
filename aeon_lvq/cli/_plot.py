"""``aeon-lvq plot``."""

import re
from pathlib import Path
from typing import Any

import click

from aeon_lvq.cli._output import check_output
from aeon_lvq.cli._pictures import prepare_picture, write_picture
from aeon_lvq.cli._reading import INPUT_FILE, INPUT_PATH, load_series, reading_options, source
from aeon_lvq.cli._scoring import true_labels

# What each picture can use, besides the model.
_USES = {
    "prototypes": {"DATA", "--class", "--channel"},
    "map": {"DATA", "--channel"},
    "history": set(),
    "explanation": {"DATA", "--channel"},
}


def _refuse_unused(kind: str, given: dict[str, Any]) -> None:
    for name, value in given.items():
        if value and name not in _USES[kind]:
            raise click.UsageError(f"{name} has no use in a picture of the {kind}.")


def _chosen_channels(lanes: tuple[str, ...]) -> list[int | str] | None:
    """A whole number is a position, even where a channel has it for a name."""
    return [int(lane) if re.fullmatch(r"-?\d+", lane) else lane for lane in lanes] or None


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("data", nargs=-1, type=INPUT_PATH)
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
    "lanes",
    metavar="NAME",
    multiple=True,
    help="Draw only this channel, by its name or its number from 0; repeatable.",
)
@reading_options
def plot(
    model_file: Path,
    data: tuple[Path, ...],
    out: Path,
    kind: str | None,
    case: int | None,
    classes: tuple[str, ...],
    lanes: tuple[str, ...],
    reading: dict[str, Any],
) -> None:
    """Draw a model's prototypes, over the series of DATA if it is given.

    \b
    Examples:
      aeon-lvq plot MODEL GunPoint_TRAIN.ts -o prototypes.png
      aeon-lvq plot MODEL GunPoint_TEST.ts --explain 0 -o why.png
      aeon-lvq plot MODEL --kind history -o history.pdf
    """
    prepare_picture(out, "--out")
    check_output(out, model_file, *data)
    if case is not None and (kind or not data):
        raise click.UsageError("--explain needs DATA, and no --kind.")

    from aeon_lvq import visualisation
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    usual = "map" if hasattr(model, "grid_shape_") and not classes else "prototypes"
    kind = "explanation" if case is not None else kind or usual
    _refuse_unused(kind, {"DATA": data, "--class": classes, "--channel": lanes})
    dataset = load_series(data, reading, model._signal) if data else None
    X, y = (None, None) if dataset is None else (dataset.X, true_labels(model, dataset))
    shown = _chosen_channels(lanes)
    if case is not None and X is not None:
        if case >= len(X):
            raise ValueError(f"{source(data)} has no case {case}: they run from 0 to {len(X) - 1}")
        figure, _ = visualisation.plot_explanation(model, X[case], channels=shown)
    elif kind == "history":
        figure, _ = visualisation.plot_history(model)
    elif kind == "map":
        figure, _ = visualisation.plot_map(model, X, y, channels=shown)
    else:
        figure, _ = visualisation.plot_prototypes(
            model, X, y, classes=classes or None, channels=shown
        )
    write_picture(figure, out)
