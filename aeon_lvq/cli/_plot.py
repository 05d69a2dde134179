"""``aeon-lvq plot``."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq.cli._annotated import events_options, known_truth
from aeon_lvq.cli._output import check_output
from aeon_lvq.cli._pictures import prepare_picture, write_picture
from aeon_lvq.cli._reading import (
    INPUT_FILE,
    INPUT_PATH,
    load_recordings,
    load_series,
    reading_options,
    refuse_windows,
    source,
)
from aeon_lvq.cli._scoring import as_classes, as_list, true_labels

if TYPE_CHECKING:
    from matplotlib.figure import Figure

MAX_RECORDINGS = 6
# What each picture can use, besides the model.
_USES = {
    "prototypes": {"DATA", "--class", "--channel"},
    "map": {"DATA", "--channel"},
    "history": set(),
    "explanation": {"DATA", "--channel"},
    "events": {"DATA", "--channel", "--events", "--span"},
}


@dataclass(frozen=True)
class _Wishes:
    """The command's options, by their names."""

    data: tuple[Path, ...]
    case: int | None
    classes: tuple[str, ...]
    lanes: tuple[str, ...]
    span: tuple[float, float] | None
    events: tuple[Path, ...]
    events_unit: str | None
    reading: dict[str, Any]

    @property
    def channels(self) -> list[int | str] | None:
        return [int(lane) if re.fullmatch(r"-?\d+", lane) else lane for lane in self.lanes] or None

    def refuse_unused(self, kind: str) -> None:
        given = {"DATA": self.data, "--class": self.classes, "--channel": self.lanes}
        for name, value in (given | {"--events": self.events, "--span": self.span}).items():
            if value and name not in _USES[kind]:
                raise click.UsageError(f"{name} has no use in a picture of the {kind}.")


def _kind(model: Any, asked: str | None, wishes: _Wishes) -> str:
    if hasattr(model, "listen") and wishes.data:
        if asked or wishes.case is not None:
            raise click.UsageError("with DATA, a spotter draws its events: no --kind or --explain.")
        return "events"
    if wishes.case is not None:
        return "explanation"
    return asked or (
        "map" if hasattr(model, "grid_shape_") and not wishes.classes else "prototypes"
    )


def _draw_events(spotter: Any, wishes: _Wishes) -> "Figure":
    from aeon_lvq.visualisation._events import plot_recordings

    refuse_windows(wishes.reading)
    every, report = load_recordings(
        wishes.data, wishes.reading, spotter._signal, spotter.n_channels_
    )
    truth = known_truth(spotter, every, report, wishes.events, wishes.events_unit)
    if len(every) > MAX_RECORDINGS:
        warnings.warn(
            f"only the first {MAX_RECORDINGS} of {len(every):,} recordings are drawn", stacklevel=2
        )
    recordings = [replace(each, labels=None) for each in every[:MAX_RECORDINGS]]
    tables = [truth[k].events if truth else None for k in range(len(recordings))]
    spotter.unit = "points"
    return plot_recordings(spotter, recordings, tables, wishes.channels, wishes.span)


def _draw_model(model: Any, kind: str, wishes: _Wishes) -> "Figure":
    from aeon_lvq import visualisation

    X, y, channels = None, None, wishes.channels
    if wishes.data:
        data = load_series(
            wishes.data, wishes.reading, model._signal, model.metadata_["n_channels"]
        )
        X, y = data.X, true_labels(model, data)
    if kind == "explanation" and X is not None and (case := wishes.case) is not None:
        if case >= len(X):
            raise ValueError(
                f"{source(wishes.data)} has no case {case}: they run from 0 to {len(X) - 1}"
            )
        return visualisation.plot_explanation(model, X[case], channels=channels)[0]
    if kind == "history":
        return visualisation.plot_history(model)[0]
    if kind == "map":
        return visualisation.plot_map(model, X, y, channels=channels)[0]
    labels = None if y is None else as_list(y)
    if labels and hasattr(model, "classes_"):
        labels = list(map(str, as_classes(labels, as_list(model.classes_))))
    classes = wishes.classes or None
    return visualisation.plot_prototypes(model, X, labels, classes=classes, channels=channels)[0]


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
@click.option(
    "--span",
    metavar="START END",
    type=(float, float),
    help="Draw only this part of a recording, in the units of the picture's axis.",
)
@events_options
@reading_options
def plot(model_file: Path, out: Path, kind: str | None, **options: Any) -> None:
    """Draw a model's prototypes, or the events that a spotter finds.

    The prototypes are drawn over the series of DATA, if it is given. A spotter draws each
    recording of DATA, with its true and its found events as bands.

    \b
    Examples:
      aeon-lvq plot model.lvq recordings -o prototypes.png
      aeon-lvq plot model.lvq new.csv --explain 0 -o why.png
      aeon-lvq plot model.lvq --kind history -o history.pdf
      aeon-lvq plot spotter.lvq day.csv --span 60 120 -o events.png
    """
    wishes = _Wishes(**options)
    prepare_picture(out, "--out")
    check_output(out, model_file, *wishes.data)
    if wishes.case is not None and (kind or not wishes.data):
        raise click.UsageError("--explain needs DATA, and no --kind.")

    from aeon_lvq.io import load_model

    model = load_model(model_file)
    kind = _kind(model, kind, wishes)
    wishes.refuse_unused(kind)
    if kind == "events":
        write_picture(_draw_events(model, wishes), out)
        return
    if hasattr(model, "listen"):
        model.classifier_._signal = model._signal
        model = model.classifier_
    write_picture(_draw_model(model, kind, wishes), out)
