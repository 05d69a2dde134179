"""``aeon-lvq adapt``."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq.cli._input.options import (
    INPUT_FILE,
    INPUT_PATH,
    budget_options,
    events_options,
    reading_options,
)
from aeon_lvq.cli._output.files import OUTPUT_FILE, check_output
from aeon_lvq.cli._output.help import SectionedCommand


@dataclass(frozen=True)
class AdaptOptions:
    paths: tuple[Path, ...]
    out: Path
    normal: str | None
    events: tuple[Path, ...]
    events_unit: str | None
    quiet: bool
    reading: dict[str, Any]


def _check_model(model: Any, options: AdaptOptions) -> None:
    from aeon_lvq._workflow.normal import refuse_unless_detector

    inner = getattr(model, "classifier_", model)
    if role_of(model) != "detector" and not hasattr(inner, "adapt"):
        raise ValueError(
            f"a {type(inner).__name__} cannot adapt; fit it again with the new examples, or train "
            "the elastic, glvq, alvq, slvq or kmeans classifier"
        )
    refuse_unless_detector(model, options.normal)
    if options.events and role_of(model) != "spotter":
        raise ValueError(f"--events is for a spotter, and the model is a {type(model).__name__}")


def _set_budgets(model: Any, budgets: dict[str, int | None]) -> None:
    inner = getattr(model, "classifier_", model)
    for name, most in budgets.items():
        if most is None:
            continue
        flag = "--" + name.replace("_", "-")
        if role_of(inner) != "classifier" or not hasattr(inner, name):
            raise ValueError(
                f"{flag} makes room for a new class in the elastic classifier, and has no use "
                f"for a {type(inner).__name__}"
            )
        used = inner.n_bytes_ if name == "max_bytes" else model.n_operations_
        if most < used:
            raise ValueError(
                f"{flag} {most} is under the {used} that the model has, and adapting never "
                "shrinks it; fit it again for that"
            )
        model.set_params(**{name: most})


@click.command(cls=SectionedCommand)
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
@click.argument("paths", metavar="PATH...", nargs=-1, required=True, type=INPUT_PATH)
@click.option("-o", "--out", required=True, type=OUTPUT_FILE, help="New model file to write.")
@click.option(
    "--normal",
    metavar="LABEL",
    help="For a detector, learn only the series with this label.  [default: all]",
)
@click.option("--quiet", is_flag=True, help="Show no summary of the data, and no progress.")
@budget_options
@events_options
@reading_options
def adapt(
    model_file: Path, max_bytes: int | None, max_operations: int | None, **given: Any
) -> None:
    """Fit a model to one person or machine, from a few examples.

    PATH has about three labelled examples of each class, and some classes may be left out. It is
    resampled and cut as the training data was. The new model has the size and the speed of MODEL,
    which is left as it is. A label that MODEL does not know becomes a new class; if its budgets
    have no room for that, raise them with --max-bytes and --max-operations.

    A spotter takes clips, or recordings with a label column or with --events. A detector learns
    that the series are normal too, and needs some dozens of them.

    \b
    Examples:
      aeon-lvq adapt model.lvq my_examples -o mine.lvq
      aeon-lvq adapt small.lvq circle/ -o more.lvq --max-bytes 20k
      aeon-lvq adapt spotter.lvq me.csv --events me_events.csv -o mine.lvq
      aeon-lvq adapt detector.lvq other_pump.csv -o other.lvq
    """
    options = AdaptOptions(**given)
    if options.events_unit and not options.events:
        raise click.UsageError("--events-unit needs --events.")
    check_output(options.out, model_file, *options.paths, *options.events)

    from aeon_lvq.cli._commands.adapt_models import adapt_model
    from aeon_lvq.io import load_model, save_model

    model = load_model(model_file)
    _check_model(model, options)
    _set_budgets(model, {"max_bytes": max_bytes, "max_operations": max_operations})
    adapted, examples = adapt_model(model, options)
    save_model(adapted, options.out)
    click.echo(f"{options.out}: {type(adapted).__name__}, adapted to {examples}")
