"""``aeon-lvq fit``."""

from dataclasses import fields, replace
from typing import Any

import click

from aeon_lvq.cli._commands.fit_options import (
    DEFAULT_CLASSIFIER,
    DETECTOR,
    FitOptions,
    SpotterOptions,
    build_estimator,
    spotter_classifier_arguments,
)
from aeon_lvq.cli._input.amounts import as_length
from aeon_lvq.cli._input.options import (
    BOARD,
    INPUT_PATH,
    budget_options,
    events_options,
    reading_options,
)
from aeon_lvq.cli._output.blocks import shows_progress
from aeon_lvq.cli._output.files import OUTPUT_FILE
from aeon_lvq.cli._output.help import QuietRange, SectionedCommand, under


class _TrainingPaths(click.Argument):
    """In ``fit --normal PATH``, the option takes the path for its label, and must give it back."""

    def process_value(self, ctx: click.Context, value: Any) -> Any:
        label = ctx.params.get("normal")
        if self.value_is_missing(value) and isinstance(label, str) and label:
            value, ctx.params["normal"] = (label,), ""
        return super().process_value(ctx, value)


def _refuse_unused(options: FitOptions, spot: bool, spotter_options: dict[str, Any]) -> None:
    given = {name for name, value in spotter_options.items() if value not in (None, ())}
    needs = [(name.replace("_", "-"), True, "--spot", spot) for name in sorted(given)] + [
        ("cv-by", options.cv_by, "--cv", options.cv),
        ("test-events", "test_events" in given, "--test", options.test),
        ("events-unit", "events_unit" in given, "--events", given & {"events", "test_events"}),
    ]
    for name, is_given, need, is_met in needs:
        if is_given and not is_met:
            raise click.UsageError(f"--{name} needs {need}.")
    if spot and options.reading["cut"] is not None:
        raise click.UsageError("a spotter slides its own window; give --window, not --cut.")


