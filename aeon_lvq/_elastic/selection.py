"""Which views a model gets, on the series or on their frames, and how many shape prototypes."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from aeon_lvq._elastic import defaults
from aeon_lvq._elastic.fitting import Fitter, prior_weight
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.view import BudgetCandidate, FittedView, SeriesSpec, View
from aeon_lvq._elastic.views import CovarianceView, MotifView, ShapeView, TextureView
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._elastic.views.shape.view import FULL_LENGTH_SIZES, Size
from aeon_lvq._elastic.weighting import NEVER_HELD_OUT, SHARPNESS, assign_folds

# Differences in summed log loss under this are noise.
LOSS_MARGIN = 1.0
# Frames pay if they cut the held-out loss by this share.
FRAME_GAIN = 0.1
# Frames hold up better with a new voice than held-out series show. So they also pay, and stand
# alone, if that leaves at most this much more loss a series.
FRAME_TOLERANCE = 0.03
# The silence at the ends is trimmed, unless keeping it cuts the held-out loss by this share.
SILENCE_GAIN = 0.2
# A trimming is tried only if it changes the number of frames by this share.
CLEAR_SHARE = 0.1
# A shape view that made all of the decisions would get this many times the usual bytes of a view.
SHAPE_ALLOWANCE = 8


class ViewChoice(NamedTuple):
    """The user's arguments. ``kinds`` is None for the default views."""

    kinds: Sequence[type[View]] | None
    frames: bool | Literal["auto", "centre"]
    # Whether the number of shape prototypes is the user's.
    fixed_counts: bool = False

    def views(self, fitter: Fitter, on_frames: bool) -> list[View]:
        """Unfitted, with the shape view first."""
        kinds = self.kinds or defaults.view_kinds(fitter.raw, on_frames)
        # Frames have many channels, on which the texture is large and adds nothing.
        kinds = [kind for kind in kinds if not (on_frames and kind is TextureView)]
        return [fitter.unfitted(kind, on_frames) for kind in kinds]


def framings(fitter: Fitter, trimmings: Sequence[str]) -> list[Fitter]:
    """A fitter with frames for each trimming that keeps clearly other frames than the first."""
    raw = fitter.raw
    unfitted = Frames.for_series(raw.channel_scaler, raw.series, trimmings[0])
    framed = unfitted.cut(raw.channel_scaler, raw.series, fitter.context.n_jobs)

    def kept(trimming: str) -> int:
        return sum(each.kept[trimming].stop - each.kept[trimming].start for each in framed)

    def fitter_on(trimming: str) -> Fitter:
        frames = replace(unfitted, trimming=trimming).fit(framed)
        length = min(raw.max_length or defaults.FRAME_POINTS, defaults.FRAME_POINTS)
        window = defaults.frame_window(raw.window)
        spec = SeriesSpec(frames.scaler, frames.series(framed), length, window, on_frames=True)
        return replace(fitter, frames=frames, framed=spec)

    first, *others = trimmings
    others = [each for each in others if abs(kept(each) / kept(first) - 1) > CLEAR_SHARE]
    return list(map(fitter_on, [first, *others]))


def with_frames(
    fitter: Fitter, choice: ViewChoice, raw_fits: Sequence[FittedView] = ()
) -> tuple[Fitter, list[FittedView]]:
    """The fitter with frames, if they are wanted or pay beside ``raw_fits``; and two views of them.

    Those two decide, as their held-out scores have a closed form and take little time.
    """
    count = len(fitter.context.held_out_labels)
    can_decide = fitter.raw.median_length >= defaults.AUTO_FRAMES_FROM and count
    if not choice.frames or (choice.frames == "auto" and not can_decide):
        return fitter, []
    fitters = framings(fitter, ["centre"] if choice.frames == "centre" else ["ends", "none"])
    probes = [each.fit(each.unfitted(CovarianceView, on_frames=True)) for each in fitters]
    losses = [fitter.weigh([probe]).loss for probe in probes]
    best = int(np.argmin([(1 - SILENCE_GAIN) * losses[0] - LOSS_MARGIN, *losses[1:]]))
    framed = fitters[best]
    fits = [framed.fit(framed.unfitted(MotifView, on_frames=True)), probes[best]]
    if choice.frames == "auto":
        raw = list(raw_fits) or [fitter.fit(fitter.unfitted(MotifView))]
        without, alone, both = (fitter.weigh(each).loss for each in (raw, fits, raw + fits))
        is_as_good = alone <= without + FRAME_TOLERANCE * count
        if not is_as_good and both + LOSS_MARGIN > (1 - FRAME_GAIN) * without:
            return fitter, []
    return framed, fits


