"""The best matches of a query in a long series, none overlapping a better one.

One open scan gives each block of end points its least cost. Taking a match can only raise the
costs of the others, so those stay lower bounds, and only the lowest block is searched again.
"""

import heapq
from bisect import bisect_left, insort
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from aeon_lvq._kernels.arrays import Array
from aeon_lvq._kernels.collection import Collection
from aeon_lvq._kernels.metric import Metric
from aeon_lvq._kernels.scanning import Scan

# Points scanned at once: enough to hide the call, few enough for the cache.
PIECE = 2048
# Blocks grow with the series beyond this many, so that their bounds take constant memory.
MAX_BLOCKS = 4096
# Numbers in the stretches that are copied at once, to be measured under a window.
STRETCH_NUMBERS = 1 << 17
# Covers the rounding by which a scan and a windowed distance may differ.
SHRINK = 1 - 1e-9


class Match(NamedTuple):
    """Ordered by cost, and then by the earlier end."""

    cost: float
    last: int
    # -1 if this is only a bound on the matches that end at `last` or later. Without a window,
    # it is only a bound on the start until the match is taken.
    first: int


class _Search:
    def __init__(self, query: Array, series: Array, window: float | None) -> None:
        self.query, self.series, self.window = query, series, window
        self.piece = max(PIECE, 2 * query.shape[1])
        self.block = self.piece * -(-series.shape[1] // (self.piece * MAX_BLOCKS))
        self.floors = np.zeros(-(-series.shape[1] // self.block))
        self.taken: list[tuple[int, int]] = []

    def _lowest(self, scan: Scan, ends: range) -> tuple[float, int]:
        """The least of the scan's next costs, which are those of ``ends``, and its end."""
        best = (np.inf, ends.start)
        for at in ends[:: self.piece]:
            costs = scan.take(min(self.piece, ends.stop - at))
            best = min(best, (costs[where := int(costs.argmin())], at + where))
        return best

    def _scan_blocks(self, scan: Scan, start: int, stop: int) -> list[tuple[Match, range]]:
        """Raise the floors of the blocks that begin in ``[start, stop)``, where the scan stands."""
        every = range(self.series.shape[1])
        found = []
        for at in every[start : stop : self.block]:
            cost, last = self._lowest(scan, ends := every[at : at + self.block])
            best = Match(cost, last, 0) if self.window is None else Match(cost * SHRINK, at, -1)
            self.floors[at // self.block] = best.cost
            found.append((best, ends))
        return found

    def floor_of(self, ends: range) -> Match:
        return Match(self.floors[ends.start // self.block], ends.start, -1)

    def blocks(self) -> list[tuple[Match, range]]:
        return self._scan_blocks(Scan(self.query, self.series, True), 0, self.series.shape[1])

    def _start_of(self, last: int, earliest: int) -> int:
        """Where the best match that ends at ``last`` begins; of equals, the shortest."""
        backwards = self.series[:, earliest : last + 1][:, ::-1]
        scan = Scan(self.query[:, ::-1], backwards, False)
        best, ends = (np.inf, 0), range(min(2 * self.query.shape[1] + 32, backwards.shape[1]))
        while ends and scan.frontier < best[0]:
            best = min(best, self._lowest(scan, ends))
            ends = range(ends.stop, min(2 * ends.stop, backwards.shape[1]))
        return last - best[1]

    def _best_warped(self, ends: range, earliest: int) -> Match:
        # Best paths do not cross, so no later end needs an earlier start than the first's.
        origin = self._start_of(ends.start, earliest)
        scan = Scan(self.query, self.series[:, origin:], True)
        self._lowest(scan, range(origin, ends.start))
        cost, last = self._lowest(scan, ends)
        if ends.stop % self.block == 0:
            # In a quiet stretch each block would look back over all of it. Looking as far
            # ahead spares most of them that.
            ahead = ends.start - origin - self.block
            self._scan_blocks(scan, ends.stop, max(ends.stop + ahead, 0))
        return Match(cost, last, origin)

    def _best_windowed(self, ends: range) -> Match:
        length = self.query.shape[1]
        stretches = sliding_window_view(self.series, length, axis=1).transpose(1, 0, 2)
        firsts = range(ends.start - length + 1, ends.stop - length + 1)
        step = max(16, STRETCH_NUMBERS // self.query.size)
        best = Match(np.inf, 0, 0)
        for at in firsts[::step]:
            some = np.array(stretches[at : min(at + step, firsts.stop)], float, order="C")
            (k,), (cost,) = Metric(self.window).nearest(Collection([self.query]), Collection(some))
            best = min(best, Match(cost, at + k + length - 1, at + k))
        return best

    def best_in(self, ends: range) -> Iterator[tuple[Match, range]]:
        """The best match of each run of ``ends`` between the taken matches, and the run."""
        shortest = 1 if self.window is None else self.query.shape[1]
        gap = bisect_left(self.taken, (ends.start + 1, 0))
        while gap <= len(self.taken):
            earliest = self.taken[gap - 1][1] + 1 if gap else 0
            if earliest >= ends.stop:
                return
            stop = self.taken[gap][0] if gap < len(self.taken) else ends.stop
            if run := range(max(ends.start, earliest + shortest - 1), min(ends.stop, stop)):
                warped = self.window is None
                yield self._best_warped(run, earliest) if warped else self._best_windowed(run), run
            gap += 1

    def take(self, match: Match) -> Match | None:
        """Take the match, unless it is only a bound or overlaps one that was taken."""
        before = bisect_left(self.taken, (match.last + 1, 0))
        earliest = self.taken[before - 1][1] + 1 if before else 0
        if match.first < 0 or match.last < earliest:
            return None
        if self.window is None:
            match = match._replace(first=self._start_of(match.last, match.first))
        if match.first < earliest:
            return None
        insort(self.taken, (match.first, match.last))
        return match


def best_matches(query: Array, series: Array, count: int, window: float | None) -> list[Match]:
    """Up to ``count`` matches, best first. Under a window they are as long as the query."""
    search = _Search(query, series, window)
    # No two entries share an end, so their ranges are never compared.
    queue = search.blocks()
    heapq.heapify(queue)
    found: list[Match] = []
    while queue and len(found) < count:
        match, ends = heapq.heappop(queue)
        if match < (floor := search.floor_of(ends)):
            heapq.heappush(queue, (floor, ends))
        elif taken := search.take(match):
            found.append(taken)
            heapq.heappush(queue, (Match(match.cost, ends.start, -1), ends))
        else:
            for entry in search.best_in(ends):
                heapq.heappush(queue, entry)
    return found
