"""The options of ``fit``, and the estimator that they describe."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from aeon_lvq._utils.messages import as_flags
from aeon_lvq.cli._input.amounts import Length
from aeon_lvq.cli._output.files import check_output

if TYPE_CHECKING:
    from aeon_lvq._reading.report import ReadReport

DEFAULT_CLASSIFIER, DETECTOR = "elastic", "PrototypeAnomalyDetector"


@dataclass(frozen=True)
class FitOptions:
    """The options that every fit takes."""

    train: tuple[Path, ...]
    test: tuple[Path, ...]
    out: Path
    cv: int | None
    cv_by: str | None
    board: str | None
    seed: int
    quiet: bool
    progress: bool
    reading: dict[str, Any]

    def check_output(self, *reports: "ReadReport") -> None:
        """Refuse to write over a path that was given, or a file that was read in one."""
        read = (file for report in reports for file in report.files)
        check_output(self.out, *self.train, *self.test, *read)

    def print_summary(self, summary: str) -> None:
        if not self.quiet:
            click.echo(as_flags(summary), err=True)


@dataclass(frozen=True)
class SpotterOptions:
    """The options that only ``--spot`` takes."""

    events: tuple[Path, ...]
    test_events: tuple[Path, ...]
    events_unit: str | None
    background: str | None
    window: Length | None
    penalty: float | None
    delay: Length | None


def build_estimator(text: str, defaults: dict[str, Any], flags: dict[str, Any]) -> Any:
    """The estimator that ``--classifier`` names.

    ``defaults`` fill in what it leaves open. It must leave open those of ``flags`` that are given.
    """
    from aeon_lvq._estimators import KINDS
    from aeon_lvq._storage.estimators import store_arguments
    from aeon_lvq.benchmarking._specification import SHORT_NAMES, parse_classifier

    specification = parse_classifier(text)
    short = {name: target.removeprefix("aeon_lvq:") for name, target in SHORT_NAMES.items()}
    name = short.get(specification.name, specification.name)
    if name in KINDS and KINDS[name].role == "spotter":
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
    for key, value in flags.items():
        if value is None:
            continue
        flag = "--" + key.replace("_", "-")
        if key not in model.get_params():
            raise ValueError(f"{flag} is for the elastic classifier or a detector, not for {name}")
        if key not in left_open:
            raise ValueError(f"give either {flag} or {key} in --classifier, not both")
        model.set_params(**{key: value})
    store_arguments(model)
    return model


def spotter_classifier_arguments(text: str | None, budgets: dict[str, Any]) -> dict[str, Any]:
    """The ``classifier`` and the budgets of the spotter that ``--spot`` trains.

    The bare word "elastic", like no ``--classifier`` at all, leaves the choice to the spotter,
    which sets up an elastic classifier for windows. Any other text, even "elastic()", is built
    as it is written, with the classifier's own defaults.
    """
    if text is None or text == DEFAULT_CLASSIFIER:
        return {"classifier": None, **budgets}
    # The time of a hop is the spotter's own, as it also takes the points and decodes.
    classifier = build_estimator(text, {}, budgets)
    if budgets["max_operations"] is not None:
        classifier.set_params(max_operations=None)
    return {"classifier": classifier, "max_operations": budgets["max_operations"]}
