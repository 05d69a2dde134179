from collections.abc import Sequence

from aeon_lvq._kernels.arrays import Array

class Update:
    rates: Array
    def __init__(self, rates: Sequence[float]) -> None: ...

class AsymmetricUpdate(Update):
    def __init__(self, rates: Sequence[float], cap: float = ...) -> None: ...

class SymmetricUpdate(Update): ...

class AdamUpdate(Update):
    def __init__(
        self,
        values: Array,
        relevances: Array,
        momentum: Array,
        energy: Array,
        rate: float,
        relevance_rate: float,
        decay: float,
        steps_left: int,
    ) -> None: ...
