"""The elastic model as a tree. Within the limits here, its float32 distances stay finite."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.elastic.discriminants import Discriminants
from aeon_lvq._learning.elastic.halves import narrowed
from aeon_lvq._learning.elastic.lens import Lens, Scaler
from aeon_lvq._learning.elastic.model import ElasticModel, Texture
from aeon_lvq._learning.elastic.view import View
from aeon_lvq._storage.fields import Fields
from aeon_lvq._storage.parts import MAX_VALUE, TINY, State, Tree
from aeon_lvq._validation.series import MAX_LENGTH

MAX_STANDARDISED = 2e12
MAX_WEIGHT = 1e7
RELEVANCES = (1e-6, 1e4)
VARIANCES = (1e-12, 1e12)
MAX_LAGS = 30


def _store_scaler(scaler: Scaler) -> Tree:
    return {"means": narrowed(scaler.means), "gains": narrowed(scaler.gains), "count": scaler.count}


def _require_invertible(fields: Fields, name: str, values: Array, least: float) -> None:
    fields.require(not values[values < least].any(), name, f"be 0 or at least {least:g}")


def _restore_scaler(fields: Fields, size: int) -> Scaler:
    gains = fields.singles("gains", (size,), 0, MAX_WEIGHT)
    _require_invertible(fields, "gains", gains, 1 / MAX_STANDARDISED)
    means = fields.singles("means", (size,), -MAX_STANDARDISED, MAX_STANDARDISED)
    return Scaler(means, gains, fields.integer("count", 1))


def _store_view(view: View) -> Tree:
    return {
        "labels": view.labels,
        "prototypes": narrowed(view.prototypes),
        "relevances": narrowed(view.relevances),
        "window": view.window,
        "variance": view.variance,
        "momentum": view.momentum,
        "energy": view.energy,
    }


def _restore_view(fields: Fields, channels: int, length: int, n_classes: int) -> View:
    labels = fields.labels(n_classes)
    count, size = len(labels), channels * length
    momentum = energy = None
    if fields.has("momentum"):
        momentum = fields.singles("momentum", (2, count, size), -1e38, 1e38)
        energy = fields.doubles("energy", (3, count), 0, 1e100)
        # Adam's averages always keep this bound, and it limits the size of the next step.
        bounded = np.abs(momentum).max(axis=2) <= 3 * np.sqrt(size * energy[:2]) + 1e-8
        fields.require(bounded.all(), "momentum", "agree with the energy")
    shape = (count, channels, length)
    return View(
        prototypes=fields.singles("prototypes", shape, -MAX_STANDARDISED, MAX_STANDARDISED),
        relevances=fields.singles("relevances", shape, *RELEVANCES),
        labels=labels,
        window=fields.window(),
        variance=fields.number("variance", *VARIANCES),
        momentum=momentum,
        energy=energy,
    )


def store_elastic(model: ElasticModel) -> Tree:
    lens, texture = model.lens, model.texture
    return {
        "length": lens.length,
        "offsets": lens.offsets,
        "scales": lens.scales,
        "adaptive": model.adaptive,
        "shape": {"scaler": _store_scaler(model.scaler), **_store_view(model.shape)},
        "texture": texture
        and {
            "lags": lens.lags,
            "scaler": _store_scaler(texture.scaler),
            "weights": narrowed(texture.discriminants.weights),
            "biases": narrowed(texture.discriminants.biases),
            **_store_view(texture.view),
        },
    }


def _restore_texture(fields: Fields, lens: Lens, shape: View, n_classes: int) -> Texture:
    size = lens.n_statistics + len(lens.offsets) * lens.length
    weights = fields.singles("weights", (None, size), -MAX_WEIGHT, MAX_WEIGHT)
    biases = fields.singles("biases", (2, len(weights)), -MAX_STANDARDISED, MAX_STANDARDISED)
    view = _restore_view(fields, 1, lens.n_statistics + 2 * len(weights), n_classes)
    matched = np.array_equal(np.sort(view.labels), np.unique(shape.labels))
    fields.require(matched, "labels", "name each class of the shape view once")
    scaler = _restore_scaler(fields.section("scaler"), size)
    return Texture(scaler, Discriminants(weights, biases), view)


def restore_elastic(fields: Fields, channels: int, n_classes: int) -> ElasticModel:
    of_texture = fields.section("texture") if fields.has("texture") else None
    lens = Lens(
        length=fields.integer("length", 1, MAX_LENGTH),
        lags=of_texture.integer("lags", 0, MAX_LAGS) if of_texture else -1,
        offsets=fields.doubles("offsets", (channels,), -MAX_VALUE, MAX_VALUE),
        scales=fields.doubles("scales", (channels,), 0, 1e165),
    )
    _require_invertible(fields, "scales", lens.scales, 1 / MAX_VALUE)
    of_shape = fields.section("shape")
    shape = _restore_view(of_shape, 3 * channels, lens.length, n_classes)
    scaler = _restore_scaler(of_shape.section("scaler"), 3 * channels)
    texture = _restore_texture(of_texture, lens, shape, n_classes) if of_texture else None
    adaptive = fields.flag("adaptive")
    if adaptive and texture:
        fields.require(not len(texture.discriminants.weights), "adaptive", "have no weights")
    return ElasticModel(lens, scaler, shape, texture, adaptive)


def _store(model: Any) -> Tree:
    return {"sharpness": float(model._sharpness), "views": store_elastic(model._model)}


def _restore(model: Any, fields: Fields) -> None:
    channels = model.metadata_["n_channels"]
    model._sharpness = fields.number("sharpness", TINY, 1e6)
    model._model = restore_elastic(fields.section("views"), channels, model.n_classes_)


ELASTIC = State(_store, _restore)
