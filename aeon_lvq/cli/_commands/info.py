"""``aeon-lvq info``."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq._utils.display import (
    format_duration,
    format_facts,
    format_lengths,
    format_rate,
    format_table,
)
from aeon_lvq._utils.text import counted, printable
from aeon_lvq.cli._input.options import INPUT_FILE

if TYPE_CHECKING:
    from aeon_lvq._export.header import Export

MAX_VALUE_WIDTH = 70


def _brief(value: Any) -> str:
    text = printable(" ".join(repr(value).split()))
    return text if len(text) <= MAX_VALUE_WIDTH else f"{text[: MAX_VALUE_WIDTH - 3]}..."


def _length(count: int, rate: float | None) -> str:
    return counted(count, "time point") + (f" ({format_duration(count / rate)})" if rate else "")


def _preview(model: Any) -> "Export | None":
    from aeon_lvq._export.export import preview

    try:
        return preview(model)
    except (TypeError, ValueError):
        return None


def _size_facts(model: Any, export: "Export") -> dict[str, str]:
    tables, flash, ram = export.sizes
    facts = {
        "tables": counted(getattr(model, "n_bytes_", tables), "byte"),
        "in C": f"about {flash:,} bytes of flash and {ram:,} of RAM on a Cortex-M4F",
    }
    if hasattr(model, "n_operations_"):
        facts["operations"] = f"at most {model.n_operations_:,} instructions of a Cortex-M4F"
    return facts


def _input_facts(metadata: Any, count: int) -> dict[str, str]:
    names = f" ({', '.join(map(printable, metadata.channels))})" if metadata.channels else ""
    facts = {"channels": f"{count}{names}"}
    if metadata.rate:
        facts["rate"] = format_rate(metadata.rate)
    if metadata.cut:
        facts["cut"] = _length(metadata.cut, metadata.rate)
    return facts


def _spotter_facts(spotter: Any) -> dict[str, str]:
    rate, score = spotter.input_.rate, spotter.validation_score_
    novelty = ", which is whatever resembles no class" * spotter.rejects_by_novelty_
    facts = {
        "window": _length(spotter.window_, rate),
        "hop": _length(spotter.hop_, rate),
        "delay": _length(spotter.delay_, rate),
        "penalty": f"{spotter.penalty_:g}",
        "background": printable(spotter.background_) + novelty,
    }
    if score is not None:
        facts["event F1"] = f"{score:.4f} on the held-out stretches that chose the settings"
    return facts | {"classifier": type(spotter.classifier_).__name__}


def _training_data(model: Any) -> str:
    from aeon_lvq._base import parts_of

    first, length = model.metadata_["n_cases"], model.metadata_["n_timepoints"]
    text = f"{first:,} series of {counted(length, 'time point') if length else 'unequal lengths'}"
    seen = parts_of(model).n_series
    return text + f", then {seen - first:,} more by partial_fit" * bool(seen > first)


def _prototypes(model: Any, rate: float | None) -> str:
    prototypes, bands = model.prototypes_, getattr(model, "band_centres_", None)
    text = f"{len(prototypes):,} of {format_lengths(prototypes)}"
    if bands is not None:
        low, high = (f"{float(f'{each:.3g}'):,g}" for each in bands[[0, -1]] * (rate or 1))
        text = (
            f"{counted(len(prototypes), 'spectrogram')} of {counted(prototypes.shape[2], 'frame')}"
            f" and {counted(len(bands), 'band')}, from {low} to {high} "
            + ("Hz" if rate else "cycles a time point")
        )
    weights = getattr(model, "view_weights_", {"shape": 1})
    is_for_show = weights.keys().isdisjoint({"shape", "frame_shape"})
    return text + ", only for show: no view that decides uses them" * is_for_show


def _detector_facts(detector: Any) -> dict[str, str]:
    from aeon_lvq.anomaly_detection._detector import detector_parts

    learned = len(detector_parts(detector).learned.counts)
    fitted = len(detector.prototypes_) - learned
    return {
        "threshold": f"{detector.threshold_:.4g}, where a usual series scores about 1",
        "modes": f"{fitted:,} from the fit" + f", and {learned} learned since" * bool(learned),
    }


def _learned_facts(model: Any, rate: float | None) -> dict[str, Any]:
    facts = {"trained on": _training_data(model), "prototypes": _prototypes(model, rate)}
    if role_of(model) == "detector":
        facts |= _detector_facts(model)
    if hasattr(model, "view_weights_"):
        facts["views"] = ", ".join(f"{name} {w:.0%}" for name, w in model.view_weights_.items())
    for name in ("sigma_", "learning_rate_", "best_epoch_", "grid_shape_", "inertia_"):
        if hasattr(model, name):
            facts[name.replace("_", " ").strip()] = getattr(model, name)
    return facts


@click.command()
@click.argument("model_file", metavar="MODEL", type=INPUT_FILE)
def info(model_file: Path) -> None:
    """Describe a model file: its input, its size and its speed.

    \b
    Example:
      aeon-lvq info model.lvq
    """
    from aeon_lvq.cli._output.boards import format_boards, warn_if_too_slow
    from aeon_lvq.io import load_model

    model = load_model(model_file)
    classifier, export = getattr(model, "classifier_", model), _preview(model)
    facts = {
        "estimator": type(model).__name__,
        "file": counted(model_file.stat().st_size, "byte"),
        **(_size_facts(model, export) if export else {}),
        **_input_facts(model.input_, classifier.metadata_["n_channels"]),
        **({} if classifier is model else _spotter_facts(model)),
        **_learned_facts(classifier, model.input_.rate),
    }
    click.echo(format_facts(facts))
    if role_of(model) in ("classifier", "spotter"):
        counts = Counter(classifier.prototype_labels_.tolist())
        pairs = zip(model.classes_.tolist(), classifier.classes_.tolist(), strict=True)
        rows = [[name, counts[label]] for name, label in pairs]
        click.echo("\n" + format_table([["class", "prototypes"], *rows]))
    if export:
        click.echo("\n" + format_boards(export))
        warn_if_too_slow(export)
    click.echo("\narguments:")
    for name, value in model.get_params(deep=False).items():
        click.echo(f"  {name}={_brief(value)}")
