"""Which views a detector gets, and how much of each, before anything is fitted."""

import math
from bisect import bisect_left
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4, operations
from aeon_lvq._device.tables import count_bytes
from aeon_lvq._elastic.codebooks.modes import LEARNED_MODES, ModeCodebook
from aeon_lvq._elastic.fitting import SHOWN_SIZE, Fitter
from aeon_lvq._elastic.model import ElasticModel, shared_bytes, shared_cost
from aeon_lvq._elastic.view import UNLIMITED_BYTES, Budget
from aeon_lvq._elastic.views import CovarianceView, MotifView, ShapeView
from aeon_lvq._elastic.views.mahalanobis import LEAST_FEATURES, MahalanobisView
from aeon_lvq._elastic.views.shape.export import shape_cost
from aeon_lvq._elastic.views.shape.view import Size
from aeon_lvq._kernels.arrays import Array

# Without labels no feature is known to be better than another, and this many are as good as all.
MAX_FEATURES = 1024
# A view with fewer bytes than this has half as many modes, and so more features.
BYTES_FOR_ALL_MODES = 4000
# The modes that are learned later get at most so many of a view's features, and of its bytes.
MAX_LEARNED_FEATURES = 128
LEARNED_SHARE = 0.15
SHAPE_SHARE = 0.25
SHAPE_SIZES = (
    Size(relevances=False),
    *(Size(count, 32, relevances=False) for count in (8, 4)),
    *(Size(*size, slopes=False, relevances=False) for size in [(4, 32), (2, 32), (2, 16), (1, 16)]),
)


@dataclass(frozen=True)
class Plan:
    """Views whose codebooks have the right size, but no values. The shape may be only for show."""

    shape: ShapeView
    shape_decides: bool
    others: list[MahalanobisView]


def _watched(views: Iterable[MahalanobisView]) -> set[int]:
    """The channels that the views see. Frames do not count, as they hide how loud a series is."""
    raw = (view for view in views if not view.on_frames)
    return {
        c for view in raw for c in view.feature_channels()[:, view.kept_features].ravel().tolist()
    }


def unwatched_channels(model: ElasticModel) -> list[int]:
    """Those in which a budget has left no view that could notice a fault."""
    if model.weights[0] and not model.shape.on_frames:
        return []
    return sorted({*range(len(model.channel_scaler.offsets))} - _watched(model.vector_views))