@click.command(cls=SectionedCommand)
@click.argument(
    "train", cls=_TrainingPaths, metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH
)
@click.option(
    "-o", "--out", required=True, type=OUTPUT_FILE, metavar="MODEL", help="Model file to write."
)
@click.option(
    "--classifier",
    metavar="NAME",
    help="elastic, glvq, alvq, slvq, kmeans, rglvq, 1-nn, k-medoids, min-max, drop3, or the class "
    "name of any estimator of aeon-lvq. Clusterers such as NeuralGas need no labels. Arguments "
    "follow in brackets, as in 'glvq(window=0.1)'.  [default: elastic]",
)
@click.option("--seed", default=0, show_default=True, help="Decides the training and the folds.")
@click.option("--jobs", default=1, show_default=True, help="Threads; -1 for one a core.")
@click.option("--quiet", is_flag=True, help="Show no summary of the data, and no progress.")
@click.option("--progress", is_flag=True, help="Show progress bars in a log or a pipe too.")
@click.option(
    "--test",
    **under("Scoring"),
    multiple=True,
    type=INPUT_PATH,
    help="Labelled data to score the model on; repeatable.",
)
@click.option(
    "--cv",
    metavar="N",
    type=QuietRange(click.IntRange(min=2)),
    help="Score by cross-validation in N folds, which are at least 2.",
)
@click.option(
    "--cv-by",
    type=click.Choice(["group", "time", "recording", "run"]),
    help="What a fold holds out.  [default: whole groups if they are known, else recordings]",
)
@budget_options
@click.option(
    "--board",
    type=BOARD,
    help="Set both budgets so that the model fits this board, and is busy at most half the time.",
)
@click.option(
    "--normal",
    **under("Anomalies"),
    metavar="[LABEL]",
    is_flag=False,
    flag_value="",
    help="Train a detector on normal running: on all series, or on those with this label.",
)
@click.option(
    "--false-alarm-rate",
    metavar="SHARE",
    type=QuietRange(click.FloatRange(0, 1, min_open=True, max_open=True)),
    help="The share of normal series that may raise an alarm, between 0 and 1.  [default: 0.01]",
)
@click.option(
    "--spot",
    **under("Events in a recording"),
    is_flag=True,
    help="Train a spotter, which finds events in a recording.",
)
@events_options
@click.option(
    "--test-events", metavar="TABLE", multiple=True, type=INPUT_PATH, help="The test data's events."
)
@click.option(
    "--background",
    metavar="LABEL",
    help="The label that means that nothing happens.  [default: one such as none or idle]",
)
@click.option(
    "--window",
    metavar="LENGTH",
    callback=as_length,
    help="The length of the spotter's window, in points or as a time such as 1.5s.",
)
@click.option(
    "--penalty",
    type=float,
    help="The cost of a change of label. More gives fewer and longer events.",
)
@click.option(
    "--delay", metavar="LENGTH", callback=as_length, help="The longest wait after an event's end."
)
@reading_options
def fit(
    classifier: str | None,
    spot: bool,
    normal: str | None,
    false_alarm_rate: float | None,
    jobs: int,
    **given: Any,
) -> None:
    """Train a model on recordings, and save it.

    PATH is a file, a folder or a .zip. The labels come from --path-pattern, else a column, else
    the sub-folders, else the files' names. 'aeon-lvq inspect' shows how the data is read; the
    options under 'Reading' change that, for the test data too.

    With --normal, a detector learns what is normal, and raises an alarm at anything else. Cut a
    long recording into windows with --cut. Series with other labels serve only to score it.

    With --spot, the data is recordings with a label column or with --events, or a folder of
    clips. The window and the penalty are chosen on held-out stretches unless they are given.

    Where groups such as people are known, --cv holds out whole groups. It also says what a new
    one scores after three examples of each class, as 'aeon-lvq adapt' takes them.

    With --board, the model must keep up with the sensor. A spotter must answer once in each hop.
    Any other model has as long as a series lasts, or as --hop does if that is given.

    \b
    Examples:
      aeon-lvq fit recordings -o model.lvq --cv 5
      aeon-lvq fit study -o model.lvq --cv 5 --path-pattern '{group}/{label}_{}.csv'
      aeon-lvq fit walks.zip -o model.lvq --rate 50 --cut 100
      aeon-lvq fit recordings -o model.lvq --board uno
      aeon-lvq fit pump.csv --normal --cut 200 -o detector.lvq
      aeon-lvq fit day1.csv --spot -o spotter.lvq --test day2.csv
      aeon-lvq fit train.csv -o small.lvq --test test.csv --classifier 'glvq(window=0.1)'
    """
    spotter_options = {field.name: given.pop(field.name) for field in fields(SpotterOptions)}
    budgets = {name: given.pop(name) for name in ("max_bytes", "max_operations")}
    given["progress"] = shows_progress(given["quiet"], given["progress"])
    options = FitOptions(**given)
    _refuse_unused(options, spot, spotter_options)
    if spot and normal is not None:
        raise click.UsageError("--spot and --normal train different models; give one of them.")
    if false_alarm_rate and normal is None:
        raise click.UsageError("--false-alarm-rate needs --normal.")
    options.check_output()
    defaults = {"random_state": options.seed, "n_jobs": jobs, "verbose": options.progress}
    if normal is not None:
        from aeon_lvq.cli._commands.fit_series import fit_detector

        flags = budgets | {"false_alarm_rate": false_alarm_rate}
        fit_detector(build_estimator(classifier or DETECTOR, defaults, flags), options, normal)
        return
    if not spot:
        from aeon_lvq.cli._commands.fit_series import fit_series

        fit_series(build_estimator(classifier or DEFAULT_CLASSIFIER, defaults, budgets), options)
        return

    from aeon_lvq.cli._commands.fit_spotter import fit_spotter

    # Here --hop is the spotter's, and not the reader's.
    arguments = defaults | spotter_classifier_arguments(classifier, budgets)
    arguments["hop"] = options.reading["hop"]
    fit_spotter(
        arguments,
        replace(options, reading=options.reading | {"hop": None}),
        SpotterOptions(**spotter_options),
    )
