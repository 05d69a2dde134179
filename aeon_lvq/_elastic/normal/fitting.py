"""Finding each view's modes, and weighing the views on stretches that they have not seen."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.codebooks.modes import ModeCodebook, mode_centres
from aeon_lvq._elastic.features import FeatureScaler
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.sizing import FeaturePool
from aeon_lvq._elastic.planning.inputs import (
    FrameChoice,
    Inputs,
    frame_specs,
    unfitted,
    wants_frames,
)
from aeon_lvq._elastic.planning.limits import Limits
from aeon_lvq._elastic.planning.planner import Part, Planner, Score, Task
from aeon_lvq._elastic.view import Budget, BudgetCandidate, FitContext, FittedView, SeriesSpec, View
from aeon_lvq._elastic.views import CovarianceView, MotifView, ShapeView
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._elastic.views.shape.view import SHORTENED_SIZES, SHOWN_SIZE, Size
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.barycenter import kmeans
from aeon_lvq._utils.threads import thread_map

# The shape prototypes are averaged under warping from at most so many series.
WARPED_SERIES = 300
# A channel that never varied departs from normal once it moves by this share of its level.
STILL_CHANNEL_SPREAD = 1e-3
STILL_FEATURE_GAIN = 100


class NormalFit(NamedTuple):
    """``held_out`` has each view's log distance, in rows, for each training series."""

    model: ElasticModel
    held_out: Array


def _watching_still_channels(scaler: ChannelScaler) -> ChannelScaler:
    # A channel at 0 has no level, so the finest of the others' spreads stands in for one.
    level = 1 / (scaler.scales.max() or 1)
    spreads = STILL_CHANNEL_SPREAD * np.where(scaler.offsets, np.abs(scaler.offsets), level)
    return replace(scaler, scales=np.where(scaler.scales, scaler.scales, 1 / spreads))


def _watching_still_features(scaler: FeatureScaler) -> FeatureScaler:
    return replace(
        scaler, gains=np.where(scaler.gains, scaler.gains, np.float32(STILL_FEATURE_GAIN))
    )


def _fit_vectors(view: MahalanobisView, features: Array) -> MahalanobisView:
    scaler, planned = FeatureScaler.unfitted().partial_fit(features), view.codebook
    assert isinstance(planned, ModeCodebook)
    # Not so in the motif view, one of whose features is the length.
    if isinstance(view, CovarianceView):
        scaler = _watching_still_features(scaler)
    scaler = scaler.in_half_precision(always=True)
    rows = scaler.transform(features.copy(), view.limit)
    codebook = planned.clustered(rows)
    return replace(view, scaler=scaler, codebook=codebook)


