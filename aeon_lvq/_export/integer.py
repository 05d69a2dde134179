"""The program of a plain codebook, in integers only."""

import math

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._export.codebook import class_factors, points, search_program
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.codebook import Codebook
from aeon_lvq._utils.messages import advice, mention
from aeon_lvq._utils.warning import warn

INT16, UINT32 = np.iinfo(np.int16), np.iinfo(np.uint32)
# A guessed scale lets series stray this many times as far from the mean as the prototypes do.
HEADROOM = 4
# Data that vary by this many units lose little by rounding, and are taken for a sensor's counts.
COUNTS_SPREAD = 256
# Below this spread, in counts, rounding the input changes answers.

COARSE_SPREAD = 8
# Where the units of the codebook put a usual distance: fine, and well below 2^32.
USUAL_DISTANCE = 2.0**27
# 16 bits of input times this still fit 31 bits.
MAX_GAIN_BITS = 14


def _guessed_scale(values: Array, spread: float) -> float:
    like_counts = spread >= COUNTS_SPREAD or np.array_equal(values, np.rint(values))
    if like_counts and np.abs(values).max() <= INT16.max:
        return 1
    means = values.mean(axis=0)
    reach = np.abs(means).max() + HEADROOM * np.abs(values - means).max()
    return 2.0 ** math.floor(math.log2(INT16.max / (reach or 1)))


def _input_scale(values: Array, given: float | None) -> float:
    magnitude, spread = np.abs(values).max(), math.sqrt(values.var(axis=0).mean())
    scale = _guessed_scale(values, spread) if given is None else given
    scale = int(scale) if scale == int(scale) and scale < 2**31 else float(scale)
    if magnitude * scale > INT16.max + 1:
        raise ValueError(
            f"the prototypes reach {magnitude:.6g}, which 16 bits cannot hold at "
            + mention(input_scale=scale)
            + f"; it can be at most {INT16.max / magnitude:.3g}"
        )
    exact = np.array_equal(values * scale, np.rint(values * scale))
    if 0 < spread * scale < COARSE_SPREAD and not exact:
        remedy = (
            "raise " + advice(input_scale=...)
            if given
            else "subtract the data's level and fit again"
        )
        cause = "at " + mention(input_scale=scale)
        cause += f" the signal varies by only {spread * scale:.2g} counts"
        if spread * scale < 0.5:
            raise ValueError(cause + "; " + remedy)
        warn(cause + ", so rounding it may change predictions; " + remedy)
    if given is None and scale != 1:
        warn(
            f"the integer model takes each value times {scale}, rounded, which is a guess at "
            "what suits 16 bits; set "
            + advice(input_scale=...)
            + " to your sensor's counts for one unit of the "
            "training data, or to 1 if you trained on its counts"
        )
    return scale


def _gain_bits(reach: float, usual: float) -> int:
    """The power of two from the input's units to the codebook's."""
    gain = min(INT16.max / 2 / (reach or 1), math.sqrt(USUAL_DISTANCE / usual))
    return int(np.clip(math.floor(math.log2(gain)), -MAX_GAIN_BITS, MAX_GAIN_BITS))


def _unsigned(values: Array) -> Array:
    return np.clip(np.rint(values), 1, UINT32.max).astype(np.uint32)


def integer_program(codebook: Codebook, typical: Array, input_scale: float | None) -> Program:
    """``typical`` is the distance at which each class has the novelty score 1."""
    values, search = points(codebook), search_program(codebook)
    scale, factors = _input_scale(values, input_scale), class_factors(codebook, len(typical))
    counts, typical = values * scale, typical * float(scale) ** 2
    offsets = np.rint((counts.min(axis=0) + counts.max(axis=0)) / 2).clip(INT16.min, INT16.max)
    bits = _gain_bits(np.abs(counts - offsets).max(), float(np.median(typical / factors)))
    tables = {
        "offsets": offsets.astype(np.int16),
        "typical": _unsigned(typical * 4.0**bits),
        "codebook": np.rint((counts - offsets) * 2.0**bits).astype(np.int16),
    }
    if search.features["CLASS_FACTORS"]:
        tables["class_factors"] = _unsigned(factors * 2**16)
    buffers = 4 * int(search.constants["LONGEST"]) + 2 * len(offsets)
    return search + Program(
        templates=["integer", "classifier"],
        constants={"GAIN": 2 ** max(bits, 0), "LOSS": max(-bits, 0)},
        tables=tables,
        features={"INTEGERS": True},
        fields={"input_scale": scale},
        footprint=Footprint(buffers, code=3072, frames=288, avr_frames=232),
    )
