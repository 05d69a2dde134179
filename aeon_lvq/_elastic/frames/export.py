"""The C that makes frames, and what it costs."""

import math
from pathlib import Path

import numpy as np

from aeon_lvq._device.cost import Cost, price
from aeon_lvq._device.program import Footprint, Program, Template
from aeon_lvq._elastic import templates
from aeon_lvq._elastic.frames import transform
from aeon_lvq._elastic.frames.frames import Frames

SEGMENT_POINT = price(28, 450, 1400)
SEGMENT_BAND = price(30, 450, 1400)
FRAME_BAND = price(50, 750, 3000)
BAND_COEFFICIENT = price(9, 544, 498)


def energies_cost(frames: Frames, count: int) -> Cost:
    """Of the band energies of ``count`` frames."""
    each = SEGMENT_POINT * frames.segment + SEGMENT_BAND * frames.bands
    return count * frames.inputs * (each + templates.fft_cost(frames.segment))


def frames_cost(frames: Frames, length: int) -> Cost:
    count = frames.count(length)
    each = frames.bands * (FRAME_BAND + BAND_COEFFICIENT * frames.coefficients)
    return energies_cost(frames, count) + count * frames.inputs * each


def frames_program(frames: Frames) -> Program:
    step = math.pi / frames.segment
    scaling = {
        "frame_offsets": frames.scaler.offsets.astype(np.float32),
        "frame_scales": frames.scaler.scales.astype(np.float32),
    }
    return Program(
        templates=[
            templates.SINE,
            templates.FFT,
            Template(Path(__file__).with_name("frames.h.in"), 1400),
        ],
        constants={
            "SEGMENT": frames.segment,
            "BANDS": frames.bands,
            "COEFFICIENTS": frames.coefficients,
            "TAPER_RISE": math.sin(step),
            "TAPER_BEND": 4 * math.sin(step / 2) ** 2,
            "FRAME_NOISE": transform.NOISE * frames.segment,
            "FRAME_FLOOR": transform.FLOOR,
            "SILENT": transform.SILENT,
            "OVER_QUIETEST": transform.OVER_QUIETEST,
            "LOUD": transform.LOUD,
            "REACHES": transform.REACHES,
        },
        tables={"frame_edges": frames.tables()["edges"], **scaling},
        features={
            "FRAMES": True,
            "TRIMMING": frames.trimming != "none",
            "CENTRE_TRIMMING": frames.trimming == "centre",
        },
        footprint=Footprint(4 * frames.segment, frames=176, avr_frames=160),
    )
