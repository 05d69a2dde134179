"""What the elastic classifier does where its user gave no value. Every such rule is here."""

import numpy as np

from aeon_lvq._elastic.view import FitContext, SeriesSpec, View
from aeon_lvq._kernels.arrays import Array

# A class gets a shape prototype for every 5 series up to 3, and for every 20 up to 16.
SERIES_PER_PROTOTYPE = 5
FEW_PROTOTYPES = 3
SERIES_PER_FURTHER_PROTOTYPE = 20
MANY_PROTOTYPES = 16
# Without class weights, a class's series together weigh at least this share of the largest's.
LEAST_CLASS_SHARE = 0.1
# What an ATmega328P holds besides the code, and the models that are meant for it.
CHIP_BYTES = 12_000
CHIP_LENGTH, CHIP_CHANNELS, CHIP_CLASSES = 32, 3, 6


def prototype_counts(class_sizes: Array, most: Array | None, streaming: bool) -> list[int]:
    """The shape prototypes of each class, of which the user may have set the ``most``."""
    if most is None:
        most = np.full(len(class_sizes), FEW_PROTOTYPES)
        if not streaming:
            most = (class_sizes // SERIES_PER_FURTHER_PROTOTYPE).clip(most, MANY_PROTOTYPES)
    return np.clip(class_sizes // SERIES_PER_PROTOTYPE, 1, most).tolist()


def series_weights(labels: Array, class_sizes: Array) -> Array:
    """Raised for a rare class, whose prototypes the common classes would push away."""
    return np.maximum(LEAST_CLASS_SHARE * class_sizes.max() / class_sizes[labels], 1)


def for_small_chips(spec: SeriesSpec, views: list[View], context: FitContext) -> list[View]:
    """``max_length <= 32`` on few channels implies a budget that an 8-bit chip holds.

    If the views are too large for that, the first stays whole and the last takes what is left.
    """
    if (spec.max_length or np.inf) > CHIP_LENGTH or spec.channels > CHIP_CHANNELS:
        return views
    room = CHIP_BYTES * max(len(context.sizes), CHIP_CLASSES) // CHIP_CLASSES
    sizes = [view.whole_bytes(context) for view in views]
    if len(views) == 1 or sum(sizes) <= room:
        return views
    last = views[-1].within(max(room - sizes[0], room // 3), context)
    return [views[0], last.view] if last else views[:1]
