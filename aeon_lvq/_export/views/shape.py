"""What the shape view's template needs beside the tables."""

from aeon_lvq._elastic.views.shape import LIMIT, ShapeView
from aeon_lvq._export.program import Footprint, Program


def program(view: ShapeView, n_classes: int) -> Program:
    book = view.book
    count, features, points = book.prototypes.shape
    channels = features // view.per_channel
    buffers = 4 * (channels * (points + 1) + points + features)
    return Program(
        templates=["resizing", "warping"],
        constants={
            "FEATURES": features,
            "LONGEST": points,
            "PENALTY": book.metric.penalty,
            "SHAPE_PROTOTYPES": count,
            "SHAPE_POINTS": points,
            "SHAPE_RADIUS": view.radius,
            "SHAPE_REACH": len(view.tables()["slope_filter"]),
            "SHAPE_LIMIT": LIMIT,
        },
        features={"WINDOW": view.radius < points - 1, "PENALTY": True},
        footprint=Footprint(buffers, code=2304, frames=288, avr_frames=160),
    )
