"""Fitting an elastic classifier: its candidates, and their score on held-out series."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import NamedTuple

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.estimate import held_out_probabilities
from aeon_lvq._elastic.features import FeatureScaler
from aeon_lvq._elastic.holdout import NEVER_HELD_OUT, SEARCHED_FEATURES, assign_folds, twin_groups
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.planning.inputs import (
    AnyView,
    FrameChoice,
    Inputs,
    frame_specs,
    unfitted,
    wants_frames,
)
from aeon_lvq._elastic.planning.limits import Limits
from aeon_lvq._elastic.planning.planner import Part, Plan, Planner, Score, Task
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, SeriesSpec, View
from aeon_lvq._elastic.views import CovarianceView, MotifView, ShapeView, TextureView
from aeon_lvq._elastic.views.shape.view import SHOWN_SIZE, Size
from aeon_lvq._elastic.weighting import Calibration, calibrate, influence
from aeon_lvq._kernels.arrays import Array

# The views that hold up better with a new person or voice than held-out series can show.
TRUSTED = ("motif", "frame_motif", "frame_shape")


class ViewChoice(NamedTuple):
    """The user's arguments. The first of the ``kinds`` is the shape view."""

    kinds: Sequence[type[View]]
    frames: FrameChoice
    # Whether the user has named the kinds.
    is_named: bool


def _trust(view: View) -> float:
    return tuning.TRUSTED_PRIOR if view.key in TRUSTED else 1.0


@dataclass
class Classification(Task):
    """A plan's score is its log loss on held-out series, and a price for its bytes."""

    inputs: Inputs
    context: FitContext
    seed: int
    # The names of the views that the user has asked for.
    named: frozenset[str] = frozenset()
    # Whether the user has asked for frames.
    needs_frames: bool = False
    # Which of the held-out series a plan is judged by; all, if this is None.
    judges: Array | None = None

    def __post_init__(self) -> None:
        self.n_classes = len(self.context.sizes)
        # For the biases.
        self.spare_bytes = 2 * self.n_classes

    def rng(self, purpose: str) -> np.random.Generator:
        """What one view draws does not depend on which others were tried before it."""
        return np.random.default_rng([self.seed, *purpose.encode()])

    def unfitted(self, kind: type[AnyView], spec: SeriesSpec) -> AnyView:
        return unfitted(kind, spec, self.rng(f"unfitted {kind.name}"))

    def needs_one_of(self, views: Sequence[View], budget: Budget) -> list[View]:
        """Only to save time does a classifier do without the shape view."""
        if not budget.is_timed:
            return [view for view in views if isinstance(view, ShapeView)]
        return [view for view in views if view.on_frames or not self.needs_frames]

    def can_do_with(self, views: Sequence[View], budget: Budget) -> bool:
        """A view that was asked for gives way only to a budget."""
        has_named = self.named <= {view.name for view in views}
        return (has_named or budget.is_bounded) and super().can_do_with(views, budget)

    def within(self, view: View, budget: Budget) -> BudgetCandidate | None:
        return view.within(budget, self.context)

    def earned(self, view: View, budget: Budget, share: float) -> BudgetCandidate | None:
        n_bytes = int(tuning.EARNED_SIZE * share * self.context.usual_bytes)
        return view.earned(n_bytes, budget, self.context)

    def trust(self, view: View) -> float:
        return _trust(view)

    def fit(self, view: View) -> FittedView:
        return view.fit(self.inputs.features(view), self.context, self.rng(view.key))

    def _held_out(self, fits: Sequence[FittedView]) -> tuple[Array, Array]:
        """The scores by view, series and class, and those series' labels."""
        judges = slice(None) if self.judges is None else self.judges
        scores = np.array([each.held_out[judges] for each in fits])
        return scores, self.context.held_out_labels[judges]

    def calibrate(self, fits: Sequence[FittedView]) -> Calibration:
        priors = np.array([_trust(each.view) for each in fits])
        return calibrate(*self._held_out(fits), self.context.priors, priors)

    def score(self, parts: Sequence[Part]) -> Score:
        fits = [part.fit for part in parts]
        scores, labels = self._held_out(fits)
        weights, _, loss = self.calibrate(fits)
        # A view that is trusted more beforehand pays less for its bytes.
        n_bytes = sum(
            (each.n_bytes + tuning.VIEW_OVERHEAD) / _trust(each.cut_from) for each in parts
        )
        price = tuning.BYTE_PRICE * n_bytes / self.context.usual_bytes
        credit = tuning.FRAME_CREDIT * all(each.view.on_frames for each in fits)
        shares = influence(scores, weights)
        return Score(loss, loss * (1 + price) - credit * len(labels), shares.tolist())

    def _shape_to_show(self, spec: SeriesSpec) -> View:
        """Each class's average under warping, for a model that decides without one."""
        shape = self.unfitted(ShapeView, spec)
        folds = np.full(len(self.context.labels), NEVER_HELD_OUT)
        context = replace(self.context, folds=folds, epochs=0)
        return replace(self, context=context).fit(shape.sized(SHOWN_SIZE, context).view).view

    def assemble(self, fits: Sequence[FittedView]) -> ElasticModel:
        (weights, biases, _), views = self.calibrate(fits), [each.view for each in fits]
        if not isinstance(views[0], ShapeView):
            views.insert(0, self._shape_to_show(self.inputs.of(views[0])))
            weights = np.append(0, weights)
        frames, trust = self.inputs.frames_of(views), tuning.CONFIDENCE
        return ElasticModel.weighted(
            self.inputs.raw, frames, views, trust * weights, trust * biases
        )


