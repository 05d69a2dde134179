"""``aeon-lvq report``."""

from pathlib import Path

import click


@click.command()
@click.argument("results", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option(
    "--out",
    type=click.Path(file_okay=False, path_type=Path),
    help="Folder to write to.  [default: RESULTS/report]",
)
def report(results: Path, out: Path | None) -> None:
    """Write tables, figures and a web page about a benchmark.

    RESULTS is the benchmark's folder; the run need not be finished. Prints the page's path.

    \b
    Example:
      aeon-lvq report results
    """
    from aeon_lvq.benchmarking import write_report

    click.echo(write_report(results, out))
