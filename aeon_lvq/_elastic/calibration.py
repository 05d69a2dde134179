"""How sharply probabilities should fall with the distance, judged on held-out series."""

import numpy as np
from scipy.special import log_softmax

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.scores import safe_log

# A log-normal prior on the sharpness, which decides when few series can be held out.
USUAL_SHARPNESS = 2.5
PRIOR_WIDTH = 0.3
# One number needs no more series than this, however large the training set.
ENOUGH_SERIES = 1500


def hold_out(labels: Array, rng: np.random.Generator) -> tuple[Array, Array]:
    """Indices to train on, with every class among them, and a third to judge by."""
    share = min(1, ENOUGH_SERIES / len(labels))
    seen, unseen = [], []
    for label in np.unique(labels):
        members = rng.permutation(np.flatnonzero(labels == label))
        members = members[: int(np.ceil(share * len(members)))]
        unseen.append(members[: len(members) // 3])
        seen.append(members[len(members) // 3 :])
    return np.concatenate(seen), np.concatenate(unseen)


def fit_sharpness(class_distances: Array, labels: Array) -> float:
    """The most probable b, if the odds of a class are its distance to the power -b."""
    logs, cases = safe_log(class_distances), np.arange(len(labels))
    if len(labels) == 0:
        return USUAL_SHARPNESS

    def surprise(step: float) -> float:
        chances = log_softmax(-USUAL_SHARPNESS * np.exp(step) * logs, axis=1)
        return 0.5 * (step / PRIOR_WIDTH) ** 2 - chances[cases, labels].sum()

    # A grid, so that rounding in the distances does not reach the result.
    return float(USUAL_SHARPNESS * np.exp(min(np.arange(-40, 21) / 10, key=surprise)))
