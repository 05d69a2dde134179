from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

def alignment(aligner: Aligner, pair: Collection) -> tuple[Array, float]: ...
def plain_alignment(
    x: object, y: object, window: float | None, longest: int, largest: float
) -> tuple[Array, float] | None: ...
def cost_table(
    aligner: Aligner, pair: Collection, row_step: int = 1, column_step: int = 1
) -> Array: ...
def warp_onto(
    aligner: Aligner, prototype: Collection, series: Collection, chosen: Array, distances: Array
) -> tuple[Array, Array]: ...
