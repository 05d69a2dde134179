from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

def nearest_by_bounds(
    aligner: Aligner, series: Collection, prototypes: Collection
) -> tuple[Array, Array]: ...
