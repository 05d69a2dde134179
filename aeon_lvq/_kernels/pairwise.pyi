from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection

def distance(aligner: Aligner, pair: Collection) -> float: ...
def fill_distances(
    aligner: Aligner,
    series: Collection,
    chosen: Array,
    others: Collection,
    partners: Array,
    out: Array,
    mirror: bool,
) -> None: ...
