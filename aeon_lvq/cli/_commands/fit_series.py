"""``fit`` for a model of cut series: a classifier, a clusterer or a detector."""

import warnings
from pathlib import Path
from typing import Any

import numpy as np

from aeon_lvq._estimators import role_of
from aeon_lvq._reading.dataset import SeriesSet
from aeon_lvq._reading.options import LabelUse
from aeon_lvq._utils.text import printable
from aeon_lvq._workflow.alarm_tables import alarms
from aeon_lvq._workflow.board import check_board
from aeon_lvq._workflow.dataset import as_dataset
from aeon_lvq._workflow.description import summarise
from aeon_lvq._workflow.loading import warn_of_shared
from aeon_lvq._workflow.normal import normal_labels, select_normal
from aeon_lvq._workflow.score_tables import model_scores
from aeon_lvq._workflow.training import class_labels, normal_series
from aeon_lvq._workflow.truth import require_labels
from aeon_lvq.cli._commands.fit_options import FitOptions
from aeon_lvq.cli._commands.fit_steps import fit_and_save, plan_report
from aeon_lvq.cli._input.data import read_series
from aeon_lvq.cli._output.answers import answer
from aeon_lvq.cli._output.blocks import echo_blocks


def _read_training(options: FitOptions, labels: LabelUse) -> SeriesSet:
    data = read_series(options.train, options.reading, quiet=options.quiet, labels=labels)
    options.check_output(data.report)
    return data


def _read_test(options: FitOptions, data: SeriesSet, labels: LabelUse) -> SeriesSet | None:
    if not options.test:
        return None
    expected = data.metadata, len(data.X[0])
    test = read_series(options.test, options.reading, expected, quiet=options.quiet, labels=labels)
    options.check_output(test.report)
    if labels == "needed":
        require_labels(test)
    warn_of_shared(data.report, test.report)
    return test


def fit_series(estimator: Any, options: FitOptions) -> None:
    """Every mistake that can be found is reported before any training starts."""
    is_classifier = role_of(estimator) == "classifier"
    if role_of(estimator) == "detector":
        raise ValueError("--classifier names a detector; add --normal to train one")
    if options.board:
        check_board(options.board, estimator)
    data = _read_training(options, "needed" if is_classifier else "unused")
    if is_classifier:
        class_labels(data)
    test = _read_test(options, data, "needed")
    print_report = plan_report(estimator, as_dataset(data), options)
    options.print_summary(summarise(data))

    model = fit_and_save(estimator, as_dataset(data), options)
    if test:
        echo_blocks(model_scores(model, np.asarray(test.y), model.predict(test.X)))
    print_report(model)


def _warn_if_unread_path(label: str, options: FitOptions) -> None:
    path = Path(label)
    if label and path.exists() and not any(map(path.samefile, options.train + options.test)):
        warnings.warn(
            f"--normal takes {printable(label)} for a label; to read the path of that name too, "
            "put it before --normal",
            stacklevel=2,
        )


def fit_detector(estimator: Any, options: FitOptions, label: str) -> None:
    """``label`` is that of the normal series, or empty if all are."""
    if role_of(estimator) != "detector":
        raise ValueError(
            f"--normal trains a detector, and --classifier names a {type(estimator).__name__}; "
            "leave it out, or give 'PrototypeAnomalyDetector(ARGUMENT=VALUE, ...)'"
        )
    data = _read_training(options, "needed" if label else "unused")
    normal = select_normal(data, label)
    _warn_if_unread_path(label, options)
    normal_series(data, normal.labels)
    test = _read_test(options, data, "optional")
    truth = normal_labels(test, None, normal.labels) if test else None
    print_report = plan_report(estimator, as_dataset(data), options, normal.labels)
    options.print_summary(summarise(data, normal.guess))

    model = fit_and_save(estimator, as_dataset(data), options, normal.labels)
    if test:
        echo_blocks(alarms(answer(model, test.X, proba=False).values, test.y, truth))
    print_report(model)
