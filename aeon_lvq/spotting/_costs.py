"""From a classifier's view of a window to the cost of each class."""

from typing import Any

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq.spotting._plan import COST_UNIT, Plan

# No single window can rule a class out.
LEAST_PROBABILITY = 1e-4
# The odds that a window is unknown rise with this power of its novelty score.
NOVELTY_POWER = 8


def with_novelty(probabilities: Array, relative_novelty: Array, background: int) -> Array:
    """With the chance that each window is of no known class moved to the background."""
    known = 1 / (1 + np.minimum(relative_novelty, 1e6) ** NOVELTY_POWER)
    probabilities = probabilities * known[:, np.newaxis]
    probabilities[:, background] += 1 - known
    return probabilities


def as_costs(probabilities: Array) -> Array:
    costs = -COST_UNIT * np.log(probabilities + LEAST_PROBABILITY)
    return np.floor(costs + 0.5).astype(np.uint8)


def window_costs(classifier: Any, plan: Plan, windows: Array) -> Array:
    """Costs ``(n_windows, n_classes)``, as bytes."""
    probabilities = classifier.predict_proba(windows)
    if plan.novelty is not None:
        novelty = classifier.novelty_score(windows).astype(float) / plan.novelty
        probabilities = with_novelty(probabilities, novelty, plan.background)
    return as_costs(probabilities)
