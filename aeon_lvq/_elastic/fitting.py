"""Fitting the views of an elastic model, each by itself, and then weighing them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.model import ElasticModel, view_bytes
from aeon_lvq._elastic.view import FitContext, FittedView, SeriesSpec, View
from aeon_lvq._elastic.views.shape.view import ShapeView, Size
from aeon_lvq._elastic.weighting import (
    NEVER_HELD_OUT,
    Weighting,
    fit_biases,
    fit_weights,
    influence,
)
from aeon_lvq._kernels.arrays import Array

# A view is left out if it has less than this share in the decisions, and the log loss of a
# series rises by less than this without it. That is for a view of the usual size: a larger one
# must do more, and a smaller one less, down to this share.
LEAST_INFLUENCE = 0.1
LEAST_GAIN = 0.002
USUAL_BYTES = 16_000
USUAL_CLASSES = 10
LEAST_PRICE = 0.3
# The final views learn from more series than the fold models, and deserve this much more trust.
CONFIDENCE = 1.2
# On frames, warping holds up far better with a new voice than held-out series can show.
FRAME_SHAPE_PRIOR = 2.0
SHOWN_SIZE = Size(1, 32, slopes=False, relevances=False)


def prior_weight(view: View) -> float:
    return FRAME_SHAPE_PRIOR if view.key == "frame_shape" else view.prior_weight


@dataclass(frozen=True)
class Fitter:
    """The training data of one fit. ``framed`` describes its ``frames``, if there are any."""

    raw: SeriesSpec
    context: FitContext
    rng: np.random.Generator
    frames: Frames | None = None
    framed: SeriesSpec | None = None

    def _spec(self, on_frames: bool) -> SeriesSpec:
        return self.framed if self.framed and on_frames else self.raw

    @property
    def usual_bytes(self) -> float:
        """The size up to which a view need not justify itself. More classes need more."""
        return USUAL_BYTES * max(len(self.context.sizes) / USUAL_CLASSES, 1)

    def unfitted(self, kind: type[View], on_frames: bool = False) -> View:
        return replace(kind.unfitted(self._spec(on_frames), self.rng), on_frames=on_frames)

    def features(self, view: View) -> Array:
        spec = self._spec(view.on_frames)
        return spec.channel_scaler.extract(view.extractor, spec.series)

    def fit(self, view: View) -> FittedView:
        return view.fit(self.features(view), self.context, self.rng)

    def weigh(self, fits: Sequence[FittedView]) -> Weighting:
        scores, context = np.array([each.held_out for each in fits]), self.context
        prior = np.array([prior_weight(each.view) for each in fits])
        return fit_weights(scores, context.held_out_labels, context.held_out_weights, prior)

    def influence(self, fits: Sequence[FittedView]) -> list[float]:
        """Each view's share in the decisions; without held-out series, its prior share."""
        weights = self.weigh(fits).weights
        if not len(self.context.held_out_labels):
            return (weights / weights.sum()).tolist()
        return influence(np.array([each.held_out for each in fits]), weights).tolist()

    def prune(self, fits: list[FittedView]) -> list[FittedView]:
        """The views that are worth their time and size. The first always stays."""
        count = len(self.context.held_out_labels)
        if len(fits) == 1 or not count:
            return fits
        loss = self.weigh(fits).loss
        prices = np.array([view_bytes(each.view) for each in fits]) / self.usual_bytes
        prices = np.maximum(np.sqrt(prices), LEAST_PRICE)
        worth = self.influence(fits) / prices
        for weak in 1 + worth[1:].argsort():
            if worth[weak] >= LEAST_INFLUENCE:
                break
            # Where several views are flawless, held-out series cannot show which will hold up.
            if self.weigh([fits[weak]]).loss < loss + LEAST_GAIN * count:
                continue
            rest = fits[:weak] + fits[weak + 1 :]
            if (self.weigh(rest).loss - loss) / count < LEAST_GAIN * prices[weak]:
                return self.prune(rest)
        return fits

    def _shape_to_show(self, on_frames: bool) -> View:
        """Each class's average under warping, for a model that decides without one."""
        shape = self.unfitted(ShapeView, on_frames)
        assert isinstance(shape, ShapeView)
        folds = np.full(len(self.context.labels), NEVER_HELD_OUT)
        context = replace(self.context, folds=folds, epochs=0)
        return replace(self, context=context).fit(shape.sized(SHOWN_SIZE, context).view).view

    def assemble(self, fits: Sequence[FittedView]) -> ElasticModel:
        weights, context = self.weigh(fits).weights, self.context
        costs = np.tensordot(weights, [each.held_out for each in fits], 1)
        biases = fit_biases(costs, context.held_out_labels, context.held_out_weights)
        views = [each.view for each in fits]
        if not isinstance(views[0], ShapeView):
            views.insert(0, self._shape_to_show(views[0].on_frames))
            weights = np.append(0, weights)
        return ElasticModel.weighted(
            self.raw, self.frames, views, CONFIDENCE * weights, CONFIDENCE * biases
        )
