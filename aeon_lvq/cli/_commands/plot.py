"""``aeon-lvq plot``."""

import re
import warnings
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq.cli._input.data import read_recordings, read_series
from aeon_lvq.cli._input.options import (
    INPUT_FILE,
    INPUT_PATH,
    events_options,
    reading_options,
    refuse_windows,
)
from aeon_lvq.cli._output.files import check_output, prepare_picture, write_picture
from aeon_lvq.cli._output.help import QuietRange, SectionedCommand, under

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
class _PlotOptions:
    """The command's options, by their names."""

    data: tuple[Path, ...]
    case: int | None
    classes: tuple[str, ...]
    channel_names: tuple[str, ...]
    span: tuple[float, float] | None
    events: tuple[Path, ...]
    events_unit: str | None
    reading: dict[str, Any]

    @property
    def channels(self) -> list[int | str] | None:
        return [
            int(name) if re.fullmatch(r"-?\d+", name) else name for name in self.channel_names
        ] or None

    def refuse_unused(self, kind: str) -> None:
        given = {"DATA": self.data, "--class": self.classes, "--channel": self.channel_names}
        for name, value in (given | {"--events": self.events, "--span": self.span}).items():
            if value and name not in _USES[kind]:
                raise click.UsageError(f"{name} has no use in a picture of the {kind}.")


def _kind(model: Any, asked: str | None, options: _PlotOptions) -> str:
    if role_of(model) == "spotter" and options.data:
        if asked or options.case is not None:
            raise click.UsageError("with DATA, a spotter draws its events: no --kind or --explain.")
        return "events"
    if options.case is not None:
        return "explanation"
    return asked or (
        "map" if hasattr(model, "grid_shape_") and not options.classes else "prototypes"
    )


def _draw_events(spotter: Any, options: _PlotOptions) -> "Figure":
    from aeon_lvq._workflow.loading import expected_by
    from aeon_lvq._workflow.truth import true_events
    from aeon_lvq.visualisation._events import plot_recordings

    refuse_windows(options.reading)
    data = read_recordings(options.data, options.reading, expected_by(spotter))
    loaded, truth = data.recordings, true_events(spotter, data, options.events, options.events_unit)
    if len(loaded) > MAX_RECORDINGS:
        warnings.warn(
            f"only the first {MAX_RECORDINGS} of {len(loaded):,} recordings are drawn", stacklevel=2
        )
    recordings = [replace(each, labels=None) for each in loaded[:MAX_RECORDINGS]]
    tables = [truth[k].events if truth else None for k in range(len(recordings))]
    spotter.unit = "points"
    return plot_recordings(spotter, recordings, tables, options.channels, options.span)


def _draw_model(model: Any, kind: str, options: _PlotOptions) -> "Figure":
    from aeon_lvq import visualisation
    from aeon_lvq._recordings.labels import match_to_classes
    from aeon_lvq._validation.labels import label_list
    from aeon_lvq._workflow.loading import expected_by
    from aeon_lvq._workflow.truth import true_labels

    X, y, channels = None, None, options.channels
    if options.data:
        data = read_series(options.data, options.reading, expected_by(model))
        X, y = data.X, None if role_of(model) == "detector" else true_labels(model, data)
    if kind == "explanation" and X is not None and (case := options.case) is not None:
        if case >= len(X):
            raise ValueError(f"{data.source} has no case {case}: they run from 0 to {len(X) - 1}")
        return visualisation.plot_explanation(model, X[case], channels=channels)[0]
    if kind == "history":
        return visualisation.plot_history(model)[0]
    if kind == "map":
        return visualisation.plot_map(model, X, y, channels=channels)[0]
    labels = None if y is None else label_list(y)
    if labels and role_of(model) == "classifier":
        labels = list(map(str, match_to_classes(labels, label_list(model.classes_))))
    classes = options.classes or None
    return visualisation.plot_prototypes(model, X, labels, classes=classes, channels=channels)[0]


@click.command(cls=SectionedCommand)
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
    **under("What to draw"),
    type=click.Choice(["prototypes", "history", "map"]),
    help="What to draw.  [default: map for a self-organizing map, else prototypes]",
)
@click.option(
    "--explain",
    "case",
    metavar="CASE",
    type=QuietRange(click.IntRange(min=0)),
    help="Draw why this series of DATA, counted from 0, gets its label, or where it is abnormal.",
)
@click.option(
    "--class", "classes", metavar="LABEL", multiple=True, help="Draw only this class; repeatable."
)
@click.option(
    "--channel",
    "channel_names",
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
def plot(model_file: Path, out: Path, kind: str | None, **given: Any) -> None:
    """Draw a model's prototypes, or the events that a spotter finds.

    The prototypes are drawn over the series of DATA, if it is given; those of a sound are
    spectrograms. A detector draws its modes of normal running. A spotter draws each recording of
    DATA, with its true and its found events as bands.

    \b
    Examples:
      aeon-lvq plot model.lvq recordings -o prototypes.png
      aeon-lvq plot model.lvq new.csv --explain 0 -o why.png
      aeon-lvq plot model.lvq --kind history -o history.pdf
      aeon-lvq plot spotter.lvq day.csv --span 60 120 -o events.png
    """
    options = _PlotOptions(**given)
    prepare_picture(out, "--out")
    check_output(out, model_file, *options.data)
    if options.case is not None and (kind or not options.data):
        raise click.UsageError("--explain needs DATA, and no --kind.")

    from aeon_lvq._base import set_input
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    kind = _kind(model, kind, options)
    options.refuse_unused(kind)
    if kind == "events":
        write_picture(_draw_events(model, options), out)
        return
    if role_of(model) == "spotter":
        set_input(model.classifier_, model.input_)
        model = model.classifier_
    write_picture(_draw_model(model, kind, options), out)
