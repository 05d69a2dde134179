"""Small data, and reading back what a plot drew."""

import numpy as np

AWKWARD = [r"$\bad{$", "$5 or $6", "_hidden", "two\nlines"]


def walks(labels, channels=1, length=12, each=3):
    """Noisy copies of one random walk for each label."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(len(labels), channels, length)).cumsum(axis=2).repeat(each, axis=0)
    return X + 0.1 * rng.normal(size=X.shape), np.repeat(labels, each)


def collections(ax, gid):
    return [found for found in ax.collections if found.get_gid() == gid]


def lines(ax, gid):
    return [line for found in collections(ax, gid) for line in found.get_segments()]
