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
        self,
        series: Collection,
        chosen: Array,
        winners: Array,
        labels: Array | None = None,
        factors: Array | None = None,
        codebook: int = 0,
    ) -> Array: ...
