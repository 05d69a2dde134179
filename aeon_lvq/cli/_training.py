"""What ``fit`` is asked to do, and the estimator to do it with."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq.cli._amounts import Length
from aeon_lvq.cli._output import check_output

if TYPE_CHECKING:
    from aeon_lvq._recordings.report import ReadReport


@dataclass(frozen=True)
class Training:
    """The command's options, by their names."""

    train: tuple[Path, ...]
    test: tuple[Path, ...]
    out: Path
    cv: int | None
    cv_by: str | None
    seed: int
    quiet: bool
    reading: dict[str, Any]

    def check_output(self, *reports: "ReadReport") -> None:
        """Refuse to write over a path that was given, or a file that was read in one."""
        read = (file for report in reports for file in report.files)
        check_output(self.out, *self.train, *self.test, *read)

    def tell(self, summary: str) -> None:
        if not self.quiet:
            click.echo(summary, err=True)


@dataclass(frozen=True)
class Spotting:
    """The options that only ``--spot`` takes."""

    events: tuple[Path, ...]
    test_events: tuple[Path, ...]
    events_unit: str | None
    background: str | None
    window: Length | None
    penalty: float | None
    delay: Length | None


def build(text: str, defaults: dict[str, Any], max_bytes: int | None) -> Any:
    """An estimator that can be saved, with those ``defaults`` that ``text`` leaves open."""
    from aeon_lvq._estimators import KINDS
    from aeon_lvq._storage.estimators import store_arguments
    from aeon_lvq.benchmarking._specification import SHORT_NAMES, parse_classifier

    specification = parse_classifier(text)
    short = {name: target.removeprefix("aeon_lvq:") for name, target in SHORT_NAMES.items()}
    name = short.get(specification.name, specification.name)
    if name == "EventSpotter":
        raise ValueError("--classifier names no spotter; add --spot to train one")
    if name not in KINDS:
        usable = ", ".join(word for word, target in short.items() if target in KINDS)
        raise ValueError(
            f"{specification.name!r} is not an estimator that a model file can hold; use {usable}, "
            "or the class name of any estimator of aeon-lvq"
        )
    model = replace(specification, name=f"aeon_lvq:{name}").build()
    left_open = model.get_params().keys() - specification.arguments.keys()
    model.set_params(**{key: value for key, value in defaults.items() if key in left_open})
    if max_bytes is not None:
        if "max_bytes" not in model.get_params():
            raise ValueError(f"--max-bytes is for the elastic classifier, not for {name}")
        if "max_bytes" not in left_open:
            raise ValueError("give either --max-bytes or max_bytes in --classifier, not both")
        model.set_params(max_bytes=max_bytes)
    store_arguments(model)
    return model


def silence(model: Any) -> None:
    """The progress bar belongs to this run, not to whoever loads the model."""
    if hasattr(model, "verbose"):
        model.verbose = False
