"""``aeon-lvq info``."""

from collections import Counter
from pathlib import Path
from typing import Any

import click

from aeon_lvq.cli._reading import INPUT_FILE
from aeon_lvq.cli._scoring import as_list
from aeon_lvq.cli._text import counted, facts, hertz, points, shown, table

MAX_VALUE_WIDTH = 70


def _brief(value: Any) -> str:
    text = shown(" ".join(repr(value).split()))
    return text if len(text) <= MAX_VALUE_WIDTH else f"{text[: MAX_VALUE_WIDTH - 3]}..."


def _training_data(model: Any) -> str:
    first, length = model.metadata_["n_cases"], model.metadata_["n_timepoints"]
    text = f"{first:,} series of {counted(length, 'time point') if length else 'unequal lengths'}"
    seen = getattr(model, "_series_seen", first)
    if hasattr(model, "_class_sizes"):
        seen = model._class_sizes.sum()
    return text + f", then {seen - first:,} more by partial_fit" * bool(seen > first)


def _input(signal: Any, count: int) -> dict[str, str]:
    names = f" ({', '.join(map(shown, signal.channels))})" if signal.channels else ""
    known = {"channels": f"{count}{names}"}
    if signal.rate:
        known["rate"] = hertz(signal.rate)
    if signal.cut:
        known["cut"] = f"windows of {counted(signal.cut, 'time point')}"
    return known


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
def info(model_file: Path) -> None:
    """Describe the estimator in a model file.

    \b
    Example:
      aeon-lvq info model.lvq
    """
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    prototypes = model.prototypes_
    known = {
        "estimator": type(model).__name__,
        "file": counted(model_file.stat().st_size, "byte"),
        **_input(model._signal, len(prototypes[0])),
        "trained on": _training_data(model),
        "prototypes": f"{len(prototypes):,} of {points(prototypes)}",
    }
    for name in ("sigma_", "learning_rate_", "best_epoch_", "grid_shape_", "inertia_"):
        if hasattr(model, name):
            known[name.replace("_", " ").strip()] = getattr(model, name)
    click.echo(facts(known))

    if hasattr(model, "classes_"):
        counts = Counter(as_list(model.prototype_labels_))
        rows = [[each, counts[each]] for each in as_list(model.classes_)]
        click.echo("\n" + table([["class", "prototypes"], *rows]))
    click.echo("\narguments:")
    for name, value in model.get_params(deep=False).items():
        click.echo(f"  {name}={_brief(value)}")
