"""Each view's features against their definitions in plain NumPy."""

from itertools import pairwise

import numpy as np
import pytest
from scipy.fft import dct, rfft
from scipy.ndimage import gaussian_filter1d
from scipy.signal import welch

from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.frames import Frames
from aeon_lvq._elastic.kernels.extractor import FeatureSubset
from aeon_lvq._elastic.views.covariance.extractor import CovarianceExtractor
from aeon_lvq._elastic.views.motif.extractor import MotifExtractor
from aeon_lvq._elastic.views.motif.patches import count_levels
from aeon_lvq._elastic.views.shape.extractor import ShapeExtractor
from aeon_lvq._elastic.views.shape.view import gaussian_slope
from aeon_lvq._elastic.views.texture.extractor import TextureExtractor


def statistics(e):
    """Of each third of a sequence, and of the whole."""
    above = np.append(e, e[-1:]) > 1e-4
    ends = len(e) * np.arange(4) // 3
    for start, stop in [*pairwise(ends), (0, len(e))]:
        part = e[start:stop]
        if len(part) == 0:
            yield from [np.log(1e-4)] + [0] * 7
            continue
        r = np.sqrt(np.mean(part**2) + 1e-8)
        z = part / r
        yield from (
            np.log(r),
            abs(z).mean(),
            np.sqrt(abs(z) + 1e-4 / r).mean(),
            (z * abs(z)).mean(),
        )
        yield from (z.max(), z.min(), above[start:stop].mean(), np.diff(above)[start:stop].mean())


@pytest.mark.parametrize("n", [1, 2, 7, 33, 60, 61, 97, 180, 415])
def test_shape_and_texture_are_their_definitions(n):
    x = 1e6 + np.random.default_rng(n).normal(size=(2, n))
    channel_scaler = ChannelScaler(np.array([1e6, 1e6 + 1]), np.array([2.0, 0.5]))
    shapes = channel_scaler.extract(ShapeExtractor(2, 60, gaussian_slope(60)), [x]).reshape(
        1, 6, 60
    )
    textures = channel_scaler.extract(TextureExtractor(2, 60, 3), [x])
    expected, values = [], []
    for channel, scaled in enumerate(
        (x - channel_scaler.offsets[:, None]) * channel_scaler.scales[:, None]
    ):
        if n >= 60:
            y = np.repeat(scaled, 60).reshape(60, n).mean(axis=1)
        else:
            y = np.interp(np.linspace(0, n - 1, 60), np.arange(n), scaled)
        padded = np.pad(y, 1, mode="edge")
        slope = gaussian_filter1d(y, 1.2, order=1, mode="nearest", radius=3)
        ours = shapes[0, 3 * channel : 3 * channel + 3]
        np.testing.assert_allclose(ours[:2], [y, padded[2:] - padded[:-2]], atol=1e-5)
        # scipy's filter does not answer a unit slope with exactly 1.
        np.testing.assert_allclose(ours[2], slope, rtol=0.05, atol=1e-5)
        values += list(y)
        expected += [scaled.mean(), *statistics(scaled - scaled.mean())]
        for lag in (1, 2, 4):
            first = scaled[lag:] - scaled[:-lag]
            expected += [*statistics(first), *statistics(first[lag:] - first[:-lag])]
    np.testing.assert_allclose(textures.ravel(), [*expected, np.log(n), *values], atol=2e-4)