@dataclass(frozen=True)
class _Source:
    """A whole view, the length of what it sees, and a random order of its features."""

    view: MahalanobisView
    length: int
    order: Array

    @cached_property
    def unit_ranks(self) -> Array:
        """For each feature, the rank of its unit of work by the cost of a feature.

        Every channel gets its cheapest unit before any gets a second.
        """
        _, units = np.unique(self.view.units(), return_inverse=True)
        members = [np.flatnonzero(units == unit) for unit in range(units.max() + 1)]
        costs = [
            self.view.feature_cost(each, self.length)[CORTEX_M4] / len(each) for each in members
        ]
        by_cost, channels = np.argsort(costs, kind="stable"), self.view.feature_channels()[0]
        owners = channels[[members[unit][0] for unit in by_cost]]
        turns = [np.count_nonzero(owners[:place] == owner) for place, owner in enumerate(owners)]
        return by_cost[np.argsort(turns, kind="stable")].argsort()[units]

    def within(self, n_bytes: int, count: float, modes: int) -> tuple[MahalanobisView, int] | None:
        """As much of the view as the bytes and the operations allow, and its size."""
        modes = modes if n_bytes >= BYTES_FOR_ALL_MODES else -(-modes // 2)
        fixed = count_bytes(self.view.feature_tables()) + 2 * modes
        learned = min(int(LEARNED_SHARE * n_bytes) // (2 * LEARNED_MODES), MAX_LEARNED_FEATURES)
        learned = min(max(learned, LEAST_FEATURES), len(self.order))
        # A feature has a mean, a gain, an index and a byte in each prototype.
        each = 4 + np.min_scalar_type(len(self.order) - 1).itemsize + modes
        fixed += 2 * LEARNED_MODES * learned
        most = min((n_bytes - fixed) // each, MAX_FEATURES)
        if most < min(LEAST_FEATURES, len(self.order)):
            return None

        def using(order: Array) -> MahalanobisView:
            kept = np.sort(order[:most])
            stride = 2 ** math.ceil(math.log2(max(len(kept) / learned, 1)))
            codebook = ModeCodebook.of(np.zeros((modes, len(kept)), np.float32), stride)
            return replace(self.view, kept=kept, codebook=codebook)

        def of_units(units: int) -> MahalanobisView:
            return using(self.order[self.unit_ranks[self.order] < units])

        def is_too_slow(view: MahalanobisView) -> bool:
            return count < math.inf and view.cost(self.length, 1)[CORTEX_M4] > count

        if is_too_slow(view := using(self.order)):
            counts = range(1, self.unit_ranks.max() + 2)
            units = bisect_left(counts, True, key=lambda units: is_too_slow(of_units(units)))
            if not units:
                return None
            view = of_units(units)
        return view, fixed + each * len(view.kept_features)


class Planner:
    """``modes`` is the most prototypes of a view."""

    def __init__(self, fitter: Fitter, modes: int) -> None:
        self.fitter, self.modes, frames = fitter, modes, fitter.frames
        self.length = fitter.raw.median_length
        self.lengths = {False: self.length, True: frames.count(self.length) if frames else 0}
        shape = fitter.unfitted(ShapeView, on_frames=bool(frames))
        assert isinstance(shape, ShapeView)
        self.shape, self.sources = replace(shape, every_cell=fitter.raw.timed), []
        for kind in (CovarianceView, MotifView):
            for on_frames in (False, True)[: 1 + bool(frames)]:
                view = fitter.unfitted(kind, on_frames)
                assert isinstance(view, MahalanobisView)
                order = fitter.rng.permutation(view.all_features.size)
                self.sources.append(_Source(view, self.lengths[on_frames], order))

    def _shape_within(self, n_bytes: float, count: float) -> tuple[ShapeView, int, float] | None:
        for size in SHAPE_SIZES:
            modes = min(size.prototypes or self.modes, self.modes)
            view, taken = self.shape.sized(size._replace(prototypes=modes), self.fitter.context)
            assert isinstance(view, ShapeView)
            cost = shape_cost(view, modes, False, self.lengths[view.on_frames], 1)[CORTEX_M4]
            if taken <= n_bytes and cost <= count:
                return view, taken, cost
        return None

    def plan(self, budget: Budget) -> Plan | None:
        """Each view in turn, the smaller ones first, may take an equal share of what is left."""
        channels, frames = self.fitter.raw.channels, self.fitter.frames
        n_bytes = budget.n_bytes - shared_bytes(channels, 1, frames)
        left = budget.operations - operations(shared_cost(channels, self.length, 1, frames))
        shape = self._shape_within(SHAPE_SHARE * n_bytes, SHAPE_SHARE * left)
        shown = self.shape.sized(SHOWN_SIZE._replace(prototypes=self.modes), self.fitter.context)
        assert isinstance(shown.view, ShapeView)
        plans = []
        # Its work must leave enough for the others, as only they can learn on a device.
        for spent in [shape, None] if shape else [None]:
            room, count = (n_bytes - spent[1], left - spent[2]) if spent else (n_bytes, left)
            for sources in (self.sources, self.sources[:1]):
                if others := self._divide(room, count, sources):
                    plans.append(Plan(spent[0] if spent else shown.view, bool(spent), others))
                    if len(_watched(others)) == channels:
                        return plans[-1]
        return max(plans, key=lambda plan: len(_watched(plan.others)), default=None)

    def _divide(self, n_bytes: int, count: float, sources: list[_Source]) -> list[MahalanobisView]:
        views = []
        for place, source in enumerate(sources):
            parts = len(sources) - place
            if found := source.within(n_bytes // parts, count / parts, self.modes):
                views.append(found[0])
                n_bytes, count = (
                    n_bytes - found[1],
                    count - found[0].cost(source.length, 1)[CORTEX_M4],
                )
        return views

    def too_little(self, budget: Budget) -> ValueError:
        """The error for a budget that has no plan."""
        name, most, field = "max_operations", budget.operations, "operations"
        if not self.plan(budget._replace(operations=math.inf)):
            name, most, field = "max_bytes", budget.n_bytes, "n_bytes"
            budget = budget._replace(operations=math.inf)

        def has_plan(count: int) -> bool:
            return self.plan(budget._replace(**{field: count})) is not None

        least = bisect_left(range(UNLIMITED_BYTES), True, key=has_plan)
        return ValueError(
            f"{name}={most} is too few for {self.fitter.raw.channels} channels of {self.length} "
            f"points; the least that will do is {least}"
        )
