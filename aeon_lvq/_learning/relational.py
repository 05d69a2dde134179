"""Relational GLVQ's mathematics, on an exact or a Nyström matrix of distances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from scipy.optimize import Bounds, minimize

from aeon_lvq._kernels.arrays import Array, Series, take
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._utils.memory import require_memory

# An exact matrix of more series than this is float32, for half the memory and time.
DOUBLE_UP_TO = 1000
# Bounds on the share of the largest eigenvalue below which the inverse drops one.
NYSTROM_CUTOFFS = (1e-10, 2e-3)
# Keeps kappa smooth where both distances vanish; in units of the data's variance.
FLOOR = 1e-9


@dataclass(frozen=True)
class ExactMatrix:
    values: Array

    def mix(self, rows: Array) -> Array:
        """``rows @ D``."""
        return (rows.astype(self.values.dtype) @ self.values).astype(float)

    def on_support(self, coefficients: Array) -> tuple[Array, Array]:
        """The series that a query must be compared with, and each prototype's weights on them."""
        support = np.flatnonzero(coefficients.any(axis=0))
        return support, np.ascontiguousarray(coefficients[:, support])


@dataclass(frozen=True)
class NystromMatrix:
    """D as ``to_landmarks @ inverse @ to_landmarks.T``, which is never formed."""

    landmarks: Array
    to_landmarks: Array
    inverse: Array

    def mix(self, rows: Array) -> Array:
        return self.on_support(rows)[1] @ self.to_landmarks.T

    def on_support(self, coefficients: Array) -> tuple[Array, Array]:
        return self.landmarks, coefficients @ self.to_landmarks @ self.inverse


Matrix = ExactMatrix | NystromMatrix


def distance_matrix(
    series: Series, landmarks: Array | None, window: float | None, n_jobs: int
) -> Matrix:
    n = len(series)
    if landmarks is None:
        require_memory(
            4 * n * n,
            f"the exact distance matrix of {n:,} series",
            "set n_landmarks (500, say) to approximate it",
        )
        metric = Metric(window, in_double=n <= DOUBLE_UP_TO)
        return ExactMatrix(metric.pairwise(Collection(series), n_jobs=n_jobs))
    m = len(landmarks)
    require_memory(8 * m * (n + 4 * m), f"{m:,} landmarks for {n:,} series", "lower n_landmarks")
    columns = Collection(take(series, landmarks))
    to_landmarks = Metric(window).pairwise(Collection(series), columns, n_jobs)
    return NystromMatrix(landmarks, to_landmarks, _inverse(to_landmarks[landmarks], exact=m == n))


def _inverse(between_landmarks: Array, exact: bool) -> Array:
    # Squared Euclidean distances have one positive eigenvalue. The second one measures how
    # far DTW is from that: smaller ones are noise, and inverting them swamps the rest.
    *rest, largest = np.linalg.eigvalsh(between_landmarks)
    noise = rest[-1] / largest if rest and largest > 0 and not exact else 0
    return np.linalg.pinv(between_landmarks, np.clip(noise, *NYSTROM_CUTOFFS), hermitian=True)


def distances(matrix: Matrix, coefficients: Array) -> tuple[Array, Array]:
    """``(D a)[i] - a' D a / 2`` for each prototype a and series i, and the second term."""
    mixed = matrix.mix(coefficients)
    self_terms = 0.5 * (mixed * coefficients).sum(axis=1)
    return mixed - self_terms[:, np.newaxis], self_terms


def start(
    matrix: Matrix, labels: Array, counts: Sequence[int], rng: np.random.Generator
) -> tuple[Array, Array]:
    """Each prototype as the mean of the part of its class around a random series."""
    rows, owners = [], []
    for label, wanted in enumerate(counts):
        members = np.flatnonzero(labels == label)
        seeds = rng.choice(len(members), min(wanted, len(members)), replace=False)
        picks = np.zeros((len(seeds), len(labels)))
        picks[np.arange(len(seeds)), members[seeds]] = 1
        parts = matrix.mix(picks)[:, members].argmin(axis=0)
        parts[seeds] = np.arange(len(seeds))
        picks[parts, members] = 1
        rows.append(picks / picks.sum(axis=1, keepdims=True))
        owners += [label] * len(seeds)
    return np.concatenate(rows), np.array(owners, dtype=np.intc)


@dataclass(frozen=True)
class Problem:
    """GLVQ's cost over non-negative masses, whose rows are normalised into coefficients."""

    matrix: Matrix
    labels: Array
    weights: Array
    prototype_labels: Array
    sigma: float

    def evaluate(self, masses: Array) -> tuple[float, Array, float]:
        """The mean cost, its gradient in the masses, and the training error."""
        totals = np.maximum(masses.sum(axis=1, keepdims=True), FLOOR)
        coefficients = masses / totals
        d, self_terms = distances(self.matrix, coefficients)
        same = self.prototype_labels[:, np.newaxis] == self.labels
        cases = np.arange(len(self.labels))
        own = np.where(same, d, np.inf).argmin(axis=0)
        other = np.where(same, np.inf, d).argmin(axis=0)
        d_own, d_other = d[own, cases], d[other, cases]

        # Absolute values keep kappa in [-1, 1] when a distance is negative.
        scale = np.abs(d_own) + np.abs(d_other) + FLOOR
        kappa = (d_own - d_other) / scale
        h = 0.5 + 0.5 * np.tanh(0.5 * self.sigma * kappa)
        shares = self.weights / self.weights.sum()
        slope = shares * self.sigma * h * (1 - h) / scale
        forces = np.zeros_like(d)
        forces[own, cases] = slope * (1 - kappa * np.sign(d_own))
        forces[other, cases] = -slope * (1 + kappa * np.sign(d_other))

        # The gradient of a distance to series i is D[i] - D a.
        mixed = d + self_terms[:, np.newaxis]
        gradient = self.matrix.mix(forces) - forces.sum(axis=1, keepdims=True) * mixed
        gradient -= (gradient * coefficients).sum(axis=1, keepdims=True)
        return float(shares @ h), gradient / totals, float(shares @ (d_other < d_own))

    def minimise(
        self, coefficients: Array, max_iter: int, advance: Callable[[float], object]
    ) -> tuple[Array, dict[str, Array]]:
        """The trained coefficients, and the cost and error by iteration."""
        cost, _, error = self.evaluate(coefficients)
        latest = [cost, error]
        history = [tuple(latest)]

        def objective(flat: Array) -> tuple[float, Array]:
            latest[0], gradient, latest[1] = self.evaluate(flat.reshape(coefficients.shape))
            return latest[0], gradient.ravel()

        def log(flat: Array) -> None:
            history.append(tuple(latest))
            advance(1)

        if max_iter:
            masses = minimize(
                objective,
                coefficients.ravel(),
                method="L-BFGS-B",
                jac=True,
                bounds=Bounds(0, np.inf),
                callback=log,
                options={"maxiter": max_iter},
            ).x.reshape(coefficients.shape)
            # A prototype that lost all its mass goes back to its start.
            masses = np.where(masses.any(axis=1, keepdims=True), masses, coefficients)
            coefficients = masses / masses.sum(axis=1, keepdims=True)
        costs, errors = np.array(history).T.copy()
        return coefficients, {"cost": costs, "error": errors}
