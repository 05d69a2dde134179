"""The ``aeon-lvq`` command. Commands import their libraries when run, so that help is quick."""

import click

from aeon_lvq import __version__
from aeon_lvq.cli._benchmark import benchmark
from aeon_lvq.cli._errors import OneLineErrors
from aeon_lvq.cli._plot import plot
from aeon_lvq.cli._report import report

__all__ = ["main"]


@click.group(cls=OneLineErrors, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="aeon-lvq")
def main() -> None:
    """Classify time series by a few prototypes learned under dynamic time warping.

    \b
    Examples:
      aeon-lvq benchmark --datasets GunPoint --classifiers glvq,kmeans --out results
      aeon-lvq report results
    """


main.add_command(plot)
main.add_command(benchmark)
main.add_command(report)
