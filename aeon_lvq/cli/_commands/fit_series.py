"""``fit`` for a classifier or a clusterer."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click
import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.cross_validation import cross_val_predict, cross_validate_groups
from aeon_lvq._evaluation.folds import GROUP, Fold
from aeon_lvq._evaluation.stretches import Origins, number_originals
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._commands.fit_options import FitOptions, disable_progress
from aeon_lvq.cli._input.data import load_series, warn_of_copies, warn_of_shared
from aeon_lvq.cli._output.errors import with_flags
from aeon_lvq.cli._output.scores import format_group_scores, format_series_score, groups_note
from aeon_lvq.cli._output.summary import summarise_series
from aeon_lvq.cli._output.text import format_paths
from aeon_lvq.io import save_model


def _require_labels(data: Dataset, paths: Sequence[Path]) -> Array:
    if data.y is None:
        raise ValueError(
            f"{format_paths(paths)} has no labels; name their column with --label-column, find "
            "them in the file's name with --path-pattern, or give a folder with a file for each "
            "class"
        )
    return data.y


def _split(data: Dataset, y: Array, options: FitOptions) -> tuple[list[Fold], str]:
    warn_of_copies(data.report)
    ends = data.starts + np.array([x.shape[1] for x in data.X])
    origins = Origins(
        number_originals(data.fingerprints), data.runs, data.starts, ends, data.groups
    )
    try:
        return options.splitter().split_series(y, origins, are_windows=bool(data.metadata.cut))
    except ValueError as error:
        hint = "; if the labels are wrong, pass --path-pattern" * data.report.labels_are_names
        raise ValueError(f"{error}{hint}") from None


def _cross_validate(
    model: Any, data: Dataset, y: Array, folds: list[Fold], unit: str, verbose: bool
) -> None:
    if unit == GROUP and data.groups is not None:
        results = cross_validate_groups(model, data.X, y, data.groups, folds, verbose=verbose)
        text = format_group_scores(model, results)
    else:
        text = format_series_score(
            model, y, cross_val_predict(model, data.X, y, folds, verbose=verbose)
        )
    click.echo(f"cross-validation in {len(folds)} folds, by {unit}:\n{text}")
    if unit != GROUP:
        click.echo(groups_note(() if data.groups is None else data.groups.tolist()), err=True)


def fit_series(model: Any, options: FitOptions) -> None:
    """Every mistake that can be found is reported before any training starts."""
    is_classifier = role_of(model) == "classifier"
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
        _require_labels(data, options.train)
    if options.test:
        test = load_series(
            options.test,
            options.reading,
            data.metadata,
            len(data.X[0]),
            quiet=options.quiet,
            labels="needed",
        )
        options.check_output(test.report)
        y_test = _require_labels(test, options.test)
        warn_of_shared(data.report, test.report)
    if options.cv:
        y = _require_labels(data, options.train)
        folds, unit = _split(data, y, options)
    options.print_summary(summarise_series(options.train, data))

    with with_flags("max_bytes"):
        model.fit(data.X, data.y)
    model._signal = data.metadata
    disable_progress(model)
    save_model(model, options.out)
    prototypes = counted(len(model.prototypes_), "prototype")
    click.echo(f"{options.out}: {type(model).__name__} with {prototypes}")
    if options.test:
        click.echo(format_series_score(model, y_test, model.predict(test.X)))
    if options.cv:
        _cross_validate(model, data, y, folds, unit, not options.quiet)
