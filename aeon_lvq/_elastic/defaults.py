"""How much the elastic classifier gives each class, where its user has not said."""

import numpy as np

from aeon_lvq._elastic import tuning
from aeon_lvq._kernels.arrays import Array


def class_priors(class_sizes: Array) -> Array:
    """The root lies between the best choices for accuracy and for balanced accuracy."""
    return np.sqrt(class_sizes)


def prototype_counts(class_sizes: Array, most: Array | None, streaming: bool) -> list[int]:
    """The shape prototypes of each class, of which the user may have set the ``most``."""
    if most is None:
        most = np.full(len(class_sizes), tuning.FEW_PROTOTYPES)
        if not streaming:
            most = (class_sizes // tuning.SERIES_PER_FURTHER_PROTOTYPE).clip(
                most, tuning.MANY_PROTOTYPES
            )
    return np.clip(class_sizes // tuning.SERIES_PER_PROTOTYPE, 1, most).tolist()


def series_weights(labels: Array, class_sizes: Array) -> Array:
    """Raised for a rare class, whose prototypes the common classes would push away."""
    return np.maximum(tuning.LEAST_CLASS_SHARE * class_sizes.max() / class_sizes[labels], 1)
