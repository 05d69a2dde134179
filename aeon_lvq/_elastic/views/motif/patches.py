"""Patches of a series at each level of its pyramid, and motifs drawn from them."""

from collections.abc import Iterator

import numpy as np

from aeon_lvq._device.tables import rounded
from aeon_lvq._elastic import tuning
from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._kernels.arrays import Array, Series

TAPS = 9
# So many motifs compete for each patch.
GROUP = 8
FLAT = 1e-4
# The series, and the patches of each channel and level, from which motifs are drawn.
SAMPLED_SERIES = 32
SAMPLED_PATCHES = 128


def count_levels(length: int) -> int:
    return max(int(tuning.PATCH_REACH * length // TAPS).bit_length(), int(length >= TAPS))


def running_sums(x: Array) -> Array:
    """From 0 on, of each channel less its mean."""
    return np.hstack([np.zeros((len(x), 1)), x - x.mean(axis=1, keepdims=True)]).cumsum(axis=1)


def patch_starts(length: int, level: int) -> Array:
    return np.arange(0, length - TAPS * 2**level + 1, max(1, 2**level // 2))


def patches_at(sums: Array, starts: Array, level: int) -> Array:
    """``(..., starts, TAPS)``: means of ``2 ** level`` points each, less the patch's mean."""
    edges = starts[:, np.newaxis] + 2**level * np.arange(TAPS + 1)
    values = np.diff(sums[..., edges]) / 2**level
    return values - values.mean(axis=-1, keepdims=True)


def draw_motifs(
    channel_scaler: ChannelScaler, series: Series, levels: int, count: int, rng: np.random.Generator
) -> tuple[Array, Array]:
    """Motifs of norm 1, which all share; and the noise floor of each channel and level."""
    chosen = [*rng.permutation(len(series))[:SAMPLED_SERIES]]
    # The longest series has patches of every level.
    chosen.append(np.argmax([x.shape[1] for x in series]))
    sums = [running_sums(channel_scaler.transform(series[n])) for n in chosen]
    sizes = np.array([each.shape[1] for each in sums])
    joined, origins = np.hstack(sums), sizes.cumsum() - sizes
    floors, pool = np.empty((len(joined), levels)), [np.zeros((0, TAPS))]
    for level in range(levels):
        room = sizes - TAPS * 2**level
        owners = rng.choice(np.flatnonzero(room > 0), SAMPLED_PATCHES)
        patches = patches_at(joined, origins[owners] + rng.integers(room[owners]), level)
        norms = np.linalg.norm(patches, axis=2)
        floors[:, level] = np.maximum(tuning.QUIET_PATCH * np.median(norms, axis=1), FLAT)
        pool.append(patches[norms > FLAT])
    drawn = np.concatenate(pool)
    # Random walks make up for series too flat to give enough.
    walks = rng.normal(size=(count, TAPS)).cumsum(axis=1)
    motifs = np.concatenate([drawn[rng.permutation(len(drawn))[:count]], walks])[:count]
    motifs -= motifs.mean(axis=1, keepdims=True)
    motifs /= np.linalg.norm(motifs, axis=1, keepdims=True)
    return rounded(motifs), rounded(floors.ravel().clip(max=1e4)).reshape(floors.shape)


def best_fits(x: Array, motifs: Array, floors: Array) -> Iterator[tuple[int, int, int, int, Array]]:
    """For each channel, level and motif: where it fits ``x`` best, and its values there."""
    sums = running_sums(x)
    for level in range(floors.shape[1]):
        if not len(starts := patch_starts(x.shape[1], level)):
            break
        patches = patches_at(sums, starts, level)
        norms = np.sqrt((patches**2).sum(axis=2) + floors[:, [level]].astype(float) ** 2)
        responses = patches @ motifs.T
        # Strength times likeness, as noise may be very like a motif, and a jump strong in all.
        places = (responses * np.abs(responses) / norms[:, :, np.newaxis]).argmax(axis=1)
        for (channel, k), place in np.ndenumerate(places):
            start = int(starts[place])
            mean = x[channel, start : start + TAPS * 2**level].mean()
            values = mean + responses[channel, place, k] * motifs[k].repeat(2**level)
            yield channel, level, k, start, values
