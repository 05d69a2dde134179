from collections.abc import Sequence

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

class Describer:
    channels: int
    size: int

class ShapeDescriber(Describer):
    def __init__(self, channels: int, length: int, slope_filter: Array) -> None: ...

class TextureDescriber(Describer):
    n_statistics: int
    def __init__(self, channels: int, length: int, lags: int) -> None: ...

class MotifDescriber(Describer):
    per_channel: int
    n_bands: int
    def __init__(
        self, motifs: Array, floors: Array, lags: int, segment: int, kept: Array | None = None
    ) -> None: ...

class Optics:
    channels: int
    def __init__(
        self, offsets: Array, scales: Array, limit: float, describers: Sequence[Describer]
    ) -> None: ...

def describe(optics: Optics, describer: Describer, series: Collection) -> Array: ...
def standardise(values: Array, means: Array, gains: Array, limit: float) -> None: ...
