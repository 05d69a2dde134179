"""What each family of estimators has learned, under the names that the format gives it.

The names in quotes belong to the format and never change. When an attribute is renamed, only
its side of a line here does.
"""

from typing import Any

import numpy as np

from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.learned import LearnedModes, mode_codebooks
from aeon_lvq._storage.parts import (
    MAX_DISTANCE,
    TINY,
    State,
    Tree,
    restore_codebook,
    restore_history,
    restore_moments,
    restore_typical,
    store_codebook,
    store_moments,
    store_typical,
)
from aeon_lvq._storage.values import restore_value, store_value
from aeon_lvq._validation.arguments import check_number
from aeon_lvq._validation.fields import MAX_COUNT, Fields
from aeon_lvq._validation.labels import as_labels

MAX_MIXTURE = 1e12
_POSITIVE = (TINY, float(np.finfo(float).max))


def _channels(model: Any) -> int:
    return model.metadata_["n_channels"]


def _store_classes(model: Any) -> Tree:
    return {"classes": store_value(model.classes_), "typical": store_typical(model._typical)}


def _are_classes(classes: Any) -> bool:
    try:
        labels = as_labels(classes)
    except (ValueError, TypeError):
        return False
    return labels is classes and len(labels) > 0 and bool((labels[:-1] < labels[1:]).all())


def _restore_classes(model: Any, fields: Fields) -> None:
    classes = restore_value(fields.values.get("classes"), f"{fields.place}classes")
    fields.require(_are_classes(classes), "classes", "be distinct labels in rising order")
    model._set_classes(classes)
    model._typical = restore_typical(fields.section("typical"), len(classes))


def _store_prototypes(model: Any) -> Tree:
    return {"codebook": store_codebook(model._codebook)}


def _restore_prototypes(model: Any, fields: Fields) -> None:
    codebook = restore_codebook(fields.section("codebook"), _channels(model), model.n_classes_)
    # Only a stream can know of a class before it has seen it.
    complete = hasattr(model, "partial_fit") or len(np.unique(codebook.labels)) == model.n_classes_
    fields.require(complete, "codebook", "have a prototype of each class")
    model._codebook = codebook


def _store_stream(model: Any) -> Tree:
    return {
        "class_sizes": model._class_sizes.astype(np.int64),
        "young": model._warming_up.astype(np.int64),
        "seed": model._seed,
        "history": model.history_,
    }


