from collections.abc import Sequence

from aeon_lvq._elastic.kernels.extractor import FeatureExtractor, Scaling
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric

class Scorer:
    extractor: FeatureExtractor
    on_frames: bool

class WarpingScorer(Scorer):
    def __init__(
        self,
        extractor: FeatureExtractor,
        means: Array,
        gains: Array,
        limit: float,
        prototypes: Array,
        relevances: Array,
        labels: Array,
        metric: Metric,
        radius: int,
    ) -> None: ...

class Projection:
    size: int
    def __init__(
        self,
        passed: int,
        edges: Sequence[int],
        weights: Array,
        biases: Array,
        landmarks: Array | None = None,
        shifts: Array | None = None,
        plateau: tuple[float, float] | None = None,
    ) -> None: ...
    def __call__(self, rows: Array) -> Array: ...

class VectorScorer(Scorer):
    def __init__(
        self,
        extractor: FeatureExtractor,
        means: Array,
        gains: Array,
        limit: float,
        prototypes: Array,
        relevances: Array,
        labels: Array,
        projection: Projection,
        floors: Array | float,
        unit: float,
    ) -> None: ...

class Predictor:
    def __init__(
        self,
        scaling: Scaling,
        scorers: Sequence[Scorer],
        weights: Sequence[float],
        biases: Array | None,
    ) -> None: ...
    def scores(self, series: Collection) -> tuple[Array, Array]: ...
    def winners(self, series: Collection) -> Array: ...
    def winner(self, x: object, longest: int, largest: float) -> int: ...
