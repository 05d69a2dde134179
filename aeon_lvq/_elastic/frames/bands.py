"""Choosing the segment and the bands from the training series, whose rate need not be known."""

import numpy as np
from scipy.fft import rfft

from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.frames.transform import sounding_span
from aeon_lvq._kernels.arrays import Array

MIN_SEGMENT, MAX_SEGMENT = 16, 4096
MAX_BANDS = 20
MAX_HALVINGS = 3
_BLOCKS = 64


def _without_silence(x: Array) -> Array:
    size = max(x.shape[1] // _BLOCKS, 1)
    blocks = x[:, : x.shape[1] // size * size].reshape(len(x), -1, size)
    first, end = sounding_span(blocks.var(axis=2).sum(axis=0))
    return x[:, first * size : end * size]


def _halvings(sounds: list[Array]) -> int:
    """How many times the spectrum can be halved without a loss."""
    size, power = 2 * _BLOCKS, np.zeros(_BLOCKS)
    for x in sounds:
        if x.shape[1] >= size:
            blocks = x[:, : x.shape[1] // size * size].reshape(-1, size)
            tapered = (blocks - blocks.mean(axis=1, keepdims=True)) * np.hanning(size)
            # The loud series count most, as the noise hides least of their spectrum.
            power += (np.abs(rfft(tapered)[:, 1:]) ** 2).sum(axis=0)
    # The median, as a recorder's filter leaves the very top far quieter than the noise.
    noise = min(np.median(power[_BLOCKS // 2 :]), np.quantile(power, 0.25))
    loudness = np.maximum(power - noise, 0) ** tuning.LOUDNESS_POWER * (power > 2 * noise)
    return sum(
        loudness[_BLOCKS >> halvings :].sum() < tuning.EMPTY_SHARE * loudness.sum()
        for halvings in range(1, MAX_HALVINGS + 1)
    )


def choose_bands(sample: list[Array]) -> tuple[int, Array]:
    """The segment, and the bins at which the triangular bands begin, peak and end."""
    sounds = [_without_silence(x) for x in sample]
    length, halvings = np.median([x.shape[1] for x in sounds]), _halvings(sounds)
    wanted = min(
        length / tuning.SEGMENTS_PER_SOUND, tuning.ROOT_FACTOR * np.sqrt(length * 2**halvings)
    )
    segment = int(np.clip(2 ** np.round(np.log2(wanted)), MIN_SEGMENT, MAX_SEGMENT))
    bins = max(segment // 2 >> halvings, MIN_SEGMENT // 2)
    steps = np.arange(min(MAX_BANDS, bins // 2) + 2)
    edges = np.round(bins * tuning.KNEE * np.expm1(steps / steps[-1] * np.log1p(1 / tuning.KNEE)))
    # Low bands would be narrower than a bin.
    return segment, np.maximum(edges, steps).astype(np.intp)
