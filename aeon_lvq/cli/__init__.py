"""The ``aeon-lvq`` command. Commands import their libraries when run, so that help is quick."""

import atexit
import gc

import click

from aeon_lvq import __version__
from aeon_lvq.cli._commands.adapt import adapt
from aeon_lvq.cli._commands.benchmark import benchmark
from aeon_lvq.cli._commands.export import export
from aeon_lvq.cli._commands.fit import fit
from aeon_lvq.cli._commands.info import info
from aeon_lvq.cli._commands.inspect import inspect
from aeon_lvq.cli._commands.plot import plot
from aeon_lvq.cli._commands.predict import predict
from aeon_lvq.cli._commands.record import record
from aeon_lvq.cli._commands.report import report
from aeon_lvq.cli._commands.spot import spot
from aeon_lvq.cli._output.errors import OneLineErrors

__all__ = ["main"]


@click.group(cls=OneLineErrors, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="aeon-lvq")
def main() -> None:
    """Classify time series by a few prototypes learned under dynamic time warping.

    \b
    Examples:
      aeon-lvq record /dev/ttyACM0 -o recordings/punch/
      aeon-lvq inspect recordings
      aeon-lvq fit recordings -o model.lvq --cv 5
      aeon-lvq predict model.lvq new.csv -o predictions.csv
      aeon-lvq adapt model.lvq my_examples -o mine.lvq
      aeon-lvq fit pump.csv --normal --cut 200 -o detector.lvq
      aeon-lvq fit day1.csv --spot -o spotter.lvq
      aeon-lvq spot spotter.lvq day2.csv
      aeon-lvq export model.lvq -o model.h
      aeon-lvq benchmark --datasets GunPoint --classifiers glvq,kmeans --out results
      aeon-lvq report results
    """
    # Importing aeon makes objects that never become garbage. Searching them all, again and again
    # as they are made and once more at exit, would take much of a short command's time.
    gc.set_threshold(10_000, 10, 100)
    atexit.register(gc.freeze)


main.add_command(record)
main.add_command(inspect)
main.add_command(fit)
main.add_command(adapt)
main.add_command(predict)
main.add_command(spot)
main.add_command(info)
main.add_command(plot)
main.add_command(export)
main.add_command(benchmark)
main.add_command(report)
