"""``aeon-lvq predict``."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq.cli._input.data import load_series, may_hold_several_files
from aeon_lvq.cli._input.options import INPUT_FILE, INPUT_PATH, reading_options
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output, write_rows
from aeon_lvq.cli._output.text import format_lengths

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import Dataset

_FAR_LONGER = 4


def _origins(data: "Dataset", paths: tuple[Path, ...]) -> dict[str, list[Any]]:
    """The columns that are needed to say where each series came from."""
    columns: dict[str, list[Any]] = (
        {"recording": data.names} if may_hold_several_files(paths) else {}
    )
    if data.ids:
        columns["id"] = data.ids
    if data.metadata.cut or len(set(data.recordings.tolist())) < len(data.X):
        spans = [
            data.time_span(case) or (start, start + data.X[case].shape[1])
            for case, start in enumerate(data.starts.tolist())
        ]
        columns["start"], columns["end"] = map(list, zip(*spans, strict=True))
    return columns


def _warn_if_far_longer(model: Any, data: "Dataset") -> None:
    """Warn of a whole recording, given to a model of short series: it would get one label."""
    usual = model.metadata_["n_timepoints"]
    if usual is None:
        usual = max(prototype.shape[1] for prototype in model.prototypes_)
        if usual == getattr(model, "max_length", None):
            return
    shortest = min(x.shape[1] for x in data.X)
    if shortest > _FAR_LONGER * usual:
        warnings.warn(
            f"the series have {format_lengths(data.X)}, but the model learned from about "
            f"{usual:,}, and gives each one label; --cut {usual} labels windows, and 'fit --spot' "
            "finds events",
            stacklevel=2,
        )


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option("-o", "--out", type=OUTPUT_FILE, help="CSV file to write instead of standard output.")
@click.option("--proba", is_flag=True, help="Add a column for the probability of each class.")
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no progress.")
@reading_options
def predict(
    model_file: Path,
    paths: tuple[Path, ...],
    out: Path | None,
    proba: bool,
    jobs: int,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    """Predict the label of each series, as CSV.

    PATH is a file, a folder or a .zip. Its channels are put in the model's order, and it is
    resampled and cut as the training data was. If it has labels, the accuracy and a confusion
    table go to standard error. A clusterer predicts cluster numbers.

    \b
    Examples:
      aeon-lvq predict model.lvq new.csv
      aeon-lvq predict model.lvq recordings --proba -o predictions.csv
      aeon-lvq predict model.lvq values.txt --label-column none
    """
    from aeon_lvq._validation.labels import label_list
    from aeon_lvq.cli._input.truth import true_labels
    from aeon_lvq.cli._output.scores import format_series_score
    from aeon_lvq.io import load_model

    if out:
        check_output(out, model_file, *paths)
    model = load_model(model_file)
    if role_of(model) == "spotter":
        raise ValueError(f"{model_file} holds a spotter; find its events with 'aeon-lvq spot'")
    model.n_jobs = jobs
    data = load_series(paths, reading, model._signal, model.metadata_["n_channels"], quiet=quiet)
    if out:
        check_output(out, *data.report.files)
    X = data.X
    _warn_if_far_longer(model, data)

    columns = _origins(data, paths)
    if proba:
        probabilities = model.predict_proba(X)
        classes, predictions = list(range(probabilities.shape[1])), probabilities.argmax(axis=1)
        if role_of(model) == "classifier":
            classes, predictions = label_list(model.classes_), model.classes_[predictions]
        columns["prediction"] = label_list(predictions)
        columns |= zip((f"proba_{each}" for each in classes), probabilities.T.tolist(), strict=True)
    else:
        predictions = model.predict(X)
        columns["prediction"] = label_list(predictions)

    write_rows([columns, *zip(*columns.values(), strict=True)], out)
    if (y := true_labels(model, data)) is not None:
        click.echo(format_series_score(model, y, predictions), err=True)
