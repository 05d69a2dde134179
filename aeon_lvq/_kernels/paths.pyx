"""Warping paths, and the sums along them that averages are made of."""

from cpython.buffer cimport PyBUF_STRIDES, PyBUF_WRITABLE, PyBuffer_Release, PyObject_GetBuffer
from libc.math cimport INFINITY, fabs
from libcpp.vector cimport vector

import numpy as np

from aeon_lvq._kernels.aligner cimport Aligner
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport MAX_LANES, Pair, Series, Table

# A series whose distance grew by more than this is aligned again, without a cutoff.
cdef double LIKELY_GROWTH = 1.15
# Making an aligner costs a tenth of a short path, so one is kept if its series had at most these points.
cdef Py_ssize_t MAX_SPARE_POINTS = 1024
cdef Aligner spare = None
cdef object ARRAY = np.ndarray, FLOAT64 = np.dtype(np.float64), INDEX = np.dtype(np.intp), empty = np.empty


def alignment(Aligner aligner not None, Collection pair not None):
    """An optimal path between the first and last series of ``pair``, and its cost."""
    aligner.check(pair)
    return path_of(aligner, Pair(pair.series[0], pair.series[pair.size - 1], INFINITY))


def plain_alignment(x, y, window, Py_ssize_t longest, double largest):
    """As ``alignment``; None unless both are plainly one channel in float64 that needs no other check."""
    global spare
    cdef Pair both
    if not (view_plain(x, longest, largest, &both.rows) and view_plain(y, longest, largest, &both.columns)):
        return None
    both.cutoff = INFINITY
    # Taken while it is in use, so that another thread makes its own.
    cdef Aligner aligner = spare
    spare = None
    if aligner is None or aligner.band.window != (1.0 if window is None else <double> window):
        aligner = Aligner(1, window)
    result = path_of(aligner, both)
    if both.rows.length + both.columns.length <= MAX_SPARE_POINTS:
        spare = aligner
    return result


cdef bint view_plain(x, Py_ssize_t longest, double largest, Series* series) except -1:
    """Describe ``x``, if it is contiguous and within the limits. The caller keeps it alive."""
    if type(x) is not ARRAY or x.dtype != FLOAT64:
        return False
    cdef Py_buffer view
    PyObject_GetBuffer(x, &view, PyBUF_STRIDES)
    cdef const double* values = <const double*> view.buf
    cdef Py_ssize_t k, length = view.len // sizeof(double), last = view.ndim - 1
    cdef bint usable = (
        0 <= last <= 1 and 0 < length <= longest and view.shape[last] == length
        and view.strides[last] == sizeof(double) and <size_t> values % sizeof(double) == 0
    )
    PyBuffer_Release(&view)
    if not usable:
        return False
    for k in range(length):
        if not fabs(values[k]) <= largest:
            return False
    series[0] = Series(values, NULL, length, True)
    return True


cdef tuple path_of(Aligner aligner, Pair both):
    with nogil:
        aligner.align(&both, 1)
    cdef Path path = aligner.paths[0]
    result = empty((path.length, 2), INDEX)
    # A memoryview would cost a tenth of a short alignment.
    cdef Py_buffer view
    PyObject_GetBuffer(result, &view, PyBUF_WRITABLE)
    cdef Py_ssize_t* out = <Py_ssize_t*> view.buf
    cdef Py_ssize_t k
    for k in range(path.length):
        out[2 * k], out[2 * k + 1] = path.cells[k].i, path.cells[k].j
    PyBuffer_Release(&view)
    return result, path.distance


def cost_table(Aligner aligner not None, Collection pair not None, Py_ssize_t row_step=1, Py_ssize_t column_step=1):
    """The least cost of reaching each cell, or every so many; infinite outside the band.

    The aligner is in float64, and has no penalty.
    """
    aligner.check(pair)
    if row_step < 1 or column_step < 1:
        raise ValueError("the steps must be positive")
    cdef Pair both = Pair(pair.series[0], pair.series[pair.size - 1], INFINITY)
    shape = ((both.rows.length - 1) // row_step + 1, (both.columns.length - 1) // column_step + 1)
    result = np.full(shape, np.inf)
    cdef double[:, ::1] cells = result
    with nogil:
        aligner.sweeper.fill(both, Table(&cells[0, 0], row_step, column_step))
    return result


def warp_onto(
    Aligner aligner not None,
    Collection prototype not None,
    Collection series not None,
    const Py_ssize_t[::1] chosen not None,
    double[::1] distances not None,
):
    """Align the chosen series with one prototype: the sums of V's diagonal and of Wx.

    ``distances`` has one for each series: in, to a similar prototype or infinite; out, to this.
    """
    if distances.shape[0] != series.size:
        raise ValueError("each series needs a distance")
    aligner.check(prototype)
    aligner.check(series)
    valence_array = np.zeros(prototype.series[0].length)
    warped_array = np.zeros((aligner.channels, prototype.series[0].length))
    cdef double[::1] valence = valence_array
    cdef double[:, ::1] warped = warped_array
    cdef Pair pairs[MAX_LANES]
    cdef vector[Py_ssize_t] queue
    cdef Py_ssize_t k, n, count, done = 0
    with nogil:
        for k in range(chosen.shape[0]):
            queue.push_back(chosen[k])
        while done < <Py_ssize_t> queue.size():
            count = min(aligner.lanes, <Py_ssize_t> queue.size() - done)
            for k in range(count):
                n = queue[done + k]
                pairs[k] = Pair(prototype.series[0], series.series[n], LIKELY_GROWTH * distances[n])
            count = aligner.align(pairs, count)
            for k in range(count):
                n = queue[done + k]
                distances[n] = aligner.paths[k].distance
                if aligner.paths[k].length:
                    add_warped(&aligner.paths[k], &pairs[k].columns, aligner.channels, &valence[0], &warped[0, 0])
                elif pairs[k].cutoff < INFINITY:
                    queue.push_back(n)
            done += count
    return valence_array, warped_array
