"""The texture view's features."""

from libc.math cimport logf
from libc.string cimport memcpy

from aeon_lvq._elastic.kernels.extractor cimport MAX_LAGS, PER_SEQUENCE, FeatureExtractor, ScaledSeries, kernels


cdef class TextureExtractor(FeatureExtractor):
    """Each channel's level and statistics; the log of the length; each channel's values."""

    cdef readonly Py_ssize_t n_statistics

    def __cinit__(self, Py_ssize_t channels, Py_ssize_t length, int lags):
        if length < 1 or not 0 <= lags <= MAX_LAGS:
            raise ValueError("the texture's length or lags are impossible")
        self.channels, self.width, self.lags = channels, length, lags
        self.n_statistics = channels * (1 + (1 + 2 * lags) * PER_SEQUENCE) + 1
        self.size = self.n_statistics + channels * length

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef Py_ssize_t c, count = (1 + 2 * self.lags) * PER_SEQUENCE
        cdef float* values = out + self.n_statistics
        for c in range(self.channels):
            out[0] = x.levels[c]
            memcpy(out + 1, x.statistics(c), count * sizeof(float))
            out += 1 + count
            kernels().resize(x.channel(c), x.length, values, self.width)
            x.add_level(c, values, self.width)
            values += self.width
        out[0] = logf(x.length)
        return 0
