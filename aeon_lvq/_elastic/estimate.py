"""Each training series' probabilities from views that have not learned it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

import numpy as np
from scipy.special import softmax

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.holdout import NEVER_HELD_OUT, assign_folds, training_parts
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.planning.planner import Part, Plan
from aeon_lvq._kernels.arrays import Array, chunks, take
from aeon_lvq._learning.codebook import least_by_class
from aeon_lvq._learning.scores import safe_log

if TYPE_CHECKING:
    from aeon_lvq._elastic.fitting import Classification


Replan = Callable[["Classification"], Plan]


def _from_planning(task: "Classification", replan: Replan) -> Array:
    """For the series that the planner held out. The other folds choose and weigh a fold's views."""
    folds = task.context.folds[task.context.folds != NEVER_HELD_OUT]
    costs = np.empty((len(folds), task.n_classes))
    for _, others in training_parts(folds):
        judged = replace(task, judges=others)
        fits = replan(judged).fits
        weights, biases, _ = judged.calibrate(fits)
        scores = np.array([each.held_out[~others] for each in fits])
        costs[~others] = np.tensordot(weights, scores, 1) + biases
    return softmax(-tuning.CONFIDENCE * costs, axis=1)


def _from_refit(
    task: "Classification", parts: Sequence[Part], model: ElasticModel, seen: Array
) -> Array:
    """For the series that are not ``seen``, from the same views, fitted on those that are."""
    whole = task.context
    context = replace(
        whole,
        labels=whole.labels[seen],
        weights=whole.weights[seen],
        sizes=np.bincount(whole.labels[seen]),
        groups=whole.groups[seen],
        folds=np.full(seen.sum(), NEVER_HELD_OUT),
        advance=lambda share: None,
    )
    views = [
        view.fit(task.inputs.features(view)[seen], context, task.rng(view.key)).view
        for view in (part.sized for part in parts)
    ]
    model = replace(model, views=(*model.views[: -len(views)], *views))
    series = take(task.inputs.raw.series, np.flatnonzero(~seen))
    distances = np.vstack([model.distances(model.scores(series[part])) for part in chunks(series)])
    by_class = least_by_class(distances, model.shape.labels, task.n_classes)
    return softmax(-model.sharpness * safe_log(by_class), axis=1)


def held_out_probabilities(
    task: "Classification", replan: Replan, parts: Sequence[Part], model: ElasticModel
) -> Array:
    """``parts`` are those of the ``model``.

    No model could know a class while its only series is held out, so such a series gets the other
    classes' shares of the data.
    """
    context, is_held_out = task.context, task.context.folds != NEVER_HELD_OUT
    chances = context.sizes * (context.labels[:, np.newaxis] != np.arange(task.n_classes))
    chances = chances / chances.sum(axis=1, keepdims=True)
    if is_held_out.any():
        chances[is_held_out] = _from_planning(task, replan)
    # The planner needs only some of a large set. Two folds of the rest cost less than another fit.
    folds = assign_folds(context.labels, context.groups, task.rng("rest"), 2, len(context.labels))
    folds[is_held_out] = NEVER_HELD_OUT
    for _, seen in training_parts(folds):
        chances[~seen] = _from_refit(task, parts, model, seen)
    return chances
