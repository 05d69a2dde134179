from libcpp.vector cimport vector

from aeon_lvq._elastic.kernels.interface cimport PARTS, STATISTICS, SharedKernels
from aeon_lvq._kernels.collection cimport Collection
from aeon_lvq._kernels.sweep cimport Series

cdef enum:
    # The statistics of one sequence: those of each part, and then those of the whole.
    PER_SEQUENCE = (1 + PARTS) * STATISTICS
    MAX_LAGS = 30


cdef SharedKernels* kernels() noexcept nogil


cdef class SeriesTransform:
    cdef readonly Py_ssize_t channels

    cdef Py_ssize_t memory_for(self, Py_ssize_t length) noexcept nogil
    cdef Py_ssize_t points_for(self, Py_ssize_t length) noexcept nogil
    cdef Series transform(self, ScaledSeries x, float* memory) noexcept nogil


cdef class Scaling:
    cdef readonly Py_ssize_t channels
    cdef vector[double] offsets, scales
    cdef double limit
    cdef Py_ssize_t widest
    cdef int lags
    cdef SeriesTransform transform
    cdef Scaling transformed


cdef class ScaledSeries:
    cdef Scaling scaling
    cdef Py_ssize_t length, stride, per_channel
    cdef float* memory
    cdef float* centred
    cdef float* levels
    cdef float* all_statistics
    cdef float* scratch
    cdef bint has_statistics
    cdef ScaledSeries transformed
    cdef vector[float] transform_memory

    cdef int load(self, Series x) except -1 nogil
    cdef float* channel(self, Py_ssize_t channel) noexcept nogil
    cdef const float* statistics(self, Py_ssize_t channel) noexcept nogil
    cdef void add_level(self, Py_ssize_t channel, float* values, Py_ssize_t length) noexcept nogil


cdef class FeatureExtractor:
    cdef readonly Py_ssize_t channels, size
    cdef Py_ssize_t width
    cdef int lags

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil
