# distutils: sources = aeon_lvq/_elastic/views/shape/kernels.cpp
"""The shape view's features."""

from libcpp.vector cimport vector

from aeon_lvq._elastic.kernels.extractor cimport FeatureExtractor, ScaledSeries, kernels
from aeon_lvq._kernels.aligner cimport simd_level

cdef extern from "_elastic/views/shape/kernels.h" namespace "lvq" nogil:
    cdef cppclass ShapeKernels:
        void slopes(const float*, Py_ssize_t, const float*, Py_ssize_t, float*, float*)

    const ShapeKernels* shape_kernels(int level)

cdef ShapeKernels* simd = <ShapeKernels*> shape_kernels(simd_level())


cdef class ShapeExtractor(FeatureExtractor):
    """For each channel its values at ``length`` points; then two slopes, if there is a filter."""

    cdef vector[float] slope_filter

    def __cinit__(self, Py_ssize_t channels, Py_ssize_t length, slope_filter):
        if length < 1 or len(slope_filter) > length + 4:
            raise ValueError("the slope filter does not match the length")
        self.channels, self.width, self.slope_filter = channels, length, slope_filter
        self.size = channels * length * (3 if len(slope_filter) else 1)

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef Py_ssize_t c, m = self.width, radius = self.slope_filter.size()
        for c in range(self.channels):
            kernels().resize(x.channel(c), x.length, out, m)
            if radius:
                simd.slopes(out, m, self.slope_filter.data(), radius, x.scratch, out + m)
            x.add_level(c, out, m)
            out += 3 * m if radius else m
        return 0
