"""``aeon-lvq fit``."""

import re
from decimal import Decimal
from typing import Any

import click

from aeon_lvq.cli._output import OUTPUT_FILE
from aeon_lvq.cli._reading import INPUT_PATH, reading_options
from aeon_lvq.cli._training import Training, build

_BYTES_IN = {"": 1, "k": 10**3, "ki": 2**10, "m": 10**6, "mi": 2**20}


def _bytes(context: click.Context, option: click.Parameter, text: str | None) -> int | None:
    if text is None:
        return None
    match = re.fullmatch(r"(\d+(?:\.\d+)?) ?(|k|ki|m|mi)b?", text.strip().lower().replace("_", ""))
    size = Decimal(match[1]) * _BYTES_IN[match[2]] if match else 0
    if size < 1 or (match and not match[2] and "." in match[1]):
        raise click.BadParameter("give a size such as 16000, 16k or 16KiB.")
    return int(size)


@click.command()
@click.argument("train", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option(
    "-o", "--out", required=True, type=OUTPUT_FILE, metavar="MODEL", help="Model file to write."
)
@click.option(
    "--classifier",
    metavar="NAME",
    default="elastic",
    show_default=True,
    help="NAME, or 'NAME(ARGUMENT=VALUE, ...)'.",
)
@click.option(
    "--test",
    multiple=True,
    type=INPUT_PATH,
    help="Labelled data to score the model on; repeatable.",
)
@click.option(
    "--cv", metavar="N", type=click.IntRange(min=2), help="Score by cross-validation in N folds."
)
@click.option(
    "--cv-by",
    type=click.Choice(["recording", "run"]),
    help="What a fold keeps together: a recording (the default), or a run of one label.",
)
@click.option(
    "--max-bytes",
    metavar="SIZE",
    callback=_bytes,
    help="The most that the model's tables may take, such as 16k (16,000) or 16KiB.",
)
@click.option("--seed", default=0, show_default=True, help="Decides the training and the folds.")
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no summary of the data, and no progress.")
@reading_options
def fit(classifier: str, jobs: int, max_bytes: int | None, **options: Any) -> None:
    """Train a model on recordings, and save it.

    PATH is a file, a folder or a .zip. The labels come from a column, else the sub-folders,
    else the files' names. 'aeon-lvq inspect' shows how the data is read; the options from
    --channels on change that, for the test data too.

    NAME is elastic, glvq, alvq, slvq, kmeans, rglvq, 1-nn, k-medoids, min-max, drop3, or the
    class name of any estimator of aeon-lvq. The clusterers, such as NeuralGas, need no labels.

    \b
    Examples:
      aeon-lvq fit recordings -o model.lvq --cv 5
      aeon-lvq fit walks.zip -o model.lvq --rate 50 --cut 100
      aeon-lvq fit train.csv -o small.lvq --test test.csv --classifier 'glvq(window=0.1)'
    """
    job = Training(**options)
    if job.cv_by and not job.cv:
        raise click.UsageError("--cv-by needs --cv.")
    job.check_output()
    defaults = {"random_state": job.seed, "n_jobs": jobs, "verbose": not job.quiet}
    model = build(classifier, defaults, max_bytes)

    from aeon_lvq.cli._fit_series import fit_series

    fit_series(model, job)
