from collections.abc import Callable, Sequence

from aeon_lvq._kernels.arrays import Array

class Force:
    needs_rival: bool
    needs_all: bool
    epoch: float

class LVQ1Force(Force): ...

class GLVQForce(Force):
    def __init__(self, sigmas: Sequence[float]) -> None: ...

class LogRatioForce(Force):
    def __init__(self, slope: float, floor: float) -> None: ...

class NeuralGasForce(Force):
    reach: float

class MapForce(Force):
    reach: float
    def __init__(self, columns: int) -> None: ...

class CallableForce(Force):
    def __init__(self, function: Callable[[Array, Array, int], Array]) -> None: ...
