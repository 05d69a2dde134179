"""The program of an anomaly detector: its views, and the modes that it can learn on the chip."""

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._elastic.codebooks.modes import LEARNED_MODES
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.normal import learned as rule
from aeon_lvq._elastic.normal.learned import LearnedModes, mode_codebooks
from aeon_lvq._elastic.templates import shared
from aeon_lvq._export import literals
from aeon_lvq._export.elastic import PERSONAL, fingerprint, personal_starts, views_program
from aeon_lvq._export.precision import as_positive_floats

DETECTOR_LABELS = ["normal", "anomaly"]
_RULE = [
    "MEAN_STEPS",
    "MODE_MEMORY",
    "SCORE_MEMORY",
    "NEW_MODE_FROM",
    "LARGEST_DEVIATION",
    "SAME_MODE_WITHIN",
    "PRIOR_SERIES",
    "LEAST_VARIANCE",
]
# The checksum and the statistics.
_FIXED_BYTES = 16 + LEARNED_MODES


def detector_program(
    model: ElasticModel, learned: LearnedModes, usual_distance: float, threshold: float
) -> Program:
    program = views_program(model, np.array([usual_distance]), None, fades=False)
    sizes = [codebook.learned_size for codebook in mode_codebooks(model)]
    counts = int.from_bytes(bytes(learned.counts.tolist()), "little")
    return program + Program(
        templates=[shared("detecting", 384), "classifier", PERSONAL, shared("learning", 0)],
        constants={
            **personal_starts(model.vector_views, sizes),
            **{name: getattr(rule, name) for name in _RULE},
            "SLOPE": learned.slope,
            "FIRST_MEAN": learned.mean,
            "FIRST_VARIANCE": learned.variance,
            "FIRST_SCORED": learned.scored,
        },
        tables={"learned_means": learned.means} if counts else {},
        features={"PERSONAL": True, "DETECTOR": True, "LEARNED": bool(counts)},
        fields={
            "threshold": literals.number(as_positive_floats(np.array(threshold)).item()),
            "learned_modes": LEARNED_MODES,
            "first_counts": f"{counts:#010x}UL",
            "personal_means": sum(sizes),
            "personal_bytes": _FIXED_BYTES + 2 * LEARNED_MODES * sum(sizes),
            "personal_seed": fingerprint(program, learned.means, learned.counts.astype(np.uint8)),
        },
        footprint=Footprint(48),
    )