def _restore_stream(model: Any, fields: Fields) -> None:
    count = model.n_classes_
    model._class_sizes = fields.array("class_sizes", "i8", (count,), (0, MAX_COUNT // count))
    model._warming_up = fields.array("young", "i8", (count,), (0, 1)).astype(bool)
    model._seed = fields.integer("seed")
    model.history_ = restore_history(fields.section("history"), "cost", "error")


def _store_lvq(model: Any) -> Tree:
    return {
        "moments": store_moments(model._moments),
        "learning_rate": model.learning_rate_,
        "sigma": getattr(model, "sigma_", None),
        "best_epoch": model.best_epoch_,
    }


def _restore_lvq(model: Any, fields: Fields) -> None:
    model._moments = restore_moments(fields.section("moments"), model._codebook)
    model.learning_rate_ = fields.number("learning_rate", *_POSITIVE)
    model.best_epoch_ = fields.integer("best_epoch", 0, 2**31 - 1)
    if fields.has("sigma"):
        model.sigma_ = fields.number("sigma", *_POSITIVE)


def restore_elastic(model: Any, fields: Fields) -> None:
    model._model = ElasticModel.restore(fields, _channels(model), model.n_classes_)
    fields.require(not mode_codebooks(model._model), "views", "be those of a classifier")


def _store_detector(model: Any) -> Tree:
    return {
        **model._model.store(),
        "medians": model._medians,
        "threshold": check_number(model.threshold_, "threshold_"),
        "learned": model._learned.store(),
    }


def _restore_detector(model: Any, fields: Fields) -> None:
    model._model = normal = ElasticModel.restore(fields, _channels(model), 1)
    has_modes = 0 < len(mode_codebooks(normal)) == len(normal.views) - 1
    fields.require(has_modes and normal.biases is None, "views", "be those of a detector")
    model._medians = fields.doubles("medians", (len(normal.views),), -100, 100)
    model.threshold_ = fields.number("threshold", *_POSITIVE)
    model._learned = LearnedModes.restore(fields.section("learned"), normal)


def _store_mixtures(model: Any) -> Tree:
    return {
        "support": store_codebook(model._support),
        "mixtures": model._mixtures,
        "offsets": model._offsets,
        "coefficients": model.coefficients_,
        "history": model.history_,
    }


def _restore_mixtures(model: Any, fields: Fields) -> None:
    model._support = restore_codebook(fields.section("support"), _channels(model), model.n_classes_)
    fields.require(model._support.relevances is None, "support", "have no relevances")
    count, size = len(model._codebook.labels), len(model._support.labels)
    model._mixtures = fields.doubles("mixtures", (count, size), -MAX_MIXTURE, MAX_MIXTURE)
    model._offsets = fields.doubles("offsets", (count,), -MAX_DISTANCE, MAX_DISTANCE)
    model.coefficients_ = fields.doubles("coefficients", (count, model.metadata_["n_cases"]), 0, 1)
    model.history_ = restore_history(fields.section("history"), "cost", "error")


def _store_chosen(model: Any) -> Tree:
    return {"indices": model.prototype_indices_}


def _restore_chosen(model: Any, fields: Fields) -> None:
    shape, last = model._codebook.labels.shape, model.metadata_["n_cases"] - 1
    model.prototype_indices_ = fields.array("indices", "i8", shape, (0, last))


def _store_clusters(model: Any) -> Tree:
    return {
        "codebook": store_codebook(model._codebook),
        "moments": store_moments(model._moments),
        "assignments": model.labels_.astype(np.int64),
        "inertia": model.inertia_,
        "seed": model._seed,
        "series_seen": model._series_seen,
        "progress": model._progress,
        "idle": model._idle,
        "history": model.history_,
    }


def _restore_clusters(model: Any, fields: Fields) -> None:
    codebook = restore_codebook(fields.section("codebook"), _channels(model), 2**31)
    count = len(codebook.labels)
    fields.require((codebook.labels == np.arange(count)).all(), "codebook.labels", "count from 0")
    model._codebook = codebook
    model._moments = restore_moments(fields.section("moments"), codebook)
    model.labels_ = fields.array("assignments", "i8", (None,), (0, count - 1))
    model.inertia_ = fields.number("inertia", 0, MAX_DISTANCE)
    model._seed, model._series_seen = fields.integer("seed"), fields.integer("series_seen", 1)
    model._idle = fields.array("idle", "i8", (count,), (0, MAX_COUNT))
    model._progress = fields.number("progress", 0, 1)
    model.history_ = restore_history(fields.section("history"), "cost")


def _store_grid(model: Any) -> Tree:
    return {"rows": model.grid_shape_[0], "columns": model.grid_shape_[1]}


def _restore_grid(model: Any, fields: Fields) -> None:
    rows, columns = fields.integer("rows", 1, 2**31), fields.integer("columns", 1, 2**31)
    fields.require(rows * columns >= len(model._codebook.labels), "rows", "hold all the centres")
    model.grid_shape_ = rows, columns


_CLASSES = State(_store_classes, _restore_classes)
_STREAM = State(_store_stream, _restore_stream)

# What the table in _estimators.py names.
PLAIN = (_CLASSES, State(_store_prototypes, _restore_prototypes))
LVQ = (*PLAIN, _STREAM, State(_store_lvq, _restore_lvq))
ELASTIC = (_CLASSES, _STREAM, State(lambda model: model._model.store(), restore_elastic))
DETECTOR = (State(_store_detector, _restore_detector),)
SELECTED = (*PLAIN, State(_store_chosen, _restore_chosen))
RELATIONAL = (*PLAIN, State(_store_mixtures, _restore_mixtures))
CLUSTERS = (State(_store_clusters, _restore_clusters),)
MAP = (*CLUSTERS, State(_store_grid, _restore_grid))
