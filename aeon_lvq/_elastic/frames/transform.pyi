from aeon_lvq._elastic.kernels.extractor import Scaling, SeriesTransform
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

FLOOR: float
NOISE: float
SILENT: float
OVER_QUIETEST: float
LOUD: float
TRIMMINGS: tuple[str, ...]
REACHES: int

def sounding_span(energies: Array) -> tuple[int, int]: ...

class FrameTransform(SeriesTransform):
    def __init__(
        self, inputs: int, segment: int, edges: Array, basis: Array, trimming: str
    ) -> None: ...
    def untrimmed(
        self, scaling: Scaling, series: Collection
    ) -> list[tuple[Array, dict[str, slice]]]: ...
