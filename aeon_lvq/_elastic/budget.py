"""The most accurate model whose tables fit a budget of bytes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aeon_lvq._elastic.fitting import Fitter
from aeon_lvq._elastic.model import shared_bytes, view_bytes
from aeon_lvq._elastic.selection import LOSS_MARGIN, ViewChoice, with_frames
from aeon_lvq._elastic.view import FitContext, FittedView, View
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView

# The ways tried to divide the bytes: the shape view's share, and the texture's share of the rest.
# Views that can choose single features share what is then left.
DIVISIONS = ((0.2, 0.4), (0.2, 0.0), (0.45, 0.5), (0.7, 0.0))
FRAME_DIVISIONS = ((0.5, 0.0),)


def _divide(
    n_bytes: int, views: Sequence[View], shares: tuple[float, float], context: FitContext
) -> dict[tuple[str, int], View]:
    """The views that get a part of the bytes, by their key and their size."""
    shape, *others = views
    flexible = [view for view in others if isinstance(view, MahalanobisView)]
    flexible.sort(key=lambda view: view.whole_bytes(context))
    turns = [
        (shape, shares[0]),
        *((v, shares[1]) for v in others if not isinstance(v, MahalanobisView)),
    ]
    turns += [(view, 1 / (len(flexible) - place)) for place, view in enumerate(flexible)]
    turns[-1] = turns[-1][0], 1
    chosen = {}
    for view, share in turns:
        least = view.least_bytes(context) if view is shape else 0
        if candidate := view.within(max(int(share * n_bytes), least), context):
            chosen[view.key, candidate.n_bytes] = candidate.view
            n_bytes -= candidate.n_bytes
    return chosen


def fit_within(
    max_bytes: int, fitter: Fitter, choice: ViewChoice
) -> tuple[Fitter, list[FittedView]]:
    """The views of the division with the least held-out log loss."""
    fitter, _ = with_frames(replace(fitter, context=replace(fitter.context, compact=True)), choice)
    context, channels, n_classes = fitter.context, fitter.raw.channels, len(fitter.context.sizes)
    raw = choice.views(fitter, on_frames=False)
    families = [(raw, None, DIVISIONS)]
    if fitter.frames:
        flexible = [view for view in raw if isinstance(view, MahalanobisView)]
        framed = [*choice.views(fitter, on_frames=True), *flexible]
        families = [(framed, fitter.frames, FRAME_DIVISIONS), *families[: choice.frames == "auto"]]

    divisions, least = [], []
    for views, frames, ways in families:
        shared = shared_bytes(channels, n_classes, frames)
        least.append(shared + views[0].least_bytes(context))
        if max_bytes >= least[-1]:
            # Two bytes a class are kept for the biases, unless the budget is too small for that.
            room = max(max_bytes - 2 * n_classes, least[-1]) - shared
            fits_whole = sum(view.whole_bytes(context) for view in views) <= room
            ways = ((1, 1),) if fits_whole else ways[: 1 if divisions else None]
            divisions += [_divide(room, views, shares, context) for shares in ways]
    if not divisions:
        raise ValueError(
            f"max_bytes={max_bytes} is too few for {n_classes} classes and "
            f"{channels} channels; the least that will do is {min(least)}"
        )
    wanted = {key: view for division in divisions for key, view in division.items()}
    fitted = {key: fitter.fit(view) for key, view in wanted.items()}
    # Numbers beyond float16's range can make a view larger than was planned, but not the first.
    candidates = [
        [fitted[key] for key in division if view_bytes(fitted[key].view) <= key[1]]
        for division in divisions
    ]
    losses = np.array([fitter.weigh(fits).loss for fits in candidates])
    # The first division wins unless another is clearly better.
    losses[0] -= LOSS_MARGIN
    return fitter, fitter.prune(candidates[losses.argmin()])
