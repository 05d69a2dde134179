"""How much of a view a detector can have, where no label tells which features are better."""

import math
from bisect import bisect_left
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4
from aeon_lvq._device.tables import count_bytes
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.codebooks.modes import LEARNED_MODES, MODE_LIMIT, ModeCodebook
from aeon_lvq._elastic.features import OUTLIER
from aeon_lvq._elastic.view import Budget, BudgetCandidate
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._kernels.arrays import Array

# The modes that are learned later get at most so many of a view's features.
MAX_LEARNED_FEATURES = 128


@dataclass(frozen=True)
class FeaturePool:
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

    def within(self, budget: Budget, modes: int) -> BudgetCandidate | None:
        """As much of the view as the budget allows. Its codebook has a size, but no values."""
        n_bytes = budget.n_bytes
        fixed = count_bytes(self.view.feature_tables()) + 2 * modes
        learned = min(
            int(tuning.LEARNED_SHARE * n_bytes) // (2 * LEARNED_MODES), MAX_LEARNED_FEATURES
        )
        learned = min(max(learned, 1), len(self.order))
        # A feature has a mean, a gain, an index and a byte in each prototype.
        each = 4 + np.min_scalar_type(len(self.order) - 1).itemsize + modes
        fixed += 2 * LEARNED_MODES * learned
        most = min((n_bytes - fixed) // each, tuning.DETECTOR_FEATURES)
        if most < 1:
            return None

        # A view that clips its features tightly for a classifier flattens them here, and so
        # still notices the few that a brief fault moves very far.
        plateau = (self.view.limit, tuning.PLATEAU_END) if self.view.limit < OUTLIER else None

        def using(order: Array) -> MahalanobisView:
            kept = np.sort(order[:most])
            stride = 2 ** math.ceil(math.log2(max(len(kept) / learned, 1)))
            codebook = ModeCodebook.of(np.zeros((modes, len(kept)), np.float32), stride, plateau)
            return replace(self.view, limit=MODE_LIMIT, kept=kept, codebook=codebook)

        def of_units(units: int) -> MahalanobisView:
            return using(self.order[self.unit_ranks[self.order] < units])

        def is_too_slow(view: MahalanobisView) -> bool:
            return budget.is_timed and not budget.allows(view.cost(self.length, 1))

        if is_too_slow(view := using(self.order)):
            counts = range(1, self.unit_ranks.max() + 2)
            units = bisect_left(counts, True, key=lambda units: is_too_slow(of_units(units)))
            if not units:
                return None
            view = of_units(units)
        count = view.cost(self.length, 1)[CORTEX_M4]
        return BudgetCandidate(view, fixed + each * len(view.kept_features), count)
