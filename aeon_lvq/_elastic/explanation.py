"""How a series' distance to one prototype arises, along the series and among the views."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.scores import safe_log


class Decomposition(NamedTuple):
    """The warping path, what each time point of the series adds, and what each view adds."""

    path: Array
    contributions: Array
    views: dict[str, float]


@dataclass(frozen=True)
class Spectrogram:
    """A series as a model that works on frames sees it.

    Parameters
    ----------
    values : ndarray of shape (n_channels * n_bands, n_frames)
        In decibels below the loudest band, with each channel's lowest band first.
    times : ndarray of shape (n_frames,)
        The time point in the middle of each frame.
    frequencies : ndarray of shape (n_bands,)
        The centre of each band, in cycles a time point. Multiply by the rate for hertz.

    See Also
    --------
    Explanation : Holds this, and comes from ``explain``.

    Examples
    --------
    >>> import numpy as np
    >>> from aeon_lvq import ElasticLVQClassifier
    >>> tones = np.sin(np.outer([0.3, 0.31, 1.0, 1.02], np.arange(1024)))
    >>> model = ElasticLVQClassifier(frames=True, random_state=0).fit(tones, [0, 0, 1, 1])
    >>> found = model.explain(tones[0]).spectrogram
    >>> found.values.shape == (len(found.frequencies), len(found.times))
    True
    """

    values: Array
    times: Array
    frequencies: Array


class Measurement:
    """All that a model measures of one series. The shape view sees the points ``start:end``."""

    def __init__(self, model: ElasticModel, x: Array) -> None:
        self.model, self.length = model, x.shape[1]
        self.scores = model.scores([x])
        self.distances = model.distances(self.scores)[0]
        self.start, self.end = 0.0, float(self.length)
        self.spectrogram: Spectrogram | None = None
        if frames := model.shape_frames:
            (framed,) = frames.cut(model.channel_scaler, [x])
            times = frames.segment // 2 * np.arange(1, framed.values.shape[1] + 1)
            values = frames.spectrogram(framed.values)
            self.spectrogram = Spectrogram(values, times, frames.band_centres)
            # A frame stands for the middle half of its segment.
            kept, hop = framed.kept[frames.trimming], frames.segment / 2
            self.start, self.end = np.clip(
                [hop * (kept.start + 0.5), hop * (kept.stop + 0.5)],
                0,
                [self.length - 1, self.length],
            ).tolist()

    def decompose(self, index: int) -> Decomposition:
        model, scores = self.model, self.scores
        path, costs = model.shape.codebook.plain.align(index, scores.features[0])
        logs = np.array([safe_log(scores.distances[0, index]), *scores.scores[:, 0, index]])
        # The views share the class's bias as they share the weight.
        logs += model.prototype_biases[index] / sum(model.weights)
        views = {
            view.key: float(weight * score)
            for view, weight, score in zip(model.views, model.weights, logs, strict=True)
            if weight
        }
        total = costs.sum()
        factor = self.distances[index] / total if total else 0
        contributions = factor * self.along_series(path, costs)
        return Decomposition(self.in_time_points(path), contributions, views)

    def along_series(self, path: Array, costs: Array) -> Array:
        """The costs of a path's steps, by time point. The shape view's points are equal spans."""
        running = np.concatenate([[0], np.cumsum(np.bincount(path[:, 1], costs))])
        edges = np.linspace(self.start, self.end, len(running))
        return np.diff(np.interp(np.arange(self.length + 1), edges, running))

    def in_time_points(self, path: Array) -> Array:
        times = np.linspace(self.start, max(self.end - 1, self.start), self.model.shape.length)
        return np.column_stack([path[:, 0], times.round()[path[:, 1]]]).astype(path.dtype)
