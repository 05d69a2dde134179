"""Fitting an elastic model: each view by itself, and then their weights."""

from collections.abc import Sequence

import numpy as np

from aeon_lvq._elastic.lens import Lens
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.view import Fit, Layout, Lesson, View
from aeon_lvq._elastic.weighting import Weighting, fit_weights, influence

# A view is left out if it has less than this share in the decisions, and the log loss of a
# series rises by less than this without it.
LEAST_INFLUENCE = 0.1
LEAST_GAIN = 0.002
# The views have learned more than their twins, and so deserve this much more trust.
CONFIDENCE = 1.2


def fit_views(
    layout: Layout, blanks: Sequence[View], lesson: Lesson, rng: np.random.Generator
) -> list[Fit]:
    """One after another, so that one view's descriptions are in memory at a time."""
    return [
        view.fitted(layout.lens.describe(view.describer, layout.series), lesson, rng)
        for view in blanks
    ]


def weigh(fits: Sequence[Fit], lesson: Lesson) -> Weighting:
    usual = np.array([each.view.usual_weight for each in fits])
    return fit_weights(np.array([each.held_out for each in fits]), lesson.judged_labels, usual)


def without_idlers(fits: list[Fit], lesson: Lesson) -> list[Fit]:
    """The views that pay for their time and size. The first always stays."""
    if len(fits) == 1 or not len(lesson.judged_labels):
        return fits
    weighting = weigh(fits, lesson)
    shares = influence(np.array([each.held_out for each in fits]), weighting.weights)
    idlest = 1 + int(shares[1:].argmin())
    rest = fits[:idlest] + fits[idlest + 1 :]
    if shares[idlest] >= LEAST_INFLUENCE:
        return fits
    gain = (weigh(rest, lesson).loss - weighting.loss) / len(lesson.judged_labels)
    return fits if gain >= LEAST_GAIN else without_idlers(rest, lesson)


def assemble(lens: Lens, fits: Sequence[Fit], lesson: Lesson) -> ElasticModel:
    views = [each.view for each in fits]
    return ElasticModel.weighted(
        lens, views, CONFIDENCE * weigh(fits, lesson).weights, adaptive=False
    )
