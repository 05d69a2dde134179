"""The program of the elastic model."""

import numpy as np

from aeon_lvq._elastic.book import Book
from aeon_lvq._elastic.lens import MAX_SCALED
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.scaler import Scaler, reciprocal
from aeon_lvq._elastic.tables import packed
from aeon_lvq._elastic.views.shape import LIMIT as SHAPE_LIMIT
from aeon_lvq._elastic.views.shape import slope_filter
from aeon_lvq._elastic.views.texture import FLOOR as TEXTURE_FLOOR
from aeon_lvq._elastic.views.texture import OUTLIER as TEXTURE_LIMIT
from aeon_lvq._elastic.views.texture import TextureView
from aeon_lvq._export.precision import as_positive_floats, check_resolution
from aeon_lvq._export.program import Footprint, Program, indices
from aeon_lvq._kernels.arrays import Array


def narrowed(values: Array) -> Array:
    codes, exponents = packed(values)
    return codes if exponents is None else values


def _view_tables(name: str, scaler: Scaler, view: Book) -> dict[str, Array]:
    return {
        f"{name}_means": narrowed(scaler.means),
        f"{name}_gains": narrowed(scaler.gains),
        f"{name}_prototypes": narrowed(view.prototypes).swapaxes(1, 2),
        f"{name}_relevances": narrowed(view.relevances).swapaxes(1, 2),
        f"{name}_owners": indices(view.labels),
    }


def _texture(texture: TextureView) -> Program:
    labels, discriminants = texture.book.labels.tolist(), texture.discriminants
    scores = len(discriminants.weights)
    tables = _view_tables("texture", texture.scaler, texture.book)
    if scores:
        tables["weights"] = narrowed(discriminants.weights)
        tables["biases"] = narrowed(discriminants.biases)
    constants = {
        "TEXTURES": len(labels),
        "SCORES": scores,
        "LAGS": texture.lags,
        "STATISTICS": texture.describer.n_statistics,
        "TEXTURE_LIMIT": TEXTURE_LIMIT,
        "TEXTURE_FLOOR": TEXTURE_FLOOR,
        "TEXTURE_SIZE": float(texture.book.prototypes.shape[2]),
    }
    features = {"TEXTURE": True, "SCORES": scores > 0}
    footprint = Footprint(code=3072, frames=256, avr_frames=128)
    return Program(["texture"], constants, tables, features, footprint=footprint)


def elastic_program(model: ElasticModel, sharpness: float, typical: Array) -> Program:
    lens, view = model.lens, model.lead.book
    used = lens.scales > 0
    levels = np.where(used, lens.offsets, 0)
    check_resolution(levels, reciprocal(lens.scales, used))
    offsets = levels.astype(np.float32)
    count, features, points = view.prototypes.shape
    slopes = slope_filter(points)
    shape = Program(
        templates=["series", "lens", "resizing", "warping", "shape"],
        constants={
            "PROTOTYPES": count,
            "FEATURES": features,
            "POINTS": points,
            "RADIUS": points if view.window is None else int(view.window * points),
            "SLOPE_REACH": len(slopes),
            "PENALTY": view.metric.penalty,
            "SCALED_LIMIT": MAX_SCALED,
            "SHAPE_LIMIT": SHAPE_LIMIT,
            "LONGEST": points,
            "SHAPE_WEIGHT": 1.0,
            "SHARPNESS": float(sharpness),
        },
        tables={
            "offsets": offsets,
            "scales": lens.scales.astype(np.float32),
            # What rounding the offsets to floats has shifted the scaled values by.
            "remainders": ((offsets - levels) * lens.scales).astype(np.float32),
            "slope_filter": slopes,
            "typical": as_positive_floats(typical),
            **_view_tables("shape", model.lead.scaler, view),
        },
        features={"WINDOW": view.window is not None, "PENALTY": True},
        footprint=Footprint(
            4 * ((features // 3 + 1) * (points + 1) + features + len(typical)), 3584, 384, 224
        ),
    )
    for other in model.views[1:]:
        assert isinstance(other, TextureView)
        shape += _texture(other)
    return shape + Program(["elastic", "classifier"])