def _with_folds(task: Classification, motifs: View) -> Classification:
    """Copies are alike in their shape, and windows that overlap are alike in their motifs."""
    context, rng = task.context, task.rng("folds")
    shape = task.unfitted(ShapeView, task.inputs.raw).sized(Size(points=SHOWN_SIZE.points), context)
    descriptions = []
    for view in (shape.view, motifs):
        rows = task.inputs.features(view)
        rows = rows.take(rng.permutation(rows.shape[1])[:SEARCHED_FEATURES], axis=1)
        scaler = FeatureScaler.unfitted().partial_fit(rows)
        descriptions.append(scaler.transform(rows, tuning.MOTIF_LIMIT))
    groups = twin_groups(descriptions, context.labels)
    folds = assign_folds(context.labels, groups, rng)
    if task.n_classes == 1:
        folds[:] = NEVER_HELD_OUT
    return replace(task, context=replace(context, groups=groups, folds=folds))


def _with_frames(task: Classification, choice: FrameChoice) -> Classification:
    """The covariance view, which is the quickest to fit, shows whether silence should be kept."""
    trimmings = ["centre"] if choice == "centre" else ["ends", "none"]
    specs, losses = frame_specs(task.inputs.raw, trimmings, task.context.n_jobs), []
    tasks = [replace(task, inputs=replace(task.inputs, framed=spec)) for spec in specs]
    if len(tasks) == 1:
        return tasks[0]
    for each, spec in zip(tasks, specs, strict=True):
        losses.append(each.calibrate([each.fit(each.unfitted(CovarianceView, spec))]).loss)
    losses[0] -= tuning.LOSS_MARGIN
    return tasks[int(np.argmin(losses))]


def _candidates(
    spec: SeriesSpec, choice: ViewChoice, context: FitContext, rng: np.random.Generator
) -> tuple[Classification, list[list[View]]]:
    """The task, and the lists of views that may be in one model. Only the first of a list warps."""
    named = frozenset(kind.name for kind in choice.kinds if choice.is_named)
    task = Classification(Inputs(spec), context, int(rng.integers(2**31)), named)
    needed: set[type[View]] = {MotifView, *choice.kinds}
    views = {kind: task.unfitted(kind, spec) for kind in needed}
    task = _with_folds(task, views[MotifView])
    shape, *others = (views[kind] for kind in choice.kinds)
    can_choose = choice.frames != "auto" or len(task.context.held_out_labels)
    if not (wants_frames(choice.frames, spec.median_length) and can_choose):
        return task, [[shape, *others]]
    task = _with_frames(task, choice.frames)
    assert task.inputs.framed is not None
    # There are too few frames for the statistics of each third of them.
    kinds = [kind for kind in choice.kinds if kind is not TextureView]
    frame_shape, *framed = (task.unfitted(kind, task.inputs.framed) for kind in kinds)
    on_frames, mixed = [frame_shape, *framed], [frame_shape, *others, *framed]
    if choice.frames != "auto":
        return replace(task, needs_frames=True), [on_frames, mixed]
    return task, [on_frames, [shape, *others], [shape, *others, *framed], mixed]


class Fitted(NamedTuple):
    model: ElasticModel
    # Those of its first view in training.
    margins: Array
    # Gives each training series' held-out probabilities.
    estimate: Callable[[], Array]


def fit_classifier(
    spec: SeriesSpec,
    choice: ViewChoice,
    limits: Limits,
    context: FitContext,
    rng: np.random.Generator,
) -> Fitted:
    context = replace(context, compact=limits.budget.is_bounded)
    task, families = _candidates(spec, choice, context, rng)
    planner = Planner(task, limits)
    plan = planner.plan(families)
    fits = plan.fits
    model = task.assemble(fits)
    if model.n_bytes(task.n_classes) > limits.budget.n_bytes:
        model = replace(model, biases=None)

    def replan(other: Classification) -> Plan:
        return planner.for_task(other).plan(families)

    estimate = partial(held_out_probabilities, task, replan, plan.parts, model)
    return Fitted(model, fits[0].margins, estimate)


def start_stream(
    spec: SeriesSpec, choice: ViewChoice, context: FitContext, rng: np.random.Generator
) -> ElasticModel:
    """An unfitted model with every view. The first batch can only show whether frames pay."""
    views, frames = [unfitted(kind, spec, rng) for kind in choice.kinds], None
    if wants_frames(choice.frames, spec.median_length):
        # The batch may lack some of the stream's classes.
        _, labels, sizes = np.unique(context.labels, return_inverse=True, return_counts=True)
        batch = replace(
            context,
            labels=labels.astype(np.intc),
            sizes=sizes,
            priors=np.ones(len(sizes)),
            prototype_counts=lambda sizes: [1] * len(sizes),
        )
        task, families = _candidates(spec, choice, batch, rng)
        chosen = families[-1]
        if len(families) > 1 and not task.needs_frames:
            plan = Planner(task, Limits.of(None, None, spec.median_length)).plan(families)
            chosen = [each.view for each in plan.fits]
        if frames := task.inputs.frames_of(chosen):
            views = families[-1]
    weights = tuning.SHARPNESS * np.array([_trust(view) for view in views])
    return ElasticModel.weighted(spec, frames, views, weights, adaptive=True)
