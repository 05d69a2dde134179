"""Fitting an elastic model."""

from dataclasses import replace

import numpy as np

from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.views.base import Fit, Lesson, View
from aeon_lvq._kernels.arrays import Array, Series
from aeon_lvq._utils.blas import one_blas_thread
from aeon_lvq._utils.threads import thread_map


def fit_model(
    blank: ElasticModel, series: Series, lesson: Lesson, rng: np.random.Generator, n_jobs: int = 1
) -> tuple[ElasticModel, Array]:
    """The model, and the log ratio of the deciding distances by epoch and series."""

    def fit(job: tuple[View, np.random.Generator]) -> Fit:
        view, own_rng = job
        return view.fitted(blank.lens.describe(view.describer, series), lesson, own_rng)

    with one_blas_thread():
        fits = thread_map(fit, list(zip(blank.views, rng.spawn(2), strict=False)), n_jobs)
    margins = sum(weight * each.margins for weight, each in zip(blank.weights, fits, strict=True))
    return replace(blank, views=tuple(each.view for each in fits), adaptive=False), margins
