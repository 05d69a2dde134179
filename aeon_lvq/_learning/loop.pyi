from aeon_lvq._kernels.aligner import Aligner
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._learning.forces import Force
from aeon_lvq._learning.updates import Update

class Loop:
    winners: Array
    least: Array
    def __init__(
        self,
        aligner: Aligner,
        prototypes: Collection,
        prototype_labels: Array,
        series: Collection,
        labels: Array,
        weights: Array,
        force: Force,
        update: Update,
    ) -> None: ...
    def run(self, order: Array, candidates: Array, batch_size: int = 1) -> None: ...
    def evaluate(self, order: Array, candidates: Array, rivals: bool) -> None: ...
