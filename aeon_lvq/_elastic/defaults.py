"""What the elastic classifier does where its user gave no value. Every such rule is here."""

import numpy as np

from aeon_lvq._elastic.view import Budget, FitContext, SeriesSpec, View
from aeon_lvq._elastic.views import VIEWS, CovarianceView, MotifView, TextureView
from aeon_lvq._kernels.arrays import Array

# A class gets a shape prototype for every 5 series up to 3, and for every 20 up to 16.
SERIES_PER_PROTOTYPE = 5
FEW_PROTOTYPES = 3
SERIES_PER_FURTHER_PROTOTYPE = 20
MANY_PROTOTYPES = 16
# Without class weights, a class's series together weigh at least this share of the largest's.
LEAST_CLASS_SHARE = 0.1
# Without class weights, a class's prior grows with the root of its size, from this share of the
# largest one's. That lies between the best choices for accuracy and for balanced accuracy.
LEAST_PRIOR = 0.25
# With more channels the texture is most of a model's size and time, and adds nothing.
TEXTURE_CHANNELS = 2
# Shorter series have too few points for both a spectrum and its course in time.
AUTO_FRAMES_FROM = 512
FRAMES_FROM = 32
FRAME_POINTS = 24
# What an ATmega328P holds besides the code, and the models that are meant for it.
CHIP_BYTES = 12_000
CHIP_LENGTH, CHIP_CHANNELS, CHIP_CLASSES = 32, 3, 6


def view_kinds(spec: SeriesSpec, on_frames: bool) -> list[type[View]]:
    """The texture is for few channels, and the covariance for several, which frames always have.

    The covariance is also the cheapest view, and so is there wherever time is short.
    """
    unsuited = {
        TextureView: spec.channels > TEXTURE_CHANNELS,
        CovarianceView: spec.channels == 1 and not (on_frames or spec.timed),
    }
    return [kind for kind in VIEWS.values() if not unsuited.get(kind)]


def frame_window(window: float | None) -> float | None:
    """Twice the window of the series, as speech varies more in its pace than a gesture does."""
    return window and min(2 * window, 1.0)


def class_priors(class_sizes: Array) -> Array:
    return np.maximum(np.sqrt(class_sizes / class_sizes.max()), LEAST_PRIOR)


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

    That has no room for the covariance view's code. If the other views are too large, the texture
    goes too, and the motif view takes what is left.
    """
    if (spec.max_length or np.inf) > CHIP_LENGTH or spec.channels > CHIP_CHANNELS:
        return views
    views = [view for view in views if not isinstance(view, CovarianceView)]
    room = CHIP_BYTES * max(len(context.sizes), CHIP_CLASSES) // CHIP_CLASSES
    if sum(view.whole_bytes(context) for view in views) <= room:
        return views
    whole = [view for view in views if not isinstance(view, TextureView | MotifView)]
    left = max(room - sum(view.whole_bytes(context) for view in whole), room // 3)
    trimmed = [view.within(Budget(left), context) for view in views if isinstance(view, MotifView)]
    return whole + [candidate.view for candidate in trimmed if candidate]
