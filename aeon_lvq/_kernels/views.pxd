from libcpp.vector cimport vector

from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.describe.interface cimport ViewKernels
from aeon_lvq._kernels.sweep cimport Series


cdef ViewKernels* view_kernels() noexcept nogil


cdef class Optics:
    cdef readonly Py_ssize_t channels
    cdef vector[double] offsets, scales
    cdef double limit
    cdef Py_ssize_t widest
    cdef int lags


cdef class Glimpse:
    cdef Optics optics
    cdef Py_ssize_t length, stride, per_channel
    cdef float* memory
    cdef float* centred
    cdef float* levels
    cdef float* tallies
    cdef float* scratch
    cdef bint tallied

    cdef int look(self, Series x) except -1 nogil
    cdef float* channel(self, Py_ssize_t channel) noexcept nogil
    cdef const float* statistics(self, Py_ssize_t channel) noexcept nogil


cdef class Describer:
    cdef readonly Py_ssize_t channels, size
    cdef Py_ssize_t width
    cdef int lags

    cdef void describe(self, Glimpse glimpse, float* out) noexcept nogil
