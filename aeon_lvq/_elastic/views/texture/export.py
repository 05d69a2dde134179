"""The texture view's C, and what it costs."""

from typing import TYPE_CHECKING

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._elastic import templates
from aeon_lvq._elastic.features import OUTLIER

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.texture.view import TextureView

CLASS = price(100, 2000, 4000)
FEATURE = price(60, 400, 700)
FEATURE_SCORE = price(19, 250, 394)
COORDINATE_PROTOTYPE = price(30, 864, 745)


def texture_cost(view: "TextureView", scores: int, length: int, n_classes: int) -> Cost:
    extractor, lengths = view.extractor, templates.sequence_lengths(length, view.lags)
    each = templates.load_cost(length) + templates.SEQUENCE_POINT * sum(lengths)
    each = each + 4 * len(lengths) * templates.SEQUENCE
    each = each + templates.resize_cost(length, view.length) * bool(scores)
    features = extractor.size if scores else extractor.n_statistics
    comparing = COORDINATE_PROTOTYPE * (extractor.n_statistics + 2 * scores) + CLASS
    return (
        view.channels * each + features * (FEATURE + FEATURE_SCORE * scores) + n_classes * comparing
    )


def texture_program(view: "TextureView", n_classes: int) -> Program:
    count, scores = len(view.labels), len(view.ridge_scores.weights)
    shared = [templates.CLASS_SCORES, templates.STATISTICS, *[templates.RESIZING] * bool(scores)]
    return Program(
        templates=[*shared, templates.own(__file__, "texture", 1300)],
        constants={
            "VIEW_CHANNELS": view.channels,
            "VIEW_PROTOTYPES": count,
            "VIEW_SCORES": scores,
            "VIEW_LAGS": view.lags,
            "VIEW_POINTS": view.length,
            "VIEW_STATISTICS": view.extractor.n_statistics,
            "VIEW_LIMIT": OUTLIER,
            "VIEW_FLOOR": view.floor,
        },
        footprint=Footprint(4 * (count + n_classes + 2 * scores), frames=416, avr_frames=384),
    )
