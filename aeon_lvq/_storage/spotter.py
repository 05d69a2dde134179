"""What a spotter has learned besides its classifier, as a tree."""

from typing import Any

import numpy as np

from aeon_lvq._storage.parts import TINY, State, Tree
from aeon_lvq._storage.values import restore_value, store_value
from aeon_lvq._validation.fields import Fields
from aeon_lvq._validation.series import MAX_LENGTH, MAX_MAGNITUDE


def _store(model: Any) -> Tree:
    settings = model._fitted_settings
    return {
        "classes": store_value(model.classes_),
        "background": settings.background,
        "window": settings.window,
        "hop": settings.hop,
        "transitions": settings.transitions.astype(np.int32),
        "shortest": settings.shortest,
        "novelty": settings.novelty,
        "limits": model._limits,
        "penalty": model.penalty_,
        "validation_score": model.validation_score_,
    }


def _are_classes(classes: Any, count: int) -> bool:
    return (
        isinstance(classes, np.ndarray)
        and classes.shape == (count,)
        and all(isinstance(label, str | bytes | int | float) for label in classes.tolist())
        and len(set(classes.tolist())) == count
    )


def _restore(model: Any, fields: Fields) -> None:
    # The spotting layer imports aeon, which reading data does without.
    from aeon_lvq.spotting._decoding import DELAY_IN_WINDOWS, MAX_TRANSITION, DecoderSettings

    count, channels = len(model.classifier_.classes_), model.classifier_.metadata_["n_channels"]
    classes = restore_value(fields.values.get("classes"), f"{fields.place}classes")
    fields.require(_are_classes(classes, count), "classes", f"be {count} distinct labels")
    window = fields.integer("window", 1, MAX_LENGTH)
    settings = DecoderSettings(
        window,
        fields.integer("hop", 1, window),
        DELAY_IN_WINDOWS * window,
        fields.integer("background", 0, count - 1),
        fields.array("transitions", "i4", (count, count), (0, MAX_TRANSITION)).astype(np.uint16),
        fields.array("shortest", "i8", (count,), (0, 2 * MAX_LENGTH)),
        fields.number("novelty", TINY, 1e9) if fields.has("novelty") else None,
    )
    model._set_settings(
        settings, fields.doubles("limits", (2, channels), -MAX_MAGNITUDE, MAX_MAGNITUDE)
    )
    model.classes_, model.penalty_ = classes, fields.number("penalty", 0, MAX_TRANSITION)
    scored = fields.has("validation_score")
    model.validation_score_ = fields.number("validation_score", 0, 1) if scored else None


SPOTTER = (State(_store, _restore),)
