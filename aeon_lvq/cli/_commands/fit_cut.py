"""What ``fit`` does alike for all models of cut series: classifiers, clusterers and detectors."""

from typing import Any

import click
import numpy as np

from aeon_lvq._evaluation.stretches import Origins, number_originals
from aeon_lvq._export.detector import DETECTOR_LABELS
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._reading.options import LabelUse
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._commands.fit_board import BoardFitter
from aeon_lvq.cli._commands.fit_options import FitOptions, disable_progress
from aeon_lvq.cli._input.data import load_series, warn_of_shared
from aeon_lvq.cli._input.truth import require_labels
from aeon_lvq.cli._output.errors import with_flags
from aeon_lvq.io import save_model


def load_test_series(options: FitOptions, data: Dataset, labels: LabelUse) -> Dataset:
    test = load_series(
        options.test,
        options.reading,
        data.metadata,
        len(data.X[0]),
        quiet=options.quiet,
        labels=labels,
    )
    options.check_output(test.report)
    if labels == "needed":
        require_labels(test, options.test)
    warn_of_shared(data.report, test.report)
    return test


def origins_of(data: Dataset) -> Origins:
    ends = data.starts + np.array([x.shape[1] for x in data.X])
    originals = number_originals(data.fingerprints)
    return Origins(originals, data.runs, data.starts, ends, data.groups, data.files)


def fit_and_save(model: Any, X: Series, y: Array | None, data: Dataset, options: FitOptions) -> Any:
    """The fitted model. ``X`` and ``y`` are all of the ``data``, or a part of it."""

    def fit(unfitted: Any) -> Any:
        unfitted.fit(X, y)._signal = data.metadata
        return unfitted

    board = None
    with with_flags("max_bytes", "max_operations", "false_alarm_rate"):
        if options.board:
            labels = DETECTOR_LABELS if y is None else list(map(str, np.unique(y)))
            board = BoardFitter(options.board, fit, len(X[0]), data.metadata, labels)
            length = int(np.median([x.shape[1] for x in X]))
            model = board.fit_series(model, length, options.reading["hop"])
        else:
            fit(model)
    disable_progress(model)
    save_model(model, options.out)
    text = f"{type(model).__name__} with {counted(len(model.prototypes_), 'prototype')}"
    if hasattr(model, "threshold_"):
        text += f" and a threshold of {model.threshold_:.4g}"
    click.echo(f"{options.out}: {text}")
    if board:
        click.echo(board.summary(model))
    return model
