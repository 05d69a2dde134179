"""What the shape view's template needs besides the tables."""

from pathlib import Path
from typing import TYPE_CHECKING

from aeon_lvq._device.program import Footprint, Program

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.shape.view import ShapeView

TEMPLATE = Path(__file__).with_name("shape.h.in")


def shape_program(view: "ShapeView", n_classes: int) -> Program:
    codebook = view.codebook
    count, features, points = codebook.prototypes.shape
    channels = features // view.per_channel
    radius = codebook.metric.radius(points)
    buffers = 4 * (channels * (points + 1) + points + features)
    return Program(
        templates=["resizing", "warping", TEMPLATE],
        constants={
            "FEATURES": features,
            "LONGEST": points,
            "PENALTY": codebook.metric.penalty,
            "SHAPE_PROTOTYPES": count,
            "SHAPE_POINTS": points,
            "SHAPE_RADIUS": radius,
            "SHAPE_REACH": len(view.tables()["slope_filter"]),
            "SHAPE_LIMIT": view.limit,
        },
        features={"WINDOW": radius < points - 1, "PENALTY": True},
        footprint=Footprint(buffers, code=2304, frames=288, avr_frames=160),
    )
