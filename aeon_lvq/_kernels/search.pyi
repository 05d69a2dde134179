from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

class Search:
    def __init__(
        self,
        aligner: Aligner,
        prototypes: Collection,
        labels: Array,
        exhaustive: bool = False,
    ) -> None: ...
    def nearest(
        self, series: Collection, order: Array, winners: Array, factors: Array | None = None
    ) -> Array: ...
