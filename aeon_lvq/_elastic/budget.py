"""The most accurate model whose tables fit a budget of bytes."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aeon_lvq._elastic.fitting import fit_views, weigh
from aeon_lvq._elastic.model import shared_bytes, view_bytes
from aeon_lvq._elastic.view import FitContext, FittedView, SeriesSpec, View

# The ways tried to divide the bytes. The views take theirs in turn: the first at most one share
# of what is left, each of the next at most the other share, and the last all the rest.
DIVISIONS = ((0.2, 0.4), (0.2, 0.0), (0.45, 0.5), (0.7, 0.0))
# The first division wins unless another's summed log loss is lower by this much.
MARGIN = 1.0


def fit_within(
    max_bytes: int,
    spec: SeriesSpec,
    views: Sequence[View],
    context: FitContext,
    rng: np.random.Generator,
) -> list[FittedView]:
    """The views of the division with the least held-out log loss."""
    shared = shared_bytes(spec.channels, len(context.sizes))
    smallest = views[0].least_bytes(context)
    if max_bytes < shared + smallest:
        raise ValueError(
            f"max_bytes={max_bytes} is too few for {len(context.sizes)} classes and "
            f"{spec.channels} channels; the least that will do is {shared + smallest}"
        )

    def divide(first: float, middle: float) -> dict[tuple[str, int], View]:
        left, chosen = max_bytes - shared, {}
        shares = [first, *[middle] * len(views)][: len(views) - 1]
        for view, share in zip(views, [*shares, 1], strict=True):
            allowed = max(int(share * left), smallest if view is views[0] else 0)
            if candidate := view.within(allowed, context):
                chosen[view.name, candidate.n_bytes] = candidate.view
                left -= candidate.n_bytes
        return chosen

    fits_whole = shared + sum(view.whole_bytes(context) for view in views) <= max_bytes
    divisions = [divide(*shares) for shares in ([(1, 1)] if fits_whole else DIVISIONS)]
    wanted = {key: view for division in divisions for key, view in division.items()}
    compact = replace(
        context, compact=True, advance=lambda done: context.advance(done / len(divisions))
    )
    fitted = dict(zip(wanted, fit_views(spec, list(wanted.values()), compact, rng), strict=True))
    # Numbers beyond float16's range can make a view larger than was planned, but not the first.
    candidates = [
        [fitted[key] for key in division if view_bytes(fitted[key].view) <= key[1]]
        for division in divisions
    ]
    losses = np.array([weigh(fits, context).loss for fits in candidates])
    losses[0] -= MARGIN
    return candidates[losses.argmin()]
