"""The C of the codebooks that score a flat vector of features, and what it costs."""

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic.codebooks.personal import example_reach
from aeon_lvq._elastic.templates import CLASS_SCORES, shared
from aeon_lvq._kernels.arrays import Array

# The most bits of fraction that a feature has as an integer of 16 bits, and of 32.
SHORT_FRACTION, LONG_FRACTION = 12, 17
KEPT = shared("kept", 300)._replace(view="view")
MAHALANOBIS = shared("mahalanobis", 900)._replace(view="view")
MODES = shared("modes", 800)._replace(view="view")

CALL = price(27, 1000, 2000)
FEATURE = price(18, 521, 245)
KEPT_FEATURE = price(37, 20, 40)
FEATURE_DIRECTION = price(9, 10, 147)
CLASS = price(18, 700, 1400)
CLASS_DIRECTION = price(27, 507, 845)
LANDMARK = price(110, 2500, 3500)
LANDMARK_NUMBER = price(20, 507, 845)
FEATURE_MODE = price(20, 411, 638)
FEATURE_PLATEAU = price(18, 200, 350)
MODE_SCORE = price(130, 2500, 4000)


def projection_cost(rank: int, size: int, n_classes: int) -> Cost:
    scoring = n_classes * (CLASS + CLASS_DIRECTION * rank)
    return CALL + size * (FEATURE + FEATURE_DIRECTION * rank) + scoring


def landmarks_cost(count: int, axes: int, rank: int, size: int) -> Cost:
    return size * axes * FEATURE_DIRECTION + count * (LANDMARK + LANDMARK_NUMBER * (axes + rank))


def landmarks_program(count: int) -> Program:
    """What landmarks add to `projection_program`."""
    return Program(constants={"VIEW_LANDMARKS": count}, footprint=Footprint(code=256))


def projection_program(
    directions: Array, prototypes: Array, limit: float, n_classes: int
) -> Program:
    codes, exponents = packed(directions)
    if exponents is None:
        raise ValueError("this model's directions are not bytes, as fit makes them; fit it again")
    # No sum may overflow 32 bits.
    largest = limit * max(np.abs(codes.astype(int)).sum(axis=1).max(), 1)
    bits = int(np.log2((2**31 - 1) / largest))
    return Program(
        templates=[CLASS_SCORES, KEPT, MAHALANOBIS],
        constants={
            "VIEW_DIRECTIONS": prototypes.shape[1],
            "VIEW_SUMS": len(codes),
            "VIEW_SHORT_STEPS": 2.0 ** min(SHORT_FRACTION, bits),
            "VIEW_LONG_STEPS": 2.0 ** min(LONG_FRACTION, bits),
            "VIEW_REACH": example_reach(prototypes),
        },
        footprint=Footprint(4 * (len(codes) + n_classes), frames=128, avr_frames=112),
    )


def modes_cost(modes: int, size: int, learned: int, learned_size: int, has_plateau: bool) -> Cost:
    distances = FEATURE_MODE * (modes * size + learned * learned_size)
    each = FEATURE + FEATURE_PLATEAU if has_plateau else FEATURE
    return CALL + size * each + distances + MODE_SCORE * (1 + learned)


def modes_program(
    modes: int, learned: int, stride: int, plateau: tuple[float, float] | None
) -> Program:
    ends = {"VIEW_PLATEAU_START": plateau[0], "VIEW_PLATEAU_END": plateau[1]} if plateau else {}
    return Program(
        templates=[KEPT, MODES],
        constants={"VIEW_SUMS": modes + learned, "VIEW_STRIDE": stride, **ends},
        features={"VIEW_PLATEAU": plateau is not None},
        footprint=Footprint(frames=128, avr_frames=112),
    )
