# distutils: sources = aeon_lvq/_elastic/kernels/kernels.cpp
"""From series to features: the scaled series that views share, and the base of their extractors."""

from cpython.mem cimport PyMem_Free, PyMem_Malloc
from libc.string cimport memset

import numpy as np

from aeon_lvq._elastic.kernels.interface cimport SLACK, shared_kernels
from aeon_lvq._kernels.aligner cimport simd_level

cdef SharedKernels* simd = <SharedKernels*> shared_kernels(simd_level())


cdef SharedKernels* kernels() noexcept nogil:
    return simd


cdef class SeriesTransform:
    """Makes a new series of ``channels`` channels from a scaled one. Threads may share it."""

    cdef Py_ssize_t memory_for(self, Py_ssize_t length) noexcept nogil:
        return 0

    cdef Py_ssize_t points_for(self, Py_ssize_t length) noexcept nogil:
        """The most points of the new series."""
        return 0

    cdef Series transform(self, ScaledSeries x, float* memory) noexcept nogil:
        """The new series, which lies in ``memory``."""
        return Series(NULL, NULL, 0, False)


cdef class Scaling:
    """Each channel's offset and scale, and the scratch space that ``extractors`` need.

    If some views see the series through a ``transform``, ``transformed`` is their scaling.
    """

    def __cinit__(
        self, offsets, scales, double limit, extractors, SeriesTransform transform=None, Scaling transformed=None
    ):
        cdef FeatureExtractor extractor
        if transform is not None and (transformed is None or transformed.channels != transform.channels):
            raise ValueError("the transform does not match its scaling")
        self.transform, self.transformed = transform, transformed
        self.offsets, self.scales, self.limit = offsets, scales, limit
        self.channels = len(offsets)
        for extractor in extractors:
            if not extractor.channels == self.channels == len(scales):
                raise ValueError("the views do not match the channels")
            self.widest, self.lags = max(self.widest, extractor.width), max(self.lags, extractor.lags)

    def serves(self, FeatureExtractor extractor not None):
        return extractor.channels == self.channels and extractor.width <= self.widest and extractor.lags <= self.lags


cdef class ScaledSeries:
    """One series at a time, scaled, with each channel's mean (its level) taken out. For one thread."""

    def __cinit__(self, Scaling scaling not None, Py_ssize_t longest):
        self.scaling, self.stride = scaling, longest + SLACK
        self.per_channel = (1 + 2 * scaling.lags) * PER_SEQUENCE
        cdef Py_ssize_t held = scaling.channels * (self.stride + 1 + self.per_channel)
        self.memory = <float*> PyMem_Malloc((held + 4 * (self.stride + scaling.widest)) * sizeof(float))
        if self.memory == NULL:
            raise MemoryError("not enough memory for the features of a series")
        self.centred = self.memory
        self.levels = self.centred + scaling.channels * self.stride
        self.all_statistics = self.levels + scaling.channels
        self.scratch = self.memory + held
        if scaling.transform is not None:
            self.transformed = ScaledSeries(scaling.transformed, scaling.transform.points_for(longest))
            self.transform_memory.resize(scaling.transform.memory_for(longest))

    def __dealloc__(self):
        PyMem_Free(self.memory)

    cdef int load(self, Series x) except -1 nogil:
        cdef Py_ssize_t c
        cdef double largest = 0
        self.length, self.has_statistics = x.length, False
        for c in range(self.scaling.channels):
            largest = max(largest, simd.centre(
                x, c, self.scaling.offsets[c], self.scaling.scales[c], self.channel(c), self.levels + c
            ))
            memset(self.channel(c) + x.length, 0, SLACK * sizeof(float))
        if largest > self.scaling.limit:
            with gil:
                raise ValueError(
                    f"a series lies {largest:.0e} times the training data's spread away from it, "
                    f"over the limit of {self.scaling.limit:.0e}; check its units"
                )
        if self.transformed is not None:
            self.transformed.load(self.scaling.transform.transform(self, self.transform_memory.data()))
        return 0

    cdef float* channel(self, Py_ssize_t channel) noexcept nogil:
        return self.centred + channel * self.stride

    cdef const float* statistics(self, Py_ssize_t channel) noexcept nogil:
        """Computed when a view first asks for them, which overwrites the scratch space."""
        cdef Py_ssize_t c
        for c in range(0 if self.has_statistics else self.scaling.channels):
            simd.statistics(
                self.channel(c), self.length, self.scaling.lags, self.scratch,
                self.all_statistics + c * self.per_channel,
            )
        self.has_statistics = True
        return self.all_statistics + channel * self.per_channel

    cdef void add_level(self, Py_ssize_t channel, float* values, Py_ssize_t length) noexcept nogil:
        cdef Py_ssize_t i
        cdef float level = self.levels[channel]
        for i in range(length):
            values[i] += level


