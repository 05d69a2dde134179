"""The covariance view's C: which parts of it a view needs, and what they cost."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program, Template
from aeon_lvq._elastic import templates
from aeon_lvq._elastic.views.covariance.extractor import FLOOR
from aeon_lvq._kernels.arrays import Array

if TYPE_CHECKING:
    from aeon_lvq._elastic.views.covariance.view import CovarianceView

PRODUCTS: Template = templates.own(__file__, "products", 288)._replace(view=None)
LOOKUP = price(40, 50, 100)
SPAN = price(40, 200, 300)
PAIR = price(177, 3863, 10433)
PAIR_POINT = price(24, 200, 1259)


class Work(NamedTuple):
    """Whether each channel is loaded, has its spreads or its spans measured; the pairs used."""

    loaded: Array
    spreads: Array
    spans: Array
    pairs: int

    @classmethod
    def of(cls, view: "CovarianceView", kept: Array) -> "Work":
        pairs, own = view.pairs, view.channels * (3 + view.spans)
        used = np.zeros(own + 3 * len(pairs), bool)
        used[kept] = True
        singles = used[:own].reshape(view.channels, -1)
        paired = used[own:].reshape(-1, 3).max(axis=1, initial=False)
        spreads = singles[:, 1:3].max(axis=1, initial=False)
        spreads[pairs[paired]] = True
        spans = singles[:, 3:].max(axis=1, initial=False)
        return cls(spreads | singles.max(axis=1, initial=False), spreads, spans, int(paired.sum()))


def covariance_cost(view: "CovarianceView", kept: Array, length: int) -> Cost:
    work = Work.of(view, kept)
    lookups = 3 * view.channels + len(view.pairs) * bool(work.pairs)
    cost = LOOKUP * lookups + work.loaded.sum() * templates.load_cost(length)
    cost = cost + (work.spreads.sum() + work.pairs) * (PAIR + PAIR_POINT * length)
    return cost + work.spans.sum() * (templates.resize_cost(length, view.spans) + SPAN * view.spans)


def covariance_program(view: "CovarianceView", n_classes: int) -> Program:
    work, projection = Work.of(view, view.kept_features), view.projection_program(n_classes)
    features = {
        "VIEW_SPREADS": bool(work.spreads.any()),
        "VIEW_SPANS": bool(work.spans.any()),
        "VIEW_PAIRS": work.pairs > 0,
    }
    files = [PRODUCTS] * features["VIEW_SPREADS"] + [templates.RESIZING] * features["VIEW_SPANS"]
    # With integer loops, a channel takes 36 bytes.
    buffers = 36 * view.channels + 4 * int(projection.constants["VIEW_SUMS"])
    callees = [projection.footprint, Footprint(frames=96, avr_frames=176)]
    return Program(
        templates=[*projection.templates, *files, templates.own(__file__, "covariance", 640)],
        constants={
            **projection.constants,
            "VIEW_SPANS": view.spans,
            "VIEW_APART": view.reach,
            "VIEW_FLOOR": FLOOR,
        },
        features=projection.features | features,
        footprint=Footprint(buffers, frames=96, avr_frames=64) + Footprint.in_turn(callees),
    )