def motif_numbers(x, motifs, floors):
    smoothed = x
    for level, floor in enumerate(floors):
        width = 2**level
        if level:
            smoothed = (smoothed[: -width // 2] + smoothed[width // 2 :]) / 2
        starts = range(0, len(x) - 9 * width + 1, max(1, width // 2))
        wins, strengths, best = np.zeros(len(motifs)), np.zeros(len(motifs)), -np.ones(len(motifs))
        for start in starts:
            patch = smoothed[start : start + 9 * width : width]
            patch = patch - patch.mean()
            responses = motifs @ patch
            best = np.maximum(best, responses / np.sqrt(patch @ patch + floor**2))
            for first in range(0, len(motifs), 8):
                group = responses[first : first + 8]
                if group.max() > 1e-4:
                    winner = first + np.argmax(group >= group.max() - 1e-5)
                    wins[winner] += 1 / len(starts)
                    strengths[winner] += group.max() / len(starts)
        yield from (*np.sqrt(wins), *np.sqrt(strengths), *(1 - best))


def bands(x, segment):
    taper = np.hanning(segment + 2)[1:-1]
    padded = np.pad(x, (0, max(segment - len(x), 0)))
    _, power = welch(padded, window=taper, detrend=False, return_onesided=False, scaling="spectrum")
    power, first = power[: segment // 2 + 1] * taper.sum() ** 2 / segment, 1
    while first < len(power):
        end = first + 1 + first // 32
        yield np.log(power[first:end].sum() + 1e-6)
        first = end


@pytest.mark.parametrize("kind", ["walk", "steps"])
@pytest.mark.parametrize(
    ("n", "segment", "count"),
    [(1, 8, 8), (8, 0, 8), (9, 10, 16), (19, 18, 32), (37, 64, 8), (100, 100, 32), (613, 256, 32)],
)
def test_motifs_and_bands_are_their_definitions(n, segment, count, kind):
    rng = np.random.default_rng(n)
    x = rng.normal(size=(2, n)).cumsum(axis=1) / 5
    # Few distinct values give flat patches, and exact ties between rounded motifs.
    x = x.round() if kind == "steps" else x
    motifs = (rng.normal(size=(count, 9)) * 4).round() / 16
    floors = rng.uniform(0.01, 0.5, (2, 5))
    expected = []
    for channel, floor in zip(x, floors, strict=True):
        centred = channel - channel.mean()
        first = np.diff(centred)
        expected += [*motif_numbers(centred, motifs, floor), channel.mean()]
        for sequence in (centred, first, np.diff(first)):
            expected += list(statistics(sequence))[-8:]
        expected += bands(centred, segment) if segment else []
    expected = np.array([*expected, np.log(n)])

    channel_scaler, kept = ChannelScaler(np.zeros(2), np.ones(2)), np.arange(3, len(expected), 7)
    everything = channel_scaler.extract(MotifExtractor(motifs, floors, 1, segment), [x])[0]
    np.testing.assert_allclose(everything, expected, atol=2e-3)
    some = channel_scaler.extract(
        FeatureSubset(MotifExtractor(motifs, floors, 1, segment), kept), [np.ones((2, 700)), x]
    )
    np.testing.assert_array_equal(some[1], everything[kept])


@pytest.mark.parametrize(("n", "spans", "reach"), [(1, 0, 3), (2, 2, 3), (30, 6, 1), (301, 7, 2)])
def test_the_covariance_is_its_definition(n, spans, reach):
    x = np.random.default_rng(n).normal(size=(4, n)).cumsum(axis=1)
    centred, steps = x - x.mean(axis=1, keepdims=True), np.diff(x) if n > 1 else 0 * x
    spreads, slopes = (np.sqrt((each**2).mean(axis=1) + 1e-3) for each in (centred, steps))
    a, b, expected = centred / spreads[:, None], steps / slopes[:, None], []
    for c in range(4):
        expected += [x[c].mean(), np.log(spreads[c]), np.log(slopes[c])]
        expected += list(np.repeat(x[c], spans).reshape(spans, n).mean(axis=1))
    for c in range(4):
        for d in range(c + 1, min(c + reach + 1, 4)):
            leads = np.mean(a[c, : b.shape[1]] * b[d] - a[d, : b.shape[1]] * b[c])
            expected += [np.mean(a[c] * a[d]), np.mean(b[c] * b[d]), leads]
    ours = ChannelScaler(np.zeros(4), np.ones(4)).extract(CovarianceExtractor(4, spans, reach), [x])
    np.testing.assert_allclose(ours[0], expected, atol=1e-4)


@pytest.mark.parametrize(("n", "segment"), [(5, 16), (16, 16), (100, 32), (1000, 64), (5000, 512)])
def test_frames_are_their_definition(n, segment):
    x = np.random.default_rng(n).normal(size=(2, n)) * np.linspace(0.5, 2, n) + 3
    edges, unit = np.unique(np.geomspace(1, segment // 2, 9).round()).astype(int), np.ones(2)
    centred = [
        piece - piece.mean(axis=1, keepdims=True)
        for piece in (
            x[:, s : s + segment] for s in range(0, max(n - segment, 0) + 1, segment // 2)
        )
    ]
    power = abs(rfft(np.array(centred) * np.hanning(segment + 1)[: min(n, segment)], segment)) ** 2
    bins = np.arange(segment // 2 + 1)
    triangles = [np.interp(bins, edges[b : b + 3], [0, 1, 0]) for b in range(len(edges) - 2)]
    energies = power @ np.transpose(triangles)
    logs = np.log(energies / energies.max() + 1e-4)
    scaler = ChannelScaler(0 * unit, unit)
    frames = Frames(2, segment, edges, 4, "none", n, scaler)
    (ours,) = frames.series(frames.cut(scaler, [x]))
    np.testing.assert_allclose(ours, dct(logs)[..., :4].reshape(len(logs), -1).T / 2, atol=2e-3)


@pytest.mark.parametrize(
    ("sounds", "ends", "centre"),
    [
        ([(10, 14), (22, 27), (30, 33), (43, 46)], (8, 47), (20, 34)),
        ([(3, 9), (40, 44)], (1, 45), (20, 27)),
    ],
    ids=["a sound with a gap at the centre", "a pause at the centre"],
)
def test_what_each_trimming_keeps(sounds, ends, centre):
    """Sounds are given in half segments, of which a frame covers two."""
    x, scaler = np.zeros((1, 48 * 8)), ChannelScaler(np.zeros(1), np.ones(1))
    for start, end in sounds:
        x[0, 8 * start : 8 * end] = np.sin(1.5 * np.arange(8 * (end - start)))
    (framed,) = Frames(1, 16, np.array([0, 4, 8]), 1, "none", 0, scaler).cut(scaler, [x])
    assert framed.kept == {"none": slice(0, 47), "ends": slice(*ends), "centre": slice(*centre)}


def test_the_widest_patch_covers_at_most_three_quarters():
    assert [count_levels(n) for n in (8, 9, 23, 24, 47, 48, 150)] == [0, 1, 1, 2, 2, 3, 4]
