"""What the texture view's template needs beside the tables."""

from aeon_lvq._elastic.views.texture import FLOOR, LIMIT, TextureView
from aeon_lvq._export.program import Footprint, Program


def program(view: TextureView) -> Program:
    count, scores = len(view.labels), len(view.discriminants.weights)
    return Program(
        templates=["resizing", "statistics"] if scores else ["statistics"],
        constants={
            "TEXTURE_PROTOTYPES": count,
            "TEXTURE_SCORES": scores,
            "TEXTURE_LAGS": view.lags,
            "TEXTURE_POINTS": view.length,
            "TEXTURE_STATISTICS": view.describer.n_statistics,
            "TEXTURE_LIMIT": LIMIT,
            "TEXTURE_FLOOR": FLOOR,
        },
        footprint=Footprint(4 * (count + 2 * scores), code=2304, frames=416, avr_frames=256),
    )
