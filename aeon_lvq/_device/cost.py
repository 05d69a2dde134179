"""What exported code costs in time.

A cost is three numbers: the instructions of a Cortex-M4F, those of a Cortex-M0, and the cycles of
an ATmega328P, all with GCC at ``-Os``. Code adds up its cost from the prices of its steps.
``benchmarks/calibrate.py`` fits those prices to simulated runs, so that no run costs more.
"""

import math

import numpy as np

from aeon_lvq._kernels.arrays import Array

Cost = Array
CORTEX_M4, CORTEX_M0, AVR = range(3)


def price(cortex_m4: float, cortex_m0: float, avr: float) -> Cost:
    return np.array([cortex_m4, cortex_m0, avr], float)


def operations(cost: Cost) -> int:
    """In the unit of ``max_operations``."""
    return math.ceil(cost[CORTEX_M4])
