"""The cost of matching a whole query to a series, for each point at which the match may end."""

import numpy as np

from aeon_lvq._kernels.aligner cimport instructions, poll_from_sweep
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport InstructionSet, Scanner


cdef class Scan:
    """One pass over ``series``, ``(channels, length)``, which is read a piece at a time.

    With an ``open_start`` a match may begin anywhere; otherwise at the first point.
    """

    cdef Scanner* scanner
    cdef object series
    cdef Py_ssize_t lag, fed
    # With a closed start, no cost that is still to come is below this.
    cdef readonly double frontier

    def __cinit__(self, query, series, bint open_start):
        cdef Collection rows = Collection([query])
        if series.ndim != 2 or len(series) != rows.channels:
            raise ValueError("the series must have the query's channels")
        self.scanner = (<InstructionSet*> instructions()).new_scanner(
            rows.series[0], rows.channels, open_start, poll_from_sweep
        )
        self.series, self.lag = series, rows.longest - 1

    def __dealloc__(self):
        del self.scanner

    def take(self, Py_ssize_t count):
        """The costs of the matches that end at the next ``count`` points."""
        if count < 1:
            raise ValueError("the count must be positive")
        cdef Py_ssize_t steps = count + (self.lag if self.fed == 0 else 0)
        cdef Py_ssize_t first = self.fed - self.scanner.overlap()
        self.fed += steps
        known = self.series[:, max(first, 0) : self.fed]
        padded = np.zeros((len(known), self.fed - first))
        padded[:, max(-first, 0) :][:, : known.shape[1]] = known
        cdef Collection stretch = Collection([padded])
        costs = np.empty(steps)
        cdef double[::1] out = costs
        with nogil:
            self.frontier = self.scanner.advance(stretch.series[0], &out[0])
        return costs[steps - count :]
