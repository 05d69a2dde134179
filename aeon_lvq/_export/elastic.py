"""The program of the elastic model: the scaling of its channels, and each of its views in turn."""

import zlib
from dataclasses import replace

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic import adaptation
from aeon_lvq._elastic.channels import MAX_SCALED, ChannelScaler
from aeon_lvq._elastic.features import reciprocal
from aeon_lvq._elastic.frames.export import frames_program
from aeon_lvq._elastic.model import ElasticModel, device_tables
from aeon_lvq._elastic.templates import shared
from aeon_lvq._elastic.view import View
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._export import literals
from aeon_lvq._export.precision import as_positive_floats, check_resolution
from aeon_lvq._kernels.arrays import Array

# Smaller than this, in units of the channel's spread, is rounding noise and has no sign.
NOISE = 1e-4


def channel_program(channel_scaler: ChannelScaler) -> Program:
    used = channel_scaler.scales > 0
    levels = np.where(used, channel_scaler.offsets, 0)
    check_resolution(levels, reciprocal(channel_scaler.scales, used))
    offsets = levels.astype(np.float32)
    return Program(
        templates=["series", shared("arithmetic", 128), shared("channel", 640)],
        constants={"SCALED_LIMIT": MAX_SCALED, "NOISE": NOISE},
        tables={
            "offsets": offsets,
            "scales": channel_scaler.scales.astype(np.float32),
            # What rounding the offsets to floats has shifted the scaled values by.
            "remainders": ((offsets - levels) * channel_scaler.scales).astype(np.float32),
        },
    )


def _view_program(view: View, n_classes: int) -> Program:
    """Its table ``name`` is ``lvq_view_name``, and ``HAS_VIEW_NAME`` says if it has one."""
    own = device_tables(view)
    tables = {f"{view.key}_{name}": packed(each) for name, each in own.items() if each.size}
    features = dict.fromkeys(map(str.upper, tables), True)
    return view.program(n_classes).of_view(view.key) + Program(tables=tables, features=features)


def _personal_program(views: list[MahalanobisView], n_classes: int, tables: Program) -> Program:
    """The struct in which a device keeps one person's examples."""
    sizes = [view.codebook.prototypes.size for view in views]
    starts = {f"{v.key.upper()}_PERSONAL_AT": sum(sizes[:k]) for k, v in enumerate(views)}
    # Rounded up so that the struct needs no padding, and has one size on every chip.
    counts = n_classes + -(2 * sum(sizes) + n_classes) % 4
    seed = zlib.crc32(b"".join(each.values.tobytes() for each in tables.packed_tables.values()))
    rule = ("PRIOR_EXAMPLES", "FADE", "SPREAD_HANDICAP", "MOVE_HANDICAP")
    return Program(
        templates=[shared("personal", 0)],
        constants=starts | {name: getattr(adaptation, name) for name in rule},
        features={"PERSONAL": True},
        fields={
            "personal_means": sum(sizes),
            "personal_counts": counts,
            "personal_bytes": 4 + 2 * sum(sizes) + counts,
            "personal_seed": f"{seed:#010x}UL",
        },
    )


def _call(view: View, weight: float, can_adapt: bool) -> str:
    is_fixed = can_adapt and not isinstance(view, MahalanobisView)
    call = f"lvq_{view.key}(x{'->frames' * view.on_frames}, scores);"
    return (
        f"    scores->weight = {literals.number(weight)}{' * scores->fixed_weight' * is_fixed};\n"
        f"    scores->power = {literals.number(view.novelty_power)};\n"
        f"    {'if (!scores->learner) ' * is_fixed}{call}"
    )


def elastic_program(model: ElasticModel, typical: Array, longest: int | None = None) -> Program:
    """``typical`` is the novelty distance at which each class has the novelty score 1.

    A model with frames has room for series of ``longest`` points, or for twice its longest one.
    """
    deciding, n_classes = model.deciding_views, len(typical)
    views = [_view_program(view, n_classes) for view, _ in deciding]
    adapting = [view for view, _ in deciding if isinstance(view, MahalanobisView)]
    program = channel_program(model.channel_scaler) + Program([shared("scores", 320)])
    callees, own = [view.footprint for view in views], Footprint(8 * n_classes, 1024, 176, 96)
    if frames := model.frames:
        longest = longest or 2 * frames.longest
        program += frames_program(frames) + Program(fields={"framed_length": longest})
        callees.append(program.footprint)
        room = 4 * frames.count(longest) * frames.inputs * frames.bands
        own += Footprint(room, frames=128, avr_frames=64)
    # Without the shape view, nothing else rules out a class that was declared but never seen.
    unseen = [] if model.weights[0] else sorted({*range(n_classes)} - {*model.shape.labels})
    program = replace(sum(views, program), footprint=Footprint.in_turn(callees)) + Program(
        templates=[shared("elastic", 512), "classifier"],
        constants={"SHARPNESS": float(model.sharpness)},
        tables={
            "typical": as_positive_floats(typical),
            **{name: packed(table) for name, table in model.tables().items()},
        },
        features={"BIASES": model.biases is not None, "UNSEEN": len(unseen) > 0},
        fields={
            # The shape view costs most, so it goes last, when most classes can be ruled out.
            "views": "\n".join(_call(*each, bool(adapting)) for each in reversed(deciding)),
            "unseen": "\n".join(f"    scores->costs[{label}] = LVQ_INFINITE;" for label in unseen),
        },
        footprint=own,
    )
    return program + _personal_program(adapting, n_classes, program) if adapting else program
