"""What a spotter adds to its classifier's program."""

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import indices
from aeon_lvq.spotting._decoding import COST_UNIT, LEAST_PROBABILITY, DecoderSettings

# The members of the state between the window and the costs.
COUNTER_BYTES = 8 * 4 + 2 + 1


def spotter_program(settings: DecoderSettings, channels: int) -> Program:
    classes = len(settings.transitions)
    # Rounded up so that the struct needs no padding, and has one size on every chip.
    cost_bytes = (settings.lag + 1) * classes
    cost_bytes += -(COUNTER_BYTES + cost_bytes) % 4
    return Program(
        templates=["spotter"],
        constants={
            "BACKGROUND": settings.background,
            "LAG": settings.lag,
            "BRIDGE": settings.max_gap,
            "COST_UNIT": float(COST_UNIT),
            "COST_FLOOR": LEAST_PROBABILITY,
            "NOVELTY": float(settings.novelty or 0),
        },
        tables={
            "transitions": settings.transitions.astype(np.uint16),
            "shortest": indices(settings.shortest),
        },
        features={"SPOTTER": True, "NOVELTY": settings.novelty is not None},
        fields={
            "hop": settings.hop,
            "delay": settings.delay,
            "cost_bytes": cost_bytes,
            "state_bytes": 4 * settings.window * channels + COUNTER_BYTES + cost_bytes,
        },
        footprint=Footprint(8 * classes, code=1536, frames=96, avr_frames=48),
    )
