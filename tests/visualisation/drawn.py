"""Small data, and reading back what a plot drew."""

from functools import cache

import numpy as np

from aeon_lvq import ElasticLVQClassifier

AWKWARD = [r"$\bad{$", "$5 or $6", "_hidden", "two\nlines"]


def walks(labels, channels=1, length=12, each=3):
    """Noisy copies of one random walk for each label."""
    rng = np.random.default_rng(0)
    X = rng.normal(size=(len(labels), channels, length)).cumsum(axis=2).repeat(each, axis=0)
    return X + 0.1 * rng.normal(size=X.shape), np.repeat(labels, each)


@cache
def without_shape():
    """A classifier that had no time for its shape view, and its series. Do not change them."""
    X = np.random.default_rng(0).normal(size=(24, 2, 64))
    X[::2, 1] = X[::2, 0]
    y = np.resize(["alike", "apart"], 24)
    model = ElasticLVQClassifier(max_operations=15_000, random_state=0).fit(X, y)
    assert "shape" not in model.view_weights_
    return model, X


def images(ax, gid):
    return [found for found in ax.images if found.get_gid() == gid]


def collections(ax, gid):
    return [found for found in ax.collections if found.get_gid() == gid]


def lines(ax, gid):
    return [line for found in collections(ax, gid) for line in found.get_segments()]
