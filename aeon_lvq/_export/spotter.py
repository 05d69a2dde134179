"""What a spotter adds to its classifier's program."""

import numpy as np

from aeon_lvq._elastic.tables import indices
from aeon_lvq._export.program import Footprint, Program
from aeon_lvq.spotting._costs import LEAST_PROBABILITY
from aeon_lvq.spotting._plan import COST_UNIT, Plan

# The members of the state between the window and the costs.
COUNTER_BYTES = 8 * 4 + 2 + 1


def spotter_program(plan: Plan, channels: int) -> Program:
    classes = len(plan.transitions)
    # Rounded up so that the struct needs no padding, and has one size on every chip.
    cost_bytes = (plan.lag + 1) * classes
    cost_bytes += -(COUNTER_BYTES + cost_bytes) % 4
    return Program(
        templates=["spotter"],
        constants={
            "BACKGROUND": plan.background,
            "LAG": plan.lag,
            "BRIDGE": plan.bridge,
            "COST_UNIT": float(COST_UNIT),
            "COST_FLOOR": LEAST_PROBABILITY,
            "NOVELTY": float(plan.novelty or 0),
        },
        tables={
            "transitions": plan.transitions.astype(np.uint16),
            "shortest": indices(plan.shortest),
        },
        features={"SPOTTER": True, "NOVELTY": plan.novelty is not None},
        fields={
            "hop": plan.hop,
            "delay": plan.delay,
            "cost_bytes": cost_bytes,
            "state_bytes": 4 * plan.window * channels + COUNTER_BYTES + cost_bytes,
        },
        footprint=Footprint(8 * classes, code=1536, frames=96, avr_frames=48),
    )
