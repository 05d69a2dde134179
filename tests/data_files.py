"""Small made-up recordings, and writing them to files."""

from pathlib import Path

import numpy as np


def moves(seed=0, length=30, channels=3):
    """A smooth recording, with as many digits as a logger writes."""
    return np.random.default_rng(seed).normal(size=(channels, length)).cumsum(axis=1).round(3)


def rows(*columns, separator=","):
    """Lines from columns. A matrix gives one for each channel, and a lone value is repeated."""
    length = max(np.shape(column)[-1] for column in columns if np.ndim(column))
    cells = [
        np.broadcast_to(each, length).tolist()
        for column in columns
        for each in (column if np.ndim(column) == 2 else [column])
    ]
    return "".join(separator.join(map(str, row)) + "\n" for row in zip(*cells, strict=True))


def write(name, content):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def assert_same(found, expected):
    assert len(found) == len(expected)
    for x, each in zip(found, expected, strict=True):
        np.testing.assert_array_equal(x, each, strict=False)
        assert x.shape == np.shape(each)
