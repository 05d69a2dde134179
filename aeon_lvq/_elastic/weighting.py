"""How far to trust each view, measured on series that it has not learned from."""

from typing import NamedTuple

import numpy as np
from scipy.special import logsumexp, softmax

from aeon_lvq._elastic import tuning
from aeon_lvq._kernels.arrays import Array

NEWTON_STEPS = 30
# Of fitting the weights and then the biases, each of which depends on the other.
ROUNDS = 2


class Calibration(NamedTuple):
    """The odds of a class are ``exp(-weights @ scores - biases)``. The log ``loss`` is a sum."""

    weights: Array
    biases: Array
    loss: float


def fit_weights(
    scores: Array, labels: Array, importance: Array, prior: Array, biases: Array | float = 0
) -> Array:
    """The most probable weights, for held-out scores of the shape (views, series, classes).

    They are ``SHARPNESS * prior * exp(common + own)``, where both exponents have normal priors.
    ``importance`` weights each series' loss.
    """
    count, cases = len(prior), np.arange(len(labels))
    precision = np.linalg.inv(tuning.PRIOR_WIDTH**2 * (1 + np.eye(count)))
    gaps = scores - scores[:, cases, labels, np.newaxis].astype(float)

    def assess(steps: Array) -> tuple[float, Array, Array]:
        weights = tuning.SHARPNESS * prior * np.exp(steps)
        logits = -np.einsum("v,vnk->nk", weights, gaps) - biases
        logits -= logits.max(axis=1, keepdims=True)
        odds = np.exp(logits)
        total = odds.sum(axis=1, keepdims=True)
        loss = float(importance @ (np.log(total[:, 0]) - logits[cases, labels]))
        return loss + 0.5 * steps @ precision @ steps, weights, odds / total

    steps = np.zeros(count)
    cost, weights, chances = assess(steps)
    for _ in range(NEWTON_STEPS):
        expected = np.einsum("vnk,nk->vn", gaps, chances)
        spread = (
            (gaps - expected[:, :, np.newaxis]) * np.sqrt(chances * importance[:, np.newaxis])
        ).reshape(count, -1)
        curvature = spread @ spread.T * np.outer(weights, weights) + precision
        move = np.linalg.solve(curvature, weights * (expected @ importance) - precision @ steps)
        move /= max(1, np.abs(move).max())
        while np.abs(move).max() > 1e-3 and (trial := assess(steps + move))[0] > cost:
            move /= 2
        if not np.abs(move).max() > 1e-3:
            break
        steps += move
        cost, weights, chances = trial
    return weights


def fit_biases(
    costs: Array, labels: Array, importance: Array, allowed: Array | float = np.inf
) -> Array:
    """What to add to each class's held-out ``costs``, which are minus the log odds.

    Prototypes that are trained against each other favour the larger class, and a mean favours the
    tighter one. A class that was never held out can only be judged by what it takes from the
    others, so it is held back until it takes no more of their importance than is ``allowed``.
    """
    wanted, biases = np.bincount(labels, importance, costs.shape[1]), np.zeros(costs.shape[1])
    untested, precision = wanted == 0, 1 / tuning.PRIOR_WIDTH**2
    for _ in range(NEWTON_STEPS if len(labels) else 0):
        chances = softmax(-costs - biases, axis=1)
        taken = importance @ chances
        # Twice the diagonal bounds the whole curvature, so the steps cannot overshoot by much.
        curvature = 2 * importance @ (chances * (1 - chances)) + precision
        steps = ((taken - wanted - precision * biases) / curvature).clip(-1, 1)
        excess = np.log(np.maximum(taken, 1e-30)) - np.log(np.maximum(allowed, 1e-9))
        steps[untested] = np.maximum(excess, -biases)[untested]
        biases += steps
        if np.abs(steps).max() < 1e-3:
            break
    return biases


def calibrate(scores: Array, labels: Array, class_priors: Array, prior: Array) -> Calibration:
    """Weights and biases in turn, for held-out scores in which each class has its prior share."""
    sizes = np.bincount(labels, minlength=len(class_priors))
    shares = len(labels) * class_priors / (class_priors[sizes > 0].sum() or 1)
    importance, biases = shares[labels] / sizes[labels], np.zeros(len(sizes))
    for _ in range(ROUNDS):
        weights = fit_weights(scores, labels, importance, prior, biases)
        costs = np.tensordot(weights, scores, 1)
        biases = fit_biases(costs, labels, importance, shares)
    costs = costs + biases
    losses = costs[np.arange(len(labels)), labels] + logsumexp(-costs, axis=1)
    return Calibration(weights, biases, float(importance @ losses))


def influence(scores: Array, weights: Array) -> Array:
    """Each view's share in the gap between the two likeliest classes, or else in the weights."""
    if not scores.shape[1] or scores.shape[2] == 1:
        return weights / weights.sum()
    first, second = np.argsort(np.einsum("v,vnk->nk", weights, scores), axis=1)[:, :2].T
    cases = np.arange(scores.shape[1])
    gaps = weights * np.abs(scores[:, cases, second] - scores[:, cases, first]).mean(axis=1)
    return gaps / (gaps.sum() or 1)
