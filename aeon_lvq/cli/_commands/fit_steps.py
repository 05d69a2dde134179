"""What ``fit`` does alike for every model."""

from collections.abc import Callable
from typing import Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq._utils.text import counted
from aeon_lvq._workflow.dataset import Dataset
from aeon_lvq._workflow.fitting import fit_dataset
from aeon_lvq._workflow.report import blocks_of
from aeon_lvq._workflow.validation import plan_validation
from aeon_lvq.cli._commands.fit_options import FitOptions
from aeon_lvq.cli._output.blocks import echo_blocks
from aeon_lvq.cli._output.boards import format_board_fit
from aeon_lvq.io import save_model


def _describe(model: Any) -> str:
    if role_of(model) == "spotter":
        return (
            f"EventSpotter of {counted(len(model.classes_) - 1, 'class', 'classes')}, with a "
            f"window of {counted(model.window_, 'time point')} and a penalty of {model.penalty_:g}"
        )
    text = f"{type(model).__name__} with {counted(len(model.prototypes_), 'prototype')}"
    if role_of(model) == "detector":
        text += f" and a threshold of {model.threshold_:.4g}"
    return text


def fit_and_save(estimator: Any, data: Dataset, options: FitOptions, normal: Any = None) -> Any:
    model = fit_dataset(estimator, data, options.board, normal=normal)
    if hasattr(model, "verbose"):
        # Whoever loads the model should get no progress bar.
        model.verbose = False
    save_model(model, options.out)
    click.echo(f"{options.out}: {_describe(model)}")
    if options.board:
        click.echo(format_board_fit(estimator, model, options.board, options.reading["hop"]))
    return model


def plan_report(
    estimator: Any, data: Dataset, options: FitOptions, normal: Any = None
) -> Callable[[Any], None]:
    """Make the folds of --cv. The result cross-validates a fitted model, and prints the report."""
    if not options.cv:
        return lambda model: None
    run = plan_validation(estimator, data, options.cv, options.cv_by, normal, options.seed)

    def print_report(model: Any) -> None:
        report = run(model, options.progress)
        echo_blocks(blocks_of(report))
        echo_blocks(report.notes, err=True)

    return print_report
