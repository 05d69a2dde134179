"""The shape view's C, and what it costs if no distance can be abandoned."""

from typing import TYPE_CHECKING

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic import templates

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.shape.view import ShapeView

CLASS = price(150, 8373, 7042)
ROW = price(43, 120, 300)
ROW_FEATURE = price(50, 150, 1289)
ROW_SLOPE = price(20, 150, 450)
CELL = price(30, 65, 459)
CELL_FEATURE = price(9, 175, 250)
CELL_RELEVANCE = price(5, 85, 125)


def in_bytes(view: "ShapeView") -> bool:
    """Whether a cell can be measured on the tables' bytes as they are."""
    exponents = [packed(table).exponents for table in view.codebook.tables().values()]
    return all(each is not None and np.abs(each).max() <= 30 for each in exponents)


def shape_cost(
    view: "ShapeView", prototypes: int, relevances: bool, length: int, n_classes: int
) -> Cost:
    _, features, points = view.codebook.prototypes.shape
    channels, radius = features // view.per_channel, view.codebook.metric.radius(points)
    row = ROW + ROW_FEATURE * features + ROW_SLOPE * channels * len(view.slope_filter)
    cell = CELL + features * (CELL_FEATURE + CELL_RELEVANCE * relevances)
    each = row * points + cell * (points * (2 * radius + 1) - radius * (radius + 1))
    if not view.every_cell:
        # The diagonal is measured first, as a bound.
        each = each + (row + cell) * points
    resizing = templates.load_cost(length) + templates.resize_cost(length, points)
    return channels * resizing + prototypes * each + CLASS * n_classes


def shape_program(view: "ShapeView", n_classes: int) -> Program:
    codebook = view.codebook
    count, features, points = codebook.prototypes.shape
    channels, radius = features // view.per_channel, codebook.metric.radius(points)
    buffers = 4 * (channels * (points + 1) + points + features) + 2 * features * in_bytes(view)
    return Program(
        templates=[templates.RESIZING, "warping", templates.own(__file__, "shape", 1600)],
        constants={
            "FEATURES": features,
            "LONGEST": points,
            "PENALTY": codebook.metric.penalty,
            "VIEW_CHANNELS": channels,
            "VIEW_PROTOTYPES": count,
            "VIEW_POINTS": points,
            "VIEW_RADIUS": radius,
            "VIEW_REACH": len(view.slope_filter),
            "VIEW_LIMIT": view.limit,
        },
        features={
            "WINDOW": radius < points - 1,
            "PENALTY": True,
            "EVERY_CELL": view.every_cell,
            "VIEW_BYTES": in_bytes(view),
        },
        footprint=Footprint(buffers, frames=288, avr_frames=192),
    )
