"""The one search for a model: fit candidates, score them, and keep the best that fits.

A *plan* divides the limits among some views, and fits as much of each as its share allows. No
budget is a large budget, in which every view is whole. A view of one size is fitted only once.
"""

import math
from abc import ABC, abstractmethod
from bisect import bisect_left
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from aeon_lvq._device.cost import CORTEX_M4, operations
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.model import ElasticModel, shared_bytes, shared_cost, view_bytes
from aeon_lvq._elastic.planning.inputs import Inputs
from aeon_lvq._elastic.planning.limits import BudgetTooSmall, Limits
from aeon_lvq._elastic.view import UNLIMITED_BYTES, Budget, BudgetCandidate, FittedView, View
from aeon_lvq._utils.text import counted

# A plan that overloads a device is tried again with this share of what would just do.
RETRY_SHARE = 0.9


class Part(NamedTuple):
    """A fitted view, the unfitted one as it was ``sized`` and ``cut_from``, and what it takes."""

    fit: FittedView
    sized: View
    cut_from: View
    n_bytes: int
    operations: float


class Score(NamedTuple):
    """Less is better. ``shares`` has each part's share in the decisions."""

    loss: float
    # The loss, and the price of the parts.
    cost: float
    shares: Sequence[float]


class Plan(NamedTuple):
    parts: list[Part]
    score: Score
    # By key, the views that have the size which they earned, and not their usual one.
    earned: Mapping[str, float]

    @property
    def fits(self) -> list[FittedView]:
        return [part.fit for part in self.parts]


class Task(ABC):
    """What a model is for: how its views are sized, fitted, scored and put together."""

    inputs: Inputs
    n_classes: int
    # What the model would like to keep besides its views, but can do without.
    spare_bytes = 0

    @abstractmethod
    def needs_one_of(self, views: Sequence[View], budget: Budget) -> list[View]:
        """Those of the views of which a model must have at least one."""

    @abstractmethod
    def within(self, view: View, budget: Budget) -> BudgetCandidate | None:
        """As much of the view as the budget allows, up to its usual size."""

    def earned(self, view: View, budget: Budget, share: float) -> BudgetCandidate | None:
        """The view at the size which that share in the decisions earns, if it is not the usual."""
        return None

    def trust(self, view: View) -> float:
        """How much the view counts beside others before anything is learned."""
        return 1

    def can_do_with(self, views: Sequence[View], budget: Budget) -> bool:
        """Whether a plan may be reduced to these views."""
        return bool(self.needs_one_of(views, budget))

    @abstractmethod
    def fit(self, view: View) -> FittedView: ...

    @abstractmethod
    def score(self, parts: Sequence[Part]) -> Score: ...

    @abstractmethod
    def assemble(self, fits: Sequence[FittedView]) -> ElasticModel: ...


def _best(plans: Iterable[Plan | None]) -> Plan | None:
    """The first plan, unless a later one is clearly better."""
    best = None
    for plan in plans:
        if plan and (not best or plan.score.cost < best.score.cost - tuning.LOSS_MARGIN):
            best = plan
    return best


