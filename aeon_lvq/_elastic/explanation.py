"""How a series' distance to one prototype arises, along the series and among the views."""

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


class Measurement:
    """All that a model measures of one series. The shape view sees the points ``start:end``."""

    def __init__(self, model: ElasticModel, x: Array) -> None:
        self.model, self.length = model, x.shape[1]
        self.scores = model.scores([x])
        self.distances = model.distances(self.scores)[0]
        self.start, self.end, self.spectrogram = 0.0, float(self.length), None
        if frames := model.shape_frames:
            (framed,) = frames.cut(model.channel_scaler, [x])
            self.spectrogram = frames.spectrogram(framed.values)
            # A frame stands for the middle half of its segment.
            kept, hop = frames.kept(framed), frames.segment / 2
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
        # The shape view's points stand for equal spans of what it sees.
        points = model.shape.length
        running = np.concatenate([[0], np.cumsum(np.bincount(path[:, 1], costs))])
        edges = np.linspace(self.start, self.end, points + 1)
        spread = np.interp(np.arange(self.length + 1), edges, running)
        path[:, 1] = np.linspace(self.start, max(self.end - 1, self.start), points).round()[
            path[:, 1]
        ]
        return Decomposition(path, factor * np.diff(spread), views)
