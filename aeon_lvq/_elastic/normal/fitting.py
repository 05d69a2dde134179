"""Finding each view's modes, and weighing the views on stretches that they have not seen."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._device.cost import CORTEX_M4
from aeon_lvq._elastic import defaults
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.codebooks.modes import ModeCodebook, mode_centres
from aeon_lvq._elastic.features import FeatureScaler
from aeon_lvq._elastic.fitting import Fitter
from aeon_lvq._elastic.frames.export import frames_cost
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.planning import Planner
from aeon_lvq._elastic.selection import framings
from aeon_lvq._elastic.view import Budget, FitContext, SeriesSpec
from aeon_lvq._elastic.views import CovarianceView, ShapeView
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.barycenter import kmeans
from aeon_lvq._utils.threads import thread_map

STRETCHES = 3
SERIES_PER_MODE = 10
# The shape prototypes are averaged under warping from so many series, in so many rounds.
WARPED_SERIES, WARPED_ROUNDS = 300, 3
# A channel that never varied departs from normal once it moves by this share of its level.
STILL_CHANNEL_SPREAD = 1e-3
STILL_FEATURE_GAIN = 100
# Of a view's log distance, so that one which happens to be steady does not outweigh the others.
LEAST_SPREAD = 0.02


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
    rows = scaler.transform(features.copy(), planned.limit)
    codebook = ModeCodebook.cluster(rows, len(planned.labels), planned.stride)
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
        kmeans(sample, list(starts.astype(float)), view.codebook.metric, WARPED_ROUNDS), np.float32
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
    rows = view.scaler.transform(features.copy(), view.codebook.limit)
    return np.log1p(view.codebook.distances(rows).min(axis=1) / view.unit)


def _fit_view(fitter: Fitter, view: Any) -> tuple[Any, Array]:
    """The view, and each series' log distance from a view that has not seen its stretch."""
    features = fitter.features(view)
    fit: Any = _fit_shape if isinstance(view, ShapeView) else _fit_vectors
    stretches = np.array_split(np.arange(len(features)), STRETCHES)
    held_out = [
        _log_distances(fit(view, np.delete(features, s, 0)), features[s]) for s in stretches
    ]
    return fit(view, features), np.concatenate(held_out)


def _with_frames(fitter: Fitter, frames: Any, budget: Budget) -> Fitter:
    """With no labels to show whether frames pay, long series get them if there is time."""
    if not frames or (frames == "auto" and budget.length < defaults.AUTO_FRAMES_FROM):
        return fitter
    # A silence may be the fault, so none is trimmed unasked.
    (framed,) = framings(fitter, ["centre" if frames == "centre" else "none"])
    assert framed.frames is not None
    is_quick = 2 * frames_cost(framed.frames, budget.length)[CORTEX_M4] <= budget.operations
    return framed if frames != "auto" or is_quick else fitter


def fit_normal(
    spec: SeriesSpec,
    frames: Any,
    max_modes: int,
    budget: Budget,
    rng: np.random.Generator,
    n_jobs: int,
) -> NormalFit:
    scaler, count = _watching_still_channels(spec.channel_scaler), len(spec.series)
    spec = replace(spec, channel_scaler=scaler, timed=budget.operations < np.inf)
    modes = int(np.clip(count // SERIES_PER_MODE, 1, max_modes))
    labels = np.zeros(count, np.intc)
    context = FitContext(
        labels, np.ones(count), np.array([count]), lambda _: [modes], n_jobs=n_jobs
    )
    plain = Fitter(spec, context, rng)
    planner = Planner(_with_frames(plain, frames, budget), modes)
    if (plan := planner.plan(budget)) is None and frames == "auto" and planner.fitter.frames:
        plan = (planner := Planner(plain, modes)).plan(budget)
    if plan is None:
        raise planner.too_little(budget)
    fitter = planner.fitter
    fits = thread_map(lambda view: _fit_view(fitter, view), [plan.shape, *plan.others], n_jobs)
    held_out = np.array([scores for _, scores in fits])
    # Half way between a spread that ignores outliers, and one that needs few series.
    quartiles = np.percentile(held_out, [25, 75], axis=1)
    spreads = ((quartiles[1] - quartiles[0]) / 1.35 + held_out.std(axis=1)) / 2
    weights = 1 / np.maximum(spreads, LEAST_SPREAD)
    # A shape at no distance at all, as of silent frames, would cancel what the other views find.
    is_exact = np.median(held_out[0]) < np.log(2 * fits[0][0].codebook.floor)
    weights[0] *= plan.shape_decides and not is_exact
    return NormalFit(
        ElasticModel.weighted(spec, fitter.frames, [v for v, _ in fits], weights), held_out
    )
