"""What a spotter adds to its classifier's program."""

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import indices
from aeon_lvq._elastic.model import ElasticModel
from aeon_lvq._elastic.views import MotifView
from aeon_lvq.spotting._cost import streams_frames
from aeon_lvq.spotting._decoding import COST_UNIT, LEAST_PROBABILITY, DecoderSettings

# The members of the state between the window and the costs.
COUNTER_BYTES = 8 * 4 + 2 + 1
# The most RAM for what one window leaves to the next, of which a motif takes 10 bytes a hop.
MAX_REUSE_BYTES = 24_000
LEAST_HOPS_TO_REUSE = 3


def _frame_ring(model: ElasticModel, settings: DecoderSettings) -> tuple[Program, int]:
    """Frames that are made as the samples arrive, and their bytes in the state."""
    frames = model.frames
    assert frames is not None
    recent = frames.segment * frames.inputs
    energies = frames.count(settings.window) * frames.inputs * frames.bands
    fields = {"recent_samples": recent, "window_energies": energies}
    return Program(features={"FRAME_RING": True}, fields=fields), 4 * (recent + energies + 1)


def _reuse(model: ElasticModel, settings: DecoderSettings) -> tuple[Program, int]:
    """The motifs' tallies of each hop, for the levels whose patches lie alike in every window."""
    views = [view for view, _ in model.deciding_views if view.key == "motif"]
    blocks, hop = settings.window // settings.hop, settings.hop
    if not views or blocks < LEAST_HOPS_TO_REUSE or hop >= 2**16:
        return Program(), 0
    view = views[0]
    assert isinstance(view, MotifView)
    channels, levels = view.floors.shape
    aligned = sum(hop % max(2**level // 2, 1) == 0 for level in range(levels))
    each = blocks * len(view.motifs)
    units = min(aligned * channels, MAX_REUSE_BYTES // (10 * each))
    if not units or not view.program(len(settings.transitions)).features["VIEW_PATCHES"]:
        return Program(), 0
    program = Program(
        constants={"REUSED_UNITS": units, "REUSED_BLOCKS": blocks},
        features={"REUSE": True, "MOTIF_REUSE": True},
        fields={"reused": units * each},
        footprint=Footprint(code=512, optional=64),
    )
    return program, 10 * units * each + 4


def spotter_program(
    settings: DecoderSettings, channels: int, model: ElasticModel | None
) -> Program:
    """``model`` is that of the classifier, if it is the elastic one."""
    classes = len(settings.transitions)
    # Rounded up so that the struct needs no padding, and has one size on every chip.
    cost_bytes = (settings.lag + 1) * classes
    cost_bytes += -(COUNTER_BYTES + cost_bytes) % 4
    (ring, ring_bytes), keeps_samples = (Program(), 0), True
    if model and streams_frames(model, settings):
        ring, ring_bytes = _frame_ring(model, settings)
        keeps_samples = model.sees_samples
    reuse, reuse_bytes = _reuse(model, settings) if model else (Program(), 0)
    state = 4 * settings.window * channels * keeps_samples + ring_bytes + COUNTER_BYTES + cost_bytes
    own = Program(
        templates=["spotter"],
        constants={
            "BACKGROUND": settings.background,
            "LAG": settings.lag,
            "BRIDGE": settings.max_gap,
            "COST_UNIT": float(COST_UNIT),
            "COST_FLOOR": LEAST_PROBABILITY,
            "NOVELTY": float(settings.novelty or 0),
        },
        tables={
            "transitions": settings.transitions.astype(np.uint16),
            "shortest": indices(settings.shortest),
        },
        features={
            "SPOTTER": True,
            "NOVELTY": settings.novelty is not None,
            "WINDOW_SAMPLES": keeps_samples,
        },
        fields={
            "hop": settings.hop,
            "delay": settings.delay,
            "cost_bytes": cost_bytes,
            "low_state_bytes": state,
            "state_bytes": state + reuse_bytes,
        },
        footprint=Footprint(8 * classes, code=1792, frames=128, avr_frames=64),
    )
    return own + ring + reuse
