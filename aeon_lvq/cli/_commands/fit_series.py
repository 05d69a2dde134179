"""``fit`` for a classifier or a clusterer."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.cross_validation import cross_val_predict
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._commands.fit_options import FitOptions, disable_progress
from aeon_lvq.cli._input.data import load_series
from aeon_lvq.cli._output.errors import with_flags
from aeon_lvq.cli._output.scores import format_series_score
from aeon_lvq.cli._output.summary import summarise_series
from aeon_lvq.cli._output.text import format_paths
from aeon_lvq.io import save_model


def _require_labels(data: Dataset, paths: Sequence[Path]) -> Array:
    if data.y is None:
        raise ValueError(
            f"{format_paths(paths)} has no labels; name their column with --label-column, find "
            "them in the file's name with --label-pattern, or give a folder with a file for each "
            "class"
        )
    return data.y


def fit_series(model: Any, options: FitOptions) -> None:
    """Every mistake that can be found is reported before any training starts."""
    is_classifier = role_of(model) == "classifier"
    if options.cv and not is_classifier:
        raise ValueError(f"--cv scores classifiers, and {type(model).__name__} is a clusterer")
    data = load_series(options.train, options.reading, quiet=options.quiet)
    options.check_output(data.report)
    if is_classifier:
        _require_labels(data, options.train)
    if options.test:
        test = load_series(
            options.test, options.reading, data.metadata, len(data.X[0]), quiet=options.quiet
        )
        options.check_output(test.report)
        y_test = _require_labels(test, options.test)
    if options.cv:
        y = _require_labels(data, options.train)
        are_windows = data.metadata.cut is not None
        folds, unit = options.splitter().split_series(
            y, data.recordings, data.runs, are_windows=are_windows
        )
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
        predictions = cross_val_predict(model, data.X, y, folds, verbose=not options.quiet)
        click.echo(f"cross-validation in {len(folds)} folds, by {unit}:")
        click.echo(format_series_score(model, y, predictions))
