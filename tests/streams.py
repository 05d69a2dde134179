"""Made-up recordings with events, and a spotter for them that tests can share."""

from functools import cache

import numpy as np

from aeon_lvq import EventSpotter

SHAPES = {
    "bump": lambda t: [np.sin(np.pi * t), 0.5 * np.sin(np.pi * t)],
    "wave": lambda t: [0.3 * np.sin(np.pi * t), np.sin(2 * np.pi * t)],
}


def stream(n_events, seed, pauses=(30, 80), noise=0.05):
    """Values ``(2, n)``, and a table of bumps and waves of 24 to 32 points."""
    rng = np.random.default_rng(seed)
    parts, table, point = [], [], 0
    for place in rng.permutation(n_events):
        label, pause, length = list(SHAPES)[place % 2], rng.integers(*pauses), rng.integers(24, 33)
        parts += [np.zeros((2, pause)), SHAPES[label](np.linspace(0, 1, length))]
        table.append((int(point + pause), int(point + pause + length), label))
        point += pause + length
    x = np.hstack([*parts, np.zeros((2, 60))])
    return x + rng.normal(0, noise, x.shape), table


def by_point(x, table, background="none"):
    labels = [background] * x.shape[1]
    for start, end, label in table:
        labels[start:end] = [label] * (end - start)
    return np.array(labels)


@cache
def shared_spotter():
    """Do not change it."""
    x, table = stream(12, seed=0)
    return EventSpotter(window=24, penalty=4, random_state=0).fit([x], [table])
