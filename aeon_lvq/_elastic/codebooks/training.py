"""Fitting a relevance codebook, and scoring each fold by a quickly trained model of the rest."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.relevance import RelevanceCodebook, TrainingOptions
from aeon_lvq._elastic.holdout import training_parts
from aeon_lvq._elastic.view import FitContext
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.training import TrainingSet
from aeon_lvq._utils.threads import thread_map


def _epochs(codebook: RelevanceCodebook, context: FitContext) -> int:
    if context.epochs is not None:
        return context.epochs
    steps_per_epoch = math.ceil(len(context.labels) / tuning.BATCH_SIZE)
    steps = tuning.LEAST_STEPS * (tuning.LONG_TRAINING if codebook.window == 0 else 1)
    epochs = max(tuning.LEAST_EPOCHS, math.ceil(steps / steps_per_epoch))
    return epochs * tuning.LONG_TRAINING if context.alone and codebook.window != 0 else epochs


def _discount_small_classes(codebook: RelevanceCodebook, sizes: Array) -> RelevanceCodebook:
    inflation = (1 + 1 / sizes**2) ** tuning.DISCOUNT_POWER
    discounts = inflation.min() / inflation
    relevances = codebook.relevances * discounts[codebook.labels, np.newaxis, np.newaxis]
    return replace(codebook, relevances=relevances.astype(np.float32))


def fit_codebook(
    empty: RelevanceCodebook,
    data: TrainingSet,
    context: FitContext,
    counts: Callable[[Array], list[int]],
    options: TrainingOptions,
    rng: np.random.Generator,
    tests: Array | None = None,
) -> tuple[RelevanceCodebook, Array, Array]:
    """The codebook, and the held-out scores and the margins of a `FittedView`.

    ``counts`` gives the number of prototypes of each class from its number of series. ``tests``
    are the series as a fold is to score them, if that is not as they are trained on.
    """
    empty, series, epochs = (
        empty.initialised(data),
        np.asarray(data.series),
        _epochs(empty, context),
    )
    tested = series if tests is None else tests
    distances = np.zeros((len(series), len(context.sizes)))

    def discounted(codebook: RelevanceCodebook, sizes: Array) -> RelevanceCodebook:
        return _discount_small_classes(codebook, sizes) if options.learn_relevances else codebook

    def train(rng: np.random.Generator) -> tuple[RelevanceCodebook, Array]:
        start = empty.grown(data, counts(context.sizes), rng)
        return start.fit(data, epochs, rng, options, context.advance)

    def score_fold(fold: int, seen: Array, rng: np.random.Generator) -> None:
        rest = TrainingSet(series[seen], data.labels[seen], data.weights[seen])
        sizes, unseen = np.bincount(rest.labels), context.folds == fold
        start = empty.grown(rest, counts(sizes), rng, iterations=1)
        model, _ = start.fit(rest, -(-epochs // tuning.FOLD_SPEEDUP), rng, options)
        to_prototypes = discounted(model, sizes).distances(tested[unseen])
        distances[unseen] = least_by_class(to_prototypes, model.labels, len(sizes))

    jobs: list[Callable] = [
        train,
        *(partial(score_fold, *part) for part in training_parts(context.folds)),
    ]
    seeded = list(zip(jobs, rng.spawn(len(jobs)), strict=True))
    codebook, margins = thread_map(lambda job: job[0](job[1]), seeded, context.n_jobs)[0]
    held_out = np.log(distances[context.folds >= 0] + empty.floor)
    return discounted(codebook, context.sizes).rounded(context.compact), held_out, margins
