"""What the header of an elastic model would state, before any estimator holds that model."""

import warnings

import numpy as np

from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal.learned import LearnedModes, mode_codebooks
from aeon_lvq._export.detector import detector_program
from aeon_lvq._export.elastic import elastic_program
from aeon_lvq._export.header import Export
from aeon_lvq._export.spotter import spotter_program
from aeon_lvq._recordings.metadata import InputMetadata
from aeon_lvq.spotting._cost import streaming_cost
from aeon_lvq.spotting._decoding import DecoderSettings


def draft(
    model: ElasticModel,
    labels: list[str],
    signal: InputMetadata,
    length: int,
    decoder: DecoderSettings | None = None,
) -> Export:
    """Its sizes and its cost are right, but its thresholds are not. A spotter has a ``decoder``."""
    channels, classes = len(model.channel_scaler.offsets), int(model.shape.labels.max()) + 1
    # The final export gives any warnings.
    with warnings.catch_warnings(action="ignore"):
        if mode_codebooks(model):
            program = detector_program(model, LearnedModes.none(model, np.zeros(1), 1), 1, 1)
        else:
            program = elastic_program(model, np.ones(classes), length if decoder else None)
    cost, hop = model.cost(length, classes), None
    if decoder:
        program += spotter_program(decoder, channels, model)
        cost, hop = cost + streaming_cost(decoder, channels, model), decoder.hop
    return Export(program, "", labels, signal, channels, length, "model", cost, hop)