def _fit_shape(view: ShapeView, features: Array) -> ShapeView:
    view = replace(view, scaler=_watching_still_features(view.scaler.partial_fit(features)))
    series = view.standardised(features.copy())
    starts = mode_centres(series.reshape(len(series), -1), view.size.prototypes or 1)
    starts, sample = (
        starts.reshape(-1, *series.shape[1:]),
        series[:: -(-len(series) // WARPED_SERIES)],
    )
    centres = np.array(
        kmeans(sample, list(starts.astype(float)), view.codebook.metric, tuning.KMEANS_ROUNDS),
        np.float32,
    )
    labels = np.zeros(len(centres), np.intc)
    codebook = replace(
        view.codebook, prototypes=centres, relevances=np.ones_like(centres), labels=labels
    )
    return replace(view, codebook=codebook.rounded(compact=True))


def _log_distances(view: ShapeView | MahalanobisView, features: Array) -> Array:
    if isinstance(view, ShapeView):
        distances = view.codebook.distances(view.standardised(features.copy()))
        return np.log(distances.min(axis=1) + view.codebook.floor)
    rows = view.standardised(features.copy())
    return np.log1p(view.codebook.distances(rows).min(axis=1) / view.unit)


def unwatched_channels(views: Iterable[View], channels: int) -> list[int]:
    """Those that none of the views sees. Frames do not count, as they hide how loud a series is."""
    watched: set[int] = set()
    for view in (view for view in views if not view.on_frames):
        if not isinstance(view, MahalanobisView):
            return []
        watched.update(view.feature_channels()[:, view.kept_features].ravel().tolist())
    return sorted(set(range(channels)) - watched)


@dataclass
class Detection(Task):
    """With no labels, a plan is as good as any other that watches as many channels."""

    inputs: Inputs
    context: FitContext
    modes: int
    rng: np.random.Generator
    n_classes: int = 1
    _pools: dict[tuple[str, bool], FeaturePool] = field(default_factory=dict)

    def needs_one_of(self, views: Sequence[View], budget: Budget) -> list[View]:
        """Only those with a flat vector of features can learn on a device."""
        return [view for view in views if isinstance(view, MahalanobisView)]

    def within(self, view: View, budget: Budget) -> BudgetCandidate | None:
        if isinstance(view, ShapeView):
            sizes = (size._replace(relevances=False) for size in (Size(), *SHORTENED_SIZES))
            return view.first_within(sizes, budget, self.context)
        assert isinstance(view, MahalanobisView)
        key, length = (view.key, budget.is_timed), self.inputs.length_of(view)
        if key not in self._pools:
            whole = view.for_budget(budget._replace(length=length))
            self._pools[key] = FeaturePool(
                whole, length, self.rng.permutation(whole.all_features.size)
            )
        return self._pools[key].within(budget, self.modes)

    def fit(self, view: View) -> FittedView:
        """``held_out`` has each series' log distance from a view that has not seen its stretch."""
        features = self.inputs.features(view)
        fit: Any = _fit_vectors
        if isinstance(view, ShapeView):
            count = min(view.size.prototypes or self.modes, self.modes)
            view, fit = replace(view, size=view.size._replace(prototypes=count)), _fit_shape

        def score(stretch: Array) -> Array:
            return _log_distances(fit(view, np.delete(features, stretch, 0)), features[stretch])

        stretches = np.array_split(np.arange(len(features)), tuning.FOLDS)
        held_out = np.concatenate(thread_map(score, stretches, self.context.n_jobs))
        return FittedView(fit(view, features), held_out)

    def score(self, parts: Sequence[Part]) -> Score:
        unwatched = unwatched_channels((part.fit.view for part in parts), self.inputs.raw.channels)
        # One channel more is always a clear difference.
        loss = 2 * tuning.LOSS_MARGIN * len(unwatched)
        return Score(loss, loss, [1 / len(parts)] * len(parts))

    def weighed(self, fits: Sequence[FittedView]) -> NormalFit:
        """A model with no shape view among these gets one to show."""
        shape_decides = isinstance(fits[0].view, ShapeView)
        if not shape_decides:
            has_frames = self.inputs.frames_of([each.view for each in fits]) is not None
            spec = self.inputs.framed if has_frames and self.inputs.framed else self.inputs.raw
            shape = unfitted(ShapeView, spec, self.rng)
            shown = shape.sized(SHOWN_SIZE._replace(prototypes=None), self.context)
            fits = [self.fit(shown.view), *fits]
        views, held_out = [each.view for each in fits], np.array([each.held_out for each in fits])
        # Half way between a spread that ignores outliers, and one that needs few series.
        quartiles = np.percentile(held_out, [25, 75], axis=1)
        spreads = ((quartiles[1] - quartiles[0]) / 1.35 + held_out.std(axis=1)) / 2
        weights = 1 / np.maximum(spreads, tuning.LEAST_SPREAD)
        # A shape at no distance at all, as of silent frames, would cancel what the others find.
        assert isinstance(views[0], ShapeView)
        is_exact = np.median(held_out[0]) < np.log(2 * views[0].codebook.floor)
        weights[0] *= shape_decides and not is_exact
        frames = self.inputs.frames_of(views)
        return NormalFit(ElasticModel.weighted(self.inputs.raw, frames, views, weights), held_out)

    def assemble(self, fits: Sequence[FittedView]) -> ElasticModel:
        return self.weighed(fits).model


def fit_normal(
    spec: SeriesSpec,
    frames: FrameChoice,
    max_modes: int,
    limits: Limits,
    rng: np.random.Generator,
    n_jobs: int,
) -> NormalFit:
    spec = replace(spec, channel_scaler=_watching_still_channels(spec.channel_scaler))
    count, kinds = len(spec.series), (ShapeView, CovarianceView, MotifView)
    modes = int(np.clip(count // tuning.SERIES_PER_MODE, 1, max_modes))
    labels, sizes = np.zeros(count, np.intc), np.array([count])
    context = FitContext(labels, np.ones(count), sizes, lambda _: [modes], n_jobs=n_jobs)

    shape, covariance, motif = (unfitted(kind, spec, rng) for kind in kinds)
    inputs, families = Inputs(spec), [[shape, covariance, motif], [covariance]]
    if wants_frames(frames, spec.median_length):
        # A silence may be the fault, so none is trimmed unasked.
        (framed,) = frame_specs(spec, ["centre" if frames == "centre" else "none"], n_jobs)
        frame_shape, frame_covariance, frame_motif = (unfitted(kind, framed, rng) for kind in kinds)
        with_frames = [frame_shape, covariance, frame_covariance, motif, frame_motif]
        inputs = Inputs(spec, framed)
        families = [with_frames, *families] if frames == "auto" else [with_frames]
    task = Detection(inputs, context, modes, rng)
    return task.weighed(Planner(task, limits).plan(families).fits)
