"""Slow, plain versions of what the package does fast. They share no code with it."""

from fractions import Fraction

import numpy as np


def allowed(m, n, window):
    """The band, from its definition: near the corner-to-corner line."""
    if window is None or min(m, n) == 1:
        return np.ones((m, n), dtype=bool)
    if m > n:
        return allowed(n, m, window).T
    slope = Fraction(n - 1, m - 1)
    reach = max(int(window * n), slope / 2)
    return np.array([[abs(j - i * slope) <= reach for j in range(n)] for i in range(m)])


def cell_costs(p, x, relevance=None):
    p, x = np.atleast_2d(p).astype(float), np.atleast_2d(x).astype(float)
    weights = np.ones_like(p) if relevance is None else relevance
    return (weights[:, :, None] * (p[:, :, None] - x[:, None, :]) ** 2).sum(axis=0)


def all_paths(band, i=0, j=0):
    m, n = band.shape
    if i >= m or j >= n or not band[i, j]:
        return
    if (i, j) == (m - 1, n - 1):
        yield [(i, j)]
    for di, dj in [(1, 1), (1, 0), (0, 1)]:
        for rest in all_paths(band, i + di, j + dj):
            yield [(i, j), *rest]


def brute_force(p, x, window=None):
    costs = cell_costs(p, x)
    return min(sum(costs[c] for c in path) for path in all_paths(allowed(*costs.shape, window)))


def _options(cells, i, j, penalty):
    return [cells[i, j], cells[i, j + 1] + penalty, cells[i + 1, j] + penalty]


def table(p, x, window=None, penalty=0.0, relevance=None):
    """The textbook table, with a row and a column before the first."""
    costs = cell_costs(p, x, relevance)
    cells = np.full(np.add(costs.shape, 1), np.inf)
    cells[0, 0] = 0
    for i, j in np.argwhere(allowed(*costs.shape, window)).tolist():
        cells[i + 1, j + 1] = costs[i, j] + min(_options(cells, i, j, penalty))
    return cells


def dtw(p, x, window=None, penalty=0.0, relevance=None):
    """The distance and the path, by the textbook table."""
    cells = table(p, x, window, penalty, relevance)
    path = [(cells.shape[0] - 2, cells.shape[1] - 2)]
    while path[-1] != (0, 0):
        i, j = path[-1]
        steps = [(i - 1, j - 1), (i - 1, j), (i, j - 1)]
        path.append(steps[np.argmin(_options(cells, i, j, penalty))])
    return cells[-1, -1], np.array(path[::-1])


def half_gradient(p, x, window=None):
    """V p - W x."""
    result = np.zeros(p.shape)
    for i, j in dtw(p, x, window)[1]:
        result[:, i] += p[:, i] - x[:, j]
    return result


def bumps(n=24, length=20, channels=1, classes=3, unequal=False, noise=0.15, seed=0):
    """Classes that differ in the height of a bump, which may be anywhere."""
    rng = np.random.default_rng(seed)
    y = np.arange(n) % classes
    X = []
    for label in y:
        t = np.linspace(0, 1, length + (rng.integers(-length // 3, length // 3) if unequal else 0))
        bump = (2 * label - 1.0) * np.exp(-(((t - rng.uniform(0.35, 0.65)) / 0.12) ** 2))
        X.append(bump + noise * rng.normal(size=(channels, len(t))))
    return (X if unequal else np.stack(X)), y
