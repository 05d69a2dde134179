"""Series as the kernels see them: addresses and lengths, with no copy."""

from cpython.buffer cimport PyBUF_C_CONTIGUOUS, PyBuffer_Release, PyObject_GetBuffer
from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cython cimport floating
from libc.math cimport INFINITY, fabs

import numpy as np

cdef object FLOAT32 = np.dtype(np.float32)
cdef object FLOAT64 = np.dtype(np.float64)


cdef object as_floats(object array):
    dtype = FLOAT32 if array.dtype == FLOAT32 else FLOAT64
    flags = array.flags
    if array.dtype == dtype and flags.c_contiguous and flags.aligned:
        return array
    return np.array(array, dtype=dtype, order="C")


cdef const char* address_of(object array) except? NULL:
    # The caller keeps the array, and so its memory, alive.
    cdef Py_buffer view
    PyObject_GetBuffer(array, &view, PyBUF_C_CONTIGUOUS)
    cdef const char* address = <const char*> view.buf
    PyBuffer_Release(&view)
    return address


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

        if isinstance(series, np.ndarray):
            block = as_floats(series)
            self._add(0, block[0])
            stride = self.channels * self.longest * block.itemsize
            for index in range(1, self.size):
                self.series[index] = self.series[0]
                self.series[index].values = <const char*> self.series[0].values + index * stride
        else:
            for index in range(self.size):
                self._add(index, as_floats(series[index]))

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

    cdef int _add(self, Py_ssize_t index, object array) except -1:
        cdef Py_ssize_t channels, length
        channels, length = array.shape
        if index == 0:
            self.channels, self.shortest = channels, length
        if channels != self.channels or channels == 0 or length == 0:
            raise ValueError("series must be non-empty and have the same number of channels")
        self.longest = max(self.longest, length)
        self.shortest = min(self.shortest, length)
        self.arrays.append(array)
        self.series[index] = Series(address_of(array), NULL, length, array.itemsize == 8)
        return 0

    def __len__(self):
        return self.size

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
