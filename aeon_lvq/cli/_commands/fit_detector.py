"""``fit --normal``."""

import warnings
from pathlib import Path
from typing import Any

import click
import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._estimators import role_of
from aeon_lvq._evaluation.alarm_scores import AlarmScore
from aeon_lvq._evaluation.cross_validation import cross_val_novelty
from aeon_lvq._evaluation.folds import GROUP, Fold
from aeon_lvq._kernels.arrays import Array, take
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._utils.text import printable
from aeon_lvq._validation.labels import label_list
from aeon_lvq.cli._commands.fit_cut import fit_and_save, load_test_series, origins_of
from aeon_lvq.cli._commands.fit_options import FitOptions
from aeon_lvq.cli._input.data import load_series, warn_of_copies
from aeon_lvq.cli._input.normal import normal_labels, select_normal
from aeon_lvq.cli._output.alarms import format_alarm_score, format_alarms, format_alarms_by
from aeon_lvq.cli._output.answers import answer
from aeon_lvq.cli._output.summary import summarise_series


def _warn_if_unread_path(label: str, options: FitOptions) -> None:
    path = Path(label)
    if label and path.exists() and not any(map(path.samefile, options.train + options.test)):
        warnings.warn(
            f"--normal takes {printable(label)} for a label; to read the path of that name too, "
            "put it before --normal",
            stacklevel=2,
        )


def _split(data: Dataset, is_normal: Array, options: FitOptions) -> tuple[list[Fold], str]:
    warn_of_copies(data.report)
    folds, unit = options.splitter().split_normal(is_normal, origins_of(data))
    if min(len(fold.train) for fold in folds) < tuning.FOLDS:
        raise ValueError(
            f"--cv {options.cv} would leave a fold with fewer than {tuning.FOLDS} normal series to "
            "learn from; record more"
        )
    return folds, unit


def _format_held_out(scores: Array, data: Dataset, is_normal: Array, unit: str) -> str:
    lines = [format_alarm_score(AlarmScore.of(scores, is_normal))]
    if data.y is not None:
        lines += format_alarms_by("label", scores, data.y)
    if unit == GROUP and data.groups is not None:
        lines += format_alarms_by("normal, of group", scores[is_normal], data.groups[is_normal])
    return "\n".join(lines)


def fit_detector(model: Any, options: FitOptions, label: str) -> None:
    """``label`` is that of the normal series, or empty if all are."""
    if role_of(model) != "detector":
        raise ValueError(
            f"--normal trains a detector, and --classifier names a {type(model).__name__}; leave "
            "it out, or give 'PrototypeAnomalyDetector(ARGUMENT=VALUE, ...)'"
        )
    data = load_series(
        options.train,
        options.reading,
        quiet=options.quiet,
        labels="needed" if label else "unused",
    )
    options.check_output(data.report)
    is_normal, guesses = select_normal(data, options.train, label)
    _warn_if_unread_path(label, options)
    if is_normal.sum() < tuning.FOLDS:
        raise ValueError(
            f"a detector needs at least {tuning.FOLDS} normal series, and has {is_normal.sum()}; "
            "cut a long recording into windows with --cut"
        )
    if options.test:
        test = load_test_series(options, data, "optional")
        learned = [] if data.y is None else label_list(np.unique(data.y[is_normal]))
        truth = normal_labels(test, options.test, None, learned)
    if options.cv:
        folds, unit = _split(data, is_normal, options)
    options.print_summary(summarise_series(options.train, data, guesses))

    model = fit_and_save(model, take(data.X, np.flatnonzero(is_normal)), None, data, options)
    if options.test:
        click.echo(format_alarms(answer(model, test.X, proba=False).values, test.y, truth))
    if options.cv:
        scores = cross_val_novelty(model, data.X, folds, verbose=not options.quiet)
        click.echo(f"cross-validation in {len(folds)} folds, by {unit}:")
        click.echo(_format_held_out(scores, data, is_normal, unit))
