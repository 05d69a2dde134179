"""``aeon-lvq benchmark``."""

from pathlib import Path
from typing import Any

import click

from aeon_lvq.cli._output.blocks import shows_progress
from aeon_lvq.cli._output.help import SectionedCommand, under


def _counts(context: click.Context, option: click.Parameter, text: str | None) -> list[int] | None:
    try:
        return None if text is None else [int(count) for count in text.split(",")]
    except ValueError:
        raise click.BadParameter("give whole numbers, such as 1,2,4,8.") from None


@click.command(cls=SectionedCommand, context_settings={"show_default": True})
@click.option(
    "--data",
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="Archive folder with NAME/NAME_TRAIN.ts or .tsv. Without it, aeon loads the datasets.",
)
@click.option(
    "--datasets",
    metavar="NAMES",
    help="Names separated by commas, a file of names, or 'paper'. "
    "By default, all in --data, or else those that aeon ships.",
)
@click.option(
    "--classifiers",
    metavar="LIST",
    multiple=True,
    default=["1-nn,rglvq,kmeans,slvq,alvq,glvq"],
    help="Classifiers separated by commas; may be repeated.",
)
@click.option(
    "--out", required=True, type=click.Path(file_okay=False, path_type=Path), help="Results folder."
)
@click.option(
    "--protocol",
    **under("Protocol"),
    type=click.Choice(["cv", "split", "resamples"]),
    default="cv",
    help="Stratified folds of the pooled data, the archive's split, or aeon's resamples.",
)
@click.option("--folds", default=10, help="Number of folds under cv.")
@click.option("--resamples", default=30, help="Number of resamples; the first is the split.")
@click.option(
    "--prototypes",
    metavar="K,K,...",
    callback=_counts,
    help="Run with each of these numbers of prototypes a class.",
)
@click.option("--seed", default=0, help="Decides the splits and unset random states.")
@click.option(
    "--jobs", "n_jobs", **under("Running"), default=1, help="Worker processes; -1 for one a core."
)
@click.option("--dask", metavar="ADDRESS", help="Run on the Dask cluster with this scheduler.")
@click.option("--quiet", is_flag=True, help="Show no progress bar.")
@click.option("--progress", is_flag=True, help="Show progress bars in a log or a pipe too.")
@click.pass_context
def benchmark(context: click.Context, quiet: bool, progress: bool, **options: Any) -> None:
    """Compare classifiers over datasets. Run it again to resume.

    A classifier is [LABEL=]NAME[(ARGUMENT=VALUE, ...)]. NAME is 1-nn, rglvq, kmeans, slvq, alvq,
    glvq, k-medoids, min-max, drop3, elastic, tslearn-dba, the name of an aeon classifier, or
    module:Class. LABEL gives a variant its own column.

    \b
    Examples:
      aeon-lvq benchmark --datasets GunPoint --classifiers glvq,kmeans --out results
      aeon-lvq benchmark --data UCR --datasets paper --jobs 4 --out results
      aeon-lvq benchmark --protocol split --out variants \\
          --classifiers 'glvq(max_epochs=50),narrow=glvq(window=0.1)'
    """
    given = context.get_parameter_source("resamples") is click.core.ParameterSource.COMMANDLINE
    if given and options["protocol"] != "resamples":
        raise click.UsageError("--resamples needs --protocol resamples.")

    from aeon_lvq.benchmarking import run_benchmark

    tasks = run_benchmark(verbose=shows_progress(quiet, progress), **options)
    done, kept = ((tasks["status"] == status).sum() for status in ("done", "kept"))
    failed = tasks[tasks["status"] == "failed"]
    click.echo(f"{options['out']}: {done} done, {kept} kept from before, {len(failed)} failed")
    for (label, dataset, error), group in failed.groupby(["classifier", "dataset", "error"]):
        splits = ", ".join(map(str, group["split"]))
        click.echo(f"Error: {label} on {dataset} (split {splits}): {error}", err=True)
    if len(failed):
        context.exit(1)
