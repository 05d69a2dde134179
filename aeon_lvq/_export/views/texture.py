"""What the texture view's template needs beside the tables."""

from aeon_lvq._elastic.scaler import OUTLIER
from aeon_lvq._elastic.views.texture import FLOOR, TextureView
from aeon_lvq._export.program import Footprint, Program


def program(view: TextureView, n_classes: int) -> Program:
    count, scores = len(view.labels), len(view.discriminants.weights)
    return Program(
        templates=["class_scores", "statistics", *["resizing"] * bool(scores)],
        constants={
            "TEXTURE_PROTOTYPES": count,
            "TEXTURE_SCORES": scores,
            "TEXTURE_LAGS": view.lags,
            "TEXTURE_POINTS": view.length,
            "TEXTURE_STATISTICS": view.describer.n_statistics,
            "TEXTURE_LIMIT": OUTLIER,
            "TEXTURE_FLOOR": FLOOR,
        },
        footprint=Footprint(
            4 * (count + n_classes + 2 * scores), code=2304, frames=416, avr_frames=256
        ),
    )
