"""The motif view's C: which parts of it a view needs, and what they cost."""

import math
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic import templates
from aeon_lvq._elastic.views.motif.patches import GROUP, patch_starts
from aeon_lvq._kernels.arrays import Array

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.motif.view import MotifView

STATISTICS = 8
# With little RAM, a longer segment of the spectrum is not held in memory.
LONGEST_HELD = 64

CHANNEL = price(60, 100, 200)
LEVEL = price(200, 1000, 2000)
LEVEL_POINT = price(20, 80, 300)
PATCH = price(200, 6313, 0)
GROUP_PATCH = price(207, 700, 16627)
GROUP_FEATURES = price(1112, 15000, 50837)
BAND = price(60, 1500, 1500)
SEGMENT_POINT = price(43, 860, 550)
BIN = price(115, 3500, 5000)
BIN_POINT = price(5, 319, 492)
# Only an AVR goes without the memory by default.
UNHELD_BIN_POINT = price(0, 0, 1338)


class Layout(NamedTuple):
    """Where each kind of feature lies among those of one channel."""

    motifs: int
    level_at: int
    bands_at: int
    per_channel: int

    @classmethod
    def of(cls, view: "MotifView") -> "Layout":
        count, half = len(view.motifs), view.segment // 2
        level_at = 3 * view.floors.shape[1] * count
        bands_at = level_at + 1 + STATISTICS * (1 + 2 * view.lags)
        return cls(count, level_at, bands_at, bands_at + len(band_widths(half)))

    def units(self) -> Array:
        """A unit for each level and group, for each sequence, and for the spectrum."""
        places = np.arange(self.per_channel)
        patches = places // (3 * self.motifs) * self.motifs + places % self.motifs // GROUP * GROUP
        sequences = self.level_at + np.maximum(places - self.level_at - 1, 0) // STATISTICS
        later = np.where(places < self.bands_at, sequences, self.bands_at)
        return np.where(places < self.level_at, patches, later)


def band_widths(half: int) -> list[int]:
    widths, first = [], 1
    while first <= half:
        widths.append(min(1 + first // 32, half + 1 - first))
        first += widths[-1]
    return widths


def _used(view: "MotifView", layout: Layout, kept: Array) -> Array:
    """By channel and place, whether a feature is kept."""
    used = np.zeros(len(view.floors) * layout.per_channel + 1, bool)
    used[kept] = True
    return used[:-1].reshape(len(view.floors), -1)


def _spectrum_cost(bands: Array, segment: int, length: int) -> Cost:
    channels, half = bands.any(axis=1).sum(), segment // 2
    segments, bins = max(length // half - 1, 1), (bands * band_widths(half)).sum()
    each = channels * segment * SEGMENT_POINT
    goertzel = bins * (BIN + BIN_POINT * half)
    each = each + (channels * templates.fft_cost(segment) if segment.bit_count() == 1 else goertzel)
    if segment > LONGEST_HELD:
        each = each + bins * segment * UNHELD_BIN_POINT
    return segments * each + BAND * channels * bands.shape[1]


def motif_cost(view: "MotifView", kept: Array, length: int) -> Cost:
    layout, (channels, levels) = Layout.of(view), view.floors.shape
    used = _used(view, layout, kept)
    loaded = used.any(axis=1).sum()
    cost = channels * CHANNEL + loaded * templates.load_cost(length)
    by_motif = used[:, : layout.level_at].reshape(
        channels, levels, 3, layout.motifs // GROUP, GROUP
    )
    groups = by_motif.max(axis=(2, 4))
    for level in range(levels if groups.any() else 0):
        scans, matches = groups[:, level].any(axis=1).sum(), groups[:, level].sum()
        patches = len(patch_starts(length, level))
        cost = cost + loaded * LEVEL + scans * (LEVEL_POINT * length + PATCH * patches)
        cost = cost + matches * (GROUP_FEATURES + GROUP_PATCH * patches)
    sequences = used[:, layout.level_at + 1 : layout.bands_at].reshape(channels, -1, STATISTICS)
    counts = sequences.any(axis=2).sum(axis=0)
    points = counts @ templates.sequence_lengths(length, view.lags)
    cost = cost + templates.SEQUENCE * counts.sum() + templates.SEQUENCE_POINT * points
    if (bands := used[:, layout.bands_at :]).any():
        cost = cost + _spectrum_cost(bands, view.segment, length)
    return cost


def motif_program(view: "MotifView", n_classes: int) -> Program:
    exponents, layout, segment = packed(view.motifs).exponents, Layout.of(view), view.segment
    norms = np.linalg.norm(view.motifs, axis=1)
    if exponents is None or not np.isin(exponents, (-8, -7)).all() or norms.max() > 1.5:
        raise ValueError(
            "this model's motifs are not bytes of norm 1, as fit makes them; fit it again"
        )
    used = _used(view, layout, view.kept_features).max(axis=0)
    features = {
        "VIEW_PATCHES": bool(used[: layout.level_at].any()),
        "VIEW_STATISTICS": bool(used[layout.level_at + 1 : layout.bands_at].any()),
        "VIEW_BANDS": bool(used[layout.bands_at :].any()),
    }
    projection, n_bands = view.projection_program(n_classes), layout.per_channel - layout.bands_at
    files, callees = [], [projection.footprint]
    if features["VIEW_PATCHES"]:
        files.append(templates.own(__file__, "patches", 1500))
        callees.append(Footprint(frames=720, avr_frames=560, optional=32 * (layout.motifs - GROUP)))
    if features["VIEW_STATISTICS"]:
        files.append(templates.STATISTICS)
        callees.append(Footprint(frames=240, avr_frames=280))
    if features["VIEW_BANDS"]:
        files += [templates.SINE, *[templates.FFT] * (segment.bit_count() == 1)]
        files.append(templates.own(__file__, "bands", 640))
        held = 4 * segment * (segment <= LONGEST_HELD)
        callees.append(Footprint(4 * n_bands + held, 0, 176, 168, 4 * segment - held))
    step, exponent = math.pi / (segment + 1), -8
    own = Footprint(4 * int(projection.constants["VIEW_SUMS"]), frames=96, avr_frames=64)
    return Program(
        templates=[*projection.templates, *files, templates.own(__file__, "motif", 448)],
        constants={
            **projection.constants,
            "VIEW_PER_CHANNEL": layout.per_channel,
            "VIEW_LEVEL_AT": layout.level_at,
            "VIEW_BANDS_AT": layout.bands_at,
            "VIEW_BANDS": n_bands,
            "VIEW_COUNT": layout.motifs,
            "VIEW_LEVELS": view.floors.shape[1],
            "VIEW_EXPONENT": exponent,
            "VIEW_FULL": 2.0 ** (22 - exponent),
            "VIEW_LAGS": view.lags,
            "VIEW_SEGMENT": segment,
            "VIEW_LONGEST_HELD": LONGEST_HELD,
            "VIEW_FIRST_RISE": math.sin(step),
            "VIEW_BEND": 4 * math.sin(step / 2) ** 2,
        },
        features=projection.features | features,
        footprint=own + Footprint.in_turn(callees),
    )
