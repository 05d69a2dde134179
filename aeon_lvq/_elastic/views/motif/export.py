"""What the motif view's template needs besides the tables."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic.features import OUTLIER

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.motif.view import MotifView

TEMPLATE = Path(__file__).with_name("motif.h.in")

_PARTS = {
    "MOTIF_PATCHES": Footprint(code=1024, frames=448, avr_frames=352),
    "MOTIF_STATISTICS": Footprint(code=896, frames=256, avr_frames=192),
    "MOTIF_BANDS": Footprint(code=640, frames=192, avr_frames=160),
}


def motif_program(view: "MotifView", n_classes: int) -> Program:
    if packed(view.motifs).exponents is None:
        raise ValueError("this model's motifs are not whole bytes, as fit makes them; fit it again")
    extractor, (channels, levels) = view.all_features, view.floors.shape
    per_channel, directions = extractor.per_channel, len(view.codebook.directions)
    level_at, bands_at = 3 * levels * len(view.motifs), per_channel - extractor.n_bands
    kept = np.arange(channels * per_channel) if view.kept is None else view.kept
    places = kept[kept < channels * per_channel] % per_channel
    features = {
        "MOTIF_PATCHES": bool((places < level_at).any()),
        "MOTIF_STATISTICS": bool(((level_at < places) & (places < bands_at)).any()),
        "MOTIF_BANDS": bool((places >= bands_at).any()),
    }
    parts = [Footprint(frames=96, avr_frames=80)]
    parts += [footprint for name, footprint in _PARTS.items() if features[name]]
    own = Footprint(4 * (directions + n_classes), code=768, frames=64, avr_frames=48)
    step = math.pi / (view.segment + 1)
    return Program(footprint=Footprint.in_turn(parts)) + Program(
        templates=["class_scores", *["statistics"] * features["MOTIF_STATISTICS"], TEMPLATE],
        constants={
            "MOTIF_PROTOTYPES": len(view.labels),
            "MOTIF_DIRECTIONS": directions,
            "MOTIF_SIZE": view.extractor.size,
            "MOTIF_PLACES": channels * per_channel + 1,
            "MOTIF_PER_CHANNEL": per_channel,
            "MOTIF_LEVEL_AT": level_at,
            "MOTIF_BANDS_AT": bands_at,
            "MOTIF_COUNT": len(view.motifs),
            "MOTIF_LEVELS": levels,
            "MOTIF_LAGS": view.lags,
            "MOTIF_SEGMENT": view.segment,
            "MOTIF_FIRST_RISE": math.sin(step),
            "MOTIF_BEND": 4 * math.sin(step / 2) ** 2,
            "MOTIF_LIMIT": OUTLIER,
        },
        features=features,
        footprint=own,
    )
