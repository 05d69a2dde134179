"""Series as the kernels see them: addresses and lengths, with no copy."""

from cpython.buffer cimport PyBUF_RECORDS_RO, PyBuffer_IsContiguous, PyBuffer_Release, PyObject_GetBuffer
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cython cimport floating
from libc.math cimport INFINITY, fabs

import numpy as np


cdef bint view_floats(object array, Series* series, Py_ssize_t* channels) except -1:
    """Describe the array's last two axes, if it holds floats that can be used in place."""
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_RECORDS_RO)
    cdef bint usable = (
        view.ndim >= 2
        and view.format[0] in b"fd" and view.format[1] == 0
        and PyBuffer_IsContiguous(&view, b"C")
        and <size_t> view.buf % view.itemsize == 0
    )
    if usable:
        # The caller keeps the array, and so its memory, alive.
        series[0] = Series(view.buf, NULL, view.shape[view.ndim - 1], view.itemsize == 8)
        channels[0] = view.shape[view.ndim - 2]
    PyBuffer_Release(&view)
    return usable


cdef double peak(const floating* values, Py_ssize_t size) noexcept nogil:
    # Eight running results, so that the compiler may vectorise without reordering.
    cdef floating largest[8]
    cdef floating zero[8]
    cdef Py_ssize_t block, at, k
    cdef double result = 0
    for k in range(8):
        largest[k] = zero[k] = 0
    for block in range(size // 8):
        for k in range(8):
            largest[k] = max(largest[k], <floating> fabs(values[8 * block + k]))
            zero[k] += values[8 * block + k] * 0
    for at in range(size - size % 8, size):
        largest[0] = max(largest[0], <floating> fabs(values[at]))
        zero[0] += values[at] * 0
    for k in range(8):
        if zero[k] != 0:
            return INFINITY
        result = max(result, largest[k])
    return result


cdef class Collection:
    """A 3-D array or a list of 2-D arrays, each series ``(channels, length)``.

    Contiguous float arrays are shared, so later changes to them are seen.
    ``relevances`` weight the squared differences, and match the series in shape and type.
    """

    def __cinit__(self, series, relevances=None):
        cdef Py_ssize_t index, stride
        self.size = len(series)
        if self.size == 0:
            raise ValueError("a collection needs at least one series")
        self.series = <Series*> PyMem_Calloc(self.size, sizeof(Series))
        if self.series == NULL:
            raise MemoryError(f"not enough memory for {self.size} series")
        self.arrays = []

        if isinstance(series, list):
            for index in range(self.size):
                self._add(index, series[index], 2)
        else:
            self._add(0, series, 3)
            stride = self.channels * self.longest * (8 if self.series[0].is_double else 4)
            for index in range(1, self.size):
                self.series[index] = self.series[0]
                self.series[index].values = <const char*> self.series[0].values + index * stride

        if relevances is not None:
            self._weigh(Collection(relevances))

    cdef int _weigh(self, Collection weights) except -1:
        cdef Py_ssize_t index
        if weights.size != self.size or weights.channels != self.channels:
            raise ValueError("relevances must match their series in shape and type")
        for index in range(self.size):
            if (
                weights.series[index].length != self.series[index].length
                or weights.series[index].is_double != self.series[index].is_double
            ):
                raise ValueError("relevances must match their series in shape and type")
            self.series[index].relevance = weights.series[index].values
        self.arrays.append(weights)
        return 0

    def __dealloc__(self):
        PyMem_Free(self.series)

    cdef int _add(self, Py_ssize_t index, object array, int dimensions) except -1:
        cdef Py_ssize_t channels = 0
        if array.ndim != dimensions:
            raise ValueError(f"expected {dimensions} dimensions, got {array.ndim}")
        if not view_floats(array, self.series + index, &channels):
            array = np.array(array, np.float32 if array.dtype == np.float32 else float, order="C")
            view_floats(array, self.series + index, &channels)
        cdef Py_ssize_t length = self.series[index].length
        if index == 0:
            self.channels, self.shortest = channels, length
        if channels != self.channels or channels == 0 or length == 0:
            raise ValueError("series must be non-empty and have the same number of channels")
        self.longest = max(self.longest, length)
        self.shortest = min(self.shortest, length)
        self.arrays.append(array)
        return 0

    def __len__(self):
        return self.size

    @property
    def weighted(self):
        """Whether the series have relevances."""
        return self.series[0].relevance != NULL

    def lengths(self):
        """The length of each series."""
        result = np.empty(self.size, dtype=np.intp)
        cdef Py_ssize_t[::1] out = result
        cdef Py_ssize_t index
        for index in range(self.size):
            out[index] = self.series[index].length
        return result

    def largest_magnitude(self):
        """The largest absolute value (infinite for NaN too) and its series' index."""
        cdef Py_ssize_t index, size, where = 0
        cdef double magnitude, largest = 0
        for index in range(self.size):
            size = self.channels * self.series[index].length
            if self.series[index].is_double:
                magnitude = peak(<const double*> self.series[index].values, size)
            else:
                magnitude = peak(<const float*> self.series[index].values, size)
            if magnitude > largest:
                largest, where = magnitude, index
        return largest, where
