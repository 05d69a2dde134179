"""How far to trust each view, measured on series that it has not learned from."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.special import softmax

from aeon_lvq._kernels.arrays import Array

FOLDS = 3
# A few weights need no more series than this, however large the training set.
ENOUGH_SERIES = 1500
# The fold of a series that is never held out.
NEVER_HELD_OUT = -1

# The weights are SHARPNESS * prior * exp(t0 + t), with normal priors of these widths.
SHARPNESS = 2.3
COMMON_WIDTH = 0.7
OWN_WIDTH = 0.5
NEWTON_STEPS = 30
# The prior width of a class's bias, in log odds.
BIAS_WIDTH = 1.0


def assign_folds(labels: Array, rng: np.random.Generator) -> Array:
    """Each series' stratified fold. A class's only series is never held out.

    A large set has fewer folds, not smaller training parts, which would understate a view
    that gains from every series.
    """
    order = rng.permutation(len(labels))
    folds = np.empty(len(labels), int)
    folds[order[labels[order].argsort(kind="stable")]] = np.arange(len(labels)) % FOLDS
    needed = -(-FOLDS * ENOUGH_SERIES // len(labels))
    folds[(folds >= needed) | (np.bincount(labels)[labels] == 1)] = NEVER_HELD_OUT
    folds[order[folds[order] >= 0][ENOUGH_SERIES:]] = NEVER_HELD_OUT
    return folds


def training_parts(folds: Array) -> Iterator[tuple[int, Array]]:
    """Each fold that has members, and the mask of the series to train on without it."""
    for fold in np.intersect1d(range(FOLDS), folds):
        yield fold, folds != fold


class Weighting(NamedTuple):
    """The odds of a class are ``exp(-weights @ scores)``. ``loss`` is the summed log loss."""

    weights: Array
    loss: float


def fit_weights(scores: Array, labels: Array, importance: Array, prior: Array) -> Weighting:
    """The most probable weights, for held-out scores of the shape (views, series, classes).

    ``importance`` weights each series' loss.
    """
    count = len(prior)
    precision = np.linalg.inv(COMMON_WIDTH**2 + OWN_WIDTH**2 * np.eye(count))
    gaps = scores - scores[:, np.arange(len(labels)), labels, np.newaxis].astype(float)

    def assess(steps: Array) -> tuple[float, Weighting, Array]:
        weights = SHARPNESS * prior * np.exp(steps)
        logits = -np.einsum("v,vnk->nk", weights, gaps)
        top = logits.max(axis=1, keepdims=True)
        odds = np.exp(logits - top)
        total = odds.sum(axis=1, keepdims=True)
        loss = float(importance @ (np.log(total) + top)[:, 0])
        return loss + 0.5 * steps @ precision @ steps, Weighting(weights, loss), odds / total

    steps = np.zeros(count)
    cost, best, chances = assess(steps)
    for _ in range(NEWTON_STEPS):
        expected = np.einsum("vnk,nk->vn", gaps, chances)
        spread = (
            (gaps - expected[:, :, np.newaxis]) * np.sqrt(chances * importance[:, np.newaxis])
        ).reshape(count, -1)
        curvature = spread @ spread.T * np.outer(best.weights, best.weights) + precision
        move = np.linalg.solve(
            curvature, best.weights * (expected @ importance) - precision @ steps
        )
        move /= max(1, np.abs(move).max())
        while np.abs(move).max() > 1e-3 and (trial := assess(steps + move))[0] > cost:
            move /= 2
        if not np.abs(move).max() > 1e-3:
            break
        steps += move
        cost, best, chances = trial
    return best


def fit_biases(costs: Array, labels: Array, importance: Array) -> Array:
    """What to add to each class's held-out ``costs``, which are minus the log odds.

    Prototypes that are trained against each other favour the larger class, and a mean favours the
    tighter one. A class that was never held out gets no bias.
    """
    biases, (known, codes) = np.zeros(costs.shape[1]), np.unique(labels, return_inverse=True)
    wanted, costs = np.bincount(codes, importance), costs[:, known]
    for _ in range(NEWTON_STEPS if len(known) > 1 else 0):
        chances = softmax(-costs - biases[known], axis=1)
        slope = importance @ chances - wanted - biases[known] / BIAS_WIDTH**2
        # Twice the diagonal bounds the whole curvature, so the steps cannot overshoot by much.
        curvature = 2 * importance @ (chances * (1 - chances)) + 1 / BIAS_WIDTH**2
        biases[known] += (slope / curvature).clip(-1, 1)
    return biases


def influence(scores: Array, weights: Array) -> Array:
    """Each view's share in the gap between the two classes that are likeliest."""
    first, second = np.argsort(np.einsum("v,vnk->nk", weights, scores), axis=1)[:, :2].T
    cases = np.arange(scores.shape[1])
    gaps = weights * np.abs(scores[:, cases, second] - scores[:, cases, first]).mean(axis=1)
    return gaps / (gaps.sum() or 1)
