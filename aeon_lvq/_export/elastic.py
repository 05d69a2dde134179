"""The program of the elastic model: the scaling of its channels, and each of its views in turn."""

from dataclasses import replace

import numpy as np

from aeon_lvq._device.program import Footprint, Program
from aeon_lvq._device.tables import packed
from aeon_lvq._elastic.channels import MAX_SCALED, ChannelScaler
from aeon_lvq._elastic.features import reciprocal
from aeon_lvq._elastic.model import ElasticModel, device_tables
from aeon_lvq._elastic.view import View
from aeon_lvq._export import literals
from aeon_lvq._export.precision import as_positive_floats, check_resolution
from aeon_lvq._kernels.arrays import Array

# Smaller than this, in units of the channel's spread, is rounding noise and has no sign.
NOISE = 1e-4


def _channel_program(channel_scaler: ChannelScaler) -> Program:
    used = channel_scaler.scales > 0
    levels = np.where(used, channel_scaler.offsets, 0)
    check_resolution(levels, reciprocal(channel_scaler.scales, used))
    offsets = levels.astype(np.float32)
    return Program(
        templates=["series", "channel", "scores"],
        constants={"SCALED_LIMIT": MAX_SCALED, "NOISE": NOISE},
        tables={
            "offsets": offsets,
            "scales": channel_scaler.scales.astype(np.float32),
            # What rounding the offsets to floats has shifted the scaled values by.
            "remainders": ((offsets - levels) * channel_scaler.scales).astype(np.float32),
        },
    )


def _view_program(view: View, n_classes: int) -> Program:
    """Its table ``name`` is ``lvq_<view>_name``, and ``HAS_<VIEW>_NAME`` says if it has one."""
    own = device_tables(view)
    tables = {f"{view.name}_{name}": packed(each) for name, each in own.items() if each.size}
    features = dict.fromkeys(map(str.upper, tables), True)
    return view.program(n_classes) + Program(tables=tables, features=features)


def elastic_program(model: ElasticModel, typical: Array) -> Program:
    """``typical`` is the novelty distance at which each class has the novelty score 1."""
    views = [_view_program(view, len(typical)) for view in model.views]
    calls = [
        f"    scores->weight = {literals.number(float(weight))};\n"
        f"    scores->power = {literals.number(float(power))};\n"
        f"    lvq_{view.name}(x, scores);"
        for view, weight, power in zip(
            model.views, model.weights, model.novelty_powers, strict=True
        )
    ]
    channels = _channel_program(model.channel_scaler)
    parts = replace(sum(views, channels), footprint=Footprint.in_turn([v.footprint for v in views]))
    return parts + Program(
        templates=["elastic", "classifier"],
        constants={"SHARPNESS": float(model.sharpness)},
        tables={"typical": as_positive_floats(typical)},
        # The shape view costs most, so it goes last, when most classes can be ruled out.
        fields={"views": "\n".join(reversed(calls))},
        footprint=Footprint(8 * len(typical), code=2304, frames=160, avr_frames=80),
    )
