from collections.abc import Callable, Sequence

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

class FeatureExtractor:
    channels: int
    size: int

class FunctionExtractor(FeatureExtractor):
    def __init__(self, function: Callable[[Array], Array], channels: int, size: int) -> None: ...

class FeatureSubset(FeatureExtractor):
    def __init__(self, inner: FeatureExtractor, kept: Array) -> None: ...

class SeriesTransform:
    channels: int

class Scaling:
    channels: int
    def __init__(
        self,
        offsets: Array,
        scales: Array,
        limit: float,
        extractors: Sequence[FeatureExtractor],
        transform: SeriesTransform | None = None,
        transformed: Scaling | None = None,
    ) -> None: ...

def extract(scaling: Scaling, extractor: FeatureExtractor, series: Collection) -> Array: ...
def standardise(values: Array, means: Array, gains: Array, limit: float) -> None: ...
