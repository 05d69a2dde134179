# distutils: sources = aeon_lvq/_elastic/views/covariance/kernels.cpp
"""The covariance view's features."""

from libc.math cimport logf, sqrtf

from aeon_lvq._elastic.kernels.extractor cimport FeatureExtractor, ScaledSeries, kernels
from aeon_lvq._kernels.aligner cimport simd_level

cdef extern from "_elastic/views/covariance/kernels.h" namespace "lvq" nogil:
    cdef struct Products:
        float values
        float differences
        float a_leads
        float b_leads

    cdef cppclass CovarianceKernels:
        Products products(const float*, const float*, Py_ssize_t)

    const CovarianceKernels* covariance_kernels(int level)

cdef CovarianceKernels* simd = <CovarianceKernels*> covariance_kernels(simd_level())

# Added to each variance, so that a channel at rest has no wild correlations.
FLOOR = 1e-3
cdef float _FLOOR = FLOOR


cdef class CovarianceExtractor(FeatureExtractor):
    """For each channel its level, the log spreads of its values and of their differences, and its
    means over ``spans`` spans. Then three correlations for each pair at most ``reach`` apart.
    """

    cdef Py_ssize_t spans, reach

    def __cinit__(self, Py_ssize_t channels, Py_ssize_t spans, Py_ssize_t reach):
        if spans < 0 or not 0 <= reach < channels:
            raise ValueError("the spans or the reach are impossible")
        self.channels, self.spans, self.reach, self.width = channels, spans, reach, channels
        self.size = channels * (3 + spans) + 3 * (reach * channels - reach * (reach + 1) // 2)

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef Py_ssize_t a, b, n = x.length, steps = max(n - 1, 1)
        cdef float* spreads = x.scratch
        cdef float* slopes = x.scratch + self.channels
        cdef Products sums
        for a in range(self.channels):
            sums = simd.products(x.channel(a), x.channel(a), n)
            spreads[a], slopes[a] = sqrtf(sums.values / n + _FLOOR), sqrtf(sums.differences / steps + _FLOOR)
            out[0], out[1], out[2] = x.levels[a], logf(spreads[a]), logf(slopes[a])
            if self.spans:
                kernels().resize(x.channel(a), n, out + 3, self.spans)
                x.add_level(a, out + 3, self.spans)
            out += 3 + self.spans
        for a in range(self.channels):
            for b in range(a + 1, min(a + 1 + self.reach, self.channels)):
                sums = simd.products(x.channel(a), x.channel(b), n)
                out[0] = sums.values / (n * spreads[a] * spreads[b])
                out[1] = sums.differences / (steps * slopes[a] * slopes[b])
                out[2] = (sums.a_leads / (spreads[a] * slopes[b]) - sums.b_leads / (spreads[b] * slopes[a])) / steps
                out += 3
        return 0