cdef class FeatureExtractor:
    """Writes ``size`` features of a series. It never changes, so threads may share it.

    It may use the series' statistics up to ``lags``, and ``4 * (x.stride + width)`` numbers
    of its scratch space.
    """

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        return 0


cdef class FunctionExtractor(FeatureExtractor):
    """The ``size`` features that ``function`` returns for a scaled series ``(channels, length)``.

    This holds the GIL. It is for trying a view out before its vector code is written.
    """

    cdef object function

    def __cinit__(self, function, Py_ssize_t channels, Py_ssize_t size):
        self.function, self.channels, self.size = function, channels, size

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef Py_ssize_t c, t, k
        with gil:
            features = self.function(
                np.array([[x.channel(c)[t] + x.levels[c] for t in range(x.length)] for c in range(self.channels)])
            )
            for k in range(self.size):
                out[k] = features[k]
        return 0


cdef class FeatureSubset(FeatureExtractor):
    """The features of another extractor at the indices ``kept``."""

    cdef FeatureExtractor inner
    cdef vector[Py_ssize_t] kept

    def __cinit__(self, FeatureExtractor inner not None, kept):
        if not (len(kept) and 0 <= np.min(kept) and np.max(kept) < inner.size):
            raise ValueError("the kept features are not among the extractor's")
        self.inner, self.kept, self.size = inner, kept.tolist(), len(kept)
        self.channels, self.lags, self.width = inner.channels, inner.lags, inner.width + inner.size

    cdef int extract(self, ScaledSeries x, float* out) except -1 nogil:
        cdef float* everything = x.scratch + 4 * (x.stride + self.inner.width)
        cdef Py_ssize_t k
        self.inner.extract(x, everything)
        for k in range(self.size):
            out[k] = everything[self.kept[k]]
        return 0


def extract(Scaling scaling not None, FeatureExtractor extractor not None, Collection series not None):
    """A row of features for each series. ``scaling`` must have been made for the extractor."""
    if not scaling.serves(extractor):
        raise ValueError("the scaling does not match the extractor")
    if series.channels != scaling.channels:
        raise ValueError(f"expected {scaling.channels} channels, got {series.channels}")
    cdef ScaledSeries x = ScaledSeries(scaling, series.longest)
    result = np.empty((series.size, extractor.size), np.float32)
    cdef float[:, ::1] out = result
    cdef Py_ssize_t n
    with nogil:
        for n in range(series.size):
            x.load(series.series[n])
            extractor.extract(x, &out[n, 0])
    return result


def standardise(
    float[:, ::1] values not None, const float[::1] means not None, const float[::1] gains not None, float limit
):
    """In place, ``(values - means) * gains`` for each row, clipped at ``limit``."""
    cdef Py_ssize_t n
    if not means.shape[0] == gains.shape[0] == values.shape[1]:
        raise ValueError("the scaling does not match the values")
    with nogil:
        for n in range(values.shape[0]):
            simd.standardise(&values[n, 0], &means[0], &gains[0], values.shape[1], limit)
