"""The program of the elastic model."""

from dataclasses import replace

import numpy as np

from aeon_lvq._export.precision import check_resolution
from aeon_lvq._export.program import Program, indices
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.elastic.halves import narrowed
from aeon_lvq._learning.elastic.lens import MAX_SCALED, Scaler, reciprocal, slope_filter
from aeon_lvq._learning.elastic.model import (
    SHAPE_LIMIT,
    TEXTURE_FLOOR,
    TEXTURE_LIMIT,
    ElasticModel,
    Texture,
)
from aeon_lvq._learning.elastic.view import View


def _view_tables(name: str, scaler: Scaler, view: View) -> dict[str, Array]:
    return {
        f"{name}_means": narrowed(scaler.means),
        f"{name}_gains": narrowed(scaler.gains),
        f"{name}_prototypes": narrowed(view.prototypes),
        f"{name}_relevances": narrowed(view.relevances),
    }


def _with_texture(shape: Program, model: ElasticModel, texture: Texture) -> Program:
    labels, discriminants = texture.view.labels.tolist(), texture.discriminants
    scores = len(discriminants.weights)
    tables = _view_tables("texture", texture.scaler, texture.view)
    tables["partners"] = indices([labels.index(label) for label in model.shape.labels])
    if scores:
        tables["weights"] = narrowed(discriminants.weights)
        tables["biases"] = narrowed(discriminants.biases)
    constants = {
        "TEXTURES": len(labels),
        "SCORES": scores,
        "LAGS": model.lens.lags,
        "STATISTICS": model.lens.n_statistics,
        "TEXTURE_LIMIT": TEXTURE_LIMIT,
        "TEXTURE_FLOOR": TEXTURE_FLOOR,
        "TEXTURE_SIZE": float(texture.view.prototypes.shape[2]),
    }
    return replace(
        shape,
        templates=["warping", "lens", "texture", "elastic"],
        constants=shape.constants | constants,
        tables=shape.tables | tables,
        buffer_floats=shape.buffer_floats + len(labels) + 2 * scores,
        code_bytes=5632,
        frame_bytes=768,
    )


def elastic_program(model: ElasticModel) -> Program:
    lens, view = model.lens, model.shape
    used = lens.scales > 0
    levels = np.where(used, lens.offsets, 0)
    check_resolution(levels, reciprocal(lens.scales, used))
    offsets = levels.astype(np.float32)
    count, features, points = view.prototypes.shape
    slopes = slope_filter(points)
    shape = Program(
        templates=["warping", "lens", "elastic"],
        constants={
            "PROTOTYPES": count,
            "FEATURES": features,
            "POINTS": points,
            "RADIUS": points if view.window is None else int(view.window * points),
            "SLOPE_REACH": len(slopes),
            "PENALTY": view.metric.penalty,
            "SCALED_LIMIT": MAX_SCALED,
            "SHAPE_LIMIT": SHAPE_LIMIT,
            "TEXTURES": 0,
        },
        tables={
            "offsets": offsets,
            "scales": lens.scales.astype(np.float32),
            # What rounding the offsets to floats has shifted the scaled values by.
            "remainders": ((offsets - levels) * lens.scales).astype(np.float32),
            "slope_filter": slopes,
            "owners": indices(view.labels),
            **_view_tables("shape", model.scaler, view),
        },
        buffer_floats=(features + 1) * points + 2 * features,
        code_bytes=2560,
        frame_bytes=384,
    )
    return shape if model.texture is None else _with_texture(shape, model, model.texture)
