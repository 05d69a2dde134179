"""Fitting an elastic model: each view by itself, and then their weights."""

from collections.abc import Sequence

import numpy as np

from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.view import FitContext, FittedView, SeriesSpec, View
from aeon_lvq._elastic.weighting import Weighting, fit_weights, influence

# A view is left out if it has less than this share in the decisions, and the log loss of a
# series rises by less than this without it.
LEAST_INFLUENCE = 0.1
LEAST_GAIN = 0.002
# The final views learn from more series than the fold models, and deserve this much more trust.
CONFIDENCE = 1.2


def fit_views(
    spec: SeriesSpec, views: Sequence[View], context: FitContext, rng: np.random.Generator
) -> list[FittedView]:
    """One after another, so that one view's features are in memory at a time."""
    return [
        view.fit(spec.channel_scaler.extract(view.extractor, spec.series), context, rng)
        for view in views
    ]


def weigh(fits: Sequence[FittedView], context: FitContext) -> Weighting:
    prior = np.array([each.view.prior_weight for each in fits])
    return fit_weights(np.array([each.held_out for each in fits]), context.held_out_labels, prior)


def prune_views(fits: list[FittedView], context: FitContext) -> list[FittedView]:
    """The views that are worth their time and size. The first always stays."""
    if len(fits) == 1 or not len(context.held_out_labels):
        return fits
    weighting = weigh(fits, context)
    shares = influence(np.array([each.held_out for each in fits]), weighting.weights)
    weakest = 1 + int(shares[1:].argmin())
    rest = fits[:weakest] + fits[weakest + 1 :]
    if shares[weakest] >= LEAST_INFLUENCE:
        return fits
    gain = (weigh(rest, context).loss - weighting.loss) / len(context.held_out_labels)
    return fits if gain >= LEAST_GAIN else prune_views(rest, context)


def assemble(
    channel_scaler: ChannelScaler, fits: Sequence[FittedView], context: FitContext
) -> ElasticModel:
    views, weights = [each.view for each in fits], CONFIDENCE * weigh(fits, context).weights
    return ElasticModel.weighted(channel_scaler, views, weights, adaptive=False)
