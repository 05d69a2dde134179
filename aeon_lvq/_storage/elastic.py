"""The elastic model as a tree. Each view stores and checks its own part."""

from typing import Any

import numpy as np

from aeon_lvq._elastic.channels import ChannelScaler
from aeon_lvq._elastic.model import LEAST_WEIGHT, ElasticModel
from aeon_lvq._elastic.views import VIEWS
from aeon_lvq._storage.parts import MAX_VALUE, TINY, State
from aeon_lvq._validation.fields import Fields, Tree

# WithinCovariance these, no power of a view's distance overflows.
WEIGHTS = (LEAST_WEIGHT, 2.0)


def _store(classifier: Any) -> Tree:
    model = classifier._model
    return {
        "sharpness": model.sharpness,
        "offsets": model.channel_scaler.offsets,
        "scales": model.channel_scaler.scales,
        "adaptive": model.adaptive,
        "views": {
            view.name: {"weight": float(weight), **view.store()}
            for view, weight in zip(model.views, model.weights, strict=True)
        },
    }


def _restore_channel_scaler(fields: Fields, channels: int) -> ChannelScaler:
    scales = fields.doubles("scales", (channels,), 0, 1e165)
    fields.require_invertible("scales", scales, 1 / MAX_VALUE)
    return ChannelScaler(fields.doubles("offsets", (channels,), -MAX_VALUE, MAX_VALUE), scales)


def _restore(classifier: Any, fields: Fields) -> None:
    channels, n_classes = classifier.metadata_["n_channels"], classifier.n_classes_
    channel_scaler, adaptive = _restore_channel_scaler(fields, channels), fields.flag("adaptive")
    stored = fields.section("views")
    for unknown in stored.values.keys() - VIEWS.keys():
        raise ValueError(f"this release has no view {unknown[:50]!r}; upgrade aeon-lvq")
    first, *others = VIEWS
    parts = {name: stored.section(name) for name in [first, *filter(stored.has, others)]}
    views = [
        VIEWS[name].restore(part, channels, n_classes, adaptive) for name, part in parts.items()
    ]
    for view in views:
        known = np.isin(view.labels, views[0].labels).all()
        parts[view.name].require(known, "labels", f"name only classes of the {first} view")
    weights = tuple(part.number("weight", *WEIGHTS) for part in parts.values())
    sharpness = fields.number("sharpness", TINY, 1e6)
    classifier._model = ElasticModel(channel_scaler, tuple(views), weights, sharpness, adaptive)


ELASTIC_MODEL = State(_store, _restore)
