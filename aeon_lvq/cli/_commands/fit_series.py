"""``fit`` for a classifier or a clusterer."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.adaptation import SeriesAdaptation
from aeon_lvq._evaluation.cross_validation import cross_val_predict, cross_validate_groups
from aeon_lvq._evaluation.folds import FILE, GROUP, Fold
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._utils.text import printable
from aeon_lvq.cli._commands.fit_board import check_exportable
from aeon_lvq.cli._commands.fit_cut import fit_and_save, load_test_series, origins_of
from aeon_lvq.cli._commands.fit_options import FitOptions
from aeon_lvq.cli._input.data import load_series, warn_of_copies
from aeon_lvq.cli._input.truth import require_labels
from aeon_lvq.cli._output.adaptation import format_adaptation
from aeon_lvq.cli._output.scores import format_group_scores, format_series_score, groups_note
from aeon_lvq.cli._output.summary import summarise_series
from aeon_lvq.cli._output.text import format_paths


def _require_classes(data: Dataset, paths: Sequence[Path]) -> None:
    hint = "; to learn from normal running alone and detect anything else, add --normal"
    if len(classes := np.unique(require_labels(data, paths, hint))) < 2:
        raise ValueError(
            f"{format_paths(paths)} has only one class, {printable(classes[0])}, and a classifier "
            f"needs two or more{hint}"
        )


def _split(data: Dataset, y: Array, options: FitOptions) -> tuple[list[Fold], str]:
    warn_of_copies(data.report)
    origins = origins_of(data)
    try:
        return options.splitter().split_series(y, origins, are_windows=bool(data.metadata.cut))
    except ValueError as error:
        hint = "; if the labels are wrong, pass --path-pattern" * data.report.labels_are_names
        raise ValueError(f"{error}{hint}") from None


def _cross_validate(
    model: Any, data: Dataset, y: Array, folds: list[Fold], unit: str, verbose: bool
) -> None:
    if unit == GROUP and data.groups is not None:
        adaptation = SeriesAdaptation(data.X, y, origins_of(data))
        on_held_out = adaptation.add if hasattr(model, "adapt") else None
        results = cross_validate_groups(
            model, data.X, y, data.groups, folds, verbose=verbose, on_held_out=on_held_out
        )
        text = "\n".join([format_group_scores(model, results), *format_adaptation(adaptation)])
    else:
        text = format_series_score(
            model, y, cross_val_predict(model, data.X, y, folds, verbose=verbose)
        )
    click.echo(f"cross-validation in {len(folds)} folds, by {unit}:\n{text}")
    if unit not in (GROUP, FILE):
        click.echo(groups_note(() if data.groups is None else data.groups.tolist()), err=True)


def fit_series(model: Any, options: FitOptions) -> None:
    """Every mistake that can be found is reported before any training starts."""
    is_classifier = role_of(model) == "classifier"
    if role_of(model) == "detector":
        raise ValueError("--classifier names a detector; add --normal to train one")
    if options.board:
        check_exportable(model)
    if options.cv and not is_classifier:
        raise ValueError(f"--cv scores classifiers, and {type(model).__name__} is a clusterer")
    data = load_series(
        options.train,
        options.reading,
        quiet=options.quiet,
        labels="needed" if is_classifier else "unused",
    )
    options.check_output(data.report)
    if is_classifier:
        _require_classes(data, options.train)
    if options.test:
        test = load_test_series(options, data, "needed")
    if options.cv:
        y = require_labels(data, options.train)
        folds, unit = _split(data, y, options)
    options.print_summary(summarise_series(options.train, data))

    model = fit_and_save(model, data.X, data.y, data, options)
    if options.test:
        click.echo(format_series_score(model, np.asarray(test.y), model.predict(test.X)))
    if options.cv:
        _cross_validate(model, data, y, folds, unit, not options.quiet)