def _shape_within(shape: View, n_bytes: float, fitter: Fitter) -> BudgetCandidate:
    assert isinstance(shape, ShapeView)
    candidates = [shape.sized(size, fitter.context) for size in FULL_LENGTH_SIZES]
    return next((each for each in candidates if each.n_bytes <= n_bytes), candidates[-1])


def _fit_shape(
    fitter: Fitter, shape: View, others: list[FittedView], choice: ViewChoice
) -> FittedView:
    """With the prototypes that its weight pays for. A small view shows what that weight is."""
    if not others or choice.fixed_counts:
        return fitter.fit(shape)
    # Frames have many channels, and one of their prototypes is as large as several others.
    small = _shape_within(shape, fitter.usual_bytes * (1 + shape.on_frames), fitter)
    fit = fitter.fit(small.view)
    allowed = SHAPE_ALLOWANCE * fitter.usual_bytes * fitter.influence([fit, *others])[0]
    large = _shape_within(shape, allowed, fitter)
    return fitter.fit(large.view) if large.n_bytes > 2 * small.n_bytes else fit


def _frames_warp_better(fitter: Fitter, frame_shape: FittedView, shape: View) -> bool:
    assert isinstance(shape, ShapeView)
    probe = fitter.fit(shape.sized(Size(2, 32), fitter.context).view)
    return fitter.weigh([frame_shape]).loss <= fitter.weigh([probe]).loss + LOSS_MARGIN


def select_views(fitter: Fitter, choice: ViewChoice) -> tuple[Fitter, list[FittedView]]:
    """The fitted views of a model that has no budget, with the shape view first.

    Only one view warps. If that is on frames, the series keeps only its views in closed form.
    """
    shape, *rest = views = choice.views(fitter, on_frames=False)
    if choice.kinds is None:
        shape, *rest = defaults.for_small_chips(fitter.raw, views, fitter.context)
    fits = {view.key: fitter.fit(view) for view in rest if isinstance(view, MahalanobisView)}
    fitter, probes = with_frames(fitter, choice, list(fits.values()))
    framed: list[FittedView] = []
    if fitter.frames:
        frame_shape, *more = choice.views(fitter, on_frames=True)
        ready = {each.view.key: each for each in probes}
        framed = [ready.get(view.key) or fitter.fit(view) for view in more]
        others = [*fits.values(), *framed]
        lead = _fit_shape(fitter, frame_shape, others, choice)
        if choice.frames != "auto" or _frames_warp_better(fitter, lead, shape):
            alone, beside = [lead, *framed], [lead, *others]
            gain = fitter.weigh(alone).loss - fitter.weigh(beside).loss
            is_needed = gain > FRAME_TOLERANCE * len(fitter.context.held_out_labels)
            return fitter, fitter.prune(beside if is_needed else alone)
    others = [fits.get(view.key) or fitter.fit(view) for view in rest] + framed
    return fitter, fitter.prune([_fit_shape(fitter, shape, others, choice), *others])


def start_stream(fitter: Fitter, choice: ViewChoice) -> ElasticModel:
    """An unfitted model for a stream, whose first batch is all that can show if frames pay."""
    labels = fitter.context.labels
    if choice.frames and fitter.raw.median_length >= defaults.FRAMES_FROM:
        # The batch may lack some of the stream's classes.
        present, codes, sizes = np.unique(labels, return_inverse=True, return_counts=True)
        folds = assign_folds(codes, fitter.rng.spawn(1)[0])
        if len(present) == 1:
            folds[:] = NEVER_HELD_OUT
        context = replace(
            fitter.context,
            labels=codes.astype(np.intc),
            sizes=sizes,
            folds=folds,
            priors=np.ones(len(sizes)),
        )
        fitter, _ = with_frames(replace(fitter, context=context), choice)
    views = choice.views(fitter, on_frames=False)
    if fitter.frames:
        views = [*choice.views(fitter, on_frames=True), *views[1:]]
    weights = SHARPNESS * np.array([prior_weight(view) for view in views])
    return ElasticModel.weighted(fitter.raw, fitter.frames, views, weights, adaptive=True)
