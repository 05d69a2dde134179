"""``fit`` for a classifier or a clusterer."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._reading.dataset import Dataset
from aeon_lvq._utils.text import counted
from aeon_lvq.cli._errors import with_flags
from aeon_lvq.cli._folds import held_out_predictions, split
from aeon_lvq.cli._reading import load_series, source
from aeon_lvq.cli._scoring import score
from aeon_lvq.cli._summary import summary
from aeon_lvq.cli._training import Training, silence
from aeon_lvq.io import save_model


def _labels(data: Dataset, paths: Sequence[Path]) -> Array:
    if data.y is None:
        raise ValueError(
            f"{source(paths)} has no labels; name their column with --label-column, find them in "
            "the file's name with --label-pattern, or give a folder with a file for each class"
        )
    return data.y


def fit_series(model: Any, job: Training) -> None:
    """Everything that can be refused is, before any training."""
    is_classifier = hasattr(model, "classes_")
    if job.cv and not is_classifier:
        raise ValueError(f"--cv scores classifiers, and {type(model).__name__} is a clusterer")
    data = load_series(job.train, job.reading, quiet=job.quiet)
    job.check_output(data.report)
    if is_classifier:
        _labels(data, job.train)
    if job.test:
        test = load_series(job.test, job.reading, data.metadata, len(data.X[0]), quiet=job.quiet)
        job.check_output(test.report)
        y_test = _labels(test, job.test)
    if job.cv:
        y = _labels(data, job.train)
        folds, unit = split(data, y, job.cv, job.cv_by, job.seed)
    job.tell(summary(job.train, data))

    with with_flags("max_bytes"):
        model.fit(data.X, data.y)
    model._signal = data.metadata
    silence(model)
    save_model(model, job.out)
    prototypes = counted(len(model.prototypes_), "prototype")
    click.echo(f"{job.out}: {type(model).__name__} with {prototypes}")
    if job.test:
        click.echo(score(model, y_test, model.predict(test.X)))
    if job.cv:
        predictions = held_out_predictions(model, data.X, y, folds, job.quiet)
        click.echo(f"cross-validation in {len(folds)} folds, by {unit}:")
        click.echo(score(model, y, predictions))
