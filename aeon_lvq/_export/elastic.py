"""The program of the elastic model: the scaling of its channels, and each of its views in turn."""

import zlib
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic.channels import MAX_SCALED, ChannelScaler
from aeon_lvq._elastic.codebooks import personal
from aeon_lvq._elastic.features import reciprocal
from aeon_lvq._elastic.frames.export import frames_program
from aeon_lvq._elastic.model import ElasticModel, device_tables
from aeon_lvq._elastic.templates import shared
from aeon_lvq._elastic.view import View
from aeon_lvq._elastic.views.mahalanobis import MahalanobisView
from aeon_lvq._export import literals
from aeon_lvq._export.precision import as_positive_floats, check_resolution
from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.starts import PRIOR_EXAMPLES

# Smaller than this, in units of the channel's spread, is rounding noise and has no sign.
NOISE = 1e-4
PERSONAL = shared("personal", 0)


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


def fingerprint(program: Program, *learned: Array) -> str:
    """Where a personal struct's checksum starts, so that another model's struct is refused."""
    tables = [*(each.values for each in program.packed_tables.values()), *learned]
    seed = zlib.crc32(b"".join(each.tobytes() for each in tables))
    return f"{seed:#010x}UL"


def personal_starts(views: Sequence[View], sizes: Sequence[int]) -> dict[str, float]:
    """Where each view's numbers begin in a personal struct."""
    return {f"{view.key.upper()}_PERSONAL_AT": sum(sizes[:k]) for k, view in enumerate(views)}


def _adapting_program(views: list[MahalanobisView], n_classes: int, tables: Program) -> Program:
    """The struct in which a device keeps one person's examples."""
    sizes = [view.codebook.prototypes.size for view in views]
    # Rounded up so that the struct needs no padding, and has one size on every chip.
    counts = n_classes + -(2 * sum(sizes) + n_classes) % 4
    # A stream may have declared a class, and shown it no series yet.
    unlearnable = sorted({*range(n_classes)} - {k for view in views for k in view.labels})
    rule = {name: getattr(personal, name) for name in ("SPREAD_HANDICAP", "MOVE_HANDICAP")}
    return Program(
        templates=[PERSONAL, shared("adapting", 0)],
        constants=personal_starts(views, sizes) | rule | {"PRIOR_EXAMPLES": PRIOR_EXAMPLES},
        features={"PERSONAL": True, "ADAPTING": True},
        fields={
            "personal_means": sum(sizes),
            "personal_counts": counts,
            "personal_bytes": 8 + 2 * sum(sizes) + counts,
            "personal_seed": fingerprint(tables),
            "or_unlearnable": "".join(f" || label == {k}" for k in unlearnable),
        },
    )


def _call(view: View, weight: float, can_learn: bool, fades: bool) -> str:
    is_fixed = can_learn and not isinstance(view, MahalanobisView)
    call = f"lvq_{view.key}(x{'->frames' * view.on_frames}, scores);"
    factor = " * scores->fixed_weight" * (is_fixed and fades)
    return (
        f"    scores->weight = {literals.number(weight)}{factor};\n"
        f"    scores->power = {literals.number(view.novelty_power)};\n"
        f"    {'if (!scores->learner) ' * (is_fixed and not fades)}{call}"
    )


def views_program(model: ElasticModel, typical: Array, longest: int | None, fades: bool) -> Program:
    """``lvq_score_views``. ``typical`` is the distance at which each class has the novelty score 1.

    A model with frames has room for series of ``longest`` points, or for twice its longest one.
    If it ``fades``, the views that cannot adapt lose weight as the others do adapt.
    """
    deciding, n_classes = model.deciding_views, len(typical)
    views = [_view_program(view, n_classes) for view, _ in deciding]
    program = channel_program(model.channel_scaler) + Program([shared("scores", 320)])
    callees, own = [view.footprint for view in views], Footprint(8 * n_classes, 256, 176, 96)
    if frames := model.frames:
        longest = longest or 2 * frames.longest
        program += frames_program(frames) + Program(fields={"framed_length": longest})
        callees.append(program.footprint)
        room = 4 * frames.count(longest) * frames.inputs * frames.bands
        own += Footprint(room, frames=128, avr_frames=64)
    # The shape view costs most, so it goes last, when most classes can be ruled out.
    calls = [_call(*each, bool(model.vector_views), fades) for each in reversed(deciding)]
    return replace(sum(views, program), footprint=Footprint.in_turn(callees)) + Program(
        templates=[shared("elastic", 256)],
        tables={"typical": as_positive_floats(typical)},
        fields={"views": "\n".join(calls)},
        footprint=own,
    )


def elastic_program(model: ElasticModel, typical: Array, longest: int | None = None) -> Program:
    """A classifier's. The arguments are those of `views_program`."""
    # Without the shape view, nothing else rules out a class that was declared but never seen.
    unseen = [] if model.weights[0] else sorted({*range(len(typical))} - {*model.shape.labels})
    program = views_program(model, typical, longest, fades=True) + Program(
        templates=[shared("classifying", 256), "classifier"],
        constants={"SHARPNESS": float(model.sharpness)},
        tables={name: packed(table) for name, table in model.tables().items()},
        features={"BIASES": model.biases is not None, "UNSEEN": len(unseen) > 0},
        fields={"unseen": "\n".join(f"    scores->costs[{k}] = LVQ_INFINITE;" for k in unseen)},
    )
    adapting = model.vector_views
    return program + _adapting_program(adapting, len(typical), program) if adapting else program
