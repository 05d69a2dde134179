"""The most accurate model within a budget of bytes, of operations, or of both."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4, operations
from aeon_lvq._elastic.fitting import Fitter
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.model import ElasticModel, shared_bytes, shared_cost, view_bytes
from aeon_lvq._elastic.selection import (
    FRAME_TOLERANCE,
    LOSS_MARGIN,
    ViewChoice,
    select_views,
    with_frames,
)
from aeon_lvq._elastic.view import UNLIMITED_BYTES, Budget, FittedView, View
from aeon_lvq._elastic.views import ShapeView
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView

# The ways tried to divide a budget: the shape view's share, and the texture's share of the rest.
# Views that can choose their features share what is then left. A share of 0 leaves a view out.
Shares = tuple[float, float]
DIVISIONS: list[Shares] = [(0.2, 0.4), (0.2, 0.0), (0.45, 0.5), (0.7, 0.0)]
FRAME_DIVISIONS: list[Shares] = [(0.5, 0.0)]
TIMED_DIVISIONS: list[Shares] = [(0.0, 0.0), (0.3, 0.0), (0.0, 0.5)]
TIMED_FRAME_DIVISIONS: list[Shares] = [(0.75, 0.0), (0.0, 0.0)]
# With only its time bounded, a model takes at most this many times the usual bytes of a view.
TIMED_BYTES = 4


class TooFewOperations(ValueError):
    """The error for a budget of time that is under ``least``."""

    least: float


class Family(NamedTuple):
    """Views that may be in one model, with the shape view first, and the frames that they need."""

    views: list[View]
    frames: Frames | None
    divisions: list[Shares]


@dataclass
class _Search:
    fitter: Fitter
    budget: Budget
    fitted: dict[tuple[str, int, float], FittedView] = field(default_factory=dict)

    @property
    def is_timed(self) -> bool:
        return self.budget.operations < math.inf

    def length(self, view: View) -> int:
        frames = self.fitter.frames
        return frames.count(self.budget.length) if frames and view.on_frames else self.budget.length

    def shared(self, family: Family) -> tuple[int, int]:
        """The bytes and the operations that a model takes besides its views."""
        channels, classes = self.fitter.raw.channels, len(self.fitter.context.sizes)
        cost = shared_cost(channels, self.budget.length, classes, family.frames)
        return shared_bytes(channels, classes, family.frames), operations(cost)

    def required(self, family: Family) -> list[View]:
        """The views of which a model needs at least one. Only for time is the shape left out."""
        return family.views if self.is_timed else family.views[:1]

    def least(self, family: Family) -> tuple[int, float]:
        context, views = self.fitter.context, self.required(family)
        n_bytes, count = self.shared(family)
        n_bytes += min(view.least_bytes(context) for view in views)
        return n_bytes, count + min(
            view.least_operations(self.length(view), context) for view in views
        )

    def fit(self, view: View, n_bytes: float, count: float) -> FittedView | None:
        budget = Budget(int(n_bytes), count, self.length(view))
        if (candidate := view.within(budget, self.fitter.context)) is None:
            return None
        # Only a view that chooses its features depends on more than its size.
        key = view.key, candidate.n_bytes, count if getattr(candidate.view, "quota", None) else 0
        if key not in self.fitted:
            self.fitted[key] = self.fitter.fit(candidate.view)
        # Numbers beyond float16's range can make a view larger than was planned.
        return self.fitted[key] if view_bytes(self.fitted[key].view) <= n_bytes else None

    def divide(self, family: Family, turns: Sequence[tuple[View, float]]) -> list[FittedView]:
        """Each view in turn may take its share of what is left."""
        context, (n_bytes, count) = self.fitter.context, self.shared(family)
        n_bytes, left = self.budget.n_bytes - n_bytes, self.budget.operations - count
        needed = 0 if self.is_timed else family.views[0].least_bytes(context)
        # The biases take two bytes a class, unless the views cannot do without those.
        if n_bytes - 2 * len(context.sizes) >= needed and len(turns) > self.is_timed:
            n_bytes -= 2 * len(context.sizes)
        fits = []
        for view, share in turns:
            allowed = min(max(share * n_bytes, needed * (view is family.views[0])), n_bytes)
            if share and allowed > 0 and (fit := self.fit(view, allowed, share * left)):
                fits.append(fit)
                n_bytes -= view_bytes(fit.view)
                if self.is_timed:
                    left -= fit.view.cost(self.length(view), len(context.sizes))[CORTEX_M4]
        return fits

    def candidates(self, family: Family) -> list[list[FittedView]]:
        context, (shape, *others) = self.fitter.context, family.views
        if not self.is_timed and self.budget.n_bytes < self.least(family)[0]:
            return []
        flexible = [view for view in others if isinstance(view, MahalanobisView)]
        flexible.sort(key=lambda view: view.whole_bytes(context))
        fixed = [view for view in others if not isinstance(view, MahalanobisView)]
        whole = self.shared(family)[0] + sum(view.whole_bytes(context) for view in family.views)
        if not self.is_timed and whole + 2 * len(context.sizes) <= self.budget.n_bytes:
            return [self.divide(family, [(view, 1) for view in family.views])]
        found = []
        for first, middle in family.divisions:
            turns = [(shape, first), *((view, middle) for view in fixed)]
            turns += [(view, 1 / (len(flexible) - place)) for place, view in enumerate(flexible)]
            found.append(self.divide(family, [*turns[:-1], (turns[-1][0], 1)]))
        for view in [] if any(found) else self.required(family):
            found.append(self.divide(family, [(view, 1)]))
        return [fits for fits in found if fits]


def _families(fitter: Fitter, choice: ViewChoice, is_timed: bool) -> list[Family]:
    def views(on_frames: bool) -> list[View]:
        shape, *others = choice.views(fitter, on_frames)
        assert isinstance(shape, ShapeView)
        return [replace(shape, every_cell=is_timed), *others]

    raw = Family(views(False), None, TIMED_DIVISIONS if is_timed else DIVISIONS)
    if not fitter.frames:
        return [raw]
    # Where time is short, frames stand alone, so that a stream need not keep its samples.
    beside = [view for view in raw.views if isinstance(view, MahalanobisView) and not is_timed]
    divisions = TIMED_FRAME_DIVISIONS if is_timed else FRAME_DIVISIONS
    framed = [Family(views(True), fitter.frames, divisions)]
    if beside:
        framed.append(Family(framed[0].views + beside, fitter.frames, divisions))
    return framed + [raw._replace(divisions=raw.divisions[:1])] * (choice.frames == "auto")


def _too_little(search: _Search, families: list[Family]) -> ValueError:
    budget, fitter = search.budget, search.fitter
    n_bytes, count = map(min, zip(*map(search.least, families), strict=True))
    data = f"{len(fitter.context.sizes)} classes and {fitter.raw.channels} channels"
    if budget.n_bytes < n_bytes:
        return ValueError(
            f"max_bytes={budget.n_bytes} is too few for {data}; the least that will do is {n_bytes}"
        )
    if budget.operations < count:
        error = TooFewOperations(
            f"max_operations={budget.operations} is too few for {data} of {budget.length} points; "
            f"the least that will do is {count}"
        )
        error.least = count
        return error
    return ValueError(
        f"no model for {data} keeps to both max_bytes={budget.n_bytes} and "
        f"max_operations={budget.operations}; raise one of them"
    )


def _search(
    fitter: Fitter, choice: ViewChoice, budget: Budget
) -> tuple[ElasticModel, list[FittedView]]:
    """The first division, unless another has a clearly lower held-out log loss."""
    is_timed = budget.operations < math.inf
    context, raw = replace(fitter.context, compact=True), replace(fitter.raw, timed=is_timed)
    fitter, _ = with_frames(replace(fitter, raw=raw, context=context), choice)
    search, families = _Search(fitter, budget), _families(fitter, choice, is_timed)
    candidates = [fits for family in families for fits in search.candidates(family)]
    if not candidates:
        raise _too_little(search, families)
    losses = np.array([fitter.weigh(fits).loss for fits in candidates])
    on_frames = candidates[0][0].view.on_frames
    losses[0] -= LOSS_MARGIN + on_frames * FRAME_TOLERANCE * len(context.held_out_labels)
    fits = fitter.prune(candidates[losses.argmin()])
    model = fitter.assemble(fits)
    is_over = model.n_bytes(len(context.sizes)) > budget.n_bytes
    return replace(model, biases=None) if is_over else model, fits


def fit_model(
    fitter: Fitter, choice: ViewChoice, max_bytes: int | None, max_operations: int | None
) -> tuple[ElasticModel, list[FittedView]]:
    """The model, and the views that decide in it."""
    length, classes = fitter.raw.median_length, len(fitter.context.sizes)
    if max_operations is None and max_bytes is None:
        fitter, fits = select_views(fitter, choice)
        return fitter.assemble(fits), fits
    if max_operations is None:
        return _search(fitter, choice, Budget(max_bytes or UNLIMITED_BYTES, length=length))
    # A budget of time in which each view would fit whole may not bind at all.
    ample = Budget(operations=max_operations, length=length)
    views = choice.views(fitter, on_frames=False)
    if all(
        (each := v.within(ample, fitter.context)) and each.n_bytes == v.whole_bytes(fitter.context)
        for v in views
    ):
        model, fits = fit_model(fitter, choice, max_bytes, None)
        model = replace(model, views=(replace(model.shape, every_cell=True), *model.views[1:]))
        if operations(model.cost(length, classes)) <= max_operations:
            return model, fits
    n_bytes = max_bytes or int(TIMED_BYTES * fitter.usual_bytes + 1000 * fitter.raw.channels)
    return _search(fitter, choice, Budget(n_bytes, max_operations, length))
