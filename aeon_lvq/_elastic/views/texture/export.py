"""What the texture view's template needs besides the tables."""

from pathlib import Path
from typing import TYPE_CHECKING

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._elastic.features import OUTLIER

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.texture.view import TextureView

TEMPLATE = Path(__file__).with_name("texture.h.in")


def texture_program(view: "TextureView", n_classes: int) -> Program:
    count, scores = len(view.labels), len(view.ridge_scores.weights)
    return Program(
        templates=["class_scores", "statistics", *["resizing"] * bool(scores), TEMPLATE],
        constants={
            "TEXTURE_PROTOTYPES": count,
            "TEXTURE_SCORES": scores,
            "TEXTURE_LAGS": view.lags,
            "TEXTURE_POINTS": view.length,
            "TEXTURE_STATISTICS": view.extractor.n_statistics,
            "TEXTURE_LIMIT": OUTLIER,
            "TEXTURE_FLOOR": view.floor,
        },
        footprint=Footprint(
            4 * (count + n_classes + 2 * scores), code=2304, frames=416, avr_frames=256
        ),
    )
