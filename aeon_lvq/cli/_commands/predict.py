"""``aeon-lvq predict``."""

import warnings
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq._utils.display import format_lengths
from aeon_lvq.cli._input.data import may_hold_several_files, read_series
from aeon_lvq.cli._input.options import INPUT_FILE, baud_option, reading_options
from aeon_lvq.cli._input.streams import PATH_OR_PORT, check_live
from aeon_lvq.cli._output.blocks import echo_blocks
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output, write_rows
from aeon_lvq.cli._output.help import SectionedCommand

if TYPE_CHECKING:
    from aeon_lvq._reading.dataset import SeriesSet

_FAR_LONGER = 4


def _origins(data: "SeriesSet", paths: tuple[Path, ...]) -> dict[str, list[Any]]:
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


def _warn_if_far_longer(model: Any, data: "SeriesSet") -> None:
    """Warn of a whole recording, given to a model of short series: it would get one label."""
    from aeon_lvq._base import parts_of
    from aeon_lvq._elastic.estimator import ElasticParts

    parts, usual = parts_of(model), model.metadata_["n_timepoints"]
    if usual is None and isinstance(parts, ElasticParts):
        # It keeps the median length, unless an earlier release trained it.
        usual = parts.model.length
    if usual is None:
        usual = max(prototype.shape[1] for prototype in model.prototypes_)
        if usual == getattr(model, "max_length", None):
            return
    shortest = min(x.shape[1] for x in data.X)
    if shortest > _FAR_LONGER * usual:
        warnings.warn(
            f"the series have {format_lengths(data.X)}, but the model learned from about "
            f"{usual:,}, and gives each one label; --cut {usual} labels windows"
            + ", and 'fit --spot' finds events"
            * (role_of(model) != "detector"),
            stacklevel=2,
        )


def _predict_files(
    model: Any,
    paths: tuple[Path, ...],
    out: Path | None,
    proba: bool,
    normal: str | None,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    from aeon_lvq._workflow.alarm_tables import alarms
    from aeon_lvq._workflow.loading import expected_by
    from aeon_lvq._workflow.normal import normal_labels
    from aeon_lvq._workflow.score_tables import model_scores
    from aeon_lvq._workflow.truth import true_labels
    from aeon_lvq.cli._output.answers import answer, answer_names

    data = read_series(paths, reading, expected_by(model), quiet=quiet)
    if out:
        check_output(out, *data.report.files)
    _warn_if_far_longer(model, data)
    is_detector = role_of(model) == "detector"
    truth = normal_labels(data, normal) if is_detector else None
    answers, origins = answer(model, data.X, proba), _origins(data, paths)
    rows = zip(*origins.values(), *answers.columns, strict=True)
    write_rows([[*origins, *answer_names(model, proba)], *rows], out)
    if is_detector:
        echo_blocks(alarms(answers.values, data.y, truth), err=True)
    elif (y := true_labels(model, data)) is not None:
        echo_blocks(model_scores(model, y, answers.values), err=True)


@click.command(cls=SectionedCommand)
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=PATH_OR_PORT)
@click.option("-o", "--out", type=OUTPUT_FILE, help="CSV file to write instead of standard output.")
@click.option("--proba", is_flag=True, help="Add a column for the probability of each class.")
@click.option(
    "--normal",
    metavar="LABEL",
    help="Score a detector, with this label for normal running.  [default: one such as ok or 0]",
)
@baud_option
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no progress.")
@reading_options
def predict(
    model_file: Path,
    paths: tuple[Path, ...],
    out: Path | None,
    proba: bool,
    normal: str | None,
    baud: int | None,
    jobs: int,
    quiet: bool,
    reading: dict[str, Any],
) -> None:
    """Give each series a label, or say whether it is normal.

    PATH is a file, a folder or a .zip. Its channels are put in the model's order, and it is
    resampled and cut as the training data was. If it has labels, the model's score goes to
    standard error. A clusterer predicts cluster numbers. A detector gives a novelty score, which
    is about 1 for a usual series, and the verdict 'normal' or 'anomaly'.

    With '-', a pipe or a serial port for PATH, rows are read as they come, and each window of the
    training length is answered as soon as it is whole. With --hop, the windows overlap.

    \b
    Examples:
      aeon-lvq predict model.lvq new.csv
      aeon-lvq predict model.lvq recordings --proba -o predictions.csv
      aeon-lvq predict model.lvq values.txt --label-column none
      aeon-lvq predict detector.lvq /dev/ttyACM0 --hop 50
    """
    is_live = check_live(paths, baud)
    if is_live and normal is not None:
        raise click.UsageError("--normal scores files, and a live stream is not scored.")
    if out:
        check_output(out, model_file, *paths)

    from aeon_lvq._validation.arguments import check_n_jobs
    from aeon_lvq._workflow.normal import refuse_unless_detector
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    if role_of(model) == "spotter":
        raise ValueError(f"{model_file} holds a spotter; find its events with 'aeon-lvq spot'")
    if proba and role_of(model) == "detector":
        raise ValueError("a detector has no probabilities, but a score; leave --proba out")
    refuse_unless_detector(model, normal)
    model.n_jobs = check_n_jobs(jobs)
    if is_live:
        from aeon_lvq.cli._commands.predict_live import predict_live

        predict_live(model, paths[0], baud, out, proba, reading)
    else:
        _predict_files(model, paths, out, proba, normal, quiet, reading)
