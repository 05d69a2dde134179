"""From an estimator to what its header says."""

from dataclasses import replace
from typing import Any

import numpy as np

from aeon_lvq._device.program import Program
from aeon_lvq._export.elastic import elastic_program
from aeon_lvq._export.header import Export
from aeon_lvq._export.integer import integer_program
from aeon_lvq._export.plain import plain_program
from aeon_lvq._export.spotter import spotter_program
from aeon_lvq._validation.labels import as_text
from aeon_lvq.classification import ElasticLVQClassifier, RelationalGLVQClassifier
from aeon_lvq.classification._prototype import PrototypeClassifier
from aeon_lvq.spotting import EventSpotter

_PLAIN = (
    "an asymmetric or symmetric LVQ classifier, KMeansDBAClassifier, "
    "PrototypeSelectionClassifier or DTWNeighborClassifier"
)


def _classifier_program(model: Any, integer: bool, input_scale: float | None) -> Program:
    name = type(model).__name__
    if not isinstance(model, PrototypeClassifier) or isinstance(model, RelationalGLVQClassifier):
        raise TypeError(f"{name} cannot be exported to C; use ElasticLVQClassifier, {_PLAIN}")
    model._check_is_fitted()
    classes = np.arange(len(model.classes_))
    typical = 1 / model._typical.relative(np.ones(len(classes)), classes)
    if isinstance(model, ElasticLVQClassifier):
        if integer:
            raise TypeError(f"{name} cannot be exported in integers; use {_PLAIN}")
        return elastic_program(model._model, typical)
    if integer:
        return integer_program(model._codebook, typical, input_scale)
    return plain_program(model._codebook, typical)


def _usual_length(model: PrototypeClassifier) -> int:
    known = model._signal.cut or model.metadata_["n_timepoints"]
    return int(known or np.median([each.shape[1] for each in model.prototypes_]))


def _of_classifier(model: Any, prefix: str, integer: bool, input_scale: float | None) -> Export:
    return Export(
        program=_classifier_program(model, integer, input_scale),
        estimator=type(model).__name__,
        labels=list(map(str, as_text(model.classes_))),
        signal=model._signal,
        channels=model.metadata_["n_channels"],
        length=_usual_length(model),
        prefix=prefix,
    )


def _of_spotter(spotter: EventSpotter, prefix: str) -> Export:
    settings = spotter._settings
    inner = _of_classifier(spotter.classifier_, prefix, False, None)
    labels = list(map(str, as_text(spotter.classes_)))
    return replace(
        inner,
        program=inner.program + spotter_program(settings, inner.channels),
        estimator=type(spotter).__name__,
        labels=labels,
        signal=spotter._signal,
        length=settings.window,
        background=labels[settings.background],
    )


def described(model: Any, prefix: str, integer: bool, input_scale: float | None) -> Export:
    if not isinstance(model, EventSpotter):
        return _of_classifier(model, prefix, integer, input_scale)
    if integer:
        raise TypeError(f"{type(model).__name__} cannot be exported in integers; use {_PLAIN}")
    return _of_spotter(model, prefix)
