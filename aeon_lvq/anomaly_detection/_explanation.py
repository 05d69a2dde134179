"""Where a series departs from normal running."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._elastic.explanation import Measurement, Spectrogram
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.learned import LearnedModes, learned_features, mode_codebooks
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.scores import safe_log

# So that a series which no view finds unusual still has shares.
LEAST_EXCESS = 1e-3
# A time point belongs to a departure if it has this share of its peak.
PEAK_SHARE = 0.25
# The values that a linear prediction goes by.
ORDER = 8


@dataclass(frozen=True)
class AnomalyExplanation:
    """How a series compares with the normal running that it is most like.

    Parameters
    ----------
    series : ndarray of shape (n_channels, n_timepoints)
        The series that was explained.
    score, threshold : float
        The series is an anomaly if its novelty score is over the threshold.
    index : int
        The nearest prototype's place in ``prototypes_``.
    prototype : ndarray of shape (n_channels, length)
        As in ``prototypes_``, so it may be a spectrogram.
    path : ndarray of shape (path_length, 2)
        Pairs of a time point of the prototype and one of the series.
    departures : ndarray of shape (n_channels, n_timepoints)
        What each value adds to the distance from the prototype. A long series has a coarser
        prototype, which may not show the anomaly. It is then how much each value departs from
        what the values before it predict.
    channel_shares : ndarray of shape (n_channels,)
        Each channel's share in what is unusual, over all views. They sum to 1.
    views : dict of str to float
        For each view, its distance as a multiple of the usual one.
    spectrogram : Spectrogram or None
        The spectrogram of the series, if the prototypes are spectrograms.

    Attributes
    ----------
    is_anomaly : bool
        Whether the score is over the threshold.
    channel : int
        The channel that departs most.
    moment : int
        The time point in the middle of the stretch in which that channel departs most.

    See Also
    --------
    PrototypeAnomalyDetector : Its ``explain`` makes one.
    aeon_lvq.visualisation.plot_explanation : Draws an explanation.

    Examples
    --------
    >>> import numpy as np
    >>> from aeon_lvq import PrototypeAnomalyDetector
    >>> X = np.random.default_rng(0).normal(size=(30, 2, 50))
    >>> found = PrototypeAnomalyDetector(0.1, random_state=0).fit(X).explain(X[0] * [[1], [9]])
    >>> found.is_anomaly, found.channel
    (True, 1)
    """

    series: Array
    score: float
    threshold: float
    index: int
    prototype: Array
    path: Array
    departures: Array
    channel_shares: Array
    views: dict[str, float]
    spectrogram: Spectrogram | None = None

    @property
    def is_anomaly(self) -> bool:
        return self.score > self.threshold

    @property
    def channel(self) -> int:
        """The channel that departs most."""
        return int(self.channel_shares.argmax())

    @property
    def moment(self) -> int:
        """The middle of the stretch in which that channel departs most."""
        own = self.departures[self.channel]
        # The slopes make the edges of a long departure stand out, so it is taken as a whole.
        usual = np.median(own)
        running = np.cumsum(np.append(0, own - usual - PEAK_SHARE * (own.max() - usual)))
        end = int((running - np.minimum.accumulate(running)).argmax())
        return (int(running[: end + 1].argmin()) + max(end - 1, 0)) // 2


class _Comparison(NamedTuple):
    """A view's log distance from a mode, and each channel's part of that distance."""

    log_distance: float
    by_channel: Array


def _compare_vectors(
    model: ElasticModel, learned: LearnedModes, mode: int | None, x: Array
) -> list[_Comparison]:
    """With a learned ``mode``, or else with each view's nearest fitted one."""
    views, found = model.vector_views, []
    if mode is not None:
        features = learned_features(model, [x])
        squares = [each[0, mode] ** 2 for each in learned.residuals(features)]
        logs = learned.log_distances(model, features)[:, 0, mode].tolist()
        strides = [codebook.stride for codebook in mode_codebooks(model)]
    else:
        squares, strides = [], [1] * len(views)
        for view, rows in zip(views, model.features([x], views), strict=True):
            seen = view.codebook.coordinates(view.standardised(rows))
            to_all = (seen - view.codebook.prototypes) ** 2
            squares.append(to_all[to_all.sum(axis=1).argmin()])
        logs = [np.log1p(own.sum() / view.unit) for own, view in zip(squares, views, strict=True)]
    for view, own, log, stride in zip(views, squares, logs, strides, strict=True):
        channels = view.feature_channels()[:, view.kept_features[::stride]]
        channels //= view.all_features.channels // len(x)
        found.append(_Comparison(log, np.bincount(channels.ravel(), np.tile(own, 2), len(x))))
    return found


def _surprises(x: Array) -> Array:
    """Each value's squared error under a linear prediction, as a share of its channel's power."""
    surprises = np.zeros(x.shape)
    for row, values in zip(surprises, x - x.mean(axis=1, keepdims=True), strict=True):
        windows = sliding_window_view(values / (values.std() or 1), ORDER + 1)
        past, present = windows[:, :-1], windows[:, -1]
        row[ORDER:] = (present - past @ np.linalg.lstsq(past, present)[0]) ** 2
    return surprises


def explain(
    x: Array,
    scores: Array,
    threshold: float,
    model: ElasticModel,
    prototypes: Array,
    learned: LearnedModes,
    medians: Array,
) -> AnomalyExplanation:
    """``scores`` are for the fitted modes and then for each learned one, which ``model`` shows."""
    mode = int(scores.argmin()) - 1 if scores.argmin() else None
    measured, codebook = Measurement(model, x), model.shape.codebook
    distances, fitted = measured.scores.distances[0], len(codebook.labels) - len(learned.counts)
    index = int(distances[:fitted].argmin()) if mode is None else fitted + mode
    features = measured.scores.features[0]
    path, _ = codebook.plain.align(index, features)
    squares = (codebook.prototypes[index][:, path[:, 0]] - features[:, path[:, 1]]) ** 2
    by_step = squares.reshape(len(x), -1, len(path)).sum(axis=1, dtype=float)
    departures = np.array([measured.along_series(path, costs) for costs in by_step])

    shape = _Comparison(float(safe_log(distances[index])), by_step.sum(axis=1))
    logs, parts = map(np.array, zip(shape, *_compare_vectors(model, learned, mode, x), strict=True))
    excess = np.array(model.weights) * np.maximum(logs - medians, LEAST_EXCESS)
    parts += np.finfo(np.float32).tiny
    shares = excess @ (parts / parts.sum(axis=1, keepdims=True))
    ratios = zip(model.views, model.weights, np.exp(logs - medians).tolist(), strict=True)
    views = {view.key: ratio for view, weight, ratio in ratios if weight}
    is_coarse = x.shape[1] > max(2 * model.shape.length, 8 * ORDER)
    shape_excess, *others = logs - medians
    if is_coarse and scores.min() > threshold and 2 * shape_excess < max(others):
        departures = _surprises(x)
    return AnomalyExplanation(
        x,
        float(scores.min()),
        threshold,
        index,
        prototypes[index],
        measured.in_time_points(path),
        departures,
        shares / shares.sum(),
        views,
        measured.spectrogram,
    )