@dataclass
class Planner:
    task: Task
    limits: Limits
    _sized: dict[tuple[str, Budget], BudgetCandidate | None] = field(default_factory=dict)
    # Each fitted view, with its bytes.
    _fitted: dict[tuple[str, int, float], tuple[FittedView, int]] = field(default_factory=dict)
    _scores: dict[tuple[int, ...], Score] = field(default_factory=dict)

    def for_task(self, task: Task) -> "Planner":
        """For a task that differs only in its score, so that no view is fitted twice."""
        return Planner(task, self.limits, self._sized, self._fitted)

    def plan(self, families: Sequence[Sequence[View]]) -> Plan:
        """The best plan for one of these lists of views, of which the earlier are preferred."""
        plan = _best(self._divided([(view, 1) for view in views], {}) for views in families)
        plan = plan or _best(self._divided([(view, 1)], {}) for view in self._sufficient(families))
        if plan is None:
            raise self._too_small(families)
        can_improve = plan.score.loss > tuning.LOSS_MARGIN
        return self._without_weak_views(self._by_merit(plan) if can_improve else plan)

    def _by_merit(self, plan: Plan) -> Plan:
        """With the limits divided as the decisions are, and each view as large as it has earned.

        Each of those changes is kept only if it pays.
        """
        shares = _shares(plan)
        plan = _best([plan, self._divided(shares, {})]) or plan
        for view, share in shares:
            plan = _best([plan, self._divided(shares, {**plan.earned, view.key: share})]) or plan
        return plan

    def _without_weak_views(self, plan: Plan) -> Plan:
        """While it pays, a view gives way to the others.

        One with no share in the decisions goes unless it clearly helps. One with a full share stays
        unless it clearly harms, as held-out series cannot show which views will hold up.
        """
        for part, share in self._dispensable(plan):
            smaller = self._divided(_shares(plan, without=part), plan.earned)
            standing = share * len(plan.parts) * self.task.trust(part.cut_from)
            tolerance = tuning.LOSS_MARGIN * (1 - 2 * min(standing, 1))
            if smaller and smaller.score.cost < plan.score.cost + tolerance:
                return self._without_weak_views(smaller)
        return plan

    def _dispensable(self, plan: Plan) -> list[tuple[Part, float]]:
        """Parts and their shares, from the least for what it takes. The greatest share stays."""
        budget, found = self.limits.budget, []
        for part, share in zip(plan.parts, plan.score.shares, strict=True):
            others = _shares(plan, without=part)
            leads = all(share > other for _, other in others)
            if not leads and self.task.can_do_with([view for view, _ in others], budget):
                found.append((part, share))

        def worth(pair: tuple[Part, float]) -> float:
            part, share = pair
            n_bytes = part.n_bytes + tuning.VIEW_OVERHEAD
            return share / (part.operations if budget.is_timed else n_bytes)

        return sorted(found, key=worth)

    def _sufficient(self, families: Sequence[Sequence[View]]) -> list[View]:
        """The views that could each make a model alone."""
        found = (self.task.needs_one_of(views, self.limits.budget) for views in families)
        return list({view.key: view for views in found for view in views}.values())

    def _divided(
        self, shares: Sequence[tuple[View, float]], earned: Mapping[str, float]
    ) -> Plan | None:
        """A plan in which the views have these shares of the budget, or less if a device needs."""
        budget, load = self.limits.budget, self.limits.load
        spare = Budget(self.task.spare_bytes, 0)
        while True:
            parts = self._parts(shares, budget.less(spare), earned)
            parts = parts or self._parts(shares, budget, earned)
            if not parts:
                return None
            key = tuple(id(part.fit) for part in parts)
            if key not in self._scores:
                self._scores[key] = self.task.score(parts)
            plan = Plan(parts, self._scores[key], earned)
            excess = load(self.task.assemble(plan.fits)) if load else 0
            if excess <= 1:
                return plan
            budget = self._lowered(budget, parts, RETRY_SHARE / excess)

    def _lowered(self, budget: Budget, parts: Sequence[Part], share: float) -> Budget:
        """With only that share of what these parts take."""
        shared = self._shared([part.cut_from for part in parts])
        n_bytes = shared.n_bytes + int(share * sum(part.n_bytes for part in parts))
        count = shared.operations + share * sum(part.operations for part in parts)
        return Budget(n_bytes, count if budget.is_timed else math.inf, budget.length)

    def _shared(self, views: Sequence[View]) -> Budget:
        """What a model takes besides these views."""
        inputs, classes = self.task.inputs, self.task.n_classes
        channels, frames = inputs.raw.channels, inputs.frames_of(views)
        cost = shared_cost(channels, inputs.raw.median_length, classes, frames)
        return Budget(shared_bytes(channels, classes, frames), operations(cost))

    def _parts(
        self, shares: Sequence[tuple[View, float]], budget: Budget, earned: Mapping[str, float]
    ) -> list[Part]:
        """Each view in turn takes its share of what is left, or all that the later ones leave."""
        views = [view for view, _ in shares]
        needed = self.task.needs_one_of(views, budget)
        left, parts = budget.less(self._shared(views)), []
        wholes = [self._whole_bytes(view) for view in views]
        for place, (view, share) in enumerate(shares):
            if left.n_bytes <= 0 or left.operations <= 0:
                break
            own = left.share(share / sum(later for _, later in shares[place:]))
            n_bytes = max(own.n_bytes, left.n_bytes - sum(wholes[place + 1 :]))
            own = Budget(n_bytes, own.operations, self.task.inputs.length_of(view))
            if len(needed) == 1 and view is needed[0] and not self._within(view, own):
                own = own._replace(n_bytes=self._least_bytes(view, own, left.n_bytes))
            if part := self._part(view, own, earned.get(view.key)):
                parts.append(part)
                left = left.less(Budget(part.n_bytes, part.operations))
        return parts if self.task.needs_one_of([p.cut_from for p in parts], budget) else []

    def _part(self, view: View, budget: Budget, earned: float | None) -> Part | None:
        candidate = self.task.earned(view, budget, earned) if earned else None
        candidate = candidate or self._within(view, budget)
        if candidate is None:
            return None
        key = view.key, candidate.n_bytes, candidate.operations
        if key not in self._fitted:
            fit = self.task.fit(candidate.view)
            # Numbers beyond float16's range can make a view larger than was planned.
            self._fitted[key] = fit, max(candidate.n_bytes, view_bytes(fit.view))
        fit, n_bytes = self._fitted[key]
        count = (
            fit.view.cost(budget.length, self.task.n_classes)[CORTEX_M4] if budget.is_timed else 0
        )
        return (
            Part(fit, candidate.view, view, n_bytes, count) if n_bytes <= budget.n_bytes else None
        )

    def _within(self, view: View, budget: Budget) -> BudgetCandidate | None:
        if (view.key, budget) not in self._sized:
            self._sized[view.key, budget] = self.task.within(view, budget)
        return self._sized[view.key, budget]

    def _whole_bytes(self, view: View) -> int:
        whole = self._within(view, Budget())
        assert whole is not None
        return whole.n_bytes

    def _least_bytes(self, view: View, budget: Budget, most: int) -> int:
        def allows(n_bytes: int) -> bool:
            return self.task.within(view, budget._replace(n_bytes=n_bytes)) is not None

        return bisect_left(range(most), True, key=allows)

    def _too_small(self, families: Sequence[Sequence[View]]) -> BudgetTooSmall:
        """The error for limits that have no plan, with the least budget that has one."""
        task, given, views = self.task, self.limits.budget, self._sufficient(families)

        def has_plan(budget: Budget) -> bool:
            rooms = [(view, budget.less(self._shared([view]))) for view in views]
            return any(
                task.within(view, room._replace(length=task.inputs.length_of(view)))
                for view, room in rooms
                if room.n_bytes > 0 and room.operations > 0
            )

        if has_plan(given):
            return BudgetTooSmall("even the smallest model needs more memory or time than there is")
        ample = given._replace(operations=max(given.operations, UNLIMITED_BYTES))
        name, attribute = "max_bytes", "n_bytes"
        if has_plan(ample):
            name, attribute, ample = "max_operations", "operations", given
        least = bisect_left(
            range(UNLIMITED_BYTES), True, key=lambda n: has_plan(ample._replace(**{attribute: n}))
        )
        raw = task.inputs.raw
        data = f"{counted(raw.channels, 'channel')} of {counted(raw.median_length, 'point')}"
        classes = f"{task.n_classes} classes and " if task.n_classes > 1 else ""
        return BudgetTooSmall.naming(name, getattr(given, attribute), least, classes + data)


def _shares(plan: Plan, without: Part | None = None) -> list[tuple[View, float]]:
    """Each view's share in the decisions. A view that has none keeps a claim to what is left."""
    return [
        (part.cut_from, max(share, 1e-6))
        for part, share in zip(plan.parts, plan.score.shares, strict=True)
        if part is not without
    ]
