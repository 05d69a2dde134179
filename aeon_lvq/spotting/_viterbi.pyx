"""Viterbi decoding with a forced decision a fixed number of windows behind the newest."""

import numpy as np

from libc.stdint cimport INT32_MAX, int32_t, uint8_t


cdef bint step_back(
    const uint8_t* costs,
    const int32_t* arrivals,
    const int32_t* later,
    int32_t* ahead,
    int32_t* scratch,
    Py_ssize_t n_classes,
) noexcept nogil:
    """Set ``ahead`` to the least cost onward from each class; return whether that changed it."""
    cdef Py_ssize_t i, j
    cdef int32_t least = INT32_MAX
    cdef bint changed = False
    for i in range(n_classes):
        scratch[i] = INT32_MAX
    for j in range(n_classes):
        for i in range(n_classes):
            scratch[i] = min(scratch[i], arrivals[j * n_classes + i] + later[j])
    for i in range(n_classes):
        scratch[i] += costs[i]
        least = min(least, scratch[i])
    for i in range(n_classes):
        changed |= ahead[i] != scratch[i] - least
        ahead[i] = scratch[i] - least
    return changed


def decide(
    const uint8_t[:, ::1] costs, transitions, Py_ssize_t lag, Py_ssize_t label, Py_ssize_t count
):
    """The classes of the first ``count`` windows, which follow one of class ``label``.

    Each is the first step of the cheapest path through itself and the ``lag`` windows after it.
    """
    cdef Py_ssize_t n_windows = costs.shape[0], n_classes = costs.shape[1]
    cdef const int32_t[:, ::1] arrivals = np.ascontiguousarray(transitions.T, np.int32)
    if not (
        arrivals.shape[0] == arrivals.shape[1] == n_classes
        and 0 <= label < n_classes
        and 0 <= count <= n_windows
        and lag >= 0
    ):
        raise ValueError("the costs, the transitions and the decoder's state do not agree")
    decided = np.empty(count, np.intp)
    cdef Py_ssize_t[::1] labels = decided
    cdef int32_t[:, ::1] ahead = np.full((n_windows, n_classes), -1, np.int32)
    cdef int32_t[::1] scratch = np.empty(n_classes, np.int32)
    cdef Py_ssize_t window, row, k, best, newest = -1
    lag = min(lag, n_windows)
    with nogil:
        for window in range(count):
            if newest < n_windows - 1:
                newest = min(window + lag, n_windows - 1)
                for k in range(n_classes):
                    ahead[newest, k] = costs[newest, k]
                # A row that the newest window leaves as it was shields all before it.
                row = newest - 1
                while row >= window and step_back(
                    &costs[row, 0], &arrivals[0, 0], &ahead[row + 1, 0], &ahead[row, 0],
                    &scratch[0], n_classes,
                ):
                    row -= 1
            best = label
            for k in range(n_classes):
                if (
                    arrivals[k, label] + ahead[window, k]
                    < arrivals[best, label] + ahead[window, best]
                ):
                    best = k
            labels[window] = label = best
    return decided
