from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

def nearest(
    aligner: Aligner,
    unwarped: Aligner | None,
    series: Collection,
    prototypes: Collection,
    order: Array,
    winners: Array,
) -> Array: ...
