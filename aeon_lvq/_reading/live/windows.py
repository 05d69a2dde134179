"""Cutting the points of a stream into windows, as they arrive."""

import numpy as np

from aeon_lvq._kernels.arrays import Array


class WindowCutter:
    """Windows of ``length`` points that start ``hop`` apart. It holds less than one of them."""

    def __init__(self, n_channels: int, length: int, hop: int) -> None:
        self._length, self._hop = length, hop
        self._held = np.empty((n_channels, 0))
        # The points so far, and the one at which the next window starts.
        self.n_points = self._start = 0

    def push(self, values: Array) -> list[tuple[int, Array]]:
        """The windows that these points complete, each after its first point's number."""
        held = np.hstack([self._held, values])
        self.n_points += values.shape[1]
        origin = self.n_points - held.shape[1]
        starts = range(self._start, self.n_points - self._length + 1, self._hop)
        self._start += len(starts) * self._hop
        self._held = held[:, self._start - origin :]
        return [(at, held[:, at - origin : at - origin + self._length]) for at in starts]

    def restart(self) -> None:
        """Start the next window at the next point, so that none spans a pause."""
        self._held, self._start = self._held[:, :0], self.n_points
