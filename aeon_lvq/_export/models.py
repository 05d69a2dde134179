"""From an estimator to what its header says. The table in ``_estimators.py`` names who does it."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from aeon_lvq._base import parts_of
from aeon_lvq._device.cost import Cost
from aeon_lvq._device.program import Program
from aeon_lvq._elastic.estimator import elastic_parts
from aeon_lvq._estimators import kind_of
from aeon_lvq._export.codebook import search_cost
from aeon_lvq._export.detector import DETECTOR_LABELS, detector_program
from aeon_lvq._export.elastic import elastic_program
from aeon_lvq._export.header import Export
from aeon_lvq._export.integer import integer_program
from aeon_lvq._export.plain import plain_program
from aeon_lvq._export.spotter import spotter_program
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._validation.arguments import check_number
from aeon_lvq._validation.labels import as_text
from aeon_lvq.anomaly_detection._detector import detector_parts
from aeon_lvq.spotting._cost import streaming_cost
from aeon_lvq.spotting._spotter import spotter_parts

_PLAIN = (
    "an asymmetric or symmetric LVQ classifier, KMeansDBAClassifier, "
    "PrototypeSelectionClassifier or DTWNeighborClassifier"
)


class Options(NamedTuple):
    prefix: str
    integer: bool = False
    input_scale: float | None = None
    # The longest series that there must be room for, if that is known.
    longest: int | None = None


def describe(model: Any, options: Options) -> Export:
    kind = kind_of(model)
    if kind is None or kind.exported_by is None:
        name = type(model).__name__
        raise TypeError(f"{name} cannot be exported to C; use ElasticLVQClassifier, {_PLAIN}")
    return kind.exporter()(model, options)


def _refuse_integers(model: Any, options: Options) -> None:
    if options.integer:
        raise TypeError(f"{type(model).__name__} cannot be exported in integers; use {_PLAIN}")


def _typical(model: Any) -> Array:
    """The distance at which each class has the novelty score 1."""
    typical = parts_of(model).typical
    assert typical is not None
    classes = np.arange(len(model.classes_))
    return 1 / typical.relative(np.ones(len(classes)), classes)


def _of_series_model(
    model: Any, program: Program, prefix: str, cost: Cost, labels: list[str] | None = None
) -> Export:
    return Export(
        program=program,
        estimator=type(model).__name__,
        labels=labels or list(map(str, as_text(model.classes_))),
        signal=model.input_,
        channels=model.metadata_["n_channels"],
        length=parts_of(model).usual_length,
        prefix=prefix,
        cost=cost,
    )


def of_codebook(model: Any, options: Options) -> Export:
    typical, parts = _typical(model), parts_of(model)
    if options.integer:
        program = integer_program(parts.codebook, typical, options.input_scale)
    else:
        program = plain_program(parts.codebook, typical)
    cost = search_cost(parts.codebook, parts.usual_length, options.integer)
    return _of_series_model(model, program, options.prefix, cost)


def of_elastic(model: Any, options: Options) -> Export:
    typical, parts = _typical(model), elastic_parts(model)
    _refuse_integers(model, options)
    program = elastic_program(parts.model, typical, options.longest)
    cost = parts.model.cost(parts.usual_length, len(typical))
    return _of_series_model(model, program, options.prefix, cost)


def of_detector(model: Any, options: Options) -> Export:
    parts = detector_parts(model)
    _refuse_integers(model, options)
    threshold = check_number(model.threshold_, "threshold_")
    program = detector_program(parts.model, parts.learned, parts.usual_distance, threshold)
    cost = parts.model.cost(parts.usual_length, 1)
    return _of_series_model(model, program, options.prefix, cost, DETECTOR_LABELS)


def of_spotter(spotter: Any, options: Options) -> Export:
    _refuse_integers(spotter, options)
    parts = spotter_parts(spotter)
    settings = parts.settings
    inner = describe(spotter.classifier_, options._replace(longest=settings.window))
    labels, model = list(map(str, as_text(spotter.classes_))), parts.elastic_model
    return replace(
        inner,
        program=inner.program + spotter_program(settings, inner.channels, model),
        estimator=type(spotter).__name__,
        labels=labels,
        signal=spotter.input_,
        length=settings.window,
        cost=inner.cost + streaming_cost(settings, inner.channels, model),
        hop=settings.hop,
        background=labels[settings.background],
    )
