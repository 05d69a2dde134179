"""The supervised rules of Jain and Schultz: a force, an update and the values to try."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._learning.forces import CallableForce, Force, GLVQForce, LVQ1Force
from aeon_lvq._learning.updates import AsymmetricUpdate, Update

SIGMAS = (0.1, 0.5, 1.0, 5.0, 10.0, 25.0, 50.0)
LEARNING_RATES = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5)

ForceFunction = Callable[[Array, Array, int], Array]


class Candidate(NamedTuple):
    sigma: float
    learning_rate: float


def relative_margin(least: Array) -> Array:
    """GLVQ's kappa in [-1, 1] from rows of (d+, d-); negative where the class is right."""
    total = least.sum(axis=1)
    return (least[:, 0] - least[:, 1]) / np.where(total > 0, total, 1)


@dataclass(frozen=True)
class Rule:
    force: str | ForceFunction  # "glvq", "lvq1" or a function
    learning_rates: Sequence[float]
    sigmas: Sequence[float] = (1.0,)
    update: type[Update] = AsymmetricUpdate

    def candidates(self) -> list[Candidate]:
        return [Candidate(*pair) for pair in product(self.sigmas, self.learning_rates)]

    def compiled(self, candidates: Sequence[Candidate]) -> tuple[Force, Update]:
        update = self.update([candidate.learning_rate for candidate in candidates])
        if callable(self.force):
            return CallableForce(self.force), update
        if self.force == "glvq":
            return GLVQForce([candidate.sigma for candidate in candidates]), update
        return LVQ1Force(), update

    @property
    def needs_rivals(self) -> bool:
        """Whether assessing a codebook takes d+ and d-, or the nearer of them alone."""
        return self.force != "lvq1"

    def assess(self, least: Array, slope: float) -> tuple[Array, Array]:
        """From rows of (d+, d-): each series' cost, and what decides between equal errors."""
        if not self.needs_rivals:
            # LVQ1 descends on the nearest distance, counted negative for a wrong label.
            return np.where(least[:, 0] <= least[:, 1], least[:, 0], -least[:, 1]), np.zeros(1)
        margins = relative_margin(least)
        if self.force == "glvq":
            return 0.5 + 0.5 * np.tanh(0.5 * slope * margins), margins
        return margins, margins
